"""Practice, comparing methods, help, and what a lecturer exports."""

import pytest
from PySide6.QtWidgets import QApplication, QLineEdit, QPlainTextEdit

from netflow_gui import load
from netflow_gui.base.numbers import format_number
from netflow_gui.model.random_networks import RandomSettings, random_network
from netflow_gui.solvers.dispatch.registry import METHODS
from netflow_gui.solvers.steps.step import TOTAL_KILTER
from netflow_gui.solvers.steps.styles import ArcStyle
from netflow_gui.ui.app.help_pages import HelpDialog
from netflow_gui.ui.panels.compare_methods_dialog import CompareMethodsDialog
from netflow_gui.ui.panels.tables.tableau_view import TableauView
from netflow_gui.ui.session.solve_settings import Start
from tests.solvers.replay import example


def click_arc(user, arc):
    """Arcs cross each other, and so a spot is sought where this one is on top."""
    spots = (user.arc(arc, along / 20) for along in (*range(4, 17), 3, 17))
    user.click(
        next(
            s for s in spots if (hit := user.canvas.hit(s)) and (hit.kind, hit.row) == ("arc", arc)
        )
    )


def answer_by_hand(user):
    practice_controller, panel = (
        user.session.practice_controller,
        user.window.workspace.practice_panel,
    )
    question, ruled = practice_controller.question, practice_controller.practice.default_answer
    names = user.canvas.scene.figure.topology.names
    tableau = next(
        (t for t in user.window.workspace.editors.findChildren(TableauView) if t.isVisible()), None
    )
    if question.form == "number":
        user.type(f"{format_number(ruled)}\n")
    elif question.form == "word":
        user.push(question.words[ruled])
    elif question.form in ("row", "column"):
        place = (ruled, 0) if question.form == "row" else (0, ruled)
        tableau.scrollTo(tableau.model().index(*place))
        user.cell(tableau, *place)
    elif question.form == "node":
        user.click(user.node(names[ruled]))
    elif question.form == "nodes":
        for node in ruled:
            user.click(user.node(names[node]))
        user.push("Check")
    else:
        for arc in [ruled] if question.form == "arc" else [move >> 1 for move in ruled]:
            click_arc(user, arc)
    assert practice_controller.question is not question, panel.remark.text()


@pytest.mark.parametrize(
    "method", METHODS, ids=lambda method: f"{method.name} {method.problems[0]}"
)
def test_each_method_can_be_worked_to_its_end_by_mouse(user, method):
    user.load(method.as_exercise(random_network(RandomSettings(method.problems[0], 4, 3))))
    user.session.settings.choose(method.name, Start.ZERO)
    user.push("Your turn")
    while user.session.practice_controller.question:
        answer_by_hand(user)
    turns = len(user.session.practice_controller.practice.turns)
    assert (
        user.window.workspace.practice_panel.prompt.text()
        == f"Done: {turns} of {turns} right at once."
    )
    assert user.message.startswith("Optimal")


def test_a_wrong_click_gets_its_reason_and_nothing_gives_the_answer_away(drawn):
    panel = drawn.window.workspace.practice_panel
    drawn.press("F4")
    assert ArcStyle.WRONG not in drawn.canvas.scene.figure.arc_style
    click_arc(drawn, 0)
    assert panel.remark.text().endswith("carries 0, with bounds 0 and 4, so it is in kilter.")
    drawn.push("Hint")
    assert "Look for 1 arc" in panel.remark.text()
    drawn.choose(panel.options, "shop → mill")
    drawn.push("α₁")
    assert panel.remark.text().startswith("α₁ is for a positive reduced cost, but shop → mill has")
    while drawn.session.practice_controller.question:
        drawn.push("Show me")
    assert "2 wrong moves, 1 hint" in panel.prompt.text()


def test_a_path_by_nodes_and_another_choice_from_a_past_step(drawn):
    drawn.load(random_network(RandomSettings("max-flow", 4, 1)))
    drawn.press("F4")
    for middle in "AB":
        for name in (middle, "t"):
            drawn.click(drawn.node(name))
        drawn.push("Show me")
        (sent,) = (step.text for step in drawn.player.timeline.steps if step.kind == "augment")
        assert f"along s → {middle} → t" in sent
        drawn.canvas.setFocus()
        drawn.press("Home")
        drawn.push("Choose differently from here")


def test_a_watched_run_can_be_taken_over_and_an_edit_ends_the_practice(drawn):
    drawn.watch()
    drawn.go_to("breakthrough")
    place = drawn.player.index
    drawn.press("F4")
    assert drawn.player.index >= place
    assert drawn.session.practice_controller.practice.score == "0 of 0 right at once."
    drawn.canvas.setFocus()
    drawn.press("Ctrl+A", "R")
    assert (
        drawn.session.practice_controller.practice,
        drawn.window.workspace.practice_panel.isVisible(),
    ) == (None, False)


def test_the_comparison_shows_kilter_numbers_that_fall_and_that_rise(user):
    user.load(random_network(RandomSettings("min-cost", 9, 1)))
    user.window.commands["compare"].trigger()
    user.wait()
    dialog = user.window.findChild(CompareMethodsDialog)
    steady, rising = dialog.remark.text().split("It rises in: ")
    assert "never rises in: Out-of-kilter" in steady
    assert "Network simplex" in rising
    curves = dialog.plots.views[TOTAL_KILTER].listDataItems()
    assert [curve.getData()[1][-1] for curve in curves] == [0] * 5
    assert len({dialog.table.model().index(0, column).data() for column in range(6)}) == 1
    dialog.close()


