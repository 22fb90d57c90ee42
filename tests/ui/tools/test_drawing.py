"""Drawing and editing on the canvas, by real mouse and key events."""

from fractions import Fraction

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QNativeGestureEvent, QPointingDevice, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel

from netflow_gui import Arc, load
from tests.ui.user import PLAIN, SHIFT

BACKGROUND = QPoint(60, 70)


def test_draw_solve_save_and_reopen(user, new_user, tmp_path):
    for pixel, values in [((150, 300), "Mill\t6"), ((450, 120), "Dock"), ((750, 300), "Shop\t-6")]:
        user.double_click(QPoint(*pixel))
        user.type(values + "\n")
    for tail, head, values in [
        ("Mill", "Dock", "1\t5\t2"),
        ("Dock", "Shop", "\t4\t0.5"),
        ("Mill", "Shop", "\t\t10/3"),
    ]:
        user.drag(user.rim(tail), user.node(head))
        user.type(values + "\n")
    assert user.network.arcs == [
        Arc("Mill", "Dock", lower=1, upper=5, cost=2),
        Arc("Dock", "Shop", upper=4, cost=Fraction(1, 2)),
        Arc("Mill", "Shop", cost=Fraction(10, 3)),
    ]
    user.drag(user.arc(2), user.arc(2) + QPoint(0, 50))
    user.drag(user.label(0), user.label(0) + QPoint(-20, -40))
    assert user.solve().flows == [4, 4, 2]
    assert user.message == "Optimal: cost 50/3, proved by the node prices."
    assert user.window.isWindowModified()

    user.with_dialogs(lambda: user.press("Ctrl+S"), tmp_path / "plan")
    assert not user.window.isWindowModified()
    assert load(tmp_path / "plan.netflow").arcs == user.network.arcs

    later = new_user()
    later.with_dialogs(lambda: later.press("Ctrl+O"), tmp_path / "plan.netflow")
    assert later.file_text == user.file_text
    assert later.canvas.scene.geometry.curves == pytest.approx(user.canvas.scene.geometry.curves)
    assert later.canvas.scene.label_centre(0) == user.canvas.scene.label_centre(0)
    assert later.solve().cost == Fraction(50, 3)


def test_a_lower_bound_above_the_upper_stays_open_with_the_reason(drawn):
    drawn.double_click(drawn.label(0))
    drawn.type("7\n")
    texts = [label.text() for label in drawn.canvas.findChildren(QLabel) if label.isVisible()]
    assert any("lower bound 7 is above the upper bound 4" in text for text in texts)
    drawn.click(BACKGROUND)
    assert not drawn.document.is_modified
    drawn.double_click(drawn.label(1))
    drawn.press("Esc")
    drawn.double_click(drawn.label(0))
    drawn.type("7\t9\n")
    assert drawn.network.arcs[0] == Arc("mill", "dock", lower=7, upper=9, cost=1)
    assert drawn.document.undo_stack.count() == 1


def test_typed_values_are_kept_by_a_click_elsewhere_or_by_solving_and_dropped_by_escape(drawn):
    drawn.click(drawn.node("dock"))
    drawn.press("F2")
    drawn.type("<b>vans & trucks")
    drawn.click(BACKGROUND)
    assert drawn.network.nodes[1].name == "<b>vans & trucks"
    drawn.click(drawn.label(2))
    drawn.type("0\t\t99")
    drawn.press("Esc")
    assert drawn.network.arcs[2].cost == 7
    drawn.type("0\t\t1")
    assert drawn.solve().cost == 9


def test_a_loop_and_an_arc_to_a_new_node(drawn):
    drawn.drag(drawn.rim("dock"), drawn.node("dock") + QPoint(0, 110), drawn.node("dock"))
    drawn.press("Return")
    drawn.drag(drawn.rim("dock"), BACKGROUND)
    assert drawn.network.arcs[3:] == [Arc("dock", "dock"), Arc("dock", "A")]
    drawn.press("Ctrl+Z")
    assert (len(drawn.network.nodes), len(drawn.network.arcs)) == (3, 4)


def test_the_node_and_arc_tools(user):
    user.press("N")
    user.click(QPoint(200, 200))
    user.click(QPoint(500, 200))
    user.press("A")
    user.drag(user.node("A"), user.node("B"))
    assert user.network.arcs == [Arc("A", "B")]


@pytest.mark.parametrize("grip", ["node", "rim", "arc", "label", "background"])
def test_escape_cancels_any_gesture(drawn, grip):
    start = (
        BACKGROUND
        if grip == "background"
        else getattr(drawn, grip)("dock" if grip in "node rim" else 0)
    )
    before = drawn.file_text
    drawn.hold(start, QPoint(500, 300), drawn.node("shop"))
    drawn.press("Esc")
    drawn.release(drawn.node("shop"))
    assert (drawn.file_text, drawn.document.undo_stack.count()) == (before, 0)


def test_undo_in_the_middle_of_a_drag_ends_the_drag(drawn):
    before = drawn.file_text
    drawn.double_click(BACKGROUND)
    drawn.press("Return")
    drawn.hold(drawn.node("A"), QPoint(300, 300))
    drawn.press("Ctrl+Z")
    drawn.release(QPoint(320, 300))
    assert drawn.file_text == before


def test_a_bent_arc_passes_under_the_pointer_and_a_label_lands_there(drawn):
    target = drawn.arc(2) + QPoint(30, 45)
    drawn.drag(drawn.arc(2), target)
    assert drawn.canvas.hit(QPointF(target))[:2] == ("arc", 2)
    drawn.drag(drawn.label(0), drawn.label(0) + QPoint(-30, -50))
    moved = drawn.label(0)
    drawn.press("R")
    assert (drawn.label(0) - moved).manhattanLength() <= 1
    drawn.context_menu(moved, "Reset curve and label")
    assert "label_along" not in drawn.file_text


