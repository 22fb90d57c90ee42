"""Exact numbers: reading them as typed, and writing them without rounding."""

import math
import re
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Rational, Real
from typing import TypeAlias

from netflow_gui.base.errors import InputError
from netflow_gui.base.phrases import quoted

Number: TypeAlias = int | Fraction | float
"""An exact number. The only floats are the two infinities."""

INFINITY = math.inf
MAX_DIGITS = 100

_DECIMAL = re.compile(r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE](?P<exponent>[+-]?\d+))?", re.ASCII)
_SHORT_DECIMAL = re.compile(r"(-?\d{1,30})\.(\d{1,30})", re.ASCII)
_RATIO = re.compile(r"([+-]?\d+)\s*/\s*(\d+)", re.ASCII)
_INFINITE = re.compile(r"([+-]?)(?:inf|infinity|∞)", re.IGNORECASE)
_NUMBER_IN_TEXT = re.compile(
    r"(?<![\w#/])(?<!\d[.,])(?P<about>≈?)(?P<number>[−+]?(?P<digits>\d+(?:\.\d+|/\d+)?))"
    r"(?![\w/]|[.,]\d)(?: ≈ −?\d+(?:\.\d+)?)?"
)
_READABLE_DECIMAL = re.compile(r"(?P<about>≈?)[−+-]?[\d,]+(?:\.(?P<places>\d{1,4}))?")
_DIGIT_SPACE, _POINT_SPACE = "\N{FIGURE SPACE}", "\N{PUNCTUATION SPACE}"
_LIMIT = 10**MAX_DIGITS
# A denominator within the limit can take 332 decimal places, after 100 whole digits.
_LONGEST_SPELLING = 5 * MAX_DIGITS
_MAX_PLACES = 8
_MAX_READABLE_PLACES = 4
_MAX_SHORT_LENGTH = 6
_LONGEST_READABLE_FRACTION = 12


def ratio(numerator: Number, denominator: Number) -> int | Fraction:
    """The quotient of finite numbers, as an int where it is whole."""
    if denominator == 1 and type(numerator) is int:
        return numerator
    is_done = denominator == 1 and isinstance(numerator, Fraction)
    value: Fraction = numerator if is_done else Fraction(numerator, denominator)  # type: ignore[arg-type, assignment]
    return value.numerator if value.denominator == 1 else value


def parse_number(text: str) -> Number:
    """Read an integer, a decimal, a fraction or infinity, exactly.

    >>> [parse_number(text) for text in ("7", "0.1", "1/3", "1e3", "inf")]
    [7, Fraction(1, 10), Fraction(1, 3), 1000, inf]
    """
    if match := _SHORT_DECIMAL.fullmatch(text):
        # Files have these by the hundred thousand, and Fraction is slow to read text.
        return ratio(int(match[1] + match[2]), 10 ** len(match[2]))
    plain = text.strip().replace("−", "-")
    if len(plain) > _LONGEST_SPELLING:
        raise _too_long(text)
    if match := _DECIMAL.fullmatch(plain):
        if abs(int(match["exponent"] or 0)) > 4 * MAX_DIGITS:
            raise _too_long(text)
        value = Fraction(plain)
    elif match := _RATIO.fullmatch(plain):
        if int(match[2]) == 0:
            raise InputError(f"{quoted(text)} divides by zero.")
        value = Fraction(int(match[1]), int(match[2]))
    elif match := _INFINITE.fullmatch(plain):
        return -INFINITY if match[1] == "-" else INFINITY
    else:
        advice = "Use a decimal point and no commas" if "," in plain else "Write 7, 2.5 or 1/3"
        raise InputError(f"{quoted(text)} is not a number. {advice}.")
    return _within_limits(value)


def parse_finite(text: str) -> int | Fraction:
    if isinstance(number := parse_number(text), float):
        raise InputError(f"{quoted(text.strip())} must be finite.")
    return number


