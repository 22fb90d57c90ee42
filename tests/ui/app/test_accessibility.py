"""Every control has a name, Tab reaches it, and no two things answer to one key."""

from collections import Counter

from PySide6.QtCore import Qt
from PySide6.QtGui import QAccessible, QAction, QKeySequence, QShortcut
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractScrollArea,
    QAbstractSlider,
    QComboBox,
    QDialog,
    QHeaderView,
    QLabel,
    QLineEdit,
    QMenu,
    QScrollArea,
    QScrollBar,
    QTabBar,
    QTabWidget,
    QToolBar,
    QToolButton,
    QWidget,
)

from netflow_gui.model.problems import PROBLEM_TYPES
from netflow_gui.model.random_networks import RandomSettings, random_network
from netflow_gui.solvers.dispatch.registry import methods_for
from netflow_gui.ui.actions import menu_layout
from netflow_gui.ui.session.solve_settings import Start
from tests.networks import SAMPLES
from tests.ui.files.import_user import open_file, preview, run

CONTROLS = (QAbstractButton, QAbstractScrollArea, QAbstractSlider, QComboBox, QLineEdit)
QT_PARTS = ("QTableCornerButton", "PlotWidget")


def controls(top):
    """What takes the focus or a click, without the parts that belong to another control."""
    return [
        widget
        for widget in top.findChildren(QWidget)
        if widget.isVisible() and widget.window() is top and widget.focusProxy() is None
        if isinstance(widget, CONTROLS) or widget.focusPolicy() != Qt.FocusPolicy.NoFocus
        if not isinstance(widget, QScrollBar | QHeaderView)
        if not (isinstance(widget, QScrollArea) and widget.focusPolicy() == Qt.FocusPolicy.NoFocus)
        if not isinstance(widget.parent(), QTabBar)
        if not widget.testAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        if widget.metaObject().className() not in QT_PARTS
    ]


def name_of(widget):
    if isinstance(widget, QComboBox):
        # On Linux, Qt would give the current choice instead.
        return widget.accessibleName()
    return QAccessible.queryAccessibleInterface(widget).text(QAccessible.Text.Name)


def tab_order(top, step):
    reached = []
    for _ in range(200):
        step()
        if top.focusWidget() in reached:
            break
        reached.append(top.focusWidget())
    return reached


def reached_in_window(window):
    """F3 and Ctrl+F go to the panels. Tab and Shift+Tab lead on, as far as the next table."""
    order, reached = tab_order(window, window.focusNextChild), set()
    if window.gallery.isVisible():
        return order
    window.canvas.setFocus()
    search = window.workspace.search_bar.name
    for stop in (*tab_order(window, window.keyboard.next_panel), search):
        for way in (1, -1):
            for steps in range(len(order)):
                reached.add(widget := order[(order.index(stop) + way * steps) % len(order)])
                if isinstance(widget, QAbstractItemView) and widget.tabKeyNavigation():
                    break
    # Ctrl+Tab turns the pages.
    return {*reached, *window.findChildren(QTabBar)}


def has_other_keys(widget, reached):
    """A command's button stands for its menu entry, and arrows go round a group of buttons."""
    if isinstance(widget, QToolButton) and (action := widget.defaultAction()):
        return any(isinstance(each, QMenu) for each in action.associatedObjects())
    group = widget.group() if isinstance(widget, QAbstractButton) else None
    return group is not None and any(each in reached for each in group.buttons())


def repeated_mnemonics(texts):
    keys = {text: QKeySequence.mnemonic(text).toString() for text in texts}
    counts = Counter(keys.values())
    return [text for text, key in keys.items() if key and counts[key] > 1]


