"""What a Solver model is read as, and what the user is told of it."""

import io
import json
from fractions import Fraction

import pytest
import xlwt
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.table import Table

from netflow_gui import InputError, solve
from netflow_gui.cli.main import main
from netflow_gui.formats import registry
from netflow_gui.formats.common.import_options import AmbiguousInput, ImportOptions
from netflow_gui.formats.common.source import Source
from tests.formats.excel_solver.sheets import book_of, saved, store_model
from tests.formats.tables.test_spreadsheets import with_sheet_xml

SHIPPING = [
    [None, "Leeds", "York", "Supply"],
    ["Mill", 4, 6, 30],
    ["Dock", 5, 3, 25],
    ["Demand", 20, 30],
    [],
    [None, "Leeds", "York", "Sent"],
    ["Mill", None, None, "=SUM(B7:C7)"],
    ["Dock", None, None, "=SUM(B8:C8)"],
    ["Received", "=B7+B8", "=C7+C8", "=SUMPRODUCT(B2:C3,B7:C8)"],
]
LIMITS = [("D7:D8", "<=", "D2:D3"), ("B9:C9", "=", "B4:C4")]


def shipping(more=(), cells=(), **settings):
    """Its least cost is 185."""
    book = book_of(SHIPPING, "B7:C8", "D9", [*LIMITS, *more], **settings)
    for address, value in dict(cells).items():
        book.active[address] = value
    return book


def read(book, **options):
    data = book if isinstance(book, bytes) else saved(book)
    return registry.read(Source(data, options=ImportOptions(**options)))


def test_a_matrix_is_a_transportation_problem_named_after_its_labels():
    network = read(shipping())
    assert (network.problem, network.reading_notes) == ("transportation", ())
    supplies = {node.name: node.supply for node in network.nodes}
    assert supplies == {"Mill": 30, "Dock": 25, "Leeds": -20, "York": -30}
    arc = network.arcs[1]
    assert (arc.tail, arc.head, arc.cost, arc.data) == ("Mill", "York", 6, {"Cell": "Sheet!C7"})


def test_too_little_supply_is_infeasible_as_in_solver():
    assert solve(read(shipping(cells={"D2": 10}))).status == "infeasible"


def test_rows_and_columns_that_are_both_numbered_keep_apart():
    cells = {"A7": 1, "A8": 2, "B6": 1, "C6": 2, "B5": "Jobs"}
    assert [node.name for node in read(shipping(cells=cells)).nodes] == [
        *("Row 1", "Row 2", "Column 1", "Column 2")
    ]


@pytest.mark.parametrize("sign", ["", "-"])
def test_a_list_gives_the_directions_and_the_names_of_the_source_and_sink(sign):
    net = f"={sign}(SUMIF(A:A,F2,D:D)-SUMIF(B:B,F2,D:D))"
    rows = [
        ["From", "To", "Limit", "Flow", None, "Node", "Net", "Total"],
        ["Well", "Pump", 9, 3, None, "Pump", net, '=SUMIF(A:A,"w*",D:D)-D6'],
        ["Well", "Tank", 2, 0, None, "Tank", net.replace("F2", "F3")],
        ["Pump", "Town", 5, 3],
        ["Tank", "Town", 8, 0],
        ["Tank", "Well", 8, 0],
    ]
    limits = [("G2:G3", "=", 0), ("D2:D6", "<=", "C2:C6")]
    network = read(book_of(rows, "D2:D6", "H2", limits, maximise=True))
    assert [(arc.tail, arc.head) for arc in network.arcs] == [tuple(row[:2]) for row in rows[1:]]
    assert {n.name: n.role for n in network.nodes if n.role} == {"Well": "source", "Town": "sink"}
    assert solve(network).warnings == [
        "The plan stored in the workbook is not optimal: its flow value is 3, against 7."
    ]


def test_stock_is_an_arc_to_the_next_month_with_the_cost_of_holding_it():
    rows = [
        ["Month", "Made", "Demand", "Stock", "Cost"],
        ["May", None, 10, "=4+B2-C2", "=SUMPRODUCT(B2:B4,{5;9;9})+2*SUM(D2:D4)"],
        ["June", None, 20, "=D2+B3-C3"],
        ["July", None, 15, "=D3+B4-C4"],
    ]
    network = read(book_of(rows, "B2:B4", "E2", [("D2:D4", ">=", 0), ("B2:B4", "<=", 30)]))
    costs = {(arc.tail, arc.head): arc.cost for arc in network.arcs}
    assert (costs["Source", "May"], costs["May", "June"], costs["June", "July"]) == (5, 2, 2)
    assert solve(network).cost == 30 * 5 + 11 * 9 + 2 * (24 + 4)


