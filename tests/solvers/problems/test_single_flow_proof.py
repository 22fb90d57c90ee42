"""The certificate refuses each way in which an answer can be wrong."""

from dataclasses import replace

import numpy as np
import pytest

from netflow_gui import Arc, Network, Node, solve
from netflow_gui.base.exact_array import ExactArray
from netflow_gui.model import edits
from netflow_gui.solvers.problems.single_flow.proof import ProofError, certify
from netflow_gui.solvers.results.result import Cut, Route
from tests.networks import case

TWO_WAYS = Network(
    [Node("a", supply=3), Node("b", supply=-3)],
    [Arc("a", "b", upper=2, cost=1), Arc("a", "b", upper=9, cost=5)],
)


def cut(side, arcs, capacity, **more):
    none = np.zeros(0, int)
    return Cut(np.array(side), np.array(arcs), none, none, capacity, **more)


def refuses(result, reason, **wrong):
    certify(result)
    with pytest.raises(ProofError, match=reason):
        certify(replace(result, **wrong))


@pytest.mark.parametrize(
    ("reason", "wrong"),
    [
        ("out of bounds", {"flow_column": ExactArray.of([3, 0]), "cost": 3}),
        ("out of bounds", {"flow_column": ExactArray.of([-1, 4]), "cost": 19}),
        ("not conserved", {"flow_column": ExactArray.of([2, 0]), "cost": 2}),
        ("do not give the cost", {"cost": 6}),
        ("out of kilter", {"flow_column": ExactArray.of([1, 2]), "cost": 11}),
        ("out of kilter", {"price_column": ExactArray.of([0, 6])}),
        ("has a toll", {"toll_column": ExactArray.of([1, 0])}),
        ("lacks a part", {"price_column": None}),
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


def test_wrong_maximal_flows():
    result = solve(case("paper-ford-fulkerson-fig1"))
    refuses(result, "do not give the value", value=4)
    refuses(result, "not the flow's value", flow_column=ExactArray.filled(0, 6), value=0)
    refuses(result, "not the flow's value", boundary=cut((0,), (0, 1), 5))
    refuses(result, "does not part", boundary=cut((1,), (2, 4), 2))
    refuses(result, "wrong arcs", boundary=replace(result.boundary, arcs=np.array([1, 2])))


def test_a_maximal_flow_from_the_dearer_source():
    nodes = [Node("r", role="source"), Node("s", role="source"), Node("m"), Node("t", role="sink")]
    arcs = [Arc("r", "m", cost=1), Arc("s", "m", cost=4), Arc("m", "t", upper=1)]
    result = solve(Network(nodes, arcs, "min-cost-max-flow"))
    dearer = {"flow_column": ExactArray.of([0, 1, 1]), "price_column": ExactArray.of([3, 0, 4, 4])}
    refuses(result, "another source is cheaper", cost=4, **dearer)


def test_a_set_that_can_be_served_proves_nothing():
    result = solve(case("hidden-bottleneck"))
    refuses(result, "can be served", boundary=cut((6,), (7,), 9, inward=True))
    roomy = edits.set_arcs(result.network, [2], upper=8)
    refuses(result, "can be served", network=roomy, boundary=replace(result.boundary, capacity=15))


def test_wrong_unlimited_routes():
    found = solve(case("unbounded-cycle"))
    network, cycle = found.network, np.array(found.cycle)
    bounded = edits.set_arcs(network, cycle[:1], upper=1000)
    result = replace(found, flow_column=solve(edits.set_arcs(network, cycle, cost=1)).flow_column)
    refuses(result, "has a limit", network=bounded)
    refuses(result, "not negative", network=edits.set_arcs(network, cycle, cost=0))
    refuses(result, "source to a sink", route=Route(found.route.nodes[:2], found.route.arcs[:1]))
