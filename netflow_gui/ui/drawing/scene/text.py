"""Measuring and painting a figure's text. Nothing in it is ever read as markup."""

import re
from collections.abc import Sequence
from functools import lru_cache

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QPainter

from netflow_gui.layout.sizes import LONGEST_DRAWN_NAME
from netflow_gui.solvers.steps.styles import Line, Span, Text
from netflow_gui.ui.common.theme import Theme

LINE_HEIGHT = 17.0
TEXT_SIZE, NAME_SIZE = 13, 14

_BADGE_PADDING = 4.0
_LONGEST_SPAN = 48
_UNPRINTABLE = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")
_C_BAR = "c̄"


@lru_cache(maxsize=8)
def font(size: int, bold: bool) -> QFont:
    made = QFont()
    made.setPixelSize(size)
    made.setBold(bold)
    # Hinted widths would not scale with the zoom.
    made.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return made


def shortened(text: str, most: int = LONGEST_DRAWN_NAME) -> str:
    text = _UNPRINTABLE.sub(" ", text)
    return text if len(text) <= most else f"{text[: most - 1]}…"


@lru_cache(maxsize=20_000)
def width_of(text: str, size: int = TEXT_SIZE, bold: bool = False) -> float:
    return QFontMetricsF(font(size, bold)).horizontalAdvance(text)


def line_width(line: Line) -> float:
    return sum(map(_span_width, line))


def half_size(text: Text) -> complex:
    """Half the width and height of the text's box, with its margin."""
    if not text:
        return 0j
    return complex(max(map(line_width, text)) + 6, LINE_HEIGHT * len(text) + 1) / 2


def column_at(line: Line, offset: float) -> str:
    """The column of the first span that has one and ends beyond the offset, or of the last."""
    column = ""
    for span in line:
        column = span.column or column
        offset -= _span_width(span)
        if span.column and offset < 0:
            break
    return column


def column_in_list(line: Line, offset: float, columns: Sequence[str]) -> str:
    """The same for a line that ends with the values of these columns, parted by commas."""
    edge = line_width(line)
    for column, part in zip(columns[::-1], line[-1].text.split(",")[::-1], strict=False):
        edge -= width_of(f",{part}")
        if offset > edge:
            return column
    return columns[0]


def paint_text(painter: QPainter, text: Text, centre: complex, theme: Theme) -> None:
    top = centre.imag - LINE_HEIGHT * len(text) / 2
    for index, line in enumerate(text):
        left = centre.real - line_width(line) / 2
        paint_line(painter, line, left, top + index * LINE_HEIGHT, theme)


def paint_line(painter: QPainter, line: Line, left: float, top: float, theme: Theme) -> None:
    for span in line:
        width = _span_width(span)
        if span.badge:
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(theme.colour(span.colour))
            painter.drawRoundedRect(QRectF(left, top, width, LINE_HEIGHT), 5, 5)
        painter.setFont(font(TEXT_SIZE, span.bold))
        painter.setPen(theme.colour("background" if span.badge else span.colour))
        baseline = QPointF(left + (_BADGE_PADDING if span.badge else 0), top + LINE_HEIGHT * 0.76)
        painter.drawText(baseline, _letters(span))
        if _C_BAR in span.text:
            _paint_bar(painter, span, baseline)
        left += width


@lru_cache(maxsize=4_000)
def _letters(span: Span) -> str:
    return shortened(span.text.replace(_C_BAR, "c"), _LONGEST_SPAN)


def _paint_bar(painter: QPainter, span: Span, baseline: QPointF) -> None:
    """Fonts disagree on where a combining bar goes, so the bar of c̄ is drawn."""
    left = width_of(span.text.partition(_C_BAR)[0], TEXT_SIZE, span.bold) + 0.8
    bar = QRectF(left, -0.76 * TEXT_SIZE, width_of("c", TEXT_SIZE, span.bold) - 1, 1)
    painter.fillRect(bar.translated(baseline), painter.pen().color())


@lru_cache(maxsize=4_000)
def _span_width(span: Span) -> float:
    return width_of(_letters(span), TEXT_SIZE, span.bold) + (
        2 * _BADGE_PADDING if span.badge else 0
    )
