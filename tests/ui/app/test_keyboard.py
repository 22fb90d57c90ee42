"""The window without a mouse."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QComboBox,
)

from netflow_gui import Network, Node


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
