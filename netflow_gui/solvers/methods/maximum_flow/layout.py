"""Building the residual network of a reduced network, with one source and one sink."""

from typing import Any, NamedTuple

import numpy as np

from netflow_gui.base.int_arrays import Array
from netflow_gui.model.tables import Role
from netflow_gui.solvers.backends.engine import Engine
from netflow_gui.solvers.methods.maximum_flow import residual
from netflow_gui.solvers.methods.maximum_flow.residual import ResidualNetwork
from netflow_gui.solvers.reduction.reduced_network import ReducedNetwork


class Layout(NamedTuple):
    """A residual network, and where the reduced network's nodes and arcs lie in it."""

    graph: ResidualNetwork
    merged: Array
    """The node that stands for each node."""
    places: Any
    """The index of each arc's forward move."""
    is_reversed: bool

    def flows(self, upper: Array, engine: Engine) -> Array:
        flows = engine.zeros(len(upper))
        engine.call(
            residual.read_flows, self.graph.residual, self.places, engine.given(upper), flows
        )
        return engine.array(flows)

    def sides(self, engine: Engine) -> tuple[Array, Array]:
        """The source sides of the minimum cuts nearest to the source and farthest from it."""
        count = len(self.merged)
        marks = engine.zeros(count, bool), engine.zeros(count, bool)
        engine.call(residual.mark_sides, self.graph, *marks, engine.zeros(count, np.uint32))
        near, far = (np.asarray(each, bool).take(self.merged) for each in marks)
        return (far, ~near) if self.is_reversed else (near, ~far)

    def in_arrays(self, engine: Engine) -> "Layout":
        """The form in which it is kept, so that either engine can go on from it."""
        if engine.is_compiled:
            return self
        graph = ResidualNetwork._make([*map(engine.array, self.graph[:-2]), *self.graph[-2:]])
        return self._replace(graph=graph, places=engine.array(self.places))

    def copy_for(self, engine: Engine) -> "Layout":
        """Copy what was kept, as far as a run can change it."""
        old = self.graph
        graph = ResidualNetwork(
            first=engine.given(old.first, np.uint32),
            target=engine.given(old.target, np.uint32),
            reverse=engine.given(old.reverse, np.uint32),
            kind=engine.given(old.kind, np.int8),
            residual=engine.numbers(old.residual),
            excess=engine.zeros(len(old.excess)),
            source=old.source,
            sink=old.sink,
        )
        return self._replace(graph=graph, places=engine.given(self.places, np.uint32))


def lay_out(
    reduction: ReducedNetwork,
    upper: Array,
    flow: Array,
    engine: Engine,
    is_reversed: bool | None = None,
    merges: bool = True,
) -> Layout:
    """Build the network, as if no arc had a lower bound.

    Excess that cannot reach the sink is what takes time. So by default, if the source is the wider
    end, all arcs are reversed and the flow is pushed from the sink.
    """
    arcs, count, moves = reduction.arcs, len(reduction.nodes), 2 * len(upper)
    sources, sinks = reduction.having(Role.SOURCE), reduction.having(Role.SINK)
    merged, terminals = np.arange(count), (int(sources[0]), int(sinks[0]))
    if merges:
        merged[sources], merged[sinks] = terminals
    first, nodes = engine.zeros(count + 2, np.uint32), engine.indices(merged)
    ends, limits = (engine.given(arcs.tail), engine.given(arcs.head)), engine.given(upper)
    surplus = engine.call(residual.count_moves, first, nodes, *ends, limits, *terminals)
    is_reversed = surplus > 0 if is_reversed is None else is_reversed
    step = -1 if is_reversed else 1
    graph = ResidualNetwork(
        first,
        engine.zeros(moves, np.uint32),
        engine.zeros(moves, np.uint32),
        engine.zeros(moves, np.int8),
        engine.zeros(moves),
        engine.zeros(count),
        *terminals[::step],
    )
    places = engine.zeros(len(upper), np.uint32)
    columns = *ends[::step], limits, engine.given(arcs.two_way, np.bool_), engine.given(flow)
    engine.call(residual.fill, graph, places, nodes, columns)
    return Layout(graph, merged, places, is_reversed)
