"""The summary in the side panel: its lines, the Sankey diagram and the effect of failures."""

import threading
from itertools import pairwise

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QContextMenuEvent, QImage, QPainter
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from netflow_gui import Arc, Network, Node, solve
from netflow_gui.base.progress import unmonitored
from netflow_gui.model import edits
from netflow_gui.solvers.analysis.scenario_results import (
    by_scenario,
    scenario_table,
    solve_scenarios,
)
from netflow_gui.solvers.analysis.summary import summarise
from netflow_gui.solvers.analysis.summary.sankey import sankey_of
from netflow_gui.ui.common.theme import current_theme
from netflow_gui.ui.document.fields import field_of
from netflow_gui.ui.panels.summary import failure_page


def click_line(user, lines, name):
    item = lines.item([row.name for row in lines.rows].index(name))
    lines.scrollToItem(item)
    user.click(lines.visualItemRect(item).center(), widget=lines.viewport())


def values(lines):
    return [(row.name, row.value) for row in lines.rows if row.items]


def test_the_summary_comes_with_the_answer_and_its_lines_select(drawn):
    space = drawn.window.workspace
    lines = space.summary.overview
    assert not space.summary.isVisible()
    drawn.solve()
    assert lines.isVisible() and (lines.rows[0].name, lines.rows[0].value) == ("Total cost", "19")
    assert {("mill", "5"), ("dock", "4"), ("mill → dock", "4")} <= {*values(lines)}
    click_line(drawn, lines, "mill → dock")
    assert drawn.selected == ([], [0]) and lines.isVisible()
    QTest.keyClick(lines, Qt.Key.Key_Up, Qt.KeyboardModifier.ShiftModifier)
    assert drawn.selected == (["dock"], [0])
    spot, menu = lines.visualItemRect(lines.currentItem()).center(), drawn.window.menus.context
    event = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, spot, lines.mapToGlobal(spot))
    QApplication.sendEvent(lines.viewport(), event)
    assert menu.isVisible() and drawn.window.commands["closed"] in menu.actions()
    menu.close()
    drawn.refocus()
    drawn.click(drawn.node("dock"))
    assert space.inspector.isVisible()
    drawn.press("Esc")
    assert lines.isVisible()
    drawn.push("Sankey")
    drawn.wait()
    dock = next(shape for shape in space.summary.sankey.shapes if shape.text == "dock: 4")
    drawn.click(dock.outline.boundingRect().center().toPoint(), widget=space.summary.sankey)
    assert drawn.selected == (["dock"], [])
    drawn.press("C")
    assert not space.summary.isVisible()


def test_a_long_section_shows_more_lines_on_request(user):
    shops = [Node(f"<b>{n}</b>", supply=-n) for n in range(1, 15)]
    user.load(Network([Node("mill", supply=105), *shops], [Arc("mill", s.name) for s in shops]))
    user.solve()
    lines = user.window.workspace.summary.overview
    assert ("<b>1</b>", "1") not in values(lines)
    click_line(user, lines, "Show 4 more")
    assert ("<b>1</b>", "1") in values(lines)


def test_each_bar_lies_in_its_line_and_the_charts_are_reused(user):
    plants = [Node("near", supply_max=40), Node("far", supply_max=80)]
    user.load(
        Network(
            [*plants, Node("shop", supply=-50)], [Arc("near", "shop"), Arc("far", "shop", cost=1)]
        )
    )
    user.solve()
    user.wait()
    lines = user.window.workspace.summary.overview
    charts, picture = list(lines.charts), lines.viewport().grab().toImage()
    assert "far is nearly idle" in lines.rows[1].note
    for name, colour, share in (("near", "wrong", 1 / 2), ("far", "flow", 1 / 8)):
        box = lines.visualItemRect(lines.item([row.name for row in lines.rows].index(name)))
        widths = [
            sum(
                picture.pixelColor(x, y) == current_theme().colour(colour)
                for x in range(box.width())
            )
            for y in range(box.top(), box.bottom())
        ]
        assert max(widths) == pytest.approx(share * (box.width() - 20), abs=2)
    user.solve()
    user.wait()
    assert lines.charts == charts


def test_a_large_network_gets_its_exact_savings_after_a_quick_summary(drawn, monkeypatch):
    monkeypatch.setattr(summarise, "_MAX_ARCS_ANALYSED", 1)
    lines, shown = drawn.window.workspace.summary.overview, []
    show = lines.show_sections
    monkeypatch.setattr(lines, "show_sections", lambda each: (shown.append(each), show(each)))
    drawn.solve()
    drawn.qtbot.waitUntil(lambda: any("One more costs" in row.note for row in lines.rows))
    first, last = (
        next(each.sentence for each in sections if each.title == "Bottlenecks")
        for sections in (next(filter(None, shown)), shown[-1])
    )
    assert "saves at most" in first and "for up to" in last


