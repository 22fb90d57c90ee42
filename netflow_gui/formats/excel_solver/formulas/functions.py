"""Excel's operators, and those of its functions that linear models are written with."""

import operator
import re
from collections.abc import Callable, Iterator, Sequence
from fnmatch import fnmatchcase
from functools import partial, reduce
from typing import Any

from netflow_gui.base.errors import InputError
from netflow_gui.base.numbers import Number, parse_finite
from netflow_gui.formats.excel_solver.formulas.values import (
    Array,
    FormulaError,
    Linear,
    Scalar,
    amount,
    is_amount,
    known,
    known_number,
    magnitude,
    product,
    quotient,
    text_of,
    total,
)

_COMPARISONS: dict[str, Callable[[Any, Any], bool]] = {
    "<=": operator.le,
    ">=": operator.ge,
    "<>": operator.ne,
    "=": operator.eq,
    "<": operator.lt,
    ">": operator.gt,
}
_CRITERION = re.compile(f"({'|'.join(_COMPARISONS)})?(.*)", re.DOTALL)
_MAX_EXPONENT = 400
_MISMATCH = "combines ranges of different shapes"


def flat(*arrays: Array) -> Iterator[Scalar]:
    return (value for array in arrays for row in array for value in row)


def shape(array: Array) -> tuple[int, int]:
    return len(array), len(array[0])


def _sort_key(value: Scalar, other: Scalar) -> tuple[int, Any]:
    """Numbers come before text, and text before truth values. A blank is like `other`."""
    plain = known(value)
    if plain is None:
        plain = "" if isinstance(other, str) else False if isinstance(other, bool) else 0
    if isinstance(plain, str):
        return 1, plain.casefold()
    return (2 if isinstance(plain, bool) else 0), plain


def _compare(sign: str, left: Scalar, right: Scalar) -> bool:
    return _COMPARISONS[sign](_sort_key(left, right), _sort_key(right, left))


def _product(*arrays: Array) -> Scalar:
    result: Scalar = 1
    for factor in filter(is_amount, flat(*arrays)):
        result = product(result, factor)
    return result


def _power(base: Scalar, exponent: Scalar) -> Scalar:
    power = known_number(exponent)
    if power != int(power) or magnitude(power) > _MAX_EXPONENT:
        raise FormulaError("takes a power that cannot be calculated exactly")
    result = _product([[amount(base)] * abs(int(power))])
    return result if power >= 0 else quotient(1, result)


OPERATORS: dict[str, Callable[..., Scalar]] = {
    "+": lambda left, right: total([left, right]),
    "-": lambda left, right: total([left, product(right, -1)]),
    "*": product,
    "/": quotient,
    "^": _power,
    "&": lambda left, right: text_of(left) + text_of(right),
    **{sign: partial(_compare, sign) for sign in _COMPARISONS},
}


def _if(condition: Scalar, if_true: Scalar, if_false: Scalar = False) -> Scalar:
    return if_true if known_number(condition) else if_false


SCALAR_FUNCTIONS: dict[str, Callable[..., Scalar]] = {
    "IF": _if,
    "ABS": lambda value: magnitude(known_number(value)),
}
"""These apply to each element of an array, as the operators do."""


def _sum(*arrays: Array) -> Scalar:
    return total(filter(is_amount, flat(*arrays)))


def _sum_of_products(*arrays: Array) -> Scalar:
    if len(set(map(shape, arrays))) != 1:
        raise FormulaError(_MISMATCH)
    factors = ([value if is_amount(value) else None for value in flat(each)] for each in arrays)
    return total(reduce(product, each) for each in zip(*factors, strict=True))


def _subtotal(kind: Array, *arrays: Array) -> Scalar:
    if known_number(kind[0][0]) not in (9, 109):
        raise FormulaError("uses SUBTOTAL for something other than a sum")
    return _sum(*arrays)


def _average(*arrays: Array) -> Scalar:
    return quotient(_sum(*arrays), sum(map(is_amount, flat(*arrays))))


def _extreme(choose: Callable[..., Number], *arrays: Array) -> Scalar:
    return choose(map(known_number, filter(is_amount, flat(*arrays))), default=0)


def _transpose(array: Array) -> Array:
    return [list(column) for column in zip(*array, strict=True)]


