"""Breaking a column of blocks into pages that are all as full as they can be."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import TypeAlias

_RESIZING_COST, _SPLITTING_COST = 0.004, 0.01
"""These compare with the square of the share of a page that is left blank."""


@dataclass(frozen=True)
class Block:
    """A paragraph, table or figure, whose height can lie between `least` and `most`."""

    paint: Callable[[float, float], None]
    """Takes the block's top and its height."""
    least: float
    usual: float
    most: float
    holds_next: bool = False
    """Whether the next block must be on the same page, as after a heading."""
    begins_section: bool = False
    begins_page: bool = False


Page: TypeAlias = list[tuple[Block, float]]
"""The blocks of a page, each with its height."""


def pages_of(blocks: Sequence[Block], height: float) -> Iterator[Page]:
    """Choose all breaks together, as a shortest path whose arcs are the possible pages."""
    count = len(blocks)
    costs, ends = [0.0] * (count + 1), [count] * count
    for begin in reversed(range(count)):
        costs[begin], ends[begin] = min(
            (cost + costs[end], end) for end, cost in _possible_pages(blocks, begin, height)
        )
    begin = 0
    while begin < count:
        page, begin = blocks[begin : ends[begin]], ends[begin]
        yield _fitted(page, height, may_grow=not _is_forced_break(blocks, begin))


def _possible_pages(
    blocks: Sequence[Block], begin: int, height: float
) -> Iterator[tuple[int, float]]:
    """Each end that a page from `begin` can have, with that page's cost."""
    least = usual = most = 0.0
    for end in range(begin + 1, len(blocks) + 1):
        last = blocks[end - 1]
        least, usual, most = least + last.least, usual + last.usual, most + last.most
        if least > height and end > begin + 1:
            return
        is_last = _is_forced_break(blocks, end)
        blank = 0 if is_last else max(1 - most / height, 0)
        resizing = 0.0
        if usual > height:
            resizing = (usual - height) / max(usual - least, 1)
        elif not is_last:
            resizing = min((height - usual) / max(most - usual, 1), 1) / 2
        is_within_section = not is_last and not blocks[end].begins_section
        cost = blank**2 + _RESIZING_COST * resizing**2 + _SPLITTING_COST * is_within_section
        yield end, cost + 100 * (last.holds_next and not is_last) + _SPLITTING_COST
        if is_last:
            return


def _is_forced_break(blocks: Sequence[Block], end: int) -> bool:
    return end == len(blocks) or blocks[end].begins_page


def _fitted(blocks: Sequence[Block], height: float, may_grow: bool) -> Page:
    """Every block goes the same share of the way to its least or its most height."""
    spare = height - sum(each.usual for each in blocks)
    if spare > 0 and not may_grow:
        return [(each, each.usual) for each in blocks]
    changes = [(each.most if spare > 0 else each.least) - each.usual for each in blocks]
    share = min(spare / sum(changes), 1) if any(changes) else 0
    return [(each, each.usual + share * by) for each, by in zip(blocks, changes, strict=True)]
