"""What a step says is true of the state at that step."""

import re

import numpy as np
import pytest

from netflow_gui import load, steps
from netflow_gui.base.numbers import parse_number
from netflow_gui.solvers.dispatch import runner
from netflow_gui.solvers.methods.jewell import narration
from netflow_gui.solvers.methods.jewell.moves import direct_chain
from netflow_gui.solvers.reduction.kilter import reduced_costs
from netflow_gui.solvers.reduction.reduced_network import ArcKind
from netflow_gui.solvers.steps.step import ArcMark, RunState
from netflow_gui.ui.common.resources import RESOURCES
from tests.networks import SAMPLES, random_commodities, random_network


def fault(name):
    return load(SAMPLES / "faults" / f"{name}.netflow")


def texts(network, method, *kinds):
    return [step.text for step in steps(network, method) if step.kind in kinds]


def test_no_direct_chain_is_left_when_the_exchange_phase_says_so(monkeypatch):
    honest, claims = narration.Narrator.exchange, []

    def checked(self, amounts):
        layers = self._layers
        claims.append(not any(direct_chain(layers, k) for k in range(len(layers.branches))))
        return honest(self, amounts)

    monkeypatch.setattr(narration.Narrator, "exchange", checked)
    names = "jewell-direct-chain-left", "jewell-ambiguous-names"
    for network in [
        *map(fault, names),
        *(random_commodities(seed, "multi-commodity-max") for seed in range(20)),
    ]:
        list(steps(network, "jewell"))
    assert claims and all(claims)


def test_jewell_tells_twin_branches_apart_and_announces_backward_moves():
    said = " ".join(texts(fault("jewell-ambiguous-names"), "jewell", "break-down", "loop"))
    assert "A → B (no. 6) for z and the break-down of A → B (no. 10) for z" in said
    assert "It runs backward on" in said


def test_the_simplex_method_says_when_entering_arcs_tie():
    seen = set()
    for seed in range(25):
        run = runner.begin(random_network(seed, "min-cost"), "network-simplex")
        state, reduction = RunState.at_start(run.reduction), run.reduction
        for step in run.steps:
            if (
                step.kind == "entering arc"
                and "Of the arcs" in step.text
                and "lowest" not in step.text
            ):
                reduced = reduced_costs(reduction, np.array(state.prices))
                is_full = np.array(
                    [state.marks[arc] == ArcMark.AT_UPPER for arc in range(len(reduced))]
                )
                gains = np.where(is_full, reduced, -reduced)[
                    reduction.arcs.kind != ArcKind.ARTIFICIAL
                ]
                is_tied = np.count_nonzero(gains == gains[step.arc]) > 1
                seen.add(is_tied)
                assert ("ties with" in step.text) == is_tied, (seed, step.text)
            state.apply(step)
            reduction = step.reduction or reduction
    assert seen == {True, False}


def test_delta_is_the_lesser_of_delta_1_and_delta_2():
    sides = set()
    for seed in range(30):
        for text in texts(random_network(seed, "min-cost"), "out-of-kilter", "price change"):
            one, two, delta = (
                parse_number(re.search(f"{name} = ([^ ,]*[^ ,.])", text)[1])
                for name in ("δ₁", "δ₂", "δ")
            )
            assert delta == min(one, two), text
            sides.add(one < two)
    assert sides == {True, False}


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("hitchcock-k-full-cell", "k = 5, at O2 → D1; O1 → D1 and"),
        (
            "hitchcock-k-negative-cell",
            "full cell O1 → D2, in an unlabelled row and a labelled column, has the difference −3",
        ),
    ],
)
def test_k_is_explained_by_the_cell_that_sets_it(name, reason):
    assert reason in " ".join(texts(fault(name), "hitchcock", "dual change"))


def test_the_example_of_an_assignment_needs_a_dual_change():
    assert texts(load(RESOURCES / "examples" / "best-team.netflow"), "hitchcock", "dual change")


def test_a_cycle_that_lowers_the_return_arc_says_so():
    first, second = texts(fault("parametric-against-return-arc"), "out-of-kilter", "breakthrough")
    assert ("takes flow back" in first, "takes flow back" in second) == (False, True)
