"""The curve interval by interval, each from the flow and the prices of the one before."""

from collections.abc import Generator

import numpy as np

from netflow_gui.model.exact import Exact
from netflow_gui.model.graph import mask
from netflow_gui.model.linear import Linear
from netflow_gui.model.network import Network
from netflow_gui.model.numbers import Number
from netflow_gui.model.progress import Monitor
from netflow_gui.model.tables import Role
from netflow_gui.solvers.cuts import cut_of
from netflow_gui.solvers.findings import Curve
from netflow_gui.solvers.method import Chooser
from netflow_gui.solvers.parametric.answer import curve_answer, network_at, slopes
from netflow_gui.solvers.parametric.circulation import UNLIMITED, Circulation
from netflow_gui.solvers.parametric.narration import Narrator, user_flows
from netflow_gui.solvers.parametric.tangents import piece_of, range_of
from netflow_gui.solvers.reductions import circulation, plain_stage
from netflow_gui.solvers.result import Result
from netflow_gui.solvers.stage import ArcKind, Stage
from netflow_gui.solvers.start import from_zero
from netflow_gui.solvers.step import Step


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
        for search in work.bring_into_kilter(choose):
            yield from tell.searched(search)
        side = work.reach(stage.having(Role.SOURCE).tolist(), int((~stage.arcs.is_added).sum()))
        pieces.append(piece_of(network, cut_of(stage, mask(side, len(stage.nodes))), 0))
        until, blocked = work.next_breakpoint()
        knots.append(min(until, end))
        now = user_flows(stage, work)
        flows.append(Exact.of(flow.at(knots[-2]) for flow in now))
        yield tell.interval(pieces[-1], knots[-1], blocked if until < end else None)
        if until >= end:
            break
        work.advance_to(until)
        yield tell.advanced()
    flows.append(Exact.of(flow.at(end) for flow in now))
    return curve_answer(network, Curve(knots, flows, pieces), "out-of-kilter", notes, monitor)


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
