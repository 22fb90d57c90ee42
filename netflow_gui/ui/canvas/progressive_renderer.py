"""Painting a large scene into images, a slice at a time, so that no frame waits for it.

Until an image is finished, the one before it stands in, moved and scaled to the new view.
"""

import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import TypeAlias

import numpy as np
from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QRegion

from netflow_gui.model.records import MapFrame
from netflow_gui.solvers.steps.styles import ArcStyle
from netflow_gui.ui.canvas.viewport import Viewport
from netflow_gui.ui.common.theme import Theme
from netflow_gui.ui.drawing.painting.outline_map import paint_map
from netflow_gui.ui.drawing.painting.painter import EditorState, ScenePainter
from netflow_gui.ui.drawing.scene.geometry import Box
from netflow_gui.ui.drawing.scene.scene import Scene

Paint: TypeAlias = Callable[[QPainter], Iterator[None]]
"""Paints in the scene's coordinates, and yields every millisecond or so."""

_CLEAR = QColor(Qt.GlobalColor.transparent)
_MOVING_SECONDS, _RESTING_SECONDS = 0.0025, 0.012
"""How long a frame may paint while things change, and once they have stopped."""


@dataclass(frozen=True)
class FrameSettings:
    """The viewport, the size in pixels and the device pixel ratio of one frame."""

    viewport: Viewport
    size: QSize
    density: float

    @cached_property
    def box(self) -> Box:
        return self.viewport.box(QRectF(0, 0, self.size.width(), self.size.height()))


@dataclass(frozen=True)
class _CachedImage:
    """An image, with the view that it shows and a key for what was painted into it."""

    image: QImage
    view: FrameSettings
    content: object


class ProgressiveRenderer:
    """Keeps two layers: a base that changes when things move, and a foreground for the figure."""

    def __init__(self) -> None:
        self._base, self._foreground = _Layer(), _Layer()
        self._wanted: object = None
        self._order = 1
        self._is_resting = False

    def paint(
        self,
        painter: QPainter,
        scene: Scene,
        view: FrameSettings,
        theme: Theme,
        editor_state: EditorState,
    ) -> bool:
        """Paint one frame, and say whether it is up to date."""
        figure, geometry, zoom = scene.figure, scene.geometry, view.viewport.zoom
        painting = partial(
            ScenePainter,
            scene=scene,
            view=view.box,
            zoom=zoom,
            theme=theme,
            editor_state=editor_state,
        )
        shown = np.packbits(np.append(figure.shown_arcs, figure.shown_nodes)).tobytes()
        closed = np.packbits(figure.arc_style == int(ArcStyle.CLOSED)).tobytes()
        dragged = geometry.dragged_arcs.tobytes()
        base = geometry.settled, dragged, shown, closed, figure.has_flow, theme, editor_state.grid
        foreground = base, geometry.settled is geometry and figure, editor_state.selection
        wanted = foreground, replace(view.viewport)
        deadline = self._deadline(wanted)
        background = theme.colour("background")

        def paint_base(on: QPainter) -> Iterator[None]:
            yield from paint_map(on, figure.topology.map_frame, view.box, zoom, theme)
            yield from painting(on).base()

        work = [
            partial(self._foreground.work, foreground, lambda on: painting(on).foreground(True)),
            partial(self._base.work, base, paint_base, background),
        ]
        # They take turns to go first, or the base would wait for as long as the view moves.
        self._order *= -1
        is_done = all(each(view=view, deadline=deadline) for each in work[:: self._order])
        painter.resetTransform()
        self._base.draw(painter, view)
        self._foreground.draw(painter, view)
        painter.setTransform(view.viewport.transform)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painting(painter).moving()
        return is_done

    def paint_map_only(
        self, painter: QPainter, frame: MapFrame, view: FrameSettings, theme: Theme
    ) -> bool:
        """The same for the map beneath a small scene, which is itself painted directly."""
        wanted = frame, replace(view.viewport)
        deadline = self._deadline(wanted)
        paint = partial(paint_map, frame=frame, view=view.box, zoom=view.viewport.zoom, theme=theme)
        background = theme.colour("background")
        is_done = self._base.work((frame, theme), paint, background, view=view, deadline=deadline)
        painter.resetTransform()
        self._base.draw(painter, view)
        painter.setTransform(view.viewport.transform)
        return is_done

    def resume(self) -> bool:
        """Go on with an image between two frames, and say whether it is time for the next frame.

        While the view is at rest, a frame would show nothing new until an image is finished.
        """
        unfinished = [each for each in (self._base, self._foreground) if each.is_replacing]
        if not (self._is_resting and unfinished):
            return True
        return unfinished[0].resume(time.perf_counter() + _RESTING_SECONDS)

    def _deadline(self, wanted: object) -> float:
        """When this frame must stop painting. It has longer if it shows the same as the last."""
        self._is_resting, self._wanted = wanted == self._wanted, wanted
        return time.perf_counter() + (_RESTING_SECONDS if self._is_resting else _MOVING_SECONDS)


