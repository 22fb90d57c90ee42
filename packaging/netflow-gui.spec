# PyInstaller's recipe: one folder, with the window and the command line. bundle.py runs it.
import os
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, copy_metadata

HERE = Path(SPECPATH)
ICON = os.environ["NETFLOW_ICON"] if sys.platform != "linux" else None
# bundle.py puts the licences beside the programs. A macOS app is moved without that folder.
LICENSES = [(str(HERE.parent / "build" / "licenses"), "licenses")] if sys.platform == "darwin" else []

analysis = Analysis(
    [str(HERE / "entry.py")],
    pathex=[str(HERE.parent)],
    datas=[
        (str(HERE.parent / "resources"), "netflow_gui/resources"),
        (os.environ["NETFLOW_KERNELS"], "netflow_gui/solvers/backends/kernels"),
        *copy_metadata("netflow-gui"),
        *collect_data_files("qtawesome"),
        *LICENSES,
    ],
    # The icons' font is found beside this package, which is never imported.
    hiddenimports=["qtawesome"],
    excludes=[
        *("tkinter", "pytest", "hypothesis", "mypy", "setuptools", "IPython"),
        *("scipy", "pandas", "matplotlib", "ortools", "PySide6.QtQml", "PySide6.QtQuick"),
    ],
)
archive = PYZ(analysis.pure)
programs = [
    EXE(archive, analysis.scripts, exclude_binaries=True, name=name, console=console, icon=ICON)
    for name, console in (("netflow-gui", False), ("netflow", True))
]
folder = COLLECT(*programs, analysis.binaries, analysis.datas, name="netflow-gui")

if sys.platform == "darwin":
    project = {
        "CFBundleTypeName": "Network flow project",
        "CFBundleTypeExtensions": ["netflow"],
        "CFBundleTypeRole": "Editor",
    }
    details = {"CFBundleDocumentTypes": [project], "LSBackgroundOnly": False}
    BUNDLE(folder, name="netflow-gui.app", icon=ICON, info_plist=details)
