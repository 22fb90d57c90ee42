"""A user at the window, who has only a mouse and a keyboard."""

import time
from contextlib import contextmanager

from PySide6.QtCore import QEvent, QEventLoop, QObject, QPoint, Qt, QTimer
from PySide6.QtGui import QContextMenuEvent, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QFileDialog, QLineEdit

from netflow_gui.formats.project import writer as project_writer
from netflow_gui.layout.arrange import with_positions
from netflow_gui.ui.common.background import Background
from netflow_gui.ui.common.resources import examples
from netflow_gui.ui.drawing.scene import curves
from netflow_gui.ui.session.analysis_controller import AnalysisTask

LEFT, PLAIN = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
SHIFT = Qt.KeyboardModifier.ShiftModifier


class PaintGate(QObject):
    """Holds back a window's painting. Otherwise one key paints it three or four times."""

    def __init__(self, window):
        super().__init__(window)
        self._window, self._depth = window, 0

    @contextmanager
    def closed(self):
        self._window.installEventFilter(self)
        self._depth += 1
        try:
            yield
        finally:
            self._depth -= 1
            if not self._depth:
                self._window.removeEventFilter(self)
                QApplication.sendEvent(self._window, QEvent(QEvent.Type.UpdateRequest))

    def eventFilter(self, watched, event):
        return event.type() == QEvent.Type.UpdateRequest


