"""A figure as it is exported: a scene with its legend and charts, on a page of its own size."""

from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from PySide6.QtCore import QPointF, QRectF, QSizeF
from PySide6.QtGui import QPainter

from netflow_gui.base.errors import InputError
from netflow_gui.base.numbers import INFINITY
from netflow_gui.model import edits
from netflow_gui.model.network import Network
from netflow_gui.solvers.problems.definition import definition_of
from netflow_gui.solvers.results.result import Result
from netflow_gui.solvers.steps.problem_view import ViewFocus
from netflow_gui.solvers.teaching.timeline import Timeline
from netflow_gui.ui.common.theme import PRINT, Theme
from netflow_gui.ui.drawing.figures.figure import Figure
from netflow_gui.ui.drawing.figures.figure_factory import FigureFactory
from netflow_gui.ui.drawing.painting import primitives
from netflow_gui.ui.drawing.painting.chart import Chart, plot_chart
from netflow_gui.ui.drawing.painting.legend import LEGEND_SCALE, legend_height, paint_legend
from netflow_gui.ui.drawing.painting.outline_map import paint_map
from netflow_gui.ui.drawing.painting.painter import EditorState, paint_scene
from netflow_gui.ui.drawing.painting.tableau_chart import tableau_chart
from netflow_gui.ui.drawing.scene.geometry import Box
from netflow_gui.ui.drawing.scene.scene import Scene, fitted
from netflow_gui.ui.drawing.scene.sizes import LARGEST_SCALE
from netflow_gui.ui.export.images.monochrome_marks import for_monochrome
from netflow_gui.ui.export.reports.limits import MAX_VECTOR_ITEMS
from netflow_gui.ui.session.flow_snapshot import FlowSnapshot

_MARGIN, _NARROWEST, _LOWEST = 22, 460, 120
_PAGE_MARGINS = 32 + 20j
_CLASSROOM_ROOM, _SMALL_ROOM, _LARGE_ROOM = 1500 + 1100j, 1100 + 800j, 1600 + 1100j
"""The most pixels that a drawing takes unless a size is asked for."""


