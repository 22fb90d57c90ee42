"""Distances with their tree, or the reason why there are none, and the proofs of both."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from netflow_gui.base.exact_array import ExactArray
from netflow_gui.base.int_arrays import Array, exact_sum, int_array, widened
from netflow_gui.base.numbers import INFINITY, Number, show
from netflow_gui.base.phrases import format_route, join_names, pluralise
from netflow_gui.base.progress import Monitor
from netflow_gui.solvers.problems.shortest_path.graph import NO_MOVE, PathGraph
from netflow_gui.solvers.results.proof import require
from netflow_gui.solvers.results.solution import Fields, Solution, Table


@dataclass(frozen=True, eq=False, kw_only=True)
class PathSolution(Solution):
    """The solution of a shortest-path problem. If it is unbounded, `route` is a negative cycle."""

    scaled: Array | None = None
    """If optimal: each reached node's distance, in the graph's integers."""
    via: Array | None = None
    """If optimal: the last move of each node's shortest route."""

    @cached_property
    def graph(self) -> PathGraph:
        return PathGraph(self.network)

    @cached_property
    def distances(self) -> ExactArray:
        """Infinite for the nodes that are not reached."""
        assert self.scaled is not None and self.via is not None
        is_unreached = self.via == NO_MOVE
        is_unreached[self.graph.source] = False
        scale = self.network.arc_table.cost.scale
        return ExactArray(np.where(is_unreached, 0, self.scaled), scale, is_unreached)

    @cached_property
    def reached(self) -> Array:
        return self.graph.reached()

    def check(self, monitor: Monitor) -> None:
        if self.status == "optimal":
            self._check_distances()
            return
        are_sinks_reached = self.reached[self.graph.sinks].all()
        require(are_sinks_reached == (self.status == "unbounded"), "a sink's reach is misjudged")
        if self.status == "unbounded":
            assert self.route is not None
            require(self.route.closed, "the cycle is not closed")
            require(self.reached[self.route.nodes[0]], "the source does not reach the cycle")
            require(self._route_length() < 0, "the cycle is not negative")

    def message(self) -> str:
        name, graph = self.network.node_name, self.graph
        source = name(graph.source)
        if self.status == "infeasible":
            missed = join_names(graph.sinks[~self.reached[graph.sinks]], name, most=4)
            others = np.setdiff1d(np.flatnonzero(self.reached), graph.source)
            reach = f"only {join_names(others, name)}" if len(others) else "no other node"
            return f"Infeasible: no route leads from {source} to {missed}. It reaches {reach}."
        if self.route is not None:
            route, length = format_route([*map(name, self.route.nodes)]), show(self._route_length())
            if self.status == "optimal":
                return f"Optimal: the shortest route has length {length}: {route}."
            return (
                f"Unbounded: the cycle {route} has length {length}, so each round of it makes a "
                f"route from {source} shorter."
            )
        unreached = int(np.count_nonzero(self.distances.infinite))
        reached = pluralise(graph.node_count - unreached - 1, "other node")
        rest = f" No route leads to the remaining {unreached:,}." if unreached else ""
        return f"Optimal: the distances from {source} to {reached}.{rest}"

    def explain_proof(self) -> str:
        return (
            "Each distance is the length of the node's route in the tree, and no arc offers a "
            "shorter one: d(from) + length is never below d(to)."
        )

    def tables(self) -> dict[str, Table]:
        network, graph, tables = self.network, self.graph, dict[str, Table]()
        names = network.node_table.name
        if self.route is not None:
            nodes, arcs = self.route.nodes, np.array(self.route.arcs)
            tables["Cycle" if self.route.closed else "Route"] = {
                "From": names[list(nodes[:-1])].tolist(),
                "To": names[list(nodes[1:])].tolist(),
                "Length": list(network.arc_table.cost.take(arcs)),
            }
        if self.via is not None:
            before = ["" if move == NO_MOVE else names[graph.start[move]] for move in self.via]
            distances = list(self.distances)
            tables["Nodes"] = {"Node": names.tolist(), "Distance": distances, "From": before}
        return tables

    def fields(self) -> Fields:
        return {**super().fields(), "distances": self._distances_by_name}

    def _distances_by_name(self) -> dict[str, Number] | None:
        if self.status != "optimal":
            return None
        pairs = zip(self.network.node_table.name, self.distances, strict=True)
        return {name: distance for name, distance in pairs if distance != INFINITY}

    def _check_distances(self) -> None:
        graph, via, is_reached = self.graph, self.via, ~self.distances.infinite
        assert self.scaled is not None and via is not None
        distance = widened(self.scaled, 2)
        require(distance[graph.source] == 0, "the source's distance is not 0")
        require(is_reached[graph.sinks].all(), "a sink is not reached")

        def slack(moves: Array) -> Array:
            offered = distance[graph.start[moves]] + widened(graph.length[moves], 2)
            return offered - distance[graph.end[moves]]

        onward = graph.moves[is_reached[graph.start[graph.moves]]]
        require(is_reached[graph.end[onward]].all(), "an arc leads to a node without a distance")
        require((slack(onward) >= 0).all(), "an arc offers a shorter route")
        nodes = np.flatnonzero(via != NO_MOVE)
        tree = via[nodes]
        require(graph.is_open[tree].all() and (graph.end[tree] == nodes).all(), "a route is broken")
        require((slack(tree) == 0).all(), "a distance is not the length of its route")
        ancestor = np.arange(graph.node_count)
        ancestor[nodes] = graph.start[tree]
        for _ in range(graph.node_count.bit_length()):
            ancestor = ancestor[ancestor]
        require((ancestor[nodes] == graph.source).all(), "a route does not start at the source")
        if self.route is not None:
            ends = self.route.nodes[0], self.route.nodes[-1]
            require(ends == (graph.source, graph.sinks[0]), "the route misses the source or sink")
            is_shortest = self.cost == self._route_length() == self.distances[ends[1]]
            require(is_shortest, "the route is not as long as the sink's distance")

    def _route_length(self) -> Number:
        assert self.route is not None
        graph, nodes = self.graph, np.array(self.route.nodes)
        moves = 2 * np.array(self.route.arcs)
        moves += graph.start[moves] != nodes[:-1]
        is_joined = (graph.start[moves] == nodes[:-1]) & (graph.end[moves] == nodes[1:])
        require((is_joined & graph.is_open[moves]).all(), "the route is broken")
        return graph.unscaled(exact_sum(graph.length[moves]))


