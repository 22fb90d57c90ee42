import random
from itertools import groupby

import pytest

from netflow_gui import solve
from netflow_gui.base.int_arrays import int_array
from netflow_gui.base.progress import unmonitored
from netflow_gui.solvers.dispatch import runner
from netflow_gui.solvers.steps.step import RunState
from netflow_gui.solvers.teaching.timeline import Timeline, record
from tests.networks import PROBLEM_METHODS, random_network, seeds, sparse_network


def recorded(network, algorithm, **limits):
    """The timeline, and the state after each step as it was while the method ran."""
    run = runner.begin(network, algorithm)
    timeline, state, states = (
        Timeline(run.method, run.reduction),
        RunState.at_start(run.reduction),
        [],
    )
    for step in record(run, timeline, unmonitored, **limits):
        state.apply(step)
        states.append(state.copy())
    return timeline, states


@pytest.mark.parametrize(("problem", "algorithm"), PROBLEM_METHODS)
def test_stepping_back_restores_each_state_and_the_last_is_the_answer(problem, algorithm):
    for seed in seeds(60, algorithm):
        timeline, states = recorded(random_network(seed, problem, seed % 2), algorithm)
        for index in reversed(range(len(states))):
            assert timeline.state_at(index) == states[index]
        result = timeline.steps[-1].result
        if result.status == "optimal":
            assert list(timeline.reduction.user_flows(int_array(states[-1].flows))) == result.flows


def test_seeking_anywhere_in_a_long_run():
    timeline, states = recorded(sparse_network(1, 60, 300), "out-of-kilter")
    assert len(states) > 1000
    for index in random.Random(0).sample(range(len(states)), 300):
        assert timeline.state_at(index) == states[index]


def test_iterations_are_stepped_through_in_both_directions():
    timeline, states = recorded(sparse_network(1, 16, 40), "out-of-kilter")
    forward, backward = [0], [len(states) - 1]
    while forward[-1] != len(states) - 1:
        forward.append(timeline.next_iteration_end(forward[-1]))
        backward.append(timeline.previous_iteration_end(backward[-1]))
    assert forward == backward[::-1]
    assert [timeline.steps[index].iteration for index in forward[:-1]] == [*range(len(forward) - 1)]


def test_a_run_that_outgrows_its_memory_says_so_and_ends_with_the_answer():
    network = sparse_network(1, 60, 300)
    timeline, _ = recorded(network, "out-of-kilter", most_bytes=70_000)
    assert len(timeline.steps) < 200
    assert "too many to keep" in timeline.steps[-1].text
    assert timeline.steps[-1].result.cost == solve(network).cost


def test_an_arcs_trail_is_every_point_that_it_has_been_at():
    timeline, states = recorded(sparse_network(1, 16, 40), "out-of-kilter")
    arcs, index = timeline.reduction.arcs, len(states) - 5
    for arc, (tail, head, cost) in enumerate(zip(arcs.tail, arcs.head, arcs.cost, strict=True)):
        points = [
            (s.flows[arc], cost + s.prices[tail] - s.prices[head]) for s in states[: index + 1]
        ]
        assert timeline.trail(arc, index, states[index]) == [key for key, _ in groupby(points)]
