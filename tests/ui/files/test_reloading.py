"""Reload from source."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from netflow_gui import load
from netflow_gui.formats.common.source import Source
from netflow_gui.model import edits
from netflow_gui.ui.files.dialogs import Button
from netflow_gui.ui.files.recovery import Recovery
from tests.ui.files.import_user import confirm, open_file, point, preview, run

WEEK_1 = ",X,Y,Supply\nA,4,6,30\nB,5,3,20\nDemand,10,40,\n"
WEEK_2 = ",X,Y,Supply\nA,4,7,30\nC,1,1,5\nB,5,3,20\nDemand,15,40,\n"


def point_at_all(user, path):
    open_file(user, path, WEEK_1)
    run(user, "remap")
    dialog = preview(user)
    for cells, role in (("B2:C3", "Costs"), ("D2:D3", "Supplies"), ("B4:C4", "Demands")):
        point(user, dialog, cells, role)
    confirm(user, dialog)


def test_next_weeks_numbers_arrive_as_one_edit_that_keeps_the_drawing(user, tmp_path):
    point_at_all(user, path := tmp_path / "plan.csv")
    user.document.apply("Move", lambda network: edits.set_nodes(network, [0], y=-300))
    before = user.file_text
    path.write_text(WEEK_2)
    user.press("Ctrl+Shift+R")
    user.wait()
    assert "1 node added (C)" in user.message
    assert "new cost at 1 arc (A → Y)" in user.message
    nodes = {node.name: node for node in user.network.nodes}
    assert (nodes["A"].y, nodes["C"].x) == (-300, nodes["B"].x)
    assert user.solve().cost == 15 * 4 + 15 * 7 + 5 + 20 * 3
    run(user, "reload")
    assert "nothing has changed" in user.message
    user.press("Ctrl+Z")
    assert user.file_text == before


def test_a_sheet_that_no_longer_fits_is_shown_and_not_taken(user, tmp_path):
    point_at_all(user, path := tmp_path / "plan.csv")
    before = user.file_text
    path.write_text(WEEK_1.replace("Supply", "Last year"))
    run(user, "reload")
    assert "has changed around B2:C3 and D2:D3" in preview(user).message.text()
    QTest.keyClick(preview(user), Qt.Key.Key_Escape)
    assert user.file_text == before


def test_a_project_reads_its_source_only_on_command_and_asks_where_it_has_gone(
    user, tmp_path, monkeypatch
):
    open_file(user, tmp_path / "plan.csv", WEEK_1)
    user.with_dialogs(user.window.commands["save"].trigger, project := tmp_path / "a.netflow")
    (tmp_path / "plan.csv").write_text(WEEK_2)
    read, of_file = [], Source.of_file
    monkeypatch.setattr(Source, "of_file", lambda path: read.append(path) or of_file(path))
    open_file(user, project)
    assert (user.solve().cost, read) == (220, [project])
    monkeypatch.setattr(Source, "of_file", of_file)
    moved = (tmp_path / "plan.csv").rename(tmp_path / "week 2.csv")
    user.with_dialogs(user.window.commands["reload"].trigger, Button.Open, moved)
    run(user, "save")
    assert (len(user.network.nodes), load(project).extras.source.path) == (5, str(moved))


def test_recovered_work_still_knows_its_source(user, tmp_path):
    point_at_all(user, tmp_path / "plan.csv")
    link, folder = user.network.extras.source, tmp_path / "copies"
    crashed = Recovery(user.window, user.document, user.session, folder)
    crashed._keep()
    user.wait()
    crashed._timer.blockSignals(True)
    crashed._copy.lock.unlock()
    user.load(edits.set_extras(user.network, source=None))
    user.with_dialogs(Recovery(user.window, user.document, user.session, folder).offer, Button.Open)
    assert user.network.extras.source == link
    assert len(link.options["ranges"]) == 3


def test_a_column_that_is_no_longer_found_is_a_question(user, tmp_path):
    open_file(user, path := tmp_path / "lanes.csv", "from,to,cost,capacity\na,b,1,5\n")
    path.write_text("from,to,cost,Trucks\na,b,1,6\nb,c,1,7\n")
    run(user, "reload")
    assert "no longer has a column for the arcs' capacity" in preview(user).message.text()
    point(user, dialog := preview(user), "D1", "Capacity")
    confirm(user, dialog)
    assert [arc.upper for arc in user.network.arcs] == [6, 7]
