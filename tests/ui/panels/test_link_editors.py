"""Synthesis, cut trees and parametric flow, by mouse and keys."""

import threading
from fractions import Fraction

import numpy as np
import pytest
from PySide6.QtCore import QPointF
from PySide6.QtTest import QTest

from netflow_gui import Arc, Network, Node, Requirement, load, save, solve
from netflow_gui.solvers.dispatch.registry import methods_for
from netflow_gui.solvers.methods.gomory_hu_synthesis import primal
from netflow_gui.ui.panels.problem_editors.parametric_editor import ParametricEditor
from tests.networks import (
    case,
    random_commodities,
    random_links,
    random_parametric,
    random_synthesis,
)
from tests.ui.session.test_running import assert_nothing_overlaps, words
from tests.ui.user import LEFT, SHIFT

TRIANGLE = [Node("a", x=0, y=0), Node("b", x=300, y=0), Node("c", x=0, y=400)]


def labels(user):
    figure = user.canvas.scene.figure
    return [words(figure.label(arc)) for arc in range(len(figure.arc_style))]


def column(table, title):
    model = table.model()
    index = [each.title for each in model.columns].index(title)
    return [model.index(row, index).data() for row in range(model.rowCount())]


def test_a_design_is_drawn_solved_saved_and_undone(user, tmp_path):
    user.load(Network(TRIANGLE))
    empty = user.file_text
    user.choose(user.window.problem_bar.problem, "Network synthesis")
    for ends, cost in (("ab", 2), ("bc", 3)):
        user.drag(user.rim(ends[0]), user.node(ends[1]))
        user.type(f"{cost}\n")
    user.push("Requirement")
    user.drag(user.node("a"), user.node("c"))
    user.type("4\n")
    assert user.network.requirements == [Requirement(("a", "c"), 4)]
    assert all(arc.undirected for arc in user.network.arcs)
    assert (user.solve().cost, labels(user)) == (20, ["4 (2)", "4 (3)", "4 ≤ 4"])
    assert column(user.window.workspace.requirements, "Achieved") == ["4"]
    save(user.network, tmp_path / "design.netflow")
    assert load(tmp_path / "design.netflow").requirements == user.network.requirements
    while user.document.undo_stack.canUndo():
        user.press("Ctrl+Z")
    assert user.file_text == empty


def test_a_requirement_is_edited_and_deleted_on_the_canvas(user):
    user.open_example("gomory-hu")
    user.double_click(user.label(7))
    user.type("-1\n")
    assert user.network.requirements[1].flow == 5
    user.type("2.5\n")
    assert user.network.requirements[1] == Requirement(("2", "3"), 2.5)
    user.press("Del")
    assert [need.flow for need in user.network.requirements] == [6, 4]
    assert len(user.network.arcs) == 6


def test_the_matrices_are_symmetric_and_a_blank_removes(user):
    user.load(Network(TRIANGLE, problem="synthesis"))
    editors = user.window.workspace.editors
    user.cell(editors.current.costs, 2, 0)
    user.type("7; 1/3\n")
    assert editors.current.costs.model().index(0, 2).data() == "7; 1/3"
    assert [arc.cost for arc in user.network.arcs] == [7, Fraction(1, 3)]
    user.tab(editors.current.tabs, "Requirements")
    for cell, text in (((0, 2), "5\n"), ((2, 0), "6\n"), ((0, 1), "x\n")):
        user.cell(editors.current.requirements, *cell)
        user.type(text)
    assert user.network.requirements == [Requirement(("a", "c"), 6)]
    assert "“x” is not a number" in user.message
    user.cell(editors.current.requirements, 0, 2)
    user.press("Del")
    assert user.network.requirements == []


def test_one_action_links_all_pairs_at_their_distances(user):
    user.load(Network(TRIANGLE, [Arc("b", "a", cost=1, undirected=True)], "synthesis"))
    user.push("Link all pairs")
    assert [arc.cost for arc in user.network.arcs] == [300, 400, 500]
    user.press("Ctrl+Z")
    assert [arc.cost for arc in user.network.arcs] == [1]


def test_algorithm_ii_shows_its_capacities_its_plot_and_its_pivot(user):
    user.open_example("gomory-hu")
    user.choose(user.window.problem_bar.method, "Gomory-Hu II, primal")
    user.watch()
    user.go_to("ε max")
    workspace = user.window.workspace
    assert labels(user)[:3] == ["6 − ε (4)", "ε (5)", "5 − ε (4)"]
    assert user.canvas.scene.figure.crossed == [0, 2, 3]
    assert workspace.editors.current.tableau.model().index(9, 2).data() == "2*"
    workspace.epsilon_plot.refresh()
    assert workspace.epsilon_plot.isVisible()
    assert workspace.epsilon_plot.curve.getData()[1].tolist() == [6, 6, 1]
    assert_nothing_overlaps(user)


