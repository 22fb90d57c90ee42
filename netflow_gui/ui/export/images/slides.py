"""A run as 16:9 slides in a PDF: each has a step's heading, sentence, figure and chart."""

from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QRectF, QSizeF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QPageSize, QPainter

from netflow_gui.base.progress import Monitor
from netflow_gui.formats.common.atomic_write import write_atomically
from netflow_gui.model.network import Network
from netflow_gui.solvers.steps.step import Step
from netflow_gui.solvers.teaching.timeline import Timeline
from netflow_gui.ui.common.theme import Theme
from netflow_gui.ui.drawing.painting.legend import legend_height
from netflow_gui.ui.drawing.scene.text import font, shortened
from netflow_gui.ui.export.images.export_figure import ExportFigure, without_heading
from netflow_gui.ui.export.images.run_frames import figures_of, omission_warnings, shown_steps
from netflow_gui.ui.export.images.writers import DOTS_AN_INCH, collecting, paint_in, pdf_writer
from netflow_gui.ui.session.narration import step_title, unbroken

_PAGE, _AREA = QRectF(0, 0, 1280, 720), QRectF(48, 18, 1184, 684)
_HEADING = QRectF(_AREA.topLeft(), QSizeF(_AREA.width(), 44))
_SENTENCE = QRectF(_HEADING.bottomLeft(), QSizeF(_AREA.width(), 96))
_HEADING_SIZE, _SMALL_SIZE, _SENTENCE_SIZES = 26, 15, range(22, 7, -1)
_LARGEST_SCALE, _TABLEAU_SCALE, _LEGEND_SCALE = 1.8, 1.5, 1.15
_MAX_TABLEAU_SHARE, _GAP = 0.5, 12
_WRAP = Qt.TextFlag.TextWordWrap


def save_slides(
    network: Network, timeline: Timeline, theme: Theme, path: Path, monitor: Monitor
) -> list[str]:
    """Write the slides and return the warnings."""
    indices = shown_steps(network, timeline)
    steps = [timeline.steps[index] for index in indices]
    sentences = [_fitted_sentence(step) for step in steps]
    body = QRectF(_AREA)
    body.setTop(_SENTENCE.top() + max(each.height for each in sentences) + _GAP)
    figures = figures_of(
        without_heading(network), timeline, indices, theme, complex(*body.size().toTuple())
    )
    charts = [each.charts[-1] if each.charts else None for each in figures]
    widest = max((chart.size.real for chart in charts if chart), default=0)
    beside = min(widest * _TABLEAU_SCALE, body.width() * _MAX_TABLEAU_SHARE)
    room, side = body.adjusted(0, 0, -beside, 0), body.adjusted(body.width() - beside, 0, 0, 0)
    figures = [replace(each, charts=()) for each in figures]
    # One scale and one place for all slides keep the drawing still.
    scale = min(_scale(each, room) for each in figures)
    figures = [each.for_page(room.width(), scale, _LEGEND_SCALE) for each in figures]
    top = room.center().y() - scale * max(each.size.height() for each in figures) / 2
    chart_scale = min((each.scale_in(side, _TABLEAU_SCALE) for each in charts if each), default=1)
    title = network.extras.heading or network.problem_type.title
    inches, exact = _PAGE.size() / DOTS_AN_INCH, QPageSize.SizeMatchPolicy.ExactMatch
    with collecting(data := bytearray()) as buffer:
        writer = pdf_writer(buffer, QPageSize(inches, QPageSize.Unit.Inch, "", exact))
        writer.setTitle(title)
        with QPainter(writer) as painter:
            for place, step in enumerate(steps):
                monitor(f"Drawing slide {place + 1} of {len(steps)}")
                if place:
                    writer.newPage()
                painter.fillRect(_PAGE.adjusted(0, 0, 1, 1), theme.colour("background"))
                paint_in(painter, figures[place], room.left(), top, scale)
                if chart := charts[place]:
                    chart.paint_in(painter, side, chart_scale, theme)
                heading = step_title(timeline.method, step)
                corner = f"{shortened(title, 40)}   {place + 1} / {len(steps)}"
                _paint_words(painter, heading, sentences[place], corner, theme)
    write_atomically(path, bytes(data))
    return omission_warnings("The slides show", len(steps), timeline)


class _Sentence(NamedTuple):
    text: str
    font: QFont
    height: float


def _fitted_sentence(step: Step) -> _Sentence:
    """A long sentence gets smaller type."""
    text = unbroken(step.text)
    for size in _SENTENCE_SIZES:
        height = QFontMetricsF(font(size, False)).boundingRect(_SENTENCE, _WRAP, text).height()
        if height <= _SENTENCE.height():
            break
    return _Sentence(text, font(size, False), min(height, _SENTENCE.height()))


def _scale(figure: ExportFigure, room: QRectF) -> float:
    """The largest scale at which the figure fits above a legend of the slides' own size."""
    legend, (width, height) = figure.scene.legend, figure.size.toTuple()
    spare = room.height() - legend_height(legend, room.width(), _LEGEND_SCALE)
    drawing = height - legend_height(legend, width)
    return min(room.width() / width, spare / drawing, _LARGEST_SCALE)


def _paint_words(
    painter: QPainter, heading: str, sentence: _Sentence, corner: str, theme: Theme
) -> None:
    align = Qt.AlignmentFlag
    painter.setPen(theme.colour("muted"))
    painter.setFont(font(_SMALL_SIZE, False))
    painter.drawText(_HEADING, align.AlignRight | align.AlignVCenter, corner)
    painter.setPen(theme.colour("foreground"))
    painter.setFont(font(_HEADING_SIZE, True))
    painter.drawText(_HEADING, align.AlignVCenter, heading)
    painter.setFont(sentence.font)
    painter.drawText(_SENTENCE, _WRAP, sentence.text)
