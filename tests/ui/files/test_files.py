"""Opening, saving, and what is remembered."""

import pytest
from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QMessageBox

from netflow_gui import load, save, solve
from netflow_gui.ui.app import system_libraries
from netflow_gui.ui.app.main import main
from netflow_gui.ui.common.theme import DARK, current_theme
from tests.formats.dimacs.test_dimacs import MIN
from tests.networks import CASES, SAMPLES, case
from tests.ui.user import LEFT, PLAIN

Button = QMessageBox.StandardButton


@pytest.fixture
def modified(drawn):
    drawn.click(drawn.label(0))
    drawn.press("R")
    return drawn


def test_the_first_start_shows_an_example_ready_to_play(user):
    user.window.start(None)
    user.wait()
    assert (len(user.network.arcs), user.document.is_modified) == (8, False)
    user.press("F5")
    user.qtbot.waitUntil(lambda: user.player.is_playing)


@pytest.mark.parametrize("keys", ["Ctrl+N", "Ctrl+Q"])
def test_a_question_comes_before_work_is_discarded(modified, keys, tmp_path):
    text = modified.file_text
    modified.with_dialogs(lambda: modified.press(keys), Button.Cancel)
    assert (modified.file_text, modified.window.isVisible()) == (text, True)
    modified.with_dialogs(lambda: modified.press(keys), Button.Save, tmp_path / "kept")
    assert (tmp_path / "kept.netflow").read_text(encoding="utf-8") == text
    assert not modified.network.nodes or not modified.window.isVisible()


def test_a_failed_save_keeps_the_work_and_the_window(modified, tmp_path):
    modified.document.path = tmp_path / "gone" / "plan.netflow"
    modified.with_dialogs(modified.window.close, Button.Save)
    assert "was not written. No such file" in modified.message
    assert modified.window.isWindowModified()


def test_undoing_back_to_the_saved_file_clears_the_mark(modified):
    assert modified.window.isWindowModified()
    modified.press("Ctrl+Z")
    assert not modified.window.isWindowModified()


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ((CASES / "lower-above-upper.netflow").read_text(), "Line 10: Arc 1 (kiln → yard)"),
        ('{"format": "netflow", "version": 9}', "format version 9"),
        ('{"format": "netflow",\n oops', "Line 2, column 2"),
    ],
)
def test_a_bad_file_leaves_the_open_work_as_it_was(modified, tmp_path, text, words):
    (tmp_path / "bad.netflow").write_text(text, encoding="utf-8")
    before = modified.file_text
    modified.with_dialogs(
        lambda: modified.press("Ctrl+O"), tmp_path / "bad.netflow", Button.Discard
    )
    assert words in modified.message
    assert (modified.file_text, modified.document.undo_stack.canUndo()) == (before, True)
    assert modified.window.isWindowModified()


# Older versions of Qt take only a QPoint here, which 6.12 deprecates.
@pytest.mark.filterwarnings("ignore:.*QDragEnterEvent:DeprecationWarning")
def test_a_dropped_dimacs_file_opens_and_save_asks_for_a_project(user, tmp_path):
    (tmp_path / "plan.min").write_text(MIN)
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(tmp_path / "plan.min"))])
    how = (Qt.DropAction.CopyAction, data, LEFT, PLAIN)
    for event in (QDragEnterEvent(QPoint(99, 99), *how), QDropEvent(QPointF(99, 99), *how)):
        QApplication.sendEvent(user.window, event)
    user.wait()
    assert user.solve().cost == 4
    user.with_dialogs(lambda: user.press("Ctrl+S"), tmp_path / "plan.v2")
    assert (tmp_path / "plan.min").read_text() == MIN
    assert load(tmp_path / "plan.v2.netflow").arcs == user.network.arcs


def test_export_writes_dimacs_and_names_what_it_leaves_out(drawn, tmp_path):
    drawn.with_dialogs(drawn.window.commands["export-network"].trigger, tmp_path / "out.min")
    assert solve(load(tmp_path / "out.min")).cost == 19
    assert any("positions" in detail for detail in drawn.window.banner.notice.details)


def test_data_of_other_problems_is_named_and_survives_editing(user, tmp_path):
    path = tmp_path / "all.netflow"
    path.write_bytes((SAMPLES / "version-1.netflow").read_bytes())
    user.window.open_controller.open(path)
    user.wait()
    assert any("ferry" in detail for detail in user.window.banner.notice.details)
    user.press("Ctrl+A", "R", "Ctrl+S")
    assert load(path).extras == load(SAMPLES / "version-1.netflow").extras
    assert load(path).arcs[0].head == "mill"


def test_recent_files_theme_and_window_are_remembered(user, new_user, tmp_path):
    for name in ("thirds", "tied-cuts"):
        save(case(name), tmp_path / f"{name} & co.netflow")
        user.window.open_controller.open(tmp_path / f"{name} & co.netflow")
        user.wait()
    light = user.look()
    user.window.commands["dark"].trigger()
    assert user.look().pixelColor(3, 60).name() == DARK.background != light.pixelColor(3, 60).name()
    user.press("G", "F9", "]")
    user.window.resize(780, 560)
    user.window.close()

    later = new_user()
    assert (current_theme(), later.canvas.snaps, later.player.speed) == (DARK, True, 1.5)
    assert (later.window.height(), later.window.workspace.side.isVisible()) == (560, False)
    later.window.open_controller.open_first(None)
    later.wait()
    assert later.document.name == "tied-cuts & co.netflow"
    recent = later.window.menus.by_name["recent"]
    recent.aboutToShow.emit()
    recent.actions()[1].trigger()
    later.wait()
    assert later.document.name == "thirds & co.netflow"


def test_a_missing_x11_library_names_its_package(monkeypatch, capsys):
    monkeypatch.setattr("sys.platform", "linux")
    monkeypatch.setattr(system_libraries, "_loads", lambda name: "cursor" not in name)
    monkeypatch.setenv("QT_QPA_PLATFORM", "xcb")
    assert main([]) == 1
    assert "apt install libxcb-cursor0\n" in capsys.readouterr().err
