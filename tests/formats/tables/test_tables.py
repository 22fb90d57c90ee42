"""Tables as people have them: each form must give the same network."""

import csv
import datetime
import io
from fractions import Fraction

import openpyxl
import pytest

from netflow_gui import Arc, InputError, Network, Node, load, save, solve
from netflow_gui.base.numbers import INFINITY
from netflow_gui.cli.main import main
from netflow_gui.formats.common.import_options import AmbiguousInput

PLAIN = "from,to,lower,upper,cost\nKöln,007,1,1250,0.1\n007,NA,0,,2.5\nNA,1.10,0,7,-3\n"
ARCS = [
    Arc("Köln", "007", lower=1, upper=1250, cost=Fraction(1, 10)),
    Arc("007", "NA", cost=Fraction(5, 2)),
    Arc("NA", "1.10", upper=7, cost=-3),
]
FORMS = {
    "mark": PLAIN.encode("utf-8-sig"),
    "utf-16": PLAIN.replace(",", "\t").encode("utf-16"),
    "utf-16 without a mark": PLAIN.encode("utf-16-le"),
    "code page": PLAIN.encode("cp1252"),
    "windows lines": PLAIN.replace("\n", "\r\n"),
    "old mac lines": PLAIN.replace("\n", "\r"),
    "title and gaps": "Plan for May,,,,\n\n" + PLAIN.replace("\n", "\n,,,,\n"),
    "spaces": PLAIN.replace(",", " , "),
    "infinity": PLAIN.replace(",,", ",∞,"),
    "inf": PLAIN.replace(",,", ",inf,"),
    "index": ",Start,End,LowerBound,u_ij,c_ij\n"
    + "".join(f"{n},{line}\n" for n, line in enumerate(PLAIN.splitlines()[1:])),
    "order": "COST,Head,Capacity,Tail,min\n0.1,007,1250,Köln,1\n2.5,NA,,007,\n-3,1.10,7,NA,0",
    "german": "von;nach;min;Kapazität;Kosten\nKöln;007;1;1.250;0,10 €\n007;NA;0;;2,50 €\n"
    "NA;1.10;0;7;-3,00 €",
    "dollars": 'origin,destination,lower,upper,Cost ($)\nKöln,007,1,"1,250",$0.10\n'
    "007,NA,0,,$2.50\nNA,1.10,0,7,($3.00)\nTotal,,1,,",
    "aligned": "from   to    lower  upper  cost\n-----  ----  -----  -----  ----\n"
    "Köln   007       1   1250   0.1\n007    NA        0          2.5\n"
    "NA     1.10      0      7    -3\n",
    "markdown": "| from | to | lower | upper | cost |\n|---|---|---|---|---|\n"
    + "".join(f"|{line.replace(',', '|')}|\n" for line in PLAIN.splitlines()[1:]),
}
ROUTES = [("A", "X", 4), ("A", "Y", 6), ("B", "Y", 3), ("B", "Z", 1)]
TRANSPORTATION = {
    "last": ",X,Y,Z,Supply\nA,4,6,-,30\nB,M,3,1,20\nDemand,10,25,15,\n",
    "with a total": "Freight\nFrom/To;X;Y;Z;Supply\nA;4;6;;30\nB;;3;1;20\nDemand;10;25;15;50\n",
    "first": ",Supply,X,Y,Z\nDemand,,10,25,15\nA,30,4,6,-\nB,20,-,3,1\n",
    "aligned": "        X   Y   Z  supply\nA       4   6   -      30\nB       M   3   1      20\n"
    "demand 10  25  15\n",
}


@pytest.fixture
def read(tmp_path):
    def read(content, name="table.csv", **options):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return load(tmp_path / name, **options)

    return read


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(data := io.BytesIO())
    return data.getvalue()


@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_an_arc_list_gives_the_same_arcs(read, form):
    assert read(FORMS[form]).arcs == read(PLAIN).arcs == ARCS


