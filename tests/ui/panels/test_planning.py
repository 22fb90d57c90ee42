"""Ranges, closing, the user's own columns and the extended problem, as a planner uses them."""

from fractions import Fraction

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from netflow_gui import Arc, Network, Node
from netflow_gui.base.numbers import INFINITY
from netflow_gui.model import edits
from netflow_gui.model.supply_ranges import supply_columns
from netflow_gui.ui.app.help_pages import HelpDialog
from netflow_gui.ui.common.theme import current_theme
from netflow_gui.ui.document.selection import Selection
from netflow_gui.ui.document.supply_text import parse_typed_supply
from netflow_gui.ui.document.user_columns import add_column, user_fields
from netflow_gui.ui.panels.tables.cell_delegate import CELL
from tests.ui.panels.test_panels import column_of, inspector, texts
from tests.ui.user import LEFT

SWITCH = "Switch to “Minimum cost, extended”"


def titles(table):
    return [column.title for column in table.items.columns]


def header_menu(user, table, title, entry, *typed):
    """Right-click the column's title, choose the entry, and type into the dialog that it opens."""
    header, menu = table.horizontalHeader(), user.window.workspace.column_menus[table]
    at = QPoint(header.sectionViewportPosition(column_of(table, title)) + 9, 8)
    event = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, at, header.mapToGlobal(at))
    QApplication.sendEvent(header.viewport(), event)
    action = next(each for each in menu.actions() if each.iconText().startswith(entry))

    def answer(dialog):
        dialog.setTextValue(typed[0])
        dialog.accept()

    user.with_dialogs(
        lambda: QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(action).center()),
        *(answer for _ in typed),
    )


@pytest.mark.parametrize(
    "text", [">=-30", "demand >=30", "Needs at least 30", "->=30", "-(≥30)", "demand >=-30"]
)
def test_a_demand_of_at_least_30_can_be_typed_in_several_ways(text):
    assert parse_typed_supply(text) == (-INFINITY, -30)


def test_ranges_are_typed_on_the_canvas_in_the_inspector_and_pasted(drawn):
    before, space = drawn.file_text, drawn.window.workspace
    drawn.double_click(drawn.node("mill"))
    drawn.type("\t<=500\n")
    drawn.click(drawn.node("shop"))
    drawn.fill(inspector(drawn, "node", "supply"), "demand >=4\n")
    drawn.tab(space.tables, "Nodes")
    assert texts(space.nodes, "Supply") == ["≤500", "0", "≥−4"]
    assert "Takes at least 4." in space.nodes.items.index(2, 1).data(Qt.ItemDataRole.ToolTipRole)
    drawn.cell(space.nodes, 0, 1)
    QApplication.clipboard().setText("2..8\n≥1\n-5\n")
    drawn.press("Ctrl+V")
    ranges = [drawn.network.node_table.supply_range(row) for row in range(3)]
    assert ranges == [(2, 8), (1, INFINITY), (-5, -5)]
    drawn.press("Ctrl+Z", "Ctrl+Z", "Ctrl+Z")
    assert drawn.file_text == before


def test_a_range_is_refused_by_a_problem_that_has_none(drawn):
    drawn.load(drawn.network.replace(problem="transportation"))
    drawn.click(drawn.node("mill"))
    drawn.fill(inspector(drawn, "node", "supply"), "<=9\n")
    assert "takes a single amount, not a range" in drawn.message
    assert not drawn.document.is_modified


def test_rare_columns_appear_when_they_are_used_or_asked_for(drawn):
    arcs, nodes = drawn.window.workspace.arcs, drawn.window.workspace.nodes
    assert titles(nodes) == ["Name", "Supply", "Role", "Capacity"]
    assert not {"Gain", "Fixed cost", "State"} & {*titles(arcs)}
    drawn.click(drawn.node("dock"))
    drawn.fill(inspector(drawn, "node", "cost"), "2\n")
    assert texts(nodes, "Cost") == ["0", "2", "0"]
    header_menu(drawn, arcs, "Cost", "Gain")
    assert texts(arcs, "Gain") == ["1", "1", "1"]


def test_a_gain_offers_the_extended_problem_which_has_no_steps(drawn):
    drawn.click(drawn.label(0))
    drawn.fill(inspector(drawn, "arc", "gain"), "0.9\n")
    assert "does not use the gains of mill → dock" in drawn.message
    drawn.push(SWITCH)
    assert (drawn.network.problem, drawn.message) == ("min-cost-extended", "")
    assert drawn.network.arcs[0].gain == Fraction(9, 10)
    for name in ("animate", "practise", "compare", "exercises", "export-report"):
        action = drawn.window.commands[name]
        assert not action.isEnabled()
        assert "no steps" in action.toolTip()
    assert not drawn.window.commands["animate"].isVisible()
    drawn.canvas.setFocus()
    drawn.press("Ctrl+Z")
    assert drawn.window.commands["animate"].isEnabled()
    assert [button.text() for button in drawn.window.banner.buttons] == [SWITCH]


def test_one_command_closes_and_reopens(drawn):
    arcs, grey = drawn.window.workspace.arcs, current_theme().colour("idle")
    drawn.click(drawn.label(2))
    drawn.press("C")
    closed_arc = drawn.file_text
    drawn.context_menu(drawn.node("dock"), "Closed")
    colours = [arcs.items.index(row, 0).data(Qt.ItemDataRole.ForegroundRole) for row in range(3)]
    assert colours == [grey] * 3
    assert texts(arcs, "State") == ["node closed", "node closed", "closed"]
    drawn.press("Ctrl+A", "C")
    assert drawn.network.node_table.closed.all()
    drawn.press("C")
    assert drawn.file_text == closed_arc


