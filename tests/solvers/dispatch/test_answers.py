"""Every method, on one table of cases and on random networks beside an independent solver."""

import random
from collections import Counter
from fractions import Fraction
from functools import cache

import networkx
import pytest

from netflow_gui import Arc, InputError, Network, Node, load, solve, steps, to_networkx
from netflow_gui.solvers.dispatch.registry import methods_for
from tests.networks import (
    CASES,
    EXPECTED,
    PROBLEM_ALGORITHMS,
    PROBLEM_METHODS,
    case,
    random_network,
    seeds,
    sparse_network,
)
from tests.solvers.linear_program import solve_as_lp
from tests.solvers.random_choices import random_steps

CASE_METHODS = [
    (name, algorithm)
    for name, expected in EXPECTED.items()
    if (methods := methods_for(expected["problem"]))
    for algorithm in ["auto", *(method.name for method in methods)]
    if algorithm != "hungarian" or name.startswith("assignment")
]


@cache
def solved_as_lp(seed, problem, with_start):
    """A random network and its answer, which all of the problem's methods share."""
    network = random_network(seed, problem, with_start)
    return network, solve_as_lp(network)


@pytest.mark.parametrize(("name", "algorithm"), CASE_METHODS)
def test_cases(name, algorithm):
    expected = EXPECTED[name]
    if expected["status"] == "error":
        with pytest.raises(InputError) as refusal:
            solve(load(CASES / name), algorithm)
        assert all(word in str(refusal.value) for word in expected["message_names"])
        return
    result = solve(load(CASES / name), algorithm)
    assert result.status == expected["status"]
    assert result.cost == (Fraction(expected["cost"]) if "cost" in expected else None)
    assert result.value == (Fraction(expected["value"]) if "value" in expected else None)
    assert bool(result.warnings) == expected.get("warns", False)
    assert result.curve == (
        expected.get("curve") and [[*map(Fraction, p)] for p in expected["curve"]]
    )


@pytest.mark.parametrize("with_start", [False, True])
@pytest.mark.parametrize(("problem", "algorithm"), PROBLEM_ALGORITHMS)
def test_answers_agree_with_an_independent_solver(problem, algorithm, with_start):
    statuses = Counter()
    for seed in range(max(80, len(seeds(300, algorithm)))):
        network, (status, cost, value) = solved_as_lp(seed, problem, with_start)
        result = solve(network, algorithm)
        assert result.status == status
        assert (result.cost, result.value) == pytest.approx((cost, value), abs=1e-6)
        statuses[result.status] += 1
    assert len(statuses) == (2 if problem == "transportation" else 3)


@pytest.mark.parametrize(("problem", "algorithm"), PROBLEM_METHODS)
def test_watching_makes_the_same_moves_as_solving(problem, algorithm):
    for seed in seeds(200, algorithm):
        network = random_network(seed, problem, with_start=seed % 2)
        watched, solved = list(steps(network, algorithm))[-1].result, solve(network, algorithm)
        assert (watched.message, watched.flows) == (solved.message, solved.flows)
        assert watched.prices == solved.prices


@pytest.mark.parametrize(("problem", "algorithm"), PROBLEM_METHODS)
def test_any_valid_choices_reach_the_same_optimum(problem, algorithm):
    rng, other_flows = random.Random(1), 0
    for seed in seeds(150, algorithm):
        network = random_network(seed, problem, with_start=seed % 2)
        chosen, ruled = random_steps(network, algorithm, rng)[-1].result, solve(network, algorithm)
        assert (chosen.status, chosen.cost, chosen.value) == (ruled.status, ruled.cost, ruled.value)
        other_flows += chosen.flows != ruled.flows
    assert other_flows


@pytest.mark.parametrize("algorithm", [method.name for method in methods_for("min-cost")])
def test_a_larger_network_agrees_with_networkx(algorithm):
    network = sparse_network(3, 120, 900)
    assert solve(network, algorithm).cost == networkx.network_simplex(to_networkx(network))[0]