@pytest.mark.parametrize("form", TRANSPORTATION)
def test_every_form_of_a_transportation_table_gives_the_same_problem(read, form):
    network = read(TRANSPORTATION[form])
    assert [(arc.tail, arc.head, arc.cost) for arc in network.arcs] == ROUTES
    assert [node.supply for node in network.nodes] == [30, 20, -10, -25, -15]
    assert (network.problem, solve(network).cost) == ("transportation", 190)


def test_a_workbook_keeps_tenths_and_names_and_finds_its_node_sheet(read):
    nodes = [["Node", "Demand"], ["007", -4], ["NA", 4]]
    arcs = [["Routes"], [], ["From", "To", "Cost"], ["007", "NA", 0.1]]
    network = read(workbook(Notes=[["Read me"]], Places=nodes, Routes=arcs), "book.xlsx")
    assert [(node.name, node.supply) for node in network.nodes] == [("007", 4), ("NA", -4)]
    assert solve(network).cost == Fraction(2, 5)
    assert "“Notes”" in network.reading_notes[0]


def test_a_number_that_a_spreadsheet_took_for_a_date_is_refused_at_its_cell(read):
    rows = [["From", "To", "Cost"], ["a", "b", datetime.date(2026, 1, 3)]]
    with pytest.raises(InputError, match=r"ow 2, column C \(Cost\)"):
        read(workbook(Arcs=rows), "book.xlsx")


def test_a_column_that_is_not_used_is_named(read):
    assert "“lowr”" in read("from,to,lowr,cost\na,b,1,2\n").reading_notes[0]


@pytest.mark.parametrize(
    ("content", "place", "choice", "uppers"),
    [
        (
            'from,to,upper\na,b,"1,250"',
            "Row 2, column C",
            "decimal",
            {"point": 1250, "comma": 1.25},
        ),
        ("from;to;upper\na;b;1.250", "Row 2, column C", "decimal", {"point": 1.25, "comma": 1250}),
        ("from,to,cap\na,b,-1", "Row 2, column C", "minus_one", {"unlimited": INFINITY, "zero": 0}),
        (
            workbook(Arcs=[["from", "to", "upper"], ["a", "b", "=2*3"]]),
            "ow 2, column C",
            "unstored",
            {"blank": INFINITY},
        ),
    ],
    ids=["comma", "point", "minus one", "formula"],
)
def test_what_is_ambiguous_is_asked_and_an_option_settles_it(read, content, place, choice, uppers):
    with pytest.raises(AmbiguousInput, match=f"{place}.*--{choice.replace('_', '-')}"):
        read(content)
    for answer, upper in uppers.items():
        assert read(content, **{choice: answer}).arcs[0].upper == upper


def test_the_command_line_asks_for_the_sign_of_an_imbalance(tmp_path, capsys):
    (tmp_path / "a.csv").write_text("Start,End,Miles\nA,B,3\n")
    (tmp_path / "n.csv").write_text("Node,Imbalance\nA,-2\nB,2\n")
    command = ["solve", str(tmp_path / "a.csv"), "--nodes", str(tmp_path / "n.csv")]
    assert main(command) == 2
    assert "n.csv, row 1, column B (Imbalance)" in capsys.readouterr().err
    assert main([*command, "--column", "Imbalance=demand", "--column", "Miles=cost"]) == 0
    assert "cost 6" in capsys.readouterr().out
    assert main([*command, "--column", "Imbalance=supply", "--column", "Miles=cost"]) == 3
    assert main([*command, "--column", "Imbalance=demand"]) == 2
    assert "--column Miles=cost" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("from,to,cost\na,b,cheap\n", "Row 2, column C (cost): “cheap”"),
        ("from,to,cost\na,,1\nb,c,1\n", "Row 2, column B (to): a node's name is missing"),
        ("from,to,lower,upper\na,b,5,2\n", "Row 2: Arc 1 (a → b)"),
        ("from,to,cost\na,b,1,5\nb,c,2\n", "Row 2 has more cells"),
        ("from,to\na,#N/A\n", "Row 2, column B (to): “#N/A” is a spreadsheet's error"),
        ("from,to,upper\na,b,n/a\n", "a blank is no limit"),
        ("p,q\na,b\n", "no column is known as “from” and “to”"),
        ("node,supply\na,1\n", "This is a list of nodes"),
    ],
)
def test_a_bad_table_is_refused_with_its_place(read, content, words):
    with pytest.raises(InputError) as refusal:
        read(content)
    assert words in str(refusal.value)


