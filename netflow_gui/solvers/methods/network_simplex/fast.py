"""The simplex method when only speed matters: one phase, a shortest-path start, block pricing."""

import math
from functools import partial

import numpy as np

from netflow_gui.base.int_arrays import Array, int_array, net_outflow
from netflow_gui.base.progress import Monitor
from netflow_gui.solvers.backends.engine import Engine, on_best_engine
from netflow_gui.solvers.backends.heap import empty_heap
from netflow_gui.solvers.methods.network_simplex import fast_moves
from netflow_gui.solvers.methods.network_simplex.fast_moves import (
    UNBOUNDED,
    WORKING,
    ShortestPaths,
    advance,
)
from netflow_gui.solvers.methods.network_simplex.shifted_network import (
    ShiftedNetwork,
    cycle_moves,
    empty_tree,
    flows_of,
    stuck_nodes,
)
from netflow_gui.solvers.methods.network_simplex.tree import Tree, build_thread
from netflow_gui.solvers.reduction.reduced_network import ReducedNetwork
from netflow_gui.solvers.reduction.warm_start import WarmStart
from netflow_gui.solvers.steps.method import Outcome

_STARTING = "Finding a starting basis"
_BLOCK_FACTOR = 1.5
_SMALLEST_BLOCK = 10
"""Pricing takes the best arc of a block of this many times the root of the arcs' number."""


def min_cost_flow(
    reduction: ReducedNetwork, monitor: Monitor, warm_start: WarmStart | None = None
) -> Outcome:
    shifted = ShiftedNetwork.of(reduction)
    return on_best_engine(
        partial(_solve, shifted, warm_start), len(reduction.arcs), shifted.magnitude, monitor
    )


def feasible_flow(reduction: ReducedNetwork, monitor: Monitor) -> Outcome:
    return min_cost_flow(reduction.with_arcs(cost=np.zeros(len(reduction.arcs), np.int64)), monitor)


def _solve(shifted: ShiftedNetwork, warm_start: WarmStart | None, engine: Engine) -> Outcome:
    reduction = shifted.reduction
    count = len(shifted.reduction.arcs)
    root = len(shifted.supply)
    engine.monitor(_STARTING)
    if warm_start is None:
        arcs = reduction.arcs
        tree, supply = _artificial_tree(shifted, (arcs.cost < 0) & ~arcs.unlimited, engine)
        _start_from_paths(tree, supply, engine)
    else:
        tree = _tree_from(warm_start, shifted, engine)
    status = WORKING
    position = 0
    pivots = 0
    limits = shifted.flow_bound, max(int(math.sqrt(count) * _BLOCK_FACTOR), _SMALLEST_BLOCK)
    while status == WORKING:
        engine.monitor(f"Pivoting: {pivots:,} so far")
        status, position, made = engine.call(advance, tree, *limits, position, engine.effort)
        pivots += made
    if status == UNBOUNDED:
        outcome = feasible_flow(reduction, engine.monitor)
        if outcome.status != "optimal":
            return outcome
        return Outcome("unbounded", outcome.flows, route=cycle_moves(tree, position))
    found = flows_of(tree, engine, root)
    flows = found[:count] + reduction.arcs.lower
    if found[count:].any():
        return Outcome("infeasible", stuck=stuck_nodes(reduction, flows))
    prices = engine.array(tree.price)
    above = engine.array(tree.parent_arc)[:root].astype(np.int64)
    prices = prices[:root] - prices[root]
    is_full = np.array(tree.mirrored, bool)
    is_full[above] = False
    warm_start = WarmStart(reduction, np.where(above < count, above, -1), is_full[:count], prices)
    return Outcome("optimal", flows, prices, warm_start=warm_start)


def _tree_from(warm_start: WarmStart, shifted: ShiftedNetwork, engine: Engine) -> Tree:
    above, is_full = warm_start.on(shifted.reduction)
    (tree, supply) = _artificial_tree(shifted, is_full, engine)
    count = len(above)
    waiting, order = (engine.zeros(count + 1, np.uint32) for _ in range(2))
    old = engine.numbers(above), engine.numbers(supply), shifted.path_cost_bound
    engine.call(fast_moves.rebuild_tree, tree, *old, waiting, order)
    engine.call(build_thread, tree, order)
    return tree


def _artificial_tree(shifted: ShiftedNetwork, is_full: Array, engine: Engine) -> tuple[Tree, Array]:
    """Return a tree without a basis, and the supplies that are left once `is_full` arcs are full.

    Artificial arcs lead from the supplies to an added root at no cost, and from there to the
    demands at a big-M cost. Only the free ones can stay in a feasible basis, so big M does not show
    in the final prices.
    """
    arcs = shifted.reduction.arcs
    root = len(shifted.supply)
    capacity = shifted.capacities()
    full = np.flatnonzero(is_full)
    supply = shifted.supply - net_outflow(arcs.tail[full], arcs.head[full], capacity[full], root)
    nodes = np.arange(root)
    has_demand = supply < 0
    tail, head = (
        np.concatenate([ends, np.where(at_root, root, nodes)], dtype=np.uint32, casting="unsafe")
        for ends, at_root in ((arcs.tail, has_demand), (arcs.head, ~has_demand))
    )
    cost = np.concatenate(
        [arcs.cost, np.where(has_demand, int_array([shifted.path_cost_bound]), 0)]
    )
    capacity = np.concatenate([capacity, np.repeat(int_array([shifted.unlimited]), root)])
    return empty_tree(engine, tail, head, cost, capacity, full, root + 1), supply


def _start_from_paths(tree: Tree, supply: Array, engine: Engine) -> None:
    count = len(supply)
    real_arcs = len(tree.tail) - len(supply)
    paths = ShortestPaths(
        engine.numbers(supply),
        first=engine.zeros(count + 2, np.uint32),
        arcs_in=engine.zeros(real_arcs, np.uint32),
        distance=engine.zeros(count + 1),
        next_arc=engine.zeros(count, np.uint32),
        order=engine.zeros(count + 1, np.uint32),
    )
    engine.monitor(_STARTING)
    engine.call(fast_moves.index_arcs, tree, paths)
    suppliers = np.flatnonzero(supply > 0)
    reached = 0
    # A path that can carry all there is to send gives a feasible start, however dear it is. On
    # networks that are nearly full, that saves most of the pivots.
    if np.count_nonzero(supply) == 2:
        reached = _find_paths(tree, paths, int(supply[suppliers[0]]), engine)
    if not reached or paths.distance[suppliers[0]] < 0:
        reached = _find_paths(tree, paths, 1, engine)
    engine.monitor(_STARTING)
    engine.call(fast_moves.tree_from_paths, tree, paths, reached)
    engine.monitor(_STARTING)
    engine.call(build_thread, tree, paths.order)
    position = 1
    while position < reached:
        engine.monitor(_STARTING)
        position = engine.call(
            fast_moves.follow_paths, tree, paths, position, reached, engine.effort
        )


def _find_paths(tree: Tree, paths: ShortestPaths, min_capacity: int, engine: Engine) -> int:
    queue = empty_heap(len(tree.tail), engine)
    reached = 1
    engine.call(fast_moves.seed_paths, paths, queue)
    while queue.size[0]:
        engine.monitor(_STARTING)
        reached = engine.call(
            fast_moves.extend_paths, tree, paths, queue, min_capacity, reached, engine.effort
        )
    return reached
