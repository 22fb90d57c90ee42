"""`auto`: Eisner and Severance's method. A maximum flow is found where two tangents meet.

Every cut's capacity is a line on or above the curve, which is concave.
"""

import math
from fractions import Fraction
from typing import NamedTuple

from netflow_gui.base.linear_number import LinearNumber, show_linear
from netflow_gui.base.numbers import INFINITY, Number, ratio, show
from netflow_gui.base.phrases import join_names
from netflow_gui.base.progress import Monitor
from netflow_gui.model.network import Network
from netflow_gui.solvers.methods.auto_single_flow import solve_single_flow
from netflow_gui.solvers.problems.parametric.curve import Curve, Piece, network_at, slopes
from netflow_gui.solvers.problems.parametric.definition import PARAMETRIC
from netflow_gui.solvers.problems.parametric.solution import CurveSolution, NoCurve
from netflow_gui.solvers.problems.single_flow.solution import FlowSolution
from netflow_gui.solvers.results.solution import Cut, Solution
from netflow_gui.solvers.steps.method import AutoSolver


class Range(NamedTuple):
    """The greatest ε of the curve, with a warning if the range had to be cut short."""

    end: Number
    notes: tuple[str, ...] = ()


def _solve(network: Network, monitor: Monitor, _last: Solution | None) -> Solution:
    if no_curve := without_curve(network, monitor):
        return no_curve
    end, notes = range_of(network, monitor)
    curve = _curve(network, end, monitor)
    return CurveSolution(network=network, algorithm="eisner-severance", curve=curve, notes=notes)


AUTO_SOLVER = AutoSolver((PARAMETRIC.name,), _solve)


def without_curve(network: Network, monitor: Monitor) -> NoCurve | None:
    """Return the answer if the network is infeasible or unbounded at ε = 0."""
    start = _solved_at(network, 0, monitor)
    return None if start.status == "optimal" else NoCurve.of(network, start)


def range_of(network: Network, monitor: Monitor) -> Range:
    """How far the curve goes. The network must have an optimum at ε = 0."""
    asked, arcs = network.epsilon, network.arc_table
    is_open = asked in (None, INFINITY)
    slope = slopes(network)
    zeros = {
        arc: ratio(arcs.upper[arc] - arcs.lower[arc], -slope[arc])
        for arc in slope.nonzero().tolist()
        if slope[arc] < 0
    }
    if is_open and not zeros:
        return _range_past_last_breakpoint(network, monitor)
    found = Range(INFINITY if asked is None else asked)
    if zeros and (end := min(zeros.values())) < found.end:
        arc = min(zeros, key=zeros.__getitem__)
        fate = f"falls below its lower bound {show(arcs.lower[arc])}"
        reason = (
            f"the capacity {show_linear(LinearNumber(arcs.upper[arc], slope[arc]))} of "
            f"{network.arc_name(arc)} {fate if arcs.lower[arc] else 'turns negative'}"
        )
        found = _cut_short(end, reason)
    while arcs.lower.numerators.any():
        solution = _solved_at(network, found.end, monitor)
        if solution.status == "optimal" or solution.cut is None:
            break
        cut, line = piece_of(network, solution.cut, found.end)
        forced = join_names(cut.forced_arcs, network.arc_name, most=3)
        reason = f"the lower bound of {forced} cannot be met"
        found = _cut_short(ratio(line.constant, -line.slope), reason)
    return found


def piece_of(network: Network, cut: Cut, epsilon: Number) -> Piece:
    """Return the line a + bε of a cut whose capacity was measured at `epsilon`."""
    slope = network.arc_table.slope.take(cut.arcs).sum()
    return Piece(cut, LinearNumber(LinearNumber(cut.capacity, slope).at(-epsilon), slope))


def _cut_short(end: Number, reason: str) -> Range:
    return Range(end, (f"The range ends at ε = {show(end)}, since beyond that {reason}.",))


def _range_past_last_breakpoint(network: Network, monitor: Monitor) -> Range:
    arcs, nodes = network.arc_table, network.node_table
    # Two cuts differ by at most this in their constants, and by 1 / scale in their slopes.
    constants = sum(each.positive_sum() for each in (arcs.upper, arcs.lower, nodes.capacity))
    corners = _curve(network, math.ceil(constants + 1) * arcs.slope.scale, monitor).corners
    return Range(math.ceil(corners[-2][0] * Fraction(3, 2)) or 1)


def _curve(network: Network, end: Number, monitor: Monitor) -> Curve:
    def tangent(epsilon: Number) -> tuple[Number, FlowSolution, Piece]:
        solution = _solved_at(network, epsilon, monitor)
        assert solution.cut is not None
        return epsilon, solution, piece_of(network, solution.cut, epsilon)

    done = [tangent(0)]
    waiting = [tangent(end)]
    pieces = []
    while waiting:
        (begin, first, left), (finish, last, right) = done[-1], waiting[-1]
        if left.line.at(finish) == last.value or right.line.at(begin) == first.value:
            pieces.append(left if left.line.at(finish) == last.value else right)
            done.append(waiting.pop())
        else:
            constant, slope = right.line.minus(left.line)
            waiting.append(tangent(ratio(constant, -slope)))
    flows = [solution.flows for _, solution, _ in done if solution.flows is not None]
    return Curve([epsilon for epsilon, _, _ in done], flows, pieces)


def _solved_at(network: Network, epsilon: Number, monitor: Monitor) -> FlowSolution:
    solution = solve_single_flow(network_at(network, epsilon), monitor)
    solution.certify(monitor)
    return solution
