"""Watching a run, and what may happen to one."""

import pytest
from PySide6.QtCore import QPoint, QThread

from netflow_gui import Arc, Network, Node, save, solve
from netflow_gui.base.numbers import readable_text
from netflow_gui.solvers.dispatch import runner
from netflow_gui.solvers.steps.step import TOTAL_KILTER
from netflow_gui.solvers.steps.styles import ArcStyle
from netflow_gui.ui.common.resources import examples
from netflow_gui.ui.session.solve_settings import Start
from tests.networks import case, sparse_network
from tests.ui.panels.test_panels import inspector


def words(text):
    return " ".join("".join(span.text for span in line) for line in text)


def go_to(user, kind):
    while user.player.step.kind != kind:
        assert not user.player.is_at_end
        user.press("Right")
    user.qtbot.waitUntil(lambda: user.player.blend == 1)


@pytest.fixture
def endless(user, monkeypatch):
    """A user whose runs do not end by themselves, so that they are surely caught in the middle."""

    def stall(_solution, _algorithm, _monitor):
        while True:
            QThread.currentThread().monitor("Stalling")
            QThread.msleep(1)

    monkeypatch.setattr(runner, "prove_and_report", stall)
    user.load(sparse_network(1, 16, 40))
    return user


def test_playing_runs_to_the_answer_with_a_signal_for_each_iteration(drawn):
    emitted = []
    drawn.session.controller.iterated.connect(emitted.append)
    drawn.choose(drawn.window.playback_bar.speed, "64×")
    drawn.press("F5")
    drawn.qtbot.waitUntil(lambda: drawn.player.is_at_end)
    assert emitted == drawn.player.timeline.iteration_ends
    assert "cost 19" in drawn.message
    assert not drawn.player.is_playing


def test_stepping_back_shows_exactly_what_was_shown(user):
    def shown():
        user.player.blend = 1
        user.player.frame.emit()
        figure, panel = user.canvas.scene.figure, user.window.workspace.step_panel
        labels = [figure.label(arc) for arc in range(len(figure.load))]
        captions = [figure.caption(node) for node in range(len(figure.node_style))]
        return labels, captions, panel.sentence.toPlainText(), panel.pseudocode.current

    user.open_example("six-states")
    user.watch()
    forward = [shown()]
    while not user.player.is_at_end:
        user.press("PgDown")
        forward.append(shown())
    assert len(forward) > 20
    for expected in forward[-2::-1]:
        user.press("Left")
        assert shown() == expected
        assert user.message == ""


