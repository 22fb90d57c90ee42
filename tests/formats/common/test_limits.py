"""Reading costs what the content costs, and what lies past a limit is refused."""

import io
import json
from fractions import Fraction

import openpyxl
import pytest

from netflow_gui import Arc, Commodity, InputError, Network, Node, load
from netflow_gui.formats import registry
from netflow_gui.formats.common.source import Source
from tests.formats.test_any_format import repacked
from tests.networks import SAMPLES

FAULTS = SAMPLES / "faults"
FRACTIONS = [Fraction(1, 10**90 + n) for n in range(3000)]


def read(content):
    return registry.read(Source(content.encode() if isinstance(content, str) else content))


def workbook_with(cells, merged=()):
    book = openpyxl.Workbook()
    for row in (["from", "to", "cost"], ["a", "b", 1]):
        book.active.append(row)
    for place, value in cells.items():
        book.active[place] = value
    for span in merged:
        book.active.merged_cells.add(span)
    book.save(data := io.BytesIO())
    return data.getvalue()


@pytest.mark.parametrize("last_title", ["", "Supply"])
def test_empty_columns_cost_nothing_in_the_rows_below(last_title):
    header = "from,to,cost" + "," * 4990 + last_title
    network = read(header + "\n" + "a,b,1\n" * 100_000 + "\nnode,supply\nDemand,0\n")
    assert (len(network.arc_table), network.arc_table.cost.sum()) == (100_000, 100_000)


def test_a_styled_empty_cell_is_not_content():
    assert load(FAULTS / "styled-empty-cell.xlsx").arcs == [Arc("a", "b", upper=3, cost=1)]


def test_a_far_value_in_a_workbook_is_read_or_refused_at_its_cell():
    assert len(read(workbook_with({"A900000": "c", "B900000": "d"})).arcs) == 2
    with pytest.raises(InputError, match="row 9, column XFD: 16,384 columns"):
        read(workbook_with({"XFD9": 1}))
    with pytest.raises(InputError, match=r"column GAA: .* spread over"):
        read(workbook_with({f"GAA{row}": 1 for row in range(3, 1500)}))


def test_a_huge_merged_range_is_refused():
    with pytest.raises(InputError, match="merged cells C2:XFD9000"):
        read(workbook_with({"A9000": "c"}, ["C2:XFD9000"]))


def test_a_number_beyond_a_float_is_refused():
    with pytest.raises(InputError, match=r"row 2, column C \(upper\): .*100 digits"):
        load(FAULTS / "huge-bound.xlsx")
    with pytest.raises(InputError, match=r"row 2, column C \(cost\): .*100 digits"):
        read(repacked(lambda _, part: part.replace(b"<v>1.5<", b"<v>1e-999<")))


def test_dimacs_nodes_that_no_line_names_are_left_out_if_they_are_very_many():
    network = load(FAULTS / "far-node-number.min")
    assert network.nodes == [Node("1"), Node("4999999")]
    assert network.arcs == [Arc("1", "4999999", upper=3, cost=1)]
    assert "4,999,997 occur in no line and are left out" in network.reading_notes[1]
    assert read("p max 5000000 1\nn 7 s\nn 9 t\na 7 9 2").nodes[1] == Node("9", role="sink")
    assert len(read("p min 50 1\na 1 2 0 3 1").nodes) == 50


SPARSE = {
    "assignment": "p asn 5000000 1\nn 1\na 1 2 3\n",
    "roads": "<NUMBER OF NODES> 5000000\n" + "\n" * 300_000 + "1 2 3 4 5 ;\n",
    "aligned": "from  to" + "  w" * 4000 + "\n" + "a     b\n" * 50_000,
    "transportation": ",Supply" + ",w" * 4000 + "\nDemand,,1\n" + "a,1\n" * 50_000,
    "attributes": "graph [" + "".join(f"node [ id {n} a{n} 1 ]" for n in range(4000)) + "]",
}


@pytest.mark.parametrize("kind", SPARSE)
def test_a_small_file_that_spans_a_huge_network_is_refused(kind):
    with pytest.raises(InputError, match="over the limit"):
        read(SPARSE[kind])


def lines(pattern):
    return "".join(pattern.format(each) + "\n" for each in FRACTIONS)


DENOMINATORS = {
    "list": "from,to,cost\n" + lines("a,b,{}"),
    "transportation": ",X,Supply\n" + lines("a,{},1") + "Demand,1,",
    "dimacs": "p min 2 3000\n" + lines("a 1 2 0 1 {}"),
    "supplies": "p min 3000 0\n" + "".join(f"n {n} {b}\n" for n, b in enumerate(FRACTIONS, 1)),
    "tntp": "<NUMBER OF NODES> 2\n" + lines("1 2 {} 1 1 ;"),
    "gml": "graph [ node [ id 1 ]\n" + lines('edge [ source 1 target 1 weight "{}" ]') + "]",
    "project": json.dumps(
        {
            "format": "netflow",
            "version": 1,
            "nodes": [{"name": str(n), "supply": str(b)} for n, b in enumerate(FRACTIONS)],
        }
    ),
}


@pytest.mark.parametrize("kind", DENOMINATORS)
def test_many_huge_denominators_are_refused_in_a_file(kind):
    with pytest.raises(InputError, match="common denominator"):
        read(DENOMINATORS[kind])


def test_many_huge_denominators_are_refused_from_python():
    with pytest.raises(InputError, match=r"“cost”.*common denominator"):
        Network([Node("a")], [Arc("a", "a", cost=each) for each in FRACTIONS])
    goods = [Commodity(str(n), {"a": each}) for n, each in enumerate(FRACTIONS)]
    with pytest.raises(InputError, match=r"commodities.*common denominator"):
        Network([Node("a")], commodities=goods)
    assert Network([Node("a")], [Arc("a", "a", cost=Fraction(1, n)) for n in range(1, 3000)])
