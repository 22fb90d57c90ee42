"""The `netflow-gui` command."""

import argparse
import gc
import os
import signal
import sys
from collections.abc import Sequence
from pathlib import Path

from netflow_gui.ui.app.system_libraries import obstacle


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="netflow-gui", description="Draw and solve networks.")
    parser.add_argument("file", nargs="?", type=Path, metavar="FILE", help="a network to open")
    path = parser.parse_args(arguments).file
    if reason := obstacle(os.environ):
        print(reason, file=sys.stderr)
        return 1

    # Nearly all that a launch makes lives until exit, so collections would search it in vain.
    gc.disable()
    # Importing Qt fails without its libraries, so it comes after the check.
    from PySide6.QtCore import QSettings, QTimer
    from PySide6.QtWidgets import QApplication

    from netflow_gui.solvers import precompile
    from netflow_gui.ui.app.main_window import MainWindow

    signal.signal(signal.SIGINT, signal.SIG_DFL)
    application = QApplication(qt_arguments())
    application.setDesktopFileName("netflow-gui")
    settings = QSettings(
        QSettings.Format.IniFormat, QSettings.Scope.UserScope, "netflow-gui", "netflow-gui"
    )
    window = MainWindow(settings)
    if sys.platform == "darwin":
        application.installEventFilter(window.open_controller)
    sys.excepthook = window.exception_handler.catch
    window.show()
    gc.freeze()
    gc.enable()
    window.start(path)
    QTimer.singleShot(0, precompile.start)
    return application.exec()


def qt_arguments() -> list[str]:
    """Return the arguments for QApplication.

    At launch macOS sends the process's arguments, even the script that Python runs, as file-open
    events. Qt drops those that it finds among its own arguments, so each is listed in every form
    that it may come in. Options are left out, or Qt would act on them.
    """
    if sys.platform != "darwin":
        return ["netflow-gui"]
    names = [name for name in (*sys.orig_argv, *sys.argv) if not name.startswith("-")]
    forms = (
        form for name in names for form in (name, Path(name).absolute(), os.path.realpath(name))
    )
    return ["netflow-gui", *dict.fromkeys(map(str, forms))]
