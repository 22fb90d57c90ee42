"""The transportation table and the Hitchcock tableau."""

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QApplication, QLabel

from netflow_gui import Arc
from netflow_gui.ui.panels.tables.cell_delegate import CELL
from tests.ui.session.test_running import go_to


@pytest.fixture
def planner(user):
    user.press("Ctrl+T")
    user.table = user.window.workspace.editors.current.costs
    return user


def click_cell(user, row, column):
    table = user.table
    user.click(table.visualRect(table.model().index(row, column)).center(), widget=table.viewport())


def row_header(user, row):
    header = user.table.verticalHeader()
    return {
        "pixel": QPoint(8, header.sectionViewportPosition(row) + 15),
        "widget": header.viewport(),
    }


def cell(table, row, column):
    return table.model().index(row, column).data(CELL).cell


def test_a_table_is_typed_solved_and_drawn_in_two_columns(planner):
    click_cell(planner, 0, 0)
    planner.type("4\t6<3\t-\t12\t5\t3\t8\t9\tM\t7\t2\t14\t10\t8\t11\n")
    assert planner.network.arcs[:3] == [
        Arc("O1", "D1", cost=4),
        Arc("O1", "D2", cost=6, upper=3),
        Arc("O2", "D1", cost=5),
    ]
    assert [node.supply for node in planner.network.nodes] == [12, 9, 14, -10, -8, -11]
    assert len({planner.node(f"O{i}").x() for i in (1, 2, 3)}) == 1
    assert planner.node("O1").x() < planner.node("D1").x() == planner.node("D3").x()
    planner.solve()
    assert (
        "cost 86, proved by the node prices. O1 keeps 2, O2 keeps 1 and O3 keeps 3."
        in planner.message
    )
    assert (cell(planner.table, 0, 0).text, cell(planner.table, 0, 0).corner) == ("10", "4")
    assert cell(planner.table, 2, 3).note == "keeps 3"


def test_the_table_and_the_drawing_keep_in_step(planner):
    planner.double_click(planner.label(8))
    planner.type("\t\t7\n")
    assert cell(planner.table, 2, 2).text == "7"
    assert [(index.row(), index.column()) for index in planner.table.selectedIndexes()] == [(2, 2)]
    click_cell(planner, 0, 1)
    assert planner.selected == ([], [1])
    planner.press("Del")
    assert cell(planner.table, 0, 1).text == "–"
    planner.type("5\n")
    assert planner.network.arcs[-1] == Arc("O1", "D2", cost=5)


def test_rows_and_columns_are_added_renamed_and_deleted(planner):
    planner.window.commands["add-origin"].trigger()
    planner.window.commands["add-destination"].trigger()
    assert (planner.table.model().rowCount(), len(planner.network.arcs)) == (5, 16)
    planner.double_click(**row_header(planner, 3))
    planner.type("Quarry\n")
    planner.click(**row_header(planner, 0))
    planner.press("Del")
    names = [planner.network.node_name(node) for node in planner.table.cells.origins]
    assert (names, len(planner.network.arcs)) == (["O2", "O3", "Quarry"], 12)


def test_a_wrong_entry_is_refused_with_the_reason(planner):
    click_cell(planner, 3, 0)
    planner.type("-4\n")
    assert "D1: in the table, an amount is finite and not negative" in planner.message
    click_cell(planner, 0, 0)
    planner.type("cheap\n")
    assert planner.table.currentIndex().row() == 0
    assert ("“cheap” is not a number" in planner.message, planner.document.is_modified) == (
        True,
        False,
    )


def test_profits_keep_the_numbers_that_were_typed(planner):
    click_cell(planner, 0, 0)
    planner.type("7\n")
    planner.window.commands["profits"].trigger()
    planner.type("9\n")
    assert [cell(planner.table, row, 0).text for row in (0, 1)] == ["7", "9"]
    assert planner.solve().profit == 90


def test_the_tableau_follows_the_run_beside_the_drawing(user):
    user.open_example("quarries")
    user.watch()
    go_to(user, "dual change")
    tableau, figure = user.window.workspace.editors.current.tableau, user.canvas.scene.figure
    assert tableau.isVisible()
    assert [cell(tableau, row, 5).text for row in range(3)] == ["5", "3", "5"]
    assert (cell(tableau, 2, 2).circled, cell(tableau, 2, 2).emphasised) == (True, True)
    assert figure.caption(0)[0][-1].text == "α = 5"
    user.press("End")
    assert user.window.workspace.editors.current.costs.isVisible()


def test_a_limit_is_edited_as_it_is_shown_and_arcs_outside_the_table_are_counted(planner):
    click_cell(planner, 0, 0)
    planner.type("8<5\t")
    click_cell(planner, 0, 0)
    planner.press("F2", "Home")
    planner.type("1\n")
    assert planner.network.arcs[0] == Arc("O1", "D1", cost=18, upper=5)
    planner.click(planner.label(8))
    planner.press("R")
    editor = planner.window.workspace.editors.current
    assert any("leaves out 1 arc" in label.text() for label in editor.findChildren(QLabel))


def test_a_block_of_numbers_is_pasted_from_the_cursor_as_one_step(planner):
    before = planner.network.arcs
    click_cell(planner, 1, 1)
    QApplication.clipboard().setText("M\t4\t7\n5\t-\t8\n")
    planner.press("Ctrl+V")
    costs = {(arc.tail, arc.head): arc.cost for arc in planner.network.arcs}
    assert (len(costs), costs["O2", "D3"], costs["O3", "D2"]) == (7, 4, 5)
    assert [node.supply for node in planner.network.nodes[1:3]] == [7, 8]
    planner.press("Ctrl+Z")
    assert planner.network.arcs == before
