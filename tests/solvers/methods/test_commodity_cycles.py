"""Many commodities with lower bounds and negative costs, which can send flow round cycles."""

import dataclasses
import math
import random
from collections import Counter

import pytest

from netflow_gui import Arc, Commodity, InputError, Network, Node, solve
from netflow_gui.base.progress import unmonitored
from netflow_gui.solvers.problems.multicommodity.routes import Routes
from netflow_gui.solvers.results.proof import ProofError
from tests.networks import random_commodities
from tests.solvers.methods.test_commodities import ALGORITHMS, PROBLEMS, by_arc_form


def with_cycles(seed, problem):
    rng, plain = random.Random(seed), random_commodities(seed, problem)

    def changed(arc):
        if arc.undirected:
            return arc
        lower = min(1, arc.upper) if rng.random() < 0.12 else 0
        upper = math.inf if rng.random() < 0.2 else arc.upper
        cost = -arc.cost if rng.random() < 0.3 else arc.cost
        return dataclasses.replace(arc, lower=lower, upper=upper, cost=cost)

    arcs = [
        *map(changed, plain.arcs),
        Arc("a", "a", upper=rng.choice([1, 2, math.inf]), cost=rng.choice([-1, 1, 1])),
    ]
    return Network(plain.nodes, arcs, problem, commodities=plain.commodities, bundles=plain.bundles)


def oil_and_salt(*arcs, problem=PROBLEMS[0], oil=1, **options):
    both = [Commodity("oil", {"a": oil, "b": -oil}), Commodity("salt", {"a": 2, "b": -2})]
    return Network(map(Node, "abc"), arcs, problem, commodities=both, **options)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("problem", PROBLEMS)
def test_answers_agree_with_an_independent_program(problem, algorithm):
    seen = Counter()
    for seed in range(60):
        network = with_cycles(seed, problem)
        (most, cost), result = by_arc_form(network), solve(network, algorithm)
        wanted = sum(b for each in network.commodities for b in each.supply.values() if b > 0)
        if most is None:
            assert "cannot be met" in result.message
        elif problem == PROBLEMS[0] and most < wanted - 1e-6:
            assert (result.status, result.carried) == ("infeasible", pytest.approx(most))
        elif cost == -math.inf:
            assert result.cycle
        else:
            assert result.cost == pytest.approx(cost, abs=1e-6)
            assert result.value in (None, pytest.approx(most))
        seen[result.status] += bool(result.solution.tables() or result.message)
    assert len(seen) == 3


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_a_lower_bound_is_on_all_commodities_together(algorithm):
    network = oil_and_salt(Arc("a", "b", cost=1), Arc("a", "b", lower=2, cost=5))
    result = solve(network, algorithm)
    assert (result.flows, result.cost, result.limit_prices["arcs"]) == ([1, 2], 11, {"1": -4})


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_a_cycle_meets_a_lower_bound_and_delivers_nothing(algorithm):
    arcs = Arc("a", "b", cost=1), Arc("b", "c", lower=4, cost=1), Arc("c", "b", cost=1)
    result = solve(oil_and_salt(*arcs, problem=PROBLEMS[1]), algorithm)
    assert (result.value, result.cost, result.flows) == (3, 11, [3, 4, 4])
    routes = [each for routes in result.routes.values() for each in routes]
    assert sum(each["flow"] for each in routes if each["nodes"][0] == each["nodes"][-1]) == 4


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_the_reasons_name_their_arcs(algorithm):
    narrow = Arc("a", "b"), Arc("b", "c", lower=4), Arc("c", "b", upper=3)
    result = solve(oil_and_salt(*narrow), algorithm)
    assert result.message == (
        "Infeasible: the lower bound 4 of b → c cannot be met, within c → b (3)."
    )
    assert result.blocking["arcs"] == [1, 2]
    paying = Arc("a", "b"), Arc("b", "c", commodities={"salt": {"cost": -3}}), Arc("c", "b", cost=1)
    result = solve(oil_and_salt(*paying), algorithm)
    assert (result.status, sorted(result.cycle)) == ("unbounded", [1, 2])
    assert "each unit of salt round the cycle" in result.message
    assert "costs −2" in result.message


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_what_is_infeasible_is_not_called_unbounded(algorithm):
    def status(*arcs, **options):
        return solve(oil_and_salt(*arcs, **options), algorithm).status

    assert status(Arc("a", "b", upper=2), Arc("c", "c", cost=-1)) == "infeasible"
    endless = {"problem": PROBLEMS[1], "oil": math.inf}
    assert status(Arc("a", "b"), Arc("c", "a", lower=1), **endless) == "infeasible"
    assert status(Arc("a", "b", lower=1), **endless) == "unbounded"


@pytest.mark.parametrize("problem", PROBLEMS)
def test_whole_units(problem):
    def solved(*arcs):
        return solve(oil_and_salt(Arc("a", "b"), *arcs, problem=problem, whole_units=True))

    assert solved(Arc("c", "c", lower=1.5, cost=3), Arc("b", "b", upper=2.5, cost=-1)).cost == 4
    assert solved(Arc("c", "c", lower=1.5, cost=-1)).status == "unbounded"
    no_whole = Arc("c", "c", lower=1.25, upper=1.75)
    assert "whole units" in solved(no_whole).message
    assert "whole units" in solved(no_whole, Arc("b", "b", cost=-1)).message


def test_an_undirected_arc_has_no_negative_cost_for_a_commodity():
    arc = Arc("a", "b", undirected=True, commodities={"oil": {"cost": -1}})
    with pytest.raises(InputError, match=r"Arc 1 .* negative cost −1 for oil"):
        solve(oil_and_salt(arc))


def test_the_proof_refuses_a_missed_lower_bound_and_a_missed_cycle():
    forced, paying = Arc("c", "c", lower=1), Arc("c", "c", upper=1, cost=-1)
    for loop, fault in (forced, "lower bound"), (paying, "gap"):
        good = solve(oil_and_salt(Arc("a", "b"), loop)).solution
        paths = Routes.of(good.routes.model, [(0, 1, [0]), (1, 2, [0])])
        with pytest.raises(ProofError, match=fault):
            good.of(paths, "", good.cheapest, None).certify(unmonitored)