def test_a_binary_cell_that_opens_a_plant_is_its_fixed_cost():
    cells = {"F2": "=30*E2", "F3": "=60*E3", "D9": "=SUMPRODUCT(B2:C3,B7:C8)+70*E2+9*E3"}
    limits = [("D7:D8", "<=", "F2:F3"), LIMITS[1], ("E2:E3", "bin", '"binary"')]
    book = shipping(cells=cells)
    store_model(book.active, "B7:C8,E2:E3", "D9", limits)
    network = read(book)
    mill = network.nodes[0]
    assert (mill.fixed_cost, mill.supply_max, mill.data) == (70, 30, {"Open cell": "Sheet!E2"})
    assert solve(network).cost == 199


@pytest.mark.parametrize(
    "objective",
    [
        "=SUMPRODUCT(Costs,Plan)",
        "=SUM(Routes[Leeds])*0+B2*B7+C2*C7+SUMPRODUCT(B3:C3*B8:C8)",
        "=SUMPRODUCT(Routes[[Leeds]:[York]],'Sheet'!$B$7:$C$8)*100%",
        "=-(-4*B7-C7*12/2)+2^0*INDEX(B2:C3,2,1)*B8+VLOOKUP(A8,A2:C3,3,FALSE)*C8",
        "=IF(B2>1,SUMPRODUCT(B2:C3,B7:C8),1/0)",
        ArrayFormula("D9", "=SUM(B2:C3*B7:C8)"),
        ArrayFormula("D9", "=MMULT(B2:C2,TRANSPOSE(B7:C7))+SUMPRODUCT(B3:C3,B8:C8)"),
    ],
)
def test_the_ways_to_write_one_objective_agree(objective):
    book = shipping(cells={"D9": objective, "A1": "Plant"})
    book.active.add_table(Table(displayName="Routes", ref="A1:D3"))
    for name, cells in (("Costs", "$B$2:$C$3"), ("Plan", "$B$7:$C$8")):
        book.defined_names[name] = DefinedName(name, attr_text=f"Sheet!{cells}")
    assert [arc.cost for arc in read(book).arcs] == [4, 6, 5, 3]


def test_a_formula_that_the_plan_does_not_reach_has_its_stored_value():
    def with_values(xml):
        xml = xml.replace("SQRT(49)</f><v", "SQRT(49)</f><v>7</v><x")
        return (
            xml.replace("100/3</f><v", "100/3</f><v>33.333333333333336</v><x")
            .replace("<x></v>", "")
            .replace("<x />", "")
            .replace("<x/>", "")
        )

    network = read(
        with_sheet_xml(saved(shipping(cells={"B2": "=SQRT(49)", "D2": "=100/3"})), with_values)
    )
    assert (network.arcs[0].cost, network.nodes[0].supply) == (7, Fraction(100, 3))


def test_a_long_chain_of_formulas_is_followed():
    cells = {f"F{row}": f"=F{row + 1}" for row in range(1, 1500)} | {"F1500": "=B7+B8", "B9": "=F1"}
    assert solve(read(shipping(cells=cells))).cost == 185


def test_a_constant_in_the_objective_is_part_of_the_cost():
    result = solve(read(shipping(cells={"D9": "=SUMPRODUCT(B2:C3,B7:C8)+1000"})))
    assert result.cost == 1185
    assert "constant part, 1000," in result.warnings[0]


@pytest.mark.parametrize("cost", [None, "-"])
def test_a_blank_cost_is_a_free_route_and_a_warning(cost):
    result = solve(read(shipping(cells={"C2": cost})))
    assert result.cost == 100
    assert result.warnings[0].endswith("does not close its route: Mill → York (C7).")
    assert read(shipping(cells={"C2": 0})).reading_notes == ()
    assert read(shipping([("C7", "=", 0)], {"C2": cost})).reading_notes == ()


