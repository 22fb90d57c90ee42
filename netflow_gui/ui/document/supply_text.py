"""A supply or a range of supplies as it is typed, and as it is explained in words."""

import re

from netflow_gui.base.numbers import INFINITY, Number, show
from netflow_gui.model.supply_ranges import parse_supply

RANGE_HINT = (
    "Positive for a supply, negative for a demand. Ranges:\n"
    "<=500 sends up to 500\n"
    "20..80 sends between 20 and 80\n"
    ">=-30 or “demand >=30” takes at least 30\n"
    "<=-30 or “demand <=30” takes up to 30"
)

_DIRECTION = re.compile(
    r"(?:supply|sends?|makes?)\b|(?P<demand>(?:demand|takes?|needs?)\b|[-−](?=\s*[<>≤≥(]))",
    re.IGNORECASE,
)


def parse_typed_supply(text: str) -> tuple[Number, Number]:
    """Like `parse_supply`, but a word or a minus sign in front may say that it is a demand.

    >>> [parse_typed_supply(text) for text in ("demand >=30", "-<=40", "sends up to 5", "")]
    [(-inf, -30), (-40, 0), (0, 5), (0, 0)]
    """
    text = text.strip()
    if (direction := _DIRECTION.match(text)) is None:
        return parse_supply(text or "0")
    least, most = parse_supply(text[direction.end() :].strip(" ()"))
    return (-most, -least) if direction["demand"] and most > 0 else (least, most)


def describe_range(least: Number, most: Number) -> str:
    """Say what a range means, so that a forgotten sign is noticed. A single amount gets no text.

    >>> [describe_range(*ends) for ends in ((0, 500), (-INFINITY, -30), (-80, -20), (7, 7))]
    ['Sends up to 500.', 'Takes at least 30.', 'Takes 20 to 80.', '']
    """
    if least == most:
        return ""
    if least >= 0:
        return f"Sends {_amounts(least, most)}."
    if most <= 0:
        return f"Takes {_amounts(-most, -least)}."
    return f"Sends {_amounts(0, most)}, or takes {_amounts(0, -least)}."


def _amounts(least: Number, most: Number) -> str:
    if most == INFINITY:
        return f"at least {show(least)}" if least else "any amount"
    return f"{show(least)} to {show(most)}" if least else f"up to {show(most)}"
