"""Supply ranges, node costs and closures in `min-cost`, with every method."""

import math
from dataclasses import replace

import pytest

from netflow_gui import Arc, InputError, Network, Node, solve, steps
from netflow_gui.base.exact_array import ExactArray
from netflow_gui.base.progress import unmonitored
from netflow_gui.model import edits
from netflow_gui.solvers.dispatch.registry import methods_for
from netflow_gui.solvers.results.proof import ProofError
from tests.solvers.plans import random_plan, solve_plan

METHODS = ["auto", *(method.name for method in methods_for("min-cost"))]
PLANTS = Network(
    [Node("Near", supply_max=20, cost=1), Node("Far", supply_max=500), Node("Shop", supply=-30)],
    [Arc("Near", "Shop", cost=2), Arc("Far", "Shop", cost=7)],
)


@pytest.mark.parametrize("method", METHODS)
def test_random_plans_agree_with_an_independent_solver(method):
    statuses = set()
    for seed in range(70):
        network = random_plan(seed)
        (status, cost), result = solve_plan(network), solve(network, method)
        statuses.add(status)
        assert result.status == status, seed
        assert status != "optimal" or math.isclose(result.cost, cost, abs_tol=1e-6), seed
        assert result.network is network
        if method != "auto" and seed < 25:
            assert list(steps(network, method))[-1].result.cost == result.cost
    assert len(statuses) == 3


@pytest.mark.parametrize("method", METHODS)
def test_the_answer_has_what_each_node_sends_and_no_helper_node(method):
    result = solve(PLANTS, method)
    assert (result.cost, result.flows, result.warnings) == (130, [20, 10], [])
    assert result.supplies == {"Near": 20, "Far": 10, "Shop": -30}
    assert result.prices == {"Near": 4, "Far": 0, "Shop": 7}


@pytest.mark.parametrize("method", METHODS[1:])
def test_the_first_step_explains_the_reductions(method):
    text = next(steps(PLANTS, method)).text
    assert "Near and Far may send or take is a range" in text
    assert "The cost at Near is added" in text


@pytest.mark.parametrize(
    ("reason", "flows", "prices"),
    [
        ("another amount", [10, 20], [4, 0, 7]),
        ("another amount", [20, 10], [5, 1, 8]),
        ("not conserved", [30, 0], [0, 0, 3]),
    ],
)
def test_the_proof_refuses_a_wrong_use_of_a_range(reason, flows, prices):
    wrong = {"flows": ExactArray.of(flows), "prices": ExactArray.of(prices)}
    spoiled = replace(solve(PLANTS).solution, cost=3 * flows[0] + 7 * flows[1], **wrong)
    with pytest.raises(ProofError, match=reason):
        spoiled.check(unmonitored)


@pytest.mark.parametrize(
    ("demand", "title", "sent"),
    [(30, "Treat supplies as limits", [20, 10]), (90, "Deliver what can be delivered", [20, 50])],
)
def test_unequal_totals_are_mended_in_one_step(demand, title, sent):
    nodes = [Node("Near", supply=20), Node("Far", supply=50), Node("Shop", supply=-demand)]
    network = Network(nodes, PLANTS.arcs)
    remedy = solve(network).remedy
    assert (remedy.title, solve(remedy.apply(network)).flows) == (title, sent)


def test_a_shortage_is_told_against_the_limits():
    short = Network([*PLANTS.nodes[:2], Node("Shop", supply=-600)], PLANTS.arcs)
    assert "at most 520 and demands to 600, a shortage of 80" in solve(short).message


def test_a_closed_site_is_named_when_it_leaves_no_plan():
    result = solve(edits.set_closed(PLANTS, [1], [], True))
    assert result.status == "infeasible"
    assert result.message.endswith("Far is closed.")


def test_an_endless_market_is_unbounded_along_its_path():
    nodes = [Node("Mill", supply_max="inf", cost=2), Node("Shop", supply_min="-inf")]
    result = solve(Network(nodes, [Arc("Mill", "Shop", cost=-3)]))
    assert (result.status, result.path) == ("unbounded", [0])
    assert "Mill → Shop costs −1" in result.message


def test_earning_by_going_to_and_fro_is_refused():
    network = Network([Node("a", cost=-3), Node("b")], [Arc("a", "b", cost=1, undirected=True)])
    with pytest.raises(InputError, match=r"Arc 1 \(a – b\).*there and back costs −1"):
        solve(network)


def test_what_the_problem_cannot_honour_is_named():
    nodes = [Node("a", supply=1, fixed_cost=9), Node("b", supply=-1)]
    warnings = " ".join(solve(Network(nodes, [Arc("a", "b", gain=2)], whole_units=True)).warnings)
    for phrase in ("gains of a → b", "fixed costs of a", "whole units"):
        assert phrase in warnings


@pytest.mark.parametrize("method", ["auto", *(method.name for method in methods_for("max-flow"))])
def test_a_leftover_slack_mark_makes_no_terminal(method):
    nodes = [Node("s", role="source"), Node("m", role="slack"), Node("t", role="sink")]
    network = Network(nodes, [Arc("s", "m", upper=9), Arc("m", "t", upper=5)], "max-flow")
    narrow = network.with_arc("m", "t", upper=2)
    assert solve(narrow, method, start=solve(network)).flows == [2, 2]
