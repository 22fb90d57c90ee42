"""What cells mean: numbers as spreadsheets and people write them, names, and yes or no."""

import re
from collections.abc import Iterable
from functools import cached_property

from netflow_gui.base.errors import InputError
from netflow_gui.base.numbers import INFINITY, Number, parse_number
from netflow_gui.base.phrases import join_names, quoted
from netflow_gui.formats.common.import_options import AmbiguousInput, ImportOptions
from netflow_gui.formats.tables.escaping import ERROR_VALUES, unescape
from netflow_gui.formats.tables.sheet import NumberCell, PaddedNumber, UnstoredFormula

FORBIDDEN = frozenset({"", "-", "--", "–", "—", "−", "m", "x"})

_CURRENCY = r"(?:[A-Z]{0,2}\$|[€£¥₹₩₽₺₪]|EUR|USD|GBP|CHF|JPY|CNY|INR|kr\.?|zł|Kč|Fr\.)"
_DRESSED = re.compile(
    rf"(?P<open>\()?(?P<sign>[-+−–]?)\s*{_CURRENCY}?\s*(?P<inner>[-+−–]?)"
    r"(?P<digits>[0-9.,]+(?:[ \u00a0\u202f'’][0-9]{3}[0-9.,]*)*)(?P<exponent>[eE][-+]?[0-9]+)?"
    rf"(?P<after>-?)\s*{_CURRENCY}?(?(open)\))"
)
_GAPS = re.compile("[ \u00a0\u202f'’]")
_STYLES = {
    style: re.compile(
        rf"(?:[0-9]*|[1-9][0-9]{{0,2}}(?:{groups}[0-9]{{3}})+|[1-9][0-9]?(?:{groups}[0-9]{{2}})+"
        rf"{groups}[0-9]{{3}})(?:{mark}[0-9]*)?"
    )
    for style, mark, groups in (("point", r"\.", ","), ("comma", ",", r"\."))
}
_UNLIMITED = frozenset({"unlimited", "infinite", "unbounded", "no limit"})
_YES = frozenset({"1", "true", "yes", "y", "x", "wahr", "ja"})
_NO = frozenset({"0", "false", "no", "n", "falsch", "nein"})
_ONE_WAY = frozenset({"one way", "oneway", "directed"})
_BOTH_WAYS = frozenset({"both", "both ways", "two way", "twoway", "undirected"})
_ACCOUNTING_ZERO = re.compile(rf"{_CURRENCY}\s*[-–]|[-–]\s*{_CURRENCY}")
_LONGEST = 500


def parse_name(cell: str) -> str:
    if isinstance(cell, PaddedNumber):
        return cell.shown
    if cell in ERROR_VALUES:
        raise InputError(f"{quoted(cell)} is a spreadsheet's error.")
    return unescape(cell)


def parse_undirected(cell: str, yes_means_undirected: bool) -> bool:
    word = cell.lower().replace("-", " ")
    if word in _YES | _NO:
        return (word in _YES) == yes_means_undirected
    if word and word not in _ONE_WAY | _BOTH_WAYS:
        raise InputError(f"{quoted(cell)} is neither yes nor no, one way nor both ways.")
    return word in _BOTH_WAYS


class NumberParser:
    """Reads the numbers of one file. Any cell that shows the decimal mark settles it for all."""

    def __init__(self, cells: Iterable[str], delimiter: str, options: ImportOptions):
        self._cells, self._delimiter, self._options = cells, delimiter, options
        self.notes: dict[str, str] = {}
        self._currencies = set[str]()

    def settled(self, cell: str) -> str:
        if not isinstance(cell, UnstoredFormula):
            return cell
        if self._options.unstored is None:
            raise AmbiguousInput(
                f"the formula {quoted(cell)} has no stored value. Saving the workbook from a "
                "spreadsheet program stores one.",
                "unstored",
            )
        return ""

    def value(self, cell: str) -> Number:
        if isinstance(cell, NumberCell) or (cell.isascii() and cell.isdigit()):
            return parse_number(cell)
        if cell.lower() in _UNLIMITED:
            return INFINITY
        if len(cell) > _LONGEST or not (match := _DRESSED.fullmatch(cell)):
            return 0 if _ACCOUNTING_ZERO.fullmatch(cell) else parse_number(parse_name(cell))
        if sign := re.search("[$€£¥₹₩₽₺₪]", cell):
            self._currencies.add(sign[0])
        if len(self._currencies) > 1:
            signs_seen = join_names(sorted(self._currencies))
            self.notes["currency"] = f"Amounts in {signs_seen} are taken as one currency."
        digits, signs = (
            _GAPS.sub("", match["digits"]),
            [match[p] for p in ("open", "sign", "inner", "after")],
        )
        styles = _styles_of(match)
        if len(styles) != 1 and re.search("[.,]", digits):
            styles = [self._style(cell)] if styles else []
        elif self._options.decimal or re.search("[.,]", digits):
            styles = [
                each for each in styles if each == (self._options.decimal or self._evident(cell))
            ]
        if not styles or sum(map(bool, signs)) > 1 or not re.search("[0-9]", digits):
            mark = f" with a decimal {self._options.decimal}" if self._options.decimal else ""
            raise InputError(f"{quoted(cell)} is not a number{mark}.")
        digits = (
            digits.replace(",", "")
            if styles[0] == "point"
            else digits.replace(".", "").replace(",", ".")
        )
        return parse_number(
            ("-" if any(sign not in (None, "", "+") for sign in signs) else "")
            + digits
            + (match["exponent"] or "")
        )

    @cached_property
    def _evidence(self) -> dict[str, str]:
        """For each decimal mark, the first cell that can only be read with it."""
        found: dict[str, str] = {}
        for cell in self._cells:
            is_marked = ("." in cell or "," in cell) and type(cell) is str and len(cell) <= _LONGEST
            if (
                is_marked
                and (match := _DRESSED.fullmatch(cell))
                and len(only := _styles_of(match)) == 1
            ):
                found.setdefault(only[0], cell)
        return found

    def _evident(self, cell: str) -> str | None:
        if len(self._evidence) > 1:
            examples = " and ".join(map(quoted, self._evidence.values()))
            raise AmbiguousInput(
                f"{quoted(cell)} is unclear, since {examples} have different decimal marks.",
                "decimal",
            )
        return next(iter(self._evidence), None)

    def _style(self, cell: str) -> str:
        if style := self._options.decimal or self._evident(cell):
            return style
        if "," in cell or self._delimiter == ";":
            raise AmbiguousInput(
                f"{quoted(cell)} may have a decimal mark or a thousands separator.", "decimal"
            )
        if self._delimiter != ",":
            self.notes.setdefault(
                "point", f"The point in {quoted(cell)} is read as a decimal point."
            )
        return "point"


def _styles_of(match: re.Match[str]) -> list[str]:
    digits = _GAPS.sub("", match["digits"])
    styles = [style for style, pattern in _STYLES.items() if pattern.fullmatch(digits)]
    if (
        len(styles) == 2
        and (match["exponent"] or digits != match["digits"])
        and re.search("[.,]", digits)
    ):
        return ["point" if "." in digits else "comma"]
    return styles
