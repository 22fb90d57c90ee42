import gzip

import pytest

from netflow_gui import Commodity, InputError, load, save, solve

FILES = {
    "Town_net.tntp": """<NUMBER OF ZONES> 3
<NUMBER OF NODES> 4\t\t
<FIRST THRU NODE> 4
<NUMBER OF LINKS> 4
<END OF METADATA>

~ from to capacity length time b power speed toll type ;
\t1\t2\t10\t1\t1\t0.15\t4\t0\t0\t1\t;
\t2\t3\t10\t1\t1\t0.15\t4\t0\t0\t1\t;
\t1\t4\t4.5\t9\t3\t0.15\t4\t0\t0\t1\t;
\t4\t3\t10\t9\t0.1\t0.15\t4\t0\t0\t1;
""",
    "TOWN_Trips.TNTP": """<NUMBER OF ZONES> 3
<END OF METADATA>
Origin \t1
  1 : 7.0;  2 : 2.0;
  3 : 6.0;
Origin 2
  3 : 0.0;
""",
    "town_node.tntp": "Node X Y ;\n1 0 0 ;\n2 500 0 ;\n3 1000 0 ;\n4 500 400 ;\n",
}


@pytest.fixture
def folder(tmp_path):
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)
    return tmp_path


@pytest.mark.parametrize("name", FILES)
def test_the_three_files_open_together_and_no_trip_passes_a_zone(folder, name):
    network = load(folder / name)
    assert network.commodities[1] == Commodity("1 → 3", {"1": 6, "3": -6})
    assert network.nodes[3].y < network.nodes[1].y
    result = solve(network)
    assert (result.value, float(result.cost)) == (6.5, 15.95)
    assert result.routes["1 → 3"] == [{"flow": 4.5, "nodes": ["1", "4", "3"], "arcs": [2, 3]}]
    assert "not a traffic equilibrium" in result.warnings[0]
    assert "7 trips within" in result.warnings[1]


def test_zones_are_saved(folder):
    save(load(folder / "Town_net.tntp"), folder / "town.netflow")
    assert [node.no_through for node in load(folder / "town.netflow").nodes] == [1, 1, 1, 0]


def test_a_network_alone_opens_with_a_warning(folder):
    (folder / "TOWN_Trips.TNTP").unlink()
    assert "no trips" in solve(load(folder / "Town_net.tntp")).warnings[1]


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("Town_net.tntp", "\t4\t3\t10", "\t5\t3\t10", "Line 11: there is no node “5”"),
        ("Town_net.tntp", "4.5", "-1", "Line 10: −1 is negative"),
        ("TOWN_Trips.TNTP", "3 : 6.0", "3 6.0", "TOWN_Trips.TNTP: Line 5: write “Origin"),
        ("town_node.tntp", "500 400", "500", "town_node.tntp: Line 5: write a node"),
    ],
)
def test_a_fault_is_named_with_its_file_and_line(folder, name, old, new, message):
    (folder / name).write_text(FILES[name].replace(old, new))
    with pytest.raises(InputError, match=message):
        load(folder / "Town_net.tntp")


def test_node_numbers_may_have_gaps(tmp_path):
    for name, text in FILES.items():
        renumbered = text.replace("\t1\t4\t", "\t1\t9000\t").replace("\t4\t3\t", "\t9000\t3\t")
        (tmp_path / name).write_text(renumbered.replace("\n4 500", "\n9000 500"))
    network = load(tmp_path / "Town_net.tntp")
    assert [node.name for node in network.nodes] == ["1", "2", "3", "9000"]
    assert solve(network).routes["1 → 3"][0]["nodes"] == ["1", "9000", "3"]


def test_capacities_that_are_all_1_are_warned_of(folder):
    path = folder / "Town_net.tntp"
    assert not any("capacity 1" in note for note in load(path).reading_notes)
    path.write_text(path.read_text().replace("\t10\t", "\t1\t").replace("4.5", "1"))
    assert "Every link has the capacity 1" in load(path).reading_notes[1]


def test_any_of_the_files_may_be_gzipped(folder):
    expected = load(folder / "Town_net.tntp")
    for name in list(FILES)[:2]:
        (folder / f"{name}.gz").write_bytes(gzip.compress((folder / name).read_bytes()))
        (folder / name).unlink()
    network = load(folder / "Town_net.tntp.gz")
    assert (network.nodes, network.commodities) == (expected.nodes, expected.commodities)
