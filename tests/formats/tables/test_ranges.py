"""Reading the cells that the user points at."""

import json

import pytest

from netflow_gui import Arc, InputError, load, solve
from netflow_gui.formats.common.import_options import ImportOptions
from netflow_gui.formats.tables.bad_cells import BadCellsError
from netflow_gui.formats.tables.reader import summary
from tests.formats.tables.test_tables import workbook

SCATTERED = "4,6,,30,Mill\n5,3,,20,Kiln\n\n10\n40\n,,Leeds,York\n"
MAPPING = {"costs": "A1:B2", "supplies": "D1:D2", "demands": "A4:A5"}


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        path = tmp_path / "sheet"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return load(path, **options)

    return read


def test_ranges_may_lie_anywhere_and_names_are_optional(read):
    assert solve(read(SCATTERED, ranges=MAPPING)).cost == 220
    network = read(SCATTERED, ranges=MAPPING | {"origins": "E1:E2", "destinations": "C6:D6"})
    assert [node.name for node in network.nodes] == ["Mill", "Kiln", "Leeds", "York"]
    assert summary(network) == "2 origins, 2 destinations, supply 50, demand 50"


def test_amounts_on_another_sheet_are_matched_by_name(read):
    book = workbook(
        **{"Cost's": [["", "A", "B"], ["P", 4, 6], ["Q", 5, 3]]},
        Sites=[["Q", 20], ["P", 30], ["B", 40], ["A", 10]],
    )
    ranges = ["costs='Cost''s'!$B$2:$C$3", "supplies=sites!B1:B2", "demands=Sites!B3:B4"]
    assert [node.supply for node in read(book, ranges=ranges).nodes] == [30, 20, -10, -40]


def test_columns_of_one_length_are_a_list_of_arcs(read):
    columns = {"origins": "A1:A2", "destinations": "B1:B2", "costs": "C1:C2"}
    network = read("a,b,3,,a,2\nb,c,4,,c,2\n", ranges=columns | {"supplies": "F1", "demands": "F2"})
    assert network.arcs == [Arc("a", "b", cost=3), Arc("b", "c", cost=4)]
    assert summary(network) == "3 nodes, 2 arcs, supply 2, demand 2"


def test_a_matrix_takes_its_amounts_from_a_list_of_nodes(read):
    text = ",A,B\nP,4,6\nQ,5,3\n\nNode,Supply\nA,-10\nQ,20\nP,<=90\nB,-40\n"
    network = read(text, ranges={"costs": "B2:C3", "nodes": "A5:B9"})
    assert summary(network) == "4 nodes, 4 arcs, supply 20 to 110, demand 50"


@pytest.mark.parametrize(
    ("text", "cells"),
    [
        (",A,B,Supply\nP,4,cheap,30\nQ,?,3,-2\nDemand,10,,\n", ["C2", "B3", "D3", "C4"]),
        ("from,to,cost,upper\na,,x1,2\nb,c,x1,n/a\n", ["B2", "D3", "C2", "C3"]),
        ("from,to,supply,demand\na,b,5,2\na,c,6,3\n", ["C3"]),
        ("from,to\nMILL,shop\nMill,shop.\n\nnode,supply\nMill,1\nshop,-1\n", ["A2", "B3"]),
        ("from,to,supply,demand\nMill,b,5,2\nMILL,c,5,3\n", ["C3"]),
    ],
)
def test_every_bad_cell_is_reported(read, text, cells):
    with pytest.raises(BadCellsError) as refusal:
        read(text)
    assert [str(each.cell) for each in refusal.value.cells] == cells
    assert all(cell in str(refusal.value) for cell in cells[1:])


@pytest.mark.parametrize(
    ("ranges", "words"),
    [
        (["prices=A1:B2"], "“prices” is no role of a range"),
        (["A1:B2"], "needs a role and its cells"),
        (["costs=A1-B2"], "is no range of cells"),
        (["costs=Plan!A1:B2"], "there is no sheet “Plan”"),
        (["costs=X90:Y99"], "these cells are all empty"),
        (MAPPING | {"supplies": "A1:B2"}, "must be one row or one column"),
        (MAPPING | {"demands": "A4"}, "but the costs have 2 destinations"),
    ],
)
def test_a_bad_range_is_refused_with_the_reason(read, ranges, words):
    with pytest.raises(InputError, match=words):
        read(SCATTERED, ranges=ranges)


def test_options_go_through_json():
    options = ImportOptions.from_dict({"ranges": MAPPING, "nodes": "n.csv", "header_row": 0})
    assert ImportOptions.from_dict(json.loads(json.dumps(options.to_dict()))) == options
