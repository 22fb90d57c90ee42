"""The `netflow-gui` command."""

import argparse
import gc
import os
import signal
import sys
from collections.abc import Sequence
from pathlib import Path

from netflow_gui.ui.system_libraries import obstacle


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="netflow-gui", description="Draw and solve networks.")
    parser.add_argument("file", nargs="?", type=Path, metavar="FILE", help="a network to open")
    path = parser.parse_args(arguments).file
    if reason := obstacle(os.environ):
        print(reason, file=sys.stderr)
        return 1

    # Importing Qt fails without its libraries, so it comes after the check.
    from PySide6.QtCore import QSettings
    from PySide6.QtWidgets import QApplication

    from netflow_gui.ui.window import Window

    signal.signal(signal.SIGINT, signal.SIG_DFL)
    application = QApplication(["netflow-gui"])
    application.setDesktopFileName("netflow-gui")
    settings = QSettings(
        QSettings.Format.IniFormat, QSettings.Scope.UserScope, "netflow-gui", "netflow-gui"
    )
    window = Window(settings)
    if sys.platform == "darwin":
        application.installEventFilter(window.opening)
    sys.excepthook = window.mishaps.catch
    window.show()
    if not window.recovery.offer():
        window.opening.open_first(path)
    # What is loaded by now lives to the end. Spared it, the collector stalls the window less.
    gc.freeze()
    return application.exec()
