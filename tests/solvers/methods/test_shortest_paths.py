from collections import Counter
from dataclasses import replace

import networkx
import numpy as np
import pytest

from netflow_gui import InputError, solve, steps
from netflow_gui.base.numbers import INFINITY
from netflow_gui.base.progress import unmonitored
from netflow_gui.model import edits
from netflow_gui.model.tables import Role
from netflow_gui.solvers.backends import engine
from netflow_gui.solvers.results.proof import ProofError
from tests.networks import random_lengths
from tests.solvers.replay import example, replay


def by_networkx(network):
    """The status and the distances."""
    graph = networkx.MultiDiGraph()
    graph.add_nodes_from(node.name for node in network.nodes)
    for arc in network.arcs:
        for ends in [(arc.tail, arc.head), (arc.head, arc.tail)][: 1 + arc.undirected]:
            if arc.upper:
                graph.add_edge(*ends, weight=arc.cost)
    reached = networkx.descendants(graph, "n0") | {"n0"}
    if any(node.role == "sink" and node.name not in reached for node in network.nodes):
        return "infeasible", None
    try:
        return "optimal", networkx.single_source_bellman_ford_path_length(
            graph.subgraph(reached), "n0"
        )
    except networkx.NetworkXUnbounded:
        return "unbounded", None


@pytest.mark.parametrize(
    ("algorithm", "least"), [("dijkstra", 0), ("bellman-ford", -3), ("auto", 0), ("auto", -3)]
)
def test_answers_agree_with_networkx(algorithm, least):
    statuses = Counter()
    for seed in range(150):
        result = solve(network := random_lengths(seed, least), algorithm)
        assert (result.status, result.distances) == by_networkx(network), seed
        if result.path:
            assert sum(network.arcs[arc].cost for arc in result.path) == result.cost
        statuses[result.status] += 1
    assert len(statuses) == (3 if least else 2)


def test_the_compiled_kernels_give_the_same_answers(monkeypatch):
    networks = [random_lengths(seed, -3 * (seed % 2)) for seed in range(60)]
    plain = [solve(network) for network in networks]
    monkeypatch.setattr(engine, "MIN_COMPILED_ARCS", 0)
    monkeypatch.setattr(engine, "_COMPILED_EFFORT", 1)
    for network, expected in zip(networks, plain, strict=True):
        result = solve(network)
        assert (result.message, result.distances) == (expected.message, expected.distances)


@pytest.mark.parametrize(("algorithm", "least"), [("dijkstra", 0), ("bellman-ford", -1)])
def test_labels_only_fall_and_are_final_when_a_step_says_so(algorithm, least):
    for seed in range(40):
        network = random_lengths(seed, least)
        _, distances = by_networkx(network)
        before = [INFINITY] * len(network.nodes)
        for step, _ in replay(network, algorithm) if distances else ():
            view, final = step.view(), [distances.get(n.name, INFINITY) for n in network.nodes]
            labels = [*map(view.readings["Distance"], range(len(final)))]
            assert all(a <= b <= c for a, b, c in zip(final, labels, before, strict=True))
            assert all(labels[node] == final[node] for node in view.ringed)
            assert step.kind == "start" or (labels != before) == ("So label" in step.text)
            assert step.kind != "no change" or labels == final
            before = labels


def test_dijkstras_table_has_a_row_for_each_settled_node():
    last = list(steps(example("road-to-the-port"), "dijkstra"))[-1]
    table = last.view().tableau
    ford = [table.cell(row, 1) for row in range(4)]
    assert [cell.text for cell in ford] == ["∞", "7, Home", "5, Mill", "5, Mill"]
    assert (table.rows, table.row_title(3), ford[3].circled) == (7, "Settle Ford", True)
    assert last.text.endswith("length 13: Home → Mill → Ford → Pass → Lake → Port.")


def test_a_negative_cycle_is_shown_by_bellman_ford_and_refused_by_dijkstra():
    network = example("negative-cycle")
    assert "round A → C → B → A, of length −1" in list(steps(network, "bellman-ford"))[-2].text
    assert solve(edits.set_arcs(network, [2], cost=-1)).cost == 8
    with pytest.raises(InputError, match=r"negative length, as on C → B \(−2\)"):
        solve(network, "dijkstra")


def test_there_must_be_one_source():
    with pytest.raises(InputError, match="one source, not Home and Ford"):
        solve(edits.set_nodes(example("road-to-the-port"), [1], role=Role.SOURCE))


@pytest.mark.parametrize(
    ("reason", "change"),
    [
        ("offers a shorter route", {"scaled": np.array([0, 7, 2, 9, 10, 13])}),
        ("not the length of its route", {"scaled": np.array([0, 5, 2, 9, 10, 12])}),
        ("not as long", {"cost": 12}),
        ("misjudged", {"status": "infeasible"}),
        ("not closed", {"status": "unbounded"}),
    ],
)
def test_the_proof_refuses_a_wrong_claim(reason, change):
    with pytest.raises(ProofError, match=reason):
        replace(solve(example("road-to-the-port")).solution, **change).certify(unmonitored)
