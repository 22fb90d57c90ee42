"""A run as an animated GIF, with each step's sentence under its picture."""

import io
from pathlib import Path

from PySide6.QtCore import QRectF, QSizeF, Qt
from PySide6.QtGui import QFontMetricsF, QImage, QPainter

from netflow_gui.base.errors import InputError
from netflow_gui.base.progress import Monitor
from netflow_gui.formats.common.atomic_write import write_atomically
from netflow_gui.model.network import Network
from netflow_gui.solvers.teaching.timeline import Timeline
from netflow_gui.ui.common.theme import Theme
from netflow_gui.ui.drawing.scene.text import font
from netflow_gui.ui.export.images.export_figure import (
    ExportFigure,
)
from netflow_gui.ui.export.images.run_frames import figures_of, omission_warnings, shown_steps
from netflow_gui.ui.session.player import seconds_on

_WIDTH, _TALLEST, _LOWEST = 900, 800, 80
_MARGIN, _GAP, _TEXT_SIZE, _LAST_SECONDS = 14, 6, 16, 5


def save_animation(
    network: Network,
    timeline: Timeline,
    theme: Theme,
    path: Path,
    monitor: Monitor,
    size: tuple[int, int] | None = None,
) -> list[str]:
    """Write the GIF and return the warnings. Without a `size`, the height follows the drawing."""
    from PIL import Image  # Imported here, so that start-up does not wait for it.

    indices = shown_steps(network, timeline)
    steps, width = [timeline.steps[index] for index in indices], size[0] if size else _WIDTH
    metrics, line = QFontMetricsF(font(_TEXT_SIZE, False)), QRectF(0, 0, width - 2 * _MARGIN, 0)
    wrapped = (metrics.boundingRect(line, Qt.TextFlag.TextWordWrap, step.text) for step in steps)
    foot = max(box.height() for box in wrapped) + _GAP + _MARGIN
    tallest = size[1] - foot if size else _TALLEST
    if tallest < _LOWEST:
        raise InputError("That size has no room for the drawing above the steps' sentences.")
    figures = figures_of(network, timeline, indices, theme, complex(width, tallest))
    highest = max(figure.size.height() for figure in figures)
    scale = min(width / max(figure.size.width() for figure in figures), tallest / highest)
    top = tallest if size else scale * highest
    caption = QRectF(_MARGIN, top + _GAP, line.width(), foot - _GAP - _MARGIN)
    frames: list[Image.Image] = []
    for figure, step in zip(figures, steps, strict=True):
        monitor(f"Drawing frame {len(frames) + 1} of {len(steps)}")
        image = _frame(figure, scale, step.text, caption)
        pixels = Image.frombytes("RGBX", (image.width(), image.height()), bytes(image.constBits()))
        rgb = pixels.convert("RGB")
        frames.append(rgb.quantize(255, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE))
    seconds = [*map(seconds_on, steps[:-1]), _LAST_SECONDS]
    pauses, data = [round(1000 * each) for each in seconds], io.BytesIO()
    frames[0].save(data, "GIF", save_all=True, append_images=frames[1:], duration=pauses, loop=0)
    write_atomically(path, data.getvalue())
    return omission_warnings("The animation shows", len(steps), timeline)


def _frame(figure: ExportFigure, scale: float, text: str, caption: QRectF) -> QImage:
    size = QSizeF(caption.right() + _MARGIN, caption.bottom() + _MARGIN)
    image = QImage(size.toSize(), QImage.Format.Format_RGBX8888)
    image.fill(figure.theme.colour("background"))
    with QPainter(image) as painter:
        painter.setFont(font(_TEXT_SIZE, False))
        painter.setPen(figure.theme.colour("foreground"))
        painter.drawText(caption, Qt.TextFlag.TextWordWrap, text)
        painter.translate((size.width() - scale * figure.size.width()) / 2, 0)
        painter.scale(scale, scale)
        figure.paint(painter)
    return image
