"""What a formula can evaluate to, and the arithmetic of linear expressions."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from netflow_gui.base.errors import InputError
from netflow_gui.base.numbers import Number, format_number, parse_finite, ratio
from netflow_gui.base.phrases import quoted
from netflow_gui.formats.tables.sheet import letter

_MAX_BITS = 4_000


class FormulaError(InputError):
    """Why a formula has no value here. The message is a clause, such as "divides by zero"."""

    cell: "Cell | None" = None
    """The cell in which it arose."""


class Cell(NamedTuple):
    """Rows and columns count from 0."""

    sheet: str
    row: int
    column: int

    @property
    def address(self) -> str:
        return f"{letter(self.column)}{self.row + 1}"

    @property
    def full_address(self) -> str:
        return f"{self.sheet}!{self.address}"


class Area(NamedTuple):
    """A rectangle of cells."""

    sheet: str
    rows: range
    columns: range

    @property
    def size(self) -> int:
        return len(self.rows) * len(self.columns)

    @property
    def first(self) -> Cell:
        return Cell(self.sheet, self.rows[0], self.columns[0])

    def cells(self) -> Iterator[Cell]:
        return (Cell(self.sheet, row, column) for row in self.rows for column in self.columns)


@dataclass(frozen=True)
class Linear:
    """A constant plus multiples of variables, which are known by their numbers.

    A term with the coefficient 0 records that its variable was multiplied by a blank or by text.
    """

    terms: Mapping[int, Number] = field(default_factory=dict)
    constant: Number = 0
    label: str = ""
    """What the first SUMIF in it looks for, which is usually a node's name."""

    def times(self, factor: Number) -> "Linear":
        terms = {key: exact(each * factor) for key, each in self.terms.items()} if factor else {}
        return Linear(terms, exact(self.constant * factor), self.label)

    def at(self, values: Sequence[Number]) -> Number:
        return self.constant + sum(each * values[key] for key, each in self.terms.items())


Scalar: TypeAlias = Number | Linear | str | bool | FormulaError | None
"""None is a blank. An error is a value too, so that it only matters where it is used."""
Array: TypeAlias = list[list[Scalar]]


def exact(number: Number) -> Number:
    """The number as an int if it is whole. It is refused if it has grown beyond reason."""
    value = ratio(number, 1)
    if value.numerator.bit_length() + value.denominator.bit_length() > _MAX_BITS:
        raise FormulaError("gives a number with too many digits")
    return value


def magnitude(number: Number) -> Number:
    return -number if number < 0 else number


def amount(value: Scalar) -> Number | Linear:
    """The value as arithmetic takes it."""
    if isinstance(value, FormulaError):
        raise value
    if isinstance(value, str):
        try:
            return parse_finite(value)
        except InputError:
            raise FormulaError(f"calculates with the text {quoted(value)}") from None
    return int(bool(value)) if value is None or isinstance(value, bool) else value


def linear(value: Scalar) -> Linear:
    number = amount(value)
    return number if isinstance(number, Linear) else Linear(constant=number)


def known(value: Scalar) -> Number | str | bool | None:
    """The value, which must not depend on the changing cells."""
    if isinstance(value, FormulaError):
        raise value
    if not isinstance(value, Linear):
        return value
    if any(value.terms.values()):
        raise FormulaError("is not linear in the changing cells")
    return value.constant


def known_number(value: Scalar) -> Number:
    return linear(known(value)).constant


def text_of(value: Scalar) -> str:
    plain = known(value)
    if plain is None or isinstance(plain, str):
        return plain or ""
    return str(plain).upper() if isinstance(plain, bool) else format_number(plain)


def total(values: Iterable[Scalar], label: str = "") -> Number | Linear:
    terms: dict[int, Number] = {}
    constant: Number = 0
    for value in map(amount, values):
        if not isinstance(value, Linear):
            constant += value
            continue
        constant += value.constant
        label = label or value.label
        for key, coefficient in value.terms.items():
            terms[key] = terms.get(key, 0) + coefficient
            if coefficient and not terms[key]:
                del terms[key]
    return Linear(terms, exact(constant), label) if terms else exact(constant)


def product(left: Scalar, right: Scalar) -> Number | Linear:
    if isinstance(right, Linear) and any(right.terms.values()):
        left, right = right, left
    if isinstance(left, Linear) and right is None:
        return Linear(dict.fromkeys(left.terms, 0))
    value = amount(left)
    if isinstance(right, Linear) and not isinstance(value, Linear):
        return right.times(value)
    factor = known_number(right)
    return value.times(factor) if isinstance(value, Linear) else exact(value * factor)


def quotient(left: Scalar, right: Scalar) -> Number | Linear:
    if not (divisor := known_number(right)):
        raise FormulaError("divides by zero")
    return product(left, 1 / Fraction(divisor))


def is_amount(value: Scalar) -> bool:
    """Whether SUM counts it. It skips blanks, text and truth values, but fails on an error."""
    return value is not None and not isinstance(value, str | bool)
