"""Telling a Linux user which packages Qt lacks, before Qt aborts for want of them."""

import ctypes
import sys
from collections.abc import Mapping

# Each library, with its package on Debian and on Fedora.
_ALWAYS = {
    "libEGL.so.1": ("libegl1", "libglvnd-egl"),
    "libGL.so.1": ("libgl1", "libglvnd-glx"),
    "libdbus-1.so.3": ("libdbus-1-3", "dbus-libs"),
    "libfontconfig.so.1": ("libfontconfig1", "fontconfig"),
    "libglib-2.0.so.0": ("libglib2.0-0", "glib2"),
    "libxkbcommon.so.0": ("libxkbcommon0", "libxkbcommon"),
}
_X11 = {
    "libxcb-cursor.so.0": ("libxcb-cursor0", "xcb-util-cursor"),
    "libxcb-icccm.so.4": ("libxcb-icccm4", "xcb-util-wm"),
    "libxcb-image.so.0": ("libxcb-image0", "xcb-util-image"),
    "libxcb-keysyms.so.1": ("libxcb-keysyms1", "xcb-util-keysyms"),
    "libxcb-randr.so.0": ("libxcb-randr0", "libxcb"),
    "libxcb-render-util.so.0": ("libxcb-render-util0", "xcb-util-renderutil"),
    "libxcb-shape.so.0": ("libxcb-shape0", "libxcb"),
    "libxcb-xkb.so.1": ("libxcb-xkb1", "libxcb"),
    "libxkbcommon-x11.so.0": ("libxkbcommon-x11-0", "libxkbcommon-x11"),
}


def obstacle(environment: Mapping[str, str]) -> str | None:
    """Why no window can open, and what to do about it."""
    if not sys.platform.startswith("linux"):
        return None
    default = "wayland" if environment.get("WAYLAND_DISPLAY") else "xcb"
    uses_x11 = (environment.get("QT_QPA_PLATFORM") or default).startswith("xcb")
    needed = _ALWAYS | (_X11 if uses_x11 else {})
    if missing := [library for library in needed if not _loads(library)]:
        debian, fedora = (" ".join(sorted({needed[name][i] for name in missing})) for i in (0, 1))
        return (
            f"The window needs {', '.join(missing)}, which this system lacks.\n"
            f"  Debian, Ubuntu:  sudo apt install {debian}\n"
            f"  Fedora:          sudo dnf install {fedora}"
        )
    if uses_x11 and not environment.get("DISPLAY"):
        return "There is no display for the window. `netflow solve FILE` works without one."
    return None


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True
