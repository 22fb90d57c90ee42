"""The window without a mouse, and for a screen reader."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSlider,
    QComboBox,
    QHeaderView,
    QLineEdit,
    QScrollBar,
    QToolBar,
    QWidget,
)

from netflow_gui import Network, Node
from netflow_gui.model.problems import PROBLEM_TYPES
from netflow_gui.model.random_networks import RandomSettings, random_network
from netflow_gui.solvers.dispatch.registry import methods_for
from netflow_gui.ui.session.solve_settings import Start


def test_a_network_is_drawn_and_solved_by_keys_alone(user):
    def ends(dialog):
        for box, name in zip(dialog.findChildren(QComboBox), "ms", strict=True):
            QTest.keyClicks(box, name)
        QTest.keyClick(dialog, Qt.Key.Key_Return)

    for values in ("mill\t4\n", "shop\t-4\n"):
        user.press("Ins")
        user.type(values)
    user.with_dialogs(lambda: user.press("J"), ends)
    user.type("0\t6\t2\n")
    mill, shop = user.network.node_table.points
    assert (user.solve().cost, abs(mill - shop) > 100) == (8, True)


def test_f3_goes_round_the_panels_and_out_of_a_table(drawn):
    visited = []
    for _ in range(4):
        drawn.press("F3")
        visited.append(drawn.window.focusWidget())
    assert (visited[0], visited[-1]) == (drawn.window.workspace.arcs, drawn.canvas)
    assert drawn.window.problem_bar.problem in visited


def test_requirements_are_typed_in_their_tab_or_between_two_named_nodes(user):
    user.load(
        Network(
            [Node(name, x=200 * n, y=n * n * 90) for n, name in enumerate("abc")], [], "synthesis"
        )
    )
    user.press("F3", "Ctrl+Tab")
    assert user.window.focusWidget() is user.window.workspace.editors.current.requirements
    assert user.window.keyboard.ring.isVisible()

    def to_c(dialog):
        QTest.keyClick(dialog.findChildren(QComboBox)[1], "c")
        dialog.accept()

    user.canvas.setFocus()
    user.press("Q")
    user.with_dialogs(lambda: user.press("J"), to_c)
    assert (len(user.network.arcs), len(user.network.requirements)) == (0, 1)


def test_a_blank_canvas_is_given_up_without_a_question(user):
    user.load(Network())
    user.choose(user.window.problem_bar.problem, "Cut tree")
    user.with_dialogs(lambda: user.press("Ctrl+N"))
    assert not user.window.document.is_modified


@pytest.mark.parametrize("problem", PROBLEM_TYPES)
def test_every_control_has_a_name_and_the_toolbar_fits(user, problem):
    user.load(random_network(RandomSettings(problem, 5, 0)))
    if methods := methods_for(problem):
        user.session.settings.choose(methods[-1].name, Start.ZERO)
    user.press("Ctrl+A", "F4")
    controls = (QAbstractButton, QAbstractItemView, QAbstractSlider, QComboBox, QLineEdit)
    nameless = [
        widget
        for widget in user.window.findChildren(QWidget)
        if isinstance(widget, controls) and not isinstance(widget, QScrollBar | QHeaderView)
        if widget.isVisible() and widget.metaObject().className() != "QTableCornerButton"
        if not widget.accessibleName()
        and not (isinstance(widget, QAbstractButton) and widget.text())
    ]
    assert nameless == []
    bar = user.window.findChild(QToolBar)
    assert bar.widgetForAction(bar.actions()[-1]).isVisible()
    assert user.window.width() == 1280
