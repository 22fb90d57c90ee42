"""The texts that a scene draws: each is given a position, and gives way to more important ones."""

from collections.abc import Generator, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from netflow_gui.base.int_arrays import Array
from netflow_gui.solvers.steps.styles import Text
from netflow_gui.ui.drawing.figures.figure import Figure
from netflow_gui.ui.drawing.scene.geometry import Box
from netflow_gui.ui.drawing.scene.label_placement import Placement, TextKey, beside
from netflow_gui.ui.drawing.scene.node_shapes import NodeShapes
from netflow_gui.ui.drawing.scene.text import LINE_HEIGHT, half_size
from netflow_gui.ui.drawing.scene.text_choice import name_text, texts_to_show

_MAX_TEXTS_KEPT = 1_200
_MAX_TEXTS_TO_REFINE = 60
_MAX_CALLOUTS = 3
_OVERVIEW_TRIM = 1 + 2j
"""Texts in an overview have one line, and may stand closer together."""
_MARGINS = 2 + 0.5j
"""The part of a text's half size that is blank, and so may touch another text."""


class PlacedText(NamedTuple):
    """A text with the centre and the half size of its box."""

    key: TextKey
    text: Text
    centre: complex
    half: complex
    has_leader: bool = False
    is_callout: bool = False
    """Whether it has all the numbers of an item that is selected or under the pointer."""

    @property
    def arc(self) -> int | None:
        return self.key.row if self.key.kind == "label" else None

    @property
    def node(self) -> int:
        return -1 if self.key.kind == "label" else self.key.row


