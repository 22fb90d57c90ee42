"""The keys as each system has them. On macOS, Qt's Ctrl is ⌘ and its Meta is the Control key."""

import re
import sys

from PySide6.QtGui import QKeySequence

_NEEDS_FN = re.compile(r"\b(F\d+|Home|End|PgUp|PgDown|Del)$")


def key_sequences(keys: str) -> list[QKeySequence]:
    """Read shortcuts that are separated by "; ". Menus and tooltips show the first of them."""
    names = keys.split("; ") if keys else []
    if sys.platform == "darwin":
        # ⌘Tab belongs to the system, and Apple's keyboards have no Insert key.
        names = [name.replace("Ctrl+Tab", "Meta+Tab") for name in names if name != "Ins"]
        names.sort(key=lambda name: bool(_NEEDS_FN.search(name)))
    return [QKeySequence(name) for name in names]


def with_native_keys(text: str) -> str:
    """Name the modifier in a hint as the keyboard does."""
    return text.replace("Ctrl+", "⌘+") if sys.platform == "darwin" else text
