"""A figure as it is exported: a scene with its legend and charts, on a page of its own size."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from PySide6.QtCore import QPointF, QRectF, QSizeF
from PySide6.QtGui import QPainter

from netflow_gui.base.numbers import INFINITY
from netflow_gui.model.network import Network
from netflow_gui.solvers.problems.definition import definition_of
from netflow_gui.solvers.results.result import Result
from netflow_gui.solvers.steps.problem_view import ViewFocus
from netflow_gui.solvers.steps.tableau import Tableau
from netflow_gui.solvers.teaching.timeline import Timeline
from netflow_gui.ui.common.theme import PRINT, Theme
from netflow_gui.ui.drawing.figures.figure import Figure
from netflow_gui.ui.drawing.figures.figure_factory import FigureFactory
from netflow_gui.ui.drawing.painting.legend import legend_height, paint_legend
from netflow_gui.ui.drawing.painting.painter import EditorState, paint_scene
from netflow_gui.ui.drawing.scene.geometry import Box
from netflow_gui.ui.drawing.scene.scene import Scene
from netflow_gui.ui.export.images.chart import Chart, plot_chart, tableau_chart
from netflow_gui.ui.export.images.monochrome_marks import with_commodity_marks
from netflow_gui.ui.export.reports.limits import MAX_VECTOR_ITEMS
from netflow_gui.ui.session.flow_snapshot import FlowSnapshot

_MARGIN, _NARROWEST, _WIDEST = 22, 460, 2400


@dataclass(frozen=True)
class ExportFigure:
    """A scene that no longer changes, with its theme and the part of it to show."""

    scene: Scene
    theme: Theme
    box: Box
    """The part of the scene that is shown."""
    tableau: Tableau | None = None

    @classmethod
    def of(cls, scene: Scene, theme: Theme, box: Box | None = None) -> "ExportFigure":
        if theme is PRINT and (figure := with_commodity_marks(scene.figure)) is not scene.figure:
            scene = Scene(figure)
        box = box or scene.bounds() or Box(0j, 0j)
        return cls(scene.frozen(), theme, box.grown(_MARGIN * max(1, abs(box.size) / _WIDEST)))

    def with_tableau_of(self, snapshot: FlowSnapshot | None) -> "ExportFigure":
        """Add the step's tableau, if the window shows it beside the drawing and not in a tab."""
        is_beside = snapshot and snapshot.method and not snapshot.method.tableau_title
        return replace(self, tableau=snapshot.tableau) if snapshot and is_beside else self

    @property
    def is_large(self) -> bool:
        """Whether a document holds it as pixels, because vectors would take too much room."""
        topology = self.scene.figure.topology
        return len(topology.centres) + len(topology.tail) > MAX_VECTOR_ITEMS

    @property
    def zoom(self) -> float:
        return min(1, _WIDEST / max(self.box.size.real, self.box.size.imag))

    @property
    def size(self) -> QSizeF:
        return self.upper_size + QSizeF(0, sum(chart.size.imag for chart in self._charts))

    @property
    def upper_size(self) -> QSizeF:
        """The size of the drawing and its legend, without the charts."""
        drawing = self.box.size * self.zoom
        width = max(drawing.real, _NARROWEST, *(chart.size.real for chart in self._charts))
        return QSizeF(width, drawing.imag + legend_height(self.scene.figure.legend, width))

    def placed_charts(self) -> Iterator[tuple[Chart, complex]]:
        """Each chart with its top left corner."""
        width, top = self.upper_size.width(), self.upper_size.height()
        for chart in self._charts:
            yield chart, complex((width - chart.size.real) / 2, top)
            top += chart.size.imag

    @cached_property
    def _charts(self) -> list[Chart]:
        plot, tableau = self.scene.figure.plot, self.tableau
        charts = plot_chart(plot) if plot else None, tableau_chart(tableau) if tableau else None
        return [chart for chart in charts if chart]

    def paint(self, painter: QPainter) -> None:
        area, box = QRectF(QPointF(), self.upper_size), self.box
        painter.save()
        painter.fillRect(QRectF(QPointF(), self.size), self.theme.colour("background"))
        painter.translate(area.width() / 2, 0)
        painter.scale(self.zoom, self.zoom)
        painter.translate(-box.centre.real, -box.top)
        paint_scene(painter, self.scene, box, self.zoom, self.theme, EditorState())
        painter.restore()
        paint_legend(painter, self.scene.figure.legend, area, self.theme)
        below = QRectF(area.bottomLeft(), self.size - QSizeF(0, area.height()))
        painter.fillRect(below, self.theme.colour("background"))
        for chart, corner in self.placed_charts():
            painter.save()
            painter.translate(corner.real, corner.imag)
            chart.paint(painter, self.theme)
            painter.restore()


class ExportFigureFactory:
    """Makes the figures of one network. Labels keep their places from one step to the next."""

    def __init__(self, network: Network, theme: Theme):
        self._network, self._theme, self._figures = network, theme, FigureFactory()
        self._scene: Scene | None = None

    def of_answer(self, result: Result | None) -> ExportFigure:
        """The figure of the answer, or of the network alone if there is none."""
        network, figures = self._network, self._figures
        if (draw := definition_of(network).draw) is None:
            return self._exported(figures.plain(network, result))
        view = draw(network, result.solution if result else None, ViewFocus(epsilon=INFINITY))
        return self._exported(figures.with_view(network, view, result))

    def of_snapshot(self, timeline: Timeline, snapshot: FlowSnapshot) -> ExportFigure:
        if snapshot.step is not None and snapshot.step.result is not None:
            return self.of_answer(snapshot.step.result)
        if snapshot.view is not None:
            return self._exported(self._figures.with_view(self._network, snapshot.view, None))
        return self._exported(self._figures.of_step(self._network, timeline.reduction, snapshot))

    def _exported(self, figure: Figure) -> ExportFigure:
        self._scene = self._scene.showing(figure) if self._scene else Scene(figure)
        return ExportFigure.of(self._scene, self._theme)


def with_common_bounds(figures: Sequence[ExportFigure]) -> list[ExportFigure]:
    """The same figures, all showing the same part of the scene."""
    boxes = [each.box for each in figures]
    low = complex(min(box.left for box in boxes), min(box.top for box in boxes))
    high = complex(max(box.right for box in boxes), max(box.bottom for box in boxes))
    return [replace(each, box=Box(low, high)) for each in figures]