def test_stopping_algorithm_ii_keeps_the_design_and_it_opens_as_a_network(user):
    user.open_example("gomory-hu")
    user.choose(user.window.problem_bar.method, "Gomory-Hu II, primal")
    user.watch()
    user.go_to("entering column", skip=1)
    user.press("Shift+F5")
    user.wait()
    assert "48.5" in user.message
    assert "not proved optimal" in user.message
    user.push("Open the design")
    user.wait()
    assert [arc.upper for arc in user.network.arcs] == [3.5, 2.5, 2.5, 4]
    assert sorted(edge["flow"] for edge in user.session.result.tree) == [4, 5, 6]


def test_stopping_algorithm_ii_while_it_solves_keeps_the_design_too(user, qtbot, monkeypatch):
    released, curves = threading.Event(), primal.curves_of
    monkeypatch.setattr(primal, "curves_of", lambda *given: released.wait(60) and curves(*given))
    user.open_example("gomory-hu")
    user.choose(user.window.problem_bar.method, "Gomory-Hu II, primal")
    user.press("F6")
    qtbot.waitUntil(lambda: "Stop keeps" in user.session.activity)
    user.press("Shift+F5")
    released.set()
    user.wait()
    assert (user.session.result.status, user.session.result.cost) == ("stopped", 56)


def test_picking_two_nodes_a_tree_edge_or_a_cell_shows_that_cut(user):
    user.open_example("cut-tree")
    user.solve()
    table = user.window.workspace.editors.current.maximum_flows

    def cut():
        return [user.network.arc_name(arc) for arc in user.canvas.scene.figure.crossed]

    user.click(user.node("A"))
    user.click(user.node("F"), SHIFT)
    assert cut() == ["B – D", "C – E", "C – D"]
    user.click(user.label(labels(user).index("15")))
    assert cut() == ["A – B", "A – C"]
    user.cell(table, 3, 5)
    assert (table.currentIndex().data(), cut()) == ("11", ["D – F", "E – F"])


def test_a_capacity_is_typed_with_epsilon_and_dragging_epsilon_moves_the_cut(user):
    nodes = [Node("s", role="source", x=0, y=0), Node("m", x=250, y=0)]
    nodes.append(Node("t", role="sink", x=500, y=0))
    user.load(Network(nodes, [Arc("s", "m", slope=1, upper=0), Arc("m", "t")], "parametric"))
    user.double_click(user.label(1))
    user.type("6 - 2e\n")
    editor = user.window.workspace.editors.current
    user.fill(editor.end, "10\n")
    assert user.solve().curve == [[0, 0], [2, 2], [3, 0]]
    assert "6 − 2ε of m → t turns negative" in user.window.banner.notice.details[0]
    editor.plot.refresh()
    user.look()
    plot = editor.plot.plot

    def at(epsilon):
        scene = plot.getViewBox().mapViewToScene(QPointF(epsilon, 1))
        return plot.viewport().mapTo(user.window, plot.mapFromScene(scene))

    handle = user.window.windowHandle()
    QTest.mousePress(handle, LEFT, pos=at(1))
    assert user.session.view_state.epsilon == pytest.approx(1, abs=0.03)
    assert user.canvas.scene.figure.crossed == [0]
    QTest.mouseMove(handle, at(2.02))
    assert user.session.view_state.epsilon == 2
    QTest.mouseRelease(handle, LEFT, pos=at(2.02))
    user.fill(editor.epsilon, "8/3\n")
    assert user.canvas.scene.figure.crossed == [1]
    assert column(user.window.workspace.arcs, "Flow") == ["2/3", "2/3"]


def test_an_unmet_requirement_is_named_and_drawn(user):
    user.load(case("synthesis-disconnected"))
    user.solve()
    assert "b – c requires 1" in user.message
    assert user.canvas.scene.figure.shaded == [0, 1]


@pytest.mark.parametrize(
    "make", [random_synthesis, random_links, random_parametric, random_commodities]
)
def test_any_network_can_be_drawn_at_any_step(user, make):
    for seed in range(2):
        user.load(make(seed))
        methods = methods_for(user.network.problem)
        user.session.settings.choose(methods[seed % len(methods)].name, user.session.settings.start)
        user.watch()
        for index in range(user.player.last, -1, -max(user.player.last // 8, 1)):
            user.player.seek(index)
            user.window.workspace.epsilon_plot.refresh()
            user.window.workspace.editors.of_class(ParametricEditor).plot.refresh()
            user.window.grab()
            assert np.isfinite(user.canvas.scene.geometry.curves).all()
        user.press("End")
        assert user.session.result.status == solve(user.network).status
