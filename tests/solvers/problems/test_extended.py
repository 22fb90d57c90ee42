"""Gains, fixed costs, bundles and whole units."""

import json
import math
from dataclasses import replace
from fractions import Fraction

import highspy
import pytest

from netflow_gui import Arc, Bundle, Commodity, InputError, Network, Node, save, solve, steps
from netflow_gui.base.progress import Cancelled, InterimProgress, unmonitored
from netflow_gui.cli.main import main
from netflow_gui.model import edits
from netflow_gui.solvers.dispatch import runner
from netflow_gui.solvers.dispatch.time_limit import TimeLimit
from netflow_gui.solvers.results.proof import ProofError
from tests.networks import case, random_commodities
from tests.solvers.plans import depots, random_plan, solve_plan

EXTENDED = "min-cost-extended"


def exported_optimum(network, path):
    save(network, path)
    model = highspy.Highs()
    model.silent()
    model.readModel(str(path))
    model.run()
    return model.getObjectiveValue() if model.getModelStatus().name == "kOptimal" else None


def test_random_plans_agree_with_trying_every_choice():
    statuses = set()
    for seed in range(80):
        network = random_plan(seed, EXTENDED)
        (status, cost), result = solve_plan(network), solve(network)
        statuses.add(status)
        assert result.status == status, seed
        assert status != "optimal" or math.isclose(result.cost, cost, abs_tol=1e-5), seed
        assert status == "unbounded" or result.message
    assert len(statuses) == 3


def test_losses_give_exact_fractions_and_prices():
    nodes = [Node("Well", supply_max=100), Node("Town", supply=-10)]
    result = solve(Network(nodes, [Arc("Well", "Town", cost=1, gain="0.9")], EXTENDED))
    assert (result.flows, result.cost) == ([Fraction(100, 9)], Fraction(100, 9))
    assert (result.prices, result.bound) == ({"Well": 0, "Town": Fraction(10, 9)}, None)
    assert "proved by the prices" in result.message


@pytest.mark.parametrize("limit", [10**12, "inf"])
@pytest.mark.parametrize(("gain", "cost"), [(1, 1), ("0.5", 1), ("0.5", 0)])
def test_no_flow_leaks_through_a_site_that_is_not_paid_for(limit, gain, cost):
    nodes = [
        Node("Plant", supply_max=limit),
        Node("Dear", fixed_cost=1000),
        Node("Cheap", fixed_cost=50),
        Node("Shop", supply=-1, supply_min="-inf"),
    ]
    arcs = [
        Arc("Plant", "Dear", cost=cost),
        Arc("Dear", "Shop", gain=gain),
        Arc("Plant", "Cheap", cost=3 * cost),
        Arc("Cheap", "Shop", gain=gain),
        Arc("Shop", "Plant"),
    ]
    result = solve(Network(nodes, arcs, EXTENDED))
    assert (result.status, result.cost) == ("optimal", 50 + 3 * cost / Fraction(gain))
    assert result.flows[:2] == [0, 0]
    assert "HiGHS's bound. It uses Cheap" in result.message


@pytest.mark.parametrize(
    ("flow", "money"), [(10**9, 1), (Fraction(1, 10**8), 1), (1, Fraction(1, 10**9)), (1, 10**10)]
)
def test_the_units_do_not_change_the_plan(flow, money):
    network = depots(3, 4, 8)
    nodes = [
        replace(
            n,
            supply=n.supply * flow,
            supply_max=n.supply_max and n.supply_max * flow,
            fixed_cost=n.fixed_cost * flow * money,
        )
        for n in network.nodes
    ]
    arcs = [replace(arc, cost=arc.cost * money) for arc in network.arcs]
    result = solve(Network(nodes, arcs, EXTENDED))
    assert (result.status, result.cost) == ("optimal", solve(network).cost * flow * money)


def test_differences_below_floating_point_still_decide():
    tiny = Fraction(1, 10**15)
    nodes = [Node("a", supply=1), Node("b", supply=-1)]
    arcs = [Arc("a", "b", cost=1 + each * tiny) for each in (2, 0, 1)]
    assert solve(Network(nodes, arcs, EXTENDED)).flows == [0, 1, 0]
    assert solve(Network(nodes, [Arc("a", "b", gain=1 - tiny)], EXTENDED)).status == "infeasible"


def test_a_conflict_names_its_limits_and_no_others():
    nodes = [
        Node("Mill", supply_max=99),
        Node("A", supply=-6),
        Node("B", supply=-5),
        Node("C", supply=-1),
    ]
    arcs = [Arc("Mill", name, bundles=("Bridge",) if name < "C" else ()) for name in "ABC"]
    result = solve(Network(nodes, arcs, EXTENDED, bundles=[Bundle("Bridge", 10)]))
    assert result.message == (
        "Infeasible: A needs 6 and B needs 5, but the bundle Bridge carries at most 10. "
        "In all, 11 must move and only 10 can."
    )
    assert [each["of"] for each in result.conflict] == ["A", "B", "Bridge"]