def solution_of_tree(
    graph: PathGraph, distance: Sequence[Number] | Array, via: Sequence[int] | Array, algorithm: str
) -> PathSolution:
    """The solution that final labels give."""
    network, via = graph.network, np.asarray(via, np.int64)
    if (via[graph.sinks] == NO_MOVE).any():
        return PathSolution(network=network, status="infeasible", algorithm=algorithm)
    if not isinstance(distance, np.ndarray):
        distance = int_array([0 if each == INFINITY else int(each) for each in distance])
    route = cost = None
    if len(graph.sinks) == 1:
        route = graph.route(graph.moves_to(graph.sinks[0], via))
        cost = graph.unscaled(distance[graph.sinks[0]])
    return PathSolution(
        network=network,
        algorithm=algorithm,
        notes=_notes(graph),
        scaled=np.where(via == NO_MOVE, 0, distance),
        via=via,
        route=route,
        cost=cost,
    )


def solution_of_cycle(graph: PathGraph, cycle: Sequence[int], algorithm: str) -> PathSolution:
    """The solution when the source reaches a negative cycle. A sink out of reach comes first."""
    network = graph.network
    if not graph.reached()[graph.sinks].all():
        return PathSolution(network=network, status="infeasible", algorithm=algorithm)
    route = graph.route(cycle)
    return PathSolution(network=network, status="unbounded", algorithm=algorithm, route=route)


def _notes(graph: PathGraph) -> tuple[str, ...]:
    network, notes = graph.network, []
    if len(limited := np.flatnonzero(network.arc_table.upper.numerators)):
        names = join_names(limited, network.arc_name, most=4)
        notes.append(f"Only an upper bound of 0 affects a route, so those of {names} are not used.")
    if len(graph.moves) and not graph.length.any():
        notes.append("Every length is 0. Give the arcs their lengths as costs.")
    if len(graph.sinks) > 1:
        notes.append("There are several sinks, so the answer has distances but no single route.")
    return tuple(notes)
