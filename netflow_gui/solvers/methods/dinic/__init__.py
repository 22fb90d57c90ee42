"""Dinic's algorithm, set up here for the many undirected flows of a cut tree or a design."""

import numpy as np

from netflow_gui.base.graph_search import group_starts
from netflow_gui.base.int_arrays import Array, exact_sum
from netflow_gui.base.progress import Monitor
from netflow_gui.solvers.backends.engine import LIMIT, Engine
from netflow_gui.solvers.methods.dinic import kernels

_MIN_COMPILED_VISITS = 20_000


class UndirectedMaxFlow:
    """Dinic's algorithm, set up once for many pairs of nodes.

    `runs` estimates how many flows will be asked for, which decides whether compiling pays.
    """

    def __init__(
        self, tail: Array, head: Array, capacity: Array, count: int, runs: int, monitor: Monitor
    ):
        self._link_count = len(tail)
        used = self._used = np.flatnonzero((capacity != 0) & (tail != head))
        self._flow_bound = exact_sum(capacity[used]) + 1
        should_compile = runs * len(used) >= _MIN_COMPILED_VISITS and self._flow_bound < LIMIT
        engine = self._engine = Engine(should_compile, monitor)
        starts = np.column_stack([tail[used], head[used]]).ravel()
        self._graph = kernels.Graph(
            engine.indices(group_starts(starts, count)),
            engine.indices(np.argsort(starts, kind="stable")),
            engine.indices(starts.reshape(-1, 2)[:, ::-1].ravel()),
            engine.numbers(capacity[used]),
            engine.zeros(len(starts)),
            *(engine.zeros(count) for _ in range(3)),
        )

    def max_flow(self, source: int, sink: int, enough: int | None = None) -> int:
        """Return the flow's value. If it stops early at `enough`, it has no minimum cut."""
        limit = self._flow_bound if enough is None else min(enough, self._flow_bound)
        return int(self._engine.call(kernels.max_flow, self._graph, int(source), int(sink), limit))

    def source_side(self, source: int) -> Array:
        """Return a mask of the nodes that the source reaches in the last residual network."""
        return self._reached(source, 0)

    def sink_side(self, sink: int) -> Array:
        return self._reached(sink, 1)

    def flows(self) -> Array:
        """Return the last flow on each link, negative from its head to its tail."""
        backward = self._engine.array(self._graph.residual)[1::2]
        carried = backward - self._engine.array(self._graph.capacity)
        flows = np.zeros(self._link_count, carried.dtype)
        flows[self._used] = carried
        return flows

    def _reached(self, node: int, is_backward: int) -> Array:
        self._engine.call(kernels.breadth_first_search, self._graph, int(node), -1, is_backward)
        return np.asarray(self._graph.depth) >= 0
