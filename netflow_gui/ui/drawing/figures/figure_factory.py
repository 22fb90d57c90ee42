"""The figures of a network, for the canvas and for exports alike."""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np

from netflow_gui.model import edits
from netflow_gui.model.network import Network
from netflow_gui.solvers.problems.definition import definition_of
from netflow_gui.solvers.reduction.reduced_network import ReducedNetwork
from netflow_gui.solvers.results.result import Result
from netflow_gui.solvers.steps.problem_view import ProblemView, ViewFocus
from netflow_gui.ui.drawing.figures import closed_items
from netflow_gui.ui.drawing.figures.figure import Figure, Topology
from netflow_gui.ui.drawing.figures.layered_figure import (
    feeder_places,
    layered_figure,
    layered_topology,
)
from netflow_gui.ui.drawing.figures.network_figure import (
    network_figure,
    result_figure,
    with_certificate,
)
from netflow_gui.ui.drawing.figures.problem_view_figure import extra_edge_places, view_figure
from netflow_gui.ui.drawing.figures.step_figure import step_figure
from netflow_gui.ui.drawing.figures.topology import (
    network_topology,
    reduction_topology,
    topology_with_extra_edges,
)
from netflow_gui.ui.session.flow_snapshot import FlowSnapshot


class _TopologyKey:
    """A cache key that is equal for networks whose topologies are made from the same columns."""

    def __init__(self, network: Network):
        nodes, arcs = network.node_table, network.arc_table
        places = arcs.bend, arcs.label_along, arcs.label_aside, network.extras.map_frame
        decorations = nodes.colour, arcs.colour, network.extras.annotations
        self._columns = nodes.x, nodes.y, nodes.name, arcs.tail, arcs.head, *places, *decorations

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _TopologyKey) and all(
            map(operator.is_, self._columns, other._columns)
        )


class FigureFactory:
    """Makes figures, and reuses their topologies so that a scene need not be laid out again."""

    def __init__(self) -> None:
        self._cache: dict[str, tuple[tuple[Any, ...], Any]] = {}

    def plain(self, network: Network, result: Result | None) -> Figure:
        """The figure of the user's network, with the answer if there is one."""
        topology = self.own_topology(network)
        figure = result_figure(result, topology) if result else network_figure(network, topology)
        return self.with_closed(network, figure)

    def of_step(
        self,
        network: Network,
        reduction: ReducedNetwork,
        snapshot: FlowSnapshot,
        before: FlowSnapshot | None = None,
        blend: float = 1,
    ) -> Figure:
        topology = self.reduction_topology(network, reduction)
        return self.with_closed(network, step_figure(snapshot, topology, before, blend))

    def with_view(
        self,
        network: Network,
        view: ProblemView,
        result: Result | None,
        before: ProblemView | None = None,
        blend: float = 1,
    ) -> Figure:
        """The figure of a problem that supplies its own view."""
        if view.layers:
            return self._in_layers(network, view, result)
        extra_edges = extra_edge_places(view.extra_edges), view.extra_edges_beside
        topology = self.cached(
            "extra edges",
            (_TopologyKey(network), extra_edges),
            lambda: topology_with_extra_edges(network, *extra_edges),
        )
        figure = view_figure(view, network, topology, before, blend)
        if result is not None:
            figure = with_certificate(figure, result)
        return self.with_closed(network, figure)

    def _in_layers(self, network: Network, view: ProblemView, result: Result | None) -> Figure:
        feeders = [layer.feeders() for layer in view.layers]
        shape = self.own_topology(network), len(feeders), feeder_places(feeders)
        topology = self.cached("layers", shape, lambda: layered_topology(*shape))
        figures = [self.with_view(network, layer, result) for layer in view.layers]
        return layered_figure(view, figures, feeders, topology)

    def with_closed(self, network: Network, figure: Figure) -> Figure:
        """The figure with the network's closed nodes and arcs greyed."""
        if not closed_items.has_closed(network):
            return figure
        unsolved = self.cached("unsolved", (network,), lambda: _unsolved_figure(network))
        return closed_items.with_closed(figure, network, unsolved)

    def own_topology(self, network: Network) -> Topology:
        return self.cached("own", (_TopologyKey(network),), lambda: network_topology(network))

    def reduction_topology(self, network: Network, reduction: ReducedNetwork) -> Topology:
        return self.cached(
            "reduction", (reduction, network), lambda: reduction_topology(reduction, network)
        )

    def cached(self, slot: str, identity: tuple[Any, ...], make: Callable[[], Any]) -> Any:
        """Return the value in the slot, making it anew if `identity` has changed."""
        if slot not in self._cache or self._cache[slot][0] != identity:
            self._cache[slot] = identity, make()
        return self._cache[slot][1]


def _unsolved_figure(network: Network) -> Figure:
    """The figure that the network has while it is all open and has no answer."""
    nodes = np.flatnonzero(network.node_table.closed)
    network = edits.set_closed(network, nodes, np.flatnonzero(network.arc_table.closed), False)
    if (draw := definition_of(network).draw) is None:
        return network_figure(network, network_topology(network))
    view = draw(network, None, ViewFocus()).replace(extra_edges=())
    return view_figure(view, network, network_topology(network), None, 1)
