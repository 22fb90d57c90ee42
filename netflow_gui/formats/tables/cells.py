"""What cells mean: numbers as spreadsheets and people write them, names, and yes or no."""

import re
from collections.abc import Iterable
from functools import cached_property

from netflow_gui.base.errors import InputError
from netflow_gui.base.numbers import INFINITY, Number, format_number, parse_number, ratio
from netflow_gui.base.phrases import join_names, quoted
from netflow_gui.formats.common.import_options import AmbiguousInput, ImportOptions, for_minus_one
from netflow_gui.formats.tables.escaping import ERROR_VALUES, unescape
from netflow_gui.formats.tables.sheet import NumberCell, PaddedNumber, UnstoredFormula
from netflow_gui.model.supply_ranges import parse_supply

FORBIDDEN = frozenset({"", "-", "--", "–", "—", "−", "m", "x"})
"""What people write in place of a cost to say that there is no such route."""
SIGNS = {
    **dict.fromkeys(("<=", "=<", "≤", "<"), "<="),
    **dict.fromkeys((">=", "=>", "≥", ">"), ">="),
    **dict.fromkeys(("=", "==", "'="), "="),
}
"""The signs of a sheet that is laid out for a solver, each with its usual spelling."""
CURRENCY_SIGN = re.compile("[$€£¥₹₩₽₺₪]")

_CURRENCY = r"(?:[A-Z]{0,2}\$|[€£¥₹₩₽₺₪]|EUR|USD|GBP|CHF|JPY|CNY|INR|kr\.?|zł|Kč|Fr\.)"
_FORMATTED = re.compile(
    rf"(?P<open>\()?(?P<sign>[-+−–]?)\s*{_CURRENCY}?\s*(?P<inner>[-+−–]?)"
    r"(?P<digits>[0-9.,]+(?:[ \u00a0\u202f'’][0-9]{3}[0-9.,]*)*)(?P<exponent>[eE][-+]?[0-9]+)?"
    rf"(?P<after>-?)\s*{_CURRENCY}?(?(open)\))"
)
_GAPS = re.compile("[ \u00a0\u202f'’]")
_DECIMAL_STYLES = {
    style: re.compile(
        rf"(?:[0-9]*|[1-9][0-9]{{0,2}}(?:{groups}[0-9]{{3}})+|[1-9][0-9]?(?:{groups}[0-9]{{2}})+"
        rf"{groups}[0-9]{{3}})(?:{mark}[0-9]*)?"
    )
    for style, mark, groups in (("point", r"\.", ","), ("comma", ",", r"\."))
}
_UNLIMITED = frozenset({"unlimited", "infinite", "unbounded", "no limit"})
_VAGUE = FORBIDDEN | {"n/a", "na", "none"}
_YES = frozenset({"1", "true", "yes", "y", "x", "wahr", "ja", "oui", "vrai", "si", "sí", "sim"})
_NO = frozenset({"0", "false", "no", "n", "falsch", "nein", "non", "faux", "não"})
_ONE_WAY = frozenset({"one way", "oneway", "directed"})
_BOTH_WAYS = frozenset({"both", "both ways", "two way", "twoway", "undirected"})
_ACCOUNTING_ZERO = re.compile(rf"{_CURRENCY}\s*[-–]|[-–]\s*{_CURRENCY}")
_RANGE_MARK = re.compile(r"(^(?:<=?|=<|≤|>=?|=>|≥|up to|at most|at least)|\.\.+|…| to )", re.I)
_FRACTION = re.compile(r"'?[-+−]?[0-9]+\s*/\s*[0-9]+")
_PLAIN_DECIMAL = re.compile(r"0|-?[1-9][0-9]{0,14}|-?(?:0|[1-9][0-9]{0,14})\.[0-9]{0,30}[1-9]")
_LONGEST = 500


def is_number(cell: str) -> bool:
    """Whether a cell looks like a number. Reading it may still raise a question."""
    if isinstance(cell, NumberCell | UnstoredFormula) or (cell.isascii() and cell.isdigit()):
        return True
    if not cell or len(cell) > _LONGEST:
        return False
    if match := _FORMATTED.fullmatch(cell):
        return bool(match["digits"].strip(".,"))
    return bool(_FRACTION.fullmatch(cell) or _ACCOUNTING_ZERO.fullmatch(cell))


