"""The light and dark colours. A state always shows by shape or text as well as by colour."""

from dataclasses import dataclass

from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

from netflow_gui.model.records import COLOURS

_DARKEST_ON_DARK = 0.58
_GREYS = "#000000", "#707070", "#404040", "#888888"


@dataclass(frozen=True)
class Theme:
    """The colours of the window and the drawing, each named after its role.

    `limit` marks full arcs, requirements and warnings. `supply` and `demand` fill the nodes
    that send and take flow.
    """

    window: str
    background: str
    line: str
    foreground: str
    muted: str
    idle: str
    flow: str
    wrong: str
    cut: str
    path: str
    focus: str
    limit: str
    supply: str
    demand: str

    def colour(self, name: str) -> QColor:
        """The colour of a role, or a commodity's #rrggbb colour adapted to this theme."""
        if not name.startswith("#"):
            return QColor(getattr(self, name))
        own = QColor(name)
        if self is PRINT:
            return QColor(_GREYS[COLOURS.index(name) % len(_GREYS) if name in COLOURS else 0])
        if self is DARK and own.lightnessF() < _DARKEST_ON_DARK:
            return QColor.fromHslF(
                max(own.hslHueF(), 0), own.hslSaturationF() * 0.8, _DARKEST_ON_DARK
            )
        return own

    def tint(self, name: str, strength: float) -> QColor:
        """A colour mixed with the background. It is opaque, so overlaps do not darken."""
        strong, background = self.colour(name), self.colour("background")
        return QColor.fromRgbF(
            background.redF() + (strong.redF() - background.redF()) * strength,
            background.greenF() + (strong.greenF() - background.greenF()) * strength,
            background.blueF() + (strong.blueF() - background.blueF()) * strength,
        )


LIGHT = Theme(
    window="#f2f3f5",
    background="#ffffff",
    line="#d5d9df",
    foreground="#1d2430",
    muted="#5b6575",
    idle="#98a1af",
    flow="#1768b8",
    wrong="#cf4210",
    cut="#8440b8",
    path="#00835f",
    focus="#f0b000",
    limit="#996a00",
    supply="#d7eafc",
    demand="#fdeccd",
)
DARK = Theme(
    window="#23272f",
    background="#171a20",
    line="#3a404b",
    foreground="#e9ecf1",
    muted="#a5aebc",
    idle="#69727f",
    flow="#62adf5",
    wrong="#ff8554",
    cut="#c595f2",
    path="#3ed0a0",
    focus="#f5c542",
    limit="#d9b05c",
    supply="#1c3a57",
    demand="#4d3c1c",
)

PRINT = Theme(
    **dict.fromkeys(("window", "background", "demand"), "#ffffff"),
    **dict.fromkeys(("foreground", "flow", "wrong", "cut", "path"), "#000000"),
    line="#d0d0d0",
    muted="#404040",
    idle="#a0a0a0",
    focus="#707070",
    limit="#555555",
    supply="#dddddd",
)
STYLES = {"light": LIGHT, "dark": DARK, "print": PRINT}


def current_theme() -> Theme:
    return DARK if QApplication.palette().base().color().lightness() < 128 else LIGHT


def apply_theme(theme: Theme) -> None:
    """Widgets that paint for themselves follow by their palette-change events."""
    role = QPalette.ColorRole
    palette = QPalette(theme.colour("window"), theme.colour("window"))
    texts = (role.WindowText, role.Text, role.ButtonText, role.ToolTipText, role.HighlightedText)
    colours = {
        **dict.fromkeys(texts, theme.colour("foreground")),
        **dict.fromkeys((role.Base, role.ToolTipBase), theme.colour("background")),
        **dict.fromkeys((role.Accent, role.Link), theme.colour("flow")),
        role.AlternateBase: theme.tint("idle", 0.08),
        role.Highlight: theme.tint("flow", 0.35),
        role.PlaceholderText: theme.colour("muted"),
        role.Button: theme.colour("line" if theme is DARK else "window"),
        role.Mid: theme.colour("line"),
    }
    for each, colour in colours.items():
        palette.setColor(each, colour)
    for each in texts:
        palette.setColor(QPalette.ColorGroup.Disabled, each, theme.colour("idle"))
    for each in (role.Base, role.Button):
        palette.setColor(QPalette.ColorGroup.Disabled, each, theme.colour("window"))
    if QApplication.style().name() != "fusion":
        QApplication.setStyle("Fusion")
    QApplication.setPalette(palette)
