"""Getting about the window without a mouse."""

from collections.abc import Sequence

from PySide6.QtCore import QPoint, QRect, Qt, QTimer
from PySide6.QtWidgets import (
    QAbstractButton,
    QComboBox,
    QFrame,
    QLineEdit,
    QTableView,
    QTabWidget,
    QWidget,
)

from netflow_gui.ui.common.theme import current_theme
from netflow_gui.ui.panels.folding_tabs import FoldingTabs

_RING_MILLISECONDS = 1500


class FocusNavigation:
    """Moves the keyboard focus from panel to panel and from tab to tab."""

    def __init__(self, window: QWidget, home: QWidget, panels: Sequence[QWidget]):
        self._window, self._home, self._panels = window, home, panels
        self.ring = QFrame(window)
        """Shows for a moment where the focus has gone, which an empty table does not."""
        self.ring.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.ring.hide()
        self._fading = QTimer(window, singleShot=True, interval=_RING_MILLISECONDS)
        self._fading.timeout.connect(self.ring.hide)

    def next_panel(self) -> None:
        """Tables keep Tab for themselves, so this is the way out of one."""
        stops = [stop for stop in self._panels if stop.isVisible()]
        here = next((i for i, stop in enumerate(stops) if self._has_focus(stop)), -1)
        self._go_to(next(filter(None, map(_first_stop, stops[here + 1 :])), self._home))

    def next_tab(self) -> None:
        """Turn to the next tab in the focused panel, or else in the first that has tabs."""
        found = [t for panel in self._panels for t in _within(panel) if isinstance(t, QTabWidget)]
        if tabs := next(filter(self._has_focus, found), found[0] if found else None):
            turns = ((tabs.currentIndex() + n + 1) % tabs.count() for n in range(tabs.count()))
            if isinstance(tabs, FoldingTabs) and tabs.is_folded:
                tabs.unfold()
            else:
                tabs.setCurrentIndex(next(filter(tabs.isTabVisible, turns)))
            self._go_to(_first_stop(tabs.currentWidget()) or tabs)

    def _has_focus(self, panel: QWidget) -> bool:
        focused = self._window.focusWidget()
        return focused is not None and panel.isAncestorOf(focused)

    def _go_to(self, widget: QWidget) -> None:
        widget.setFocus(Qt.FocusReason.TabFocusReason)
        self.ring.setStyleSheet(f"border: 3px solid {current_theme().focus};")
        self.ring.setGeometry(QRect(widget.mapTo(self._window, QPoint()), widget.size()))
        self.ring.show()
        self.ring.raise_()
        self._fading.start()


def _within(panel: QWidget) -> list[QWidget]:
    return [each for each in (panel, *panel.findChildren(QWidget)) if each.isVisible()]


def _first_stop(panel: QWidget) -> QWidget | None:
    """Where the keyboard should go in a panel: its table, or else its first control."""
    focusable = [
        widget
        for widget in _within(panel)
        if widget.isEnabled() and widget.focusPolicy() & Qt.FocusPolicy.TabFocus
    ]
    kinds = (QTableView, QLineEdit, QComboBox, QAbstractButton, QWidget)
    return next(
        (widget for kind in kinds for widget in focusable if isinstance(widget, kind)), None
    )
