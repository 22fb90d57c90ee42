"""The workbook of an answer can be handed on as it is."""

import openpyxl

from netflow_gui import Arc, Network, Node, save, solve
from netflow_gui.base.progress import unmonitored
from netflow_gui.cli.main import main
from netflow_gui.exports import save_answer
from netflow_gui.model import edits
from netflow_gui.model.scenarios import add_scenario, base_of
from netflow_gui.solvers.analysis.sensitivity.ranging import analyse
from tests.networks import sparse_network
from tests.solvers.analysis.test_summary import CHAIN


def book_of(network, path):
    result = solve(network)
    save_answer(result, path, analyse(result, unmonitored))
    return openpyxl.load_workbook(path)


def columns(page):
    return {cells[0]: list(cells[1:]) for cells in page.iter_cols(values_only=True)}


def test_it_has_the_summary_the_plan_the_nodes_and_the_scenarios(tmp_path):
    project = base_of(edits.set_closed(add_scenario(CHAIN, "No Near"), [0], [], True))
    book = book_of(project, tmp_path / "plan.xlsx")
    arcs = columns(book["Arcs"])
    assert arcs["Lane"][:2] == ["L1", "L2"]
    assert (arcs["Flow × cost"], arcs["Used %"][4]) == ([20, 90, 0, 30, 5, 27], 100)
    assert columns(book["Nodes"])["Out"][:4] == [20, 18, 0, 35]
    assert "Spare is idle." in " ".join(map(str, columns(book["Summary"])["Value"]))
    assert 272 in columns(book["Scenarios"])["No Near"]
    for page in book:
        assert (page["A1"].font.bold, page.freeze_panes) == (True, "A2")
        assert page.auto_filter.ref == page.dimensions
        texts = [cell for row in page.values for cell in row if isinstance(cell, str)]
        assert not [text for text in texts if text in ("inf", "-inf") or text.startswith("#")]
    assert book.sheetnames[:4] == ["Summary", "Scenarios", "Arcs", "Nodes"]
    assert [name for name in book.sheetnames if "Bottlenecks" in name] == ["Bottlenecks"]
    assert "One more saves" in columns(book["Bottlenecks"])
    assert book["Total"]["C2"].number_format == "#,##0.0"


def test_a_scenarios_summary_says_how_it_compares_with_the_base(tmp_path):
    scenario = edits.set_closed(add_scenario(CHAIN, "No Near"), [0], [], True)
    rows = dict(book_of(scenario, tmp_path / "plan.xlsx")["Summary"].values)
    base = solve(CHAIN).cost
    assert rows["Against the base"].endswith(f"is {272 - base} more than the base's {base}.")


def test_the_users_text_stays_text_even_as_a_sheets_title(tmp_path):
    title = "=Who/[what]? " * 4
    arcs = [
        Arc("=1+1", "b", upper=1, cost=each, data={title: "=HYPERLINK(1)", "Flow": "x"})
        for each in (1, 2)
    ]
    book = book_of(
        Network([Node("=1+1", supply=2), Node("b", supply=-2)], arcs), tmp_path / "a.xlsx"
    )
    assert {cell.data_type for page in book for row in page for cell in row} == {"s", "n"}
    assert columns(book["Arcs"])["Flow"] == [1, 1]
    assert columns(book["Arcs"])[title] == ["=HYPERLINK(1)"] * 2
    assert max(map(len, book.sheetnames)) <= 31


def test_plain_output_leads_with_the_summary_and_stays_short(tmp_path, capsys):
    save(CHAIN, path := tmp_path / "chain.netflow")
    main(["solve", str(path)])
    text = capsys.readouterr().out
    assert text.index("Spare is idle") < text.index("Arcs in use: 5 of 6")
    assert "L3" not in text
    main(["solve", str(path), "--all"])
    assert "L3" in capsys.readouterr().out
    save(sparse_network(1, 200, 900), path)
    main(["solve", str(path)])
    assert len(capsys.readouterr().out.splitlines()) < 160