class TextLayout:
    """Texts keep their positions from one figure to the next, for as long as they fit there."""

    def __init__(self, shapes: NodeShapes, like: Placement | None = None):
        self._shapes, self._sizes, self._like = shapes, shapes.sizes, like
        self.placement: Placement | None = None
        self.drawn: list[PlacedText] = []
        self._drawn_for: tuple[Figure, list[TextKey]] | None = None

    def lay_out(
        self, figure: Figure, view: Box, selected: Sequence[TextKey]
    ) -> Generator[None, None, list[PlacedText]]:
        """Work out `drawn`, with a pause after each text."""
        # A small drawing has the same texts in every view, so panning it costs nothing here.
        if figure.topology.is_small and self._drawn_for == (figure, list(selected)):
            return self.drawn
        texts: dict[TextKey, Text] = {}
        yield
        for key, text in texts_to_show(figure, self._shapes, view):
            if text:
                texts[key] = text
            yield
        yield from self._make_room(figure, texts)
        placed = {key: each for key in texts if (each := self._placed(key, texts[key]))}
        callouts = self._callouts(figure, selected, placed)
        for each in callouts:
            placed.pop(each.key, None)
            placed.pop(TextKey("name", each.node), None)
        first = [placed.pop(key, None) for key in selected if key.kind == "label"]
        kept = self.without_overlaps([*callouts, *filter(None, first), *placed.values()])
        self.drawn = _names_first(kept, self._shapes.centres)
        self._drawn_for = figure, list(selected)
        return self.drawn

    def _callouts(
        self, figure: Figure, selected: Sequence[TextKey], placed: Mapping[TextKey, PlacedText]
    ) -> list[PlacedText]:
        """All the numbers of a few selected items. If they would collide, the usual texts stay."""
        if len(selected) > _MAX_CALLOUTS:
            return []
        keys = [key for key in selected if self._sizes.is_overview or key not in placed]
        callouts = [each for key in keys if (each := self.callout(figure, key))]
        return callouts if len(self.without_overlaps(callouts)) == len(callouts) else []

    def callout(self, figure: Figure, key: TextKey) -> PlacedText | None:
        """The whole label of an arc, or the name and whole caption of a node."""
        shapes, positions = self._shapes, self.placement.positions if self.placement else {}
        if key.kind == "label":
            text = figure.label(key.row)
            position, half = positions.get(key), half_size(text) * self._sizes.text_scale
            centre = position.centre if position else shapes.geometry.middles[key.row]
            return PlacedText(key, text, centre, half, is_callout=True) if text else None
        if not (text := figure.caption(key.row)):
            return self.name(figure, key.row) if self._sizes.has_dots else None
        if self._sizes.has_dots:
            text = (*name_text(figure, key.row), *text)
        position = positions.get(TextKey("name", key.row)) or positions.get(key)
        half = half_size(text) * self._sizes.text_scale
        reach = shapes.halves[key.row] + half + (4 + 4j) * self._sizes.text_scale
        offset = beside(reach, np.array(position.way if position else -1j))
        return PlacedText(key, text, shapes.centres[key.row] + offset, half, is_callout=True)

    def name(self, figure: Figure, node: int) -> PlacedText:
        """A dot's name, whether or not it has room."""
        key, text = TextKey("name", node), name_text(figure, node)
        half = self._half(text)
        if self.placement and (position := self.placement.positions.get(key)):
            return PlacedText(key, text, position.centre, half, position.has_leader)
        return PlacedText(
            key, text, self._shapes.centres[node] + self._sizes.radius + half.real, half
        )

    def _half(self, text: Text) -> complex:
        half = half_size(text) - (_OVERVIEW_TRIM if self._sizes.is_overview else 0)
        return half * self._sizes.text_scale

    def _placed(self, key: TextKey, text: Text) -> PlacedText | None:
        """The text at its position, or None if it has no room."""
        assert self.placement is not None
        position, topology = self.placement.positions[key], self._shapes.geometry.topology
        half, has_leader = self._half(text), position.has_leader
        if key.kind == "label" and not np.isnan(topology.label_along[key.row]):
            has_leader = abs(topology.label_aside[key.row]) > LINE_HEIGHT * self._sizes.text_scale
        elif not position.is_clear and not self._may_stay(position.centre, half):
            return None
        # A caption hugs its node within the room that is kept for it.
        centre = position.centre - complex(beside(position.half - half, np.array(position.way)))
        return PlacedText(
            key, text[::-1] if position.way.imag < 0 else text, centre, half, has_leader
        )

    def _may_stay(self, centre: complex, half: complex) -> bool:
        """In a classroom network a text that is short of room stays, unless it covers a node."""
        if self._sizes.is_overview or not self._shapes.geometry.topology.is_classroom:
            return False
        half -= _MARGINS * self._sizes.text_scale
        box = Box(centre - half, centre + half)
        return not box.meets(self._shapes.centres, self._shapes.halves * 0.85).any()

    def without_overlaps(self, texts: list[PlacedText]) -> list[PlacedText]:
        """Drop each text that covers an earlier one, and each caption whose name is dropped."""
        centres = np.array([each.centre for each in texts], complex)
        halves = (
            np.array([each.half for each in texts], complex) - _MARGINS * self._sizes.text_scale
        )
        apart, reach = centres[:, None] - centres, halves[:, None] + halves
        covers = np.tril((abs(apart.real) < reach.real) & (abs(apart.imag) < reach.imag), -1)
        is_kept = np.ones(len(texts), bool)
        for index in np.flatnonzero(covers.any(axis=1)).tolist():
            is_kept[index] = not (covers[index] & is_kept).any()
        kept = [each for each, stays in zip(texts, is_kept.tolist(), strict=True) if stays]
        if not self._sizes.has_dots:
            return kept
        named = {each.node for each in kept if each.key.kind == "name" or each.is_callout}
        return [each for each in kept if each.key.kind != "caption" or each.node in named]

    def _make_room(self, figure: Figure, texts: Mapping[TextKey, Text]) -> Iterator[None]:
        """Place the new texts. If one has outgrown its room, all are placed again.

        In an overview that would take too long, so only that one moves.
        """
        positions = self.placement.positions if self.placement else {}
        rooms, outgrown = {}, set()
        for key, text in texts.items():
            half, position = self._half(text), positions.get(key)
            if position and half.real <= position.half.real and half.imag <= position.half.imag:
                rooms[key] = position.half
            else:
                rooms[key] = self._room(figure, key, half)
                if position is not None:
                    outgrown.add(key)
        is_outgrown = bool(outgrown) and not self._sizes.is_overview
        if self.placement is None or is_outgrown or len(positions) > _MAX_TEXTS_KEPT:
            self.placement = Placement(self._shapes, figure)
            yield
        new = [key for key in rooms if key in outgrown or key not in self.placement.positions]
        if not new:
            return
        is_few = len(rooms) <= _MAX_TEXTS_TO_REFINE and not self._sizes.is_overview
        if not self._sizes.is_overview:
            new.sort(key=self._freedom)
        rounds = 2 if is_few and self._like is None else 1
        yield from self.placement.place({key: rooms[key] for key in new}, rounds, self._like)

    def _freedom(self, key: TextKey) -> tuple[int, float]:
        """Sorts the labels that the user has placed first, then those of short arcs."""
        if key.kind != "label":
            return 2, key.row
        geometry = self._shapes.geometry
        is_fixed = not np.isnan(geometry.topology.label_along[key.row])
        return 0 if is_fixed else 1, geometry.lengths[key.row]

    def _room(self, figure: Figure, key: TextKey, half: complex) -> complex:
        """The half size to keep for a text, with room for what it may gain in a later step."""
        scale = self._sizes.text_scale
        gain = half_size(figure.label_room if key.kind == "label" else figure.caption_room) * scale
        if not gain or self._sizes.is_overview:
            return half
        if key.kind == "label":
            least = gain.real if half.imag > gain.imag else 0
            return complex(max(half.real, least) + 4 * scale, half.imag)
        return complex(max(half.real + 5 * scale, gain.real), max(half.imag, 2 * gain.imag))


def _names_first(texts: list[PlacedText], nodes: Array) -> list[PlacedText]:
    """Where a caption has found room only to the left of its name, the two change places."""
    by_key = {each.key: each for each in texts}
    for caption in (each for each in texts if each.key.kind == "caption"):
        if (name := by_key.get(TextKey("name", caption.node))) is None:
            continue
        offset = caption.centre - name.centre
        if offset.real < 0 and abs(offset.imag) < name.half.imag:
            # The line from a node on the right now meets the caption first.
            is_passed = name.has_leader and nodes[name.node].real > name.centre.real
            by_key[name.key] = name._replace(
                centre=name.centre - 2 * caption.half.real,
                has_leader=name.has_leader and not is_passed,
            )
            by_key[caption.key] = caption._replace(
                centre=caption.centre + 2 * name.half.real, has_leader=is_passed
            )
    return list(by_key.values())
