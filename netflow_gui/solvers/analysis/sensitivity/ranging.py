"""For each arc: the costs at which the flow stays optimal, and what a unit of capacity is worth.

Both come from the cheapest ways round the arc, which every optimal dual solution agrees on. So they
also hold at a degenerate optimum, where one set of prices misleads.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from netflow_gui.base.graph_search import mask
from netflow_gui.base.int_arrays import Array, exact_sum, int_array, widened
from netflow_gui.base.numbers import INFINITY, Number, ratio
from netflow_gui.base.progress import Monitor
from netflow_gui.model import edits
from netflow_gui.model.network import Network
from netflow_gui.solvers.analysis.sensitivity.effect import Effect, effect_between
from netflow_gui.solvers.analysis.sensitivity.nodes import NodeSensitivity, of_nodes
from netflow_gui.solvers.analysis.sensitivity.residual_paths import NOWHERE, Moves, detours
from netflow_gui.solvers.backends.engine import LIMIT, MIN_COMPILED_ARCS, Engine
from netflow_gui.solvers.dispatch import runner
from netflow_gui.solvers.methods.network_simplex.fast import min_cost_flow
from netflow_gui.solvers.problems.single_flow.solution import warm_start_of
from netflow_gui.solvers.reduction.reduced_network import ArcKind
from netflow_gui.solvers.reduction.reductions import reduce_to_supplies
from netflow_gui.solvers.reduction.residual import open_moves
from netflow_gui.solvers.results.result import Result
from netflow_gui.solvers.results.start_values import with_flows


class ArcSensitivity(NamedTuple):
    """The costs at which the flow stays optimal, and what a unit of the arc's capacity is worth."""

    lowest_cost: Number
    highest_cost: Number
    more: Effect
    """Of one more unit of capacity."""
    less: Effect | None
    """Of one unit less; None if that leaves no feasible flow."""
    is_tied: bool
    """Whether another optimum has another flow here."""


@dataclass(frozen=True)
class Sensitivity:
    """The sensitivity analysis of one optimal answer."""

    result: Result
    arcs: Sequence[ArcSensitivity]
    nodes: Mapping[int, NodeSensitivity]
    """By row, for the nodes that have a range or a cost."""

    @property
    def is_unique(self) -> bool:
        return not any(arc.is_tied for arc in self.arcs)

    @cached_property
    def bottlenecks(self) -> list[int]:
        """The arcs on which more capacity would pay, the best first."""
        paying = [row for row, arc in enumerate(self.arcs) if any(arc.more)]
        return sorted(paying, key=lambda row: self.arcs[row].more.merit, reverse=True)


def why_no_analysis(network: Network, result: Result | None = None) -> str:
    """The reason that the problem or its answer has no sensitivity analysis, or nothing."""
    problem = network.problem_type
    if problem.is_single_flow:
        is_optimal = result is None or result.status == "optimal"
        return "" if is_optimal else "Only an optimal answer has a sensitivity."
    reason = f"“{problem.title}” has no sensitivity analysis."
    return f"{reason} Change a number and solve again to see what it is worth."


def can_analyse(result: Result | None) -> bool:
    return (
        result is not None
        and result.status == "optimal"
        and result.network.problem_type.is_single_flow
    )


def analyse(result: Result, monitor: Monitor) -> Sensitivity:
    rows = np.arange(len(result.network.arc_table))
    return Sensitivity(result, of_arcs(result, rows, monitor), of_nodes(result, monitor))


def of_arcs(result: Result, rows: Array, monitor: Monitor) -> list[ArcSensitivity]:
    ranging = _Ranging(result, rows, monitor)
    found = []
    for arc in rows.tolist():
        monitor(f"Sensitivity: arc {arc + 1:,}")
        found.append(ranging.of(arc))
    return found


