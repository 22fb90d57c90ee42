"""The light and dark colours. A state always shows by shape or text as well as by colour."""

from dataclasses import dataclass

from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

from netflow_gui.model.records import COLOURS

_DARKEST_ON_DARK = 0.58
_GREYS = "#000000", "#707070", "#404040", "#888888"


@dataclass(frozen=True)
class Theme:
    window: str
    paper: str
    line: str
    ink: str
    muted: str
    idle: str
    flow: str
    wrong: str
    cut: str
    path: str
    focus: str
    need: str
    giver: str
    taker: str

    def colour(self, name: str) -> QColor:
        """By its name here, or a commodity's own, which is lightened on dark paper."""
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
        """A colour thinned with the paper's. It is opaque, so overlaps do not darken."""
        strong, paper = self.colour(name), self.colour("paper")
        return QColor.fromRgbF(
            paper.redF() + (strong.redF() - paper.redF()) * strength,
            paper.greenF() + (strong.greenF() - paper.greenF()) * strength,
            paper.blueF() + (strong.blueF() - paper.blueF()) * strength,
        )


LIGHT = Theme(
    window="#f2f3f5",
    paper="#ffffff",
    line="#d5d9df",
    ink="#1d2430",
    muted="#5b6575",
    idle="#98a1af",
    flow="#1768b8",
    wrong="#cf4210",
    cut="#8440b8",
    path="#00835f",
    focus="#f0b000",
    need="#996a00",
    giver="#d7eafc",
    taker="#fdeccd",
)
DARK = Theme(
    window="#23272f",
    paper="#171a20",
    line="#3a404b",
    ink="#e9ecf1",
    muted="#a5aebc",
    idle="#69727f",
    flow="#62adf5",
    wrong="#ff8554",
    cut="#c595f2",
    path="#3ed0a0",
    focus="#f5c542",
    need="#d9b05c",
    giver="#1c3a57",
    taker="#4d3c1c",
)

PRINT = Theme(
    **dict.fromkeys(("window", "paper", "taker"), "#ffffff"),
    **dict.fromkeys(("ink", "flow", "wrong", "cut", "path"), "#000000"),
    line="#d0d0d0",
    muted="#404040",
    idle="#a0a0a0",
    focus="#707070",
    need="#555555",
    giver="#dddddd",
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
        **dict.fromkeys(texts, theme.colour("ink")),
        **dict.fromkeys((role.Base, role.ToolTipBase), theme.colour("paper")),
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
