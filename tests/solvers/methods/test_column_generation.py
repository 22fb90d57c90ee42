"""What column generation does for large networks: its trees, its speed-ups, and Stop."""

import dataclasses
import random
import re
from collections import Counter
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

from netflow_gui import Network, solve
from netflow_gui.base.progress import InterimProgress, unmonitored
from netflow_gui.model.commodity_model import CommodityModel
from netflow_gui.solvers.dispatch import runner
from netflow_gui.solvers.methods.column_generation import pricing
from netflow_gui.solvers.methods.column_generation.formulation import Formulation
from netflow_gui.solvers.results.proof import ProofError
from tests.networks import crowded_grid
from tests.solvers.methods.test_commodities import PROBLEMS


def with_arcs(network, change):
    arcs = [dataclasses.replace(arc, **change(arc)) for arc in network.arcs]
    return Network(network.nodes, arcs, network.problem, commodities=network.commodities)


def crowded(problem):
    """In the first problem everything fits, although not on the cheapest routes."""
    upper = 42 if problem == PROBLEMS[0] else 24
    return with_arcs(crowded_grid(9, 250, problem=problem), lambda _: {"upper": upper})


def stops_of(network):
    """The answer, and what Stop would have kept at each different report."""
    reports = {}

    def monitor(activity):
        if isinstance(activity, InterimProgress):
            reports[activity.cost, activity.bound] = activity

    best = runner.solve(network, "auto", monitor)
    every = list(reports.values())
    stops = (each.interim(unmonitored) for each in [*every[::3], every[-1]])
    return best, [runner.prove_and_report(each, "auto", unmonitored) for each in stops]


@pytest.mark.parametrize("is_compiled", [False, True])
def test_trees_grown_again_have_the_distances_of_a_new_search(monkeypatch, is_compiled):
    monkeypatch.setattr(pricing, "_MIN_COMPILED_VISITS", 0 if is_compiled else 10**9)
    monkeypatch.setattr(pricing, "_MIN_SHARED_VISITS", 0)
    network, rng = (
        with_arcs(crowded_grid(5, 20), lambda arc: {"cost": arc.cost // 30}),
        random.Random(0),
    )
    formulation = Formulation(CommodityModel(network))
    pricer, demands = pricing.Pricer(formulation, unmonitored), np.arange(20)
    for most in (0, 1, 50, 2, 2, 0):
        tolls = [rng.randint(0, most) for _ in network.arcs]
        found = pricer.price(np.array(tolls), 10**6, 1, True)
        graph = nx.DiGraph()
        for arc, toll in zip(network.arcs, tolls, strict=True):
            graph.add_edge(arc.tail, arc.head, weight=arc.cost + toll)
        paths = pricer.paths(found, demands).lists()
        for each, gain, moves in zip(network.commodities, found.gain, paths, strict=True):
            length = nx.dijkstra_path_length(graph, *each.supply)
            assert 10**6 - gain == length
            assert sum(network.arcs[m >> 1].cost + tolls[m >> 1] for m in moves) == length


@pytest.mark.parametrize("problem", PROBLEMS)
def test_stop_keeps_a_feasible_plan_and_a_true_bound(problem):
    best, stops = stops_of(network := crowded(problem))
    assert {each.status for each in stops} == {"stopped"}
    assert all(each.bound is None or each.bound <= best.cost for each in stops)
    plans = [each for each in stops if each.cost is not None]
    assert plans[0].cost != plans[-1].cost == pytest.approx(best.cost)
    assert plans[-1].bound == pytest.approx(best.cost)
    for plan in plans[0], plans[len(plans) // 2]:
        loads, carried = Counter(), 0
        for each in network.commodities:
            for route in plan.routes[each.name]:
                assert [route["nodes"][0], route["nodes"][-1]] == list(each.supply)
                loads.update(dict.fromkeys(route["arcs"], route["flow"]))
                carried += route["flow"]
        assert all(x <= network.arcs[arc].upper * (1 + 1e-9) for arc, x in loads.items())
        assert plan.cost == pytest.approx(sum(network.arcs[a].cost * x for a, x in loads.items()))
        assert carried == pytest.approx(plan.value or best.solution.routes.model.wanted)
        assert "not proved optimal" in plan.message
        assert plan.limit_prices is None
    with pytest.raises(ProofError, match="bound"):
        dataclasses.replace(plans[0].solution, bound=best.cost).certify(unmonitored)


def test_a_plan_in_fractions_is_not_kept_where_whole_units_are_asked_for():
    plain = crowded_grid(3, 6)
    network = Network(
        plain.nodes, plain.arcs, plain.problem, commodities=plain.commodities, whole_units=True
    )
    stops = [each for each in stops_of(network)[1] if each.algorithm == "column-generation"]
    assert stops
    assert all(each.flows is None for each in stops)


def test_costs_with_many_decimal_places_keep_the_compiled_search_and_the_exact_answer(monkeypatch):
    plain, part, engines = crowded(PROBLEMS[0]), Fraction("0.333333333333333333"), []
    grow = pricing.Pricer._grow

    def watched(pricer, engine, *rest):
        engines.append(engine.is_compiled)
        grow(pricer, engine, *rest)

    expected = solve(plain).cost * part
    monkeypatch.setattr(pricing.Pricer, "_grow", watched)
    assert solve(with_arcs(plain, lambda arc: {"cost": arc.cost * part})).cost == expected
    assert all(engines[:-1])


def test_a_network_that_is_too_full_says_how_much_fits():
    most = solve(network := crowded(PROBLEMS[1]))
    result = solve(network.replace(problem=PROBLEMS[0]))
    assert (result.status, result.carried) == ("infeasible", most.value)


def test_stop_keeps_the_proof_that_not_all_fits():
    network = crowded(PROBLEMS[1]).replace(problem=PROBLEMS[0])
    reports = []
    best = runner.solve(network, "auto", reports.append)
    first = next(each for each in reports if "Not all fits" in each)
    stop = runner.prove_and_report(first.interim(unmonitored), "auto", unmonitored)
    assert stop.status == best.status == "infeasible"
    most, wanted = map(int, re.search(r"no more than (\d+) of (\d+)", stop.message).groups())
    assert best.carried <= most < wanted == best.solution.routes.model.wanted
    assert stop.blocking["arcs"]
    roomy = CommodityModel(crowded(PROBLEMS[0]))
    with pytest.raises(ProofError, match="all could be delivered"):
        dataclasses.replace(stop.solution, model=roomy).certify(unmonitored)
