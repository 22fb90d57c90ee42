"""Jewell's method and column generation, beside the arc-form LP."""

import dataclasses
import itertools
import math
import random
from collections import Counter, defaultdict
from fractions import Fraction

import highspy
import pytest

from netflow_gui import Arc, Bundle, Commodity, InputError, Network, Node, solve, steps
from netflow_gui.base.progress import Cancelled, unmonitored
from netflow_gui.solvers.dispatch import runner
from netflow_gui.solvers.methods.column_generation import lagrangian_start, pricing
from netflow_gui.solvers.methods.column_generation import solve as generation
from netflow_gui.solvers.methods.jewell.layers import Layers
from netflow_gui.solvers.methods.jewell.narration import DELIVERED, DUAL_OBJECTIVE
from netflow_gui.solvers.problems.multicommodity.routes import Routes
from netflow_gui.solvers.problems.multicommodity.solution import RoutingSolution
from netflow_gui.solvers.results.proof import ProofError
from tests.networks import case, crowded_grid, random_commodities
from tests.solvers.random_choices import random_steps

PROBLEMS = ["multi-commodity", "multi-commodity-max"]
ALGORITHMS = ["auto", "jewell"]


def by_arc_form(network):
    """The most that can be delivered, or None, and its least cost, which can be -inf."""
    model = highspy.Highs()
    model.silent()
    nothing = 0 * model.addVariable(0, 0)
    loads, cost, value = defaultdict(lambda: nothing), nothing, nothing
    is_zone = {node.name: node.no_through for node in network.nodes}
    for each in network.commodities:
        outflow = defaultdict(lambda: nothing)
        for row, arc in enumerate(network.arcs):
            own = {"upper": arc.upper, "cost": arc.cost, **arc.commodities.get(each.name, {})}
            for tail, head in [(arc.tail, arc.head), (arc.head, arc.tail)][: 1 + arc.undirected]:
                passes = is_zone[tail] and each.supply.get(tail, 0) <= 0
                passes |= is_zone[head] and each.supply.get(head, 0) >= 0
                flow = model.addVariable(0, 0 if passes else float(own["upper"]))
                cost, outflow[tail] = cost + float(own["cost"]) * flow, outflow[tail] + flow
                outflow[head] = outflow[head] - flow
                for limit in (row, ("in", head), ("out", tail), *arc.bundles):
                    loads[limit] = loads[limit] + flow
        for node in network.nodes:
            b = float(each.supply.get(node.name, 0))
            model.addConstr(min(b, 0) <= outflow[node.name] <= max(b, 0))
            value = value + outflow[node.name] if b > 0 else value
    limits = {row: arc.upper for row, arc in enumerate(network.arcs)}
    limits |= {(way, node.name): node.capacity for node in network.nodes for way in ("in", "out")}
    for limit, upper in (limits | {each.name: each.upper for each in network.bundles}).items():
        model.addConstr(loads[limit] <= float(upper))
    for row, arc in enumerate(network.arcs):
        model.addConstr(loads[row] >= float(arc.lower))
    model.maximize(value)
    if model.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
        return None, None
    most = model.getObjectiveValue()
    model.addConstr(value >= most - 1e-10)
    model.minimize(cost)
    is_optimal = model.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return most, model.getObjectiveValue() if is_optimal else -math.inf


@pytest.mark.parametrize("problem", PROBLEMS)
def test_answers_agree_with_the_arc_form(problem):
    seen = Counter()
    for seed in range(100):
        network = random_commodities(seed, problem)
        most, cost = by_arc_form(network)
        wanted = sum(b for each in network.commodities for b in each.supply.values() if b > 0)
        for algorithm in ALGORITHMS:
            result = solve(network, algorithm)
            assert not result.warnings
            if problem == "multi-commodity" and most < wanted - 1e-6:
                assert (result.status, result.carried) == ("infeasible", pytest.approx(most))
            else:
                assert result.cost == pytest.approx(cost, abs=1e-6)
                assert result.value == (pytest.approx(most) if problem == PROBLEMS[1] else None)
            seen.update(kind for kind, members in (result.blocking or {}).items() if members)
    assert set(seen) == {"arcs", "bundles", "nodes"}


def test_routes_add_up_to_each_commoditys_flows():
    for seed, algorithm in itertools.product(range(60), ALGORITHMS):
        network = random_commodities(seed, PROBLEMS[1])
        result, totals = solve(network, algorithm), Counter()
        for name, routes in result.routes.items():
            flows = Counter()
            for route in routes:
                for arc, start in zip(route["arcs"], route["nodes"], strict=False):
                    flows[str(arc)] += route["flow"] * (
                        1 if network.arcs[arc].tail == start else -1
                    )
            assert {arc: x for arc, x in flows.items() if x} == result.commodity_flows[name]
            totals.update(flows)
        assert result.flows == [totals[str(arc)] for arc in range(len(network.arcs))]


