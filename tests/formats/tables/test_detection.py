"""Sheets in many layouts open as they are meant, and a doubtful one asks."""

import json
import shlex

import pytest

from netflow_gui import InputError, load, solve
from netflow_gui.cli.main import main
from netflow_gui.formats.common.import_options import AmbiguousInput, ImportOptions
from netflow_gui.formats.common.source import Source
from netflow_gui.formats.tables.detect_tables import detect_layout
from tests.formats.tables.layouts import KINDS, write_case
from tests.formats.tables.test_tables import workbook
from tests.networks import SAMPLES

EXPECTED = json.loads((SAMPLES / "tables" / "expected.json").read_text(encoding="utf-8"))
ROWS = "P,4,6,8,30|Q,5,3,7,20|Demand,10,25,15"
TABLE = f",A,B,C,Supply|{ROWS}"
COSTS = "Cost,A,B,C|P,4,6,8|Q,5,3,7"


@pytest.fixture
def write(tmp_path):
    def write(text):
        (tmp_path / "sheet.csv").write_text(text.replace("|", "\n"), encoding="utf-8")
        return tmp_path / "sheet.csv"

    return write


@pytest.mark.parametrize("name", EXPECTED)
def test_a_sample_opens_without_a_question(name):
    folder, expected = SAMPLES / "tables", EXPECTED[name]
    nodes = [folder / each for each in expected.get("options", [])[1::2]]
    assert float(solve(load(folder / name, nodes=nodes)).cost) == expected["cost"]


@pytest.mark.parametrize("kind", KINDS)
def test_a_generated_layout_has_its_optimum_and_its_ranges_give_the_same(kind, tmp_path):
    for seed in range(8):
        path, nodes, meant = write_case(kind, seed, tmp_path)
        network = load(path, nodes=nodes)
        assert solve(network).cost == solve(meant).cost is not None, seed
        layout = detect_layout(Source.of_file(path, ImportOptions(nodes=tuple(nodes))))
        again = load(path, nodes=nodes, ranges=layout.ranges)
        assert (again.nodes, again.arcs) == (network.nodes, network.arcs), seed


@pytest.mark.parametrize(
    "text",
    [
        ",1,2,3,Supply|1,4,6,8,30|2,5,3,7,20|Demand,10,25,15",
        "Plant,101,205,309,Supply|77,4,6,8,30|12,5,3,7,20|Demand,10,25,15",
        f",U,V,W,Supply|{ROWS}",
        f"Source,Dest 1,Dest 2,Dest 3,Supply|{ROWS}",
        f",A,B,A,Supply|{ROWS}",
        ",Demand 1,Demand 2,Demand 3,Supply|Supply 1,4,6,8,30|Supply 2,5,3,7,20|Demand,10,25,15",
        ",A,Total Wine,Price Club,Supply|Stock,4,6,8,30|Max,5,3,7,20|Demand,10,25,15",
        "4,6,8,30|5,3,7,20|10,25,15",
        ",A,B,C,,Supply||P,4,6,8,,30||Q,5,3,7,,20||Demand,10,25,15",
        "Supply,,A,B,C|30,P,4,6,8|20,Q,5,3,7|,Demand,10,25,15",
        ",A,B,C,Supply|P,4,6,8,30|,5,3,7,20|Demand,10,25,15",
        f"Plant capacity and demand|{TABLE}||Note: our profit is 5 per unit",
        f"Distance{TABLE}||Least-cost plan,A,B,C|P,9,2,3|Q,7,2,4",
        f",A,B,C|P,,,15,15|Q,10,25,,35|,10,25,15||Cost{TABLE}",
        f"Cost{TABLE}||Transit days,A,B,C|P,1,2,3|Q,2,2,1",
        f"{COSTS}||Plant,P,Q|Supply,30,20||Store,A,B,C|Demand,10,25,15",
        f"{COSTS}||Node,Supply,Demand|P,30,|A,,10|Q,20,|B,,25|C,,15",
        f"{COSTS}||Node,Supply|P,30|Q,20|A,-10|B,-25|C,-15",
    ],
)
def test_odd_names_and_places_give_the_same_problem(write, text):
    network = load(write(text))
    assert [node.supply for node in network.nodes] == [30, 20, -10, -25, -15]
    assert [arc.cost for arc in network.arcs] == [4, 6, 8, 5, 3, 7]


@pytest.mark.parametrize(
    ("text", "problem", "cost"),
    [
        (",A,B,C,Supply|P,4,6,8,<=60|Q,5,3,7,5..20|Demand,10,≥25,15", "min-cost", 250),
        ("Profit,A,B,,Supply|P,4,-6,<=,30|,<=,<=|Demand,10,25", "min-cost", -40),
        (f"Cost{TABLE}||Capacity,A,B|P,9,20|Q,20,20", "transportation", 254),
        (f"Cost{TABLE}||Fixed cost,A,B,C|P,1,20,3|Q,20,20,1", "min-cost-extended", 294),
        (",H,X,Y,Supply|P,1,9,9,30|H,0,2,3,30|Demand,30,10,20", "transportation", 110),
        ("Supply,X,H,|9,8,1,Farm|0,2,-,H|,9,0,Demand", "min-cost", 27),
        (",A,B,C|A,0,1,8|B,5,0,1|C,1,2,0||Node,Supply|A,5|B,0|C,-5", "min-cost", 10),
        ("from,a,a,b|to,b,c,c|cost,1,5,1||node,a,c|supply,2,-2", "min-cost", 4),
        ("from,to,cost,node,supply|a,b,1,a,2|a,c,5,c,-2|b,c,1,,", "min-cost", 4),
        ("from,to,cost|a,b,1||from,to,cost|b,c,1||node,supply|a,2|c,-2", "min-cost", 4),
        ("from,to,cost|a,b,3||Notes|x,y,z||node,supply|a,2|b,-2", "min-cost", 6),
        ("from,to,cost,loss|a,b,1,20%||node,supply,demand|a,<=50,|b,,8", "min-cost-extended", 10),
        ("from,to,cost|a,b,1||node,max supply,demand,cost|a,50,,2|b,,8,", "min-cost", 24),
        ("from,to,cost|a,b,1||node,supply,min,max|a,,2,50|b,-8,,", "min-cost", 8),
        ("from,to,cost,closed|a,b,1,yes|a,b,2,||node,supply|a,1|b,-1", "min-cost", 2),
        (
            "from,to,cost|a,b,1|b,c,1||commodity,from,to,demand|x,a,c,3|y,b,c,2",
            "multi-commodity",
            8,
        ),
    ],
)
def test_a_sheet_poses_the_problem_that_its_numbers_need(write, text, problem, cost):
    network = load(write(text))
    assert (network.problem, solve(network).cost) == (problem, cost)


