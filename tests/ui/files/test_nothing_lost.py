"""Crashes, other programs and faults take no work away."""

import shutil
import subprocess
import sys

import pytest

from netflow_gui import load, save
from netflow_gui.solvers.dispatch import runner
from netflow_gui.ui.files.dialogs import Button
from tests.networks import case

EDITOR = """
import sys
from pathlib import Path
from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QApplication
from netflow_gui import solve
from netflow_gui.base.progress import unmonitored
from netflow_gui.formats.common.import_options import ImportOptions
from netflow_gui.formats.common.source import Source
from netflow_gui.layout.arrange import with_positions
from netflow_gui.model import edits
from netflow_gui.ui.app.main_window import MainWindow
from netflow_gui.ui.document.selection import Selection
from netflow_gui.ui.files.importing.reading import ReadAttempt
application, folder = QApplication([]), Path(sys.argv[1])
window = MainWindow(QSettings(str(folder / "settings.ini"), QSettings.Format.IniFormat))
mapping, document = ImportOptions(columns={"Zoll": "cost"}), window.document
attempt = ReadAttempt(Source.of_file(folder / "lanes.csv")).read_with(mapping, unmonitored)
document.reset(with_positions(attempt.linked_network()), "lanes.csv")
document.sources = attempt.paths
window.session.pin(solve(document.network))
window.workspace.scenarios.add("Strike", Selection(arcs=[0]))
document.preview(edits.set_arcs(document.network, [1], cost=99))
application.exec()
"""
LANES = "From,To,Zoll\na,b,2\na,b,5\n\nNode,Supply\na,3\nb,-3\n"


def copies(folder):
    return list((folder / "recovery").glob("*.netflow"))


def has_pinned_copy(folder):
    return any((folder / "recovery").glob("*.pinned"))


def test_work_is_offered_back_after_a_kill_and_not_before(user, new_user, tmp_path, qtbot):
    (source := tmp_path / "lanes.csv").write_text(LANES)
    with subprocess.Popen([sys.executable, "-c", EDITOR, tmp_path]) as other:
        try:
            qtbot.waitUntil(lambda: has_pinned_copy(tmp_path), timeout=60_000)
            assert not user.window.recovery.offer()
        finally:
            other.kill()
    user.with_dialogs(user.window.recovery.offer, Button.Cancel)
    assert not user.network.nodes
    user.with_dialogs(user.window.recovery.offer, Button.Open)
    qtbot.waitUntil(lambda: user.session.baseline.pinned is not None)
    assert (user.network.scenario, user.document.is_modified) == ("Strike", True)
    assert (user.session.baseline.pinned.cost, user.solve().cost) == (6, 15)
    assert user.network.extras.source.options == {"columns": {"Zoll": "cost"}}
    assert user.document.sources == (source,)
    assert not new_user().window.recovery.offer()
    user.with_dialogs(user.window.save_controller.save, tmp_path / "kept")
    user.session.pin(None)
    qtbot.waitUntil(lambda: not copies(tmp_path))


def test_a_pin_on_a_saved_project_comes_back_and_leaves_it_unmodified(
    drawn, new_user, tmp_path, qtbot
):
    drawn.with_dialogs(drawn.window.save_controller.save, tmp_path / "kept")
    drawn.session.pin(drawn.solve())
    qtbot.waitUntil(lambda: has_pinned_copy(tmp_path))
    drawn.wait()
    for lock in (tmp_path / "recovery").glob("*.lock"):
        for kept in lock.parent.glob(f"{lock.stem}.[jnp]*"):
            shutil.copy(kept, kept.with_stem("lost"))
    later = new_user()
    later.with_dialogs(later.window.recovery.offer, Button.Open)
    qtbot.waitUntil(lambda: later.session.baseline.pinned is not None)
    assert (later.session.baseline.pinned.cost, later.document.is_modified) == (19, False)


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
