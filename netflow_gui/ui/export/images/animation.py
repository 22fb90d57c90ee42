"""A run as an animated GIF, with each step's sentence under its picture."""

import io
from pathlib import Path

from PySide6.QtCore import QRectF, QSizeF, Qt
from PySide6.QtGui import QFontMetricsF, QImage, QPainter

from netflow_gui.base.progress import Monitor
from netflow_gui.formats.common.atomic_write import write_atomically
from netflow_gui.model.network import Network
from netflow_gui.solvers.teaching.timeline import Timeline
from netflow_gui.ui.common.theme import Theme
from netflow_gui.ui.drawing.scene.text import font
from netflow_gui.ui.export.images.export_figure import (
    ExportFigure,
    ExportFigureFactory,
    with_common_bounds,
)
from netflow_gui.ui.export.reports.limits import max_frames
from netflow_gui.ui.session.flow_snapshot import FlowSnapshot
from netflow_gui.ui.session.player import seconds_on

_WIDTH, _TALLEST = 900, 800
_MARGIN, _TEXT_SIZE, _LAST_SECONDS = 14, 16, 5


def save_animation(
    network: Network, timeline: Timeline, theme: Theme, path: Path, monitor: Monitor
) -> list[str]:
    from PIL import Image  # Imported here, so that start-up does not wait for it.

    factory, indices = (
        ExportFigureFactory(network, theme),
        _frames_of(timeline, max_frames(network)),
    )
    snapshots = (FlowSnapshot.at(timeline, index) for index in indices)
    shown = with_common_bounds(
        [factory.of_snapshot(timeline, m).with_tableau_of(m) for m in snapshots]
    )
    steps = [timeline.steps[index] for index in indices]
    scale = min(
        _WIDTH / max(p.size.width() for p in shown), _TALLEST / max(p.size.height() for p in shown)
    )
    metrics = QFontMetricsF(font(_TEXT_SIZE, False))
    room = QRectF(0, 0, _WIDTH - 2 * _MARGIN, 0)
    text = max(metrics.boundingRect(room, Qt.TextFlag.TextWordWrap, s.text).height() for s in steps)
    top = scale * max(figure.size.height() for figure in shown)
    frames: list[Image.Image] = []
    for figure, step in zip(shown, steps, strict=True):
        monitor(f"Drawing frame {len(frames) + 1} of {len(steps)}")
        image = _frame(
            figure, scale, step.text, room.adjusted(0, 0, 0, text).translated(_MARGIN, top + 6)
        )
        pixels = Image.frombytes("RGBX", (image.width(), image.height()), bytes(image.constBits()))
        frames.append(
            pixels.convert("RGB").quantize(
                255, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE
            )
        )
    seconds = [*map(seconds_on, steps[:-1]), _LAST_SECONDS]
    pauses, data = [round(1000 * each) for each in seconds], io.BytesIO()
    frames[0].save(data, "GIF", save_all=True, append_images=frames[1:], duration=pauses, loop=0)
    write_atomically(path, data.getvalue())
    shown_part = f"The animation shows {len(steps)} of the {len(timeline.steps):,} steps"
    if timeline.has_gap:
        return [f"{shown_part} that were kept. The run is longer, and skips to its answer."]
    return [f"{shown_part}."] if len(steps) < len(timeline.steps) else []


def _frames_of(timeline: Timeline, limit: int) -> list[int]:
    """Every step, or else every iteration, or else iterations at even intervals."""
    if len(timeline.steps) <= limit:
        return list(range(len(timeline.steps)))
    *ends, last = timeline.iteration_ends
    return [*ends[:: len(ends) // limit + 1], last]


def _frame(figure: ExportFigure, scale: float, text: str, caption: QRectF) -> QImage:
    image = QImage(
        QSizeF(_WIDTH, caption.bottom() + _MARGIN).toSize(), QImage.Format.Format_RGBX8888
    )
    image.fill(figure.theme.colour("background"))
    with QPainter(image) as painter:
        painter.setFont(font(_TEXT_SIZE, False))
        painter.setPen(figure.theme.colour("foreground"))
        painter.drawText(caption, Qt.TextFlag.TextWordWrap, text)
        painter.translate((_WIDTH - scale * figure.size.width()) / 2, 0)
        painter.scale(scale, scale)
        figure.paint(painter)
    return image
