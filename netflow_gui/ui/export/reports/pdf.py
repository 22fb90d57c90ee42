"""A report on A4 pages, with all but its largest pictures as vectors."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from html import escape

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPageSize, QPainter, QPdfWriter, QTextDocument, QTextOption

from netflow_gui.base.progress import Monitor
from netflow_gui.ui.drawing.scene.text import font, shortened
from netflow_gui.ui.export.images.export_figure import ExportFigure
from netflow_gui.ui.export.images.writers import (
    collecting,
    paint_in,
    pdf_writer,
)
from netflow_gui.ui.export.reports.html import table_of
from netflow_gui.ui.export.reports.report import Report, Section

_MARGIN, _GAP, _TEXT_SIZE = 64, 4, 13
_USUAL_FIGURE_HEIGHT, _MAX_FIGURE_HEIGHT, _ROWS_A_BLOCK = 290, 580, 20
_LEGIBLE_SCALE, _LARGEST_SCALE, _OVERVIEW_SCALE = 0.62, 0.7, 0.85
_LEAST_SHRINKING = 0.8
"""A figure may shrink this far to fill the foot of a page."""
_STYLE = "body { color: black } p { margin: 1px }"


def write(report: Report, monitor: Monitor) -> bytes:
    with collecting(data := bytearray()) as buffer:
        writer = pdf_writer(buffer, QPageSize(QPageSize.PageSizeId.A4))
        writer.setTitle(report.title)
        with QPainter(writer) as painter:
            pages = _Pages(writer, painter, report.title)
            subtitle = f"<p><i>{escape(report.subtitle)}</i></p>" if report.subtitle else ""
            pages.put_text(pages.text(f"<h1>{escape(report.title)}</h1>{subtitle}"))
            for index, section in enumerate(report.sections):
                monitor(f"Writing {section.title}")
                pages.add(section, begins_page=section.begins_page and index > 0)
    return bytes(data)


class _Pages:
    """Sets blocks of text and figures one below another, and begins new pages."""

    def __init__(self, writer: QPdfWriter, painter: QPainter, title: str):
        self._writer, self._painter, self._title = writer, painter, title
        self._top, self._number = float(_MARGIN), 1
        page = QRectF(0, 0, writer.width(), writer.height())
        self._area = page.adjusted(_MARGIN, _MARGIN, -_MARGIN, -_MARGIN)
        self._paint_footer()

    def text(self, html: str) -> QTextDocument:
        document = QTextDocument(documentMargin=0)
        document.setUseDesignMetrics(True)
        option = document.defaultTextOption()
        option.setWrapMode(QTextOption.WrapMode.WordWrap)
        document.setDefaultTextOption(option)
        document.setDefaultFont(font(_TEXT_SIZE, False))
        document.setDefaultStyleSheet(_STYLE)
        document.setHtml(f"<body>{html}</body>")
        document.setTextWidth(self._area.width())
        return document

    def add(self, section: Section, begins_page: bool) -> None:
        """Add a section. A figure without room under its heading waits for the next page."""
        heading = self.text(f"<h3>{escape(section.title)}</h3>")
        paragraphs, figure = self._paragraphs(section.paragraphs), section.figure
        self._top += 4 * _GAP
        tables = list(self._tables(section))
        needed = self._height(heading) + sum(map(self._height, paragraphs[:2] or tables[:1]))
        if begins_page or needed > self._room:
            self._new_page()
        self.put_text(heading)
        if figure is not None and self._fitting_scale(figure):
            self._put_figure(figure, section.title)
            figure = None
        for paragraph in paragraphs:
            if figure is not None and self._height(paragraph) > self._room:
                self._put_figure(figure, section.title)
                figure = None
            self.put_text(paragraph)
        if figure is not None:
            self._put_figure(figure, section.title)
        for block in (*tables, *self._paragraphs(section.closing)):
            self.put_text(block)

    def put_text(self, block: QTextDocument) -> None:
        if self._height(block) > self._room:
            self._new_page()
        painter, scale = self._painter, self._text_scale(block)
        painter.save()
        painter.translate(_MARGIN, self._top)
        painter.scale(scale, scale)
        block.drawContents(painter)
        painter.restore()
        self._top += self._height(block)

    @property
    def _room(self) -> float:
        return self._area.bottom() - self._top

    def _put_figure(self, figure: ExportFigure, title: str) -> None:
        if (scale := self._fitting_scale(figure)) is None:
            self._new_page()
            self.put_text(self.text(f"<p><i>{escape(title)}, continued</i></p>"))
            scale = self._usual_scale(figure)
        figure = figure.for_page(self._area.width(), scale)
        paint_in(self._painter, figure, _MARGIN, self._top, scale)
        self._top += scale * figure.size.height() + 2 * _GAP

    def _usual_scale(self, figure: ExportFigure) -> float:
        size = figure.size
        scale = min(max(_USUAL_FIGURE_HEIGHT / size.height(), _LEGIBLE_SCALE), _LARGEST_SCALE)
        if figure.scene.sizes.is_overview:
            scale = _OVERVIEW_SCALE
        return min(scale, self._area.width() / size.width(), _MAX_FIGURE_HEIGHT / size.height())

    def _fitting_scale(self, figure: ExportFigure) -> float | None:
        """The scale at which the figure fits on the rest of this page, if there is one."""
        usual = self._usual_scale(figure)
        for scale in np.linspace(usual, usual * _LEAST_SHRINKING, 5).tolist():
            if scale * figure.for_page(self._area.width(), scale).size.height() <= self._room:
                return scale
        return None

    def _paragraphs(self, paragraphs: Sequence[str]) -> list[QTextDocument]:
        return [self.text(f"<p>{escape(paragraph)}</p>") for paragraph in paragraphs]

    def _tables(self, section: Section) -> Iterator[QTextDocument]:
        for table in section.tables:
            for begin in range(0, len(table.rows), _ROWS_A_BLOCK):
                block = slice(begin, begin + _ROWS_A_BLOCK)
                part = replace(table, rows=table.rows[block], bars=table.bars[block])
                caption = (
                    f"<p><i>{escape(table.caption)}</i></p>" if table.caption and not begin else ""
                )
                yield self.text(caption + table_of(part))

    def _text_scale(self, block: QTextDocument) -> float:
        size = block.size()
        return min(self._area.width() / size.width(), self._area.height() / size.height(), 1)

    def _height(self, block: QTextDocument) -> float:
        return min(self._text_scale(block) * block.size().height() + _GAP, self._area.height())

    def _new_page(self) -> None:
        self._writer.newPage()
        self._top, self._number = _MARGIN, self._number + 1
        self._paint_footer()

    def _paint_footer(self) -> None:
        align, foot = (
            Qt.AlignmentFlag,
            QRectF(_MARGIN, self._area.bottom(), self._area.width(), _MARGIN),
        )
        self._painter.setFont(font(_TEXT_SIZE - 2, False))
        self._painter.setPen(Qt.GlobalColor.darkGray)
        self._painter.drawText(foot, align.AlignVCenter, shortened(self._title, 70))
        self._painter.drawText(foot, align.AlignVCenter | align.AlignRight, str(self._number))