def test_the_dual_stays_feasible_and_rises_in_every_cycle(monkeypatch):
    move_duals, kinds, rng = Layers.move_duals, Counter(), random.Random(0)

    def checked(layers, rates, theta):
        before, short = layers.dual_objective(), layers.model.wanted - layers.delivered
        move_duals(layers, rates, theta)
        assert layers.dual_objective() - before == theta * short > 0
        assert all(price > 0 == layers.spare(g, 1) for g, price in layers.duals.mutual.items())
        for branches, flows, potential in zip(
            layers.branches, layers.flows, layers.duals.potentials, strict=True
        ):
            for index, branch in enumerate(branches):
                mutual = sum(layers.duals.mutual.get(limit, 0) for limit in branch.limits)
                own = potential[branch.tail] - potential[branch.head] - mutual - branch.cost
                assert own == 0 or flows.get(index, 0) == (branch.upper if own > 0 else 0)

    monkeypatch.setattr(Layers, "move_duals", checked)
    networks = [random_commodities(seed, PROBLEMS[1]) for seed in range(150)]
    for network in [*networks, *(crowded_grid(3, 6, seed) for seed in range(20))]:
        run = random_steps(network, "jewell", rng)
        assert run[-1].result.cost == solve(network).cost
        kinds.update(step.kind for step in run)
    changes = {"break-down", "easing-off", "decoupling", "θ = ∞"}
    assert {"forward chain", "backward chain", "loop", "direct flow", *changes} <= set(kinds)


def test_when_all_is_delivered_the_dual_objective_is_the_cost():
    *_, last, answer = steps(case("commodities-own-limits-and-bundle"))
    assert last.measures == {DELIVERED: 12, DUAL_OBJECTIVE: answer.result.cost}


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_demands_that_do_not_fit_name_their_bundle_and_offer_the_most(algorithm):
    arcs = [Arc("a", "b", bundles=("ferry",)), Arc("b", "a", bundles=("ferry",))]
    both = [Commodity("out", {"a": 4, "b": -4}), Commodity("home", {"b": 5, "a": -5})]
    network = Network(
        map(Node, "ab"), arcs, PROBLEMS[0], commodities=both, bundles=[Bundle("ferry", 7)]
    )
    result = solve(network, algorithm)
    assert result.message.endswith(
        "7 of 9 can be carried. The rest is blocked by the bundle ferry (7)."
    )
    assert (result.carried, result.blocking["bundles"]) == (7, ["ferry"])
    assert solve(result.remedy.apply(network), algorithm).value == 7


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_nothing_to_carry_unequal_totals_and_no_way(algorithm):
    def solved(**supply):
        kinds = [Commodity("oil", supply)] * bool(supply)
        return solve(
            Network(map(Node, "ab"), [Arc("b", "a")], PROBLEMS[0], commodities=kinds), algorithm
        )

    assert solve(Network(problem=PROBLEMS[0]), algorithm).cost == solved().cost == 0
    assert "oil has supplies of 3 and demands of 2" in solved(a=3, b=-2).message
    assert "No arcs lead from the remaining supplies of oil" in solved(a=3, b=-3).message


@pytest.mark.parametrize("factor", [10**30, Fraction(1, 10**30)])
def test_auto_is_exact_when_the_numbers_lie_far_apart(factor):
    for seed in range(15):
        plain = random_commodities(seed, PROBLEMS[1])
        arcs = [
            dataclasses.replace(a, cost=a.cost * factor ** (n % 2))
            for n, a in enumerate(plain.arcs)
        ]
        network = Network(
            plain.nodes, arcs, plain.problem, commodities=plain.commodities, bundles=plain.bundles
        )
        assert solve(network).cost == solve(network, "jewell").cost


def test_compiled_paths_and_the_lagrangian_start_reach_the_same_optimum(monkeypatch):
    networks = [crowded_grid(5, 30), *(random_commodities(seed, PROBLEMS[1]) for seed in range(25))]
    plain = [solve(network).cost for network in networks]
    monkeypatch.setattr(pricing, "_MIN_COMPILED_VISITS", 0)
    monkeypatch.setattr(lagrangian_start, "_MIN_OVERLOADS", 0)
    assert [solve(network).cost for network in networks] == plain


def test_an_answer_in_floating_point_says_so_and_shows_its_bounds_on_the_way(monkeypatch):
    network, told = crowded_grid(7, 80), []
    exact = solve(network)
    monkeypatch.setattr(generation, "MAX_TIGHT_LIMITS", 0)
    result = runner.solve(network, "auto", told.append)
    assert (exact.is_exact, result.is_exact) == (True, False)
    assert "floating point" in result.warnings[0]
    assert (result.cost, result.value) == pytest.approx((exact.cost, exact.value), rel=1e-8)
    assert sum("Best cost" in activity and "gap" in activity for activity in set(told)) > 2


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_a_run_can_be_cancelled(algorithm):
    calls = itertools.count()

    def monitor(_activity):
        if next(calls) == 20:
            raise Cancelled

    with pytest.raises(Cancelled):
        runner.solve(crowded_grid(4, 20), algorithm, monitor)


@pytest.mark.parametrize(
    ("routes", "fault"),
    [
        ([(0, 3, [0])], "mutual capacity"),
        ([(0, 1, [1]), (0, 2, [2])], "against an arc"),
        ([(0, 2, [0]), (0, 2, [2])], "supply or demand"),
        ([(0, 2, [0])], "most flow is not proved"),
        ([(0, 3, [2])], "gap"),
    ],
)
def test_the_proof_refuses(routes, fault):
    arcs = [Arc("a", "b", upper=2, cost=1), Arc("a", "b", cost=5)]
    good = solve(
        Network(map(Node, "ab"), arcs, PROBLEMS[0], commodities=[Commodity("k", {"a": 3, "b": -3})])
    )
    with pytest.raises(ProofError, match=fault):
        wrong = Routes.of(good.solution.routes.model, routes)
        RoutingSolution.of(wrong, "", good.solution.cheapest, None).certify(unmonitored)


def test_jewell_refuses_more_branches_than_it_can_hold():
    with pytest.raises(InputError, match="200,000"):
        solve(crowded_grid(15, 300), "jewell")
