"""A report on A4 pages, with all but its largest pictures as vectors."""

from collections.abc import Iterator
from dataclasses import replace
from html import escape

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPageSize, QPainter, QPdfWriter, QTextDocument, QTextOption

from netflow_gui.base.progress import Monitor
from netflow_gui.ui.drawing.scene import text
from netflow_gui.ui.export.images.export_figure import ExportFigure
from netflow_gui.ui.export.images.writers import DOCUMENT_PIXELS, as_image, collecting, pdf_writer
from netflow_gui.ui.export.reports.html import table_of
from netflow_gui.ui.export.reports.report import Report, Section

_MARGIN, _GAP, _TEXT_SIZE = 64, 4, 12
_USUAL_FIGURE_HEIGHT, _MAX_FIGURE_HEIGHT, _ROWS_A_BLOCK = 290, 580, 42
_LEGIBLE_SCALE, _LARGEST_SCALE = 0.62, 0.7


def write(report: Report, monitor: Monitor) -> bytes:
    with collecting(data := bytearray()) as buffer:
        writer = pdf_writer(buffer, QPageSize(QPageSize.PageSizeId.A4))
        writer.setTitle(report.title)
        with QPainter(writer) as painter:
            pages = _Pages(writer, painter)
            pages.put(pages.text(f"<h1>{escape(report.title)}</h1>"))
            for index, section in enumerate(report.sections):
                monitor(f"Writing {section.title}")
                pages.add(section, begins_page=section.begins_page and index > 0)
    return bytes(data)


class _Pages:
    """Sets blocks of text and figures one below another, and begins new pages."""

    def __init__(self, writer: QPdfWriter, painter: QPainter):
        self._writer, self._painter, self._top, self._number = writer, painter, float(_MARGIN), 1
        self._area = QRectF(0, 0, writer.width(), writer.height()).adjusted(
            _MARGIN, _MARGIN, -_MARGIN, -_MARGIN
        )
        self._paint_number()

    def text(self, html: str) -> QTextDocument:
        document = QTextDocument(documentMargin=0)
        document.setUseDesignMetrics(True)
        option = document.defaultTextOption()
        option.setWrapMode(QTextOption.WrapMode.WordWrap)
        document.setDefaultTextOption(option)
        document.setDefaultFont(text.font(_TEXT_SIZE, False))
        document.setDefaultStyleSheet("body { color: black } p { margin: 1px }")
        document.setHtml(f"<body>{html}</body>")
        document.setTextWidth(self._area.width())
        return document

    def add(self, section: Section, begins_page: bool) -> None:
        """Add a section, and keep it on one page unless it would nearly fill one."""
        blocks = list(self._blocks(section))
        heights = [self._height(block) + _GAP for block in blocks]
        needed = sum(heights if sum(heights) < 0.8 * self._area.height() else heights[:3])
        self._top += 4 * _GAP
        if begins_page or self._top + needed > self._area.bottom():
            self._new_page()
        for block in blocks:
            self.put(block)

    def put(self, block: ExportFigure | QTextDocument) -> None:
        painter, scale = self._painter, self._scale(block)
        if self._top + self._height(block) > self._area.bottom():
            self._new_page()
        painter.save()
        spare = (
            self._area.width() - scale * block.size.width()
            if isinstance(block, ExportFigure)
            else 0
        )
        painter.translate(_MARGIN + spare / 2, self._top)
        painter.scale(scale, scale)
        if isinstance(block, QTextDocument):
            block.drawContents(painter)
        elif block.is_large:
            painter.drawImage(QRectF(QPointF(), block.size), as_image(block, DOCUMENT_PIXELS))
        else:
            block.paint(painter)
        painter.restore()
        self._top += self._height(block) + _GAP

    def _blocks(self, section: Section) -> Iterator[ExportFigure | QTextDocument]:
        yield self.text(f"<h3>{escape(section.title)}</h3>")
        yield from filter(None, [section.figure])
        yield from (self.text(f"<p>{escape(paragraph)}</p>") for paragraph in section.paragraphs)
        for table in section.tables:
            for begin in range(0, len(table.rows), _ROWS_A_BLOCK):
                part = replace(table, rows=table.rows[begin : begin + _ROWS_A_BLOCK])
                caption = f"<p><i>{escape(table.caption)}</i></p>" if begin == 0 else ""
                yield self.text(caption + table_of(part))
        yield from (self.text(f"<p>{escape(paragraph)}</p>") for paragraph in section.closing)

    def _scale(self, block: ExportFigure | QTextDocument) -> float:
        if isinstance(block, ExportFigure):
            return min(
                self._area.width() / block.size.width(),
                max(_USUAL_FIGURE_HEIGHT / block.size.height(), _LEGIBLE_SCALE),
                _MAX_FIGURE_HEIGHT / block.size.height(),
                _LARGEST_SCALE,
            )
        return min(
            self._area.width() / block.size().width(),
            self._area.height() / block.size().height(),
            1,
        )

    def _height(self, block: ExportFigure | QTextDocument) -> float:
        return (
            self._scale(block)
            * (block.size if isinstance(block, ExportFigure) else block.size()).height()
        )

    def _new_page(self) -> None:
        self._writer.newPage()
        self._top, self._number = _MARGIN, self._number + 1
        self._paint_number()

    def _paint_number(self) -> None:
        self._painter.setFont(text.font(_TEXT_SIZE, False))
        self._painter.setPen(Qt.GlobalColor.darkGray)
        foot = QRectF(_MARGIN, self._area.bottom(), self._area.width(), _MARGIN)
        self._painter.drawText(foot, Qt.AlignmentFlag.AlignCenter, str(self._number))
