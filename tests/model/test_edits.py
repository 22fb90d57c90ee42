import pytest

from netflow_gui import Arc, InputError, Network, Node, load, save
from netflow_gui.model import edits
from netflow_gui.model.tables import Role
from tests.networks import SAMPLES


@pytest.fixture
def network():
    return load(SAMPLES / "version-1.netflow")


def test_commodities_and_requirements_follow_a_renamed_node(network):
    renamed = edits.set_nodes(network, [0], name="works")
    assert renamed.extras.commodities[0].supply == {"works": 3, "007": -3}
    assert renamed.requirements[0].between == ("works", "泉")


def test_deleting_a_node_takes_its_arcs_and_mentions(network):
    rest = edits.delete(network, [0], [])
    assert [(arc.tail, arc.head) for arc in rest.arcs] == [("泉", "泉")]
    assert (rest.extras.commodities[0].supply, rest.requirements) == ({"007": -3}, [])


def test_a_pasted_part_gets_free_names_and_still_opens(network, tmp_path):
    both = edits.paste(network, edits.extract(network, [0, 2], [2]), (10, 20))
    assert [node.name for node in both.nodes[4:]] == ["mill 2", "8", "泉 2"]
    assert [(arc.tail, arc.head) for arc in both.arcs[3:]] == [("mill 2", "8"), ("泉 2", "泉 2")]
    assert (both.nodes[4].x, both.nodes[4].y, both.nodes[5].role) == (10, 20, None)
    save(both, tmp_path / "both.netflow")
    assert load(tmp_path / "both.netflow").extras.commodities[0].supply["mill 2"] == 3


def test_reversing_keeps_the_curve_and_twice_changes_nothing(network):
    once = edits.reverse_arcs(network, [0])
    assert (once.arcs[0].head, once.arc_table.bend[0]) == ("mill", 30)
    assert not edits.reverse_arcs(once, [0]).arc_table.differences(network.arc_table)


def test_a_new_slack_node_relieves_the_old_one(network):
    roles = [node.role for node in edits.set_nodes(network, [0], role=Role.SLACK).nodes]
    assert roles == ["slack", "sink", None, "source"]


@pytest.mark.parametrize(
    ("edit", "rows", "values", "message"),
    [
        (edits.set_arcs, [0], {"lower": 7}, "above the upper bound 6"),
        (edits.set_arcs, [0], {"undirected": True}, "undirected arc cannot"),
        (edits.set_nodes, [1], {"name": "mill"}, "already a node"),
        (edits.set_nodes, [1], {"name": " "}, "needs a name"),
        (edits.set_nodes, [0, 1], {"role": Role.SLACK}, "Only one"),
        (edits.set_nodes, [1], {"capacity": -1}, "cannot be negative"),
    ],
)
def test_an_edit_against_the_rules_is_refused(network, edit, rows, values, message):
    with pytest.raises(InputError, match=message):
        edit(network, rows, **values)


@pytest.mark.parametrize(
    ("arc", "message"),
    [
        (Arc("a", "z"), "Arc 1 .a → z.: there is no node “z”"),
        (Arc("a", "a", cost=float("nan")), "Arc 1 .a → a., cost: “nan” is not a number"),
        (Arc("a", "a", lower=2, upper=1), "lower bound 2 is above"),
        (Arc("a", "a", upper=float("-inf")), "upper: −∞"),
    ],
)
def test_a_network_built_in_code_keeps_the_rules(arc, message):
    with pytest.raises(InputError, match=message):
        Network([Node("a")], [arc])
