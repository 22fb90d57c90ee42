"""How closures, ranges, node costs, fixed costs and gains are drawn, dragged and stated."""

from fractions import Fraction

import pytest
from PySide6.QtCore import QPoint

from netflow_gui import Arc, Network, Node, solve
from netflow_gui.base.progress import unmonitored
from netflow_gui.layout.arrange import with_positions
from netflow_gui.model import edits
from netflow_gui.solvers.dispatch import runner
from netflow_gui.solvers.steps.styles import ArcStyle
from netflow_gui.solvers.teaching.timeline import recorded
from netflow_gui.ui.common.theme import LIGHT
from netflow_gui.ui.drawing.figures.figure import NodeStyle
from netflow_gui.ui.export.images import tikz
from netflow_gui.ui.export.images.export_figure import ExportFigureFactory
from netflow_gui.ui.export.reports.problem_statement import problem_section
from netflow_gui.ui.session.flow_snapshot import FlowSnapshot
from netflow_gui.ui.tools.tooltip import tooltip_text
from tests.networks import case
from tests.ui.session.test_running import words


def plan(problem="min-cost", **depot):
    nodes = [
        Node("mill", supply_max=500, cost=2, x=0, y=200, data={"owner": "<b>A&B</b>"}),
        Node("dock", x=300, y=0, **depot),
        Node("yard", x=300, y=400, **depot),
        Node("shop", supply=-229, x=600, y=200),
    ]
    lanes = ("mill", "dock", 1), ("dock", "shop", 1), ("mill", "yard", 3), ("yard", "shop", 4)
    return Network(nodes, [Arc(tail, head, cost=cost) for tail, head, cost in lanes], problem)


def answer_figure(network):
    return ExportFigureFactory(network, LIGHT).of_answer(solve(network)).scene.figure


def lines(text):
    return [words([line]) for line in text]


def test_an_answer_shows_what_a_node_with_a_range_sends_and_no_added_node(qapp):
    figure = answer_figure(plan())
    assert figure.topology.names.tolist() == ["mill", "dock", "yard", "shop"]
    assert lines(figure.caption(0))[:2] == ["+229 of ≤500", "cost 2"]
    assert figure.node_style[0] == NodeStyle.SUPPLY
    assert "per unit leaving the node" in [entry.meaning for entry in figure.legend]


def test_a_site_in_use_is_ringed_and_an_arc_shows_what_arrives(qapp):
    network = edits.set_arcs(plan("min-cost-extended", fixed_cost=50), [1], gain=Fraction(1, 2))
    figure = answer_figure(network)
    assert figure.ringed == [1]
    assert [figure.caption(node)[0][0].badge for node in (1, 2)] == [True, False]
    assert lines(figure.label(1)) == ["458 (1)", "×0.5 = 229"]


@pytest.mark.parametrize(
    "name",
    ["paper-jensen-simplex", "paper-ford-fulkerson-fig1", "paper-gomory-hu-synthesis"],
)
def test_a_closed_arc_keeps_its_own_numbers_at_every_step_and_in_tikz(qapp, name):
    network = with_positions(case(name))
    bare = ExportFigureFactory(network, LIGHT).of_answer(None).scene.figure
    network = edits.set_closed(network, [], [1], True)
    timeline = recorded(runner.begin(network, "auto"), unmonitored)
    factory = ExportFigureFactory(network, LIGHT)
    for index in (0, len(timeline.steps) // 2, len(timeline.steps) - 1):
        exported = factory.of_snapshot(timeline, FlowSnapshot.at(timeline, index))
        figure = exported.scene.figure
        assert (figure.arc_style == ArcStyle.CLOSED).nonzero()[0].tolist() == [1]
        assert words(figure.label(1)) == words(bare.label(1))
        assert 1 not in figure.crossed
    assert "dashed, closed]" in tikz.picture(exported).partition("% Legend")[0]


def test_a_closed_node_is_greyed_with_its_arcs_also_in_the_residual_network(user):
    user.load(edits.set_closed(plan(capacity=300), [1], [], True))
    user.solve()
    for _ in ("own", "residual"):
        figure = user.canvas.scene.figure
        closed = figure.topology.arc_origin[figure.arc_style == ArcStyle.CLOSED]
        assert (figure.node_style[1], closed.tolist()) == (NodeStyle.CLOSED, [0, 1])
        assert words(figure.caption(1)) == "cap 300"
        user.canvas.toggle_residual()


def drag_up(user, start, pixels):
    user.drag(start, start - QPoint(0, pixels))


def test_what_if_drags_a_limit_and_a_node_cost_but_nothing_that_is_closed(user):
    user.load(edits.set_closed(plan(), [2], [], True))
    user.press("W")
    drag_up(user, user.node("mill"), 30)
    assert user.network.node_table.supply_range(0) == (0, 530)
    drag_up(user, user.node("mill"), -600)
    assert user.network.node_table.supply_range(0) == (0, 0)
    user.press("Ctrl+Z")
    scene = user.canvas.scene
    caption = next(text for text in scene.texts.drawn if text.node == 0)
    spots = (caption.centre + 1j * shift for shift in range(-24, 25, 8))
    drag_up(user, user.pixel(next(at for at in spots if scene.number_at(at) == "cost") + 2j), 20)
    assert (user.network.nodes[0].cost, user.session.result.cost) == (4, 229 * 6)
    before = user.network
    drag_up(user, user.arc(2, 0.7), 30)
    assert user.network is before


def test_a_range_is_typed_on_the_canvas_and_own_columns_are_in_the_tooltip(user):
    user.load(plan())
    user.click(user.node("mill"))
    user.type("<=300\n")
    assert user.network.node_table.supply_range(0) == (0, 300)
    hit = user.canvas.hit(user.node("mill").toPointF())
    assert tooltip_text(user.network, user.session, hit).count("owner: <b>A&B</b>") == 1


def test_the_statement_of_a_problem_has_its_ranges_costs_gains_and_closures(qapp):
    network = edits.set_arcs(plan("min-cost-extended", fixed_cost=50), [1], gain=Fraction(1, 2))
    section = problem_section(edits.set_closed(network, [2], [], True), LIGHT)
    nodes, arcs = ([[cell.text for cell in row] for row in each.rows] for each in section.tables)
    assert nodes == [["mill", "≤500", "2", "0"], ["dock", "0", "0", "50"], ["yard", "0", "0", "50"]]
    assert arcs == [["dock → shop", "0.5"]]
    assert "yard is closed." in section.paragraphs
