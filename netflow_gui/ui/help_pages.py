"""The Help menu's two pages."""

from importlib import metadata

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox, QWidget

_GESTURES = {
    "Double-click the paper": "Add a node",
    "Drag from a node's rim": "Draw an arc; out and back for a loop",
    "Double-click, Enter or F2": "Type values in place; Tab goes to the next",
    "Q, then drag between nodes": "Require a flow, in a synthesis problem",
    "Drag a node, an arc or a label": "Move it or bend it",
    "Drag on the paper; Shift+click": "Select several",
    "Right-click": "Source, sink, reverse, undirected and more",
    "Ctrl+wheel or pinch": "Zoom",
    "Wheel, middle button, Space+drag": "Pan",
    "Esc": "Cancel a gesture",
    "F5; Space": "Animate or pause",
    "← →, Page Up, Page Down": "Step through a run; Shift+← → by iteration",
}


def show_gestures(window: QWidget) -> None:
    rows = "".join(
        f"<tr><td><b>{how}</b></td><td>{what}</td></tr>" for how, what in _GESTURES.items()
    )
    _show(
        window, "Mouse and keys", f"<table cellspacing=6 style='white-space: nowrap'>{rows}</table>"
    )


def show_about(window: QWidget) -> None:
    text = (
        f"<b>netflow-gui {metadata.version('netflow-gui')}</b>"
        "<p>Draw a network, solve it exactly, and watch the classical flow methods at work.</p>"
        "<p>Built with Qt for Python, pyqtgraph, networkx and numpy. "
        "The icons are Material Design Icons.</p>"
    )
    _show(window, "About netflow-gui", text)


def _show(window: QWidget, title: str, page: str) -> None:
    box = QMessageBox(
        QMessageBox.Icon.NoIcon, title, page, QMessageBox.StandardButton.Close, window
    )
    box.setTextFormat(Qt.TextFormat.RichText)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.open()
