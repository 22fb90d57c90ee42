"""A report on A4 pages, with all but its largest pictures as vectors."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from html import escape

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPageSize, QPainter, QTextDocument, QTextOption

from netflow_gui.base.progress import Monitor
from netflow_gui.ui.common.theme import PRINT, Theme
from netflow_gui.ui.drawing.painting.chart import Chart
from netflow_gui.ui.drawing.scene.text import font, shortened
from netflow_gui.ui.export.images.export_figure import ExportFigure
from netflow_gui.ui.export.images.writers import collecting, paint_in, pdf_writer
from netflow_gui.ui.export.reports.html import table_of
from netflow_gui.ui.export.reports.page_breaks import Block, pages_of
from netflow_gui.ui.export.reports.report import Report, ReportTable, Section

_MARGIN, _GAP, _TEXT_SIZE = 64, 4, 13
_USUAL_FIGURE_HEIGHT, _MAX_FIGURE_HEIGHT, _ROWS_A_BLOCK = 290, 580, 20
_LEGIBLE_SCALE, _LARGEST_SCALE, _OVERVIEW_SCALE, _LEGEND_SCALE = 0.66, 0.8, 0.85, 0.8
_LEAST_ABREAST_SCALE, _LEAST_TABLEAU_SCALE, _TABLEAU_SCALE = 0.58, 0.75, 0.9
_NARROWEST_WORDS, _HIGHEST_WORDS = 270, 300
_LEAST_SIZE, _MOST_SIZE = 0.88, 1.12
"""How far a figure may shrink or grow, so that its page is filled."""
_STYLE = "body { color: black } p { margin: 1px } td, th { border: 1px solid #c4c9d1 }"


def write(report: Report, monitor: Monitor) -> bytes:
    with collecting(data := bytearray()) as buffer:
        writer = pdf_writer(buffer, QPageSize(QPageSize.PageSizeId.A4))
        writer.setTitle(report.title)
        page = QRectF(0, 0, writer.width(), writer.height())
        area = page.adjusted(_MARGIN, _MARGIN, -_MARGIN, -_MARGIN)
        theme = next((each.figure.theme for each in report.sections if each.figure), PRINT)
        with QPainter(writer) as painter:
            setter = _Setter(painter, area, theme)
            subtitle = f"<p><i>{escape(report.subtitle)}</i></p>" if report.subtitle else ""
            blocks = [setter.text(f"<h1>{escape(report.title)}</h1>{subtitle}", holds_next=True)]
            for index, section in enumerate(report.sections):
                monitor(f"Writing {section.title}")
                heading = setter.text(f"<h3>{escape(section.title)}</h3>", True, 4 * _GAP)
                is_new = section.begins_page and index > 0
                blocks.append(replace(heading, begins_section=True, begins_page=is_new))
                blocks += setter.body_of(section)
            for number, placed in enumerate(pages_of(blocks, area.height()), 1):
                monitor(f"Writing page {number}")
                if number > 1:
                    writer.newPage()
                _paint_footer(painter, area, report.title, number)
                top = area.top()
                for block, height in placed:
                    block.paint(top, height)
                    top += height
    return bytes(data)


class _Setter:
    """Turns texts, tables and figures into blocks that are as wide as the page's area."""

    def __init__(self, painter: QPainter, area: QRectF, theme: Theme):
        self._painter, self._area, self._theme = painter, area, theme

    def body_of(self, section: Section) -> Iterator[Block]:
        """The words come first, so that a page can end between them and the figure."""
        figure, tables = section.figure, list(section.tables)
        chart = tables[0].chart if tables else None
        if figure and chart and (scale := self._scale_beside(figure, chart)):
            yield from self._paragraphs(section.paragraphs)
            left = self._figure(figure, self._area.width() - scale * chart.size.real)
            yield self._abreast(left, chart, tables.pop(0).caption, scale)
        else:
            if chart and (words := self._words_beside(section.paragraphs, chart)):
                yield self._abreast(words, chart, tables.pop(0).caption, _LEAST_TABLEAU_SCALE)
            else:
                yield from self._paragraphs(section.paragraphs)
            if figure:
                yield self._figure(figure, self._area.width())
        for table in tables:
            if table.caption:
                alignment = "center" if table.chart else "left"
                yield self.text(_caption(table.caption, f'align="{alignment}"'), holds_next=True)
            yield from [self._tableau(table.chart)] if table.chart else self._table(table)
        yield from self._paragraphs(section.closing)

    def text(
        self, html: str, holds_next: bool = False, above: float = 0, width: float = 0
    ) -> Block:
        width = width or self._area.width()
        document = QTextDocument(documentMargin=0)
        document.setUseDesignMetrics(True)
        option = document.defaultTextOption()
        option.setWrapMode(QTextOption.WrapMode.WordWrap)
        document.setDefaultTextOption(option)
        document.setDefaultFont(font(_TEXT_SIZE, False))
        document.setDefaultStyleSheet(_STYLE)
        document.setHtml(f"<body>{html}</body>")
        document.setTextWidth(width)
        painter, size = self._painter, document.size()
        highest = self._area.height() - 20 * _GAP
        scale = min(width / size.width(), highest / size.height(), 1)
        own_height = scale * size.height() + _GAP

        def paint(top: float, height: float) -> None:
            painter.save()
            painter.translate(_MARGIN, top + height - own_height)
            painter.scale(scale, scale)
            document.drawContents(painter)
            painter.restore()

        usual = own_height + above
        return Block(paint, usual, usual, usual + above, holds_next)

    def _paragraphs(self, paragraphs: Sequence[str]) -> Iterator[Block]:
        return (self.text(f"<p>{escape(paragraph)}</p>") for paragraph in paragraphs)

    def _scale_beside(self, figure: ExportFigure, chart: Chart) -> float | None:
        """The scale of a tableau beside a narrow figure, or None if there is no room for it."""
        width, own = self._area.width(), figure.size.width()
        needed = _LEAST_ABREAST_SCALE * own + _LEAST_TABLEAU_SCALE * chart.size.real
        if needed > width or figure.scene.sizes.is_overview:
            return None
        spare = width - _LEGIBLE_SCALE * own
        return min(max(spare / chart.size.real, _LEAST_TABLEAU_SCALE), _TABLEAU_SCALE)

    def _words_beside(self, paragraphs: Sequence[str], chart: Chart) -> Block | None:
        """A few sentences set to the left of a tableau, or None if there is no room for them."""
        width = self._area.width() - _LEAST_TABLEAU_SCALE * chart.size.real - 4 * _GAP
        if width < _NARROWEST_WORDS:
            return None
        words = self.text("".join(f"<p>{escape(each)}</p>" for each in paragraphs), width=width)
        if words.usual > _HIGHEST_WORDS:
            return None
        return replace(words, paint=lambda top, _height: words.paint(top, words.usual))

    def _abreast(self, left: Block, chart: Chart, caption: str, scale: float) -> Block:
        """The block with a tableau to its right, and the caption under the tableau."""
        size = scale * chart.size
        indent = f'align="center" style="margin-left: {self._area.width() - size.real:.0f}px"'
        below = self.text(_caption(caption, indent))
        own_height = size.imag + below.usual

        def paint(top: float, height: float) -> None:
            left.paint(top, height)
            top += (height - own_height) / 2
            box = QRectF(self._area.right() - size.real, top, size.real, size.imag)
            chart.paint_in(self._painter, box, scale, self._theme)
            below.paint(box.bottom(), below.usual)

        least, usual, most = (max(each, own_height) for each in (left.least, left.usual, left.most))
        return Block(paint, least, usual, most)

    def _table(self, table: ReportTable) -> Iterator[Block]:
        for begin in range(0, len(table.rows), _ROWS_A_BLOCK):
            part = slice(begin, begin + _ROWS_A_BLOCK)
            yield self.text(table_of(replace(table, rows=table.rows[part], bars=table.bars[part])))

    def _tableau(self, chart: Chart) -> Block:
        room = self._area.adjusted(0, 0, 0, -20 * _GAP)
        usual = chart.scale_in(room, _TABLEAU_SCALE) * chart.size.imag

        def paint(top: float, height: float) -> None:
            box = QRectF(_MARGIN, top, room.width(), height)
            chart.paint_in(self._painter, box, chart.scale_in(box, 1.1), self._theme)

        return Block(paint, 0.9 * usual, usual, 1.15 * usual)

    def _figure(self, figure: ExportFigure, width: float) -> Block:
        size = figure.size
        usual = min(max(_USUAL_FIGURE_HEIGHT / size.height(), _LEGIBLE_SCALE), _LARGEST_SCALE)
        if figure.scene.sizes.is_overview:
            usual = _OVERVIEW_SCALE
        largest = min(width / size.width(), _MAX_FIGURE_HEIGHT / size.height(), 1)
        usual = min(usual, largest)
        scales = _LEAST_SIZE * usual, usual, min(_MOST_SIZE * usual, largest)
        heights = [
            each * figure.for_page(width, each, _LEGEND_SCALE).size.height() + 2 * _GAP
            for each in scales
        ]

        def paint(top: float, height: float) -> None:
            scale = float(np.interp(height, heights, scales))
            paint_in(
                self._painter, figure.for_page(width, scale, _LEGEND_SCALE), _MARGIN, top, scale
            )

        return Block(paint, heights[0], heights[1], heights[2])


def _caption(text: str, attributes: str) -> str:
    return f"<p {attributes}><small><i>{escape(text)}</i></small></p>"


def _paint_footer(painter: QPainter, area: QRectF, title: str, number: int) -> None:
    align, foot = Qt.AlignmentFlag, QRectF(_MARGIN, area.bottom(), area.width(), _MARGIN)
    painter.setFont(font(_TEXT_SIZE - 2, False))
    painter.setPen(Qt.GlobalColor.darkGray)
    painter.drawText(foot, align.AlignVCenter, shortened(title, 70))
    painter.drawText(foot, align.AlignVCenter | align.AlignRight, str(number))
