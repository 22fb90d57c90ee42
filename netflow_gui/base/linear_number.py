"""Numbers of the form a + bε: compared as if ε were tiny, read as typed, and written."""

import re
from typing import Any, NamedTuple

from netflow_gui.base.errors import InputError
from netflow_gui.base.numbers import INFINITY, Number, parse_number, ratio, show
from netflow_gui.base.phrases import quoted

# An exponent has no sign here, so that 2e-1 is 2ε − 1.
_NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[0-9]+)?(?:/[0-9]+)?"
_TERM = re.compile(
    rf"(?P<sign>[+-]?)(?:(?:\((?P<bracketed>{_NUMBER})\)|(?P<factor>{_NUMBER}))?[*·]?"
    rf"(?:epsilon|eps|e(?![0-9])|ε)(?:/(?P<divisor>[0-9]+))?|(?P<constant>{_NUMBER}))(?=[+-]|$)"
)


class LinearNumber(NamedTuple):
    """The number `constant` + `slope` × ε. Tuple order compares these as if ε were tiny."""

    constant: Any
    slope: Any = 0

    def plus(self, other: "LinearNumber") -> "LinearNumber":
        return LinearNumber(self.constant + other.constant, self.slope + other.slope)

    def minus(self, other: "LinearNumber") -> "LinearNumber":
        return LinearNumber(self.constant - other.constant, self.slope - other.slope)

    def negated(self) -> "LinearNumber":
        return LinearNumber(-self.constant, -self.slope)

    def at(self, epsilon: Number) -> Number:
        if isinstance(self.constant, float):
            return self.constant
        return ratio(self.constant + self.slope * epsilon, 1)


def show_linear(value: LinearNumber) -> str:
    """
    >>> [show_linear(LinearNumber(*pair)) for pair in ((6, -2), (0, 1), (3, 0))]
    ['6 − 2ε', 'ε', '3']
    """
    constant, slope = value
    if not slope:
        return show(constant)
    factor = "" if abs(slope) == 1 else show(abs(slope))
    term = f"({factor})ε" if "/" in factor else f"{factor}ε"
    if not constant:
        return ("−" if slope < 0 else "") + term
    if constant < 0 < slope:
        return f"{term} − {show(-constant)}"
    return f"{show(constant)} {'−' if slope < 0 else '+'} {term}"


def parse_linear(text: str) -> LinearNumber:
    """
    >>> [tuple(parse_linear(text)) for text in ("6 - 2e", "ε + 1e3", "inf")]
    [(6, -2), (1000, 1), (inf, 0)]
    """
    plain = re.sub(r"(?<![0-9.\s])\s+|\s+(?![0-9.\s])", "", text.lower().replace("−", "-"))
    if unlimited := re.match("infinity|inf|∞", plain):
        plain = plain[unlimited.end() :]
    total, position = LinearNumber(0), 0
    while position < len(plain):
        term = _TERM.match(plain, position)
        if term is None:
            raise InputError(f"{quoted(text)} is not of the form a + bε. Write 5, e or 6 - 2e.")
        number = parse_number(term["constant"] or term["factor"] or term["bracketed"] or "1")
        number *= parse_number(f"{term['sign']}1/{term['divisor'] or 1}")
        total = total.plus(LinearNumber(number) if term["constant"] else LinearNumber(0, number))
        position = term.end()
    return LinearNumber(INFINITY if unlimited else ratio(total.constant, 1), ratio(total.slope, 1))