def test_a_demand_that_whole_units_cannot_meet_is_named():
    nodes = [Node("Mill", supply_max=9), Node("Shop", supply=-5)]
    network = Network(nodes, [Arc("Mill", "Shop", gain=2)], EXTENDED, whole_units=True)
    result = solve(network)
    assert "Shop has the supply −5, but its arcs can move only multiples of 2" in result.message
    assert solve(result.remedy.apply(network)).flows == [Fraction(5, 2)]


def test_the_proof_refuses_a_wrong_cost_a_loose_bound_and_wrong_prices():
    integer = solve(depots(0, 3, 5)).solution
    linear = solve(edits.set_nodes(integer.network, range(3), fixed_cost=0)).solution
    lower = replace(linear.dual, prices=[Fraction(price, 2) for price in linear.dual.prices])
    for wrong, reason in (
        (replace(integer, cost=integer.cost - 1), "do not give the cost"),
        (replace(integer, bound=integer.cost - 1), "leaves a gap"),
        (replace(linear, dual=lower), "leave a gap"),
    ):
        with pytest.raises(ProofError, match=reason):
            wrong.check(unmonitored)


def test_the_exported_program_has_the_same_optimum(tmp_path):
    for network in (depots(1, 4, 9), edits.set_extras(depots(2, 3, 6), whole_units=True)):
        assert exported_optimum(network, tmp_path / "plan.lp") == pytest.approx(solve(network).cost)


def test_stopping_keeps_a_checked_plan_with_its_bound():
    network, seen = depots(0, 12, 40), []

    def stop_at_once(activity):
        if isinstance(activity, InterimProgress):
            seen.append(activity)
            raise Cancelled

    with pytest.raises(Cancelled):
        runner.solve(network, "auto", stop_at_once)
    assert all(word in seen[0] for word in ("Best cost", "bound", "gap"))
    kept = runner.prove_and_report(seen[0].interim(unmonitored), "", unmonitored)
    assert kept.status == "stopped" and "not proved optimal" in kept.message
    assert kept.bound <= solve(network).cost <= kept.cost


def test_the_time_limit_ends_with_status_4(tmp_path, capsys, monkeypatch):
    save(depots(0, 12, 40), path := tmp_path / "depots.netflow")
    assert main(["solve", "--json", "--time-limit", "1e-9", str(path)]) == 4
    assert "cost" not in json.loads(capsys.readouterr().out)
    # The clock stands still until there is a plan.
    monkeypatch.setattr(TimeLimit, "_is_up", lambda self: self._progress is not None)
    assert main(["solve", "--json", "--time-limit", "5", str(path)]) == 4
    answer = json.loads(capsys.readouterr().out)
    assert (answer["status"], len(answer["flows"])) == ("stopped", 12 * 40)
    assert answer["bound"] < answer["cost"]


def test_there_are_no_steps_and_no_other_method():
    with pytest.raises(InputError, match="solved only by “auto”"):
        steps(depots(0, 2, 2))
    with pytest.raises(InputError, match="solved only by “auto”"):
        solve(depots(0, 2, 2), "out-of-kilter")


def test_commodities_in_whole_units():
    network = edits.set_extras(case("commodities-half-units"), whole_units=True)
    with pytest.raises(InputError, match="cannot keep to whole units"):
        solve(network, "jewell")
    # Three trips round a ring, each two arcs long, share every arc with another.
    trips = [Commodity(a + b, {a: 1, b: -1}) for a, b in ("ac", "ba", "cb")]
    ring = [Arc(*ends, upper=1, cost=1) for ends in ("ab", "bc", "ca")]
    ring = Network(map(Node, "abc"), ring, "multi-commodity-max", commodities=trips)
    assert solve(ring).value == Fraction(3, 2)
    result = solve(edits.set_extras(ring, whole_units=True))
    assert (result.status, result.value, result.cost, result.bound) == ("optimal", 1, 2, 2)


@pytest.mark.parametrize("problem", ["multi-commodity", "multi-commodity-max"])
def test_random_commodities_in_whole_units_agree_with_their_exported_program(problem, tmp_path):
    for seed in range(30):
        network = edits.set_extras(random_commodities(seed, problem), whole_units=True)
        result = solve(network)
        optimum = exported_optimum(network, tmp_path / "whole.lp")
        assert result.cost == (None if optimum is None else pytest.approx(optimum)), seed
        amounts = [x for flows in (result.commodity_flows or {}).values() for x in flows.values()]
        assert all(isinstance(amount, int) for amount in amounts)
