"""Commands for a class: comparing methods, and a network's title and note."""

from functools import partial
from typing import Any

from PySide6.QtCore import QObject, Slot
from PySide6.QtWidgets import (
    QDialog,
    QFormLayout,
    QLineEdit,
    QPlainTextEdit,
    QWidget,
)

from netflow_gui.model import edits
from netflow_gui.solvers.teaching.compare_methods import MethodRun, compare_methods
from netflow_gui.ui.common.background import Background
from netflow_gui.ui.common.widgets import named, ok_or_cancel
from netflow_gui.ui.document.document import Document
from netflow_gui.ui.panels.compare_methods_dialog import CompareMethodsDialog


class TeachingCommands(QObject):
    """Opens the dialogs that compare methods and that edit the title and note."""

    def __init__(self, window: QWidget, document: Document):
        super().__init__(window)
        self._window, self._document = window, document
        self.background = Background(self)
        self.background.succeeded.connect(self._show_comparison)
        self.background.failed.connect(document.refused)

    def compare(self) -> None:
        network, name = self._document.committed, self._document.name
        self.background.start(lambda task: (name, compare_methods(network, task.monitor)))

    def describe(self) -> None:
        dialog, extras = QDialog(self._window), self._document.committed.extras
        dialog.setWindowTitle("Title and note")
        title = named(QLineEdit(extras.title), "Title")
        note = named(QPlainTextEdit(extras.note), "Note")
        note.setTabChangesFocus(True)
        form = QFormLayout(dialog)
        form.addRow("&Title", title)
        form.addRow("&Note", note)
        form.addRow(ok_or_cancel(dialog))
        dialog.resize(480, 260)
        if dialog.exec():
            texts: dict[str, Any] = {
                "title": title.text().strip(),
                "note": note.toPlainText().strip(),
            }
            self._document.apply("Set title and note", partial(edits.set_extras, **texts))
        dialog.deleteLater()

    @Slot(object)
    def _show_comparison(self, outcome: tuple[str, list[MethodRun]]) -> None:
        CompareMethodsDialog(self._window, *outcome).show()
