import itertools
import random
from collections import Counter
from fractions import Fraction

import pytest

from netflow_gui import Arc, InputError, Network, Node, solve, steps
from netflow_gui.model import edits
from netflow_gui.solvers.teaching.practice import Practice
from tests.solvers.linear_program import solve_as_lp
from tests.solvers.random_choices import random_steps
from tests.solvers.replay import example, replay


def random_assignment(seed):
    rng = random.Random(seed)
    rows, columns = ([f"{side}{n}" for n in range(rng.randint(1, 6))] for side in "WJ")
    unit, density = rng.choice([1, Fraction(1, 3), 10**30]), rng.choice([0.4, 0.8, 1])
    nodes = [Node(name, supply=1) for name in rows] + [Node(name, supply=-1) for name in columns]
    pairs = [*itertools.product(rows, columns), (rows[0], columns[0])]
    arcs = [Arc(*pair, cost=rng.randint(-3, 9) * unit) for pair in pairs if rng.random() < density]
    return Network(nodes, arcs, "transportation"), unit


def test_each_step_does_what_it_says_and_the_answer_is_the_independent_solvers():
    kinds = Counter()
    for seed in range(100):
        network, unit = random_assignment(seed)
        for step, _ in replay(network, "hungarian"):
            kinds[step.kind] += 1
            _check(step)
        expected = solve(network)
        if unit <= 1:
            status, cost, _ = solve_as_lp(network)
            assert (step.result.status, step.result.cost) == (status, pytest.approx(cost))
        chosen = random_steps(network, "hungarian", random.Random(seed))[-1]
        for result in (step.result, chosen.result):
            assert (result.status, result.cost) == (expected.status, expected.cost)
    assert min(kinds[kind] for kind in ("adjust", "no assignment", "full assignment")) > 3


def _check(step):
    workings, matrix = step.workings, step.workings.matrix
    cells = itertools.product(range(matrix.size), repeat=2)
    entries = {cell: workings.entry(*cell) for cell in cells if matrix.is_allowed[cell]}
    assert step.kind == "start" or min(entries.values(), default=0) >= 0
    assert all(entries[row, column] == 0 for column, row in workings.row_of.items())
    assert len({*workings.row_of.values()}) == len(workings.row_of)
    if step.kind == "cover":
        lines = [node for node in (*matrix.rows, *matrix.columns) if node in workings.cover]
        assert len(lines) == len(workings.row_of) < matrix.size
        for (row, column), entry in entries.items():
            assert entry or matrix.rows[row] in lines or matrix.columns[column] in lines


def test_the_example_needs_two_rounds_of_lines():
    kinds = [step.kind for step in steps(example("covering-zeros"), "hungarian")]
    assert kinds.count("adjust") == 2


def test_a_wrong_cover_is_refused_with_its_reason():
    practice = Practice(example("covering-zeros"), "hungarian")
    while practice.question.topic != "cover":
        practice.show()
    assert practice.answer([0]) == "No line covers the zero at Ben → Cut."
    assert practice.answer([0, 1, 2, 3]) == "That takes 4 lines, but the zeros need only 3."


def test_what_is_no_assignment_is_refused_by_name():
    network = example("covering-zeros")
    with pytest.raises(InputError, match="not so at Ben"):
        solve(edits.set_nodes(network, [1], supply=2), "hungarian")
    with pytest.raises(InputError, match="the bounds of Ada → Cut"):
        solve(edits.set_arcs(network, [0], lower=1), "hungarian")