def test_a_table_without_titles_is_mapped_by_letters(read):
    network = read("a,b,3\nb,c,4\n", columns={"A": "from", "B": "to", "C": "cost"})
    assert network.arcs == [Arc("a", "b", cost=3), Arc("b", "c", cost=4)]


def test_a_guessed_code_page_is_told_and_can_be_overruled(read):
    content = "from,to\nŁódź,Gdańsk\n".encode("cp1250")
    assert "cp125" in read(content).reading_notes[0]
    assert read(content, encoding="cp1250").arcs == [Arc("Łódź", "Gdańsk")]


def test_a_name_like_a_formula_stays_text_in_networks_and_answers(tmp_path):
    network = Network(
        [Node("=A1+1", supply=2), Node("@x", supply=-2)], [Arc("=A1+1", "@x", cost=3)]
    )
    save(network, tmp_path / "n.netflow")
    for suffix in ("xlsx", "csv"):
        save(network, tmp_path / f"n.{suffix}")
        assert (
            main(["solve", str(tmp_path / "n.netflow"), "-o", str(tmp_path / f"r.{suffix}")]) == 0
        )
    for name in ("n", "r"):
        cell = openpyxl.load_workbook(tmp_path / f"{name}.xlsx")["Arcs"]["A2"]
        assert (cell.value, cell.data_type) == ("=A1+1", "s")
        rows = list(csv.reader(io.StringIO((tmp_path / f"{name}.csv").read_text("utf-8-sig"))))
        assert rows[1][:2] == ["'=A1+1", "'@x"]


def test_an_answer_holds_flows_reduced_costs_and_prices(tmp_path):
    arcs = [Arc("a", "b", upper=1, cost=2), Arc("a", "b", cost=5)]
    save(Network([Node("a", supply=3), Node("b", supply=-3)], arcs), tmp_path / "n.netflow")
    main(["solve", str(tmp_path / "n.netflow"), "-o", str(tmp_path / "r.xlsx")])
    book = openpyxl.load_workbook(tmp_path / "r.xlsx")
    arcs, nodes = (
        {c[0]: c[1:] for c in zip(*book[s].values, strict=True)} for s in ("Arcs", "Nodes")
    )
    assert (arcs["Flow"], arcs["Reduced cost"]) == ((1, 2), (-3, 0))
    assert nodes["Price"][1] - nodes["Price"][0] == 5


def test_one_stray_byte_does_not_turn_utf8_into_a_code_page(read):
    with pytest.raises(AmbiguousInput, match="Line 3"):
        read("from,to\nKöln,Łódź\n".encode() + b"a,\xe9")


@pytest.mark.parametrize("twin", ["KÖLN", "Ko\u0308ln", "Köln."])
def test_names_that_look_alike_are_named(read, twin):
    assert any("look alike" in note for note in read(f"from,to\nKöln,{twin}").reading_notes)


@pytest.mark.parametrize("delimiter", ";\t,")
def test_titles_of_several_words_neither_mislead_the_parting_nor_are_guessed_in_silence(
    read, delimiter
):
    rows = "Origin depot|Ship to|Distance (km)|Rate €/t|Max tonnes|Max speed\nSt Ives|Hull|9|2|7|80"
    network = read(rows.replace("|", delimiter))
    data = {"Distance (km)": 9, "Max speed": 80}
    assert network.arcs == [Arc("St Ives", "Hull", upper=7, cost=2, data=data)]
    assert "“Rate €/t” as cost" in network.reading_notes[0]
    assert "“Max speed”" in network.reading_notes[1]