@dataclass(frozen=True)
class ExportFigure:
    """A scene that no longer changes, with its theme and the part of it to show."""

    scene: Scene
    theme: Theme
    box: Box
    """The part of the scene that is shown."""
    charts: tuple[Chart, ...] = ()
    """The plot and the tableau that stand under the drawing."""
    page: QSizeF | None = None
    """The size of the whole, if the user has chosen it."""
    legend_scale: float = LEGEND_SCALE

    @classmethod
    def of(cls, scene: Scene, theme: Theme, box: Box | None = None) -> "ExportFigure":
        """The part `box` at the scene's own zoom, or else all of it on a page of a usual size."""
        if box is None:
            scene = fitted(scene, _usual_room(scene), 1)
        return cls.at_own_zoom(scene, theme, box)

    @classmethod
    def at_own_zoom(cls, scene: Scene, theme: Theme, box: Box | None = None) -> "ExportFigure":
        if theme is PRINT and (figure := for_monochrome(scene.figure)) is not scene.figure:
            scene = Scene(figure, scene.zoom, scene.text_size)
        box = box or scene.bounds() or Box(0j, 0j)
        box = box.grown(_MARGIN / scene.zoom)
        if (lacking := _NARROWEST / scene.zoom - box.size.real) > 0:
            box = _box_about(box.centre, box.size + lacking)
        chart = plot_chart(scene.figure.plot) if scene.figure.plot else None
        return cls(scene.frozen(), theme, box, (chart,) if chart else ())

    def fitted_to(self, page: QSizeF) -> "ExportFigure":
        """The figure as the canvas would fit it, on a page of exactly this size."""
        charts, scene = [chart.size for chart in self.charts], self.scene
        width, height = page.width(), page.height() - sum(size.imag for size in charts)
        if charts and (height < _LOWEST or max(size.real for size in charts) > width):
            raise InputError("That size has no room for the table or plot under the drawing.")
        # The legend, and so the room that is left, can change with the zoom.
        for _ in range(2):
            area = complex(width, max(height - legend_height(scene.legend, width), 1))
            scene = fitted(scene, area - _PAGE_MARGINS, LARGEST_SCALE)
        area = complex(width, max(height - legend_height(scene.legend, width), 1))
        centre = (scene.bounds() or self.box).centre
        return replace(self, scene=scene, box=_box_about(centre, area / scene.zoom), page=page)

    def for_page(self, width: float, scale: float, legend_scale: float) -> "ExportFigure":
        """The figure for a page that scales it: as wide, and with a legend of the page's size."""
        spare = max(width / scale / self.zoom - self.box.size.real, 0)
        box = _box_about(self.box.centre, self.box.size + spare)
        return replace(self, box=box, legend_scale=legend_scale / scale)

    def with_tableau_of(self, snapshot: FlowSnapshot | None) -> "ExportFigure":
        """Add the step's tableau, if the window shows it beside the drawing and not in a tab."""
        is_beside = snapshot and snapshot.method and not snapshot.method.tableau_title
        tableau = snapshot.tableau if snapshot and is_beside else None
        chart = tableau_chart(tableau) if tableau else None
        return replace(self, charts=(*self.charts, chart)) if chart else self

    @property
    def is_large(self) -> bool:
        """Whether a document holds it as pixels, because vectors would take too much room."""
        topology = self.scene.figure.topology
        return len(topology.centres) + len(topology.tail) > MAX_VECTOR_ITEMS

    @property
    def zoom(self) -> float:
        return self.scene.zoom

    @property
    def size(self) -> QSizeF:
        charts = QSizeF(0, sum(chart.size.imag for chart in self.charts))
        return self.page or self.upper_size + charts

    @property
    def upper_size(self) -> QSizeF:
        """The size of the drawing and its legend, without the charts."""
        drawing = self.box.size * self.zoom
        width = max([drawing.real, *(chart.size.real for chart in self.charts)])
        return QSizeF(
            width, drawing.imag + legend_height(self.scene.legend, width, self.legend_scale)
        )

    def placed_charts(self) -> Iterator[tuple[Chart, complex]]:
        """Each chart with its top left corner."""
        width, top = self.upper_size.width(), self.upper_size.height()
        for chart in self.charts:
            yield chart, complex((width - chart.size.real) / 2, top)
            top += chart.size.imag

    def paint(self, painter: QPainter) -> None:
        area, box = QRectF(QPointF(), self.upper_size), self.box
        painter.save()
        painter.fillRect(QRectF(QPointF(), self.size), self.theme.colour("background"))
        painter.translate(area.width() / 2, 0)
        painter.scale(self.zoom, self.zoom)
        painter.translate(-box.centre.real, -box.top)
        if (frame := self.scene.figure.topology.map_frame) is not None:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setClipRect(primitives.rectangle(box.centre, box.size / 2))
            deque(paint_map(painter, frame, box, self.zoom, self.theme), maxlen=0)
        paint_scene(painter, self.scene, box, self.zoom, self.theme, EditorState())
        painter.restore()
        paint_legend(painter, self.scene.legend, area, self.theme, self.legend_scale)
        below = QRectF(area.bottomLeft(), self.size - QSizeF(0, area.height()))
        painter.fillRect(below, self.theme.colour("background"))
        for chart, corner in self.placed_charts():
            painter.save()
            painter.translate(corner.real, corner.imag)
            chart.paint(painter, self.theme)
            painter.restore()


class ExportFigureFactory:
    """Makes the figures of one network. Labels keep their places from one step to the next."""

    def __init__(self, network: Network, theme: Theme, room: complex | None = None):
        """`room` is the most pixels, across and down, that a real network's drawing may take."""
        self._network, self._theme, self._figures = network, theme, FigureFactory()
        self._room = room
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
        if self._scene is not None and self._scene.figure.topology is figure.topology:
            self._scene = self._scene.showing(figure)
        else:
            scene = Scene(figure)
            room = None if figure.topology.is_classroom else self._room
            self._scene = fitted(scene, room or _usual_room(scene), 1)
        return ExportFigure.at_own_zoom(self._scene, self._theme)


def without_heading(network: Network) -> Network:
    """The network without its drawn title, for a document that has that title as its heading."""
    texts, words = network.extras.annotations, network.extras.heading.split()
    kept = tuple(each for each in texts if not each.is_title or each.text.split() != words)
    return network if kept == texts else edits.set_extras(network, annotations=kept)


def with_common_bounds(figures: Sequence[ExportFigure]) -> list[ExportFigure]:
    """The same figures, all showing the same part of the scene at the same zoom."""
    boxes = [each.box for each in figures]
    low = complex(min(box.left for box in boxes), min(box.top for box in boxes))
    high = complex(max(box.right for box in boxes), max(box.bottom for box in boxes))
    zoom = min(each.zoom for each in figures)
    return [replace(each, scene=each.scene.at_zoom(zoom), box=Box(low, high)) for each in figures]


def _usual_room(scene: Scene) -> complex:
    if scene.figure.topology.is_classroom:
        return _CLASSROOM_ROOM
    return _SMALL_ROOM if scene.is_small else _LARGE_ROOM


def _box_about(centre: complex, size: complex) -> Box:
    return Box(centre - size / 2, centre + size / 2)
