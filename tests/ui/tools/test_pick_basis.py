"""The simplex method in the window."""

import pytest

from netflow_gui import load
from netflow_gui.solvers.backends import compiler, engine
from netflow_gui.solvers.steps.styles import ArcStyle
from netflow_gui.ui.common.resources import RESOURCES
from tests.networks import sparse_network
from tests.ui.session.test_running import go_to, words


def numbers(mask):
    return (mask.nonzero()[0] + 1).tolist()


@pytest.fixture
def picking(user):
    user.open_example("simplex-two-phases")
    user.press("B")
    return user


def test_a_basis_is_picked_by_clicks_and_its_pivot_is_drawn(picking):
    for arc in (1, 3, 4, 7, 5):
        picking.click(picking.label(arc - 1))
    picking.click(picking.arc(4))
    assert '"start_basis": "upper"' in picking.file_text
    picking.watch()
    figure = picking.canvas.scene.figure
    assert (numbers(figure.arc_style == ArcStyle.HEAVY), numbers(figure.dashed)) == (
        [1, 3, 4, 7],
        [5],
    )
    assert (words(figure.label(1)), figure.label(1)[1][-1].badge) == ("0 (4, 16) #2 d = −7", True)
    go_to(picking, "cycle")
    figure = picking.canvas.scene.figure
    assert [figure.label(arc - 1)[0][0].text for arc in (2, 3, 1)] == ["+", "−", "−"]
    go_to(picking, "new basis")
    figure = picking.canvas.scene.figure
    assert (figure.shaded, numbers(figure.arc_style == ArcStyle.HEAVY)) == ([0], [2, 3, 4, 7])


def test_a_basis_that_is_no_tree_is_refused_and_the_arc_selected(picking):
    for arc in (1, 2, 3):
        picking.click(picking.label(arc - 1))
    picking.press("F5")
    picking.wait()
    assert "2 → 3 closes a cycle" in picking.message
    assert (picking.selected, picking.player.timeline) == (([], [2]), None)


def test_the_slack_node_and_artificial_arcs_are_drawn_until_they_leave(drawn):
    drawn.choose(drawn.window.problem_bar.method, "Network simplex")
    drawn.watch()
    figure = drawn.canvas.scene.figure
    assert drawn.canvas.rect().contains(drawn.node("Slack"))
    assert numbers(figure.arc_style == ArcStyle.WRONG) == [4, 5, 6]
    go_to(drawn, "phase 2")
    assert len(numbers(drawn.canvas.scene.figure.arc_style == ArcStyle.HIDDEN)) == 2


def test_the_entering_rule_is_offered_for_the_simplex_method_alone(user):
    user.open_example("simplex-two-phases")
    rule = user.window.workspace.step_panel.rule
    user.choose(rule, "First found")
    user.watch()
    assert "the first found" in user.player.timeline.steps[1].text
    user.choose(user.window.problem_bar.method, "Out-of-kilter")
    assert (rule.isVisible(), user.solve().cost) == (False, 122)


def test_the_first_compilation_is_shown_while_the_window_goes_on(user, monkeypatch):
    shown, get = [], compiler.compiled_if_ready
    monkeypatch.setattr(engine, "_MAX_INTERPRETED_ARCS", 0)
    monkeypatch.setattr(compiler, "compiled_if_ready", lambda *call: get(*call) if shown else None)
    user.load(sparse_network(0, 300, 3200))
    user.press("F6")
    user.qtbot.waitUntil(lambda: user.message.startswith("Compiling the solver"))
    shown.append(True)
    user.wait()
    assert user.message.startswith("Optimal")


def test_a_file_with_a_basis_opens_on_the_simplex_method(user):
    user.load(load(RESOURCES / "examples" / "simplex-from-a-basis.netflow"))
    assert numbers(user.canvas.scene.figure.arc_style == ArcStyle.HEAVY) == [1, 3, 4, 7]
