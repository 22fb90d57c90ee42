"""An assignment is edited as a plain square of costs."""

from netflow_gui.model import edits
from netflow_gui.model.transportation import blank_table
from netflow_gui.ui.panels.problem_editors.cost_table import CostTable


def test_tab_goes_through_the_costs_and_changes_no_amount(user):
    user.load(blank_table(2, 1))
    table = user.window.findChild(CostTable)
    user.cell(table, 0, 0)
    user.type("4\t2\t3\t7\n")
    assert [arc.cost for arc in user.network.arcs] == [4, 2, 3, 7]
    assert [node.supply for node in user.network.nodes] == [1, 1, -1, -1]


def test_the_amounts_appear_once_one_is_not_1(user):
    user.load(blank_table(2, 1))
    cells = user.window.findChild(CostTable).cells
    assert (cells.rowCount(), cells.columnCount()) == (2, 2)
    user.load(edits.set_nodes(user.network, [0], supply=2))
    assert (cells.rowCount(), cells.columnCount()) == (3, 3)
