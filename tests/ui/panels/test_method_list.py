"""The list of methods groups and describes them."""

from netflow_gui.model.transportation import blank_table
from netflow_gui.solvers.dispatch.registry import methods_for
from netflow_gui.ui.panels.method_list import HEADING, SUMMARY


def test_each_method_is_described_under_its_group_and_can_be_chosen(user):
    user.load(blank_table(2, 1))
    box = user.window.problem_bar.method
    rows = range(box.count())
    assert all(box.itemData(row, SUMMARY) for row in rows)
    first_of_groups = [box.itemText(row) for row in rows if box.itemData(row, HEADING)]
    assert first_of_groups == ["Hitchcock", "Transportation simplex"]
    user.choose(box, "Hungarian")
    assert user.session.settings.method.name == "hungarian"


def test_the_groups_keep_each_problems_default_method():
    defaults = {
        "min-cost": "out-of-kilter",
        "min-cost-max-flow": "out-of-kilter",
        "max-flow": "ford-fulkerson",
        "transportation": "hitchcock",
        "synthesis": "gomory-hu-dual",
        "shortest-path": "dijkstra",
    }
    assert {problem: methods_for(problem)[0].name for problem in defaults} == defaults
