"""Small pieces of English that messages share."""

from collections.abc import Callable, Sequence
from typing import Any

from numpy.typing import NDArray


def join_names(
    items: Sequence[Any] | NDArray[Any], name: Callable[[Any], str] = str, most: int = 6
) -> str:
    """Join names as a sentence would, and count those that do not fit.

    >>> join_names(["ring", "wardx", "wardy"])
    'ring, wardx and wardy'
    >>> join_names(range(9), most=3)
    '0, 1 and 7 more'
    """
    if len(items) > most:
        names = [*map(name, items[: most - 1]), f"{len(items) - most + 1:,} more"]
    else:
        names = [name(item) for item in items]
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def pluralise(count: int, noun: str) -> str:
    """
    >>> pluralise(1, "arc"), pluralise(2048, "arc")
    ('1 arc', '2,048 arcs')
    """
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"


def format_sum(terms: Sequence[str], total: str) -> str:
    """A sum with its terms, unless they are too few or too many to help.

    >>> format_sum(["4", "7"], "11"), format_sum(["4"], "4")
    ('4 + 7 = 11', '4')
    """
    return f"{' + '.join(terms)} = {total}" if 1 < len(terms) <= 8 else total


def quoted(text: str, most: int = 40) -> str:
    """A user's text in quotation marks, cut short if it would swamp the message."""
    return f"“{text}”" if len(text) <= most else f"“{text[:most]}…”"


def format_route(names: Sequence[str], most: int = 12) -> str:
    """A route through named nodes, without its middle if it is long."""
    if len(names) > most:
        names = [*names[: most // 2], "…", *names[-(most // 2) :]]
    return " → ".join(names)
