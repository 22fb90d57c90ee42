"""Successive shortest paths and cycle cancelling, step by step."""

from collections import Counter

import pytest

from netflow_gui import steps
from netflow_gui.solvers.teaching.practice import Practice
from tests.networks import random_network
from tests.solvers.replay import arc_rows, example, excesses, replay

PROBLEMS = ["min-cost", "min-cost-max-flow"]


def residual_costs(state):
    """The reduced cost of each open move."""
    costs = {}
    for arc, (tail, head, lower, upper, cost) in enumerate(arc_rows(state.reduction)):
        assert lower <= state.flows[arc] <= upper
        reduced = cost + state.prices[tail] - state.prices[head]
        if state.flows[arc] < upper:
            costs[arc, True] = reduced
        if state.flows[arc] > lower:
            costs[arc, False] = -reduced
    return costs


@pytest.mark.parametrize("problem", PROBLEMS)
def test_every_path_is_shortest_and_no_reduced_cost_turns_negative(problem):
    kinds = Counter()
    for seed in range(50):
        for step, state in replay(random_network(seed, problem), "successive-shortest-paths"):
            kinds[step.kind] += 1
            costs = residual_costs(state)
            if step.kind in ("fill", "shortest path", "new prices", "augment", "no excess"):
                assert min(costs.values(), default=0) >= 0
            if step.kind == "shortest path":
                end = state.reduction.ends_of(*step.path[-1])[1]
                assert sum(costs[move] for move in step.path) == state.labels[end].level
                assert excesses(state)[end] < 0
            if step.kind == "new prices":
                assert not any(costs[move] for move in step.path)
            assert step.kind != "no excess" or not any(excesses(state))
    assert all(kinds[kind] for kind in ("first prices", "fill", "no path", "augment"))


@pytest.mark.parametrize("problem", PROBLEMS)
def test_every_cycle_is_negative_and_is_cancelled_in_a_feasible_flow(problem):
    cancelled = 0
    for seed in range(50):
        for step, state in replay(random_network(seed, problem), "cycle-cancelling"):
            costs = residual_costs(state)
            if step.kind == "negative cycle":
                cost = sum(costs[move] for move in step.path)
                assert cost < 0
                assert step.text.endswith(f" {state.reduction.show_price(cost)} a unit.")
            if step.kind == "cancel":
                cancelled += 1
                assert not any(excesses(state))
                assert any(move not in costs for move in step.path)
    assert cancelled > 10


def test_the_examples_need_their_interesting_moves():
    paths = steps(example("second-thoughts"), "successive-shortest-paths")
    assert any("takes flow back from Ford → Mill" in step.text for step in paths)
    cycles = steps(example("cancelling-cycles"), "cycle-cancelling")
    assert [step.kind for step in cycles].count("cancel") >= 2


def test_a_path_that_is_not_shortest_is_refused_in_the_networks_numbers():
    practice = Practice(example("second-thoughts"), "successive-shortest-paths")
    assert practice.answer([2, 8]) == (
        "With Farm → Mill the reduced costs add up to 5, but Mill can be reached for 2."
    )