def test_a_sheet_of_unknown_titles_beside_the_nodes_is_taken_for_the_arcs(read):
    book = workbook(
        Notes=[["Read me"]], Sites=[["Node", "Supply"], ["a", 0]], Lanes=[["P", "Q"], ["a", "b"]]
    )
    with pytest.raises(AmbiguousInput, match="Lanes"):
        read(book, "book.xlsx")
    assert read(book, "book.xlsx", columns={"P": "from", "Q": "to"}).arcs == [Arc("a", "b")]


def test_remarks_and_totals_beside_a_transportation_table_are_named_and_left_out(read):
    network = read(
        "Plant,Region,A,B,Supply,Total\nP,North,1,2,5,3\nQ,South,3,4,6,7\nDemand,all,4,7,,\n"
    )
    assert network.arcs == read(",A,B,Supply\nP,1,2,5\nQ,3,4,6\nDemand,4,7,\n").arcs
    assert network.reading_notes == (
        "Row 1, column B (Region) is not used.",
        "Row 1, column F (Total) is not used.",
    )
    with pytest.raises(InputError, match="Row 4, column C: this supply or demand is missing"):
        read(",A,B,Supply\nP,1,2,5\nQ,3,4,6\nDemand,4,,\n")


TABLE = "Mill,4,6,30\nKiln,5,3,20\n"
LANES = [["From", "To", "Cost"], ["a", "b", 2], ["a", "c", 3]]


@pytest.mark.parametrize(
    ("content", "cost", "note"),
    [
        (
            "Unit "
            "cost,A,B\nMill,4,6\nKiln,5,3\n\nShipments,A,B,Total,,Supply\nMill,10,20,30,<=,30\n"
            "Kiln,0,20,20,<=,20\nTotal,10,40\n,=,=\nDemand,10,40\n",
            220,
            "The costs are read from row 2 on",
        ),
        (f",A,B,Supply\n{TABLE}Average,1,1,25\nDemand,10,40,\n", 220, "left out: row 4"),
        (f"Profit per unit\n,A,B,Supply\n{TABLE}Demand,10,40,\n", -260, "are maximised"),
        ("From,To,Weight (kg),Rate\na,b,900,2\n\nNode,Supply\na,1\nb,-1\n", 2, "“Weight (kg)”"),
        ("From,To,Cost\n1,2,7\n\nID,Name,Supply\n1,Hull,1\n2,York,-1\n", 7, "not used: “Name”"),
        (
            "From,To,Cost,Direction\nb,a,$-,both\nb,c,€3,one-way\na,c,$9,\n\nNode,Supply\na,1\nb,0\nc,-1\n",
            3,
            "$ and €",
        ),
    ],
)
def test_a_planners_sheet_is_read_as_meant_and_says_how(read, content, cost, note):
    network = read(content)
    assert (solve(network).cost, note in " ".join(network.reading_notes)) == (cost, True)


@pytest.mark.parametrize("names", [True, False])
def test_costs_alone_are_an_assignment(read, names):
    rows = ["Driver,R1,R2,R3", "Ann,4,2,9", "Bob,2,5,3", "Cy,9,3,1"]
    content = "\n".join(rows if names else [row.partition(",")[2] for row in rows[1:]])
    assert solve(read(content, table="assignment")).cost == 5
    assert "read as the demands" in read(content, table="transportation").reading_notes[0]


def test_sheets_of_plants_and_customers_are_joined_and_two_scenarios_are_not(read):
    plants, customers = [["Site", "Supply"], ["a", 5]], [["Demand", "Node"], [1, "b"], [4, "c"]]
    network = read(workbook(Lanes=LANES, Plants=plants, Customers=customers), "b.xlsx")
    assert ([node.supply for node in network.nodes], network.reading_notes) == ([5, -1, -4], ())
    network = read(workbook(Lanes=LANES, Plants=plants, Other=plants), "b.xlsx")
    assert "These sheets are not read: “Other”." in network.reading_notes


