"""The canvas shows the current figure through a viewport. The tools handle its input."""

from collections.abc import Callable, Set

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt, QTimer, Signal, Slot
from PySide6.QtGui import QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from netflow_gui.base.int_arrays import Array
from netflow_gui.solvers.steps.styles import Detail
from netflow_gui.ui.canvas.cached_legend import CachedLegend
from netflow_gui.ui.canvas.figure_selector import FigureSelector
from netflow_gui.ui.canvas.progressive_renderer import FrameSettings, ProgressiveRenderer
from netflow_gui.ui.canvas.viewport import Viewport
from netflow_gui.ui.common.theme import Theme, current_theme
from netflow_gui.ui.document.document import Change, Document
from netflow_gui.ui.document.selection import Selection
from netflow_gui.ui.drawing.painting.hover import paint_hover
from netflow_gui.ui.drawing.painting.painter import EditorState, paint_scene
from netflow_gui.ui.drawing.scene import text
from netflow_gui.ui.drawing.scene.geometry import Box
from netflow_gui.ui.drawing.scene.scene import Hit, Scene, fitted
from netflow_gui.ui.drawing.scene.sizes import LARGEST_SCALE
from netflow_gui.ui.session.arc_filter import ArcFilter
from netflow_gui.ui.session.solve_session import SolveSession

GRID = 20
_READING_ZOOM = 0.7
_ZOOM_REST_MILLISECONDS, _MAX_STRETCH = 120, 1.6

_MARGIN, _BANNER_ROOM, _SPARE_BANNER_ROOM = 14, 52, 24
_ARC_HINT = "Drag from a node's rim to draw an arc."
_WELCOME = f"Double-click to add a node.\n{_ARC_HINT}"