def test_a_closed_origin_is_greyed_in_the_transportation_table(user):
    user.press("Ctrl+T")
    table = user.window.workspace.editors.current.costs
    user.cell(table, 1, 3)
    user.click(QPoint(8, table.rowViewportPosition(1) + 8), widget=table.verticalHeader())
    user.press("Ctrl+K")
    assert [table.cells.index(row, 0).data(CELL).is_closed for row in range(3)] == [0, 1, 0]
    assert table.cells.index(3, 3).data() == "supply 20\ndemand 30"


def test_own_columns_are_added_typed_found_renamed_and_removed(drawn):
    arcs, before = drawn.window.workspace.arcs, drawn.file_text
    header_menu(drawn, arcs, "From", "Add", "<b>Lane")
    QApplication.clipboard().setText("007\n<i>north\n<i>north\n")
    drawn.press("Ctrl+V")
    drawn.press("Ctrl+F")
    drawn.type("NORTH")
    QTest.keyClick(drawn.window.workspace.search_bar.name, Qt.Key.Key_Return)
    drawn.window.workspace.search_bar.name.completer().popup().hide()
    drawn.refocus()
    assert drawn.selected == ([], [1, 2])
    drawn.fill(inspector(drawn, "arc", "data"), "12\n")
    header_menu(drawn, arcs, "<b>Lane", "Rename", "cost")
    assert "already have a column “cost”" in drawn.message
    header_menu(drawn, arcs, "<b>Lane", "Rename", "Lane")
    assert [arc.data for arc in drawn.network.arcs] == [{"Lane": each} for each in ("007", 12, 12)]
    header_menu(drawn, arcs, "Lane", "Remove")
    assert drawn.file_text == before


def test_a_surplus_has_several_remedies_and_the_nodes_show_what_they_send(drawn):
    drawn.load(edits.set_nodes(drawn.network, [0], supply=9, cost=1))
    drawn.solve()
    offers = [button.text() for button in drawn.window.banner.buttons]
    assert offers == ["Treat supplies as limits", "Add a slack node"]
    drawn.push(offers[0])
    drawn.wait()
    space = drawn.window.workspace
    assert "Optimal: cost 24" in drawn.message
    assert titles(space.nodes)[1:3] == ["Supply", "Actual"]
    assert texts(space.nodes, "Actual") == ["5", "0", "−5"]
    assert texts(space.nodes, "Outflow") == ["5", "4", "0"]
    assert not drawn.session.snapshot.out_of_kilter.any()
    drawn.click(drawn.node("mill"))
    drawn.wait()
    assert space.inspector.sensitivity.text() == "This flow stays optimal at any cost."


def test_a_closed_arc_shows_no_reduced_cost_or_kilter_state(drawn):
    drawn.load(edits.set_closed(edits.set_arcs(drawn.network, [2], upper=5), [], [0], True))
    assert drawn.solve().cost == 35
    arcs = drawn.window.workspace.arcs
    assert [texts(arcs, title)[0] for title in ("Flow", "Reduced cost")] == ["0", ""]


def test_the_extended_problem_shows_arrivals_bundles_and_whole_units(drawn):
    network = edits.set_nodes(drawn.network, [0], **supply_columns(0, 20))
    network = edits.set_arcs(network, [0], gain=Fraction(3, 4))
    drawn.load(network.replace(problem="min-cost-extended"))
    space = drawn.window.workspace
    drawn.click(drawn.label(0))
    drawn.context_menu(drawn.label(0), "Bundle the arcs")
    drawn.type("3\n")
    drawn.solve()
    assert texts(space.arcs, "Flow") == ["3", "2.25", "2.75"]
    assert texts(space.arcs, "Arrives") == ["2.25", "2.25", "2.75"]
    assert space.bundles.model().index(0, 2).data() == "3"
    drawn.document.select(Selection())
    drawn.tab(space.details, "Inspector")
    drawn.click(QPoint(6, 10), widget=space.inspector.whole_units)
    assert drawn.solve().status == "infeasible"
    drawn.press("Ctrl+Z", "Ctrl+Z")
    assert (drawn.network.whole_units, drawn.network.bundles[0].upper) == (False, 4)


def test_the_help_of_a_problem_without_steps_lists_the_keys(drawn):
    drawn.load(drawn.network.replace(problem="min-cost-extended"))
    drawn.press("F1")
    dialog = drawn.window.findChild(HelpDialog)
    assert "Closed" in dialog.keys_page.toPlainText()
    dialog.close()


def test_shortest_paths_take_the_column_of_distances(user):
    roads = [("a", "b", 3), ("b", "c", 4), ("a", "c", 9)]
    nodes = [Node("a", role="source"), Node("b"), Node("c", role="sink")]
    user.load(Network(nodes, [Arc(a, b, data={"Length (km)": km}) for a, b, km in roads]))
    user.choose(user.window.problem_bar.problem, "Shortest path")
    assert user.solve().cost == 7


def test_an_edit_that_no_answer_depends_on_keeps_it_and_reaches_its_summary(drawn):
    drawn.solve()
    solution = drawn.session.result.solution
    (carrier,) = user_fields("arc", add_column(drawn.network, "arc", "carrier"))
    drawn.document.apply("Edit", lambda network: carrier.apply_directly(network, [0, 1], "Acme"))
    drawn.document.apply("Title", lambda network: edits.set_extras(network, title="Flour"))
    drawn.wait()
    result, space = drawn.session.result, drawn.window.workspace
    assert (result.solution, result.network.extras.title) == (solution, "Flour")
    assert result.table("arcs")["carrier"][:2] == ["Acme", "Acme"]
    assert space.arcs.model().columns[-1] == carrier
    assert "Acme" in [row.name for row in space.summary.overview.rows]
