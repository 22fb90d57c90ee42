"""What macOS and Windows need, simulated by changing `sys.platform`."""

import re
import sys
from pathlib import Path

import pytest
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication

from netflow_gui.ui.app.commands import commands
from netflow_gui.ui.app.main import qt_arguments
from netflow_gui.ui.common.background import Background
from netflow_gui.ui.common.resources import RESOURCES
from netflow_gui.ui.common.shortcuts import key_sequences, with_native_keys

LAPTOP_KEY = re.compile(r"((Ctrl|Meta|Shift)\+)*(.|Left|Right|Return|Tab|Backspace)")


def test_qt_knows_the_launchers_script_and_so_drops_its_file_open_event(monkeypatch):
    monkeypatch.setattr(sys, "platform", "darwin")
    monkeypatch.setattr(sys, "orig_argv", ["python", "-u", "bin/netflow-gui", "plan.csv"])
    monkeypatch.setattr(sys, "argv", ["bin/netflow-gui", "plan.csv"])
    arguments = qt_arguments()
    for name in sys.argv:
        assert {name, str(Path(name).absolute())} <= set(arguments)
    assert "-u" not in arguments


def test_a_file_double_clicked_at_launch_is_not_replaced_by_the_example(user):
    open_controller = user.window.open_controller
    event = QFileOpenEvent(str(RESOURCES / "examples" / "quarries.netflow"))
    assert open_controller.eventFilter(QApplication.instance(), event)
    open_controller.open_first(None)
    user.wait()
    assert user.document.name == "quarries.netflow"


def test_menus_show_a_key_that_a_mac_laptop_has_and_no_key_is_used_twice(user, monkeypatch):
    table = [command.keys for command in commands(user.window).values() if command.keys]
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "darwin")
        shortcuts = [[key.toString() for key in key_sequences(keys)] for keys in table]
        assert with_native_keys("Ctrl+wheel zooms") == "⌘+wheel zooms"
    assert [keys for keys in shortcuts if not LAPTOP_KEY.fullmatch(keys[0])] == []
    used = [key for keys in shortcuts for key in keys]
    assert len(used) == len(set(used))
    assert not {"", "Ins", "Ctrl+Tab", "Ctrl+H", "Ctrl+M", "Ctrl+Space"} & set(used)
    assert "Meta+Tab" in used


def test_a_run_is_watched_without_function_keys(drawn):
    drawn.press("Ctrl+Shift+Return")
    drawn.wait()
    drawn.qtbot.waitUntil(lambda: drawn.player.is_complete)
    drawn.press("Ctrl+Right")
    assert drawn.player.is_at_end
    drawn.press("Ctrl+Left")
    assert drawn.player.index == 0
    drawn.press("Ctrl+.")
    assert not drawn.session.is_active
    drawn.press("Ctrl+J")
    assert drawn.window.focusWidget() is drawn.window.workspace.arcs
    drawn.press("Ctrl+2", "Ctrl+Shift+T")
    assert not drawn.window.workspace.arcs.isVisible()
    assert drawn.session.practice_controller.practice is not None


def answer_of(work, qtbot):
    background = Background(None)
    with qtbot.waitSignal(background.succeeded) as signal:
        background.start(work)
    return signal.args[0]


def test_a_task_has_room_on_its_stack_for_the_compiler(qtbot):
    assert answer_of(lambda task: task.stackSize(), qtbot) >= 8 * 1024 * 1024


def test_the_switch_interval_is_a_whole_millisecond_on_windows(qtbot, monkeypatch):
    usual = sys.getswitchinterval()
    monkeypatch.setattr(sys, "platform", "win32")
    assert answer_of(lambda _: sys.getswitchinterval(), qtbot) == pytest.approx(0.001)
    assert sys.getswitchinterval() == usual
