"""The questions that go with files: where to write, and what to do about a risk."""

from collections.abc import Mapping
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

Button = QMessageBox.StandardButton


def ask(window: QWidget, title: str, text: str, buttons: Mapping[Button, str]) -> Button:
    """The first button is the default. A button with no text of its own has Qt's."""
    question = QMessageBox(QMessageBox.Icon.Question, title, text, parent=window)
    question.setTextFormat(Qt.TextFormat.PlainText)
    for button, label in buttons.items():
        added = question.addButton(button)
        added.setText(label or added.text())
    question.setDefaultButton(next(iter(buttons)))
    answer = Button(question.exec())
    question.deleteLater()
    return answer


def choose_target(
    window: QWidget, title: str, stem: Path, formats: Mapping[str, str]
) -> Path | None:
    """`formats` has titles by suffix. A typed suffix wins over the chosen format."""
    suffixes = {f"{name} (*{suffix})": suffix for suffix, name in formats.items()}
    dialog = QFileDialog(window, title, f"{stem}{next(iter(formats))}", ";;".join(suffixes))
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(next(iter(formats)))
    dialog.filterSelected.connect(lambda chosen: dialog.setDefaultSuffix(suffixes[chosen]))
    path = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
    suffix = suffixes.get(dialog.selectedNameFilter(), next(iter(formats)))
    dialog.deleteLater()
    if path is None or path.suffix.lower() in formats:
        return path
    # The dialog has not asked about replacing a file of the completed name.
    path, buttons = path.with_name(path.name + suffix), {Button.Cancel: "", Button.Yes: "Replace"}
    if path.exists() and ask(window, title, f"{path.name} exists.", buttons) != Button.Yes:
        return None
    return path
