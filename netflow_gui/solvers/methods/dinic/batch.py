"""Dinic's kernel on a reduced network, with one added source and sink for all the others."""

from functools import partial

import numpy as np

from netflow_gui.base.graph_search import group_starts
from netflow_gui.base.int_arrays import exact_sum, int_array
from netflow_gui.base.progress import Monitor
from netflow_gui.model.tables import Role
from netflow_gui.solvers.backends.engine import Engine, on_best_engine
from netflow_gui.solvers.methods.dinic import kernels
from netflow_gui.solvers.reduction.reduced_network import ReducedNetwork
from netflow_gui.solvers.steps.method import Outcome


def max_flow(reduction: ReducedNetwork, monitor: Monitor) -> Outcome:
    """The flow must be feasible, and every source-sink path must have a limit."""
    bound = exact_sum(reduction.arcs.upper) + exact_sum(reduction.arcs.flow) + 1
    solve = partial(_solve, reduction, bound)
    return on_best_engine(solve, len(reduction.arcs), 4 * bound, monitor)


def _solve(reduction: ReducedNetwork, bound: int, engine: Engine) -> Outcome:
    arcs, source, sink = reduction.arcs, len(reduction.nodes), len(reduction.nodes) + 1
    sources, sinks = reduction.having(Role.SOURCE), reduction.having(Role.SINK)
    tail = np.concatenate([arcs.tail, np.full(len(sources), source), sinks])
    head = np.concatenate([arcs.head, sources, np.full(len(sinks), sink)])
    upper = np.where(arcs.unlimited, int_array([2 * bound]), arcs.upper)
    lower = np.where(arcs.two_way, -upper, arcs.lower)
    rooms = np.column_stack([upper - arcs.flow, arcs.flow - lower]).ravel()
    added_rooms = np.tile(int_array([bound, 0]), len(sources) + len(sinks))
    starts = np.column_stack([tail, head]).ravel()
    graph = kernels.Graph(
        engine.indices(group_starts(starts, sink + 1)),
        engine.indices(np.argsort(starts, kind="stable")),
        engine.indices(np.column_stack([head, tail]).ravel()),
        engine.numbers(upper),
        engine.numbers(np.concatenate([rooms, added_rooms])),
        *(engine.zeros(sink + 1) for _ in range(3)),
    )
    while engine.call(kernels.run_phase, graph, source, sink, bound):
        engine.monitor("Sending blocking flows")
    return Outcome("optimal", upper - engine.array(graph.residual)[: len(rooms) : 2])
