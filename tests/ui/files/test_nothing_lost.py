"""Crashes, other programs and faults take no work away."""

import subprocess
import sys

import pytest

from netflow_gui import load, save
from netflow_gui.solvers.dispatch import runner
from netflow_gui.ui.files.dialogs import Button
from tests.networks import case

EDITOR = """
import sys
from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QApplication
from netflow_gui.ui.app.main_window import MainWindow
application = QApplication([])
window = MainWindow(QSettings(sys.argv[1], QSettings.Format.IniFormat))
window.editor.add_node(30 + 40j, then_type=False)
application.exec()
"""


def copies(folder):
    return list((folder / "recovery").glob("*.netflow"))


def test_work_is_offered_back_after_a_kill_and_not_before(user, new_user, tmp_path, qtbot):
    with subprocess.Popen([sys.executable, "-c", EDITOR, tmp_path / "settings.ini"]) as other:
        try:
            qtbot.waitUntil(lambda: bool(copies(tmp_path)), timeout=60_000)
            assert not user.window.recovery.offer()
        finally:
            other.kill()
    user.with_dialogs(user.window.recovery.offer, Button.Cancel)
    assert not user.network.nodes
    user.with_dialogs(user.window.recovery.offer, Button.Open)
    assert ([(n.x, n.y) for n in user.network.nodes], user.document.is_modified) == (
        [(30, 40)],
        True,
    )
    assert not new_user().window.recovery.offer()
    user.with_dialogs(user.window.save_controller.save, tmp_path / "kept")
    qtbot.waitUntil(lambda: not copies(tmp_path))


def test_two_windows_keep_their_own_copies_until_they_close(user, new_user, tmp_path, qtbot):
    user.press("Ins", "Return")
    second = new_user()
    second.press("Ins", "Return")
    qtbot.waitUntil(lambda: len(copies(tmp_path)) == 2)
    second.with_dialogs(second.window.close, Button.Discard)
    assert [load(path).nodes for path in copies(tmp_path)] == [user.network.nodes]


@pytest.mark.parametrize(("answer", "arcs"), [(Button.Cancel, "thirds"), (Button.Yes, "tied-cuts")])
def test_a_file_that_another_program_changed_is_not_overwritten_unasked(
    user, tmp_path, answer, arcs
):
    save(case("tied-cuts"), path := tmp_path / "plan.netflow")
    user.window.open_controller.open(path)
    user.wait()
    user.press("Ctrl+S", "Ctrl+S")
    save(case("thirds"), path)
    user.with_dialogs(lambda: user.press("Ctrl+S"), answer)
    assert load(path).arcs == case(arcs).arcs


def test_a_fault_is_told_and_logged_and_the_network_stays(drawn, monkeypatch):
    monkeypatch.setattr(sys, "excepthook", drawn.window.exception_handler.catch)
    before = drawn.file_text
    for broken, name, key in ((runner, "solve", "F6"), (drawn.session.controller, "watch", "F5")):
        monkeypatch.setattr(broken, name, lambda *_, name=name: {}[name])
        drawn.press(key)
        drawn.wait()
        drawn.look()
        assert "fault of its own" in drawn.message
        assert f"KeyError: '{name}'" in drawn.window.exception_handler.log.read_text()
    assert drawn.file_text == before