@pytest.mark.parametrize("method", METHODS[::2], ids=lambda method: method.name)
def test_f1_explains_the_current_method_and_the_keys(user, method):
    user.load(random_network(RandomSettings(method.problems[0], 4, 0)))
    user.session.settings.choose(method.name, Start.ZERO)
    user.press("F1")
    dialog = user.window.findChild(HelpDialog)
    assert method.guide.source in dialog.method_page.toPlainText()
    assert "Ctrl+Z\nUndo" in dialog.keys_page.toPlainText()
    dialog.close()


def test_a_title_and_a_note_are_shown_saved_and_head_the_report(drawn, tmp_path):
    def describe(dialog):
        dialog.findChild(QLineEdit).setText("Week <3>")
        dialog.findChild(QPlainTextEdit).setPlainText("Mind the ferry.")
        dialog.accept()

    drawn.with_dialogs(drawn.window.commands["describe"].trigger, describe)
    assert drawn.window.workspace.step_panel.title.text() == "Week <3>"
    drawn.with_dialogs(lambda: drawn.press("Ctrl+S"), tmp_path / "week")
    assert load(tmp_path / "week.netflow").extras.note == "Mind the ferry."
    drawn.with_dialogs(drawn.window.commands["export-report"].trigger, tmp_path / "week.html")
    assert "<h1>Week &lt;3&gt;</h1>" in (tmp_path / "week.html").read_text(encoding="utf-8")


def test_a_large_report_from_the_window_is_bounded(drawn, tmp_path, monkeypatch):
    monkeypatch.setattr("netflow_gui.ui.export.reports.limits.MAX_VECTOR_ITEMS", 5)
    monkeypatch.setattr("netflow_gui.ui.export.reports.limits._LARGE_RECORDING_BYTES", 1)
    drawn.with_dialogs(drawn.window.commands["export-report"].trigger, tmp_path / "large.html")
    page = (tmp_path / "large.html").read_text(encoding="utf-8")
    assert "the pictures of the steps are left out" in page
    assert "too many to keep" in page


def test_the_step_on_the_screen_is_exported_and_copied(drawn, tmp_path):
    drawn.watch()
    drawn.go_to("price change")
    drawn.with_dialogs(lambda: drawn.press("Ctrl+E"), tmp_path / "step")
    drawn.press("Ctrl+Shift+C")
    copied = QApplication.clipboard().mimeData()
    assert copied.data("image/svg+xml").data() == (tmp_path / "step.svg").read_bytes()
    assert (b"c = " in copied.data("image/svg+xml").data(), copied.hasImage()) == (
        True,
        True,
    )
    QApplication.clipboard().clear()


def test_exercises_are_made_from_the_window(user, tmp_path):
    def order(dialog):
        dialog.count.setValue(1)
        dialog.accept()

    user.with_dialogs(user.window.commands["exercises"].trigger, order, tmp_path)
    names = sorted(path.name for path in (tmp_path / "exercises").iterdir())
    assert names == ["exercise-1.netflow", "problems.pdf", "solutions.pdf"]


def test_a_verdict_stands_with_its_own_question_and_u_and_v_fill_the_margins(user):
    user.load(example("three-starts"))
    user.session.settings.choose("transportation-simplex", Start.ZERO)
    user.push("Your turn")
    panel, controller = user.window.workspace.practice_panel, user.session.practice_controller
    while controller.question.topic != "dual":
        controller.show()
    asked, value = panel.prompt.text(), controller.practice.default_answer
    user.type(f"{value}\n")
    user.type("999\n")
    assert panel.verdict.text() == f"{asked}\n✓ Right: {value}."
    assert panel.verdict.y() < panel.prompt.y() < panel.remark.y()
    assert (panel.prompt.text() != asked, "too much" in panel.remark.text()) == (True, True)
    cells = user.window.workspace.editors.current.tableau.model()
    u, v = ([cells.index(*at).data() for at in side] for side in ([(0, 5)], [(4, 0), (4, 1)]))
    assert (u, v) == (["0"], [str(value), "?"])


def test_the_diagram_of_states_has_the_transitions_of_the_step(user):
    user.load(example("six-states"))
    user.watch()
    diagram = user.window.workspace.state_diagram
    user.window.workspace.tables.setCurrentWidget(diagram)
    user.go_to("label")
    assert not diagram.transitions()
    unmarked = diagram.grab().toImage()
    user.go_to("breakthrough")
    assert diagram.transitions()[0].text == "A → B: β₂ to β, kilter number 1 to 0"
    assert diagram.grab().toImage() != unmarked


def test_values_that_are_yet_to_be_worked_out_are_not_shown(user):
    user.load(example("simplex-from-a-basis"))
    user.choose(user.window.workspace.step_panel.rule, "Work out the basis first")
    user.push("Your turn")

    def unknown():
        figure = user.canvas.scene.figure
        texts = [*map(figure.label, range(8)), *map(figure.caption, range(5))]
        return sum("?" in span.text for text in texts for line in text for span in line)

    for left in range(8, 0, -1):
        assert unknown() == left
        answer_by_hand(user)
        answer_by_hand(user)
    assert (unknown(), user.session.practice_controller.question.topic) == (0, "entering arc")