@pytest.mark.parametrize(("problem", "algorithm"), PROBLEM_ALGORITHMS)
@pytest.mark.parametrize("factor", [2**30, 2**58, 10**90, Fraction(1, 7**90)])
def test_scaling_the_data_scales_the_answer(problem, algorithm, factor):
    def scaled(value):
        return value if isinstance(value, float) else value * factor

    for seed in seeds(25, algorithm):
        small = random_network(seed, problem)
        nodes = [
            Node(n.name, role=n.role, supply=scaled(n.supply), capacity=scaled(n.capacity))
            for n in small.nodes
        ]
        arcs = [
            Arc(
                a.tail,
                a.head,
                undirected=a.undirected,
                **{field: scaled(getattr(a, field)) for field in ("lower", "upper", "cost")},
            )
            for a in small.arcs
        ]
        plain, result = solve(small, algorithm), solve(Network(nodes, arcs, problem), algorithm)
        assert result.status == plain.status
        assert result.cost == (plain.cost and plain.cost * factor**2)
        assert result.value == (plain.value and plain.value * factor)


def test_the_papers_figure_1_has_the_papers_cut():
    network = case("paper-ford-fulkerson-fig1")
    result = solve(network, "ford-fulkerson")
    cut = [network.arc_name(arc) for arc in result.cut["arcs"]]
    assert (result.value, cut) == (3, ["P1 → P3", "P2 → P3", "P2 → P4"])


def test_a_tie_is_told_exactly_when_another_cut_has_the_same_capacity():
    extra_edges = Counter()
    for seed in range(300):
        rng = random.Random(seed)
        nodes = [Node("0", role="source"), Node("1", role="sink"), *map(Node, "2345")]
        arcs = [Arc(*rng.sample("012345", 2), upper=rng.randint(1, 3)) for _ in range(11)]
        result, cuts = solve(Network(nodes, arcs, "max-flow")), set()
        for bits in range(16):
            side = {"0", *(name for bit, name in enumerate("2345") if bits >> bit & 1)}
            crossing = [i for i, a in enumerate(arcs) if a.tail in side and a.head not in side]
            if sum(arcs[index].upper for index in crossing) == result.value:
                cuts.add(tuple(crossing))
        assert result.cut["tied"] == (len(cuts) > 1) == ("tie" in result.message)
        extra_edges[result.cut["tied"]] += 1
    assert len(extra_edges) == 2


def test_a_cut_holds_the_node_whose_capacity_limits_the_flow():
    result = solve(case("mixed-with-node-capacities"))
    assert result.cut["full_nodes"] == ["c"]
    assert "4 + 7 = 11" in result.message


def test_the_empty_network_is_optimal():
    assert solve(Network()).cost == 0


def test_a_method_for_another_problem_is_refused_with_those_that_apply():
    with pytest.raises(InputError, match=r"no method for min-cost.*out-of-kilter"):
        solve(case("thirds"), "ford-fulkerson")


@pytest.mark.parametrize("algorithm", ["auto", "out-of-kilter"])
@pytest.mark.parametrize(
    ("problem", "supply", "reason"),
    [
        ("min-cost", 0, "no node has a supply or a demand"),
        ("transportation", 0, "no node has a supply or a demand"),
        ("transportation", 5, "no node has a demand"),
    ],
)
def test_the_headline_says_when_there_is_nothing_to_ship(problem, supply, reason, algorithm):
    network = Network([Node("a", supply=supply), Node("b")], [Arc("a", "b", cost=3)], problem)
    result = solve(network, algorithm)
    assert (result.status, result.cost) == ("optimal", 0)
    assert result.message.startswith(f"Nothing to ship: {reason}, so the cost is 0. Give each")


@pytest.mark.parametrize("arc", [Arc("a", "b", lower=1, cost=3), Arc("a", "b", upper=2, cost=-1)])
def test_a_circulation_is_an_answer_like_any_other(arc):
    result = solve(Network(map(Node, "ab"), [arc, Arc("b", "a", cost=2)]))
    assert result.message.startswith("Optimal: cost")