class Canvas(QWidget):
    """The widget that paints the drawing, and that zooms and pans to keep things in view."""

    view_changed = Signal()
    resized = Signal()

    def __init__(self, document: Document, session: SolveSession, arc_filter: ArcFilter):
        super().__init__(accessibleName="Network drawing", mouseTracking=True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setMinimumSize(280, 220)
        self.document, self.arc_filter, self.viewport = document, arc_filter, Viewport()
        self.snaps = False
        self.shows_answer = True
        """Whether the banner over the canvas words the answer, and so needs room."""
        self.overlay: Callable[[QPainter, Theme], None] = lambda _painter, _theme: None
        """Paints what a gesture shows, in the scene's coordinates."""
        self._session, self._player = session, session.player
        self._figure_selector = FigureSelector(session, arc_filter)
        self._scene = Scene(self._figure_selector.figure(document.network))
        self._is_stale = self._is_dragging = False
        self._keeps_fitted, self._nodes = True, document.network.node_table
        self._banner_room = _BANNER_ROOM
        self._layers, self.is_sharp = ProgressiveRenderer(), True
        """Whether a large scene's images have caught up with the view."""
        self._sharpening = QTimer(self, singleShot=True, interval=0)
        self._sharpening.timeout.connect(self._sharpen)
        self._zooming = QTimer(self, singleShot=True, interval=_ZOOM_REST_MILLISECONDS)
        """While it runs, the texts are scaled with the view instead of being placed again."""
        self._zooming.timeout.connect(self.update)
        self._legend = CachedLegend()
        self._hovered: Hit | None = None
        self._subject: tuple[object, ...] = ()
        document.changed.connect(self._on_change)
        document.selection_changed.connect(self._on_selection)
        session.shown_changed.connect(self._on_shown_changed)
        session.settings_changed.connect(self._on_shown_changed)
        arc_filter.changed.connect(self._redraw)
        arc_filter.changed.connect(self._show_route)
        session.practice_controller.changed.connect(self._redraw)
        session.player.frame.connect(self._on_frame)

    @property
    def scene(self) -> Scene:
        if self._is_stale:
            figure = self._figure_selector.figure(self.document.network)
            if figure.topology is not self._scene.figure.topology:
                self._hovered = None
            self._scene, self._is_stale = self._scene.showing(figure, self._is_dragging), False
        if not self._zooming.isActive():
            self._scene = self._scene.at_zoom(self.viewport.zoom)
        return self._scene

    def hit(self, pixel: QPointF) -> Hit | None:
        return self.scene.hit(self.viewport.to_plane(pixel), self.viewport.zoom)

    def snapped(self, point: complex) -> complex:
        unit = GRID if self.snaps else 1
        return complex(round(point.real / unit), round(point.imag / unit)) * unit

    def set_snapping(self, snaps: bool) -> None:
        self.snaps = snaps
        self.update()

    def set_text_size(self, factor: float, legend_factor: float) -> None:
        if (factor, legend_factor) != (self._scene.text_size, self._legend.size):
            self._legend.size = legend_factor
            self._scene = Scene(self.scene.figure, self.viewport.zoom, factor)
            self._relabel()

    def hide_details(self, hidden: Set[Detail]) -> None:
        if hidden != self._figure_selector.hidden_details:
            self._figure_selector.hidden_details = hidden
            figure = self._figure_selector.figure(self.document.network)
            self._scene = Scene(figure, self.viewport.zoom, self._scene.text_size)
            self._relabel()

    def _relabel(self) -> None:
        self._layers = ProgressiveRenderer()
        if self._keeps_fitted:
            self.fit()
        self.update()

    @property
    def view(self) -> Box:
        return self.viewport.box(QRectF(self.rect()))

    @property
    def middle(self) -> complex:
        return self.viewport.to_plane(self._clear_area().center())

    @property
    def shows_residual(self) -> bool:
        return (
            self._figure_selector.shows_residual
            and self.document.network.problem_type.is_single_flow
        )

    def toggle_residual(self) -> None:
        self._figure_selector.shows_residual = not self.shows_residual
        self._on_shown_changed()

    def fit(self) -> None:
        # The legend, and so the room that is left, can change with the zoom.
        for _ in range(2):
            area = self._clear_area()
            most = LARGEST_SCALE * self._scene.text_size
            self._scene = fitted(self.scene, complex(area.width(), area.height()), most)
            self.viewport.zoom = self._scene.zoom
            if area == self._clear_area():
                break
        if (bounds := self._scene.bounds()) is None:
            self.viewport = Viewport()
        else:
            self.viewport.put(bounds.centre, self._clear_area().center())
        self._moved(keeps_fitted=bounds is not None)

    def set_hovered(self, hit: Hit | None) -> None:
        """Light up the item under the pointer."""
        if hit != self._hovered:
            self._hovered = hit
            self.update()

    def make_room(self, height: int) -> None:
        """Fit the drawing below a banner of this height, unless the user has moved the view."""
        room = max(height + _MARGIN, _BANNER_ROOM)
        # One line fewer is not worth moving the drawing for.
        if self._keeps_fitted and not 0 <= self._banner_room - room <= _SPARE_BANNER_ROOM:
            self._banner_room = room
            self.fit()

    def zoom_by(self, factor: float, about: QPointF | None = None) -> None:
        self.viewport.zoom_by(factor, self._clear_area().center() if about is None else about)
        stretch = self.viewport.zoom / self._scene.zoom
        if self._scene.is_small and 1 / _MAX_STRETCH < stretch < _MAX_STRETCH:
            self._zooming.start()
        else:
            self._zooming.stop()
        self._moved()

    def pan_by(self, shift: QPointF) -> None:
        self.viewport.offset += complex(shift.x(), shift.y())
        self._moved()

    def reveal(self, selection: Selection) -> None:
        """Bring the first of the items into view, if it is not."""
        points = self._places_of(selection)
        if len(points) and not self.viewport.box(self._clear_area()).holds(points).any():
            self.viewport.put(points[0], self._clear_area().center())
            self._moved()

    def zoom_to(self, selection: Selection) -> None:
        """Bring the first of the items into view, in a large drawing near enough to read it."""
        if self.scene.is_small:
            self.reveal(selection)
        elif len(points := self._places_of(selection)):
            self.viewport.zoom = max(self.viewport.zoom, _READING_ZOOM)
            self.viewport.put(points[0], self._clear_area().center())
            self._moved()

    def show_nodes(self, nodes: Array) -> None:
        """Fit the view to these nodes, unless all of them are in view."""
        places = self.document.network.node_table.points[nodes]
        if not self.view.holds(places).all():
            self.viewport.fit(Box.around(places).grown(3 * GRID), self._clear_area())
            self._moved()

    def _places_of(self, selection: Selection) -> Array:
        topology, geometry = self.scene.figure.topology, self.scene.geometry
        nodes = geometry.centres[np.isin(topology.node_origin, selection.nodes[:1])]
        return np.append(nodes, geometry.middles[topology.arcs_of(selection)[:1]])

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, scene, area = current_theme(), self.scene, QRectF(self.rect())
        view, zoom = self.viewport.box(area), self.viewport.zoom
        with QPainter(self) as painter:
            painter.fillRect(area, theme.colour("background"))
            painter.setTransform(self.viewport.transform)
            self.is_sharp = True
            editor_state = EditorState(
                self.document.selection, self._player.seconds, GRID if self.snaps else 0
            )
            frame = FrameSettings(self.viewport, self.size(), self.devicePixelRatioF())
            if scene.is_small:
                if (map_frame := scene.figure.topology.map_frame) is not None:
                    self.is_sharp = self._layers.paint_map_only(painter, map_frame, frame, theme)
                paint_scene(painter, scene, view, zoom, theme, editor_state)
            else:
                self.is_sharp = self._layers.paint(painter, scene, frame, theme, editor_state)
            if not self.is_sharp:
                self._sharpening.start()
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if self._hovered is not None:
                paint_hover(painter, scene, theme, self._hovered)
            self.overlay(painter, theme)
            painter.resetTransform()
            if len(scene.geometry.curves):
                self._legend.paint(painter, scene.legend, self.size(), theme)
            else:
                self._paint_hint(painter, theme)

    def _paint_hint(self, painter: QPainter, theme: Theme) -> None:
        """Until there is an arc, say how to draw."""
        painter.setPen(theme.colour("muted"))
        painter.setFont(text.font(16, False))
        area, align = self.rect().adjusted(0, 0, 0, -_MARGIN), Qt.AlignmentFlag
        if len(self.document.network.node_table):
            painter.drawText(area, align.AlignHCenter | align.AlignBottom, _ARC_HINT)
        else:
            painter.drawText(area, align.AlignCenter, _WELCOME)

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self._keeps_fitted:
            self.fit()
        self.resized.emit()

    def _clear_area(self) -> QRectF:
        """The part that neither the banner nor the legend covers."""
        legend = self._legend.height(self.scene.legend, self.width())
        is_mid_run = self._player.step is not None and self._session.result is None
        has_banner = self.shows_answer and not is_mid_run
        top = min(self._banner_room, self.height() // 2) if has_banner else _MARGIN
        return QRectF(self.rect()).adjusted(2 * _MARGIN, top, -2 * _MARGIN, -legend - _MARGIN / 2)

    def _show_new_nodes(self, is_new: Array) -> None:
        """Fit the view if a paste, a remedy or an undo has added nodes out of sight."""
        places = self.document.network.node_table.points[is_new]
        if not self.view.holds(places).all():
            self.fit()

    def _moved(self, keeps_fitted: bool = False) -> None:
        self._keeps_fitted, self._hovered = keeps_fitted, None
        self.update()
        self.view_changed.emit()

    @Slot(object)
    def _on_change(self, change: Change) -> None:
        self._is_stale, self._is_dragging = True, change.is_preview
        if change.is_new_document:
            self._figure_selector.shows_residual, self._banner_room = False, _BANNER_ROOM
            self._layers = ProgressiveRenderer()
            self.fit()
        elif change.columns & {"x", "y", "key"}:
            self._keeps_fitted = False
            if "key" in change.columns:
                self._show_new_nodes(self._nodes.rows_of(self.document.network.node_table.key) < 0)
        self._nodes = self.document.network.node_table
        self.update()

    @Slot()
    def _on_shown_changed(self) -> None:
        """Redraw. If every node was in view, also bring in what a method or an answer adds."""
        self._figure_selector.follow_run()
        self._is_stale = True
        self.update()
        subject = (self._player.timeline, self._session.result, self.shows_residual)
        is_new, self._subject = subject != self._subject, subject
        follows = self._keeps_fitted and self._scene.is_small
        if is_new:
            follows = bool(self.view.holds(self._scene.geometry.centres).all())
        if follows and not self._scene.is_small:
            # A live edit only changes numbers, and must not move the view.
            geometry, had_flow = self._scene.geometry, self._scene.figure.has_flow
            follows = (self.scene.geometry, self.scene.figure.has_flow) != (geometry, had_flow)
        bounds = self.scene.bounds() if follows and any(subject) else None
        room = self.viewport.box(self._clear_area()).grown(_MARGIN / max(self.viewport.zoom, 1))
        if bounds and not room.encloses(bounds):
            self.fit()

    @Slot()
    def _sharpen(self) -> None:
        if self._layers.resume():
            self.update()
        else:
            self._sharpening.start()

    @Slot()
    def _on_selection(self) -> None:
        self._is_stale |= not self.document.network.problem_type.is_single_flow
        self.update()

    @Slot()
    def _on_frame(self) -> None:
        self._is_stale |= self._player.previous is not None
        self.update()

    @Slot()
    def _show_route(self) -> None:
        if (route := self.arc_filter.route) is not None:
            self.show_nodes(np.array(route.nodes))

    @Slot()
    def _redraw(self) -> None:
        self._is_stale = True
        self.update()
