"""Maximum flow by pushing and relabelling, along short paths, with global relabelling."""

from functools import partial

import numpy as np

from netflow_gui.base.int_arrays import Array, exact_sum, int_array, net_outflow
from netflow_gui.base.progress import Monitor
from netflow_gui.model.tables import Role
from netflow_gui.solvers.backends.engine import Engine, on_best_engine
from netflow_gui.solvers.methods.push_relabel import preflow, return_excess
from netflow_gui.solvers.methods.push_relabel.residual import ResidualNetwork, fill, mark_reachable
from netflow_gui.solvers.reduction.reduced_network import ReducedNetwork
from netflow_gui.solvers.steps.method import Outcome


def max_flow(reduction: ReducedNetwork, monitor: Monitor) -> Outcome:
    """Every source-sink path must have a limit. With lower bounds, the flow must be feasible."""
    flow_bound = exact_sum(reduction.arcs.upper) + exact_sum(abs(reduction.arcs.flow)) + 1
    magnitude = flow_bound * (int(np.count_nonzero(reduction.arcs.unlimited)) + 2)
    return on_best_engine(
        partial(_solve, reduction, flow_bound), len(reduction.arcs), magnitude, monitor
    )


def _solve(reduction: ReducedNetwork, flow_bound: int, engine: Engine) -> Outcome:
    arcs = reduction.arcs
    upper = arcs.upper
    if arcs.unlimited.any():
        upper = np.where(arcs.unlimited, int_array([2 * flow_bound]), upper)
    lower = np.where(arcs.two_way, -upper, arcs.lower) if arcs.two_way.any() else arcs.lower
    flow = _repaired_flow(reduction, lower, upper, engine) if arcs.flow.any() else arcs.flow
    graph, forward = _residual_network(
        reduction, (arcs.tail, arcs.head, lower, upper, flow), engine
    )
    at_start = graph.residual.copy()
    _push(graph, engine)
    _return_excess_flow(graph, at_start, engine)
    if arcs.lower.any():
        _return_excess_flow(
            graph, _residuals_at_lower_bounds(graph, forward, upper - lower, engine), engine
        )
    flows = upper - engine.array(graph.residual).take(forward)
    near, far = (_reachable(graph, role, engine) for role in (Role.SOURCE, Role.SINK))
    return Outcome("optimal", flows, sides=(near, ~far))


def _residual_network(
    reduction: ReducedNetwork, arcs: tuple[Array, ...], engine: Engine
) -> tuple[ResidualNetwork, Array]:
    """Build the residual network from tails, heads, lower and upper bounds, and flows.

    Also return the index of each arc's forward move.
    """
    graph = ResidualNetwork(
        first=engine.zeros(len(reduction.nodes) + 2, np.uint32),
        target=engine.zeros(2 * len(reduction.arcs), np.uint32),
        reverse=engine.zeros(2 * len(reduction.arcs), np.uint32),
        residual=engine.zeros(2 * len(reduction.arcs)),
        role=engine.indices(reduction.nodes.role),
        excess=engine.zeros(len(reduction.nodes)),
    )
    places = engine.zeros(len(reduction.arcs), np.uint32)
    engine.call(fill, graph, places, *map(engine.given, arcs))
    return graph, engine.array(places)


def _repaired_flow(reduction: ReducedNetwork, lower: Array, upper: Array, engine: Engine) -> Array:
    """Return as much of a flow as is still feasible after an edit.

    An excess is sent back the way it came. A deficit is an excess with all arcs reversed.
    """
    arcs = reduction.arcs
    is_inner = reduction.nodes.role == int(Role.NONE)
    flow = np.minimum(np.maximum(arcs.flow, lower), upper)
    for tail, head in ((arcs.tail, arcs.head), (arcs.head, arcs.tail)):
        excess = net_outflow(head, tail, flow, len(reduction.nodes))
        if (excess[is_inner] > 0).any():
            graph, forward = _residual_network(reduction, (tail, head, lower, upper, flow), engine)
            base = _residuals_at_zero_flow(graph, forward, lower, upper, engine)
            _return_excess_flow(graph._replace(excess=engine.numbers(excess)), base, engine)
            flow = upper - engine.array(graph.residual).take(forward)
    return flow


def _push(graph: ResidualNetwork, engine: Engine) -> None:
    by_node = [engine.zeros(len(graph.role), np.uint32) for _ in range(4)]
    path = engine.zeros(preflow.MAX_PATH_LENGTH, np.uint32)
    heights = preflow.Heights._make([*by_node, path, engine.zeros(3)])
    engine.call(preflow.saturate_sources, graph)
    engine.monitor("Pushing flow")
    while engine.call(preflow.advance, graph, heights, engine.effort):
        engine.monitor("Pushing flow")


def _return_excess_flow(graph: ResidualNetwork, base: object, engine: Engine) -> None:
    by_node = [engine.zeros(len(graph.role), np.uint32) for _ in range(4)]
    search = return_excess.DepthFirstSearch._make([*by_node, engine.zeros(3)])
    engine.monitor("Removing circulation")
    while engine.call(return_excess.advance, graph, base, search, engine.effort):
        engine.monitor("Removing circulation")


def _residuals_at_zero_flow(
    graph: ResidualNetwork, forward: Array, lower: Array, upper: Array, engine: Engine
) -> object:
    residuals = np.zeros(len(graph.residual), np.result_type(lower, upper))
    residuals[forward] = upper
    residuals[engine.array(graph.reverse)[forward]] = -lower
    return engine.numbers(residuals)


def _residuals_at_lower_bounds(
    graph: ResidualNetwork, forward: Array, span: Array, engine: Engine
) -> object:
    residuals = np.zeros(len(graph.residual), span.dtype)
    residuals[forward] = span
    return engine.numbers(residuals)


def _reachable(graph: ResidualNetwork, role: Role, engine: Engine) -> Array:
    reached = engine.zeros(len(graph.role), np.bool_)
    queue = engine.zeros(len(graph.role), np.uint32)
    engine.call(mark_reachable, graph, int(role), reached, queue)
    return np.asarray(reached, bool)