def test_a_depot_is_closed_from_its_line_and_then_passes_nothing(drawn):
    drawn.document.apply("Widen", lambda network: edits.set_arcs(network, [2], upper=9))
    drawn.solve()
    space = drawn.window.workspace
    click_line(drawn, space.summary.overview, "dock")
    drawn.push("Close it and compare")
    drawn.wait()
    assert "Against the base" in drawn.message
    table = by_scenario(scenario_table(solve_scenarios(drawn.network)))
    assert (table["Scenario"], table["dock passes"]) == (["Base", "dock closed"], [4, 0])
    state = field_of(drawn.network, "arc", "closed")
    assert [state.shown_text(drawn.network, arc) for arc in (0, 2)] == ["node closed", "open"]


def test_failures_come_worst_first_and_one_becomes_a_scenario(drawn):
    drawn.solve()
    drawn.push("What if this fails?")
    drawn.push("Try each arc")
    drawn.wait()
    lines = drawn.window.workspace.summary.failures.lines
    assert values(lines) == [("mill → dock", "2"), ("dock → shop", "2"), ("mill → shop", "1")]
    click_line(drawn, lines, "mill → shop")
    drawn.push("Close it and compare")
    drawn.wait()
    assert drawn.network.scenario == "mill → shop closed"
    assert drawn.session.result.status == "infeasible"


def test_stop_keeps_the_failures_found_so_far(drawn, monkeypatch):
    def stall_after_the_first(result, kind, monitor):
        yield next(try_failures(result, kind, monitor))
        while not threading.Event().wait(0.005):
            monitor("Stalling")

    try_failures, page = failure_page.try_failures, drawn.window.workspace.summary.failures
    monkeypatch.setattr(failure_page, "try_failures", stall_after_the_first)
    drawn.solve()
    drawn.push("What if this fails?")
    drawn.push("Try each node")
    drawn.qtbot.waitUntil(lambda: page.progress.value() == 1)
    drawn.look()
    drawn.push("Stop")
    assert page.status.text().startswith("Stopped after 1 of 2.")
    assert values(page.lines) == [("mill", "5")]


@pytest.mark.parametrize(("length", "columns"), [(3, 3), (9, 2)])
def test_a_sankey_diagram_keeps_every_unit(length, columns):
    chain = [Node(f"n{n}", supply=100 if n == 0 else 0) for n in range(length - 1)]
    shops = [Node(f"s{n}", supply=-2) for n in range(50)]
    arcs = [Arc(f"n{n}", f"n{n + 1}") for n in range(length - 2)]
    arcs += [Arc(chain[-1 if n else 0].name, shop.name) for n, shop in enumerate(shops)]
    sankey = sankey_of(solve(Network(chain + shops, arcs)), unmonitored)
    assert [sum(block.amount for block in column) for column in sankey.columns] == [100] * columns
    assert "19 others" in [block.name for block in sankey.columns[-1]]
    assert sankey.shows_only_ends == (length == 9)


def test_an_infinite_amount_fills_its_bar(user):
    nodes = [Node(name) for name in "abcd"]
    arcs = [Arc("a", "b"), Arc("b", "c", upper=4), Arc("c", "d", upper=1)]
    user.load(Network(nodes, arcs, "cut-tree"))
    user.solve()
    user.wait()
    rows = user.window.workspace.summary.overview.rows
    assert sorted(row.bar for row in rows if row.bar is not None) == [0.25, 1, 1]


@pytest.mark.parametrize("amount", [45, 4_500, 45_000_000])
def test_the_labels_of_a_scale_do_not_touch(user, amount):
    nodes = [Node("a", supply=amount), Node("b", supply=2), Node("c", supply=-amount - 2)]
    user.load(Network(nodes, [Arc("a", "c"), Arc("b", "c")], "transportation"))
    user.solve()
    user.wait()
    charts = user.window.workspace.summary.overview.charts
    axis = next(chart.axis for chart in charts if chart.axis.isVisible())
    picture = QImage(1, 1, QImage.Format.Format_RGB32)
    with QPainter(picture) as painter:
        boxes = [box for box, _, _ in axis.generateDrawSpecs(painter)[2]]
    assert len(boxes) > 1
    assert all(left.right() < right.left() for left, right in pairwise(boxes))
