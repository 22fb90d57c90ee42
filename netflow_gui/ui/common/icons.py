"""Icons from the Material Design font that QtAwesome installs.

The package itself is not imported. With its twelve fonts it would take a fifth of a launch.
"""

import json
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from PySide6.QtCore import QPoint, QRect, QSize, Qt
from PySide6.QtGui import QColor, QFont, QFontDatabase, QIcon, QIconEngine, QPainter, QPixmap

from netflow_gui.ui.common.theme import current_theme

_FILES = "fonts/materialdesignicons6-webfont-*"
_GLYPH_SHARE = 0.875


def icon(names: str, colour: str = "foreground") -> QIcon:
    """The icon of this name in the current theme. A second name is for the checked state."""
    return QIcon(_GlyphEngine(names, colour))


class _GlyphEngine(QIconEngine):
    """Paints a glyph at whatever size is asked for, so that it is sharp on any screen."""

    def __init__(self, names: str, colour: str):
        super().__init__()
        theme, codes, words = current_theme(), _codes(), names.split()
        self._glyphs = {
            QIcon.State.Off: (chr(int(codes[words[0]], 16)), theme.colour(colour)),
            QIcon.State.On: (chr(int(codes[words[-1]], 16)), QColor(theme.flow)),
        }
        self._disabled_colour = QColor(theme.idle)

    def paint(self, painter: QPainter, rect: QRect, mode: QIcon.Mode, state: QIcon.State) -> None:
        glyph, colour = self._glyphs[state]
        font = QFont(_family())
        font.setPixelSize(max(round(_GLYPH_SHARE * rect.height()), 1))
        painter.save()
        painter.setFont(font)
        painter.setPen(self._disabled_colour if mode == QIcon.Mode.Disabled else colour)
        painter.drawText(rect, Qt.AlignmentFlag.AlignCenter, glyph)
        painter.restore()

    def pixmap(self, size: QSize, mode: QIcon.Mode, state: QIcon.State) -> QPixmap:
        picture = QPixmap(size)
        picture.fill(Qt.GlobalColor.transparent)
        with QPainter(picture) as painter:
            self.paint(painter, QRect(QPoint(), size), mode, state)
        return picture


def _file(suffix: str) -> Path:
    spec = find_spec("qtawesome")
    assert spec is not None
    assert spec.origin is not None
    return max(Path(spec.origin).parent.glob(_FILES + suffix))


@cache
def _codes() -> dict[str, str]:
    """Each glyph's code point, in hexadecimal."""
    return dict(json.loads(_file(".json").read_bytes()))


@cache
def _family() -> str:
    font = QFontDatabase.addApplicationFontFromData(_file(".ttf").read_bytes())
    return QFontDatabase.applicationFontFamilies(font)[0]