def test_iterations_scrubbing_and_the_ends(user):
    user.open_example("mill-to-shop")
    user.watch()
    playback_bar, ends = user.window.playback_bar, user.player.timeline.iteration_ends
    user.press("Shift+Right", "Shift+Right")
    assert user.player.index == ends[2]
    user.choose(playback_bar.step_size, "Whole iterations")
    user.press("Left")
    assert user.player.index == ends[1]
    user.click(QPoint(playback_bar.slider.width() * 3 // 4, 8), widget=playback_bar.slider)
    assert user.player.index == pytest.approx(user.player.last * 0.75, abs=2)
    user.press("End")
    assert "cost 62" in user.message
    user.press("Home", "Space")
    assert user.player.is_playing
    user.press("Space")
    steps = user.window.workspace.steps
    user.window.workspace.tables.setCurrentWidget(steps)
    user.click(steps.visualRect(steps.model().index(3, 2)).center(), widget=steps.viewport())
    assert (user.player.index, user.player.is_playing) == (3, False)


def test_out_of_kilter_arcs_stand_out_with_their_state_and_number(user):
    user.open_example("six-states")
    user.watch()
    figure = user.canvas.scene.figure
    out = (figure.arc_style == ArcStyle.WRONG).nonzero()[0]
    badges = [figure.label(arc)[1][0].text for arc in out]
    assert badges == ["β₂ 1", "α₁ 1", "β₁ 1", "γ₂ 1", "γ₁ 6", "α₂ 4"]


def test_flow_moves_and_numbers_glide(drawn):
    drawn.watch()
    go_to(drawn, "breakthrough")
    still = drawn.look()
    drawn.qtbot.waitUntil(lambda: drawn.look() != still)
    seen = []
    for blend in (0, 0.5, 1):
        drawn.player.blend = blend
        drawn.player.frame.emit()
        figure = drawn.canvas.scene.figure
        seen.append((figure.label(0)[0][0].text, figure.load[0]))
    assert seen == [("0", 0), ("2", pytest.approx(0.4)), ("4", pytest.approx(0.8))]


def test_the_plots_follow_the_timeline_and_the_selection(drawn):
    drawn.watch()
    go_to(drawn, "breakthrough")
    progress, diagram = drawn.window.workspace.progress, drawn.window.workspace.kilter_diagram

    def plotted(item):
        return [values.tolist() for values in item.getData()]

    drawn.qtbot.waitUntil(lambda: plotted(diagram.trail) == [[0, 0, 0, 4], [0, 1, 3, 3]])
    drawn.qtbot.waitUntil(lambda: plotted(progress.charts[TOTAL_KILTER].so_far)[1] == [5, 5, 5, 1])
    drawn.click(drawn.label(2))
    drawn.qtbot.waitUntil(lambda: plotted(diagram.point) == [[0], [4]])
    assert plotted(diagram.staircase)[0] == [0, 0, 3, 3]


def test_the_minimum_cut_is_shaded_marked_and_summed(user):
    user.open_example("tied-cuts")
    user.solve()
    figure = user.canvas.scene.figure
    assert (figure.shaded, figure.crossed) == ([0], [0, 1])
    assert "3 + 2 = 5. Other cuts tie" in user.message


def test_the_residual_view_and_matrix(user):
    user.open_example("ford-fulkerson")
    user.watch()
    user.press("Ctrl+R")
    figure, matrix = user.canvas.scene.figure, user.window.workspace.tableau
    ends = zip(figure.topology.tail + 1, figure.topology.head + 1, strict=True)
    arcs = sorted(f"{a}{b}:{words(figure.label(row))}" for row, (a, b) in enumerate(ends))
    assert arcs == ["12:4", "23:1", "23:1", "31:1", "32:1", "34:4", "42:1"]
    assert matrix.isVisible()
    assert matrix.model().index(1, 2).data() == "2"


def test_a_typed_start_and_then_the_last_answer(drawn):
    drawn.choose(drawn.window.problem_bar.method, "Out-of-kilter")
    drawn.click(drawn.label(2))
    drawn.fill(inspector(drawn, "arc", "start_flow"), "9\n")
    assert drawn.session.settings.start == Start.TYPED
    drawn.watch()
    assert drawn.canvas.scene.figure.label(2)[1][0].text == "α₂ 63"
    drawn.press("End")
    drawn.double_click(drawn.label(1))
    drawn.type("\t\t8\n")
    drawn.choose(drawn.window.problem_bar.start, "from last answer")
    drawn.watch()
    assert drawn.player.snapshot.state.flows[:3] == [4, 4, 1]
    drawn.press("End")
    assert drawn.session.result.cost == 39


def test_a_remedy_is_one_click_and_one_undo(user):
    user.open_example("two-plants")
    before = user.file_text
    user.solve()
    assert len(user.canvas.scene.figure.shaded) == 5
    button = next(each for each in user.window.banner.buttons if "slack" in each.text())
    user.click(button.rect().center(), widget=button)
    user.wait()
    assert "Optimal: cost 64" in user.message
    assert user.canvas.rect().contains(user.node("surplus"))
    user.press("Ctrl+Z")
    assert (user.file_text, user.message) == (before, "")


def test_an_unbounded_cycle_flows_and_a_missing_sink_is_asked_for(user):
    user.open_example("money-pump")
    user.solve()
    assert sorted(move.arc for move in user.canvas.scene.figure.flowing) == [1, 2, 3]
    user.load(case("max-flow-without-a-sink"))
    assert user.solve() is None
    assert "No node is a sink" in user.message


def test_sources_and_sinks_under_the_wrong_problem_offer_the_right_one(user):
    user.load(Network([Node("s", role="source"), Node("t", role="sink")], [Arc("s", "t", upper=3)]))
    user.solve()
    user.window.banner.buttons[0].click()
    user.wait()
    assert "Optimal: flow 3" in user.message


def test_moving_a_node_keeps_the_run_and_an_edit_ends_it(drawn):
    drawn.watch()
    go_to(drawn, "breakthrough")
    step = drawn.player.step
    drawn.drag(drawn.node("dock"), drawn.node("dock") + QPoint(30, 30))
    assert (drawn.player.step, drawn.document.is_modified) == (step, True)
    drawn.press("Del")
    assert (drawn.player.timeline, drawn.session.result) == (None, None)


@pytest.mark.parametrize("key", ["F5", "F6"])
@pytest.mark.parametrize("interruption", ["stop", "edit", "open", "close"])
def test_interrupting_a_run_is_clean(endless, key, interruption, tmp_path):
    user = endless
    user.press(key)
    user.qtbot.waitUntil(lambda: user.session.controller.activity == "Stalling")
    if interruption == "stop":
        user.press("Shift+F5")
    elif interruption == "edit":
        user.press("Ctrl+A", "R")
    elif interruption == "open":
        save(case("thirds"), tmp_path / "other.netflow")
        user.window.open_controller.open(tmp_path / "other.netflow")
    else:
        user.window.close()
    user.qtbot.waitUntil(lambda: not any(t.isRunning() for t in user.window.findChildren(QThread)))
    user.wait()
    assert (user.player.timeline, user.session.result, user.message) == (None, None, "")


def test_an_answer_that_arrives_after_an_edit_is_dropped(drawn):
    drawn.session.solve()
    for thread in drawn.window.findChildren(QThread):
        thread.wait()
    drawn.document.apply("Change", lambda n: n.replace(problem="max-flow"))
    drawn.wait()
    assert (drawn.session.result, drawn.session.settings.last_answer) == (None, None)


def test_jumping_to_the_end_waits_for_a_long_run(user):
    network = sparse_network(2, 200, 1500)
    user.load(network)
    user.press("F5")
    user.qtbot.waitUntil(lambda: user.player.timeline is not None)
    user.press("End")
    user.qtbot.waitUntil(lambda: user.player.is_at_end, timeout=60_000)
    assert user.session.result.cost == solve(network).cost


ANIMATED = [example for example in examples() if example.method != "auto"]
SOLVED_AT_ONCE = [example for example in examples() if example.method == "auto"]


@pytest.mark.parametrize("example", SOLVED_AT_ONCE, ids=lambda example: example.file)
def test_every_example_without_steps_is_solved_with_no_text_on_another(user, example):
    user.open_example(example.file)
    user.press("F6")
    user.qtbot.waitUntil(lambda: user.session.result is not None)
    assert user.message.startswith("Optimal")
    assert_nothing_overlaps(user)


@pytest.mark.parametrize("example", ANIMATED, ids=lambda example: example.file)
def test_every_example_plays_through_with_no_text_on_another(user, example):
    user.open_example(example.file)
    assert example.teaches in user.window.workspace.step_panel.sentence.toPlainText()
    user.watch()
    assert user.player.timeline.method.name == example.method
    for _ in user.player.timeline.iteration_ends:
        assert_nothing_overlaps(user)
        user.press("Shift+Right")
    answer = solve(user.session.settings.starting_network(), example.method)
    assert user.message == readable_text(answer.message)


def assert_nothing_overlaps(user):
    scene = user.canvas.scene
    texts = [(text.centre, text.half) for text in scene.texts_in(scene.bounds())]
    nodes = list(zip(scene.geometry.centres, scene.shapes.halves - (3 + 3j), strict=True))
    for index, (centre, half) in enumerate(texts):
        for other, other_half in [*texts[:index], *nodes]:
            apart, needed = centre - other, half + other_half - (0.01 + 0.01j)
            assert abs(apart.real) >= needed.real or abs(apart.imag) >= needed.imag