def test_rubber_band_and_shift_selection_move_together_in_one_step(drawn):
    drawn.drag(drawn.node("mill") + QPoint(-60, 50), drawn.node("dock") + QPoint(-90, -40))
    assert drawn.selected == (["mill"], [0])
    drawn.click(drawn.node("shop"), SHIFT)
    drawn.click(drawn.label(0), SHIFT)
    assert drawn.selected == (["mill", "shop"], [])
    drawn.press("G")
    start = drawn.node("mill")
    drawn.drag(start, start + QPoint(10, 5), start + QPoint(47, -33))
    mill, dock, shop = drawn.network.nodes
    assert (mill.x % 20, mill.y % 20, shop.x - mill.x, shop.y, dock.x) == (0, 0, 600, mill.y, 300)
    assert (mill.x > 0, drawn.document.undo_stack.count()) == (True, 1)


def test_arrow_keys_nudge_in_one_undo_step(drawn):
    drawn.click(drawn.node("dock"))
    drawn.press("Right", "Right", "Down")
    assert (drawn.network.nodes[1].x, drawn.network.nodes[1].y) == (304, 2)
    assert drawn.document.undo_stack.count() == 1


def test_cut_copy_paste_duplicate_and_delete(drawn):
    drawn.click(drawn.node("mill"))
    drawn.click(drawn.node("dock"), SHIFT)
    drawn.press("Ctrl+C", "Ctrl+V")
    assert drawn.selected == (["mill 2", "dock 2"], [3])
    assert drawn.network.arcs[3] == Arc("mill 2", "dock 2", upper=4, cost=1)
    drawn.press("Ctrl+D")
    assert drawn.selected == (["mill 3", "dock 3"], [4])
    drawn.press("Ctrl+X")
    assert len(drawn.network.nodes) == 5
    drawn.press("Ctrl+V", "Del")
    assert (len(drawn.network.nodes), len(drawn.network.arcs)) == (5, 4)
    drawn.click(drawn.label(2))
    drawn.press("Ctrl+D")
    assert drawn.network.arcs[4] == drawn.network.arcs[2]


def test_pasting_something_else_says_so(drawn):
    QApplication.clipboard().setText("a shopping list")
    drawn.press("Ctrl+V")
    assert "cannot be pasted" in drawn.message


def test_context_menus_mark_reverse_and_undirect(drawn):
    drawn.context_menu(drawn.node("dock"), "Slack node")
    drawn.choose(drawn.window.problem_bar.problem, "Maximum flow")
    drawn.context_menu(drawn.node("mill"), "Source")
    drawn.context_menu(drawn.node("shop"), "Sink")
    drawn.context_menu(drawn.label(0), "Reverse arc")
    drawn.context_menu(drawn.label(0), "Undirected")
    assert [node.role for node in drawn.network.nodes] == ["source", "slack", "sink"]
    assert drawn.solve().flows == [-4, 4, 3]


def wheel(user, pixel, modifier):
    spot, nothing = QPointF(pixel), Qt.MouseButton.NoButton
    phase = Qt.ScrollPhase.NoScrollPhase
    event = QWheelEvent(spot, spot, QPoint(), QPoint(0, 240), nothing, modifier, phase, False)
    QApplication.sendEvent(user.canvas, event)


def test_zoom_keeps_the_point_under_the_pointer_and_fit_comes_back(drawn):
    drawn.press("F")
    dock, shop, zoom = drawn.node("dock"), drawn.node("shop"), drawn.canvas.viewport.zoom
    wheel(drawn, dock, Qt.KeyboardModifier.ControlModifier)
    kind, spot = Qt.NativeGestureType.ZoomNativeGesture, QPointF(dock)
    device = QPointingDevice.primaryPointingDevice()
    pinch = QNativeGestureEvent(kind, device, 2, spot, spot, spot, 0.25, QPointF())
    QApplication.sendEvent(drawn.canvas, pinch)
    assert drawn.canvas.viewport.zoom == pytest.approx(zoom * 1.44 * 1.25)
    assert (drawn.node("dock") - dock).manhattanLength() <= 2
    drawn.press("F")
    assert drawn.node("shop") == shop


def test_three_ways_to_pan(drawn):
    dock, shift = drawn.node("dock"), QPoint(40, 25)
    drawn.drag(dock, dock + shift, button=Qt.MouseButton.MiddleButton)
    QTest.keyPress(drawn.canvas, Qt.Key.Key_Space)
    drawn.drag(dock + shift, dock + 2 * shift)
    QTest.keyRelease(drawn.canvas, Qt.Key.Key_Space)
    wheel(drawn, BACKGROUND, PLAIN)
    assert drawn.node("dock") == dock + 2 * shift + QPoint(0, 120)
    assert not drawn.document.is_modified


@pytest.mark.parametrize("keys", ["Ctrl+L", "Ctrl+Shift+L"])
def test_a_layout_is_one_undo_step_and_keeps_the_answer(drawn, keys):
    before, answer = drawn.file_text, drawn.solve()
    drawn.press(keys)
    drawn.wait()
    assert drawn.file_text != before
    assert drawn.session.result is answer
    drawn.press("Ctrl+Z")
    assert drawn.file_text == before


def test_what_an_undo_brings_back_comes_into_view(drawn):
    drawn.click(drawn.node("shop"))
    drawn.press("Del", "F", "Ctrl++", "Ctrl+Z")
    assert drawn.canvas.rect().contains(drawn.node("shop"))
