"""A maximum flow without steps: all that goes before and after a method's first phase.

All sources are merged into one node, and so are all sinks. The first phase moves as much excess to
the sink as it can. The second returns the rest, and cancels every cycle of flow.
"""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeAlias

import numpy as np

from netflow_gui.base.int_arrays import Array, exact_sum, int_array, net_outflow
from netflow_gui.base.progress import Monitor
from netflow_gui.model.tables import Role
from netflow_gui.solvers.backends.engine import Engine, best_engine, on_best_engine
from netflow_gui.solvers.methods.maximum_flow.layout import Layout, lay_out
from netflow_gui.solvers.methods.maximum_flow.rerouting import Rerouter, TooMuchWork
from netflow_gui.solvers.methods.maximum_flow.residual import ResidualNetwork, saturate_source
from netflow_gui.solvers.methods.maximum_flow.return_excess import return_excess
from netflow_gui.solvers.reduction.reduced_network import ArcKind, ReducedNetwork
from netflow_gui.solvers.reduction.warm_start import ResidualStart
from netflow_gui.solvers.steps.method import Outcome

FirstPhase: TypeAlias = Callable[[ResidualNetwork, Engine], Any]
"""It may return a mask that has every node which has sent flow."""

_MAX_REROUTED_ARCS = 50


def max_flow(first_phase: FirstPhase, reduction: ReducedNetwork, monitor: Monitor) -> Outcome:
    """Every source-sink path must have a limit. With lower bounds, the flow must be feasible."""
    upper, magnitude = _finite_upper(reduction)
    solve = _above_lower_bounds if np.count_nonzero(reduction.arcs.lower) else _solve
    return on_best_engine(
        partial(solve, first_phase, reduction, upper), len(reduction.arcs), magnitude, monitor
    )


def max_flow_again(
    start: ResidualStart, reduction: ReducedNetwork, monitor: Monitor
) -> Outcome | None:
    """Mend the last flow, or return None unless a few upper bounds are all that has changed."""
    upper, magnitude = _finite_upper(reduction)
    if not start.fits(reduction):
        return None
    changed = (upper != start.upper).nonzero()[0]
    # Until an arc is changed, it has its old capacity beside the others' new ones.
    magnitude += 2 * exact_sum(start.upper[changed])
    engine = best_engine(len(upper), magnitude, monitor)
    if engine is None or len(changed) > _MAX_REROUTED_ARCS:
        return None
    layout: Layout = start.layout.copy_for(engine)
    rerouter = Rerouter(layout.graph, engine)
    try:
        for arc in changed.tolist():
            move, change = int(layout.places[arc]), int(upper[arc]) - int(start.upper[arc])
            rerouter.add_capacity(move, change)
            if reduction.arcs.two_way[arc]:
                rerouter.add_capacity(int(layout.graph.reverse[move]), change)
    except TooMuchWork:
        return None
    return_excess(layout.graph, np.flatnonzero(rerouter.search.has_sent), engine)
    sides = start.sides if rerouter.has_same_cuts else layout.sides(engine)
    start = ResidualStart(reduction, upper, layout.in_arrays(engine), sides)
    return Outcome("optimal", layout.flows(upper, engine), sides=sides, residual_start=start)


def _finite_upper(reduction: ReducedNetwork) -> tuple[Array, int]:
    """Return upper bounds that are all finite, and a bound on every number of a run."""
    arcs = reduction.arcs
    flow_bound = exact_sum(arcs.upper) + 1
    if np.count_nonzero(arcs.flow):
        flow_bound += exact_sum(abs(arcs.flow))
    if not (unlimited := int(np.count_nonzero(arcs.unlimited))):
        return arcs.upper, 2 * flow_bound
    # A power of two stays the same through most edits.
    plenty = 2 << flow_bound.bit_length()
    return np.where(arcs.unlimited, int_array([plenty]), arcs.upper), plenty * (unlimited + 1)


def _solve(
    first_phase: FirstPhase, reduction: ReducedNetwork, upper: Array, engine: Engine
) -> Outcome:
    count, has_flow = len(reduction.nodes), np.count_nonzero(reduction.arcs.flow)
    flow = _repaired_flow(reduction, upper, engine) if has_flow else reduction.arcs.flow
    layout = lay_out(reduction, upper, flow, engine)
    engine.call(saturate_source, layout.graph)
    has_sent = first_phase(layout.graph, engine)
    if has_sent is None or has_flow:
        starts = np.arange(count)
    else:
        starts = np.logical_or(has_sent[:count], layout.graph.excess).nonzero()[0]
    return_excess(layout.graph, starts, engine)
    sides = layout.sides(engine)
    start = ResidualStart(reduction, upper, layout.in_arrays(engine), sides)
    return Outcome("optimal", layout.flows(upper, engine), sides=sides, residual_start=start)


def _above_lower_bounds(
    first_phase: FirstPhase, reduction: ReducedNetwork, upper: Array, engine: Engine
) -> Outcome:
    """Add a maximum flow of the residual network, which has an arc each way for each arc."""
    arcs, count = reduction.arcs, len(upper)
    above, span = arcs.flow - arcs.lower, upper - arcs.lower
    both_ways = reduction.with_added(ArcKind.MIRROR, arcs.head, arcs.tail)
    both_ways = both_ways.with_arcs(
        flow=np.zeros(2 * count, np.int64), two_way=np.zeros(2 * count, bool)
    )
    rooms = np.append(span - above, above + upper * arcs.two_way)
    outcome = _solve(first_phase, both_ways, rooms, engine)
    above = above + outcome.flows[:count] - outcome.flows[count:]
    # Cancelling a cycle through merged nodes could turn one of the sources into a sink.
    layout = lay_out(reduction, span, above, engine, merges=False)
    return_excess(layout.graph, layout.merged, engine)
    return Outcome("optimal", layout.flows(span, engine) + arcs.lower, sides=outcome.sides)


def _repaired_flow(reduction: ReducedNetwork, upper: Array, engine: Engine) -> Array:
    """Return as much of the starting flow as is still feasible after an edit.

    An excess is sent back the way it came. A deficit is an excess with all arcs reversed.
    """
    arcs, is_inner = reduction.arcs, reduction.nodes.role == int(Role.NONE)
    flow = np.minimum(np.maximum(arcs.flow, -upper * arcs.two_way), upper)
    for is_reversed, ends in ((False, (arcs.head, arcs.tail)), (True, (arcs.tail, arcs.head))):
        excess = net_outflow(*ends, flow, len(is_inner))
        if len(overfull := np.flatnonzero((excess > 0) & is_inner)):
            layout = lay_out(reduction, upper, flow, engine, is_reversed)
            return_excess(layout.graph._replace(excess=engine.numbers(excess)), overfull, engine)
            flow = layout.flows(upper, engine)
    return flow
