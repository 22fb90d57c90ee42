"""Every method played to its end with random valid moves, and invalid ones refused on the way."""

import itertools
import random
from collections import Counter
from fractions import Fraction

import pytest

from netflow_gui import Arc, InputError, Network, Node, load, solve
from netflow_gui.model.random_networks import RandomSettings, random_network
from netflow_gui.solvers.dispatch import runner
from netflow_gui.solvers.dispatch.registry import METHODS, method_named
from netflow_gui.solvers.teaching.practice import Practice
from netflow_gui.ui.common.resources import RESOURCES
from tests import networks
from tests.solvers.random_choices import random_steps

PAIRS = [(method.name, problem) for method in METHODS for problem in method.problems]
ODD = {
    "synthesis": lambda seed, _: networks.random_synthesis(seed),
    "shortest-path": lambda seed, _: networks.random_lengths(seed),
    "cut-tree": lambda seed, _: networks.random_links(seed),
    "parametric": lambda seed, _: networks.random_parametric(seed),
    "multi-commodity": networks.random_commodities,
    "multi-commodity-max": networks.random_commodities,
}


@pytest.mark.parametrize(("algorithm", "problem"), PAIRS)
def test_any_valid_moves_lead_to_the_optimum(algorithm, problem):
    seen = Counter()
    for seed in range(40):
        odd = ODD.get(problem, networks.random_network)(seed, problem)
        for network in (odd, *[random_network(RandomSettings(problem, 6, seed))] * (seed < 8)):
            network = method_named(algorithm, problem).as_exercise(network)
            try:
                expected = solve(network, algorithm)
            except InputError:
                continue
            result = random_steps(network, algorithm, random.Random(seed), seen)[-1].result
            for part in ("status", "cost", "value", "curve"):
                assert getattr(result, part) == getattr(expected, part), seed
    assert seen["refused"] > 20
    assert seen["own"] or problem == "parametric" or algorithm in ("hungarian", "dijkstra")


@pytest.mark.parametrize(("algorithm", "problem"), PAIRS)
def test_showing_every_answer_gives_the_stepwise_run(algorithm, problem):
    network = random_network(RandomSettings(problem, 5, 2))
    network = method_named(algorithm, problem).as_exercise(network)
    practice = Practice(network, algorithm)
    while practice.question:
        practice.show()
    texts = [step.text for step in runner.begin(network, algorithm).steps]
    assert [step.text for step in practice.timeline.steps] == texts


@pytest.fixture
def diamond():
    nodes = [Node("Mill", role="source"), Node("Dock"), Node("Yard"), Node("Shop", role="sink")]
    ends = [("Mill", "Dock"), ("Mill", "Yard"), ("Dock", "Shop"), ("Yard", "Shop")]
    arcs = [Arc(*pair, upper=upper) for pair, upper in zip(ends, (5, 2, 9, 3), strict=True)]
    return Practice(Network(nodes, arcs, "max-flow"), "ford-fulkerson")


def test_a_wrong_move_is_refused_in_the_networks_numbers_and_counted(diamond):
    assert diamond.answer([0]) == "The path must reach Shop."
    assert diamond.answer([0, 4]) is None
    assert diamond.answer(7) == "7 is too much: Mill → Dock can take only 5 more."
    assert diamond.answer(5) is None
    assert diamond.answer([0, 4]) == "Mill → Dock is full, 5 of 5, so it cannot be a forward arc."
    for answer in ([2, 6], 2):
        assert diamond.answer(answer) is None
    assert diamond.answer([0, 1]) == "Dock → Shop can take 4 more, so Shop can be reached too."
    diamond.show()
    assert (diamond.question, diamond.timeline.steps[-1].result.value) == (None, 7)
    assert diamond.score == "1 of 5 right at once; 4 wrong moves, 1 shown answer."


def test_a_past_choice_can_be_made_differently(diamond):
    for answer in ([0, 4], 5, [2, 6]):
        diamond.answer(answer)
    diamond.go_back(2)
    for answer in ([2, 6], 2):
        assert diamond.answer(answer) is None
    sent = (step.text for step in diamond.timeline.steps if step.kind == "augment")
    assert [*itertools.islice(sent, 2)] == [
        "Send 2 along Mill → Yard → Shop. The flow's value is now 2."
    ]


def test_algorithm_ii_asks_for_the_ratio_then_for_epsilon_max_and_its_cut():
    practice = Practice(load(RESOURCES / "examples/gomory-hu-1962.netflow"), "gomory-hu-primal")
    practice.show()
    assert "the flows come next" in practice.answer(Fraction(5, 2))
    assert practice.answer(5) is None
    assert practice.answer(5) == "5 is too much: beyond ε = 2.5, 1 – 2 gets less than its 6."
    assert practice.answer(Fraction(5, 2)) is None
    assert practice.answer([0]).startswith("That cut has the capacity 6, so it still carries")
    assert practice.answer([0, 2, 3]) is None
    assert any("the cost is 48.5" in step.text for step in practice.timeline.steps)


def test_a_commodity_whose_feeder_is_inactive_is_refused_for_that_reason():
    practice = Practice(load(RESOURCES / "examples/trading-a-bridge.netflow"), "jewell")
    assert practice.answer(1) == (
        "timber cannot start from Forest (V = 4): a feeder is inactive while V is above V₀ = 3."
    )


def test_any_two_nodes_of_a_group_can_be_parted():
    practice = Practice(load(RESOURCES / "examples/cut-tree.netflow"), "gomory-hu")
    assert practice.answer([2]) == "Pick two nodes, not 1."
    assert practice.answer([2, 4]) is None
    practice.show()
    assert practice.answer([2, 4]) == "C and E are in different groups already."
