"""The inspector and the tables."""

from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QApplication

from tests.ui.user import SHIFT


def inspector(user, kind, column):
    inputs = user.window.workspace.inspector.inputs
    return next(box for f, box in inputs.items() if (f.kind, f.column) == (kind, column))


def column_of(table, title):
    return [column.title for column in table.items.columns].index(title)


def cell(table, row, title):
    return table.visualRect(table.items.index(row, column_of(table, title))).center()


def texts(table, title):
    column = column_of(table, title)
    return [table.items.index(row, column).data() for row in range(table.items.rowCount())]


def sort_by(user, table, title):
    header = table.horizontalHeader()
    spot = QPoint(header.sectionViewportPosition(column_of(table, title)) + 20, 8)
    user.click(spot, widget=header.viewport())


def test_the_inspector_edits_many_items_in_one_step(drawn):
    drawn.press("Ctrl+A")
    cost = inspector(drawn, "arc", "cost")
    assert (cost.text(), cost.placeholderText()) == ("", "mixed")
    assert not inspector(drawn, "node", "name").isVisible()
    drawn.fill(cost, "2.5\n")
    drawn.choose(inspector(drawn, "arc", "undirected"), "both ways")
    drawn.fill(inspector(drawn, "node", "capacity"), "8\n")
    assert {(arc.cost, arc.undirected) for arc in drawn.network.arcs} == {(2.5, True)}
    assert {node.capacity for node in drawn.network.nodes} == {8}
    drawn.press("Ctrl+Z")
    assert (drawn.document.undo_stack.index(), drawn.document.undo_stack.count()) == (2, 3)


def test_a_value_left_in_the_inspector_goes_to_the_item_that_it_was_typed_for(drawn):
    drawn.click(drawn.label(0))
    drawn.fill(inspector(drawn, "arc", "upper"), "9")
    drawn.click(drawn.label(2))
    assert [arc.upper for arc in drawn.network.arcs] == [9, 10, 3]


def test_a_refused_value_is_explained_and_changes_nothing(drawn):
    drawn.press("Ctrl+A")
    drawn.fill(inspector(drawn, "arc", "lower"), "4\n")
    assert "Arc 3 (mill → shop): the lower bound 4 is above the upper bound 3" in drawn.message
    drawn.fill(inspector(drawn, "arc", "cost"), "NaN\n")
    assert "Cost: “NaN” is not a number" in drawn.message
    assert not drawn.document.is_modified


def test_a_sorted_table_shares_the_selection_and_edits_the_right_arc(drawn):
    table = drawn.window.workspace.arcs
    sort_by(drawn, table, "Upper")
    assert texts(table, "Upper") == ["3", "4", "10"]
    drawn.click(drawn.label(2))
    assert [index.row() for index in table.selectionModel().selectedRows()] == [0]
    drawn.click(cell(table, 1, "Cost"), widget=table.viewport())
    drawn.click(cell(table, 2, "Cost"), SHIFT, widget=table.viewport())
    assert drawn.selected == ([], [0, 1])
    drawn.click(cell(table, 0, "Cost"), widget=table.viewport())
    drawn.type("1/2\n")
    assert [str(arc.cost) for arc in drawn.network.arcs] == ["1", "2", "1/2"]
    drawn.press("Del")
    assert texts(table, "Upper") == ["3", "10"]


def test_the_node_table_renames_and_sets_roles(drawn):
    workspace = drawn.window.workspace
    table = workspace.nodes
    workspace.tables.setCurrentWidget(table)
    drawn.click(cell(table, 1, "Name"), widget=table.viewport())
    drawn.type("navy\n")
    drawn.double_click(cell(table, 1, "Role"), widget=table.viewport())
    drawn.choose(QApplication.focusWidget(), "slack")
    assert (drawn.network.nodes[1].name, drawn.network.nodes[1].role) == ("navy", "slack")
    sort_by(drawn, table, "Name")
    sort_by(drawn, table, "Name")
    assert texts(table, "Name") == ["shop", "navy", "mill"]


def test_the_tables_show_the_answer_until_an_edit(drawn):
    workspace = drawn.window.workspace
    drawn.solve()
    assert texts(workspace.arcs, "Reduced cost") == ["−4", "0", "0"]
    assert texts(workspace.nodes, "Price") == ["0", "5", "7"]
    sort_by(drawn, workspace.arcs, "Flow")
    assert texts(workspace.arcs, "Flow") == ["1", "4", "4"]
    drawn.click(drawn.label(0))
    drawn.press("R")
    assert texts(workspace.arcs, "Flow") == [None] * 3


def test_enter_goes_down_a_table_and_select_all_keeps_to_it(drawn):
    table = drawn.window.workspace.arcs
    drawn.click(cell(table, 0, "Cost"), widget=table.viewport())
    drawn.type("9\n8\n")
    drawn.press("Ctrl+A")
    assert ([arc.cost for arc in drawn.network.arcs], drawn.selected) == (
        [9, 8, 7],
        ([], [0, 1, 2]),
    )