def to_number(value: object) -> Number:
    """Take a number from Python code. A float means the decimal that it prints as.

    >>> to_number(0.1)
    Fraction(1, 10)
    """
    if type(value) is int and -_LIMIT <= value <= _LIMIT:
        return value
    if isinstance(value, bool) or not isinstance(value, str | Decimal | Real):
        raise InputError(f"{quoted(str(value))} is not a number.")
    if isinstance(value, Integral):
        return _within_limits(Fraction(int(value)))
    if isinstance(value, Rational):
        return _within_limits(Fraction(int(value.numerator), int(value.denominator)))
    return parse_number(str(value))


def not_negative(value: Number) -> Number:
    if value < 0:
        raise InputError(f"{show(value)} is negative.")
    return value


def format_number(value: Number) -> str:
    """Spell a number exactly, in a form that `parse_number` reads back.

    >>> [format_number(value) for value in (7, Fraction(-5, 2), Fraction(1, 3), INFINITY)]
    ['7', '-2.5', '1/3', 'inf']
    """
    if isinstance(value, float):
        return "inf" if value > 0 else "-inf"
    if value.denominator == 1:
        return _digits(value.numerator)
    places = _decimal_places(value.denominator)
    if places is None:
        return f"{_digits(value.numerator)}/{_digits(value.denominator)}"
    digits = _digits(abs(value.numerator) * 10**places // value.denominator).zfill(places + 1)
    return f"{'-' if value.numerator < 0 else ''}{digits[:-places]}.{digits[-places:]}"


def show(value: Number) -> str:
    """Format a number exactly for display, with a true minus sign and ∞."""
    return format_number(value).replace("inf", "∞").replace("-", "−")


def show_short(value: Number) -> str:
    """For a label: exact if that is short, and otherwise rounded and marked so.

    >>> [show_short(value) for value in (Fraction(1, 3), Fraction(234, 311), 1234567)]
    ['1/3', '≈0.7524', '1234567']
    """
    exact = show(value)
    if isinstance(value, float) or value.denominator == 1 or len(exact) <= _MAX_SHORT_LENGTH:
        return exact
    return f"≈{show(rounded(value, 4))}"


def show_readable(value: Number) -> str:
    """For reading: with grouped digits, and marked if it is rounded. It cannot be typed back in.

    >>> [show_readable(each) for each in (1234567, Fraction(1, 3), Fraction("-39904.12"))]
    ['1,234,567', '1/3', '−39,904.12']
    >>> show_readable(Fraction(1011807938474, 1753)), show_readable(Fraction(234, 311))
    ('≈577,186,502', '≈0.7524')
    """
    if isinstance(value, float) or (not is_decimal(value) and len(show(magnitude(value))) <= 5):
        return show(value)
    whole_digits = len(_digits(abs(int(value))))
    is_short = is_decimal(value) and len(show(value).partition(".")[2]) <= _MAX_READABLE_PLACES
    digits = 4 if whole_digits <= 2 else whole_digits + 2 if whole_digits <= 6 else whole_digits
    shown = value if is_short else rounded(value, digits)
    whole, point, places = show(shown).partition(".")
    grouped = re.sub(r"(?<=\d)(?=(\d{3})+$)", ",", whole) if whole_digits <= 60 else whole
    return f"{'' if shown == value else '≈'}{grouped}{point}{places}"


def show_approximately(value: float) -> str:
    """A floating-point figure for a progress report, to about seven digits.

    >>> show_approximately(1159320960.7), show_approximately(-1234.56789)
    ('1,159,320,961', '−1,234.568')
    """
    return format(value + 0, ",.0f" if 1e6 <= abs(value) < 1e15 else ",.7g").replace(
        "-", "−", int(value < 0)
    )


def readable_text(text: str, names: str = "") -> str:
    """The text with each of its numbers as `show_readable` has it, unless it occurs in `names`.

    >>> readable_text("cost 400260/311 ≈ 1287.01, of which −1234.56789 at A1000.")
    'cost ≈1,287.01, of which ≈−1,234.57 at A1000.'
    >>> readable_text("+25000 of 1000..90000 at Depot 10115", names="Depot 10115")
    '+25,000 of 1,000..90,000 at Depot 10115'
    """

    def readable(match: re.Match[str]) -> str:
        digits = match["digits"]
        if len(digits) <= 3 or re.match(r"0\d", digits) or digits in names:
            return match[0]
        try:
            shown = show_readable(parse_number(match["number"]))
        except InputError:
            return match[0]
        about = "≈" if match["about"] or shown.startswith("≈") else ""
        plus = "+" if match["number"].startswith("+") else ""
        return about + plus + shown.removeprefix("≈")

    return _NUMBER_IN_TEXT.sub(readable, text)


def places_shown(text: str) -> int:
    """The decimal places of a number as `show_readable` has it, and 0 for any other text."""
    match = _READABLE_DECIMAL.fullmatch(text)
    return len(match["places"] or "") if match else 0


def with_places(text: str, places: int) -> str:
    """Pad a readable number, so that the points of a right-aligned column line up.

    Amounts of money get zeros. A rounded number gets blanks, since its next digits are not 0.

    >>> [with_places(each, 2) for each in ("12.71", "7.8", "1,500", "1/3")]
    ['12.71', '7.80', '1,500.00', '1/3']
    >>> with_places("≈7.8", 2), with_places("7", 3)
    ('≈7.8\\u2007', '7\\u2008\\u2007\\u2007\\u2007')
    """
    match = _READABLE_DECIMAL.fullmatch(text)
    if match is None or (missing := places - len(match["places"] or "")) <= 0:
        return text
    point, digit = (_POINT_SPACE, _DIGIT_SPACE) if match["about"] or places > 2 else (".", "0")
    return text + ("" if match["places"] else point) + digit * missing


def show_with_decimal(value: Number) -> str:
    """
    >>> show_with_decimal(Fraction(400260, 311)), show_with_decimal(Fraction(1, 3))
    ('400260/311 ≈ 1287.01', '1/3')
    >>> show_with_decimal(Fraction("850167.499999999931"))
    '≈850167.5'
    >>> show_with_decimal(Fraction(1011807938474, 1753))
    '≈577186502'
    """
    exact = show(value)
    if isinstance(value, float) or len(exact) <= _MAX_SHORT_LENGTH:
        return exact
    if is_decimal(value):
        # So many places come from a spreadsheet's division, and are no use to read.
        is_long = len(exact.partition(".")[2]) > _MAX_PLACES and rounded(value, 10) != value
        return f"≈{show(rounded(value, 10))}" if is_long else exact
    return (
        f"{exact} ≈ {show(rounded(value, 7))}"
        if len(exact) <= _LONGEST_READABLE_FRACTION
        else f"≈{show(rounded(value, 9))}"
    )


def rounded(value: Number, digits: int) -> Number:
    """Round to `digits` significant digits, but never drop a digit before the decimal point."""
    if isinstance(value, float) or not value:
        return value
    magnitude = math.floor(math.log10(abs(value.numerator)) - math.log10(value.denominator))
    return ratio(round(Fraction(value), max(digits - 1 - magnitude, 0)), 1)


def is_decimal(value: Number) -> bool:
    """Whether the number can be written with finitely many decimal places."""
    return not isinstance(value, float) and _decimal_places(value.denominator) is not None


def _decimal_places(denominator: int) -> int | None:
    twos = (denominator & -denominator).bit_length() - 1
    rest, fives = denominator >> twos, 0
    while rest % 5 == 0:
        rest, fives = rest // 5, fives + 1
    return max(twos, fives) if rest == 1 else None


def _digits(whole: int) -> str:
    # str() refuses more than 4,300 digits, which a sum of many fractions can reach.
    return str(whole) if whole.bit_length() < 10_000 else f"{Decimal(whole):f}"


def _within_limits(value: Fraction) -> int | Fraction:
    if abs(value.numerator) > _LIMIT * value.denominator or value.denominator > _LIMIT:
        raise _too_long(format_number(value))
    return ratio(value, 1)


def _too_long(text: str) -> InputError:
    return InputError(f"{quoted(text)} has more than {MAX_DIGITS} digits.")


def magnitude(number: Number) -> Number:
    """`abs`, for a type checker that cannot follow it through a union."""
    return max(number, -number)
