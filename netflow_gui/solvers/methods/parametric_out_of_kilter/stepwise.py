"""The curve interval by interval, each from the flow and the prices of the one before."""

from collections.abc import Generator
from functools import partial

import numpy as np

from netflow_gui.base.exact_array import ExactArray
from netflow_gui.base.graph_search import mask
from netflow_gui.base.linear_number import LinearNumber
from netflow_gui.base.numbers import Number, show
from netflow_gui.base.progress import Monitor
from netflow_gui.model.network import Network
from netflow_gui.model.tables import Role
from netflow_gui.solvers.methods.eisner_severance import piece_of, range_of, without_curve
from netflow_gui.solvers.methods.parametric_out_of_kilter.circulation import (
    UNLIMITED,
    ParametricCirculation,
)
from netflow_gui.solvers.methods.parametric_out_of_kilter.narration import Narrator, user_flows
from netflow_gui.solvers.problems.parametric.curve import Curve, network_at, slopes
from netflow_gui.solvers.problems.parametric.solution import CurveSolution
from netflow_gui.solvers.problems.single_flow.cuts import cut_of
from netflow_gui.solvers.reduction.reduced_network import ArcKind, ReducedNetwork
from netflow_gui.solvers.reduction.reductions import circulation, reduce_to_directed
from netflow_gui.solvers.results.solution import Solution
from netflow_gui.solvers.results.start_values import from_zero
from netflow_gui.solvers.steps.questions import Chooser, PracticeQuestion, minimum_question
from netflow_gui.solvers.steps.step import Step


def run_stepwise(
    network: Network, choose: Chooser, monitor: Monitor
) -> Generator[Step, None, Solution]:
    if no_curve := without_curve(network, monitor):
        return no_curve
    end, notes = range_of(network, monitor)
    reduction = circulation(
        reduce_to_directed(from_zero(network_at(network, 0)), keep_two_way=True)
    )
    # In a range of one point, a capacity may be negative just beyond it.
    solver = _make_solver(
        reduction, slopes(network) if end else ExactArray.filled(0, len(network.arc_table))
    )
    narrator = Narrator(network, reduction, solver, end)
    knots: list[Number] = [0]
    flows, pieces = [], []
    yield narrator.start()
    while True:
        for search in solver.bring_into_kilter():
            yield from narrator.searched(search)
        side = solver.reach(
            reduction.having(Role.SOURCE).tolist(), int((~reduction.arcs.is_added).sum())
        )
        pieces.append(piece_of(network, cut_of(reduction, mask(side, len(reduction.nodes))), 0))
        until, blocked = solver.next_breakpoint()
        knots.append(
            choose(min(until, end), partial(_breakpoint_question, reduction, until, blocked, end))
        )
        snapshot = user_flows(reduction, solver)
        flows.append(ExactArray.of(flow.at(knots[-2]) for flow in snapshot))
        yield narrator.interval(pieces[-1], knots[-1], blocked if until < end else None)
        if until >= end:
            break
        solver.advance_to(until)
        yield narrator.advanced()
    flows.append(ExactArray.of(flow.at(end) for flow in snapshot))
    return CurveSolution(network=network, curve=Curve(knots, flows, pieces), notes=notes)


def _breakpoint_question(
    reduction: ReducedNetwork, until: Number, blocked: int | None, end: Number
) -> PracticeQuestion:
    limits = [(end, f"the range ends at ε = {show(end)}")]
    if blocked is not None:
        limits.append(
            (until, f"{reduction.arc_name(blocked >> 1)} reaches its bound at ε = {show(until)}")
        )
    rule = "It holds until a flow a + bε meets a bound, or the range ends."
    return minimum_question("breakpoint", "Up to which ε does this flow hold?", limits, rule)


def _make_solver(reduction: ReducedNetwork, slope: ExactArray) -> ParametricCirculation:
    arcs, bounds = reduction.arcs, []
    return_arc = int(np.flatnonzero(arcs.cost)[0])
    for arc in range(len(arcs)):
        is_own = arcs.kind[arc] in (ArcKind.OWN, ArcKind.MIRROR)
        upper = LinearNumber(
            reduction.amount(arcs.upper[arc]), slope[arcs.origin[arc]] if is_own else 0
        )
        upper = UNLIMITED if arcs.unlimited[arc] or arc == return_arc else upper
        lower = (
            upper.negated()
            if arcs.two_way[arc]
            else LinearNumber(reduction.amount(arcs.lower[arc]))
        )
        bounds.append((lower, upper))
    ends = list(zip(arcs.tail.tolist(), arcs.head.tolist(), strict=True))
    return ParametricCirculation(len(reduction.nodes), ends, bounds, return_arc)
