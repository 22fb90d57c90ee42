"""The certificate refuses each way in which an answer can be wrong."""

from dataclasses import replace

import numpy as np
import pytest

from netflow_gui import Arc, Network, Node, solve
from netflow_gui.base.exact_array import ExactArray
from netflow_gui.base.progress import unmonitored
from netflow_gui.model import edits
from netflow_gui.solvers.results.proof import ProofError
from netflow_gui.solvers.results.solution import Cut, Route
from tests.networks import case

TWO_WAYS = Network(
    [Node("a", supply=3), Node("b", supply=-3)],
    [Arc("a", "b", upper=2, cost=1), Arc("a", "b", upper=9, cost=5)],
)


def cut(side, arcs, capacity, **more):
    none = np.zeros(0, int)
    return Cut(np.array(side), np.array(arcs), none, none, capacity, **more)


def refuses(result, reason, **wrong):
    result.solution.check(unmonitored)
    with pytest.raises(ProofError, match=reason):
        replace(result.solution, **wrong).check(unmonitored)


@pytest.mark.parametrize(
    ("reason", "wrong"),
    [
        ("out of bounds", {"flows": ExactArray.of([3, 0]), "cost": 3}),
        ("out of bounds", {"flows": ExactArray.of([-1, 4]), "cost": 19}),
        ("not conserved", {"flows": ExactArray.of([2, 0]), "cost": 2}),
        ("do not give the cost", {"cost": 6}),
        ("out of kilter", {"flows": ExactArray.of([1, 2]), "cost": 11}),
        ("out of kilter", {"prices": ExactArray.of([0, 6])}),
        ("has a toll", {"tolls": ExactArray.of([1, 0])}),
        ("lacks a part", {"prices": None}),
    ],
)
def test_wrong_cheapest_flows(reason, wrong):
    refuses(solve(TWO_WAYS), reason, **wrong)


def test_a_node_over_its_capacity():
    tight = edits.set_nodes(TWO_WAYS, [1], capacity=2)
    refuses(solve(TWO_WAYS), "over its capacity", network=tight)


def test_an_undirected_arc_that_would_pay_the_other_way():
    def with_idle(arc):
        return Network(TWO_WAYS.nodes, [*TWO_WAYS.arcs, arc])

    both_ways = with_idle(Arc("b", "a", cost=1, undirected=True))
    refuses(solve(with_idle(Arc("b", "a", cost=1))), "out of kilter", network=both_ways)


def test_wrong_maximum_flows():
    result = solve(case("paper-ford-fulkerson-fig1"))
    refuses(result, "do not give the value", value=4)
    refuses(result, "not the flow's value", flows=ExactArray.filled(0, 6), value=0)
    refuses(result, "not the flow's value", cut=cut((0,), (0, 1), 5))
    refuses(result, "does not part", cut=cut((1,), (2, 4), 2))
    refuses(result, "wrong arcs", cut=replace(result.solution.cut, arcs=np.array([1, 2])))


def test_a_maximum_flow_from_the_dearer_source():
    nodes = [Node("r", role="source"), Node("s", role="source"), Node("m"), Node("t", role="sink")]
    arcs = [Arc("r", "m", cost=1), Arc("s", "m", cost=4), Arc("m", "t", upper=1)]
    result = solve(Network(nodes, arcs, "min-cost-max-flow"))
    dearer = {"flows": ExactArray.of([0, 1, 1]), "prices": ExactArray.of([3, 0, 4, 4])}
    refuses(result, "another source is cheaper", cost=4, **dearer)


def test_a_set_that_can_be_served_proves_nothing():
    result = solve(case("hidden-bottleneck"))
    refuses(result, "can be served", cut=cut((6,), (7,), 9, inward=True))
    roomy = edits.set_arcs(result.network, [2], upper=8)
    refuses(result, "can be served", network=roomy, cut=replace(result.solution.cut, capacity=15))


def test_wrong_unlimited_routes():
    result = solve(case("unbounded-cycle"))
    network, cycle = result.network, np.array(result.cycle)
    bounded = edits.set_arcs(network, cycle[:1], upper=1000)
    refuses(result, "has a limit", network=bounded)
    refuses(result, "not negative", network=edits.set_arcs(network, cycle, cost=0))
    refuses(
        result,
        "source to a sink",
        route=Route(result.solution.route.nodes[:2], result.solution.route.arcs[:1]),
    )
