import random
from collections import Counter

import networkx
import pytest

from netflow_gui import Arc, InputError, Network, Node, solve, steps
from netflow_gui.base.int_arrays import int_array, net_outflow
from netflow_gui.model import edits
from netflow_gui.model.tables import Basis
from netflow_gui.solvers.dispatch import runner
from netflow_gui.solvers.methods.network_simplex import phases
from netflow_gui.solvers.methods.network_simplex.basis import root_of
from netflow_gui.solvers.methods.network_simplex.pivot_rules import RULES, Pricing
from netflow_gui.solvers.reduction.kilter import reduced_costs
from netflow_gui.solvers.steps.step import ArcMark, RunState
from tests.networks import case, random_network

SIMPLEX = "network-simplex"
PROBLEMS = ("min-cost", "min-cost-max-flow", "transportation")


def with_basis(network, tree, upper=()):
    """Arcs are numbered from 1, as in the textbook."""
    network = edits.set_arcs(network, [arc - 1 for arc in tree], start_basis=Basis.TREE)
    return edits.set_arcs(network, [arc - 1 for arc in upper], start_basis=Basis.UPPER)


def replay(network, **options):
    run = runner.begin(network, SIMPLEX, **options)
    state = RunState.at_start(run.reduction)
    for step in run.steps:
        state.apply(step)
        yield step, state.copy()


def marked(state, mark):
    return [arc + 1 for arc, each in enumerate(state.marks) if each == mark]


@pytest.fixture
def textbook():
    return case("paper-jensen-simplex")


@pytest.mark.parametrize("rule", RULES)
def test_the_textbooks_example_ends_as_printed(textbook, rule):
    result = solve(textbook, SIMPLEX, rule=rule)
    assert (result.cost, result.flows) == (122, [0, 2, 0, 4, 1, 1, 3, 0])
    assert list(result.prices.values()) == [9, 13, 25, 38, 0]


def test_the_textbooks_first_basis(textbook):
    step, state = next(replay(with_basis(textbook, [2, 4, 7, 8], [5])))
    assert "flows are [3, 2, 1, 1]" in step.text
    assert state.prices == [11, 10, 27, 28, 0]
    assert reduced_costs(state.reduction, int_array(state.prices))[[0, 2, 4, 5]].tolist() == [
        12,
        -5,
        12,
        2,
    ]


def test_the_textbooks_two_pivots(textbook):
    history = list(replay(with_basis(textbook, [1, 3, 4, 7], [5])))
    texts = [step.text for step, _ in history]
    assert texts[1].startswith("Arc 2 (1 → 3) enters")
    assert "Of the arcs 2, 5 and 6" in texts[1]
    assert "C = [2, −3, −1]" in texts[2]
    assert texts[3].startswith(
        "δ = min(4, 3, 2) = 2. Arc 1 (1 → 2) reaches its lower bound and leaves"
    )
    step, state = history[4]
    assert (marked(state, ArcMark.HEAVY), step.shaded.tolist(), state.prices[0]) == (
        [2, 3, 4, 7],
        [0],
        6,
    )
    assert "C = [−5, −3, 4]" in texts[6]
    assert "= 1. Arc 3" in texts[7]
    assert "is {1 and 3}, and its prices fall by 7" in texts[8]
    assert marked(history[8][1], ArcMark.HEAVY) == [2, 4, 5, 7]


def test_phase_1_hangs_every_node_from_the_slack_node_at_cost_1(textbook):
    history = list(replay(textbook))
    state = history[0][1]
    arcs = state.reduction.arcs
    assert marked(state, ArcMark.HEAVY) == [9, 10, 11, 12]
    assert (arcs.cost.tolist(), state.flows[8:]) == ([0] * 8 + [1] * 4, [2, 1, 0, 5])
    second = next(state for step, state in history if step.kind == "phase 2")
    assert second.reduction.arcs.cost[:8].tolist() == [11, 16, 12, 18, 13, -25, 10, 11]
    assert not any(second.flows[8:])


def check_basis(state):
    """The marks are a spanning tree with its flows and prices. Say if it is strongly feasible."""
    reduction, arcs, graph = state.reduction, state.reduction.arcs, networkx.MultiDiGraph()
    graph.add_nodes_from(range(len(reduction.nodes)))
    upward, reduced = graph.copy(), reduced_costs(reduction, int_array(state.prices))
    for arc, (mark, flow) in enumerate(zip(state.marks, state.flows, strict=True)):
        assert arcs.lower[arc] <= flow <= reduction.upper_of(arc)
        if mark != ArcMark.HEAVY:
            assert flow == (arcs.upper if mark == ArcMark.AT_UPPER else arcs.lower)[arc]
            continue
        assert reduced[arc] == 0
        graph.add_edge(arcs.tail[arc], arcs.head[arc])
        if flow < reduction.upper_of(arc):
            upward.add_edge(arcs.tail[arc], arcs.head[arc])
        if flow > arcs.lower[arc]:
            upward.add_edge(arcs.head[arc], arcs.tail[arc])
    assert networkx.is_tree(graph)
    outflow = net_outflow(arcs.tail, arcs.head, int_array(state.flows), len(reduction.nodes))
    assert (outflow == reduction.nodes.supply).all()
    return len(networkx.ancestors(upward, root_of(reduction))) == len(graph) - 1


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("problem", PROBLEMS)
def test_every_iteration_ends_on_a_strongly_feasible_tree(problem, rule):
    degenerate = 0
    for seed in range(80):
        network = random_network(seed, problem)
        has_slack = any(node.role == "slack" for node in network.nodes)
        for step, state in replay(network, rule=rule):
            degenerate += "degenerate" in step.text
            if step.measures:
                assert check_basis(state) or has_slack
        assert step.result.cost == solve(network).cost
    assert degenerate > 20


