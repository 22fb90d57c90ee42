"""Build dist/netflow-gui, a folder that runs without Python. Run it through `launch.py bundle`."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import PyInstaller.__main__
from notices import write_notices
from PySide6.QtCore import QSize
from PySide6.QtGui import QImageReader

from netflow_gui.solvers.backends.compiler_process import SWITCH
from netflow_gui.solvers.backends.machine_code import PORTABLE_CPU

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
ICON = ROOT / "resources" / "icons" / "netflow-gui.svg"
LICENSES = ROOT / "build" / "licenses"
DESKTOP_FILES = {
    "linux": [ICON, *(HERE / "linux").iterdir()],
    "win32": [*(HERE / "windows").iterdir()],
}


def compile_kernels() -> Path:
    """Return a folder with all the kernels, compiled for any processor of this one's family."""
    cache = ROOT / "build" / "kernels"
    shutil.rmtree(cache, ignore_errors=True)
    settings = {"NUMBA_CACHE_DIR": str(cache), "NUMBA_CPU_NAME": PORTABLE_CPU, SWITCH: "0"}
    environment = os.environ | settings | {"NUMBA_CPU_FEATURES": ""}
    script = "from netflow_gui.solvers.precompile import solve_samples; solve_samples()"
    subprocess.run([sys.executable, "-c", script], env=environment, check=True)
    return next(cache.iterdir())


def main() -> None:
    picture, reader = ROOT / "build" / "netflow-gui.png", QImageReader(str(ICON))
    picture.parent.mkdir(exist_ok=True)
    reader.setScaledSize(QSize(512, 512))
    if not reader.read().save(str(picture)):
        sys.exit(f"The icon could not be drawn: {reader.errorString()}")
    os.environ["NETFLOW_ICON"] = str(picture)
    os.environ["NETFLOW_KERNELS"] = str(compile_kernels())
    shutil.rmtree(LICENSES, ignore_errors=True)
    write_notices(LICENSES)
    places = ["--distpath", str(ROOT / "dist"), "--workpath", str(ROOT / "build")]
    PyInstaller.__main__.run([str(HERE / "netflow-gui.spec"), "--noconfirm", *places])
    shutil.copytree(LICENSES, ROOT / "dist" / "netflow-gui" / "licenses")
    for file in DESKTOP_FILES.get(sys.platform, []):
        shutil.copy(file, ROOT / "dist" / "netflow-gui")


if __name__ == "__main__":
    main()
