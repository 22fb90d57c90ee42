"""Cut trees, beside the list of every cut."""

import itertools
import math
import random

import networkx
import numpy as np
import pytest

from netflow_gui import Arc, Network, Node, solve
from netflow_gui.base.numbers import show
from netflow_gui.base.progress import unmonitored
from netflow_gui.solvers.methods.gusfield import Capacities, tree_with_witness
from netflow_gui.solvers.problems.cut_tree.solution import TreeSolution
from netflow_gui.solvers.results.proof import ProofError
from tests.networks import all_sides, cut_capacity, random_links
from tests.solvers.random_choices import random_steps


def assert_is_a_true_cut_tree(network, result):
    tree, uppers = networkx.Graph(), [arc.upper for arc in network.arcs]
    tree.add_nodes_from(node.name for node in network.nodes)
    tree.add_edges_from((*edge["between"], {"flow": edge["flow"]}) for edge in result.tree)
    assert networkx.is_tree(tree)
    cuts = [(side, cut_capacity(network, side, uppers)) for side in all_sides(network)]
    for (i, one), (j, other) in itertools.combinations(enumerate(tree), 2):
        least = min(limit for side, limit in cuts if (one in side) != (other in side))
        assert result.solution.tree.between(i, j) == least
    for one, other, flow in list(tree.edges(data="flow")):
        rest = networkx.restricted_view(tree, [], [(one, other)])
        assert cut_capacity(network, networkx.node_connected_component(rest, one), uppers) == flow


@pytest.mark.parametrize("algorithm", ["auto", "gomory-hu"])
def test_every_edge_is_a_minimum_cut(algorithm):
    flows = set()
    for seed in range(200):
        result = solve(network := random_links(seed), algorithm)
        assert_is_a_true_cut_tree(network, result)
        flows |= {edge["flow"] for edge in result.tree}
    assert {0, math.inf} <= flows


def test_the_nodes_may_be_parted_in_any_order_and_every_step_can_be_drawn():
    rng = random.Random(0)
    for seed in range(80):
        network = random_links(seed)
        run = random_steps(network, "auto", rng)
        assert_is_a_true_cut_tree(network, run[-1].result)
        assert all(len(step.view().extra_edges) == len(network.nodes) - 1 for step in run)
        tree, count = run[-1].result.solution.tree, len(network.nodes)
        for table in (step.view().tableau for step in run):
            for one, other in itertools.combinations(range(count), 2):
                assert table.cell(one, other).text in ("?", show(tree.between(one, other)))


def test_a_larger_tree_is_compiled_and_agrees_with_networkx():
    rng, graph = random.Random(1), networkx.gnm_random_graph(70, 300, seed=1)
    networkx.set_edge_attributes(graph, {e: rng.randint(1, 50) for e in graph.edges}, "capacity")
    arcs = [
        Arc(str(a), str(b), upper=u, undirected=True) for a, b, u in graph.edges.data("capacity")
    ]
    ours = solve(Network([Node(str(node)) for node in graph], arcs, "cut-tree")).tree
    theirs = networkx.gomory_hu_tree(graph).edges.data("weight")
    assert sorted(edge["flow"] for edge in ours) == sorted(flow for *_, flow in theirs)


@pytest.mark.parametrize("names", ["", "a"])
def test_fewer_than_two_nodes_have_an_empty_tree(names):
    for algorithm in ("auto", "gomory-hu"):
        assert solve(Network(map(Node, names), [], "cut-tree"), algorithm).tree == []


def test_one_way_arcs_count_as_links_with_a_warning():
    result = solve(
        Network(map(Node, "ab"), [Arc("a", "b", upper=2), Arc("b", "a", upper=3)], "cut-tree")
    )
    assert result.tree == [{"between": ["a", "b"], "flow": 5}]
    assert "directions of a → b and b → a" in result.warnings[0]


@pytest.mark.parametrize(
    ("flows", "fault"), [([0, 1, 1], "not its edge"), ([0, 2, 1], "not minimum")]
)
def test_the_proof_refuses_a_tree_with_only_the_right_values_or_only_true_cuts(flows, fault):
    network = Network(
        map(Node, "abc"), [Arc("a", "b", upper=1), Arc("b", "c", upper=1)], "cut-tree"
    )
    capacities = Capacities(network, network.arc_table.upper)
    tree, witness = tree_with_witness(capacities, np.zeros(3, int), flows)
    with pytest.raises(ProofError, match=fault):
        TreeSolution(network=network, tree=tree, witness=witness).certify(unmonitored)
