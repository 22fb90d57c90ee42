"""A proved curve as an answer."""

import dataclasses
import math
from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from netflow_gui.base.exact_array import ExactArray
from netflow_gui.base.int_arrays import int_array, multiply
from netflow_gui.base.linear_number import show_linear
from netflow_gui.base.numbers import Number, show
from netflow_gui.base.phrases import pluralise
from netflow_gui.base.progress import Monitor
from netflow_gui.model.network import Network
from netflow_gui.model.unused_data import network_warnings
from netflow_gui.solvers.problems.cut_tree.tree import Curve
from netflow_gui.solvers.problems.single_flow.proof import certify, require
from netflow_gui.solvers.results.result import Result

_MAX_PIECES_TOLD = 4


def slopes(network: Network) -> ExactArray:
    """An arc without a limit has none at any ε."""
    slope = network.arc_table.slope
    return ExactArray(np.where(network.arc_table.upper.infinite, 0, slope.numerators), slope.scale)


def network_at(network: Network, epsilon: Number) -> Network:
    """The problem of maximal flow at one ε."""
    arcs, slope, at = network.arc_table, slopes(network), Fraction(epsilon)
    change = ExactArray(multiply(slope.numerators, at.numerator), slope.scale * at.denominator)
    scale = math.lcm(arcs.upper.scale, change.scale)
    upper = ExactArray(
        int_array(arcs.upper.over(scale) + change.over(scale)), scale, arcs.upper.infinite
    )
    return network.replace(problem="max-flow", arc_table=dataclasses.replace(arcs, upper=upper))


def curve_answer(
    network: Network, curve: Curve, algorithm: str, notes: Sequence[str], monitor: Monitor
) -> Result:
    certify_curve(network, curve, monitor)
    corners, end = curve.corners, show(curve.knots[-1])
    if len(corners) - 1 > _MAX_PIECES_TOLD:
        peak, most = max(corners, key=lambda corner: corner[1])
        shape = (
            f"has {pluralise(len(corners) - 1, 'straight piece')} up to ε = {end}, and reaches "
            f"{show(most)} at ε = {show(peak)}"
        )
    else:
        lines = (curve.pieces[curve.piece_at(begin)].line for begin, _ in corners)
        shape = "is " + ", then ".join(
            f"{show_linear(line)} up to ε = {show(until)}"
            for line, (until, _) in zip(lines, corners[1:] or corners, strict=False)
        )
    message = f"Optimal: the maximal flow {shape}. A minimal cut proves each piece."
    warnings = [*network_warnings(network), *notes]
    return Result(network, algorithm, "optimal", message, warnings, flow_curve=curve)


def certify_curve(network: Network, curve: Curve, monitor: Monitor) -> None:
    """One cut is minimal at both ends of a piece, so it is minimal between them."""
    require(curve.knots[0] == 0 and list(curve.knots) == sorted(curve.knots), "ε is out of order")
    for index in range(len(curve.knots) - 1):
        for end in (index, index + 1):
            monitor("Checking the proof")
            cut = curve.cut_at(curve.knots[end], index)
            at_end = Result(network_at(network, curve.knots[end]), "", "optimal", boundary=cut)
            certify(dataclasses.replace(at_end, value=cut.capacity, flow_column=curve.flows[end]))
