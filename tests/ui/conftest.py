import gc

import pytest
from PySide6.QtCore import QEvent, QSettings, Qt, QThread, QTimer
from PySide6.QtWidgets import QApplication

from netflow_gui import Arc, Network, Node
from netflow_gui.ui.app.main_window import MainWindow
from tests.ui.user import User


@pytest.fixture
def new_user(qtbot, tmp_path):
    """Opens windows that share their settings. Each must close without a thread or a run left."""
    windows = []
    QApplication.clipboard().clear()

    def new_user():
        window = MainWindow(QSettings(str(tmp_path / "settings.ini"), QSettings.Format.IniFormat))
        windows.append(window)
        if len(windows) == 1:
            window.setWindowState(Qt.WindowState.WindowNoState)
            window.resize(1280, 720)
        window.showNormal()
        user = User(window, qtbot)
        user.refocus()
        return user

    yield new_user
    for window in windows:
        window.save_controller.may_discard = lambda: True
        window.close()
        assert not any(thread.isRunning() for thread in window.findChildren(QThread))
        assert not any(timer.isActive() for timer in window.session.player.findChildren(QTimer))
        window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    assert gc.isenabled()
    assert not [widget for widget in QApplication.topLevelWidgets() if widget.isVisible()]
    windows.clear()
    gc.collect()
    # What has survived need not be searched again after every test, which took longer than most.
    gc.freeze()


@pytest.fixture
def user(new_user):
    return new_user()


@pytest.fixture
def drawn(user):
    """A user with a small network open, which costs 19."""
    nodes = [
        Node("mill", supply=5, x=0, y=200),
        Node("dock", x=300, y=0),
        Node("shop", supply=-5, x=600, y=200),
    ]
    arcs = [
        Arc("mill", "dock", upper=4, cost=1),
        Arc("dock", "shop", upper=10, cost=2),
        Arc("mill", "shop", upper=3, cost=7),
    ]
    user.load(Network(nodes, arcs))
    user.canvas.zoom_by(0.8)
    return user
