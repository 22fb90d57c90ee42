"""What a step says is true of the state at that step."""

import random
import re
from itertools import product

import numpy as np
import pytest

from netflow_gui import Arc, Network, Node, load, steps
from netflow_gui.base.numbers import parse_number
from netflow_gui.model.tables import Basis
from netflow_gui.solvers.dispatch import runner
from netflow_gui.solvers.dispatch.registry import method_named
from netflow_gui.solvers.methods.out_of_kilter.transitions import BREAKTHROUGH, NON_BREAKTHROUGH
from netflow_gui.solvers.reduction.kilter import kilter_of, reduced_costs
from netflow_gui.solvers.reduction.reduced_network import ArcKind
from netflow_gui.solvers.steps.step import ArcMark, RunState, Unknowns
from tests.networks import SAMPLES, random_network
from tests.solvers.random_choices import random_steps
from tests.solvers.replay import arc_rows, example, replay


def fault(name):
    return load(SAMPLES / "faults" / f"{name}.netflow")


def texts(network, method, *kinds):
    return [step.text for step in steps(network, method) if step.kind in kinds]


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
    assert texts(example("best-team"), "hitchcock", "dual change")


def test_a_cycle_that_lowers_the_return_arc_says_so():
    first, second = texts(fault("parametric-against-return-arc"), "out-of-kilter", "breakthrough")
    assert ("takes flow back" in first, "takes flow back" in second) == (False, True)


def test_the_textbook_basis_is_worked_out_from_the_leaves_and_from_the_root():
    picked = [Basis.LOWER] * 8
    picked[1] = picked[3] = picked[6] = picked[7] = Basis.TREE
    picked[4] = Basis.UPPER
    network = example("simplex-from-a-basis")
    network = network.replace(arc_table=network.arc_table.put(np.arange(8), start_basis=picked))
    found = list(steps(network, "network-simplex", rule="worked-basis"))[1:9]
    assert [(step.marked_arcs[0] + 1, last_number(step.text)) for step in found] == [
        *((2, 3), (4, 2), (8, 1), (7, 1)),
        *((8, 11), (7, 10), (2, 27), (4, 28)),
    ]


def last_number(text):
    return parse_number(text.split()[-1].rstrip("."))


@pytest.mark.parametrize("problem", ["min-cost", "min-cost-max-flow", "transportation"])
def test_each_value_of_a_basis_is_the_state_s_in_any_valid_order(problem):
    for seed in range(8):
        network, rule = random_network(seed, problem), "worked-basis"
        reduction = runner.begin(network, "network-simplex").reduction
        state, unknowns = RunState.at_start(reduction), Unknowns()
        for step in random_steps(network, "network-simplex", random.Random(seed), rule=rule):
            state.apply(step)
            if step.kind == "basic flow":
                (arc,) = unknowns.flows - step.unknowns.flows
                assert last_number(step.text) == reduction.amount(state.flows[arc])
            elif step.kind == "basic price":
                (node,) = unknowns.prices - step.unknowns.prices
                assert last_number(step.text) == reduction.price(state.prices[node])
            else:
                assert not any(unknowns)
            unknowns = step.unknowns


def test_the_diagrams_have_exactly_the_transitions_that_happen():
    seen = {"breakthrough": set(), "price change": set()}
    for seed in range(60):
        network, rng = random_network(seed, "min-cost"), random.Random(seed)
        arcs, nodes = network.arc_table, network.node_table
        flows = [rng.randint(-2, 9) for _ in range(len(arcs))]
        prices = [rng.randint(-6, 6) for _ in range(len(nodes))]
        network = network.replace(
            arc_table=arcs.put(
                np.flatnonzero(~arcs.undirected), start_flow=flows[: sum(~arcs.undirected)]
            ),
            node_table=nodes.put(np.arange(len(nodes)), start_price=prices),
        )
        before = []
        for step, state in replay(network, "out-of-kilter"):
            if step.measures is not None:
                now = [
                    kilter_of(flow, lower, upper, cost + state.prices[i] - state.prices[j])[0]
                    for (i, j, lower, upper, cost), flow in zip(
                        arc_rows(state.reduction), state.flows, strict=True
                    )
                ]
                changes = {(old, new) for old, new in zip(before, now, strict=False) if old != new}
                seen.get(step.kind, set()).update(changes)
                before = now
    assert seen == {"breakthrough": {*BREAKTHROUGH}, "price change": {*NON_BREAKTHROUGH}}


@pytest.mark.parametrize("name", ["three-starts", "surplus-and-limits"])
def test_the_out_of_kilter_table_has_the_flows_and_prices_of_its_step(name):
    method = method_named("out-of-kilter", "transportation")
    for step, state in replay(example(name), "out-of-kilter"):
        table = method.tableau(state.reduction, state, step)
        for row, column in product(range(table.rows - 3), range(table.columns - 3)):
            if (cell := table.cell(row, column)).arc >= 0:
                start, end = table.cell(row, table.columns - 2), table.cell(table.rows - 2, column)
                cost, rise = parse_number(cell.corner.split()[0]), parse_number(end.text)
                assert cell.circled == (cost == rise - parse_number(start.text))
                assert parse_number(cell.text or "0") == state.flows[cell.arc]


def test_a_preliminary_variable_is_explained():
    said = " ".join(step.text for step in steps(fault("gh2-preliminary"), "gomory-hu-primal"))
    assert "is still preliminary: it only says how far a capacity is from the starting" in said


def test_the_out_of_kilter_table_has_one_line_for_a_node_with_a_capacity():
    nodes = Node("a", supply=5, capacity=4), Node("b", supply=3), Node("c", supply=-7)
    network = Network(nodes, [Arc("a", "c", cost=1), Arc("b", "c", cost=3)], "transportation")
    *_, (step, state) = replay(network, "out-of-kilter")
    table = method_named("out-of-kilter", "transportation").tableau(state.reduction, state, step)
    texts = [[table.cell(row, column).text for column in range(3)] for row in range(3)]
    assert texts == [["4", "1", "5/5"], ["3", "", "3/3"], ["7/7", "1/1", ""]]