@pytest.mark.parametrize(
    ("text", "words", "costs"),
    [
        (f"{TABLE}||,A,B,C|P,11,12,13|Q,12,12,11", "Each of B2:D3 and B7:D8", [250, 575]),
        (f"Cost{TABLE}||,A,B,C|P,10,20,20|Q,20,10,20", "B7:D8 has a number for", [270, 310, 250]),
        (f"Cost{TABLE}||,A,B,C|P,,,10|Q,,10,", "B7:D8 has a number for", [270, 270, 250]),
        (f"Scores|{TABLE}", "may be costs or profits", [250, -310]),
        (f"{TABLE}|Quarry,1,1,1,50", "B5:D5 (“Quarry”)", [250]),
        (",A,B,Supply,Making cost|P,4,6,30,1|Q,5,3,20,9|Demand,10,5", "E2:E3", [85, 55]),
        (",A,B,Supply,Stock|P,4,6,30,5|Q,5,3,20,40|Demand,10,5", "may be the supplies", [55, 60]),
        (",A,B,Supply|P,10,5,15|Q,0,20,20|Demand,10,25", "as a plan does", [275, -525]),
        (",25,30|45,9,4|35,5,11", "may be names", [245]),
        (",A,B,Has|P,4,6,30|Q,5,3,20|Takes,10,5,", "or more costs", [55]),
        (COSTS, "supplies or its demands were not found", [7]),
        (f"{COSTS}||,Supply|P,30|Q,20|R,9||,Demand|A,10|B,25|C,15", "“R”, which has no", [250]),
        ("from,to,km|a,b,3||node,supply|a,2|b,-2", "the arcs have no costs", [6, 0, 0]),
        ("from,to,cost,toll|a,b,3,1||node,supply|a,2|b,-2", "look like costs too", [2, 6]),
        ("from,to,cost|a,b,1||from,to,cost|a,b,3||node,supply|a,2|b,-2", "differ in", [2, 6]),
        ("from,to,cost|a,b,1|b,a,2||node,required|a,1|b,-1", "a supply or a demand", [1, 2]),
    ],
)
def test_a_doubtful_sheet_asks_and_each_answer_opens_it(write, text, words, costs):
    path = write(text)
    with pytest.raises(AmbiguousInput) as question:
        load(path)
    assert words in str(question.value)
    networks = [load(path, **each.options.to_dict()) for each in question.value.readings]
    assert [solve(network).cost for network in networks] == costs


def test_the_options_in_a_question_work_on_the_command_line(tmp_path, capsys):
    rows = [line.split(",") for line in f"{TABLE}||,A,B,C|P,11,12,13|Q,12,12,11".split("|")]
    (path := tmp_path / "plan.xlsx").write_bytes(workbook(**{"May plan": rows}))
    assert main(["solve", str(path)]) == 2
    offered = capsys.readouterr().err.partition("Settle it with ")[2].rstrip(".\n")
    for flags, cost in zip(offered.split(" or "), (250, 575), strict=True):
        assert main(["solve", str(path), *shlex.split(flags)]) == 0
        assert f"cost {cost}" in capsys.readouterr().out


def test_two_scenarios_on_two_sheets_ask_for_the_sheet(tmp_path):
    may, june = (
        [line.split(",") for line in t.split("|")] for t in (TABLE, TABLE.replace("4", "2"))
    )
    (path := tmp_path / "plan.xlsx").write_bytes(workbook(May=may, June=june))
    with pytest.raises(AmbiguousInput, match="--sheet May or --sheet June"):
        load(path)
    assert solve(load(path, sheet="June")).cost == 230


def test_an_arc_list_with_a_row_for_each_commodity_is_refused(write):
    text = "commodity,from,to,cost|x,a,b,1|y,a,b,2||commodity,node,supply|x,a,1|x,b,-1"
    with pytest.raises(InputError, match="a row for each commodity"):
        load(write(text))


@pytest.mark.parametrize(
    ("text", "is_offered"),
    [
        (",A,B,C|A,0,3,9|B,3,0,4|C,9,4,0", True),
        ("km,A,B,C|A,,3,9|B,,,4|C,,,", True),
        (",A,B|B,3,|C,9,4", True),
        (",1,2,3|1,0,3,9|2,3,0,4|3,9,4,0", True),
        (COSTS, False),
        ("Cost,A,B|P,4,6|Q,5,3", False),
    ],
)
def test_distances_are_offered_if_rows_and_columns_are_the_same_places(write, text, is_offered):
    with pytest.raises(AmbiguousInput) as question:
        load(write(text))
    assert any(each.options.table == "distances" for each in question.value.readings) == is_offered
