"""Large drawings: their images, picking, dragging, finding and filtering."""

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF

from netflow_gui import Arc, Network, Node
from netflow_gui.model.random_networks import RandomSettings, random_network
from netflow_gui.ui.drawing.scene.spatial_index import BoxIndex
from netflow_gui.ui.panels.tables.item_model import ItemModel
from netflow_gui.ui.session.arc_filter import NEAR


@pytest.fixture
def large(user):
    user.load(random_network(RandomSettings("min-cost", 900, 1)))
    return user


def find(user, name):
    user.press("Ctrl+F")
    user.window.workspace.search_bar.name.setText(name)
    user.press("Return")


def test_the_index_finds_what_a_scan_finds():
    rng = np.random.default_rng(0)
    for count in (0, 1, 64, 3000):
        left, top = rng.uniform(0, 100, (2, count))
        right, bottom = np.array([left, top]) + rng.exponential(3, (2, count))
        index = BoxIndex(left, right, top, bottom)
        for x, y, size in [*rng.uniform(0, 100, (30, 3)) * [1, 1, 0.5], (0, 0, 90), (0, 0, 200)]:
            meets = (left <= x + size) & (right >= x) & (top <= y + size) & (bottom >= y)
            assert index.near(x, x + size, y, y + size).tolist() == np.flatnonzero(meets).tolist()


def test_the_picture_catches_up_with_the_view_and_the_answer(large):
    bare = large.look()
    large.canvas.pan_by(QPointF(200, 40))
    assert large.look() != bare
    large.canvas.fit()
    assert large.look() == bare
    large.solve()
    assert large.look() != bare


def test_a_found_node_can_be_read_and_dragged_with_its_arcs(large):
    find(large, "450")
    assert (large.selected[0], large.canvas.viewport.zoom) == (["450"], 0.7)
    start, before = large.node("450"), large.network.nodes[449]
    large.hold(start, start + QPoint(70, 0))
    geometry = large.canvas.scene.geometry
    ends = geometry.curves[geometry.dragged_arcs][:, ::3]
    assert len(ends) > 1
    assert (ends == complex(before.x + 100, before.y)).any(axis=1).all()
    large.release(start + QPoint(70, 0))
    large.press("Esc")
    large.click(large.node("450"))
    assert (large.selected[0], large.network.nodes[449].x) == (["450"], before.x + 100)
    find(large, "nowhere")
    assert "No node's name has “nowhere”" in large.message


def test_a_filter_holds_for_the_canvas_the_tables_and_the_mouse(large):
    space, flows = large.window.workspace, np.array(large.solve().flows)
    uppers = large.network.arc_table.upper.numerators
    for title, passes in (("Carrying flow", flows > 0), ("Full", flows == uppers)):
        large.choose(space.search_bar.filter, title)
        assert space.arcs.items.order.tolist() == np.flatnonzero(passes).tolist()
        assert large.canvas.scene.figure.shown_arcs.tolist() == passes.tolist()
    hidden = int(np.flatnonzero(flows == 0)[300])
    find(large, large.network.arcs[hidden].tail)
    large.click(large.arc(hidden, 0.5))
    assert large.selected == ([], [])
    find(large, "450")
    large.choose(space.search_bar.filter, NEAR)
    assert 449 in space.nodes.items.order
    assert 2 < len(space.nodes.items.order) < 10


def test_the_cut_and_the_arcs_out_of_kilter_can_be_shown_alone(user):
    space = user.window.workspace
    user.load(random_network(RandomSettings("max-flow", 30, 1)))
    user.choose(space.search_bar.filter, "In the cut")
    cut = user.solve().cut["arcs"]
    assert space.arcs.items.order.tolist() == cut
    user.open_example("mill-to-shop")
    user.watch()
    user.choose(space.search_bar.filter, "Out of kilter")
    at_first = len(space.arcs.items.order)
    user.press("End")
    assert at_first > len(space.arcs.items.order) == 0


def test_a_random_network_is_made_to_order(user):
    def order(dialog):
        dialog.problem.setCurrentText("Maximum flow")
        dialog.nodes.setValue(12)
        dialog.accept()

    user.with_dialogs(lambda: user.press("Ctrl+Shift+N"), order)
    assert user.network.arcs == random_network(RandomSettings("max-flow", 12, 1)).arcs


def test_the_picture_sharpens_without_further_input(large):
    large.canvas.zoom_by(1.1)
    large.canvas.repaint()
    large.qtbot.waitUntil(lambda: large.canvas.is_sharp)


def test_no_table_reads_more_rows_than_it_shows(large, monkeypatch):
    rows, data = set(), ItemModel.data
    monkeypatch.setattr(ItemModel, "data", lambda *given: rows.add(given[1].row()) or data(*given))
    large.solve()
    for title in ("Nodes", "Sensitivity"):
        large.tab(large.window.workspace.tables, title)
        large.wait()
    assert 0 < len(rows) < 40


def test_zoomed_out_a_lone_node_and_either_of_two_opposite_arcs_still_show(user):
    crowd = [Node(str(i), x=i % 50 * 100, y=i // 50 * 100) for i in range(1000)]
    nodes = [*crowd, Node("a", x=0, y=40_000), Node("b", x=60_000, y=40_000)]
    arcs = [Arc(str(i), str(i + 1)) for i in range(999)]

    def is_painted(place):
        image, at = user.look(), user.canvas.viewport.to_screen(place).toPoint()
        return len({image.pixel(at + QPoint(x, y)) for x in range(-2, 3) for y in range(-2, 3)}) > 1

    for more, lone in (([], []), ([Arc("a", "b"), Arc("b", "a")], [Node("c", x=30_000, y=20_000)])):
        user.load(Network(nodes + lone, arcs + more))
        assert is_painted(30_000 + 40_000j) == bool(more)
        assert is_painted(30_000 + 20_000j) == bool(lone)
