"""How networks lie on the canvas."""

import itertools

import numpy as np
import pytest

from netflow_gui import Arc, Network, Node, load, solve
from netflow_gui.ui.document.selection import Selection
from netflow_gui.ui.drawing.scene import curves
from tests.networks import CASES, EXPECTED, PROBLEM_METHODS, random_network, sparse_network
from tests.ui.session.test_running import assert_nothing_overlaps, words


def test_parallel_and_opposite_arcs_and_loops_are_drawn_apart(user):
    ends = ["ab", "ab", "ba", "ab", "aa", "aa", "bb"]
    user.load(Network([Node("a", x=0, y=0), Node("b", x=300, y=0)], [Arc(*pair) for pair in ends]))
    for one, other in itertools.combinations(user.canvas.scene.geometry.middles, 2):
        assert abs(one - other) > 30
    for arc in range(len(ends)):
        user.click(user.label(arc))
        assert user.selected == ([], [arc])


def test_an_arc_goes_round_a_node_in_its_way(user):
    nodes = [Node(name, x=200 * index, y=0) for index, name in enumerate("abc")]
    user.load(Network(nodes, [Arc("a", "c"), Arc("a", "b")]))
    geometry = user.canvas.scene.geometry
    assert curves.distance_to(curves.sampled(geometry.curves[0], 50), 200) > curves.RADIUS + 8
    assert geometry.bulges[1] == 0


def test_a_file_without_positions_opens_in_view_and_readable(user):
    for name in (name for name, case in EXPECTED.items() if case["status"] != "error"):
        print(name)
        user.load(load(CASES / name))
        assert all(user.canvas.rect().contains(user.node(node.name)) for node in user.network.nodes)
        assert_nothing_overlaps(user)


def test_a_large_network_gains_its_labels_by_zooming_in(user):
    user.load(sparse_network(0, 200, 500))
    for _ in range(10):
        user.press("Ctrl++")
    scene, view = user.canvas.scene, user.canvas.viewport.box(user.canvas.rect().toRectF())
    label = next(text for text in scene.texts_in(view) if text.arc and view.holds(text.centre))
    user.click(user.pixel(label.centre))
    arc = user.network.arcs[user.selected[1][0]]
    assert words(label.text).endswith(f", {arc.cost})")


@pytest.mark.parametrize(("problem", "algorithm"), PROBLEM_METHODS)
def test_any_network_can_be_drawn_at_any_step_of_any_method(user, problem, algorithm):
    workspace = user.window.workspace
    for seed in range(2):
        user.load(random_network(seed, problem, with_start=seed % 2))
        user.session.settings.choose(algorithm, user.session.settings.start)
        user.watch()
        for view in ("own", "residual"):
            for index in sorted({0, *user.player.timeline.iteration_ends[::-4]}):
                with user.acting():
                    user.player.seek(index)
                    user.document.select(Selection(arcs=[index % len(user.network.arcs)]))
                    if view == "own":
                        workspace.kilter_diagram.refresh()
                        workspace.progress.refresh()
                assert np.isfinite(user.canvas.scene.geometry.curves).all()
            user.canvas.toggle_residual()
        assert user.session.result.status == solve(user.network).status
