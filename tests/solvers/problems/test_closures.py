"""What is closed counts as deleted, in every problem and with every method."""

import random

import pytest

from netflow_gui import InputError, solve, steps
from netflow_gui.model import edits
from netflow_gui.model.problems import PROBLEM_TYPES
from netflow_gui.solvers.analysis.result_tables import answer_tables
from netflow_gui.solvers.dispatch.registry import method_named, methods_for
from tests import networks
from tests.solvers.plans import random_plan

MAKERS = {
    "min-cost-extended": lambda seed: random_plan(seed, "min-cost-extended"),
    "multi-commodity": lambda _: networks.case("commodities-half-units"),
    "multi-commodity-max": lambda seed: networks.random_commodities(seed, "multi-commodity-max"),
    "synthesis": networks.random_synthesis,
    "shortest-path": networks.random_lengths,
    "cut-tree": networks.random_links,
    "parametric": networks.random_parametric,
}
RUNS = [
    (problem, method)
    for problem in PROBLEM_TYPES
    for method in ["auto", *(each.name for each in methods_for(problem))]
]


def outcome(network, method):
    try:
        result = solve(network, method)
    except InputError:
        return "refused", None
    tree = result.tree and sorted(edge["flow"] for edge in result.tree)
    return (result.status, result.cost, result.value, result.curve, tree), result


@pytest.mark.parametrize(("problem", "method"), RUNS)
def test_closing_is_deleting(problem, method):
    make, optima = MAKERS.get(problem, lambda seed: networks.random_network(seed, problem)), 0
    for seed in range(16):
        rng, network = random.Random(seed), make(seed)
        if method != "auto":
            network = method_named(method, problem).as_exercise(network)
        nodes = rng.sample(range(len(network.nodes)), seed % 2)
        arcs = rng.sample(range(len(network.arcs)), min(1 + seed % 3 // 2, len(network.arcs)))
        closed = edits.set_closed(network, nodes, arcs, True)
        found, result = outcome(closed, method)
        assert found == outcome(edits.delete(network, nodes, arcs), method)[0], seed
        if result is None or result.status != "optimal":
            continue
        optima += 1
        assert result.network is closed
        loads = result.flows or result.capacities or [0] * len(closed.arcs)
        assert not any(load for load, shut in zip(loads, closed.closed_arcs, strict=True) if shut)
        assert answer_tables(result)
        if method != "auto" and seed < 6:
            assert list(steps(closed, method))[-1].result.cost == result.cost
    assert optima