class _Layer:
    """The last finished image of one layer, and the image that is being painted."""

    def __init__(self) -> None:
        self._shown: _CachedImage | None = None
        self._widest: _CachedImage | None = None
        """The most zoomed-out image of this content. It fills what a pan or a zoom uncovers."""
        self._job: tuple[_CachedImage, Iterator[None]] | None = None
        self._spare: QImage | None = None

    def work(
        self,
        content: object,
        paint: Paint,
        fill: QColor = _CLEAR,
        *,
        view: FrameSettings,
        deadline: float,
    ) -> bool:
        """Paint until the deadline, and say whether the shown image is up to date.

        An image that has been begun is finished, or nothing would appear while the view moves.
        """
        while self._shown is None or (self._shown.content, self._shown.view) != (content, view):
            if self._job is None:
                view = replace(view, viewport=replace(view.viewport))
                picture = _CachedImage(self._blank(view, fill), view, content)
                self._job = picture, _painted(picture, paint)
            if not self.resume(deadline):
                return False
        self._job = None
        return True

    @property
    def is_replacing(self) -> bool:
        """Whether an image is being painted out of sight. The very first is shown as it grows."""
        return self._job is not None and self._shown is not None

    def resume(self, deadline: float) -> bool:
        """Go on with the image that has been begun, and say whether it is finished."""
        assert self._job is not None
        for _ in self._job[1]:
            if time.perf_counter() > deadline:
                return False
        self._show(self._job[0])
        return True

    def draw(self, painter: QPainter, view: FrameSettings) -> None:
        shown = self._shown or (self._job[0] if self._job else None)
        if shown is None:
            return
        area = _area(shown, view)
        if (
            self._widest not in (None, shown)
            and self._widest
            and not shown.view.box.encloses(view.box)
        ):
            painter.save()
            painter.setClipRegion(QRegion(painter.viewport()) - QRegion(area.toRect()))
            painter.drawImage(_area(self._widest, view), self._widest.image)
            painter.restore()
        if shown.view.viewport.zoom == view.viewport.zoom:
            painter.drawImage(area.topLeft().toPoint(), shown.image)
        else:
            painter.drawImage(area, shown.image)

    def _show(self, picture: _CachedImage) -> None:
        widest, old = self._widest, self._shown
        if (
            widest is None
            or widest.content != picture.content
            or picture.view.viewport.zoom < widest.view.viewport.zoom
        ):
            self._widest = picture
        self._shown, self._job = picture, None
        self._spare = old.image if old and old is not self._widest else None

    def _blank(self, view: FrameSettings, fill: QColor) -> QImage:
        image, self._spare, size = self._spare, None, view.size * view.density
        if image is None or image.size() != size:
            # An opaque image is scaled two or three times as quickly.
            kind = QImage.Format
            image = QImage(
                size, kind.Format_RGB32 if fill.alpha() else kind.Format_ARGB32_Premultiplied
            )
        image.setDevicePixelRatio(view.density)
        image.fill(fill)
        return image


def _painted(picture: _CachedImage, paint: Paint) -> Iterator[None]:
    with QPainter(picture.image) as painter:
        painter.setTransform(picture.view.viewport.transform)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        yield from paint(painter)


def _area(picture: _CachedImage, view: FrameSettings) -> QRectF:
    box, to_screen = picture.view.box, view.viewport.to_screen
    return QRectF(to_screen(complex(box.left, box.top)), to_screen(complex(box.right, box.bottom)))
