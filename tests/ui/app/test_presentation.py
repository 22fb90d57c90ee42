import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QToolBar

from netflow_gui import Arc, Network, Node
from netflow_gui.ui.common.notice import Notice
from netflow_gui.ui.drawing.scene.text import TEXT_SIZE


def words(text):
    return ["".join(span.text for span in line) for line in text]


def controls(window):
    workspace = window.workspace
    bars = window.menuBar(), window.findChild(QToolBar), window.statusBar()
    return [each.isVisible() for each in (*bars, workspace.side, workspace.tables)]


def test_a_clicker_steps_through_a_presentation_and_escape_leaves(user):
    window, slide = user.window, user.window.slide
    user.open_example("three-starts")
    user.press("F12")
    user.wait()
    user.refocus()
    assert window.isFullScreen() and not any(controls(window))
    assert (user.player.index, user.player.is_playing) == (0, False)
    user.press("PgDown", "PgDown", "PgDown", "PgUp")
    assert (user.player.index, slide.sentence.text().split()) == (2, user.player.step.text.split())
    assert slide.tableau.isVisible() and not window.playback_bar.isVisible()
    assert TEXT_SIZE * slide.tableau.scale >= 15
    assert user.canvas.height() > 0.7 * window.height()
    assert slide.sentence.font().pointSizeF() > window.font().pointSizeF()

    # These are a clicker's other buttons.
    user.press("B", "Shift+F5", ".")
    assert user.player.index == 2
    user.press("End")
    assert (slide.sentence.text(), user.message) == (user.session.result.message, "")

    user.press("Esc")
    user.refocus()
    assert not window.isFullScreen() and all(controls(window))
    assert not slide.sentence.isVisible() and window.commands["new"].isEnabled()
    assert user.message == user.session.result.message


def test_a_lecturer_gets_from_a_bare_drawing_to_its_minimum_cut(user):
    nodes = [Node(name, x=200 * place, y=0) for place, name in enumerate("sat")]
    user.load(Network(nodes, [Arc("s", "a", upper=3), Arc("a", "t", upper=2)], problem="max-flow"))
    user.press("F6")
    user.wait()
    button = user.window.banner.buttons[0]
    assert button.text() == "Make s the source and t the sink"
    user.qtbot.mouseClick(button, Qt.MouseButton.LeftButton)
    user.wait()
    user.window.commands["add-title"].trigger()
    user.qtbot.keyClicks(user.canvas.focusWidget(), "Oil")
    user.window.commands["present"].trigger()
    user.wait()
    slide = user.window.slide
    assert (user.network.extras.heading, user.window.editor.annotations.selected) == ("Oil", None)
    assert "minimum cut of capacity 2" in slide.sentence.text()


def test_a_clicker_goes_from_an_answer_to_its_steps(user):
    user.open_example("taking-flow-back")
    user.solve()
    user.press("F12")
    user.refocus()
    assert user.window.slide.position.text().startswith("→ shows the steps")
    user.press("PgDown")
    user.wait()
    assert (user.player.index, user.player.is_playing) == (0, False)
    user.press("PgDown")
    assert user.player.index == 1


def test_a_network_that_is_refused_is_not_presented(user):
    user.load(Network([Node("s"), Node("t")], [Arc("s", "t", upper=3)], problem="max-flow"))
    user.press("F12")
    user.wait()
    assert not user.window.isFullScreen() and all(controls(user.window))
    assert user.message.startswith("No node is a source.")


def test_a_real_network_is_presented_with_its_answer(user):
    nodes = [Node(f"n{row}", supply={0: 5000, 24: -5000}.get(row, 0)) for row in range(25)]
    user.load(Network(nodes, [Arc(f"n{row}", f"n{row + 1}", cost=1) for row in range(24)]))
    user.press("F12")
    user.wait()
    assert user.window.slide.sentence.text().startswith("Optimal: cost 120,000,")
    user.refocus()
    user.press("PgDown")
    assert user.session.result and not user.player.timeline


def test_labels_and_the_legend_leave_out_what_is_switched_off(drawn):
    def shown():
        figure = drawn.canvas.scene.figure
        key = figure.legend[0].sample
        return words(figure.label(0)), words(figure.caption(2)), words([key]), figure.numbers

    drawn.solve()
    assert shown() == (["4 (4, 1)"], ["−5", "π = 7"], ["flow (upper, cost)"], ("upper", "cost"))
    for name in ("show-bounds", "show-prices"):
        drawn.window.commands[name].trigger()
    assert shown() == (["4 (1)"], ["−5"], ["flow (cost)"], ("cost",))
    assert "price" not in [key.meaning for key in drawn.canvas.scene.legend]
    drawn.window.commands["show-costs"].trigger()
    assert shown() == (["4"], ["−5"], ["flow"], ())


@pytest.mark.parametrize(
    ("name", "switch"),
    [("road-to-the-port", "costs"), ("cut-tree", "bounds"), ("shifting-capacity", "bounds")],
)
def test_the_switches_reach_the_labels_of_other_problems(user, name, switch):
    user.open_example(name)
    assert user.canvas.scene.figure.label(0)
    user.window.commands[f"show-{switch}"].trigger()
    assert not user.canvas.scene.figure.label(0)


def test_a_long_banner_folds_its_warnings_and_gives_its_room_back(drawn):
    canvas, banner = drawn.canvas, drawn.window.banner
    canvas.setFixedSize(500, 300)
    canvas.fit()
    before = canvas.viewport.offset
    banner.show_notice(
        Notice("warning", "Opened.", details=("A long warning. " * 12,) * 3, is_lasting=True)
    )
    assert banner.height() < 0.4 * canvas.height()
    assert min(drawn.node(name).y() for name in drawn.network.node_table.name) > banner.height()
    banner.show_notice(Notice("good", "Solved.", is_lasting=True))
    assert canvas.viewport.offset == pytest.approx(before, abs=2)


def test_the_text_size_enlarges_the_drawings_type_and_is_remembered(drawn, new_user):
    def pixels():
        return TEXT_SIZE * drawn.canvas.scene.sizes.text_scale * drawn.canvas.viewport.zoom

    before = pixels()
    drawn.window.commands["huge-text"].trigger()
    assert pixels() > 1.4 * before
    drawn.click(drawn.label(2))
    assert drawn.selected == ([], [2])
    assert new_user().window.commands["huge-text"].isChecked()
