"""Pointing at cells in the import dialog."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from tests.formats.excel_solver.test_reader import shipping
from tests.ui.files.import_user import answer, confirm, open_file, point, preview, run
from tests.ui.user import LEFT

SCATTERED = ",X,Y,,\nA,4,6,,\nB,5,3,,\n,,,,\n,,,30,11\n,,,20,39\n"


def test_scattered_cells_are_pointed_at_and_each_step_can_be_undone(user, tmp_path):
    open_file(user, tmp_path / "plan.csv", "from,to\na,b\n")
    (tmp_path / "plan.csv").write_text(SCATTERED)
    run(user, "remap")
    dialog = preview(user)
    point(user, dialog, "A1:C3", "Costs")
    point(user, dialog, "D5:D6", "Supplies")
    point(user, dialog, "E5:E6", "Demands")
    assert dialog.outcome.summary.text() == "2 origins, 2 destinations, supply 50, demand 50"
    assert dialog.outcome.drawing.figure is not None
    cells = dialog.sheets.view.cells
    places = (1, 1), (4, 3), (4, 4)
    assert len({cells.index(*at).data(Qt.ItemDataRole.BackgroundRole).name() for at in places}) == 3
    point(user, dialog, "D5:D6", "Demands")
    QTest.mouseClick(dialog.undo_button, LEFT)
    user.wait()
    confirm(user, dialog)
    assert user.solve().cost == 11 * 4 + 19 * 6 + 20 * 3


def test_every_bad_cell_is_marked_with_its_reason_and_can_be_jumped_to(user, tmp_path):
    rows = [f"a{row},b,{'<b>dear' if row in (1, 700) else 3}" for row in range(900)]
    open_file(user, tmp_path / "lanes.csv", "\n".join(["from,to,cost", *rows]))
    dialog = preview(user)
    faults, view = dialog.outcome.faults, dialog.sheets.view
    assert (faults.count(), dialog.confirm.isEnabled()) == (2, False)
    QTest.mouseClick(faults.viewport(), LEFT, pos=faults.visualItemRect(faults.item(1)).center())
    cell = view.currentIndex()
    assert (cell.row(), cell.column(), cell.data()) == (701, 2, "⚠ <b>dear")
    assert view.viewport().rect().contains(view.visualRect(cell).center())
    assert "Row 702" in cell.data(Qt.ItemDataRole.ToolTipRole)
    assert "<b>" not in cell.data(Qt.ItemDataRole.ToolTipRole)
    (tmp_path / "lanes.csv").write_text("from,to,cost\na,b,3\n")
    QTest.mouseClick(dialog.reread_button, LEFT)
    user.wait()
    assert (faults.isVisible(), dialog.outcome.summary.text()) == (False, "2 nodes, 1 arc")


def test_rival_readings_stay_on_offer_and_the_other_column_is_kept(user, tmp_path):
    lists = "from,to,Miles,Carrier\na,b,3,Acme\n\nnode,supply\na,2\nb,-2\n"
    open_file(user, tmp_path / "lanes.csv", lists)
    dialog = preview(user)
    answer(user, dialog, "capacities")
    assert dialog.preview.attempt.network.arcs[0].upper == 3
    answer(user, dialog, "cost")
    confirm(user, dialog)
    assert (user.solve().cost, user.network.arcs[0].data) == (6, {"Carrier": "Acme"})


def test_a_solver_model_opens_at_once_and_says_where_it_is_from(user, tmp_path):
    shipping().save(path := tmp_path / "shipping.xlsx")
    open_file(user, path)
    assert user.message.startswith("Opened the Solver model of shipping.xlsx")
    run(user, "remap")
    dialog = preview(user)
    assert "Solver model" in dialog.message.text()
    [block] = dialog.preview.blocks
    assert len(block.cells.rows) * len(block.cells.columns) == len(user.network.arcs)
    QTest.keyClick(dialog, Qt.Key.Key_Escape)


def test_a_role_that_leaves_no_costs_is_explained(user, tmp_path):
    open_file(user, tmp_path / "plan.csv", ",X,Y,Supply\nA,4,6,30\nB,5,3,20\nDemand,10,40,\n")
    run(user, "remap")
    point(user, dialog := preview(user), "B2:B3", "List of nodes")
    assert not dialog.confirm.isEnabled()
    assert "leave no matrix of costs" in dialog.message.text()
    QTest.keyClick(dialog, Qt.Key.Key_Escape)


def test_cancelling_with_a_half_typed_option_starts_no_more_work(user, tmp_path):
    """Hiding the dialog applies the number. A thread that read on would be destroyed with it."""
    open_file(user, tmp_path / "plan.csv", "from,to\na,b\n")
    run(user, "remap")
    dialog = preview(user)
    QTest.mouseClick(dialog.options_button, LEFT)
    rows = dialog.options.inputs["header_row"]
    rows.setFocus()
    rows.selectAll()
    QTest.keyClicks(rows, "2")
    QTest.keyClick(rows, Qt.Key.Key_Escape)
    assert not dialog.isVisible() and not dialog.background.is_busy
