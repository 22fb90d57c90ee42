"""A launch leaves the slow imports until they are needed."""

import os
import subprocess
import sys

SLOW = "pyqtgraph qtawesome qtpy numba highspy networkx openpyxl xlrd PIL urllib.request"
LAUNCH = """
import gc, os, sys
from PySide6.QtWidgets import QApplication
from netflow_gui.solvers import precompile
from netflow_gui.ui.app.main import main

def first_frame(application):
    application.processEvents()
    print(gc.isenabled(), *sys.modules, flush=True)
    os._exit(0)

QApplication.exec, precompile.start = first_frame, lambda: None
main([])
"""


def test_a_launch_imports_no_slow_library(tmp_path):
    environment = os.environ | {"XDG_CONFIG_HOME": str(tmp_path), "QT_QPA_PLATFORM": "offscreen"}
    command = [sys.executable, "-c", LAUNCH]
    run = subprocess.run(command, env=environment, capture_output=True, text=True, check=True)
    collects_garbage, *modules = run.stdout.split()
    assert (collects_garbage, "netflow_gui.ui.panels.gallery" in modules) == ("True", True)
    assert not set(SLOW.split()) & set(modules)
