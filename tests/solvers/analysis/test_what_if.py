"""Solving again, sensitivity and routes, each against plain solving from nothing."""

import random
from collections import Counter
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

from netflow_gui import Arc, InputError, Network, Node, solve
from netflow_gui.base.int_arrays import int_array
from netflow_gui.base.numbers import INFINITY
from netflow_gui.base.progress import unmonitored
from netflow_gui.model import edits
from netflow_gui.model.tables import Role
from netflow_gui.solvers.analysis.result_diff import Comparison
from netflow_gui.solvers.analysis.sensitivity import curves
from netflow_gui.solvers.analysis.sensitivity.effect import Effect, effect_between
from netflow_gui.solvers.analysis.sensitivity.ranging import analyse, of_arcs
from netflow_gui.solvers.analysis.sensitivity.residual_paths import NOWHERE, Moves, detours
from netflow_gui.solvers.backends.engine import Engine
from netflow_gui.solvers.dispatch.runner import solve_again
from netflow_gui.solvers.results.decomposition import decompose
from tests.networks import random_network, sparse_network

PROBLEMS = ["min-cost", "max-flow", "min-cost-max-flow", "transportation"]
HAIR = Fraction(1, 1000)


def optima(problem, count):
    """Every other one comes from a method that leaves no basis."""
    answers = (
        solve(random_network(seed, problem), ["auto", "out-of-kilter"][seed % 2])
        for seed in range(10**4)
    )
    return [next(each for each in answers if each.status == "optimal") for _ in range(count)]


def edited(network, rng):
    nodes, arcs = len(network.node_table), len(network.arc_table)
    arc, (one, other) = [rng.randrange(arcs)], rng.choices(range(nodes), k=2)
    amount, supply = rng.choice([0, 1, 2, 5, 30, Fraction(7, 3)]), network.node_table.supply

    def shift_supply():
        moved = edits.set_nodes(network, [one], supply=supply[one] + amount)
        return edits.set_nodes(moved, [other], supply=moved.node_table.supply[other] - amount)

    return rng.choice(
        [
            lambda: edits.set_arcs(network, arc, cost=amount - rng.randint(0, 2)),
            lambda: edits.set_arcs(network, arc, upper=rng.choice([amount, INFINITY])),
            lambda: edits.set_arcs(network, arc, lower=rng.randint(0, 1)),
            lambda: edits.set_arcs(network, arc, undirected=rng.random() < 0.5),
            lambda: edits.set_nodes(network, [one], capacity=rng.choice([9 * amount, INFINITY])),
            lambda: edits.add_arcs(network, [one], [other], cost=[amount], upper=[9]),
            lambda: edits.add_node(network, 0, 0),
            lambda: edits.reverse_arcs(network, arc),
            lambda: edits.delete(network, [one] * (rng.random() < 0.2), arc),
            lambda: edits.set_nodes(network, [one], role=rng.choice(list(Role)[:3])),
            shift_supply,
        ]
    )()


def totals(result):
    return result.status, result.cost, result.value


@pytest.mark.parametrize("problem", [*PROBLEMS, "compiled"])
def test_warm_and_cold_solves_agree_after_any_edits(problem):
    is_large, compared = problem == "compiled", 0
    for seed, last in enumerate(
        [solve(sparse_network(0, 400, 3200))] if is_large else optima(problem, 20)
    ):
        rng = random.Random(seed)
        for _ in range(150 if is_large else 25):
            try:
                network = edited(last.network, rng)
                cold = solve(network)
            except InputError:
                continue
            warm = solve_again(network, last)
            assert totals(warm) == totals(cold)
            compared += 1
            last = warm if warm.status == "optimal" and len(network.arc_table) else last
    assert compared > 100


def test_an_edit_that_changes_nothing_takes_no_pivot_and_keeps_the_flow():
    first = solve(sparse_network(1, 60, 300))
    idle = first.flows.index(0)
    again = solve_again(edits.set_arcs(first.network, [idle], cost=10**4), first)
    assert again.flows == first.flows


