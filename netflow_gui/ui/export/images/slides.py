"""A run as 16:9 slides in a PDF: each has a step's heading, figure, tableau and sentence."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QRectF, QSizeF, Qt
from PySide6.QtGui import QFontMetricsF, QPageSize, QPainter

from netflow_gui.base.progress import Monitor
from netflow_gui.formats.common.atomic_write import write_atomically
from netflow_gui.model.network import Network
from netflow_gui.solvers.steps.step import Step
from netflow_gui.solvers.teaching.timeline import Timeline
from netflow_gui.ui.common.theme import Theme
from netflow_gui.ui.drawing.painting.tableau_chart import tableau_chart
from netflow_gui.ui.drawing.scene.text import font, shortened
from netflow_gui.ui.export.images.export_figure import ExportFigure
from netflow_gui.ui.export.images.run_frames import figures_of, omission_warnings, shown_steps
from netflow_gui.ui.export.images.writers import DOTS_AN_INCH, collecting, paint_in, pdf_writer
from netflow_gui.ui.session.narration import unbroken

_PAGE = QRectF(0, 0, 1280, 720)
_HEADING, _BODY = QRectF(48, 18, 1184, 40), QRectF(48, 64, 1184, 536)
_SENTENCE = QRectF(48, 610, 1184, 96)
_HEADING_SIZE, _SMALL_SIZE, _SENTENCE_SIZES = 26, 15, range(22, 7, -1)
_LARGEST_SCALE, _MAX_TABLEAU_SHARE = 1.5, 0.5


def save_slides(
    network: Network, timeline: Timeline, theme: Theme, path: Path, monitor: Monitor
) -> list[str]:
    """Write the slides and return the warnings."""
    indices = shown_steps(network, timeline)
    figures = figures_of(network, timeline, indices, theme, complex(*_BODY.size().toTuple()))
    charts = [tableau_chart(each.tableau) if each.tableau else None for each in figures]
    figures = [replace(each, tableau=None) for each in figures]
    widest = max((chart.size.real for chart in charts if chart), default=0)
    beside = min(widest * _LARGEST_SCALE, _BODY.width() * _MAX_TABLEAU_SHARE)
    room = _BODY.adjusted(0, 0, -beside, 0)
    # One scale for all slides keeps the drawing still.
    scale = min(_scale(each.size, room) for each in figures)
    side = _BODY.adjusted(room.width(), 0, 0, 0)
    chart_scale = min((each.scale_in(side, _LARGEST_SCALE) for each in charts if each), default=1)
    title = network.extras.heading or network.problem_type.title
    inches, exact = _PAGE.size() / DOTS_AN_INCH, QPageSize.SizeMatchPolicy.ExactMatch
    with collecting(data := bytearray()) as buffer:
        writer = pdf_writer(buffer, QPageSize(inches, QPageSize.Unit.Inch, "", exact))
        writer.setTitle(title)
        with QPainter(writer) as painter:
            for place, index in enumerate(indices):
                monitor(f"Drawing slide {place + 1} of {len(indices)}")
                if place:
                    writer.newPage()
                painter.fillRect(_PAGE.adjusted(0, 0, 1, 1), theme.colour("background"))
                _paint_figure(painter, figures[place], room, scale)
                if chart := charts[place]:
                    chart.paint_in(painter, side, chart_scale, theme)
                corner = f"{shortened(title, 40)}   {place + 1} / {len(indices)}"
                _paint_words(painter, timeline.steps[index], timeline.method.title, corner, theme)
    write_atomically(path, bytes(data))
    return omission_warnings("The slides show", len(indices), timeline)


def _scale(size: QSizeF, room: QRectF) -> float:
    return min(room.width() / size.width(), room.height() / size.height(), _LARGEST_SCALE)


def _paint_figure(painter: QPainter, figure: ExportFigure, room: QRectF, scale: float) -> None:
    size = figure.size * scale
    paint_in(painter, figure, room.center().x() - size.width() / 2, room.top(), scale)


def _paint_words(painter: QPainter, step: Step, method: str, corner: str, theme: Theme) -> None:
    align, wrap = Qt.AlignmentFlag, Qt.TextFlag.TextWordWrap
    painter.setPen(theme.colour("muted"))
    painter.setFont(font(_SMALL_SIZE, False))
    painter.drawText(_HEADING, align.AlignRight | align.AlignVCenter, corner)
    painter.setPen(theme.colour("foreground"))
    painter.setFont(font(_HEADING_SIZE, True))
    place = f"Iteration {step.iteration:,}" if step.iteration and step.result is None else method
    painter.drawText(_HEADING, align.AlignVCenter, f"{place}: {step.kind}")
    sentence = unbroken(step.text)
    for size in _SENTENCE_SIZES:
        needed = QFontMetricsF(font(size, False)).boundingRect(_SENTENCE, wrap, sentence)
        if needed.height() <= _SENTENCE.height():
            break
    painter.setFont(font(size, False))
    painter.drawText(_SENTENCE, wrap, sentence)
