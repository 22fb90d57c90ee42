"""Scenarios in the window: adding, switching, comparing, scaling and deleting."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QCheckBox, QComboBox, QLineEdit

from netflow_gui.model.edits.commodity_edits import delete_commodities
from netflow_gui.model.scenarios import base_of
from netflow_gui.ui.common.theme import current_theme
from netflow_gui.ui.document.selection import Selection
from tests.model.test_scenarios import GOODS


def typing(*texts, choice=None):
    """Types each text and Enter. The dialog must refuse all but the last."""

    def answer(dialog):
        box = dialog.findChild(QLineEdit)
        if choice:
            dialog.findChild(QComboBox).setCurrentText(choice)
        for text in texts:
            assert dialog.isVisible()
            box.selectAll()
            QTest.keyClicks(box, text)
            QTest.keyClick(box, Qt.Key.Key_Return)

    return answer


def run(user, command, answer):
    user.with_dialogs(user.window.commands[command].trigger, answer)


def add_dear_dock(user):
    """A scenario in which the way by the dock costs three times as much, and the plan 39."""
    user.document.select(Selection())
    run(user, "new-scenario", typing("Base", "<b>Dear"))
    user.document.select(Selection(arcs=[0, 1]))
    run(user, "scale", typing("much", "-101", "200%", choice="Costs"))


def test_a_scenario_is_compared_with_the_base_on_the_canvas_and_in_the_table(drawn):
    space = drawn.window.workspace
    assert not space.scenario_bar.isVisible()
    add_dear_dock(drawn)
    assert space.scenario_bar.text == "Cost ×3: mill → dock and dock → shop"
    assert drawn.solve().cost == 39
    assert "Against the base (cost 19): cost +20" in drawn.message
    marked = {each.colour: each.arcs for each in drawn.canvas.scene.figure.highlights}
    assert marked == {"path": [2], "cut": [0, 1]}
    drawn.push("Compare all")
    drawn.wait()
    model = space.scenario_table.model
    assert [model.item(1, column).text() for column in range(3)] == [
        "<b>Dear",
        "optimal",
        "39 (+20)",
    ]
    assert model.item(1, 2).foreground().color() == current_theme().colour("wrong")
    drawn.cell(space.scenario_table.view, 0, 0)
    drawn.wait()
    assert (space.scenario_bar.choice.currentText(), drawn.session.result.cost) == ("Base", 19)
    assert drawn.session.comparison is None


def test_switching_is_no_edit_and_undo_returns_to_the_edited_scenario(drawn):
    bar = drawn.window.workspace.scenario_bar
    add_dear_dock(drawn)
    drawn.document.undo_stack.setClean()
    drawn.choose(bar.choice, "Base")
    assert (drawn.network.arcs[0].cost, drawn.document.is_modified) == (1, False)
    drawn.press("Ctrl+Z", "Ctrl+Y")
    assert (bar.choice.currentText(), drawn.network.arcs[0].cost) == ("<b>Dear", 3)
    drawn.with_dialogs(lambda: drawn.push("Rename…"), typing("Tolls"))
    assert drawn.network.extras.scenarios == ("Tolls",)
    drawn.push("Delete")
    assert not bar.isVisible() and drawn.network.arcs[0].cost == 1


def test_deleting_in_a_scenario_says_so_and_offers_to_close(drawn):
    bar = drawn.window.workspace.scenario_bar
    run(drawn, "new-scenario", typing("Strike"))
    drawn.click(drawn.node("dock"))
    drawn.press("Del")
    assert bar.text == "Deleted from the base and every scenario: dock."
    drawn.push("Close here instead")
    assert bar.text == "Closed: dock"
    assert [node.closed for node in base_of(drawn.network).nodes] == [False] * 3


def test_a_new_scenario_takes_over_a_closure_and_demands_scale_alone(drawn):
    drawn.click(drawn.node("dock"))
    drawn.press("C")
    run(drawn, "new-scenario", lambda dialog: dialog.accept())
    assert not base_of(drawn.network).nodes[1].closed
    assert drawn.network.scenario == "dock closed" and drawn.network.nodes[1].closed
    drawn.document.select(Selection())
    run(drawn, "scale", typing("-40", choice="Demands"))
    assert [node.supply for node in drawn.network.nodes] == [5, 0, -3]


def test_commodities_are_scaled_in_a_scenario_and_a_shared_edit_is_announced(user):
    bar = user.window.workspace.scenario_bar
    user.load(GOODS)
    run(user, "new-scenario", typing("Demand +10%"))
    run(user, "scale", typing("10", choice="Demands"))
    assert bar.text == "Amount ×1.1: coal and ore"
    assert user.solve().cost == 88
    assert "Against the base (cost 80): cost +8" in user.message
    user.document.apply("Delete", lambda network: delete_commodities(network, [0]))
    assert bar.text == "That edit reached the base and every scenario."


def test_a_second_scenario_can_begin_from_the_base(drawn):
    drawn.document.select(Selection(arcs=[0]))
    run(drawn, "new-scenario", typing("Strike"))

    def without_the_strike(dialog):
        (keeps,) = dialog.findChildren(QCheckBox)
        assert (keeps.text(), dialog.findChild(QLineEdit).text()) == (
            "&Keep the changes of “Strike”",
            "Scenario 2",
        )
        QTest.keyClick(keeps, Qt.Key.Key_Space)
        typing("Peak")(dialog)

    run(drawn, "new-scenario", without_the_strike)
    assert (drawn.network.scenario, drawn.solve().cost) == ("Peak", 19)
    drawn.press("Ctrl+Z")
    assert (drawn.network.scenario, drawn.network.arcs[0].closed) == ("Strike", True)
