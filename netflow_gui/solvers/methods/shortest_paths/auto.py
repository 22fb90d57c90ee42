"""`auto`: Dijkstra's method with a heap, or Bellman and Ford's if some length is negative."""

import dataclasses

import numpy as np

from netflow_gui.base.graph_search import group_starts
from netflow_gui.base.int_arrays import max_abs
from netflow_gui.base.progress import Monitor
from netflow_gui.model.network import Network
from netflow_gui.solvers.backends.engine import TOO_LARGE_NOTE, Engine, best_engine
from netflow_gui.solvers.backends.heap import empty_heap
from netflow_gui.solvers.methods.shortest_paths import bellman_ford, dijkstra, kernels
from netflow_gui.solvers.problems.multicommodity.shortest_paths import START, Adjacency, grow_tree
from netflow_gui.solvers.problems.shortest_path.definition import SHORTEST_PATH
from netflow_gui.solvers.problems.shortest_path.graph import NO_MOVE, PathGraph
from netflow_gui.solvers.problems.shortest_path.solution import solution_of_cycle, solution_of_tree
from netflow_gui.solvers.results.solution import Solution
from netflow_gui.solvers.steps.method import AutoSolver


def _solve(network: Network, monitor: Monitor, _last: Solution | None) -> Solution:
    graph = PathGraph(network)
    # A negative cycle is noticed within n changes, so no label gets as far from 0 as this.
    beyond = 2 * (graph.node_count + 1) * (max_abs(graph.length) + 1)
    engine = best_engine(len(network.arc_table), beyond, monitor)
    solution = _solve_on(engine or Engine(False, monitor), graph, beyond)
    if engine is None:
        return dataclasses.replace(solution, notes=(*solution.notes, TOO_LARGE_NOTE))
    return solution


def _solve_on(engine: Engine, graph: PathGraph, beyond: int) -> Solution:
    count, starts = graph.node_count, graph.start[graph.moves]
    first = engine.indices(group_starts(starts, count))
    in_order = graph.moves[np.argsort(starts, kind="stable")]
    moves = engine.indices(in_order)
    end, length = engine.indices(graph.end), engine.given(graph.length)
    distance = engine.numbers(np.full(count, beyond, np.int64 if engine.is_compiled else object))
    via = engine.numbers(np.full(count, NO_MOVE))
    distance[graph.source] = 0
    engine.monitor("Finding the distances")
    if (graph.length[graph.moves] >= 0).all():
        heap = empty_heap(len(moves) + 1, engine)
        ends, is_zone = engine.indices(graph.end[in_order]), engine.flags(np.zeros(count, bool))
        adjacency = Adjacency(first, moves, ends, is_zone, heap)
        via[graph.source] = START
        engine.call(grow_tree, adjacency, length, distance, via)
        via[graph.source] = NO_MOVE
        return solution_of_tree(graph, distance, via, dijkstra.METHOD.name)
    labels, found = kernels.starting_labels(distance, via, [graph.source], engine), kernels.WORKING
    while found == kernels.WORKING:
        engine.monitor("Finding the distances")
        found = engine.call(
            kernels.correct_labels, first, moves, end, length, labels, engine.effort
        )
    if found == kernels.NO_NODE:
        return solution_of_tree(graph, distance, via, bellman_ford.METHOD.name)
    cycle = kernels.cycle_through(found, via, graph.end)
    return solution_of_cycle(graph, cycle, bellman_ford.METHOD.name)


AUTO_SOLVER = AutoSolver((SHORTEST_PATH.name,), _solve)
