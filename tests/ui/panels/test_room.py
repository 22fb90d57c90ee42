"""The panels leave their room to a drawing or a summary that needs it."""

from netflow_gui import load
from netflow_gui.model import edits
from netflow_gui.model.random_networks import RandomSettings, random_network
from netflow_gui.ui.document.selection import Selection
from netflow_gui.ui.tools.tooltip import tooltip_text
from tests.networks import SAMPLES

PLANTS = SAMPLES / "tables" / "plants_depots_customers.xlsx"


def test_the_tables_fold_for_a_tall_map_in_a_low_window(user):
    space, usual = user.window.workspace, user.canvas.height()
    user.load(load(PLANTS))
    assert not space.arcs.isVisible() and space.tables.tabBar().isVisible()
    assert user.canvas.height() > usual + 100
    user.tab(space.tables, "Nodes")
    assert space.nodes.isVisible() and user.canvas.height() == usual
    user.load(load(PLANTS))
    user.open_example("mill")
    assert user.canvas.height() == usual
    user.window.resize(1400, 900)
    user.settle()
    user.load(load(PLANTS))
    assert not space.tables.is_folded


def test_tables_that_the_user_has_folded_stay_so(new_user):
    user = new_user()
    user.press("F8")
    user.open_example("road-to")
    user.watch()
    assert not user.window.workspace.tableau.isVisible()
    user.window.close()
    user = new_user()
    space = user.window.workspace
    assert not space.arcs.isVisible()
    user.press("Ctrl+Tab")
    assert space.arcs.hasFocus() and space.arcs.height() > 100


def test_a_large_problems_editor_becomes_a_tab_beside_its_summary(user):
    space = user.window.workspace
    user.load(random_network(RandomSettings("transportation", 24, 0)))
    assert space.editors.isVisible() and space.inspector.isVisible()
    user.solve()
    assert not space.editors.isVisible() and space.summary.height() > 0.9 * space.height()
    user.tab(space.details, "Table")
    assert space.editors.isVisible()
    user.open_example("quarries")
    user.solve()
    assert space.editors.isVisible() and space.summary.isVisible()


def test_a_nodes_tooltip_says_what_passes_it(drawn):
    drawn.solve()
    hit = drawn.canvas.hit(drawn.node("dock").toPointF())
    assert tooltip_text(drawn.network, drawn.session, hit).endswith("Flow in: 4\nFlow out: 4")


def test_selected_neighbours_keep_their_names_and_a_planner_sees_no_starting_values(user):
    user.load(load(PLANTS))
    user.solve()
    depots = [user.network.node_row(f"{town} DC") for town in ("Rugby", "Warrington", "Reading")]
    user.document.select(Selection(depots))
    user.look()
    drawn = user.canvas.scene.texts.drawn
    assert {each.node for each in drawn if each.key.kind == "name" or each.is_callout} >= {*depots}
    assert "start_price" not in {field.column for field in user.window.workspace.inspector.inputs}


def test_an_idle_depot_keeps_its_name_among_many_customers(user):
    network = load(PLANTS)
    rugby = network.node_row("Rugby DC")
    user.load(edits.set_nodes(network, [rugby], cost=1000))
    user.solve()
    user.window.workspace.tables.unfold()
    user.look()
    assert ("name", rugby) in [each.key for each in user.canvas.scene.texts.drawn]


def test_a_commodity_added_from_the_menu_is_named_in_the_editors_tab(user):
    user.load(random_network(RandomSettings("multi-commodity", 24, 0)))
    user.solve()
    user.window.commands["add-commodity"].trigger()
    user.type("salt\n")
    assert user.window.workspace.editors.isVisible()
    assert user.network.commodities[-1].name == "salt"
