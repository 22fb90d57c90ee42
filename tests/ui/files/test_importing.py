"""The preview of a table, pasted cells and exports."""

import math
import threading
from functools import partial

import openpyxl
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel

from netflow_gui import Arc, Network, Node
from netflow_gui.exports import save_network
from netflow_gui.model import edits
from tests.formats.tables.test_planners_titles import retitled
from tests.formats.tables.test_tables import LANES, SITES, workbook
from tests.ui.files.import_user import answer, confirm, pick, point, preview
from tests.ui.user import LEFT


def paste(user, text):
    QApplication.clipboard().setText(text)
    user.press("Ctrl+V")
    user.wait()


def test_the_preview_proposes_the_node_table_and_asks_until_all_is_settled(user, tmp_path):
    (tmp_path / "plan_arcs.csv").write_text("Start,End,Miles,Cap\nA,B,3,-1\n")
    (tmp_path / "plan_nodes.csv").write_text("Node,Imbalance\nA,-2\nB,2\n")
    user.window.open_controller.open(tmp_path / "plan_arcs.csv")
    dialog = preview(user)
    assert ("Imbalance" in dialog.message.text(), dialog.confirm.isEnabled()) == (True, False)
    point(user, dialog, "plan_nodes.csv!B1", "Demand")
    assert "Row 2, column D (Cap): −1" in dialog.message.text()
    answer(user, dialog, "Read as no bound")
    assert "“Miles”" in dialog.message.text()
    point(user, dialog, "C2", "Cost")
    confirm(user, dialog)
    assert (user.solve().cost, user.document.path) == (6, None)


def test_a_role_for_one_sheets_column_leaves_the_other_sheets_alone(user, tmp_path):
    (tmp_path / "plan.xlsx").write_bytes(workbook(Lanes=LANES, **SITES))
    user.window.open_controller.open(tmp_path / "plan.xlsx")
    user.wait()
    user.push("Show the cells…")
    dialog = preview(user)
    point(user, dialog, f"{next(iter(SITES))}!B1", "Supply")
    assert [b.title for b in dialog.preview.blocks[-4:]] == ["Name", "Supply", "Name", "Demand"]
    confirm(user, dialog)
    assert [node.supply for node in user.network.nodes] == [5, -1, -4]
    assert user.solve().cost == 14


def test_the_preview_offers_other_encodings(user, tmp_path):
    (tmp_path / "plan.csv").write_bytes("from,to\nMaría,b\n".encode("mac-roman"))
    user.window.open_controller.open(tmp_path / "plan.csv")
    user.wait()
    user.push("Show the cells…")
    dialog = preview(user)
    QTest.mouseClick(dialog.options_button, LEFT)
    pick(user, dialog.options.inputs["encoding"], "Western European, Mac (mac-roman)")
    confirm(user, dialog)
    assert user.network.nodes[0].name == "María"


def test_cancelling_the_preview_keeps_the_open_network(drawn, tmp_path):
    (tmp_path / "odd.csv").write_text("p,q\na,b\n")
    drawn.window.open_controller.open(tmp_path / "odd.csv")
    QTest.keyClick(preview(drawn), Qt.Key.Key_Escape)
    drawn.refocus()
    assert drawn.solve().cost == 19


def test_the_banner_leads_to_another_choice_of_attributes(user, tmp_path):
    (tmp_path / "g.gml").write_text(
        "graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 weight 3 km 8 ] ]"
    )
    user.window.open_controller.open(tmp_path / "g.gml")
    user.wait()
    assert user.network.arcs[0].cost == 3
    user.push("Show the cells…")
    dialog = preview(user)
    point(user, dialog, "Arcs!D1", "Cost")
    confirm(user, dialog)
    assert user.network.arcs[0].cost == 8


def test_pasted_lists_join_the_network_by_name_and_can_be_undone(drawn):
    before = drawn.file_text
    paste(drawn, "From\tTo\tCost\nmill\tferry\t1\nferry\tshop\t1\n")
    assert (len(drawn.network.nodes), drawn.solve().cost) == (4, 10)
    paste(drawn, "Node\tSupply\nmill\t1\nshop\t-1\n")
    assert drawn.solve().cost == 2
    paste(drawn, "From\tTo\tCost\nmill\tshop\t1\n")
    assert drawn.message == "Added 0 nodes and 0 arcs, and updated 1 arc."
    assert drawn.network.arcs[2] == Arc("mill", "shop", upper=3, cost=1)
    drawn.press("Ctrl+Z", "Ctrl+Z", "Ctrl+Z")
    assert drawn.file_text == before