def _matrix_product(left: Array, right: Array) -> Array:
    columns = _transpose(right)
    return [[_sum_of_products([row], [column]) for column in columns] for row in left]


def _index(array: Array, *numbers: Array) -> Array:
    row, column, *_ = *(int(known_number(each[0][0])) for each in numbers), 0, 0
    if len(array) == len(numbers) == 1:
        row, column = 1, row
    if not (0 <= row <= len(array) and 0 <= column <= len(array[0])):
        raise FormulaError("looks up a place outside its range")
    rows = array[row - 1 : row] if row else array
    return [each[column - 1 : column] if column else each for each in rows]


def _match(wanted: Array, among: Array, mode: Array | None = None) -> int:
    """Without a mode of 0 it finds the last value that is not past the wanted one."""
    value, order = wanted[0][0], 1 if mode is None else known_number(mode[0][0])
    sign = "=" if not order else "<=" if order > 0 else ">="
    places = [
        place
        for place, each in enumerate(flat(among), 1)
        if each is not None and _compare(sign, each, value)
    ]
    if not places:
        raise FormulaError("looks up a value that is not there")
    return places[-1] if order else places[0]


def _vertical_lookup(
    wanted: Array, table: Array, column: Array, mode: Array | None = None
) -> Array:
    row = _match(wanted, [each[:1] for each in table], mode)
    return _index(table, [[row]], column)


ARRAY_FUNCTIONS: dict[str, Callable[..., Scalar | Array]] = {
    "SUM": _sum,
    "SUMPRODUCT": _sum_of_products,
    "SUBTOTAL": _subtotal,
    "PRODUCT": _product,
    "AVERAGE": _average,
    "MAX": partial(_extreme, max),
    "MIN": partial(_extreme, min),
    "TRANSPOSE": _transpose,
    "MMULT": _matrix_product,
    "INDEX": _index,
    "MATCH": _match,
    "VLOOKUP": _vertical_lookup,
    "HLOOKUP": lambda wanted, table, *rest: _vertical_lookup(wanted, _transpose(table), *rest),
}
"""These take whole ranges. A single value is passed as an array of one."""


class CriteriaRange:
    """The values that SUMIF tests, grouped so that a test for equality needs no search."""

    def __init__(self, values: Array):
        self._places: dict[Any, list[int]] = {}
        for place, value in enumerate(flat(values)):
            self._places.setdefault(self._key(value), []).append(place)

    def __len__(self) -> int:
        return len(self._places)

    def places(self, criterion: Scalar) -> set[int]:
        """The places that meet a criterion such as 3, "Hull", ">0" or "North*"."""
        match = _CRITERION.fullmatch("0" if criterion is None else text_of(criterion))
        assert match is not None
        sign, wanted = match[1] or "=", self._key(match[2])
        if sign not in ("=", "<>"):
            alike = (key for key in self._places if isinstance(key, str) == isinstance(wanted, str))
            keys = {key for key in alike if _COMPARISONS[sign](key, wanted)}
        elif isinstance(wanted, str) and {"*", "?"} & set(wanted):
            pattern = re.sub(r"~([*?~])|(\[)", r"[\1\2]", wanted)
            texts = (key for key in self._places if key and isinstance(key, str))
            keys = {key for key in texts if fnmatchcase(key, pattern)}
        else:
            keys = {wanted}
        if sign == "<>":
            keys = self._places.keys() - keys
        return {place for key in keys for place in self._places.get(key, ())}

    @staticmethod
    def _key(value: Scalar) -> str | Number:
        """Text that spells a number matches that number."""
        text = text_of(value).casefold()
        try:
            return parse_finite(text) if "/" not in text else text
        except InputError:
            return text


def conditional_sum(values: Array, tests: Sequence[tuple[CriteriaRange, Scalar]]) -> Scalar:
    """SUMIF and SUMIFS. The sum is labelled with what it looks for."""
    places = set.intersection(*(tested.places(criterion) for tested, criterion in tests))
    width = len(values[0])
    chosen = (values[place // width][place % width] for place in sorted(places))
    label = " ".join(text_of(criterion).strip() for _, criterion in tests)
    result = total(filter(is_amount, chosen), label)
    return result if isinstance(result, Linear) else Linear({}, result, label)
