"""The textbook's rules for the entering arc, and its pivot."""

from typing import Any, NamedTuple

from netflow_gui.solvers.backends.compiler import jitable
from netflow_gui.solvers.methods.network_simplex import tree as moves
from netflow_gui.solvers.methods.network_simplex.tree import NONE, Cycle, Tree, reduced_cost

RULES = ("most-violating", "first-found", "candidate-list")
MOST_VIOLATING, FIRST_FOUND, CANDIDATE_LIST = range(3)

POSITION, CANDIDATE_COUNT, DEGENERATE_RUN, USES_BLAND = range(4)


class Pricing(NamedTuple):
    """The rule for the entering arc, with what it remembers between pivots."""

    rule: int
    real_arcs: int
    """The number of arcs that are not artificial. Only they may enter."""
    stall_limit: int
    """How many degenerate pivots in a row are allowed in a tree that is not strongly feasible."""
    candidates: Any
    counters: Any
    """Indexed by POSITION, CANDIDATE_COUNT, DEGENERATE_RUN and USES_BLAND."""


@jitable
def entering_arc(tree: Tree, pricing: Pricing) -> int:
    if pricing.counters[USES_BLAND]:
        return _first_from(tree, pricing, 0)
    if pricing.rule == FIRST_FOUND:
        return _first_from(tree, pricing, pricing.counters[POSITION])
    if pricing.rule == CANDIDATE_LIST:
        return _best_candidate(tree, pricing)
    return moves.most_violating(tree, 0, pricing.real_arcs)


@jitable
def blocked_cycle(tree: Tree, pricing: Pricing, entering: int) -> Cycle:
    """Find the entering arc's cycle and its leaving arc, by Bland's rule while that applies."""
    cycle = moves.find_cycle(tree, entering)
    if not pricing.counters[USES_BLAND]:
        return cycle
    lowest = entering if tree.capacity[entering] == cycle.amount else len(tree.tail)
    top, on_tail_side = NONE, False
    for node, is_tail in ((tree.tail[entering], True), (tree.head[entering], False)):
        while node != cycle.apex:
            room = tree.residual_down[node] if is_tail else tree.residual_up[node]
            if room == cycle.amount and tree.parent_arc[node] < lowest:
                lowest, top, on_tail_side = tree.parent_arc[node] + 0, node + 0, is_tail
            node = tree.parent[node]
    return Cycle(cycle.apex, cycle.amount, top, on_tail_side, cycle.length)


@jitable
def pivot(tree: Tree, pricing: Pricing, entering: int, cycle: Cycle) -> None:
    moves.augment_cycle(tree, entering, cycle)
    if cycle.top == NONE:
        moves.mirror(tree, entering)
    else:
        shift = moves.price_shift(tree, entering, cycle)
        first = moves.update_tree(tree, entering, cycle)
        moves.shift_prices(tree, first, tree.size[first], shift)
    _watch_for_cycling(tree, pricing, cycle.amount == 0)


@jitable
def is_strongly_feasible(tree: Tree) -> bool:
    for node in range(len(tree.parent)):
        if tree.residual_up[node] == 0 and tree.parent[node] != node:
            return False
    return True


@jitable
def _watch_for_cycling(tree: Tree, pricing: Pricing, is_degenerate: bool) -> None:
    """A picked basis need not be strongly feasible. If it stalls, the lowest arc numbers decide.

    That is Bland's rule, which cannot cycle. It holds until flow moves again.
    """
    counters = pricing.counters
    counters[DEGENERATE_RUN] = counters[DEGENERATE_RUN] + 1 if is_degenerate else 0
    if not is_degenerate:
        counters[USES_BLAND] = 0
    elif counters[DEGENERATE_RUN] % pricing.stall_limit == 0 and not is_strongly_feasible(tree):
        counters[USES_BLAND] = 1


@jitable
def _first_from(tree: Tree, pricing: Pricing, position: int) -> int:
    """The next violating arc, going round the list of arcs."""
    for offset in range(pricing.real_arcs):
        arc = (position + offset) % pricing.real_arcs
        if reduced_cost(tree, arc) < 0:
            pricing.counters[POSITION] = arc + 1
            return arc
    return NONE


@jitable
def _best_candidate(tree: Tree, pricing: Pricing) -> int:
    """Candidates that no longer violate drop out. An empty list is filled with the next that do."""
    candidates, count = pricing.candidates, 0
    for index in range(pricing.counters[CANDIDATE_COUNT]):
        if reduced_cost(tree, candidates[index]) < 0:
            candidates[count], count = candidates[index], count + 1
    for _ in range(0 if count else len(candidates)):
        arc = _first_from(tree, pricing, pricing.counters[POSITION])
        if arc == NONE or (count and arc == candidates[0]):
            break
        candidates[count], count = arc, count + 1
    pricing.counters[CANDIDATE_COUNT], best = count, NONE
    for index in range(count):
        if best == NONE or reduced_cost(tree, candidates[index]) < reduced_cost(tree, best):
            best = candidates[index]
    return best
