"""The simplex method in fractions, which takes over where HiGHS has stopped.

HiGHS's last basis is nearly always optimal, and then this only works out its exact values. Where
rounding has misled HiGHS, a few pivots by Bland's rule mend that.
"""

from collections.abc import Container, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from netflow_gui.base.numbers import Number, magnitude, ratio
from netflow_gui.base.progress import Monitor
from netflow_gui.solvers.backends.exact_linear_solve import solve_exactly
from netflow_gui.solvers.backends.linear.indexed_program import IndexedProgram, common_denominator

MAKING_EXACT = "Making the answer exact"


@dataclass(frozen=True)
class LinearSolution:
    status: Literal["optimal", "infeasible", "unbounded"]
    values: Sequence[Number] = ()
    """The columns' values, unless infeasible."""
    duals: Sequence[Number] = ()
    """For each row, the objective's gain as its sum rises. If infeasible, a Farkas certificate."""
    ray: Sequence[Number] = ()
    """If unbounded, a direction in which the columns can go on for ever."""


class ExactSimplex:
    def __init__(
        self,
        program: IndexedProgram,
        basic: Iterable[int],
        at_upper: Container[int],
        monitor: Monitor,
    ):
        self._program, self._monitor, self._count = program, monitor, len(program.cost)
        self._basic = set(basic)
        self._nonbasic = {
            variable: _finite_end(least, most, prefers_upper=variable in at_upper)
            for variable, (least, most) in enumerate(zip(program.lower, program.upper, strict=True))
            if variable not in self._basic
        }

    def solve(self) -> LinearSolution:
        program = self._program
        while True:
            self._monitor(MAKING_EXACT)
            values = self._complete(self._nonbasic)
            # While bounds are violated, the objective is the sum of the violations.
            violations = self._violations(values)
            cost: Mapping[int, Number] = violations or dict(enumerate(program.cost))
            duals = self._duals(cost)
            entering = self._find_entering(cost, duals)
            if entering is None and violations:
                return LinearSolution("infeasible", duals=duals)
            if entering is None:
                return LinearSolution("optimal", values[: self._count], duals)
            direction = self._complete(dict([entering]))
            leaving = self._find_leaving(values, direction)
            if leaving is None:
                return LinearSolution(
                    "unbounded", values[: self._count], ray=direction[: self._count]
                )
            self._basic.add(entering[0])
            del self._nonbasic[entering[0]]
            self._basic.remove(leaving[0])
            self._nonbasic[leaving[0]] = leaving[1]

    def refute(self, ray: Sequence[float]) -> LinearSolution | None:
        """Prove infeasibility by the one row of the tableau that HiGHS's ray points to.

        The limits in such a row are a smallest conflict: without any one of them the rest can hold.
        """
        violations = self._violations(self._complete(self._nonbasic))
        if not violations:
            return None
        worst = max(violations, key=lambda each: magnitude(self._reduced_cost(each, {}, ray)))
        duals = self._duals(cost := {worst: violations[worst]})
        return (
            None if self._find_entering(cost, duals) else LinearSolution("infeasible", duals=duals)
        )

    def _violations(self, values: Sequence[Number]) -> dict[int, int]:
        """For each basic variable outside its bounds, 1 if it is above them and −1 if below."""
        lower, upper = self._program.lower, self._program.upper
        return {
            each: 1 if values[each] > upper[each] else -1
            for each in sorted(self._basic)
            if not lower[each] <= values[each] <= upper[each]
        }

    def _complete(self, given: Mapping[int, Number]) -> list[Number]:
        """All variables' values, from those of the nonbasic ones. What is not given is 0."""
        program, count = self._program, self._count
        values = [given.get(column, 0) for column in range(count)]
        sums, tight = program.row_sums(values), self._tight_rows()
        equations = [
            {j: a for j, a in program.rows[row].items() if j in self._basic} for row in tight
        ]
        constants = [given.get(count + row, 0) - sums[row] for row in tight]
        for column, value in self._solve(equations, constants).items():
            values[column] = value
        return [*values, *program.row_sums(values)]

    def _duals(self, cost: Mapping[int, Number]) -> list[Number]:
        program, count = self._program, self._count
        duals = [-cost.get(count + row, 0) for row in range(len(program.rows))]
        columns = [each for each in self._basic if each < count]
        equations = [
            {row: a for row, a in program.columns[j].items() if count + row not in self._basic}
            for j in columns
        ]
        constants = [self._reduced_cost(j, cost, duals) for j in columns]
        for row, value in self._solve(equations, constants).items():
            duals[row] = value
        return duals

    def _find_entering(
        self, cost: Mapping[int, Number], duals: Sequence[Number]
    ) -> tuple[int, int] | None:
        """The first variable whose change pays, and the sign of that change."""
        lower, upper = self._program.lower, self._program.upper
        for variable, value in sorted(self._nonbasic.items()):
            if lower[variable] == upper[variable]:
                continue
            reduced = self._reduced_cost(variable, cost, duals)
            if reduced < 0 and value < upper[variable]:
                return variable, 1
            if reduced > 0 and value > lower[variable]:
                return variable, -1
        return None

    def _find_leaving(
        self, values: Sequence[Number], direction: Sequence[Number]
    ) -> tuple[int, Number] | None:
        """The first variable that meets a bound, and that bound."""
        blocks = []
        for variable, change in enumerate(direction):
            if not change:
                continue
            ends = self._program.lower[variable], self._program.upper[variable]
            near, far = ends if change > 0 else ends[::-1]
            value = values[variable]
            is_short_of_near = value < near if change > 0 else value > near
            bound = near if is_short_of_near else far
            if not isinstance(bound, float) and (step := ratio(bound - value, change)) >= 0:
                blocks.append((step, variable, bound))
        return min(blocks)[1:] if blocks else None

    def _reduced_cost(
        self, variable: int, cost: Mapping[int, Number], duals: Sequence[Number]
    ) -> Number:
        if variable >= self._count:
            return duals[variable - self._count]
        entries = self._program.columns[variable].items()
        return cost.get(variable, 0) - sum(a * duals[row] for row, a in entries)

    def _tight_rows(self) -> list[int]:
        return [variable - self._count for variable in self._nonbasic if variable >= self._count]

    def _solve(
        self, equations: Sequence[Mapping[int, Number]], constants: Sequence[Number]
    ) -> dict[int, Number]:
        scales = [common_denominator(row) for row in equations]
        return solve_exactly(
            [
                {j: int(a * scale) for j, a in row.items()}
                for row, scale in zip(equations, scales, strict=True)
            ],
            [b * scale for b, scale in zip(constants, scales, strict=True)],
            self._monitor,
        )


def _finite_end(least: Number, most: Number, prefers_upper: bool) -> Number:
    ends = (most, least) if prefers_upper else (least, most)
    return next((end for end in ends if not isinstance(end, float)), 0)
