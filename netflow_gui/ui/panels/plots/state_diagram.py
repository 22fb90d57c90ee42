"""The out-of-kilter paper's two diagrams of the states, with the present step's transitions."""

import cmath
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPainterPath, QPaintEvent, QPolygonF
from PySide6.QtWidgets import QWidget

from netflow_gui.base.numbers import show
from netflow_gui.solvers.methods.out_of_kilter.transitions import BREAKTHROUGH, NON_BREAKTHROUGH
from netflow_gui.solvers.reduction.kilter import Kilter
from netflow_gui.ui.common.theme import current_theme
from netflow_gui.ui.drawing.painting import primitives
from netflow_gui.ui.session.flow_snapshot import FlowSnapshot
from netflow_gui.ui.session.player import Player

_MAX_ARCS = 2_000
_COLUMNS = (0, -1, 1)
"""The arcs in kilter are in the middle, with too little flow to the left and too much right."""
_CENTRED = Qt.AlignmentFlag.AlignCenter


class Transition(NamedTuple):
    """What a step has done to one arc."""

    old: Kilter
    new: Kilter
    text: str


class StateDiagram(QWidget):
    """Paints the transitions that a breakthrough and a price change allow, and lists the step's."""

    def __init__(self, player: Player):
        super().__init__(accessibleName="Transitions of the kilter states")
        self._player = player
        self.setMinimumHeight(110)
        player.moved.connect(self.update)

    def transitions(self) -> list[Transition]:
        """For the arcs whose state or kilter number has just changed, the current arc first."""
        player, now = self._player, self._player.snapshot
        if not (player.timeline and now and now.step and (now.step.flows or now.step.prices)):
            return []
        before = FlowSnapshot.at(player.timeline, player.index - 1)
        touched = np.flatnonzero((before.flows != now.flows) | (before.reduced != now.reduced))
        found, current = [], now.step.arc
        for arc in sorted(touched.tolist(), key=lambda arc: arc != current)[:_MAX_ARCS]:
            (old, was), (new, number) = before.kilter(arc), now.kilter(arc)
            if (old, was) != (new, number):
                text = f"stays in {old.symbol}" if old == new else f"{old.symbol} to {new.symbol}"
                if was != number:
                    text += f", kilter number {show(was)} to {show(number)}"
                found.append(Transition(old, new, f"{now.reduction.arc_name(arc)}: {text}"))
        return found

    def paintEvent(self, event: QPaintEvent) -> None:
        step, found = self._player.step, self.transitions()
        width = min(0.28 * self.width(), 1.9 * self.height())
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.fillRect(self.rect(), current_theme().colour("background"))
            for place, (title, arrows, is_current) in enumerate(
                (
                    ("Breakthrough", BREAKTHROUGH, step and step.flows),
                    ("Price change", NON_BREAKTHROUGH, step and step.prices),
                )
            ):
                area = QRectF(place * width, 2, width, self.height() - 4)
                _paint_diagram(painter, area, title, arrows, found if is_current else [])
            self._paint_list(painter, QRectF(self.rect()).adjusted(2 * width + 8, 4, -4, 0), found)

    def _paint_list(self, painter: QPainter, area: QRectF, found: Sequence[Transition]) -> None:
        metrics = self.fontMetrics()
        painter.setPen(current_theme().colour("foreground" if found else "muted"))
        if not found:
            text = (
                "No arc changes its state or its kilter number in this step. The arrows are all "
                "the changes that can happen, and none of them raises a kilter number."
            )
            painter.drawText(area, Qt.TextFlag.TextWordWrap, text)
            return
        room = max(int(area.height()) // metrics.lineSpacing(), 2)
        lines = [each.text for each in found[: room - (len(found) > room)]]
        lines += ["and more"] if len(found) > room else []
        mode = Qt.TextElideMode.ElideLeft
        painter.drawText(
            area, "\n".join(metrics.elidedText(line, mode, int(area.width())) for line in lines)
        )


def _paint_diagram(
    painter: QPainter,
    area: QRectF,
    title: str,
    arrows: Sequence[tuple[Kilter, Kilter]],
    found: Sequence[Transition],
) -> None:
    theme, line = current_theme(), painter.fontMetrics().height()
    painter.setPen(theme.colour("foreground" if found else "muted"))
    painter.drawText(QRectF(area.left(), area.top(), area.width(), line), _CENTRED, title)
    radius = 0.72 * line
    across, down = 0.29 * area.width(), (area.height() - line - 2 * radius - 4) / 2
    top = complex(area.center().x(), area.top() + line + radius + 2)
    centres = {s: top + complex(across * _COLUMNS[s % 3], down * (s // 3)) for s in Kilter}
    taken = {(each.old, each.new) for each in found}
    for old, new in sorted(arrows, key=taken.__contains__):
        # An arrow bends round the state between its ends, and away from its opposite.
        bend = 3.4 if abs(old - new) == 6 else 0.7 if (new, old) in arrows else 0
        is_taken = (old, new) in taken
        colour = theme.colour("flow" if is_taken else "idle")
        painter.setPen(primitives.pen(colour, 2.6 if is_taken else 1.1))
        _paint_arrow(painter, centres[old], centres[new], radius, bend * radius)
    for state, centre in centres.items():
        colour_name = "wrong" if state.is_out else "path"
        is_met = any(state in pair for pair in taken)
        painter.setPen(primitives.pen(theme.colour(colour_name), 2.4 if is_met else 1))
        painter.setBrush(theme.tint(colour_name, 0.3 if is_met else 0))
        box = QRectF(centre.real - radius, centre.imag - radius, 2 * radius, 2 * radius)
        painter.drawEllipse(box)
        painter.setPen(theme.colour("foreground"))
        painter.drawText(box, _CENTRED, state.symbol)


def _paint_arrow(painter: QPainter, start: complex, end: complex, gap: float, bend: float) -> None:
    """From circle to circle, each of radius `gap`, and bent to the left by `bend`."""

    def point(at: complex) -> QPointF:
        return QPointF(at.real, at.imag)

    control = (start + end) / 2 - 1j * cmath.rect(bend, cmath.phase(end - start))
    leaving, arriving = (
        cmath.rect(1, cmath.phase(way)) for way in (control - start, end - control)
    )
    tip = end - (gap + 1.5) * arriving
    path = QPainterPath(point(start + gap * leaving))
    path.quadTo(point(control), point(tip - 4 * arriving))
    painter.strokePath(path, painter.pen())
    painter.setBrush(painter.pen().color())
    head = tip, tip - (6 + 2.5j) * arriving, tip - (6 - 2.5j) * arriving
    painter.drawPolygon(QPolygonF([*map(point, head)]))
