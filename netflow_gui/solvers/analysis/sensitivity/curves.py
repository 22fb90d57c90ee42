"""The optimum against one arc's cost or capacity: piecewise linear, with exact breakpoints.

Each optimum is a line against the arc's cost. Where the lines of two optima meet, solving again
finds either a better one between them, or a breakpoint.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from netflow_gui.base.exact_array import ExactArray
from netflow_gui.base.numbers import Number, ratio
from netflow_gui.base.progress import Monitor
from netflow_gui.model import edits
from netflow_gui.model.network import Network
from netflow_gui.solvers.dispatch import runner
from netflow_gui.solvers.results.result import Result
from netflow_gui.solvers.results.totals import dearest_cycle, route_cost


class Polyline(NamedTuple):
    """The breakpoints in order, and the slopes beyond them. None: there is no optimum beyond."""

    corners: Sequence[tuple[Number, Number]]
    slope_before: Number | None
    slope_after: Number

    def at(self, x: Number) -> Number | None:
        (first_x, first_y), after = self.corners[0], [c for c in self.corners if c[0] > x]
        if x < first_x:
            return (
                None if self.slope_before is None else first_y + self.slope_before * (x - first_x)
            )
        left_x, left_y = self.corners[-len(after) - 1]
        slope = ratio(after[0][1] - left_y, after[0][0] - left_x) if after else self.slope_after
        return ratio(left_y + slope * (x - left_x), 1)


class _Optimum(NamedTuple):
    """An optimal flow, whose total cost is a line against the cost of the one arc."""

    flow: Number
    rest: Number
    """The cost of all other arcs."""

    def at(self, cost: Number) -> Number:
        return ratio(self.rest + self.flow * cost, 1)

    def meeting(self, other: "_Optimum") -> Number:
        return ratio(other.rest - self.rest, self.flow - other.flow)


class _Resolver:
    """Solves with other values on one arc, each time from the last basis."""

    def __init__(self, result: Result, arc: int, monitor: Monitor):
        self.network, self._arc = result.network, arc
        self._last, self._monitor = result, monitor
        self.prohibitive_cost = dearest_cycle(self.network) + 1

    def solved(self, **values: Number) -> Result:
        network = edits.set_arcs(self.network, [self._arc], **values)
        result = runner.solve_again(network, self._last, self._monitor)
        self._last = result if result.status == "optimal" else self._last
        return result

    def optimum(self, result: Result) -> _Optimum:
        assert result.solution.flows is not None
        assert result.cost is not None
        flow = max(result.solution.flows[self._arc], -result.solution.flows[self._arc])
        return _Optimum(flow, result.cost - flow * result.network.arc_table.cost[self._arc])

    def optima_from(self, cheapest: Result) -> list[_Optimum]:
        """All that are optimal over some range of dearer costs, by falling flow."""
        found, waiting = (
            [self.optimum(cheapest)],
            [self.optimum(self.solved(cost=self.prohibitive_cost))],
        )
        while waiting and found[-1].flow > waiting[-1].flow:
            cost = found[-1].meeting(waiting[-1])
            between = self.optimum(self.solved(cost=cost))
            if between.at(cost) < found[-1].at(cost):
                waiting.append(between)
                continue
            if len(found) > 1 and found[-2].meeting(found[-1]) == cost:
                found.pop()
            found.append(waiting.pop())
        return found


def against_cost(result: Result, arc: int, monitor: Monitor) -> Polyline:
    resolver, arcs = _Resolver(result, arc, monitor), result.network.arc_table
    least: Number = 0 if arcs.undirected[arc] else -resolver.prohibitive_cost
    while (route := (cheapest := resolver.solved(cost=least)).solution.route) is not None:
        least -= route_cost(cheapest.network, route)
    optima = resolver.optima_from(cheapest)
    costs = [one.meeting(other) for one, other in pairwise(optima)]
    is_endless = least == -resolver.prohibitive_cost
    first = [] if is_endless and costs else [arcs.cost[arc] if is_endless else least]
    corners = [(x, min(each.at(x) for each in optima)) for x in dict.fromkeys([*first, *costs])]
    return Polyline(corners, optima[0].flow if is_endless else None, optima[-1].flow)


def against_capacity(result: Result, arc: int, monitor: Monitor) -> Polyline:
    """The flow's value if that is maximised, and otherwise the cost."""
    resolver, network = _Resolver(result, arc, monitor), result.network
    ample = ample_capacity(network)
    widest = resolver.solved(upper=ample)
    if network.problem_type.maximises_flow:
        least = network.arc_table.lower[arc]
        while (narrowest := resolver.solved(upper=least)).value is None:
            assert narrowest.solution.cut is not None
            least -= narrowest.solution.cut.capacity
        assert widest.value is not None
        # Each cut counts the arc once or not at all, so the slope is 1 and then 0.
        gain = widest.value - narrowest.value
        corners = [(least, narrowest.value), (least + gain, widest.value)][: 1 + bool(gain)]
    else:
        resolver.network, cost = widest.network, network.arc_table.cost[arc]
        corners = [(each.flow, each.at(cost)) for each in reversed(resolver.optima_from(widest))]
    if len(corners) < 2:
        return Polyline(corners, None, 0)
    (x, y), (last_x, last_y) = corners[-2:]
    is_breakpoint = last_x != ample and last_y != y
    return Polyline(
        corners[: None if is_breakpoint else -1],
        None,
        0 if is_breakpoint else ratio(last_y - y, last_x - x),
    )


def ample_capacity(network: Network) -> Number:
    """More than the capacity at any breakpoint."""
    nodes, arcs = network.node_table, network.arc_table
    limits = ExactArray.of(end for ends in network.supply_ranges().values() for end in ends)
    amounts = network.supplies(), limits, nodes.capacity, arcs.upper, arcs.lower
    return 2 * sum(map(_magnitude, amounts)) + 1


def _magnitude(column: ExactArray) -> Number:
    return abs(column).sum()
