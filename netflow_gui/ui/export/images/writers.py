"""Writing a figure as SVG, PDF, PNG or TikZ."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QPointF, QRectF, QSizeF
from PySide6.QtGui import QImage, QPageSize, QPainter, QPdfWriter
from PySide6.QtSvg import QSvgGenerator

from netflow_gui.exports import by_suffix
from netflow_gui.formats.common.atomic_write import write_atomically
from netflow_gui.ui.export.images import latex_text, tikz
from netflow_gui.ui.export.images.export_figure import ExportFigure

DOTS_AN_INCH = 96
DOCUMENT_PIXELS = 1600
"""The longer side of a large drawing in a report."""
_DENSITY, _MAX_PIXELS = 3, 5000


@contextmanager
def collecting(into: bytearray) -> Iterator[QBuffer]:
    """A buffer for Qt to write to, whose bytes are added to `into` at the end."""
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    yield buffer
    into += buffer.data().data()


def pdf_writer(buffer: QBuffer, page: QPageSize) -> QPdfWriter:
    writer = QPdfWriter(buffer)
    writer.setCreator("netflow-gui")
    writer.setResolution(DOTS_AN_INCH)
    writer.setPageSize(page)
    writer.setPageMargins(QMarginsF())
    return writer


def as_image(figure: ExportFigure, max_pixels: int = _MAX_PIXELS) -> QImage:
    longest = max(figure.size.width(), figure.size.height())
    density = 1 if figure.page else min(_DENSITY, max_pixels / longest)
    image = QImage((figure.size * density).toSize(), QImage.Format.Format_RGB32)
    image.fill(figure.theme.colour("background"))
    with QPainter(image) as painter:
        painter.scale(density, density)
        figure.paint(painter)
    return image


def paint_in(
    painter: QPainter, figure: ExportFigure, left: float, top: float, scale: float
) -> None:
    """Paint the figure on a document's page. A large one is an image, to keep the file small."""
    painter.save()
    painter.translate(left, top)
    painter.scale(scale, scale)
    if figure.is_large:
        painter.drawImage(QRectF(QPointF(), figure.size), as_image(figure, DOCUMENT_PIXELS))
    else:
        figure.paint(painter)
    painter.restore()


def as_png(figure: ExportFigure, max_pixels: int = _MAX_PIXELS) -> bytes:
    with collecting(data := bytearray()) as buffer:
        as_image(figure, max_pixels).save(buffer, "PNG")  # type: ignore[call-overload]
    return bytes(data)


def as_svg(figure: ExportFigure) -> bytes:
    with collecting(data := bytearray()) as buffer:
        generator = QSvgGenerator()
        generator.setOutputDevice(buffer)
        generator.setResolution(DOTS_AN_INCH)
        generator.setSize(figure.size.toSize())
        generator.setViewBox(QRectF(0, 0, figure.size.width(), figure.size.height()))
        generator.setTitle("Network")
        generator.setDescription("Drawn by netflow-gui")
        with QPainter(generator) as painter:
            figure.paint(painter)
    return bytes(data)


def as_pdf(figure: ExportFigure) -> bytes:
    inches = QSizeF(figure.size / DOTS_AN_INCH)
    page = QPageSize(inches, QPageSize.Unit.Inch, "", QPageSize.SizeMatchPolicy.ExactMatch)
    with collecting(data := bytearray()) as buffer:
        writer = pdf_writer(buffer, page)
        with QPainter(writer) as painter:
            figure.paint(painter)
    return bytes(data)


def _as_tex(figure: ExportFigure) -> bytes:
    return latex_text.document(
        "[border=4pt]{standalone}",
        tikz.picture(figure, loads_libraries=False),
        f"{tikz.LIBRARIES}\n",
    ).encode()


_WRITERS: dict[str, tuple[str, Callable[[ExportFigure], bytes]]] = {
    ".svg": ("SVG", as_svg),
    ".pdf": ("PDF", as_pdf),
    ".png": ("PNG", as_png),
    ".tex": ("TikZ in a LaTeX document", _as_tex),
    ".tikz": ("TikZ to be included", lambda figure: tikz.picture(figure).encode()),
}
TITLES = {suffix: title for suffix, (title, _) in _WRITERS.items()}


def save_picture(figure: ExportFigure, path: Path) -> None:
    write_atomically(path, by_suffix(path, _WRITERS)[1](figure))
