from PySide6.QtWidgets import QToolBar

from netflow_gui import Arc, Network, Node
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
    assert (user.player.index, slide.sentence.text()) == (2, user.player.step.text)
    assert slide.tableau.isVisible() and not window.playback_bar.isVisible()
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


def test_a_real_network_is_presented_with_its_answer(user):
    nodes = [Node(f"n{row}", supply={0: 5000, 24: -5000}.get(row, 0)) for row in range(25)]
    user.load(Network(nodes, [Arc(f"n{row}", f"n{row + 1}", cost=1) for row in range(24)]))
    user.press("F12")
    user.wait()
    assert user.window.slide.sentence.text().startswith("Optimal: cost 120,000,")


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


def test_the_text_size_enlarges_the_drawings_type_and_is_remembered(drawn, new_user):
    def pixels():
        return TEXT_SIZE * drawn.canvas.scene.sizes.text_scale * drawn.canvas.viewport.zoom

    before = pixels()
    drawn.window.commands["huge-text"].trigger()
    assert pixels() > 1.4 * before
    drawn.click(drawn.label(2))
    assert drawn.selected == ([], [2])
    assert new_user().window.commands["huge-text"].isChecked()