def test_the_rules_choose_as_they_say():
    nodes = [Node("a", supply=40), Node("b", supply=-40)]
    arcs = [Arc("a", "b", upper=1, cost=cost) for cost in (8, 6, 7, 1)]
    network = with_basis(Network(nodes, [*arcs, Arc("a", "b", cost=9)]), [5])
    orders = {
        rule: [s.arc + 1 for s in steps(network, SIMPLEX, rule=rule) if s.kind == "entering arc"]
        for rule in RULES
    }
    assert list(orders.values()) == [[4, 2, 3, 1], [1, 2, 3, 4], [2, 3, 1, 4]]


@pytest.mark.parametrize("stall_limit", [1, 1000])
def test_any_picked_basis_is_refused_or_leads_to_the_optimum(stall_limit, monkeypatch):
    """With a limit of 1, a tree that is not strongly feasible turns to Bland's rule at once."""
    monkeypatch.setattr(phases, "Pricing", lambda *a: Pricing(*a)._replace(stall_limit=stall_limit))
    rng, seen = random.Random(0), Counter()
    for seed in range(800):
        network = random_network(seed, PROBLEMS[seed % 3])
        graph = networkx.MultiGraph()
        for number, arc in enumerate(network.arcs, 1):
            graph.add_edge(arc.tail, arc.head, number, weight=rng.random())
        tree = [key for _, _, key in networkx.minimum_spanning_edges(graph, data=False)]
        if not tree:
            continue
        try:
            history = list(replay(with_basis(network, tree)))
        except InputError as refusal:
            assert "basis is refused" in str(refusal)
            seen["refused"] += 1
            continue
        for step, state in history:
            seen["weak"] += bool(step.measures) and not check_basis(state)
            seen["by index"] += "lowest number" in step.text
        expected = solve(network)
        assert (step.result.status, step.result.cost) == (expected.status, expected.cost)
    assert min(seen["refused"], seen["weak"]) > 100
    assert bool(seen["by index"]) == (stall_limit == 1)


@pytest.mark.parametrize(
    ("tree", "upper", "reason", "arcs", "nodes"),
    [
        ([1, 2, 3, 7], [], "2 → 3 closes a cycle", (2,), ()),
        ([1, 2, 7], [], "does not join 4 to 5. Pick 1 more tree arc", (), (3,)),
        ([2, 4, 7, 8], [], "2 → 4 would have to carry 5, above its upper bound 4", (3,), ()),
        ([1, 3, 4, 7], [2, 5], "2 → 3 would have to carry −1, below its lower bound 0", (2,), ()),
    ],
)
def test_a_basis_that_is_no_feasible_tree_is_refused(textbook, tree, upper, reason, arcs, nodes):
    with pytest.raises(InputError, match=reason) as refusal:
        solve(with_basis(textbook, tree, upper), SIMPLEX)
    assert (refusal.value.arcs, refusal.value.nodes) == (arcs, nodes)


@pytest.mark.parametrize("rule", RULES)
def test_no_basis_repeats_in_a_wholly_degenerate_assignment(rule):
    rng, size = random.Random(4), 9
    nodes = [Node(f"{side}{i}", supply=b) for side, b in (("p", 1), ("j", -1)) for i in range(size)]
    arcs = [Arc(f"p{i}", f"j{j}", cost=rng.randint(0, 3)) for i in range(size) for j in range(size)]
    history = replay(Network(nodes, arcs), rule=rule)
    bases = [bytes(state.marks) for step, state in history if step.kind == "new basis"]
    assert len(bases) == len(set(bases)) > 2 * size


def test_a_rule_is_refused_where_it_means_nothing(textbook):
    with pytest.raises(InputError, match=r"only with the methods .*network-simplex"):
        solve(textbook, "out-of-kilter", rule="first-found")
    with pytest.raises(InputError, match="The rules are most-violating"):
        solve(textbook, SIMPLEX, rule="steepest")


@pytest.mark.parametrize("algorithm", ["auto", SIMPLEX, "out-of-kilter"])
@pytest.mark.parametrize("seed", range(25))
def test_a_huge_forced_flow_beside_a_small_network_adds_its_cost(seed, algorithm):
    small, huge = random_network(seed, "min-cost"), 10**20
    nodes = [*small.nodes, Node("here", supply=huge), Node("there", supply=-huge)]
    both = Network(nodes, [*small.arcs, Arc("here", "there", lower=huge, cost=1)])
    alone, found = solve(small, algorithm), solve(both, algorithm)
    assert found.status == alone.status
    assert found.cost == (None if alone.cost is None else alone.cost + huge)
