"""A student types in an exercise and works it by hand."""

from PySide6.QtCore import QPoint

from netflow_gui import Arc, Network, Node
from netflow_gui.model import edits
from netflow_gui.model.transportation import blank_table
from netflow_gui.ui.panels.problem_editors.transportation_editor import TransportationEditor
from netflow_gui.ui.panels.tables.cell_delegate import CELL


def roads(length=1):
    nodes = [Node("a", x=0, y=0), Node("b", x=300, y=0), Node("c", x=600, y=200)]
    return Network(nodes, [Arc("a", "b", cost=length), Arc("b", "c", cost=2)], "shortest-path")


def prompt(user):
    return user.window.workspace.practice_panel.prompt.text()


def test_another_method_or_rule_begins_the_practice_again(user):
    user.load(edits.set_arcs(blank_table(2, 5), [0], cost=3))
    user.press("F4")
    user.choose(user.window.problem_bar.method, "Transportation simplex")
    assert prompt(user) == "Click the cell to fill next."
    user.choose(user.window.workspace.step_panel.rule, "Vogel's approximation")
    assert prompt(user).endswith("What is the greatest?")
    user.press("F4")
    user.choose(user.window.problem_bar.method, "Hitchcock")
    assert not user.session.is_active


def test_a_new_assignment_is_worked_by_the_hungarian_method_and_ends_on_its_matrix(user):
    user.window.commands["new-assignment"].trigger()
    user.settle()
    editor = user.window.findChild(TransportationEditor)
    user.cell(editor.costs, 0, 0)
    user.type("5\t6\t7\t8\n")
    user.push("Your turn")
    assert prompt(user) == "How much is taken from row O1?"
    assert editor.tableau.model().index(0, 4).data() == "?"
    user.type("5\n")
    assert user.message.startswith("Optimal")
    assert editor.tableau.isVisible()
    assert [editor.tableau.model().index(0, at).data() for at in range(5)] == [*"01235"]


def test_a_covering_line_is_drawn_as_soon_as_it_is_picked(user):
    user.open_example("covering-zeros")
    user.press("F4")
    while user.session.practice_controller.question.topic != "cover":
        user.session.practice_controller.show()
    user.settle()
    tableau = user.window.findChild(TransportationEditor).tableau
    names = tableau.verticalHeader()
    user.click(QPoint(5, names.sectionViewportPosition(1) + 5), widget=names.viewport())
    cells = [tableau.model().index(row, 2).data(CELL).cell for row in range(4)]
    assert [cell.is_row_crossed for cell in cells] == [False, True, False, False]


def test_a_number_typed_on_a_road_is_its_length(user):
    user.load(roads())
    user.double_click(user.arc(0))
    user.type("4\n")
    assert [arc.cost for arc in user.network.arcs] == [4, 2]
    assert "Upper" not in [field.title for field in user.session.fields("arc")]
    user.load(edits.set_arcs(roads(), [0], upper=0))
    assert "Upper" in [field.title for field in user.session.fields("arc")]


def test_a_refused_practice_begins_once_the_fault_is_mended(user):
    user.load(roads())
    user.press("F4")
    user.push("Make a the source and c the sink")
    assert user.session.result is None
    user.click(user.node("a"))
    assert prompt(user) == "Try the arc from a to b. What is d(b) now?"


def test_a_new_table_takes_typing_at_once(user):
    user.press("Ctrl+T")
    user.type("10\t2\n")
    assert [arc.cost for arc in user.network.arcs][:3] == [10, 2, 0]
