"""What a user does in the import dialog."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from netflow_gui.formats.tables.ranges import CellRange
from netflow_gui.ui.files.importing.import_dialog import ImportDialog
from tests.ui.user import LEFT, SHIFT


def preview(user):
    user.wait()
    return next(each for each in user.window.findChildren(ImportDialog) if each.isVisible())


def pick(user, box, text):
    box.showPopup()
    box.view().setCurrentIndex(box.model().index(box.findText(text), 0))
    QTest.keyClick(box.view(), Qt.Key.Key_Return)
    user.look()
    user.wait()


def confirm(user, dialog):
    QTest.mouseClick(dialog.confirm, LEFT)
    user.wait()
    user.refocus()


def point(user, dialog, text, title):
    """Click the corners of a range on its sheet, and choose its role from the menu."""
    cells, panel = CellRange.parse(text), dialog.sheets
    view, index = panel.view, [sheet.key for sheet in dialog.preview.sheets].index(cells.sheet)
    if panel.tabs.isVisible():
        QTest.mouseClick(panel.tabs, LEFT, pos=panel.tabs.tabRect(index).center())
    first, last = (view.cells.index(cells.rows[at], cells.columns[at]) for at in (0, -1))
    QTest.mouseClick(view.viewport(), LEFT, pos=view.visualRect(first).center())
    QTest.mouseClick(view.viewport(), LEFT, SHIFT, view.visualRect(last).center())
    QTest.keyClick(view, Qt.Key.Key_Return)
    action = next(each for each in panel.menu.actions() if each.text() == title)
    QTest.mouseClick(panel.menu, LEFT, pos=panel.menu.actionGeometry(action).center())
    user.wait()


def answer(user, dialog, words):
    button = next(each for each in dialog.choices.buttons() if words in each.text())
    QTest.mouseClick(button, LEFT, pos=QPoint(8, button.height() // 2))
    user.wait()


def open_file(user, path, text=None):
    if text is not None:
        path.write_text(text)
    user.window.open_controller.open(path)
    user.wait()


def run(user, command):
    user.window.commands[command].trigger()
    user.wait()