def test_a_pasted_forbidden_cost_closes_a_known_arc(drawn):
    paste(drawn, "from\tto\tcost\nmill\tdock\tM\ndock\tshop\t3\n")
    assert [arc.upper for arc in drawn.network.arcs] == [0, 10, 3]
    assert drawn.solve().status == "infeasible"


def test_a_paste_leaves_alone_what_it_does_not_state(drawn):
    mill, _, shop = drawn.network.nodes
    arcs = "from\tto\tcost\nmill\tdock\t3\ndock\tshop\t3\n"
    paste(drawn, f"{arcs}\nnode\tsupply\tx\ty\ndock\t0\t5\t5\nshop\t-5\t\t\n")
    assert list(drawn.network.nodes) == [mill, Node("dock", x=5, y=5), shop]
    assert drawn.message == "Added 0 nodes and 0 arcs, and updated 2 arcs and 2 nodes."


def test_a_paste_finds_an_undirected_arc_from_either_end(drawn):
    drawn.context_menu(drawn.label(0), "Undirected")
    paste(drawn, "from\tto\tcapacity\ndock\tmill\t1\nshop\tdock\t2\n")
    assert [arc.upper for arc in drawn.network.arcs] == [1, 10, 3, 2]


def test_pasted_longitudes_and_latitudes_move_known_nodes(drawn):
    paste(drawn, "node\tlon\tlat\nmill\t9.5\t50.1\ndock\t8.2\t48.3\nshop\t7.1\t52.4\n")
    mill, dock, shop = drawn.network.nodes
    assert shop.x < dock.x < mill.x
    assert shop.y < mill.y < dock.y


def test_an_edit_during_a_paste_loses_neither(drawn):
    drawn.window.open_controller.paste_cells("from\tto\tcost\nmill\tdock\t9\n")
    drawn.window.document.apply("Edit", lambda network: edits.set_arcs(network, [1], cost=8))
    drawn.wait()
    assert [arc.cost for arc in drawn.network.arcs] == [9, 8, 7]


def test_closing_during_an_export_asks_first(drawn, tmp_path):
    released, data_exporter = threading.Event(), drawn.window.data_exporter
    data_exporter.write(lambda path, monitor: [] if released.wait(20) else ["late"], tmp_path / "x")

    def let_it_finish(dialog):
        released.set()
        QTest.mouseClick(dialog.defaultButton(), LEFT)

    drawn.with_dialogs(drawn.window.close, let_it_finish)
    assert drawn.window.isVisible()
    assert drawn.message.startswith("Exported")


def test_the_answer_comes_back_when_news_of_an_export_is_closed(drawn, tmp_path):
    drawn.solve()
    answer = drawn.message
    drawn.window.data_exporter.write(lambda path, monitor: [], tmp_path / "x")
    drawn.wait()
    assert drawn.message.startswith("Exported")
    QTest.mouseClick(drawn.window.banner.closer, LEFT)
    assert drawn.message == answer
    QTest.mouseClick(drawn.window.banner.closer, LEFT)
    assert not drawn.window.banner.isVisible()


def test_a_pasted_table_with_hubs_replaces_the_network(drawn):
    paste(drawn, "\tHub\tShop\tSupply\nFarm\t2\t14\t40\nHub\t-\t3\t0\nDemand\t0\t40\t\n")
    assert (len(drawn.network.nodes), drawn.solve().cost) == (3, 200)
    drawn.press("Ctrl+Z")
    assert drawn.solve().cost == 19


def test_a_pasted_transportation_table_becomes_the_problem(user):
    paste(user, "\tX\tY\tSupply\nA\t4\t6\t30\nDemand\t10\t20\t\n")
    assert (user.network.problem, user.solve().cost) == ("transportation", 160)


