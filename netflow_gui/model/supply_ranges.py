"""Supplies and demands that are ranges: how they are typed, shown and read by the solvers."""

import re
from typing import Any

from netflow_gui.base.errors import InputError
from netflow_gui.base.numbers import INFINITY, Number, parse_number, show
from netflow_gui.base.phrases import quoted

_COMPARISON = re.compile(r"(<=?|=<|≤|up to|at most)|(>=?|=>|≥|at least)", re.IGNORECASE)
_BETWEEN = re.compile(r"\s*(?:\.\.+|…|\bto\b)\s*")


def parse_supply(text: str) -> tuple[Number, Number]:
    """The least and the greatest net outflow that the text allows.

    A comparison is about the amount, and the sign says whether it is a supply or a demand.

    >>> [parse_supply(text) for text in ("7", "<=500", "≥30", "20..80")]
    [(7, 7), (0, 500), (30, inf), (20, 80)]
    >>> [parse_supply(text) for text in ("<=-40", ">=-30", "-20..-80")]
    [(-40, 0), (-inf, -30), (-80, -20)]
    """
    text = text.strip()
    if comparison := _COMPARISON.match(text):
        amount = text[comparison.end() :].strip()
        limit = parse_number(amount)
        other: Number = 0 if comparison[1] else -INFINITY if amount[0] in "-−" else INFINITY
        ends = [limit, other]
    elif len(parts := _BETWEEN.split(text)) == 2:
        ends = [parse_number(part) for part in parts]
    else:
        ends = [parse_number(text)] * 2
    least, most = sorted(ends)
    if least == INFINITY or most == -INFINITY:
        raise InputError(f"{quoted(text)} is no supply. Write >=0 for a supply without a limit.")
    return least, most


def show_supply(least: Number, most: Number) -> str:
    """The shortest text that `parse_supply` reads as this range.

    >>> [show_supply(*ends) for ends in ((7, 7), (0, 500), (-INFINITY, -30), (-80, -20))]
    ['7', '≤500', '≥−30', '−80..−20']
    """
    if least == most:
        return show(least)
    if most == INFINITY and least >= 0:
        return f"≥{show(least)}"
    if least == -INFINITY and most < 0:
        return f"≥{show(most)}"
    if 0 in (least, most) and least != -INFINITY:
        return f"≤{show(least or most)}"
    return f"{show(least)}..{show(most)}"


def supply_columns(least: Number, most: Number) -> dict[str, Any]:
    """The values of the three columns that store a range.

    `supply` is the amount that must be sent or taken in any case, which is what a problem without
    ranges reads.
    """
    supply = required_supply(least, most)
    return {
        "supply": supply,
        "supply_min": None if least == supply else least,
        "supply_max": None if most == supply else most,
    }


def required_supply(least: Number, most: Number) -> Number:
    """The point of the range that is nearest to 0."""
    return min(max(least, 0), most)
