"""The Help menu's pages."""

from collections.abc import Mapping
from html import escape
from importlib import metadata

from PySide6.QtCore import QRectF, QSize, Qt, QUrl
from PySide6.QtGui import QImage, QPainter, QTextDocument
from PySide6.QtWidgets import QDialog, QMessageBox, QTabWidget, QTextBrowser, QVBoxLayout, QWidget

from netflow_gui.base.progress import unmonitored
from netflow_gui.model.random_networks import RandomSettings, random_network
from netflow_gui.solvers.dispatch import runner
from netflow_gui.solvers.steps.method import Method
from netflow_gui.solvers.teaching.timeline import recorded
from netflow_gui.ui.common.shortcuts import with_native_keys
from netflow_gui.ui.common.theme import current_theme
from netflow_gui.ui.common.widgets import named
from netflow_gui.ui.drawing.painting.legend import legend_height, paint_legend
from netflow_gui.ui.export.images.export_figure import ExportFigureFactory
from netflow_gui.ui.session.flow_snapshot import FlowSnapshot

_LEGEND_WIDTH = 600
_GESTURES = {
    "Double-click the background": "Add a node",
    "Drag from a node's rim": "Draw an arc; out and back for a loop",
    "Double-click, Enter or a digit": "Type values in place; Tab goes to the next",
    "Drag a node, an arc or a label": "Move it or bend it",
    "Drag on the background; Shift+click": "Select several",
    "Right-click": "Source, sink, closed, reverse, undirected and more",
    "Right-click a table's header": "Show more columns, or add your own",
    with_native_keys("Ctrl+wheel or pinch"): "Zoom",
    "Wheel, middle button, Space+drag": "Pan",
    "Space": "Play or pause a run",
    "Esc": "Cancel a gesture",
}


class HelpDialog(QDialog):
    """Explains the current method, the mouse and the keys."""

    def __init__(
        self, window: QWidget, method: Method | None, problem: str, shortcuts: Mapping[str, str]
    ):
        super().__init__(window)
        self.setWindowTitle("Help")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        tabs = QTabWidget()
        if method is not None:
            self.method_page = self._method_page(method, problem)
            tabs.addTab(self.method_page, self.method_page.accessibleName())
        self.keys_page = named(QTextBrowser(), "Mouse and keys")
        self.keys_page.setHtml(f"<h3>Mouse</h3>{_table(_GESTURES)}<h3>Keys</h3>{_table(shortcuts)}")
        tabs.addTab(self.keys_page, self.keys_page.accessibleName())
        QVBoxLayout(self).addWidget(tabs)
        self.resize(_LEGEND_WIDTH + 80, 600)

    def _method_page(self, method: Method, problem: str) -> QTextBrowser:
        page, guide = named(QTextBrowser(), "The method"), method.guide
        legend = _legend_of(method, problem, self.devicePixelRatioF())
        page.document().addResource(
            QTextDocument.ResourceType.ImageResource, QUrl("legend"), legend
        )
        page.setHtml(
            f"<h2>{escape(method.title)}</h2><p>{escape(guide.idea)}</p>"
            f"<h3>Symbols</h3>{_table(guide.symbols)}"
            "<h3>Colours and marks, as in a small example</h3><img src='legend' "
            f"width={_LEGEND_WIDTH}>"
            f"<h3>Source</h3><p>{escape(guide.source)}</p>"
        )
        return page


def show_about(window: QWidget) -> None:
    QMessageBox.about(
        window,
        "About netflow-gui",
        f"<b>netflow-gui {metadata.version('netflow-gui')}</b>"
        "<p>Draw a network, solve it exactly, and watch the classical flow methods at work.</p>"
        "<p>Built with Qt for Python, pyqtgraph, networkx, numpy, numba and HiGHS. "
        "The icons are Material Design Icons.</p>",
    )


def _table(entries: Mapping[str, str]) -> str:
    rows = (
        f"<tr><td><b>{escape(key)}</b></td><td>{escape(text)}</td></tr>"
        for key, text in entries.items()
    )
    return f"<table cellspacing=5>{''.join(rows)}</table>"


def _legend_of(method: Method, problem: str, density: float) -> QImage:
    """The marks that a small run uses."""
    network = method.as_exercise(random_network(RandomSettings(problem, 4, 0)))
    theme = current_theme()
    timeline = recorded(runner.begin(network, method.name), unmonitored)
    factory = ExportFigureFactory(network, theme)
    drawn = (
        factory.of_snapshot(timeline, FlowSnapshot.at(timeline, i)) for i in timeline.iteration_ends
    )
    keys = {
        key.meaning.split(":")[0]: key for figure in drawn for key in figure.scene.figure.legend
    }
    legend = [key._replace(meaning=meaning) for meaning, key in keys.items()]
    size = QSize(_LEGEND_WIDTH, round(legend_height(legend, _LEGEND_WIDTH)))
    image = QImage(size * density, QImage.Format.Format_RGB32)
    image.setDevicePixelRatio(density)
    image.fill(theme.colour("background"))
    with QPainter(image) as painter:
        paint_legend(painter, legend, QRectF(0, 0, size.width(), size.height()), theme)
    return image
