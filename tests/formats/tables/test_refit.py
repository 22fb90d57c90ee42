"""Fitting ranges to a sheet that has changed."""

import pytest

from netflow_gui.formats.tables.ranges import RoleRange
from netflow_gui.formats.tables.refit import edges_of, refitted
from netflow_gui.formats.tables.sheet import Sheet

LISTS = "from,to,km;a,b,1;b,c,2;;node,b;a,1;Total,1", "arcs=A1:C3 nodes=A5:B6"
COLUMNS = "p,q,km;a,b,1;b,c,2", "origins=A2:A3 destinations=B2:B3 costs=C2:C3"
MATRIX = ",X,Y,Has;A,1,2,5;B,3,4,5;Needs,5,5", "costs=B2:C3 supplies=D2:D3 demands=B4:C4"


def fitted(before, ranges, after):
    old, new = (Sheet([row.split(",") for row in text.split(";")]) for text in (before, after))
    ranges = [*map(RoleRange.parse, ranges.split())]
    return [" ".join(map(str, each)) for each in refitted(ranges, edges_of(ranges, [old]), [new])]


@pytest.mark.parametrize(
    ("before", "after", "ranges"),
    [
        (LISTS, "from,to,km;a,b,1;b,c,2;c,d,3;;node,b;a,1;d,2;Total,3", "arcs=A1:C4 nodes=A6:B8"),
        (LISTS, "from,to,km;a,b,1;;node,b;a,1;Total,1", "arcs=A1:C2 nodes=A4:B5"),
        (COLUMNS, "p,q,km;a,b,1;b,c,2;c,d,3", "origins=A2:A4 destinations=B2:B4 costs=C2:C4"),
        (
            MATRIX,
            ",X,Y,Z,Has;A,1,2,3,5;B,3,4,3,5;C,1,1,1,5;Needs,5,5,5",
            "costs=B2:D4 supplies=E2:E4 demands=B5:D5",
        ),
    ],
)
def test_ranges_follow_what_has_grown_or_shrunk(before, after, ranges):
    assert fitted(*before, after) == [ranges, ""]
    assert fitted(*before, before[0]) == [before[1], ""]


def test_a_list_with_an_empty_row_keeps_its_end():
    text = "from,to,km;a,b,1;;b,c,2"
    assert fitted(text, "arcs=A1:C4", f"{text};c,d,3") == ["arcs=A1:C5", ""]


def test_a_column_under_another_title_does_not_fit():
    assert fitted(*COLUMNS, "p,q,toll,km;a,b,9,1;b,c,9,2")[1] == "costs=C2:C3"


def test_a_range_that_ends_among_empty_cells_keeps_its_size():
    assert fitted(COLUMNS[0], "arcs=A1:C9", COLUMNS[0]) == ["arcs=A1:C9", ""]


def test_an_empty_row_among_the_origins_does_not_end_the_matrix():
    text = ",X,Y;A,1,2;;B,3,4"
    assert fitted(text, "costs=B2:C4", text) == ["costs=B2:C4", ""]
