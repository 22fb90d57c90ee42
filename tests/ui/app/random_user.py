"""A user who does anything that the window offers. The commands come from the window's table."""

import shutil
from collections import Counter
from functools import partial

from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QApplication,
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QLineEdit,
    QMessageBox,
    QSpinBox,
    QTabWidget,
    QWidget,
)

from netflow_gui.model.problems import PROBLEM_TYPES
from netflow_gui.model.random_networks import RandomSettings, random_network
from netflow_gui.ui.common.resources import examples
from netflow_gui.ui.document.selection import Selection, table_of
from netflow_gui.ui.document.user_columns import add_column
from netflow_gui.ui.files.importing.import_dialog import ImportDialog
from tests.formats.excel_solver.test_reader import shipping
from tests.networks import SAMPLES
from tests.ui.document.test_undo import VALUES, act_at_random
from tests.ui.user import LEFT

RUN_KEYS = [*"]WLPBQV", "F3", "F4", "F5", "F5", "F6", "F6", "Ctrl+R", "Ctrl+Z", "Shift+F5"]
RUN_KEYS += ["Right", "Shift+Right", "Left", "End", "Home"]
PANEL_KEYS = ["Down", "Right", "Return", "Del", "Space", "Ctrl+A", "Ctrl+C", "Ctrl+V", "Ctrl+K"]
TEXTS = [*VALUES, "Peak", "<b>&x", "-100", "50"]


def visible(top, kind):
    widgets = top.findChildren(kind)
    return [
        each for each in widgets if each.isVisible() and each.isEnabled() and each.window() is top
    ]


