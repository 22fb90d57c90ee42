"""Build dist/netflow-gui, a folder that runs without Python. Run it through `launch.py bundle`."""

import os
import shutil
import sys
from pathlib import Path

import PyInstaller.__main__
from notices import write_notices
from PySide6.QtCore import QSize
from PySide6.QtGui import QImageReader

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
ICON = ROOT / "resources" / "icons" / "netflow-gui.svg"
LICENSES = ROOT / "build" / "licenses"
DESKTOP_FILES = {
    "linux": [ICON, *(HERE / "linux").iterdir()],
    "win32": [*(HERE / "windows").iterdir()],
}


def main() -> None:
    picture, reader = ROOT / "build" / "netflow-gui.png", QImageReader(str(ICON))
    picture.parent.mkdir(exist_ok=True)
    reader.setScaledSize(QSize(512, 512))
    if not reader.read().save(str(picture)):
        sys.exit(f"The icon could not be drawn: {reader.errorString()}")
    os.environ["NETFLOW_ICON"] = str(picture)
    shutil.rmtree(LICENSES, ignore_errors=True)
    write_notices(LICENSES)
    places = ["--distpath", str(ROOT / "dist"), "--workpath", str(ROOT / "build")]
    PyInstaller.__main__.run([str(HERE / "netflow-gui.spec"), "--noconfirm", *places])
    shutil.copytree(LICENSES, ROOT / "dist" / "netflow-gui" / "licenses")
    for file in DESKTOP_FILES.get(sys.platform, []):
        shutil.copy(file, ROOT / "dist" / "netflow-gui")


if __name__ == "__main__":
    main()
