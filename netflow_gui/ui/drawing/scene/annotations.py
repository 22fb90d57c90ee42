"""The size and place of the user's free texts and titles."""

from collections.abc import Iterable
from typing import NamedTuple

from netflow_gui.model.records import Annotation
from netflow_gui.ui.drawing.scene.text import shortened, width_of

LINE_SPACING = 1.3
_TEXT_SIZE, _TITLE_SIZE = 15, 22
_PADDING = 4 + 2j


class PlacedAnnotation(NamedTuple):
    """An annotation's lines, with the centre and the half size of their box in the scene."""

    lines: tuple[str, ...]
    is_title: bool
    centre: complex
    half: complex

    def holds(self, point: complex) -> bool:
        offset = point - self.centre
        return abs(offset.real) <= self.half.real and abs(offset.imag) <= self.half.imag


def font_size(is_title: bool) -> int:
    return _TITLE_SIZE if is_title else _TEXT_SIZE


def placed_annotations(annotations: Iterable[Annotation], scale: float) -> list[PlacedAnnotation]:
    """`scale` is that of the scene's other texts."""
    placed = []
    for each in annotations:
        lines = tuple(shortened(line, len(line)) for line in each.text.splitlines())
        size = font_size(each.is_title)
        width = max(width_of(line, size, each.is_title) for line in lines)
        half = complex(width, LINE_SPACING * size * len(lines)) / 2 + _PADDING
        placed.append(PlacedAnnotation(lines, each.is_title, complex(each.x, each.y), half * scale))
    return placed