@pytest.mark.parametrize("arcs", [300, 3200])
def test_a_narrowed_arc_of_the_cut_only_takes_flow_away(arcs):
    network = sparse_network(2, arcs // 6, arcs).replace(problem="max-flow")
    network = edits.set_arcs(network, network.arc_table.upper.infinite.nonzero()[0], upper=50)
    network = edits.set_nodes(edits.set_nodes(network, [0], role=Role.SOURCE), [9], role=Role.SINK)
    first = solve(network)
    for arc in first.solution.cut.arcs.tolist():
        again = solve_again(edits.set_arcs(network, [arc], upper=first.flows[arc] - 1), first)
        assert again.value == first.value - 1
        assert {old - new for old, new in zip(first.flows, again.flows, strict=True)} == {0, 1}


def with_arc(result, arc, **values):
    try:
        return solve(edits.set_arcs(result.network, [arc], **values))
    except InputError:
        return None


def stays_optimal(result, arc, cost):
    other, change = with_arc(result, arc, cost=cost), cost - result.network.arcs[arc].cost
    return other is not None and other.cost == result.cost + abs(result.flows[arc]) * change


@pytest.mark.parametrize("problem", [p for p in PROBLEMS if p != "max-flow"])
def test_a_cost_range_holds_at_its_ends_and_fails_just_beyond(problem):
    for result in optima(problem, 30):
        for arc, found in enumerate(analyse(result, unmonitored).arcs):
            for end, way in ((found.lowest_cost, -1), (found.highest_cost, 1)):
                if abs(end) == INFINITY:
                    assert stays_optimal(result, arc, way * 10**6)
                else:
                    assert stays_optimal(result, arc, end)
                    assert not stays_optimal(result, arc, end + way * HAIR)


@pytest.mark.parametrize("problem", PROBLEMS)
def test_a_unit_of_capacity_is_worth_what_solving_again_finds(problem):
    for result in optima(problem, 40):
        for arc, found in enumerate(analyse(result, unmonitored).arcs):
            for change, effect in ((1, found.more), (-1, found.less)):
                other = with_arc(result, arc, upper=result.network.arcs[arc].upper + change)
                is_optimal = other is not None and other.status == "optimal"
                assert effect == (effect_between(result, other) if is_optimal else None)


@pytest.mark.parametrize("problem", PROBLEMS)
def test_an_arc_is_tied_if_another_optimum_has_another_flow_on_it(problem):
    seen = set()
    for result in optima(problem, 30):
        for row, found in enumerate(analyse(result, unmonitored).arcs):
            arc, flow = result.network.arcs[row], result.flows[row]
            if not arc.undirected:
                forced = (
                    with_arc(result, row, lower=x, upper=x)
                    for x in (flow + HAIR, flow - HAIR)
                    if arc.lower <= x <= arc.upper
                )
                assert found.is_tied == any(totals(each) == totals(result) for each in forced)
                seen.add(found.is_tied)
    assert seen == {True, False}


def test_in_a_chain_of_equal_arcs_none_is_worth_widening_alone():
    nodes = [Node("s", role="source"), Node("a"), Node("t", role="sink")]
    result = solve(Network(nodes, [Arc("s", "a", upper=3), Arc("a", "t", upper=3)], "max-flow"))
    found = analyse(result, unmonitored)
    assert [(arc.more, arc.less) for arc in found.arcs] == [(Effect(), Effect(value=-1))] * 2
    assert (found.bottlenecks, found.is_unique) == ([], True)


def test_the_compiled_search_gives_ranges_that_hold():
    result = solve(sparse_network(0, 400, 3200))
    rows = np.array(result.solution.flows.nonzero()[::40])
    everything = analyse(result, unmonitored).arcs
    for arc, found in zip(rows.tolist(), of_arcs(result, rows, unmonitored), strict=True):
        assert found == everything[arc]
        highest = min(found.highest_cost, 10**6)
        assert stays_optimal(result, arc, highest)
        assert stays_optimal(result, arc, highest + HAIR) == (highest == 10**6)


@pytest.mark.parametrize("problem", PROBLEMS)
def test_the_curves_pass_through_every_optimum_and_bend_at_their_corners(problem):
    for seed, result in enumerate(optima(problem, 50)):
        arc, problem_type = seed % len(result.flows), result.network.problem_type
        lines = {"upper": curves.against_capacity(result, arc, unmonitored)}
        lines |= (
            {"cost": curves.against_cost(result, arc, unmonitored)}
            if problem_type.has_costs
            else {}
        )
        for column, line in lines.items():
            for place, (x, y) in enumerate(line.corners):
                for tried in (x - 50, x - HAIR, x, x + HAIR, x + 500):
                    other = with_arc(result, arc, **{column: tried})
                    is_value = column == "upper" and problem_type.maximises_flow
                    assert line.at(tried) == (other and (other.value if is_value else other.cost))
                assert not place or line.at(x - HAIR) + line.at(x + HAIR) != 2 * y


@pytest.mark.parametrize("problem", PROBLEMS)
def test_routes_and_cycles_add_up_to_the_flow(problem):
    for result in optima(problem, 40):
        carried, arcs = Counter(), result.network.arc_table
        for amount, route in decompose(result):
            assert amount > 0
            for arc, start, end in zip(route.arcs, route.nodes, route.nodes[1:], strict=False):
                assert {start, end} == {arcs.tail[arc], arcs.head[arc]}
                carried[arc] += amount if start == arcs.tail[arc] else -amount
        assert [carried[arc] for arc in range(len(arcs))] == result.flows


def test_a_comparison_follows_the_arcs_through_a_deletion():
    arcs = [Arc("a", "b", upper=2, cost=1), Arc("a", "b", cost=4)]
    old = solve(Network([Node("a", supply=3), Node("b", supply=-3)], arcs))
    comparison = Comparison(old, solve(edits.delete(old.network, [], [0])), "the last answer")
    assert list(comparison.changes) == [2]
    assert "(cost 6): cost +6; the flow differs on 1 arc" in comparison.sentence


@pytest.mark.parametrize(("is_compiled", "unit"), [(True, 1), (False, 1), (False, 2**59)])
def test_the_ways_round_an_arc_are_those_that_networkx_finds(is_compiled, unit):
    def shortest(moves, start, end, banned):
        graph = nx.MultiDiGraph()
        graph.add_nodes_from([start, end])
        rows = zip(*(column.tolist() for column in moves), strict=True)
        graph.add_weighted_edges_from(row[:3] for row in rows if row[3] != banned)
        return nx.single_source_dijkstra_path_length(graph, start).get(end, NOWHERE)

    rng = np.random.default_rng(0)
    for queries in (20, 150) * 4:
        lengths = int_array([unit * each for each in rng.choice([0, 0, 1, 4, 7], 60).tolist()])
        moves = Moves(*rng.integers(25, size=(2, 60)), lengths, np.arange(60) // 2)
        asked = *rng.integers(25, size=(2, queries)), rng.choice([-2, -2, 3, 8], queries)
        found = detours(moves, 25, *asked, Engine(is_compiled))
        assert found.tolist() == [shortest(moves, *each) for each in zip(*asked, strict=True)]
