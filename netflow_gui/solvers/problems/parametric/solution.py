"""A curve as a solution, or the reason why there is no optimum at ε = 0."""

from dataclasses import dataclass

from netflow_gui.base.exact_array import ExactArray
from netflow_gui.base.linear_number import show_linear
from netflow_gui.base.numbers import (
    Number,
    show,
)
from netflow_gui.base.phrases import pluralise
from netflow_gui.base.progress import Monitor
from netflow_gui.model.network import Network
from netflow_gui.solvers.problems.parametric.curve import Curve, network_at
from netflow_gui.solvers.problems.single_flow.proof import certify_flow
from netflow_gui.solvers.problems.single_flow.solution import FlowSolution
from netflow_gui.solvers.results.proof import PROVING, require
from netflow_gui.solvers.results.result import Result, solution_in
from netflow_gui.solvers.results.solution import Fields, Solution, Table

_MAX_PIECES_TOLD = 4


@dataclass(frozen=True, eq=False, kw_only=True)
class CurveSolution(Solution):
    """The maximum flow over the whole range of ε."""

    curve: Curve

    def check(self, monitor: Monitor) -> None:
        certify_curve(self.network, self.curve, monitor)

    def message(self) -> str:
        curve = self.curve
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
        return f"Optimal: the maximum flow {shape}. A minimum cut proves each piece."

    def explain_proof(self) -> str:
        return (
            "On each piece of the curve there is a flow of that value and a cut of that capacity."
        )

    def tables(self) -> dict[str, Table]:
        epsilons, values = zip(*self.curve.corners, strict=True)
        return {"Curve": {"ε": epsilons, "Maximal flow": values}}

    def arc_loads(self, epsilon: Number) -> ExactArray:
        return self.curve.flows_at(epsilon)

    def fields(self) -> Fields:
        return {**super().fields(), "curve": lambda: list(map(list, self.curve.corners))}


@dataclass(frozen=True, eq=False, kw_only=True)
class NoCurve(Solution):
    """The maximum flow problem at ε = 0 is infeasible or unbounded."""

    at_zero: FlowSolution

    @classmethod
    def of(cls, network: Network, at_zero: FlowSolution) -> "NoCurve":
        parts = {name: getattr(at_zero, name) for name in ("status", "cut", "route")}
        return cls(network=network, at_zero=at_zero, **parts)

    def check(self, monitor: Monitor) -> None:
        self.at_zero.certify(monitor)

    def message(self) -> str:
        return self.at_zero.message().replace(":", " at ε = 0:", 1)

    def tables(self) -> dict[str, Table]:
        return self.at_zero.tables()


def certify_curve(network: Network, curve: Curve, monitor: Monitor) -> None:
    """One cut is minimum at both ends of a piece, so it is minimum between them."""
    require(curve.knots[0] == 0 and list(curve.knots) == sorted(curve.knots), "ε is out of order")
    for index in range(len(curve.knots) - 1):
        for end in (index, index + 1):
            monitor(PROVING)
            at_end, cut = (
                network_at(network, curve.knots[end]),
                curve.cut_at(curve.knots[end], index),
            )
            certify_flow(
                FlowSolution(network=at_end, cut=cut, value=cut.capacity, flows=curve.flows[end])
            )


def curve_of(result: Result | None) -> Curve | None:
    solution = solution_in(result, CurveSolution)
    return solution.curve if solution else None