def test_the_answer_is_exported_once_there_is_one(drawn, tmp_path):
    command = drawn.window.commands["export-answer"]
    assert not command.isEnabled()
    drawn.solve()
    drawn.with_dialogs(command.trigger, tmp_path / "out")
    assert ("Cost", 19) in openpyxl.load_workbook(tmp_path / "out.xlsx")["Summary"].values


def test_markup_in_a_name_stays_text_in_every_label(user):
    nodes = [Node("<b>a", supply=2), Node("<i>b", supply=-2)]
    user.load(Network(nodes, [Arc("<b>a", "<i>b", upper=1)]))
    user.solve()
    labels = [
        each
        for each in user.window.findChildren(QLabel)
        if "<b>" in each.text() or "<i>" in each.text()
    ]
    assert labels
    assert {each.textFormat() for each in labels} == {Qt.TextFormat.PlainText}


def test_rows_are_copied_as_cells_and_numbers_are_pasted_into_them(drawn):
    table = drawn.window.workspace.tables.currentWidget()
    drawn.document.apply("Rename", lambda network: edits.set_nodes(network, [0], name="=A1"))
    titles = [column.title for column in table.items.columns]
    drawn.cell(table, 1, titles.index("Upper"))
    paste(drawn, "6\t-1\r\n\t2.5\r\n")
    assert [(arc.upper, arc.cost) for arc in drawn.network.arcs] == [
        (4, 1),
        (6, -1),
        (math.inf, 2.5),
    ]
    paste(drawn, "1\n2\n3\n")
    assert drawn.message == "3 rows are pasted, and 2 are left here."
    drawn.press("Ctrl+A", "Ctrl+C")
    rows = [line.split("\t")[:5] for line in QApplication.clipboard().text().splitlines()]
    assert rows[:3] == [
        titles[:5],
        ["'=A1", "dock", "0", "4", "1"],
        ["dock", "shop", "0", "6", "-1"],
    ]


def test_a_pasted_name_that_looks_like_another_gets_a_warning(drawn):
    paste(drawn, "From\tTo\tCost\nmill\tShop\t1\n")
    assert "“shop” beside “Shop”" in drawn.window.banner.notice.details[0]


def test_no_export_writes_over_the_imported_file(user, tmp_path):
    (path := tmp_path / "plan.csv").write_text(text := "from,to,cost,carrier\na,b,1,Acme\n")
    user.window.open_controller.open(path)
    user.wait()
    user.window.data_exporter.write(partial(save_network, user.network), path)
    user.wait()
    assert ("was imported" in user.message, path.read_text()) == (True, text)


def test_a_long_cell_shows_whole_and_as_text_in_its_tooltip(user):
    user.load(
        Network([Node("<b>Kingston upon Hull"), Node("b")], [Arc("<b>Kingston upon Hull", "b")])
    )
    cells = user.window.workspace.tables.currentWidget().model()
    long, short = (cells.index(0, at).data(Qt.ItemDataRole.ToolTipRole) for at in (0, 1))
    assert ("&lt;b&gt;Kingston upon Hull" in long, short) == (True, None)


def test_a_live_answer_does_not_hide_the_warnings_of_the_file_just_opened(drawn, tmp_path):
    (path := tmp_path / "lanes.csv").write_text(
        "From,To,Cost,Miles\na,b,2,9\n\nNode,Supply\na,3\nb,-3\n"
    )
    drawn.push("What if")
    drawn.document.undo_stack.setClean()
    drawn.window.open_controller.open(path)
    drawn.wait()
    drawn.solve()
    assert drawn.message.startswith("Optimal: cost 6")
    assert "“Miles”" in drawn.window.banner.notice.details[0]
    drawn.document.apply("Toll", lambda network: edits.set_arcs(network, [0], cost=3))
    drawn.wait()
    assert drawn.message.startswith("Optimal: cost 9")
    assert not drawn.window.banner.notice.details


def test_the_preview_turns_to_the_sheet_that_a_question_is_about(user, tmp_path):
    user.window.open_controller.open(retitled(tmp_path, "Depots", "Rent"))
    dialog = preview(user)
    assert dialog.sheets.tabs.tabText(dialog.sheets.tabs.currentIndex()) == "Depots"
    answer(user, dialog, "Use them as fixed costs")
    confirm(user, dialog)
    assert user.solve().cost == 10 * 4 + 20 * 6 + 12 + 15
