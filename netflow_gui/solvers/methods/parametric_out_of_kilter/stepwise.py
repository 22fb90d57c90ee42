"""The curve interval by interval, each from the flow and the prices of the one before."""

from collections.abc import Generator
from functools import partial

import numpy as np

from netflow_gui.base.exact_array import Exact
from netflow_gui.base.graph_search import mask
from netflow_gui.base.linear_number import Linear
from netflow_gui.base.numbers import Number, show
from netflow_gui.base.progress import Monitor
from netflow_gui.model.network import Network
from netflow_gui.model.tables import Role
from netflow_gui.solvers.methods.eisner_severance import piece_of, range_of
from netflow_gui.solvers.methods.parametric_out_of_kilter.circulation import UNLIMITED, Circulation
from netflow_gui.solvers.methods.parametric_out_of_kilter.narration import Narrator, user_flows
from netflow_gui.solvers.problems.cut_tree.tree import Curve
from netflow_gui.solvers.problems.parametric.solution import curve_answer, network_at, slopes
from netflow_gui.solvers.problems.single_flow.cuts import cut_of
from netflow_gui.solvers.reduction.reduced_network import ArcKind, Stage
from netflow_gui.solvers.reduction.reductions import circulation, plain_stage
from netflow_gui.solvers.results.result import Result
from netflow_gui.solvers.results.start_values import from_zero
from netflow_gui.solvers.steps.questions import Chooser, Question, least_of
from netflow_gui.solvers.steps.step import Step


def watch(network: Network, choose: Chooser, monitor: Monitor) -> Generator[Step, None, Result]:
    end, notes = range_of(network, monitor)
    stage = circulation(plain_stage(from_zero(network_at(network, 0)), keep_two_way=True))
    # In a range of one point, a capacity may be negative just beyond it.
    work = _work_on(stage, slopes(network) if end else Exact.filled(0, len(network.arc_table)))
    tell = Narrator(network, stage, work, end)
    knots: list[Number] = [0]
    flows, pieces = [], []
    yield tell.start()
    while True:
        for search in work.bring_into_kilter():
            yield from tell.searched(search)
        side = work.reach(stage.having(Role.SOURCE).tolist(), int((~stage.arcs.is_added).sum()))
        pieces.append(piece_of(network, cut_of(stage, mask(side, len(stage.nodes))), 0))
        until, blocked = work.next_breakpoint()
        knots.append(choose(min(until, end), partial(_how_far, stage, until, blocked, end)))
        now = user_flows(stage, work)
        flows.append(Exact.of(flow.at(knots[-2]) for flow in now))
        yield tell.interval(pieces[-1], knots[-1], blocked if until < end else None)
        if until >= end:
            break
        work.advance_to(until)
        yield tell.advanced()
    flows.append(Exact.of(flow.at(end) for flow in now))
    return curve_answer(network, Curve(knots, flows, pieces), "out-of-kilter", notes, monitor)


def _how_far(stage: Stage, until: Number, blocked: int | None, end: Number) -> Question:
    limits = [(end, f"the range ends at ε = {show(end)}")]
    if blocked is not None:
        limits.append(
            (until, f"{stage.arc_name(blocked >> 1)} reaches its bound at ε = {show(until)}")
        )
    rule = "It holds until a flow a + bε meets a bound, or the range ends."
    return least_of("breakpoint", "Up to which ε does this flow hold?", limits, rule)


def _work_on(stage: Stage, slope: Exact) -> Circulation:
    arcs, bounds = stage.arcs, []
    return_arc = int(np.flatnonzero(arcs.cost)[0])
    for arc in range(len(arcs)):
        is_own = arcs.kind[arc] in (ArcKind.OWN, ArcKind.MIRROR)
        upper = Linear(stage.amount(arcs.upper[arc]), slope[arcs.origin[arc]] if is_own else 0)
        upper = UNLIMITED if arcs.unlimited[arc] or arc == return_arc else upper
        lower = upper.negated() if arcs.two_way[arc] else Linear(stage.amount(arcs.lower[arc]))
        bounds.append((lower, upper))
    ends = list(zip(arcs.tail.tolist(), arcs.head.tolist(), strict=True))
    return Circulation(len(stage.nodes), ends, bounds, return_arc)
