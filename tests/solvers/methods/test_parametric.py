"""The maximum flow as a function of ε, beside an LP at single values."""

import dataclasses
import itertools
from collections import Counter
from fractions import Fraction

import pytest

from netflow_gui import Arc, InputError, Network, Node, solve, steps
from netflow_gui.base.linear_number import LinearNumber, parse_linear, show_linear
from netflow_gui.base.progress import unmonitored
from netflow_gui.solvers.problems.parametric.solution import certify_curve
from netflow_gui.solvers.results.proof import ProofError
from tests.networks import case, random_parametric
from tests.solvers.linear_program import solve_as_lp

ENDS = [Node("s", role="source"), Node("t", role="sink")]


def lp_at(network, epsilon):
    arcs = [dataclasses.replace(a, upper=a.upper + a.slope * epsilon) for a in network.arcs]
    if any(arc.upper < arc.lower for arc in arcs):
        return "infeasible", None
    return solve_as_lp(Network(network.nodes, arcs, "max-flow"))[::2]


@pytest.mark.parametrize("algorithm", ["auto", "out-of-kilter"])
def test_the_papers_curve(algorithm):
    assert solve(case("paper-gomory-hu-parametric"), algorithm).curve == [[0, 6], [2.5, 6], [5, 1]]


def test_curves_agree_with_an_lp_at_and_between_their_corners():
    seen = Counter()
    for seed in range(250):
        result = solve(network := random_parametric(seed))
        assert result.status == lp_at(network, 0)[0]
        seen[result.status] += 1
        for (a, first), (b, last) in itertools.pairwise(result.curve or ()):
            for part in (0, Fraction(1, 3), 1):
                value = lp_at(network, a + (b - a) * part)[1]
                assert value == pytest.approx(first + (last - first) * part, abs=1e-6)
            seen["bent"] += a > 0
        for warning in (each for each in result.warnings if "range ends" in each):
            assert lp_at(network, result.curve[-1][0] + Fraction(1, 1000))[0] == "infeasible"
            seen[warning.split()[-1]] += 1
    assert {"optimal", "infeasible", "unbounded", "negative.", "met."} <= set(seen)
    assert seen["bent"] > 15


def test_out_of_kilter_gives_the_same_curve():
    for network in map(random_parametric, range(400)):
        assert solve(network, "out-of-kilter").curve == solve(network).curve


def test_each_interval_starts_from_the_last_flow():
    run = steps(case("paper-gomory-hu-parametric"))
    sent = [step.text.split(" round")[0] for step in run if step.kind == "breakthrough"]
    assert sent == ["Send 6 − ε", "Send ε", "Send 2ε − 5"]


def test_the_range_is_cut_short_where_a_capacity_turns_negative():
    result = solve(Network(ENDS, [Arc("s", "t", upper=6, slope=-2)], "parametric", epsilon=10))
    assert result.curve == [[0, 6], [3, 0]]
    assert "ε = 3" in result.warnings[0]
    assert "6 − 2ε of s → t" in result.warnings[0]


def test_without_a_range_the_curve_goes_past_its_last_bend():
    arcs = [Arc("s", "m", upper=1, slope="1/100"), Arc("m", "t", upper=5)]
    result = solve(Network([*ENDS, Node("m")], arcs, "parametric"))
    assert result.curve == [[0, 1], [400, 5], [600, 5]]


def test_the_proof_refuses_a_curve_that_skips_a_corner():
    network = case("paper-gomory-hu-parametric")
    curve = solve(network).solution.curve
    short = dataclasses.replace(
        curve, knots=[0, 5], flows=curve.flows[::2], pieces=curve.pieces[:1]
    )
    with pytest.raises(ProofError):
        certify_curve(network, short, unmonitored)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("6 - 2e", (6, -2)),
        ("6−2ε", (6, -2)),
        ("2e+1", (1, 2)),
        ("2E - 1", (-1, 2)),
        ("1e3", (1000, 0)),
        ("-e + 4", (4, -1)),
        ("1/3 + 0.5*eps", (Fraction(1, 3), Fraction(1, 2))),
        ("3 e/4", (0, Fraction(3, 4))),
    ],
)
def test_a_capacity_is_read_as_typed_and_as_shown(text, value):
    assert parse_linear(text) == value == parse_linear(show_linear(LinearNumber(*value)))


@pytest.mark.parametrize("text", ["6 -", "e e", "6 2e", "2x", "e2", "1,5e", "e/0", "6 - - e"])
def test_what_is_no_capacity_is_refused(text):
    with pytest.raises(InputError):
        parse_linear(text)