def test_merged_cells_share_their_value_and_a_hidden_sheet_comes_last(read):
    book = openpyxl.load_workbook(io.BytesIO(workbook(Old=LANES[:2], New=[["Plan"], *LANES])))
    book["Old"].sheet_state, book.active = "hidden", 1
    for span in ("A1:C1", "A3:A4", "C3:C4"):
        book["New"].merge_cells(span)
    book.save(data := io.BytesIO())
    network = read(data.getvalue(), "b.xlsx")
    assert network.arcs == [Arc("a", "b", cost=2), Arc("a", "c", cost=2)]
    assert all(span in " ".join(network.reading_notes) for span in ("A3:A4", "C3:C4"))
    assert "is hidden" in " ".join(read(data.getvalue(), "b.xlsx", sheet="Old").reading_notes)


def test_a_workbooks_column_without_a_title_is_named_and_can_be_given_a_role(read):
    book = workbook(Lanes=[["From", "To"], ["a", "b", 7]])
    assert "not used: column C" in read(book).reading_notes[0]
    assert read(book, columns={"C": "cost"}).arcs == [Arc("a", "b", cost=7)]


def test_hidden_rows_and_columns_are_read_and_named(read):
    book = openpyxl.load_workbook(io.BytesIO(workbook(Lanes=LANES)))
    book.active.row_dimensions[3].hidden = book.active.row_dimensions[9].hidden = True
    book.active.column_dimensions.group("B", "F", hidden=True)
    book.save(data := io.BytesIO())
    network = read(data.getvalue(), "b.xlsx")
    assert network.arcs == [Arc("a", "b", cost=2), Arc("a", "c", cost=3)]
    assert network.reading_notes[:2] == (
        "Sheet “Lanes”: row 3 is hidden, but read like the others.",
        "Sheet “Lanes”: columns B and C are hidden, but read like the others.",
    )


SITES = {
    "Plants": [["name", "capacity"], ["a", 5]],
    "Customers": [["name", "demand"], ["b", 1], ["c", 4]],
    "Staff": [["name", "phone"], ["Ann", 123]],
}


@pytest.mark.parametrize("key", ["capacity", "node:capacity", "B", "node:B"])
def test_a_role_for_one_column_leaves_the_other_sheets_alone(tmp_path, key):
    book, project = tmp_path / "b.xlsx", tmp_path / "b.netflow"
    book.write_bytes(workbook(Lanes=LANES, **SITES))
    assert main(["convert", str(book), str(project), "--column", f"{key}=supply"]) == 0
    assert [(n.supply, n.capacity) for n in load(project).nodes] == [
        (supply, INFINITY) for supply in (5, -1, -4)
    ]


def test_letters_for_the_arcs_do_not_make_arcs_of_the_nodes(read):
    book = workbook(Sites=[["Node", "Supply"], ["a", 2]], Lanes=[["P", "Q"], ["a", "b"]])
    for content in (book, "from,to\na,b\n\nNode,Supply\na,2\n"):
        network = read(content, columns={"arc:A": "to", "arc:B": "from"})
        assert (network.arcs, network.nodes[0]) == ([Arc("b", "a")], Node("a", supply=2))


def test_a_letter_from_the_preview_is_not_also_a_title(read):
    network = read("from,to,km,c\na,b,7,2\n", columns={"arc:C": "upper"})
    assert network.arcs == [Arc("a", "b", upper=7, cost=2)]


def test_a_title_of_any_joined_sheet_can_be_given_a_role(read):
    sheets = {"One": [["Node", "Supply"], ["a", 5]], "Two": [["Node", "Output"], ["b", 2]]}
    network = read(workbook(Lanes=LANES, **sheets), columns={"Output": "supply"})
    assert [node.supply for node in network.nodes] == [5, 2, 0]


def test_from_and_to_above_a_transportation_table_are_no_header(read):
    network = read("From,To,,,\n" + TRANSPORTATION["last"])
    assert [(arc.tail, arc.head, arc.cost) for arc in network.arcs] == ROUTES
