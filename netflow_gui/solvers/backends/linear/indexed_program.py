"""A linear program with numbered variables, as the solvers read it."""

import dataclasses
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from netflow_gui.base.linear_program import LinearProgram
from netflow_gui.base.numbers import INFINITY, Number, ratio


@dataclass(frozen=True)
class IndexedProgram:
    """It minimises. The columns come first, and then each row's sum counts as one more variable.

    So `lower` and `upper` hold the columns' bounds, followed by the rows'.
    """

    cost: Sequence[Number]
    rows: Sequence[Mapping[int, Number]]
    lower: Sequence[Number]
    upper: Sequence[Number]

    @classmethod
    def of(cls, program: LinearProgram) -> "IndexedProgram":
        """The columns are those of `program.bounds`, in order."""
        index, rows = (
            {name: column for column, name in enumerate(program.bounds)},
            program.constraints,
        )
        sign = -1 if program.maximises else 1
        return cls(
            [sign * program.objective.get(name, 0) for name in index],
            [{index[name]: a for name, a in row.terms.items() if a} for row in rows],
            [
                *(lower for lower, _ in program.bounds.values()),
                *(-INFINITY if row.sense == "<=" else row.bound for row in rows),
            ],
            [
                *(upper for _, upper in program.bounds.values()),
                *(INFINITY if row.sense == ">=" else row.bound for row in rows),
            ],
        )

    @cached_property
    def columns(self) -> list[dict[int, Number]]:
        columns: list[dict[int, Number]] = [{} for _ in self.cost]
        for row, terms in enumerate(self.rows):
            for column, coefficient in terms.items():
                columns[column][row] = coefficient
        return columns

    def with_bounds(self, bounds: Mapping[int, tuple[Number, Number]]) -> "IndexedProgram":
        lower, upper = list(self.lower), list(self.upper)
        for variable, (least, most) in bounds.items():
            lower[variable], upper[variable] = (
                max(lower[variable], least),
                min(upper[variable], most),
            )
        return dataclasses.replace(self, lower=lower, upper=upper)

    def with_rows(self, kept: Sequence[int]) -> "IndexedProgram":
        count = len(self.cost)
        variables = [*range(count), *(count + row for row in kept)]
        return IndexedProgram(
            self.cost,
            [self.rows[row] for row in kept],
            [self.lower[each] for each in variables],
            [self.upper[each] for each in variables],
        )

    def has_crossed_bounds(self) -> bool:
        return any(least > most for least, most in zip(self.lower, self.upper, strict=True))

    def row_sums(self, values: Sequence[Number]) -> list[Number]:
        sums: list[Number] = [0] * len(self.rows)
        for column, value in enumerate(values):
            if value:
                for row, coefficient in self.columns[column].items():
                    sums[row] += coefficient * value
        return sums

    def objective(self, values: Sequence[Number]) -> Number:
        return ratio(sum(c * x for c, x in zip(self.cost, values, strict=True) if x), 1)


def common_denominator(terms: Mapping[int, Number]) -> int:
    """The least factor that makes all of a row's coefficients whole."""
    return math.lcm(*(Fraction(a).denominator for a in terms.values() if not isinstance(a, int)))
