"""Tidying a figure with the mouse and the Arrange menu."""

import numpy as np
import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest

from netflow_gui import Arc, Network, Node
from netflow_gui.model import edits
from netflow_gui.model.tables import Colour
from netflow_gui.ui.common.theme import LIGHT
from netflow_gui.ui.document.selection import Selection
from netflow_gui.ui.drawing.figures.decorations import PALETTE
from netflow_gui.ui.drawing.scene import curves
from netflow_gui.ui.export.images import tikz
from netflow_gui.ui.export.images.export_figure import ExportFigure
from tests.ui.user import LEFT


@pytest.fixture
def drawn(user):
    nodes = [
        Node("a", supply=2, x=3, y=0),
        Node("b", x=170, y=93),
        Node("c", supply=-2, x=503, y=31),
    ]
    network = Network(nodes, [Arc("a", "b", upper=5, cost=1), Arc("b", "c", upper=2, cost=1)])
    user.load(network)
    return user


def arrange(user, entry):
    menus = (user.window.menus.by_name[name] for name in ("arrange", "align", "colour"))
    menu, action = next((m, a) for m in menus for a in m.actions() if a.iconText() == entry)
    menu.popup(QPoint())
    QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(action).center())
    user.refocus()


def points(user):
    return user.network.node_table.points.tolist()


def texts(user):
    return [each.text for each in user.network.extras.annotations]


def test_nodes_are_aligned_distributed_and_put_on_the_grid(drawn):
    drawn.press("Ctrl+A")
    arrange(drawn, "Align in a row")
    arrange(drawn, "Distribute across")
    assert points(drawn) == [3 + 31j, 253 + 31j, 503 + 31j]
    arrange(drawn, "Move onto the grid")
    assert points(drawn) == [40j, 260 + 40j, 500 + 40j]
    arrange(drawn, "Align in a column")
    assert points(drawn) == [260 + 40j, 260 + 84j, 260 + 128j]
    drawn.press(*["Ctrl+Z"] * 4)
    assert points(drawn) == [3, 170 + 93j, 503 + 31j]


@pytest.mark.parametrize(("side", "sign"), [("left", -1), ("right", 1)])
def test_nodes_of_unequal_widths_are_aligned_by_their_edges(drawn, side, sign):
    drawn.window.document.apply("Rename", lambda n: edits.set_nodes(n, [1], name="Warrington"))
    drawn.press("Ctrl+A")
    arrange(drawn, f"Align {side} edges")
    geometry = drawn.canvas.scene.geometry
    edges = geometry.centres.real + sign * geometry.flats
    assert max(edges) - min(edges) < 1 < geometry.flats[1]


def test_a_dragged_node_snaps_to_the_row_of_another(drawn):
    drawn.drag(drawn.node("b"), drawn.pixel(250 + 31j) + QPoint(0, 4))
    assert points(drawn)[1].imag == 31
    drawn.drag(drawn.node("b"), drawn.pixel(250 + 60j))
    assert points(drawn)[1].imag == pytest.approx(60, abs=1)


def test_a_colour_gives_way_to_the_answer_and_keeps_it(drawn):
    def line_colour():
        return drawn.look().pixelColor(drawn.arc(0)).name()

    drawn.press("Ctrl+A")
    arrange(drawn, "Green")
    drawn.press("Escape")
    assert line_colour() == PALETTE[Colour.GREEN]
    result = drawn.solve()
    drawn.press("Ctrl+A")
    arrange(drawn, "Pink")
    drawn.press("Escape")
    assert drawn.session.result is result
    assert line_colour() == LIGHT.flow
    picture = tikz.picture(ExportFigure.of(drawn.canvas.scene, LIGHT))
    assert picture.count("fill=ccc79a7") == 5


def test_a_named_dot_in_a_large_drawing_has_its_colour(user):
    nodes = [Node(f"n{row}", x=row % 18 * 130, y=row // 18 * 70) for row in range(18 * 18)]
    user.load(edits.set_nodes(Network(nodes), range(len(nodes)), colour=Colour.GREEN))
    picture = user.look()
    colours = {picture.pixelColor(user.node(node.name)).name() for node in nodes}
    assert colours == {PALETTE[Colour.GREEN]}


def test_a_text_is_typed_moved_exported_and_deleted(drawn):
    result, spot = drawn.solve(), drawn.pixel(300 - 40j)
    drawn.context_menu(spot, "Add a text")
    drawn.type("<b>50% & up\n")
    assert texts(drawn) == ["<b>50% & up"]
    drawn.drag(spot, drawn.pixel(200 - 60j))
    moved = drawn.network.extras.annotations[0]
    assert (moved.x, moved.y) == pytest.approx((200, -60), abs=2)
    assert r"50\% \& up" in tikz.picture(ExportFigure.of(drawn.canvas.scene, LIGHT))
    drawn.double_click(drawn.pixel(200 - 60j))
    drawn.type("dropped")
    drawn.press("Escape", "Del")
    assert texts(drawn) == []
    drawn.press("Ctrl+Z")
    assert texts(drawn) == ["<b>50% & up"]
    assert drawn.session.result is result


def test_a_title_stays_above_the_drawing_through_a_layout(drawn):
    arrange(drawn, "Add a title")
    drawn.type("Plan\n")
    drawn.press("Ctrl+L")
    drawn.wait()
    (title,), nodes = drawn.network.extras.annotations, drawn.network.node_table
    assert title.is_title
    assert title.y < nodes.y.min()
    assert nodes.x.min() < title.x < nodes.x.max()


def test_the_residual_network_keeps_the_bends(drawn):
    drawn.load(edits.set_arcs(drawn.network, [0, 1], bend=50))
    own = curves.point_at(drawn.canvas.scene.geometry.curves, 0.5)
    drawn.solve()
    drawn.press("Ctrl+R")
    forward, beside, full = curves.point_at(drawn.canvas.scene.geometry.curves, 0.5)
    assert np.allclose([forward, full], own)
    assert 20 < abs(beside - forward) < 60


def test_a_command_does_not_run_once_a_typed_text_has_taken_its_selection(drawn):
    drawn.press("X")
    drawn.type("Note")
    drawn.document.select(Selection([0, 1]))
    before = drawn.network.node_table
    drawn.window.commands["align-left"].trigger()
    assert drawn.network.node_table is before
    assert [each.text for each in drawn.network.extras.annotations] == ["Note"]