class User:
    def __init__(self, window, qtbot):
        self.window, self.qtbot = window, qtbot
        self.canvas, self.document = window.canvas, window.document
        self.session, self.player = window.session, window.session.player
        self._gate = PaintGate(window)

    @property
    def network(self):
        return self.document.network

    @property
    def file_text(self):
        return project_writer.write(self.network)[0]

    @property
    def message(self):
        banner = self.window.banner
        return banner.notice.text if banner.isVisible() else ""

    @property
    def selected(self):
        chosen = self.document.selection
        return [self.network.node_name(row) for row in chosen.nodes], chosen.arcs.tolist()

    def load(self, network):
        self.document.reset(with_positions(network), "Test")
        self.settle()

    def open_example(self, file):
        self.window.open_controller.open_example(
            next(e for e in examples() if e.file.startswith(file))
        )
        self.wait()

    @contextmanager
    def acting(self):
        """What is done inside is painted once, and in full, at its end."""
        with self._gate.closed():
            yield
            QApplication.processEvents()
        while not self.canvas.is_sharp:
            self.canvas.grab()

    def settle(self):
        with self.acting():
            pass

    def look(self):
        QApplication.processEvents()
        while (picture := self.canvas.grab().toImage()) and not self.canvas.is_sharp:
            pass
        return picture

    def wait_until(self, is_done):
        """As qtbot.waitUntil, but an event ends the sleep."""
        deadline, alarm = time.monotonic() + 60, QTimer(interval=10)
        alarm.start()
        while not is_done():
            assert time.monotonic() < deadline
            QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
            QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)

    def wait(self):
        """Until all work in the background has been delivered."""

        def is_idle():
            for task in self.window.findChildren(AnalysisTask):
                # The pause is for a drag that goes on, and a user who waits has ended it.
                if task.debounce.isActive():
                    task.debounce.stop()
                    task.debounce.timeout.emit()
            return not any(each.is_busy for each in self.window.findChildren(Background))

        with self.acting():
            self.wait_until(is_idle)

    def pixel(self, point):
        return self.canvas.viewport.to_screen(complex(point)).toPoint()

    def node(self, name):
        scene = self.canvas.scene
        return self.pixel(scene.geometry.centres[list(scene.figure.topology.names).index(name)])

    def rim(self, name):
        return self.node(name) + QPoint(
            0, round(self.canvas.scene.sizes.radius * self.canvas.viewport.zoom) + 2
        )

    def arc(self, row, along=0.27):
        return self.pixel(curves.point_at(self.canvas.scene.geometry.curves[row], along))

    def label(self, row):
        self.settle()
        return self.pixel(self.canvas.scene.label_centre(row))

    def click(self, pixel, modifier=PLAIN, widget=None):
        self._mouse(QTest.mouseClick, widget, pixel, LEFT, modifier)

    def double_click(self, pixel, widget=None):
        self._mouse(QTest.mouseDClick, widget, pixel, LEFT, PLAIN)

    def hold(self, *pixels, button=LEFT, modifier=PLAIN):
        self._mouse(QTest.mousePress, None, pixels[0], button, modifier)
        for pixel in pixels[1:]:
            with self.acting():
                QTest.mouseMove(self.window.windowHandle(), self.canvas.mapTo(self.window, pixel))

    def release(self, pixel, button=LEFT, modifier=PLAIN):
        self._mouse(QTest.mouseRelease, None, pixel, button, modifier)

    def drag(self, *pixels, **how):
        self.hold(*pixels, **how)
        self.release(pixels[-1], **how)

    def press(self, *keys):
        for key in keys:
            combination = QKeySequence(key)[0]
            handle = self.window.windowHandle()
            with self.acting():
                QTest.keyClick(handle, combination.key(), combination.keyboardModifiers())

    def type(self, text):
        for letter in text:
            if letter in "\t\n":
                self.press("Tab" if letter == "\t" else "Return")
            else:
                QTest.keyClick(self.window.windowHandle(), letter)

    def fill(self, box, text):
        self.click(box.rect().center(), widget=box)
        self.press("Ctrl+A")
        self.type(text)

    def cell(self, table, row, column):
        self.click(
            table.visualRect(table.model().index(row, column)).center(), widget=table.viewport()
        )

    def tab(self, tabs, title):
        index = [tabs.tabText(each) for each in range(tabs.count())].index(title)
        assert tabs.isTabVisible(index)
        self.click(tabs.tabBar().tabRect(index).center(), widget=tabs.tabBar())

    def push(self, text):
        buttons = self.window.findChildren(QAbstractButton)
        button = next(b for b in buttons if b.isVisible() and b.text().replace("&", "") == text)
        self.click(button.rect().center(), widget=button)

    def go_to(self, kind, skip=0):
        steps = self.player.timeline.steps
        self.player.seek([i for i, step in enumerate(steps) if step.kind == kind][skip])
        self.player.blend = 1.0
        self.settle()

    def choose(self, box, text):
        box.showPopup()
        view = box.view()
        spot = view.visualRect(view.model().index(box.findText(text), 0)).center()
        QTest.mouseMove(view.viewport(), spot)
        view.setCurrentIndex(view.indexAt(spot))
        QTest.keyClick(view, Qt.Key.Key_Return)
        self.refocus()

    def context_menu(self, pixel, entry):
        reason = QContextMenuEvent.Reason.Mouse
        event = QContextMenuEvent(reason, pixel, self.canvas.mapToGlobal(pixel))
        QApplication.sendEvent(self.canvas, event)
        menu = self.window.menus.context
        action = next(each for each in menu.actions() if each.iconText() == entry)
        QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(action).center())
        self.refocus()

    def with_dialogs(self, act, *answers):
        """Answer each dialog that `act` opens: with a button, a path to type, or a function."""
        waiting, timer = list(answers), QTimer(interval=5)

        def answer():
            dialog = QApplication.activeModalWidget()
            if isinstance(dialog, QFileDialog):
                box = dialog.findChild(QLineEdit, "fileNameEdit")
                box.setText(str(waiting.pop(0)))
                QTest.keyClick(box, Qt.Key.Key_Return)
            elif callable(waiting[0] if dialog else None):
                waiting.pop(0)(dialog)
            elif dialog is not None:
                QTest.mouseClick(dialog.button(waiting.pop(0)), LEFT)

        timer.timeout.connect(answer)
        timer.start()
        act()
        timer.stop()
        assert not waiting, "a dialog did not open"
        if self.window.isVisible():
            self.refocus()
            self.wait()

    def refocus(self):
        self.window.activateWindow()
        with self.acting():
            self.wait_until(lambda: QApplication.focusWindow() is self.window.windowHandle())

    def solve(self):
        self.press("F6")
        self.wait()
        return self.session.result

    def watch(self):
        """Record a run, and pause it at its start."""
        with self.acting():
            self.press("F5")
            self.wait()
            self.wait_until(lambda: self.player.is_complete)
            self.player.seek(0)

    def _mouse(self, send, widget, pixel, button, modifier):
        spot = (widget or self.canvas).mapTo(self.window, pixel)
        with self.acting():
            send(self.window.windowHandle(), button, modifier, spot)
