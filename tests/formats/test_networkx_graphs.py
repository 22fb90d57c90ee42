from collections import Counter
from fractions import Fraction

import networkx
import numpy as np
import pytest

from netflow_gui import from_networkx, solve, to_networkx
from netflow_gui.model import edits
from netflow_gui.model.records import Annotation
from netflow_gui.model.scenarios import add_scenario, base_of
from netflow_gui.model.scenarios.scaling import scale_commodities, scale_requirements, scale_values
from tests.model.test_scenarios import GOODS, LINKS
from tests.networks import (
    FLOW_PROBLEMS,
    random_commodities,
    random_network,
    random_parametric,
    random_synthesis,
)


def test_demand_has_the_other_sign_and_floats_are_their_decimals():
    graph = networkx.DiGraph()
    graph.add_node(1, demand=np.int64(-3))
    graph.add_node((2, "b"), demand=3)
    graph.add_edge(1, (2, "b"), weight=np.float64(0.1))
    network = from_networkx(graph)
    assert [(node.name, node.supply) for node in network.nodes] == [("1", 3), ("(2, 'b')", -3)]
    assert solve(network).cost == Fraction(3, 10)


def test_an_undirected_graph_with_other_attribute_names():
    graph = networkx.Graph([("t", "s", {"width": 4})])
    graph.nodes["s"]["role"], graph.nodes["t"]["role"] = "source", "sink"
    assert solve(from_networkx(graph, problem="max-flow", capacity="width")).flows == [-4]


def test_there_and_back_keeps_the_arcs_and_the_answer():
    for seed in range(60):
        network = random_network(seed, FLOW_PROBLEMS[seed % 3])
        again = from_networkx(to_networkx(network))
        assert Counter(again.arcs) == Counter(network.arcs)
        before, after = solve(network), solve(again)
        assert (after.status, after.cost, after.value) == (before.status, before.cost, before.value)


@pytest.mark.parametrize("make", [random_commodities, random_parametric, random_synthesis])
def test_there_and_back_keeps_the_answer_of_the_other_problems(make):
    for seed in range(8):
        network = make(seed)
        before, after = solve(network), solve(from_networkx(to_networkx(network)))
        assert (after.status, after.cost, after.value) == (before.status, before.cost, before.value)


def test_other_peoples_attributes_are_kept_and_change_nothing():
    graph = networkx.DiGraph(epsilon="small", commodities=7)
    graph.add_node("a", demand=-2, role="warehouse", cost=50, closed=True)
    graph.add_node("b", demand=2)
    graph.add_edge("a", "b", weight=3, gain=0.5, tags=["x"])
    network = from_networkx(graph)
    assert network.nodes[0].data == {"role": "warehouse", "cost": 50, "closed": "True"}
    assert network.arcs[0].data == {"gain": Fraction(1, 2), "tags": "['x']"}
    assert solve(network).cost == 6
    assert from_networkx(graph, problem="min-cost-extended").arcs[0].gain == Fraction(1, 2)


@pytest.mark.parametrize("network", [GOODS, LINKS])
def test_the_drawing_and_the_scenarios_come_back(network):
    shown = scale_values(add_scenario(network, "More"), [], [0], "cost", 2)
    shown = scale_commodities(shown, [1], -1, 2)
    shown = scale_requirements(shown, range(len(network.requirements)), 2)
    drawn = edits.set_arcs(edits.set_nodes(base_of(shown), [0], colour=2), [1], bend=0.25)
    drawn = edits.set_extras(drawn, title="Peak", annotations=(Annotation("Here", 1, 2),))
    assert from_networkx(to_networkx(drawn)) == drawn
    assert solve(from_networkx(to_networkx(shown))).cost == solve(shown).cost