@pytest.mark.parametrize(
    ("plan", "warnings"),
    [
        ([20, 5.0000000001, 0, 25], []),
        (
            [0, 30, 20, 0],
            ["The plan stored in the workbook is not optimal: its cost is 280, against 185."],
        ),
        ([20, 30, 0, 0], ["The plan stored in the workbook breaks D7 <= D2."]),
    ],
)
def test_the_stored_plan_is_judged(plan, warnings):
    cells = zip(("B7", "C7", "B8", "C8"), plan, strict=True)
    assert solve(read(shipping(cells=cells))).warnings == warnings


def test_cells_may_be_negative_if_solvers_option_is_off_or_they_have_their_own_bound():
    assert solve(read(shipping(neg=2))).status == "unbounded"
    assert solve(read(shipping([("B8", ">=", -5)]))).cost == 165


def test_integers_are_ignored_if_solvers_option_says_so():
    more, cells = [("B7:C8", "int", '"integer"')], {"D3": 25.5}
    assert solve(read(shipping(more, cells))).cost == 185
    assert solve(read(shipping(more, cells, rlx=1))).cost == 183.5


@pytest.mark.parametrize(
    ("more", "cells", "message"),
    [
        (
            [("F1:F2", ">=", 9)],
            {"F1": "=B7+2*C8", "F2": "=B7+C8"},
            "no network: .* F2 >= 9 is the third",
        ),
        ([("F1", "<=", 9)], {"F1": "=G1", "G1": "=B7*C7"}, "on F1 .* cell G1 is not linear"),
        ([], {"D9": "=MAX(B7:C8)"}, "The objective .* cell D9 is not linear"),
        ([], {"D9": "=SQRT(B7)"}, "cell D9 uses SQRT"),
        ([], {"D9": '=SUM(INDIRECT("B7"))'}, "cell D9 uses INDIRECT"),
        ([], {"B9": "=F1", "F1": "=B9+B7"}, "circular reference"),
        ([], {"C3": "#N/A"}, "cell C3 holds the error #N/A"),
        ([], {"D9": "=" + "(" * 500 + "B7" + ")" * 500}, "cannot be read"),
        ([], {"D9": "=SUM(F1:XFD1000000)"}, "over the limit"),
        ([], {"D9": "=B7*((9^300)^300)^300"}, "too many digits"),
        ([("B7:C8", "dif", 0)], {}, "constraint on B7 is not linear"),
        ([("#REF!", "<=", 1)], {}, "Constraint 3 .* deleted cells"),
        ([("B7", "<=", 1), ("B7", ">=", 2)], {}, "B7 >= 2 contradicts"),
    ],
)
def test_what_is_no_network_is_refused_with_its_place(more, cells, message):
    with pytest.raises(InputError, match=f"Sheet “Sheet”: .*{message}"):
        read(shipping(more, cells))


def test_several_models_are_a_question_that_the_sheet_settles(tmp_path, capsys):
    book = shipping()
    store_model(book.copy_worksheet(book.active), "B7:C8", "D9", LIMITS, maximise=True)
    with pytest.raises(AmbiguousInput, match='--sheet Sheet or --sheet "Sheet Copy"'):
        read(book)
    book.save(path := tmp_path / "two.xlsm")
    assert main(["solve", "--json", str(path), "--sheet", "sheet copy"]) == 0
    assert json.loads(capsys.readouterr().out)["profit"] == 280


def test_the_cells_are_read_as_a_table_if_the_user_says_where_it_is():
    book = shipping(cells={"D9": "=SQRT(B7)"})
    network = read(book, ranges=("costs=B2:C3", "supplies=D2:D3", "demands=B4:C4"))
    assert solve(network).cost == 185


def test_a_model_that_cannot_be_read_is_warned_of():
    book = xlwt.Workbook()
    page = book.add_sheet("Plan")
    for row, values in enumerate(SHIPPING[:4]):
        for column, value in enumerate(values):
            page.write(row, column, value)
    # xlwt writes no defined names, but a name is stored as text, like that of a sheet.
    book.add_sheet("solver_adj")
    book.save(data := io.BytesIO())
    assert "Save it as .xlsx" in read(data.getvalue()).reading_notes[0]
    deleted = book_of(SHIPPING[:4], "#REF!", "D9", [])
    assert "lost its changing cells" in read(deleted).reading_notes[0]