def is_value(cell: str) -> bool:
    """Whether a cell holds a number, a range of numbers or infinity."""
    if is_number(cell) or cell.lower() in _UNLIMITED or cell.lower() in ("inf", "infinity", "∞"):
        return True
    parts = _RANGE_MARK.split(cell[:_LONGEST])
    return len(parts) == 3 and is_number(parts[2].strip()) and is_number(parts[0].strip() or "0")


def parse_name(cell: str) -> str:
    if isinstance(cell, PaddedNumber):
        return cell.shown
    if cell in ERROR_VALUES:
        raise InputError(f"{quoted(cell)} is a spreadsheet's error.")
    return unescape(cell)


def parse_user_value(cell: str) -> str | Number:
    """Return a number if that keeps the cell's spelling, and otherwise the text, such as 007."""
    text = cell.shown if isinstance(cell, PaddedNumber) else cell
    return parse_number(text) if _PLAIN_DECIMAL.fullmatch(text) else unescape(text)


def parse_flag(cell: str, words: tuple[str, ...] = ()) -> bool:
    """Read yes or no. `words` are a column's own words for no and yes, and a blank is no."""
    word = cell.lower()
    if word in _YES or word in words[1:]:
        return True
    if word and word not in _NO and word not in words:
        raise InputError(f"{quoted(cell)} is neither yes nor no.")
    return False


def parse_undirected(cell: str, yes_means_undirected: bool) -> bool:
    word = cell.lower().replace("-", " ")
    if word in _YES | _NO:
        return (word in _YES) == yes_means_undirected
    if word and word not in _ONE_WAY | _BOTH_WAYS:
        raise InputError(f"{quoted(cell)} is neither yes nor no, one way nor both ways.")
    return word in _BOTH_WAYS


def limits_by_sign(sign: str, amount: Number) -> tuple[Number, Number]:
    """Return the range that a sign before an amount allows, without crossing 0.

    >>> limits_by_sign("<=", 5), limits_by_sign("≥", 5), limits_by_sign("<=", -5)
    ((0, 5), (5, inf), (-inf, -5))
    """
    if SIGNS.get(sign) == "<=":
        return (0 if amount >= 0 else -INFINITY), amount
    if SIGNS.get(sign) == ">=":
        return amount, (INFINITY if amount >= 0 else 0)
    return amount, amount


