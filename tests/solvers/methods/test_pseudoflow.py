"""The automatic maximum flow, from nothing and after edits."""

import math
import random

import networkx
import pytest

from netflow_gui import Arc, Network, Node, solve
from netflow_gui.model import edits
from netflow_gui.model.random_networks import RandomSettings, random_network
from netflow_gui.solvers.backends import engine
from netflow_gui.solvers.methods import auto_single_flow
from netflow_gui.solvers.methods.maximum_flow import pseudoflow
from tests.benchmarks import families


def tangle(seed, count=14):
    """Several sources and sinks, with loops, parallel and undirected arcs and node capacities."""
    rng = random.Random(seed)
    roles = ["source"] * rng.randint(1, 3) + ["sink"] * rng.randint(1, 3) + [None] * count
    nodes = [
        Node(str(row), role=roles[row], capacity=rng.choice([math.inf] * 9 + [6]))
        for row in range(count)
    ]
    arcs = [
        Arc(*map(str, rng.choices(range(count), k=2)), upper=rng.randint(0, 9), undirected=not kind)
        for kind in rng.choices(range(5), k=4 * count)
    ]
    return Network(nodes, arcs, "max-flow")


def has_circulation(result):
    arcs = zip(result.network.arcs, result.flows, strict=True)
    ends = [(arc.tail, arc.head)[:: 1 if flow > 0 else -1] for arc, flow in arcs if flow]
    return not networkx.is_directed_acyclic_graph(networkx.DiGraph(ends))


def edited(result, rng):
    network, rows = result.network, rng.sample(range(len(result.flows)), rng.choice([1, 1, 3]))
    if rng.random() < 0.2:
        return edits.set_arcs(network, rows, closed=not network.arcs[rows[0]].closed)
    return edits.set_arcs(network, rows, upper=rng.choice([0, abs(result.flows[rows[0]]), 2, 20]))


@pytest.mark.parametrize("seed", range(12))
def test_after_edits_the_answer_has_the_cut_that_ford_and_fulkerson_find(seed):
    rng, result = random.Random(seed), solve(tangle(seed))
    for _ in range(12):
        expected = solve(result.network, "ford-fulkerson")
        assert (result.value, result.cut) == (expected.value, expected.cut)
        assert not has_circulation(result)
        result = solve(edited(result, rng), start=result)


def test_an_answer_does_not_depend_on_the_engines_that_led_to_it(monkeypatch):
    def history(thresholds):
        rng, result = random.Random(0), solve(tangle(0, 30))
        for threshold in thresholds:
            monkeypatch.setattr(engine, "MIN_COMPILED_ARCS", threshold)
            result = solve(edited(result, rng), start=result)
            yield result.flows, result.cut

    assert list(history([10**6] * 30)) == list(history([0, 0, 10**6] * 10))


def test_a_changed_capacity_is_met_by_rerouting_alone(monkeypatch):
    first = solve(families.grid(4000).network("max-flow"))
    arcs = [first.cut["arcs"][0], *first.solution.flows.nonzero()[::200].tolist()]
    networks = [edits.set_arcs(first.network, [arc], upper=u) for arc in arcs for u in (1, 2000)]
    values = [solve(network).value for network in networks]
    monkeypatch.delattr(auto_single_flow, "_max_flow")
    assert [solve(network, start=first).value for network in networks] == values
    assert min(values) < first.value < max(values)


@pytest.mark.parametrize("passes", [0.2, 100])
def test_labels_may_be_set_to_the_distances_at_any_time(passes, monkeypatch):
    layered = [random_network(RandomSettings("max-flow", 60, seed)) for seed in range(10)]
    networks = [*layered, *(tangle(seed, 30) for seed in range(10))]
    values = [solve(network, "dinic").value for network in networks]
    monkeypatch.setattr(pseudoflow, "_PASSES_HIGHEST_FIRST", passes)
    monkeypatch.setattr(pseudoflow, "_PASSES_IN_TURN", passes)
    assert [solve(network).value for network in networks] == values
