from fractions import Fraction

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QHelpEvent
from PySide6.QtWidgets import QApplication, QStyleOptionViewItem, QToolTip

from netflow_gui import Arc, Network, Node


def titles(table):
    return [column.title for column in table.items.columns]


def test_a_methods_parts_appear_only_with_its_steps(drawn):
    workspace = drawn.window.workspace

    def shown():
        details, filters = workspace.details, workspace.search_bar.filter
        return [
            workspace.step_panel.pseudocode.isVisible(),
            details.isTabVisible(details.indexOf(workspace.kilter_diagram)),
            "Kilter" in titles(workspace.arcs),
            drawn.window.playback_bar.isVisible(),
            not filters.view().isRowHidden(filters.findText("Out of kilter")),
        ]

    assert not any(shown())
    drawn.solve()
    assert not any(shown()) and not workspace.step_panel.sentence.isVisible()
    drawn.watch()
    assert all(shown())
    drawn.press("End")
    assert drawn.message not in workspace.step_panel.sentence.toPlainText()
    arcs, place = workspace.arcs.items, titles(workspace.arcs).index("Kilter")
    assert [arcs.index(row, place).data() for row in range(3)] == ["γ", "β", "β"]


def test_the_drawing_keeps_most_of_the_width_beside_a_tableau(user):
    plain_width = user.canvas.width()
    user.open_example("quarries")
    user.watch()
    assert user.window.workspace.editors.current.tableau.isVisible()
    assert user.canvas.width() > 0.55 * user.window.width()
    user.open_example("mill")
    assert user.canvas.width() == plain_width


def test_numbers_are_rounded_for_reading_and_exact_on_demand(user):
    cost = Fraction(1011807938474, 1753)
    nodes = [Node("10115", supply=1), Node("b", supply=-1)]
    user.load(Network(nodes, [Arc("10115", "b", upper=25000, cost=cost)]))
    user.solve()
    assert user.message.startswith("Optimal: cost ≈577,186,502, proved")
    assert user.window.banner.notice.exact_text == "The exact cost is 1011807938474/1753."

    table = user.window.workspace.arcs
    cells = [table.items.index(0, titles(table).index(each)) for each in ("From", "Upper", "Cost")]
    options = [QStyleOptionViewItem() for _ in cells]
    for option, cell in zip(options, cells, strict=True):
        table.itemDelegate().initStyleOption(option, cell)
    assert [option.text for option in options] == ["10115", "25,000", "≈577,186,502"]
    assert options[2].displayAlignment & Qt.AlignmentFlag.AlignRight

    spot = table.visualRect(cells[2]).center()
    tip = QHelpEvent(QEvent.Type.ToolTip, spot, table.viewport().mapToGlobal(spot))
    QApplication.sendEvent(table.viewport(), tip)
    assert "Exactly 1011807938474/1753" in QToolTip.text()
    QToolTip.hideText()
    user.qtbot.waitUntil(lambda: not QToolTip.isVisible())

    user.cell(table, 0, cells[2].column())
    user.press("Ctrl+C")
    assert "\t25000\t1011807938474/1753\t" in QApplication.clipboard().text().replace("'", "")
    user.press("F2")
    assert QApplication.focusWidget().text() == "1011807938474/1753"


def shown_texts(table, title):
    option, texts = QStyleOptionViewItem(), []
    for row in range(table.items.rowCount()):
        table.itemDelegate().initStyleOption(
            option, table.items.index(row, titles(table).index(title))
        )
        texts.append(option.text)
    return texts


def test_the_points_of_a_column_line_up_and_results_come_with_the_first_solve(user):
    nodes, table = [Node("a", supply=1), Node("b", supply=-1)], user.window.workspace.arcs
    arcs = [Arc("a", "b", cost=cost) for cost in (1500, "7.8", "12.71")]
    user.load(Network(nodes, arcs))
    assert shown_texts(table, "Cost") == ["1,500.00", "7.80", "12.71"]
    assert "Flow" not in titles(table)
    user.solve()
    assert shown_texts(table, "Flow") == ["0", "1", "0"]
    user.load(Network(nodes, arcs[:1]))
    assert shown_texts(table, "Cost") == ["1,500"]
    assert "Flow" not in titles(table)


def test_a_plan_that_ships_nothing_has_no_summary(user):
    user.load(Network([Node("a"), Node("b")], [Arc("a", "b", cost=1)]))
    user.solve()
    assert user.message.startswith("Nothing to ship")
    assert not user.window.workspace.summary.isVisible()
