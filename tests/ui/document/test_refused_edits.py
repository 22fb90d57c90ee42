"""A refused edit leaves the network and the selection as they were."""

import json

import pytest
from PySide6.QtWidgets import QApplication

from netflow_gui import load
from netflow_gui.ui.panels.problem_editors.cost_table import CostTable
from tests.networks import SAMPLES
from tests.ui.panels.test_panels import inspector

SYNTHESIS = SAMPLES / "faults" / "synthesis-empty-cell.netflow"


@pytest.mark.parametrize("column", [1, 2], ids=["linked", "empty"])
@pytest.mark.parametrize("text", ["inf", "-1", "1; inf"])
@pytest.mark.parametrize("is_pasted", [False, True])
def test_a_refused_cost_in_a_matrix_selects_nothing(user, column, text, is_pasted):
    user.load(load(SYNTHESIS))
    user.cell(user.window.workspace.editors.current.costs, 0, column)
    before = user.file_text, user.selected
    if is_pasted:
        QApplication.clipboard().setText(text)
        user.press("Ctrl+V")
    else:
        user.type(f"{text}\n")
    assert "cost" in user.message
    assert (user.file_text, user.selected) == before
    user.type("3\n")
    assert user.network.arcs[0 if column == 1 else 2].cost == 3


def test_a_refused_route_in_an_empty_transportation_cell_selects_nothing(user):
    user.press("Ctrl+T")
    table = user.window.findChild(CostTable)
    user.cell(table, 2, 2)
    user.press("Del")
    before = user.file_text, user.selected
    user.type("1<-5\n")
    assert "negative" in user.message
    assert (user.file_text, user.selected) == before


@pytest.mark.parametrize("count", [2, 9])
def test_a_fault_in_the_clipboard_selects_nothing_in_the_document(drawn, count):
    nodes = [{"name": f"n{row}"} for row in range(count)]
    nodes[-1]["capacity"] = -1
    project = {"format": "netflow", "version": 1, "nodes": nodes, "arcs": []}
    QApplication.clipboard().setText(json.dumps(project))
    drawn.click(drawn.node("mill"))
    drawn.press("Ctrl+V")
    assert "cannot be negative" in drawn.message
    assert drawn.selected == (["mill"], [])


def test_a_refused_name_keeps_the_renamed_node_selected(drawn):
    drawn.click(drawn.node("mill"))
    drawn.fill(inspector(drawn, "node", "name"), "shop\n")
    assert "already a node" in drawn.message
    assert drawn.selected == (["mill"], [])
