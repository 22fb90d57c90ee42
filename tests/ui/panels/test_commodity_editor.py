"""Many commodities, by mouse and keys."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QGuiApplication
from PySide6.QtWidgets import QColorDialog

from netflow_gui import Arc, Bundle, Commodity, Network, Node, load, save
from netflow_gui.solvers.steps.styles import ArcStyle
from tests.networks import case, crowded_grid
from tests.ui.panels.test_link_editors import TRIANGLE, labels
from tests.ui.session.test_running import assert_nothing_overlaps
from tests.ui.user import SHIFT

ROADS = [Arc("a", "b", upper=4, cost=1), Arc("a", "c", cost=2), Arc("c", "b", cost=2)]


def cells(table):
    model = table.model()
    return [
        [model.index(row, column).data() for column in range(model.columnCount())]
        for row in range(model.rowCount())
    ]


def test_commodities_terms_and_a_bundle_are_typed_saved_and_undone(user, tmp_path, monkeypatch):
    user.load(Network(TRIANGLE, ROADS, "multi-commodity"))
    before, editor = user.file_text, user.window.workspace.editors.current
    user.push("Add commodity")
    user.type("oil\n")
    user.double_click(user.node("a"))
    user.type("\t3\n")
    user.tab(editor.tabs, "Supplies")
    user.cell(editor.supplies, 1, 0)
    user.type("-3\n")
    user.choose(editor.layer, "oil")
    user.double_click(user.label(0))
    user.type("\t\t2\t0.5\n")
    monkeypatch.setattr(QColorDialog, "getColor", lambda *_: QColor("#123456"))
    user.push("Colour…")
    user.click(user.arc(1))
    user.click(user.arc(2), SHIFT)
    user.push("Bundle the arcs")
    user.type("2\n")
    save(user.network, tmp_path / "oil.netflow")
    saved = load(tmp_path / "oil.netflow")
    assert saved.commodities == [Commodity("oil", {"a": 3, "b": -3}, colour="#123456")]
    assert saved.bundles == [Bundle("B1", 2)]
    assert saved.arcs[0].commodities == {"oil": {"upper": 2, "cost": 0.5}}
    assert user.solve().cost == 5
    while user.document.undo_stack.canUndo():
        user.press("Ctrl+Z")
    assert user.file_text == before


def test_renaming_and_deleting_take_terms_and_memberships_along(user):
    user.load(case("commodities-own-limits-and-bundle"))
    workspace = user.window.workspace
    kinds = workspace.editors.current.list
    user.cell(kinds, 0, 0)
    user.type("timber\n")
    assert "already a commodity called “timber”" in user.message
    user.type("rye\n")
    assert list(user.network.arcs[2].commodities) == ["rye", "timber"]
    user.cell(kinds, 0, 0)
    user.press("Del")
    assert list(user.network.arcs[2].commodities) == ["timber"]
    user.tab(workspace.tables, "Bundles")
    user.cell(workspace.bundles, 0, 0)
    assert user.selected == ([], [3, 4])
    user.press("Del")
    assert (user.network.bundles, user.network.arcs[3].bundles, len(user.network.arcs)) == (
        [],
        (),
        9,
    )


def test_the_origin_destination_table_takes_typed_and_pasted_cells(user):
    user.load(Network(TRIANGLE, ROADS, "multi-commodity-max"))
    editor = user.window.workspace.editors.current
    user.tab(editor.tabs, "From – to")
    user.cell(editor.trips, 0, 0)
    QGuiApplication.clipboard().setText("0\t5\t1\r\n\t0\t0\r\n0\t2\t0\r\n")
    user.press("Ctrl+V")
    user.cell(editor.trips, 0, 2)
    user.type("0\n")
    assert [(each.name, each.supply) for each in user.network.commodities] == [
        ("a → b", {"a": 5, "b": -5}),
        ("c → b", {"c": 2, "b": -2}),
    ]
    assert user.solve().value == 7


def test_a_ban_comes_from_the_context_menu_of_a_layer(user):
    user.open_example("trading")
    user.cell(user.window.workspace.editors.current.list, 0, 0)
    user.context_menu(user.arc(2), "Ban the commodity shown")
    assert user.network.arcs[2].commodities == {"grain": {"upper": 0}}
    assert user.solve().routes["grain"][0]["nodes"] == ["Farm", "Bakery"]


def test_an_exchange_is_highlighted_and_set_out_in_the_incidence_table(user):
    user.open_example("trading")
    user.watch()
    user.go_to("loop")
    figure, editor = user.canvas.scene.figure, user.window.workspace.editors.current
    assert sorted(figure.flowing) == [(0, False), (2, False), (3, False), (5, True)]
    assert cells(editor.tableau) == [
        ["+1", "+1", "2", "?"],
        ["−1", "0", "4", "?"],
        ["", "", "", ""],
        ["= 0", "max", "", ""],
    ]
    assert "U = 2" in labels(user)[2]
    assert [stripe.dashed for arc in (2, 5, 6) for stripe in figure.stripes(arc)] == [
        False,
        False,
        True,
    ]
    assert_nothing_overlaps(user)
    user.choose(editor.layer, "timber")
    assert [len(user.canvas.scene.figure.stripes(arc)) for arc in (0, 1, 2)] == [0, 1, 1]


def test_a_picked_route_is_highlighted(user):
    user.open_example("trading")
    user.solve()
    workspace = user.window.workspace
    user.tab(workspace.tables, "Routes")
    assert cells(workspace.routes)[2] == ["timber", "3", "Forest → West → East → Sawmill"]
    user.cell(workspace.routes, 2, 0)
    assert [move.arc for move in user.canvas.scene.figure.flowing] == [1, 2, 4]


def test_demands_that_do_not_fit_show_the_block_and_offer_the_most(user):
    user.load(case("commodities-overload"))
    blocked = user.solve().blocking["arcs"]
    assert user.canvas.scene.figure.crossed == blocked != []
    user.push("Carry the most that fits")
    user.wait()
    assert user.session.result.value == 9


def test_with_many_commodities_colour_shows_load_and_an_arc_lists_its_users(user):
    user.load(crowded_grid(3, 30))
    result, figure = user.solve(), user.canvas.scene.figure
    full = [flow == arc.upper for flow, arc in zip(result.flows, user.network.arcs, strict=True)]
    assert (figure.arc_style == ArcStyle.FULL).tolist() == full
    user.click(user.label(arc := full.index(True)))
    listed = user.window.workspace.inspector.users.text().split("\n")[1:]
    users = [name for name, flows in result.commodity_flows.items() if str(arc) in flows]
    assert sorted(line.split(":")[0] for line in listed) == sorted(users)


def test_names_stay_text(user):
    oil = Commodity("<b>oil", {"a": 1, "b": -1})
    user.load(
        Network(
            [Node(n.name, x=n.x, y=n.y) for n in TRIANGLE],
            ROADS,
            "multi-commodity",
            commodities=[oil],
        )
    )
    user.solve()
    user.click(user.label(0))
    users = user.window.workspace.inspector.users
    assert (users.text(), users.textFormat().name) == ("Used by\n<b>oil: 1", "PlainText")


def test_the_table_of_trips_sums_a_pair_and_names_what_it_cannot_show(user):
    trips = [Commodity(name, {"a": 3, "b": -3}) for name in ("fuel", "food")]
    spread = Commodity("mail", {"a": 2, "b": -1, "c": -1})
    nodes = [Node(name) for name in "abc"]
    user.load(Network(nodes, [], "multi-commodity", commodities=[*trips, spread]))
    table = user.window.workspace.editors.current.trips
    cell = table.model().index(0, 1)
    assert (cell.data(Qt.ItemDataRole.EditRole), "mail" in table.advice) == ("6", True)
    assert not table.model().setData(cell, "5")
    assert "sum of fuel and food" in user.message


def test_the_table_of_trips_shows_all_commodities(user):
    user.open_example("trading")
    editor = user.window.workspace.editors.current
    user.cell(editor.list, 1, 0)
    assert user.session.view_state.layer == 1
    user.tab(editor.tabs, "From – to")
    assert user.session.view_state.layer is None


def test_an_answer_shows_all_commodities_though_one_was_just_added(user):
    user.open_example("trading")
    user.window.workspace.editors.current.add()
    user.type("oil\n")
    assert user.window.session.view_state.layer is not None
    user.solve()
    assert user.window.session.view_state.layer is None
