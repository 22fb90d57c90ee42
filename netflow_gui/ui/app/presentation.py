"""Presenting: the whole screen for the drawing, the step's sentence and the tableau."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QObject, Qt, Signal, Slot
from PySide6.QtGui import QKeySequence, QShortcut

from netflow_gui.solvers.dispatch.registry import AUTO
from netflow_gui.ui.actions import menu_layout
from netflow_gui.ui.common.shortcuts import key_sequences
from netflow_gui.ui.document.selection import Selection
from netflow_gui.ui.tools.tool import SELECT

if TYPE_CHECKING:
    from netflow_gui.ui.app.main_window import MainWindow

_NATURAL_HEIGHT = 760
"""On a higher screen the type grows in proportion."""
_LEAST_DRAWING_SCALE, _LEGEND_SCALE = 1.2, 1.3


class Presentation(QObject):
    """Enters and leaves the full screen, in which only the commands for showing a run work."""

    changed = Signal()
    """Emitted when a presentation begins or ends, or its type needs another size."""

    def __init__(self, window: "MainWindow"):
        super().__init__(window)
        self._window, self._state_before = window, window.windowState()
        self.is_active = False
        self._escape = QShortcut(QKeySequence(Qt.Key.Key_Escape), window)
        self._escape.setEnabled(False)
        self._escape.activated.connect(self.leave)
        self._first_step = QShortcut(window)
        self._first_step.activated.connect(self._begin)
        window.session.shown_changed.connect(self._offer_steps)
        window.session.refused.connect(self._on_refusal)

    @property
    def scale(self) -> float:
        """How much larger than in the window the type is."""
        return round(max(self._window.height() / _NATURAL_HEIGHT, 1), 2) if self.is_active else 1

    @property
    def drawing_scale(self) -> float:
        return max(self.scale, _LEAST_DRAWING_SCALE) if self.is_active else 1

    @property
    def legend_scale(self) -> float:
        return self.scale * _LEGEND_SCALE if self.is_active else 1

    @property
    def has_steps(self) -> bool:
        """A class follows the steps, and a real network is shown with its answer."""
        settings = self._window.session.settings
        if not self.is_active or settings.method is None:
            return False
        return settings.algorithm != AUTO or self._window.canvas.scene.figure.topology.is_classroom

    def toggle(self) -> None:
        if self.is_active:
            self.leave()
        else:
            self._enter()

    def leave(self) -> None:
        if self.is_active:
            self._set_active(False)
            self._window.setWindowState(self._state_before)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self.changed.emit()
        return False

    def _enter(self) -> None:
        window = self._window
        if window.editor.tool is not SELECT:
            window.editor.use_tool(SELECT)
        window.session.player.pause()
        window.document.select(Selection())
        window.editor.annotations.select(None)
        self._state_before = window.windowState()
        self._set_active(True)
        window.setWindowState(self._state_before | Qt.WindowState.WindowFullScreen)
        if not window.session.is_active and len(window.document.network.arc_table):
            self._begin()

    @Slot()
    def _begin(self) -> None:
        if self.has_steps:
            self._window.session.animate(is_paused=True)
        else:
            self._window.session.solve()

    @Slot()
    def _offer_steps(self) -> None:
        """From an answer, a clicker's forward button goes to the start of the run."""
        is_offered = self._window.session.player.timeline is None and self.has_steps
        self._first_step.setKeys(key_sequences("Right; PgDown") if is_offered else [])

    @Slot()
    def _on_refusal(self) -> None:
        """With nothing to show, return to where the network can be mended."""
        if not self._window.session.is_active:
            self.leave()

    def _set_active(self, is_active: bool) -> None:
        window, self.is_active = self._window, is_active
        self._escape.setEnabled(is_active)
        self._offer_steps()
        window.canvas.shows_answer = not is_active
        if is_active:
            window.installEventFilter(self)
        else:
            window.removeEventFilter(self)
        # A clicker has keys such as B and Shift+F5, which would end the run.
        window.commands.limit_to(menu_layout.WHILE_PRESENTING if is_active else None)
        self.changed.emit()
        window.canvas.fit()
        window.canvas.setFocus()