def faults(top):
    if isinstance(top, QDialog):
        # A dialog has no key that leaves a table, so Tab itself must.
        reached = tab_order(top, lambda: QTest.keyClick(top.focusWidget() or top, Qt.Key.Key_Tab))
        texts = []
    else:
        reached = reached_in_window(top)
        texts = [menu.text() for menu in top.menuBar().actions()]
    found = set()
    for widget in controls(top):
        place = f"{type(widget).__name__} “{name_of(widget)}” in {type(widget.parent()).__name__}"
        if not name_of(widget):
            found.add(f"{place} has no name")
        if widget.isEnabled() and widget not in reached and not has_other_keys(widget, reached):
            found.add(f"{place} is not reached by Tab")
        if isinstance(widget, QAbstractButton):
            texts.append(widget.text())
    texts += [each.text() for each in top.findChildren(QLabel) if each.isVisible() and each.buddy()]
    return found | {f"“{text}” shares its mnemonic" for text in repeated_mnemonics(texts)}


def faults_on_every_tab(user, top, seen):
    """Pages that have been seen are passed over."""
    found = faults(top)
    for tabs in top.findChildren(QTabWidget):
        for index in range(tabs.count()):
            if tabs.isVisible() and tabs.isTabVisible(index) and tabs.widget(index) not in seen:
                seen.add(tabs.widget(index))
                tabs.setCurrentIndex(index)
                found |= faults(top)
    return found


def test_the_window_of_each_problem(user):
    window, found, seen = user.window, set(), set()
    bar = window.findChild(QToolBar)
    for problem in PROBLEM_TYPES:
        with user.acting():
            user.load(random_network(RandomSettings(problem, 4, 0)))
            user.solve()
            found |= faults_on_every_tab(user, window, seen)
            window.editing.select_all()
            window.workspace.scenarios.add("Other", user.document.selection.of("arc", [0]))
            user.wait()
            found |= faults_on_every_tab(user, window, seen)
            if methods := methods_for(problem):
                user.session.settings.choose(methods[-1].name, Start.ZERO)
                run(user, "practise")
                found |= faults_on_every_tab(user, window, seen)
        assert bar.widgetForAction(bar.actions()[-1]).isVisible()
        assert window.width() == 1280
    window.show_gallery()
    assert sorted(found | faults(window)) == []


def test_the_dialogs(drawn, tmp_path):
    found, titles = set(), []

    def examine(dialog):
        dialog.activateWindow()
        drawn.wait_until(dialog.isActiveWindow)
        titles.append(dialog.windowTitle())
        found.update(faults_on_every_tab(drawn, dialog, set()))
        dialog.reject()

    drawn.click(drawn.node("mill"))
    for name in ("new-random", "exercises", "add-arc", "scale", "describe", "new-scenario"):
        drawn.with_dialogs(drawn.window.commands[name].trigger, examine)
    for name in ("help", "compare"):
        run(drawn, name)
        examine(next(each for each in drawn.window.findChildren(QDialog) if each.isVisible()))
    drawn.window.save_controller.may_discard = lambda: True
    for file in ("plants_depots_customers.xlsx", "side_by_side.xlsx"):
        open_file(drawn, SAMPLES / "tables" / file)
        run(drawn, "remap")
        preview(drawn).options_button.setChecked(True)
        examine(preview(drawn))
    assert len({*titles}) == 10
    assert sorted(found) == []


def test_no_shortcut_or_mnemonic_is_used_twice(user):
    window = user.window
    keys = [key for each in window.findChildren(QAction) for key in each.shortcuts()]
    keys += [each.key() for each in window.findChildren(QShortcut)]
    keys += [QKeySequence.mnemonic(menu.text()) for menu in window.menuBar().actions()]
    assert [key for key, count in Counter(k.toString() for k in keys).items() if count > 1] == []

    def texts(names):
        return [
            window.menus.by_name[name[1:]].title()
            if name[0] == "@"
            else window.commands[name].text()
            for name in names.split()
            # A text is never selected together with nodes or arcs.
            if name != "-" and (name, names) != ("edit-text", menu_layout.SELECTION_MENU)
        ]

    menus = [names for _, names in (menu_layout.MENUS | menu_layout.SUBMENUS).values()]
    menus += [menu_layout.SELECTION_MENU, menu_layout.BACKGROUND_MENU]
    assert [text for names in menus for text in repeated_mnemonics(texts(names))] == []