class _Ranging:
    """Finds the cheapest residual cycles through the asked arcs, and reads their ranges off."""

    def __init__(self, result: Result, rows: Array, monitor: Monitor):
        assert result.solution.flows is not None
        self._result, self._flows, self._monitor = result, result.solution.flows, monitor
        network = self._network = result.network
        reduction = self._reduction = reduce_to_supplies(with_flows(network, self._flows))
        # Any optimal prices fit any optimal flow.
        warm_start = warm_start_of(result.solution) or min_cost_flow(reduction, monitor).warm_start
        assert warm_start is not None
        arcs, prices = reduction.arcs, widened(int_array(warm_start.prices), 4)
        reduced = widened(arcs.cost, 4) + prices[arcs.tail] - prices[arcs.head]
        rises, falls = open_moves(reduction, arcs.flow)
        if network.problem_type.has_costs:
            # The cheapest of the maximum flows never trades flow for cost.
            is_kept = (arcs.kind != int(ArcKind.RETURN)) | (arcs.cost == 0)
            rises, falls = rises & is_kept, falls & is_kept
        owner = np.where(arcs.kind <= int(ArcKind.MIRROR), arcs.origin, -1)
        moves = Moves(
            np.append(arcs.tail[rises], arcs.head[falls]),
            np.append(arcs.head[rises], arcs.tail[falls]),
            np.concatenate([reduced[rises], -reduced[falls]]),
            np.append(owner[rises], owner[falls]),
        )
        asked = np.flatnonzero(np.append(mask(rows, len(network.arc_table)), False)[owner])
        # A way back never uses the arc's only move, so many arcs can share a search.
        is_two_way = (rises & falls)[asked] | network.arc_table.undirected[owner[asked]]
        banned = np.where(is_two_way, owner[asked], -2)
        falling, tail, head = falls[asked], arcs.tail[asked], arcs.head[asked]
        is_large = len(arcs) >= MIN_COMPILED_ARCS and exact_sum(moves.length) < LIMIT
        lengths = detours(
            moves,
            len(reduction.nodes),
            np.append(head, tail[falling]),
            np.append(tail, head[falling]),
            np.append(banned, banned[falling]),
            Engine(is_large, monitor),
        )
        self._rise: dict[int, list[tuple[Number, bool]]] = {}
        """By arc: the cost of the best cycle that adds to it, and whether it has room for that."""
        self._fall: dict[int, Number] = {}
        backs, rounds = lengths[: len(asked)].tolist(), lengths[len(asked) :].tolist()
        for arc, length in zip(asked.tolist(), backs, strict=True):
            cycle = self._cycle(length, reduced[arc])
            self._rise.setdefault(int(owner[arc]), []).append((cycle, bool(rises[arc])))
        for arc, length in zip(asked[falling].tolist(), rounds, strict=True):
            self._fall[int(owner[arc])] = self._cycle(length, -reduced[arc])
        self._last, self._closed = result, network.closed_arcs

    def of(self, arc: int) -> ArcSensitivity:
        if self._closed[arc]:
            return ArcSensitivity(-INFINITY, INFINITY, Effect(), Effect(), is_tied=False)
        arcs, has_costs = self._network.arc_table, self._network.problem_type.has_costs
        rise = min((cycle for cycle, has_room in self._rise[arc] if has_room), default=INFINITY)
        fall, cost = self._fall.get(arc, INFINITY), arcs.cost[arc]
        lowest = _plus(cost, -rise) if has_costs else -INFINITY
        lowest = max(lowest, 0) if arcs.undirected[arc] and has_costs else lowest
        highest = _plus(cost, fall) if has_costs else INFINITY
        return ArcSensitivity(lowest, highest, self._more(arc), self._less(arc), 0 in (rise, fall))

    @property
    def _is_one_cycle(self) -> bool:
        """Whether a whole unit fits round any cycle, and the cycle tells all of the effect."""
        problem = self._network.problem_type
        has_two_aims = problem.maximises_flow and problem.has_costs
        return self._reduction.flow_scale == 1 and not has_two_aims

    def _more(self, arc: int) -> Effect:
        if self._spare(arc) > 0:
            return Effect()
        if not self._is_one_cycle:
            return self._solved_with(arc, +1) or Effect()
        return self._effect(min(0, *(cycle for cycle, _ in self._rise[arc])))

    def _less(self, arc: int) -> Effect | None:
        arcs = self._network.arc_table
        if self._spare(arc) >= 1:
            return Effect()
        if arcs.upper[arc] - 1 < arcs.lower[arc]:
            return None
        if not self._is_one_cycle:
            return self._solved_with(arc, -1)
        return None if self._fall[arc] == INFINITY else self._effect(self._fall[arc])

    def _spare(self, arc: int) -> Number:
        flow = self._flows[arc]
        return _plus(min(flow, -flow), self._network.arc_table.upper[arc])

    def _effect(self, cycle: Number) -> Effect:
        return Effect(cost=cycle) if self._network.problem_type.has_costs else Effect(value=-cycle)

    def _solved_with(self, arc: int, change: int) -> Effect | None:
        upper, old = self._network.arc_table.upper[arc] + change, self._result
        network = edits.set_arcs(self._network, [arc], upper=upper)
        new = runner.solve_again(network, self._last, self._monitor)
        if new.status != "optimal":
            return None
        self._last = old if warm_start_of(old.solution) else new
        return effect_between(old, new)

    def _cycle(self, length: int, reduced: int) -> Number:
        return (
            INFINITY
            if length == NOWHERE
            else ratio(length + int(reduced), self._reduction.cost_scale)
        )


def _plus(finite: Number, other: Number) -> Number:
    return other if isinstance(other, float) else ratio(finite + other, 1)