class NumberParser:
    """Reads the numbers of one file. Any cell that shows the decimal mark settles it for all."""

    def __init__(self, cells: Iterable[str], delimiter: str, options: ImportOptions):
        self._cells, self._delimiter, self._options = cells, delimiter, options
        self.notes: dict[str, str] = {}
        self._currencies = set[str]()

    def stored(self, cell: str) -> str:
        """Return the cell, or ask what to do if it is a formula without a stored value."""
        if not isinstance(cell, UnstoredFormula):
            return cell
        if self._options.unstored is None:
            raise AmbiguousInput(
                f"the formula {quoted(cell)} has no stored value. Saving the workbook from a "
                "spreadsheet program stores one.",
                "unstored",
            )
        return ""

    def amount(self, cell: str, blank: Number) -> Number:
        """Read a number that may be blank or ∞."""
        if not (cell := self.stored(cell)):
            return blank
        if (value := self.value(cell)) == -INFINITY:
            raise InputError("−∞ is not allowed.")
        return value

    def cost(self, cell: str, blank: Number) -> Number:
        """Read a cost, which is ∞ for a forbidden route."""
        return INFINITY if cell and cell.lower() in FORBIDDEN else self.amount(cell, blank)

    def bound(self, cell: str, blank: Number) -> Number:
        if cell and cell.lower() in _VAGUE:
            meaning = "no limit" if blank else "0"
            raise InputError(f"{quoted(cell)} is unclear. Write a number; a blank is {meaning}.")
        value = self.amount(cell, blank)
        return for_minus_one(self._options, blank) if value == -1 else value

    def share(self, cell: str, blank: Number, is_percent: bool) -> Number:
        """Read a factor such as 0.95 or 95%. `is_percent` says that the title has the sign."""
        if not self.stored(cell):
            return blank
        value = self.amount(cell.removesuffix("%").strip() if "%" in cell else cell, blank)
        is_hundredths = is_percent or cell.endswith("%")
        return ratio(value, 100) if is_hundredths and value != INFINITY else value

    def limits(self, cell: str) -> tuple[Number, Number] | None:
        """Read a supply or demand such as 7, <=500 or 20..80 as its least and greatest value."""
        if not (cell := self.stored(cell)):
            return None
        if cell.isdigit() or len(parts := _RANGE_MARK.split(unescape(cell))) != 3:
            value = self.amount(cell, 0)
            return value, value
        for place in (0, 2):
            if text := parts[place].strip():
                parts[place] = format_number(self.value(text))
        return parse_supply("".join(parts))

    def value(self, cell: str) -> Number:
        if isinstance(cell, NumberCell) or (cell.isascii() and cell.isdigit()):
            return parse_number(cell)
        if cell.lower() in _UNLIMITED:
            return INFINITY
        if len(cell) > _LONGEST or not (match := _FORMATTED.fullmatch(cell)):
            return 0 if _ACCOUNTING_ZERO.fullmatch(cell) else parse_number(parse_name(cell))
        self._note_currency(cell)
        digits = _GAPS.sub("", match["digits"])
        signs = [match[group] for group in ("open", "sign", "inner", "after") if match[group]]
        style = self._style_of(match)
        if style is None or len(signs) > 1 or not re.search("[0-9]", digits):
            mark = f" with a decimal {self._options.decimal}" if self._options.decimal else ""
            raise InputError(f"{quoted(cell)} is not a number{mark}.")
        if style == "point":
            digits = digits.replace(",", "")
        else:
            digits = digits.replace(".", "").replace(",", ".")
        minus = "-" if signs and signs != ["+"] else ""
        return parse_number(minus + digits + (match["exponent"] or ""))

    def _note_currency(self, cell: str) -> None:
        if sign := CURRENCY_SIGN.search(cell):
            self._currencies.add(sign[0])
        if len(self._currencies) > 1:
            signs = join_names(sorted(self._currencies))
            self.notes["currency"] = f"Amounts in {signs} are taken as one currency."

    def _style_of(self, match: re.Match[str]) -> str | None:
        """Return the decimal mark to read a number with, or None if no mark fits."""
        cell, styles = match.string, _possible_styles(match)
        if not styles or not re.search("[.,]", match["digits"]):
            return styles[0] if styles else None
        if style := self._options.decimal or self._evident_style(cell):
            return style if style in styles else None
        if len(styles) == 1:
            return styles[0]
        if "," in cell or self._delimiter == ";":
            raise AmbiguousInput(
                f"{quoted(cell)} may have a decimal mark or a thousands separator.", "decimal"
            )
        if self._delimiter != ",":
            note = f"The point in {quoted(cell)} is read as a decimal point."
            self.notes.setdefault("point", note)
        return "point"

    @cached_property
    def _evidence(self) -> dict[str, str]:
        """For each decimal mark, the first cell that can only be read with it."""
        found: dict[str, str] = {}
        for cell in self._cells:
            if ("." in cell or "," in cell) and type(cell) is str and len(cell) <= _LONGEST:
                match = _FORMATTED.fullmatch(cell)
                if match and len(styles := _possible_styles(match)) == 1:
                    found.setdefault(styles[0], cell)
        return found

    def _evident_style(self, cell: str) -> str | None:
        if len(self._evidence) > 1:
            examples = " and ".join(map(quoted, self._evidence.values()))
            raise AmbiguousInput(
                f"{quoted(cell)} is unclear, since {examples} have different decimal marks.",
                "decimal",
            )
        return next(iter(self._evidence), None)


def _possible_styles(match: re.Match[str]) -> list[str]:
    digits = _GAPS.sub("", match["digits"])
    styles = [style for style, pattern in _DECIMAL_STYLES.items() if pattern.fullmatch(digits)]
    # With an exponent, or with spaces between the thousands, a mark can only be decimal.
    is_decimal_mark = match["exponent"] or digits != match["digits"]
    if len(styles) == 2 and is_decimal_mark and re.search("[.,]", digits):
        return ["point" if "." in digits else "comma"]
    return styles
