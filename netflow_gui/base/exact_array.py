"""An array of exact numbers that needs no Python object for each element."""

import math
from collections.abc import Iterable, Iterator
from fractions import Fraction

import numpy as np

from netflow_gui.base.errors import InputError
from netflow_gui.base.int_arrays import Array, exact_sum, int_array, multiply, widened
from netflow_gui.base.numbers import INFINITY, Number, ratio

_MIN_SCALE_DIGITS, _MAX_SCALE_DIGITS, _MAX_COLUMN_DIGITS = 200, 10_000, 100_000_000


class ExactArray:
    """Immutable numbers as integer `numerators` over their least common `scale`.

    Where `infinite` is set the number is +∞ and the numerator is 0.

    >>> column = ExactArray.of([2, Fraction(1, 4), INFINITY])
    >>> column.numerators.tolist(), column.scale, list(column)
    ([8, 1, 0], 4, [2, Fraction(1, 4), inf])
    """

    __slots__ = ("__weakref__", "infinite", "numerators", "scale")

    def __init__(self, numerators: Array, scale: int = 1, infinite: Array | None = None):
        # In a long array the first few numbers nearly always show that nothing cancels.
        if scale != 1 and math.gcd(scale, *numerators[:32].tolist()) != 1:
            common = math.gcd(scale, int(np.gcd.reduce(numerators, initial=0)))
            numerators, scale = widened(numerators, common) // common, scale // common
        self.numerators = int_array(numerators) if numerators.dtype == object else numerators
        self.scale = scale
        self.infinite = np.zeros(len(numerators), bool) if infinite is None else infinite

    @classmethod
    def of(cls, values: Iterable[Number]) -> "ExactArray":
        values = list(values)
        if set(map(type, values)) == {int}:
            return cls(int_array(values))  # type: ignore[arg-type]
        finite = [0 if isinstance(value, float) else value for value in values]
        scale = math.lcm(*{value.denominator for value in finite})
        numerators = [value.numerator * (scale // value.denominator) for value in finite]
        infinite = np.array([isinstance(value, float) for value in values], bool)
        return cls(int_array(numerators), scale, infinite)

    @classmethod
    def filled(cls, value: Number, count: int) -> "ExactArray":
        if value == 0:
            return cls(np.zeros(count, np.int64))
        one = cls.of([value])
        return cls(np.repeat(one.numerators, count), one.scale, np.repeat(one.infinite, count))

    def __len__(self) -> int:
        return len(self.numerators)

    def __getitem__(self, index: int) -> Number:
        return INFINITY if self.infinite[index] else ratio(int(self.numerators[index]), self.scale)

    def __iter__(self) -> Iterator[Number]:
        for numerator, infinite in zip(
            self.numerators.tolist(), self.infinite.tolist(), strict=True
        ):
            yield INFINITY if infinite else ratio(numerator, self.scale)

    def __neg__(self) -> "ExactArray":
        return ExactArray(-self.numerators, self.scale)

    def __abs__(self) -> "ExactArray":
        return ExactArray(abs(self.numerators), self.scale)

    def times(self, factor: int | Fraction) -> "ExactArray":
        if factor == 1:
            return self
        numerators = multiply(self.numerators, factor.numerator)
        return ExactArray(numerators, self.scale * factor.denominator, self.infinite)

    def over(self, scale: int) -> Array:
        """Return the numerators for a denominator that is a multiple of this array's scale."""
        return multiply(self.numerators, scale // self.scale)

    def take(self, rows: Array) -> "ExactArray":
        return ExactArray(self.numerators[rows], self.scale, self.infinite[rows])

    def followed_by(self, *others: "ExactArray") -> "ExactArray":
        """Concatenate arrays over their common denominator."""
        parts = self, *others
        scale = common_scale(*parts)
        numerators = np.concatenate([part.over(scale) for part in parts])
        return ExactArray(numerators, scale, np.concatenate([part.infinite for part in parts]))

    def put(self, rows: Array, values: "ExactArray") -> "ExactArray":
        """Return a copy in which `rows` hold `values`."""
        order = np.arange(len(self))
        order[rows] = len(self) + np.arange(len(values))
        return self.followed_by(values).take(order)

    def equals(self, other: "ExactArray") -> bool:
        return (
            self.scale == other.scale
            and np.array_equal(self.numerators, other.numerators)
            and np.array_equal(self.infinite, other.infinite)
        )

    def nonzero(self) -> Array:
        """The rows that hold a finite number other than 0."""
        return (self.numerators != 0).nonzero()[0]

    def sum(self) -> Number:
        is_infinite = np.count_nonzero(self.infinite)
        return INFINITY if is_infinite else ratio(exact_sum(self.numerators), self.scale)

    def positive_sum(self) -> Number:
        return self.take(np.flatnonzero(self.numerators > 0)).sum()

    def floats(self) -> Array:
        """Approximations, for drawing only."""
        if self.numerators.dtype == object or self.scale.bit_length() > 62:
            values = np.array([int(top) / self.scale for top in self.numerators], float)
        else:
            values = self.numerators / self.scale
        return np.where(self.infinite, np.inf, values)

    def order(self) -> Array:
        """The rows from the least number to the greatest."""
        by_value = np.argsort(self.numerators, kind="stable")
        return by_value[np.argsort(self.infinite[by_value], kind="stable")]


def common_scale(*columns: ExactArray) -> int:
    return math.lcm(*(column.scale for column in columns))


def check_denominators(values: Iterable[Number | ExactArray], count: int, place: str) -> None:
    """Refuse input whose common denominator is too long for a column of `count` numbers.

    Every numerator is about as long as that denominator, so long columns get a lower limit.
    """
    digits = max(_MIN_SCALE_DIGITS, min(_MAX_SCALE_DIGITS, _MAX_COLUMN_DIGITS // max(count, 1)))
    denominators = {
        value.scale if isinstance(value, ExactArray) else value.denominator
        for value in values
        if not isinstance(value, int | float)
    }
    scale = 1
    for denominator in denominators:
        scale = math.lcm(scale, denominator)
        if math.log10(scale) > digits:
            raise InputError(
                f"{place}: the fractions have a common denominator of more than {digits:,} "
                f"digits, which is over the limit for {count:,} numbers. Round them to decimals."
            )


def exceeds(left: ExactArray, right: ExactArray) -> Array:
    """Row by row, whether left > right."""
    scale = common_scale(left, right)
    return ~right.infinite & (left.infinite | (left.over(scale) > right.over(scale)))
