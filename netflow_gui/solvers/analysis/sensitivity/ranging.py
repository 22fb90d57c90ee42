"""For each arc: the costs at which the flow stays optimal, and what a unit of capacity is worth.

Both come from the cheapest ways round the arc, which every optimal dual solution agrees on. So they
also hold at a degenerate optimum, where one set of prices misleads.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from netflow_gui.base.exact_array import common_scale
from netflow_gui.base.graph_search import mask
from netflow_gui.base.int_arrays import Array, exact_sum, int_array, max_abs, widened
from netflow_gui.base.numbers import INFINITY, Number, ratio
from netflow_gui.base.progress import Monitor
from netflow_gui.model import edits
from netflow_gui.model.network import Network
from netflow_gui.solvers.analysis.sensitivity.effect import Effect, effect_between
from netflow_gui.solvers.analysis.sensitivity.nodes import NodeSensitivity, of_nodes
from netflow_gui.solvers.analysis.sensitivity.residual_paths import NO_BAN, NOWHERE, Moves, detours
from netflow_gui.solvers.backends.engine import Engine, best_engine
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
    return _Ranging(result, rows, monitor).sensitivities()


class _Ranging:
    """Finds the cheapest residual cycles through the asked arcs, and reads their ranges off."""

    def __init__(self, result: Result, rows: Array, monitor: Monitor):
        assert result.solution.flows is not None
        self._result, self._flows, self._monitor = result, result.solution.flows, monitor
        self._rows = rows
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
        banned = np.where(is_two_way, owner[asked], NO_BAN)
        falling, tail, head = falls[asked], arcs.tail[asked], arcs.head[asked]
        engine = best_engine(len(arcs), exact_sum(moves.length), monitor) or Engine(False, monitor)
        lengths = detours(
            moves,
            len(reduction.nodes),
            np.append(head, tail[falling]),
            np.append(tail, head[falling]),
            np.append(banned, banned[falling]),
            engine,
        )
        back, around = lengths[: len(asked)], lengths[len(asked) :]
        self._none = max_abs(lengths) + max_abs(reduced) + 1
        """Stands for the cost of a cycle that does not exist."""
        cheapest = partial(self._cheapest, owner, reduced)
        self._rise_if_wider = cheapest(asked, back, +1)
        """By row: the cost of the best cycle that would add to the arc, if it had room."""
        self._rise = cheapest(asked[rises[asked]], back[rises[asked]], +1)
        self._fall = cheapest(asked[falling], around, -1)
        self._last = result

    def _cheapest(self, owner: Array, reduced: Array, arcs: Array, ways: Array, sign: int) -> Array:
        """For each row, the least cost of a move on one of its `arcs` and the way back."""
        costs = np.repeat(int_array([self._none]), len(self._network.arc_table))
        arcs, ways = arcs[ways != NOWHERE], ways[ways != NOWHERE]
        cycles = widened(ways, 2) + sign * reduced[arcs]
        np.minimum.at(costs, owner[arcs], cycles.astype(costs.dtype))
        return np.where(self._network.closed_arcs, int_array([self._none]), costs)[self._rows]

    def sensitivities(self) -> list[ArcSensitivity]:
        arcs, rows = self._network.arc_table, self._rows
        upper, flows = arcs.upper.take(rows), self._flows.take(rows)
        scale = common_scale(upper, flows)
        spare = upper.over(scale) - abs(flows.over(scale))
        is_tight = ~upper.infinite & (spare < scale) & ~self._network.closed_arcs[rows]
        more: list[Effect] = [Effect()] * len(rows)
        less: list[Effect | None] = [Effect()] * len(rows)
        for place in np.flatnonzero(is_tight).tolist():
            self._monitor(f"Sensitivity: arc {rows[place] + 1:,}")
            if not spare[place]:
                more[place] = self._more(place)
            less[place] = self._less(place)
        is_tied = (self._rise == 0) | (self._fall == 0)
        return list(map(ArcSensitivity, *self._cost_ranges(), more, less, is_tied.tolist()))

    def _cost_ranges(self) -> tuple[list[Number], list[Number]]:
        arcs, rows, scale = self._network.arc_table, self._rows, self._reduction.cost_scale
        if not self._network.problem_type.has_costs:
            return [-INFINITY] * len(rows), [INFINITY] * len(rows)
        cost = widened(arcs.cost.take(rows).over(scale), 2)
        lowest, is_unlimited = cost - widened(self._rise, 2), self._rise == self._none
        # An undirected arc cannot have a negative cost.
        stops = arcs.undirected[rows] & ~self._network.closed_arcs[rows]
        lowest = np.where(stops & (is_unlimited | (lowest < 0)), 0, lowest)
        return (
            _numbers(lowest, scale, is_unlimited & ~stops, -INFINITY),
            _numbers(cost + widened(self._fall, 2), scale, self._fall == self._none, INFINITY),
        )

    @property
    def _has_two_aims(self) -> bool:
        """If so, a cycle tells only a part of the effect."""
        return self._network.problem_type.maximises_flow and self._network.problem_type.has_costs

    @property
    def _is_one_cycle(self) -> bool:
        """Whether a whole unit fits round any cycle, and the cycle tells all of the effect."""
        return self._reduction.flow_scale == 1 and not self._has_two_aims

    def _more(self, place: int) -> Effect:
        if self._rise_if_wider[place] >= 0 and not self._has_two_aims:
            return Effect()
        if not self._is_one_cycle:
            return self._solved_with(int(self._rows[place]), +1) or Effect()
        return self._effect(self._rise_if_wider[place])

    def _less(self, place: int) -> Effect | None:
        arcs, arc = self._network.arc_table, int(self._rows[place])
        if arcs.upper[arc] - 1 < arcs.lower[arc]:
            return None
        if not self._is_one_cycle:
            return self._solved_with(arc, -1)
        return None if self._fall[place] == self._none else self._effect(self._fall[place])

    def _effect(self, scaled: int) -> Effect:
        cycle = self._reduction.price(scaled)
        return Effect(cost=cycle) if self._network.problem_type.has_costs else Effect(value=-cycle)

    def _solved_with(self, arc: int, change: int) -> Effect | None:
        upper, old = self._network.arc_table.upper[arc] + change, self._result
        network = edits.set_arcs(self._network, [arc], upper=upper)
        new = runner.solve_again(network, self._last, self._monitor)
        if new.status != "optimal":
            return None
        self._last = old if warm_start_of(old.solution) else new
        return effect_between(old, new)


def _numbers(values: Array, scale: int, is_missing: Array, missing: Number) -> list[Number]:
    numbers = values.astype(object)
    numbers[is_missing] = missing
    if scale != 1:
        numbers[~is_missing] = [ratio(each, scale) for each in numbers[~is_missing]]
    return numbers.tolist()
