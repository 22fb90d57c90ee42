import random
from collections import Counter

import pytest

from netflow_gui import solve, steps
from netflow_gui.solvers.steps.step import COST, ArcMark
from netflow_gui.solvers.teaching.practice import Practice
from tests.networks import random_network
from tests.solvers.random_choices import random_steps
from tests.solvers.replay import arc_rows, example, excesses, replay

NAME, RULES = "transportation-simplex", ["north-west", "least-cost", "vogel"]


@pytest.mark.parametrize(("rule", "first_cost"), [*zip(RULES, [520, 475, 475], strict=True)])
def test_the_three_starts_have_their_known_costs(rule, first_cost):
    run = list(steps(example("three-starts"), NAME, rule=rule))
    costs = [step.measures[COST] for step in run if step.measures]
    assert (costs[0], costs[-1], run[-1].result.cost) == (first_cost, 435, 435)


def test_vogels_first_penalties():
    _, step, *_ = steps(example("three-starts"), NAME, rule="vogel")
    assert list(step.workings.penalties.values()) == [8, 2, 10, 6, 5, 7, 7]
    assert step.text.endswith("The greatest penalty is 10, in row South (14 − 4 = 10).")


@pytest.mark.parametrize("rule", RULES)
def test_each_step_does_what_it_says(rule):
    kinds = Counter()
    for seed in range(60):
        network = random_network(seed, "transportation")
        for step, state in replay(network, NAME, rule):
            kinds[step.kind] += 1
            _check(step, state)
        expected = solve(network)
        chosen = random_steps(network, NAME, random.Random(seed), rule=rule)[-1]
        for result in (step.result, chosen.result):
            assert (result.status, result.cost) == (expected.status, expected.cost)
    assert min(kinds[kind] for kind in ("pivot", "no plan", "no saving")) > 3


def _check(step, state):
    arcs, workings, reduction = arc_rows(state.reduction), step.workings, state.reduction
    basic = [arc for arc, mark in enumerate(state.marks) if mark == ArcMark.HEAVY]
    for (_, _, lower, upper, _), flow, mark in zip(arcs, state.flows, state.marks, strict=True):
        assert lower <= flow <= upper
        assert mark == ArcMark.HEAVY or flow == (upper if mark == ArcMark.AT_UPPER else lower)
    if step.kind in ("first plan", "pivot") and workings.plan.rows and workings.plan.columns:
        excess = excesses(state)
        for (row, column), flow in workings.artificial.items():
            excess[row] -= flow
            excess[column] += flow
        assert not any(excess)
        assert len(basic) + len(workings.artificial) == len(excess) - 1
        cost = sum(arc[4] * flow for arc, flow in zip(arcs, state.flows, strict=True))
        assert step.measures[COST] == reduction.total_cost(cost)
    if prices := workings.prices:
        reduced = [cost + prices[tail] - prices[head] for tail, head, _, _, cost in arcs]
        assert not any(reduced[arc] for arc in basic)
        savings = [
            value if mark == ArcMark.AT_UPPER else -value * (arc[2] < arc[3])
            for value, mark, arc in zip(reduced, state.marks, arcs, strict=True)
        ]
        if step.kind == "entering cell":
            assert savings[step.arc] == max(savings) > 0
            assert ("ties" in step.text) == (savings.count(max(savings)) > 1)
        if step.kind == "no saving":
            assert max(savings) <= 0


def test_a_stray_cell_of_a_loop_is_refused_by_its_row_or_column():
    practice = Practice(example("three-starts"), "transportation-simplex")
    while practice.question.form != "path":
        practice.show()
    first, _, third, *_ = practice.default_answer
    assert practice.answer([third]).startswith("The next cell must lie in column")
    assert practice.answer([first, third]).startswith("The next cell must lie in row")