class RandomUser:
    """All files that it opens or writes are in `folder`. Without `exports`, it writes none."""

    def __init__(self, user, rng, folder, exports):
        self.user, self.window, self.rng = user, user.window, rng
        self.folder, self.exports = folder, exports
        self.tables = sorted(shutil.copytree(SAMPLES / "tables", folder / "tables").iterdir())
        self.tables += [folder / "solver.xlsx"] * 4
        shipping().save(self.tables[-1])
        self.runs = Counter(dict.fromkeys(self.window.menus.places, 0))
        del self.runs["quit"]
        self._answering = QTimer(self.window, interval=1)
        self._answering.timeout.connect(self._answer_question)
        self.ways = {
            self.run_command: 6,
            self.press_keys: 5,
            self.use_canvas: 3,
            self.use_panel: 3,
            self.type_in_inspector: 2,
            self.choose_from_list: 2,
            self.turn_tab: 2,
            self.push_button: 2,
            self.select: 1,
            self.solve: 1.5,
            self.watch: 1.5,
            self.use_context_menu: 1,
            self.edit_columns: 1,
            self.ask_to_be_shown: 1,
            self.search: 1,
            self.annotate: 0.5,
            self.open_example: 0.6,
            self.import_table: 0.4,
            self.generate: 0.3,
        }

    def act(self):
        """Do one thing, and deal with any dialog or menu that it opens."""
        way = self.rng.choices(list(self.ways), list(self.ways.values()))[0]
        print(way.__name__, self.user.network.problem)
        self._answering.start()
        with self.user.acting():
            way()
            self._return_to_drawing()
        self._answering.stop()

    def run_command(self):
        """Those that have run least come first, so that the rarely available get their turn."""
        names = [name for name in self.runs if self.window.commands[name].isEnabled()]
        self.rng.shuffle(names)
        name = min(names, key=self.runs.get)
        print(" ", name)
        self.runs[name] += 1
        self.window.commands[name].trigger()

    def search(self):
        self.user.press("Ctrl+Shift+P")
        if popup := QApplication.activePopupWidget():
            self.user.type(
                self.rng.choice(self.rng.choice(popup.found).title.split())[:4]
                .encode("ascii", "ignore")
                .decode()
            )
            self.user.press(*["Down"] * self.rng.randrange(3))
            if popup.found and (title := popup.found[popup.results.currentRow()].title) != "Quit":
                print(" ", title)
                self.user.press("Return")

    def annotate(self):
        self.user.canvas.setFocus()
        self.user.press("X")
        self.user.type(f"{self.rng.choice(TEXTS)}\n")
        if texts := self.user.canvas.scene.annotations:
            self.user.click(self.user.pixel(self.rng.choice(texts).centre))
            self.run_command()

    def press_keys(self):
        self.user.canvas.setFocus()
        self.user.press(*self.rng.choices(RUN_KEYS, k=2))

    def solve(self):
        self.user.solve()

    def watch(self):
        if self.user.session.settings.method and not self.user.player.timeline:
            self.user.press("F5")
            self.user.wait()
        if self.user.player.timeline:
            self.user.player.seek(self.rng.randrange(self.user.player.last + 1))

    def use_canvas(self):
        act_at_random(self.user, self.rng)

    def use_panel(self):
        """Click or type anywhere in a table, a list, a plot or a diagram."""
        space, rng = self.window.workspace, self.rng
        panels = [each.viewport() for each in visible(self.window, QAbstractItemView)]
        panels += [each for each in (space.details, space.editors) if each.isVisible()]
        if not panels:
            return
        panel = rng.choice([*panels, self.window.playback_bar.slider])
        if not panel.isVisible() or panel.size().isEmpty():
            return
        print(" ", type(panel.parent()).__name__)
        spot = self._spot_in(panel)
        rng.choice([self.user.click, self.user.click, self.user.double_click])(spot, widget=panel)
        if QApplication.activePopupWidget() is None and rng.random() < 0.5:
            self.user.type(
                f"{rng.choice(VALUES).strip('x')}\n"
            ) if rng.random() < 0.5 else self.user.press(rng.choice(PANEL_KEYS))

    def use_context_menu(self):
        scene = self.user.canvas.scene
        points = [*scene.geometry.centres, *scene.geometry.middles, 0]
        pixel = self.user.pixel(self.rng.choice(points))
        event = QContextMenuEvent(
            QContextMenuEvent.Reason.Mouse, pixel, self.user.canvas.mapToGlobal(pixel)
        )
        QApplication.sendEvent(self.user.canvas, event)

    def select(self):
        counts = (len(table_of(self.user.network, kind)) for kind in ("node", "arc"))
        rows = (
            self.rng.sample(range(count), min(count, self.rng.randrange(7))) for count in counts
        )
        self.user.document.select(Selection(*map(sorted, rows)))

    def type_in_inspector(self):
        kind = self.rng.choice(["node", "arc"])
        if count := len(table_of(self.user.network, kind)):
            self.user.document.select(Selection.of(kind, [self.rng.randrange(count)]))
        inputs = self.window.workspace.inspector.inputs.values()
        if boxes := [box for box in inputs if box.isVisible() and isinstance(box, QLineEdit)]:
            self.rng.choice(boxes).setFocus()
            self.user.press("Ctrl+A")
            self.user.type(self.rng.choice(VALUES) + "\n")
        self.user.wait()

    def choose_from_list(self):
        if (box := self.rng.choice(visible(self.window, QComboBox))).count():
            print(" ", box.accessibleName(), text := box.itemText(self.rng.randrange(box.count())))
            self.user.choose(box, text)

    def turn_tab(self):
        if all_tabs := visible(self.window, QTabWidget):
            tabs = self.rng.choice(all_tabs)
            index = self.rng.choice([i for i in range(tabs.count()) if tabs.isTabVisible(i)])
            tabs.tabBarClicked.emit(index)
            tabs.setCurrentIndex(index)

    def push_button(self):
        button = self.rng.choice(visible(self.window, QAbstractButton))
        print(" ", button.text())
        self.user.click(button.rect().center(), widget=button)

    def edit_columns(self):
        table, menu = self.rng.choice(list(self.window.workspace.column_menus.items()))
        menu.fill(self.rng.randrange(len(table.items.columns)))
        if self.rng.random() < 0.7:
            self.rng.choice([each for each in menu.actions() if each.text()]).trigger()
        else:
            self.user.document.apply(
                "Add", partial(add_column, kind=table.items.kind, title="Notes")
            )

    def ask_to_be_shown(self):
        for _ in range(self.rng.randrange(6)):
            self.user.session.practice_controller.show()
        self.user.wait()

    def open_example(self):
        self.window.open_controller.open_example(self.rng.choice(examples()))

    def import_table(self):
        print(" ", path := self.rng.choice(self.tables))
        if path.suffix == ".csv" and self.rng.random() < 0.3:
            self.window.open_controller.paste_cells(path.read_text(encoding="utf-8"))
        else:
            self.window.open_controller.open(path)
        self.user.wait()

    def generate(self):
        problem = self.rng.choice(list(PROBLEM_TYPES.values()))
        size = self.rng.choice([5, 70]) if problem.is_single_flow else 5
        self.user.load(random_network(RandomSettings(problem.name, size, self.rng.randrange(99))))

    def _spot_in(self, widget):
        return QPoint(self.rng.randrange(widget.width()), self.rng.randrange(widget.height()))

    def _return_to_drawing(self):
        user, window = self.user, self.window
        for _ in range(20):
            if (
                window.open_controller.background.is_busy
                or window.teaching.background.is_busy
                or window.open_controller.reloader.background.is_busy
            ):
                user.wait()
            dialogs = [each for each in window.findChildren(QDialog) if each.isVisible()]
            if popup := QApplication.activePopupWidget():
                self._use_popup(popup)
            elif dialogs and isinstance(dialogs[0], ImportDialog):
                self._use_import_dialog(dialogs[0])
            elif dialogs:
                dialogs[0].close()
            elif window.gallery.isVisible():
                button = self.rng.choice(visible(window, QAbstractButton))
                button.click()
            elif window.presentation.is_active:
                user.refocus()
                user.press(*self.rng.choices(RUN_KEYS, k=4))
                window.presentation.leave()
            else:
                window.showNormal()
                user.refocus()
                return
        raise AssertionError("the window does not return to the drawing")

    def _use_popup(self, popup):
        entries = [each for each in popup.actions() if each.text() and not each.menu()]
        popup.close()
        if entries:
            print(" ", (entry := self.rng.choice(entries)).text())
            entry.trigger()

    def _use_import_dialog(self, dialog):
        rng, view = self.rng, dialog.sheets.view
        for _ in range(rng.randrange(3)):
            if rng.random() < 0.6:
                for modifier in (Qt.KeyboardModifier.NoModifier, Qt.KeyboardModifier.ShiftModifier):
                    QTest.mouseClick(
                        view.viewport(), LEFT, modifier, self._spot_in(view.viewport()) / 3
                    )
                QTest.keyClick(view, Qt.Key.Key_Return)
                if popup := QApplication.activePopupWidget():
                    self._use_popup(popup)
                elif not dialog.isVisible():
                    # Without any cells to give a role to, Enter opens the file.
                    return
            else:
                box = dialog.confirm.parent()
                rng.choice(
                    [b for b in visible(dialog, QAbstractButton) if b.parent() is not box]
                ).click()
                self._fill_in(dialog)
            self.user.wait()
        dialog.accept() if dialog.confirm.isEnabled() else dialog.reject()
        self.user.wait()

    def _answer_question(self):
        """This is called from inside the event loop of a dialog that blocks its caller."""
        dialog, rng = QApplication.activeModalWidget(), self.rng
        if dialog is None or isinstance(dialog, ImportDialog):
            return
        print(" ", dialog.windowTitle())
        if isinstance(dialog, QFileDialog):
            self._choose_file(dialog)
        elif isinstance(dialog, QMessageBox):
            rng.choice(dialog.buttons()).click()
        else:
            self._fill_in(dialog)
            ok = dialog.findChild(QDialogButtonBox).button(QDialogButtonBox.StandardButton.Ok)
            dialog.accept() if ok.isEnabled() and rng.random() < 0.9 else dialog.reject()

    def _fill_in(self, dialog):
        rng = self.rng
        for box in visible(dialog, QWidget):
            if isinstance(box, QSpinBox):
                box.setValue(rng.choice([1, 5] if box.value() < 10 else [2, box.value()]))
            elif rng.random() < 0.5:
                continue
            elif isinstance(box, QComboBox) and box.count():
                box.setCurrentIndex(rng.randrange(box.count()))
                box.activated.emit(box.currentIndex())
            elif isinstance(box, QCheckBox):
                box.click()
            elif isinstance(box, QLineEdit) and not isinstance(box.parent(), QSpinBox):
                box.setText(rng.choice(TEXTS))

    def _choose_file(self, dialog):
        if dialog.acceptMode() == QFileDialog.AcceptMode.AcceptSave:
            dialog.selectNameFilter(chosen := self.rng.choice(dialog.nameFilters()))
            dialog.filterSelected.emit(chosen)
            path = self.folder / f"file-{self.rng.randrange(10**12)}" if self.exports else None
        elif dialog.fileMode() == QFileDialog.FileMode.Directory:
            path = self.folder if self.exports else None
        else:
            path = self.rng.choice([*self.tables[::4], *sorted(self.folder.glob("file-*"))])
        if path is not None:
            dialog.findChild(QLineEdit, "fileNameEdit").setText(str(path))
            dialog.accept()
        if dialog.isVisible():
            dialog.reject()
