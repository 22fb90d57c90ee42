"""GraphML and GML, as editors and networkx write them."""

import networkx as nx
import pytest

from netflow_gui import Arc, load, save, solve, to_networkx
from tests.networks import sparse_network

YED = """<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="http://www.yworks.com/xml/graphml">
<key id="d1" for="node" yfiles.type="nodegraphics"/>
<key id="d2" for="edge" attr.name="bandwidth" attr.type="double"><default>4</default></key>
<graph edgedefault="directed">
<node id="n0"><data key="d1"><y:ShapeNode><y:Geometry x="0" y="0" width="30" height="30"/>
<y:NodeLabel>Mill &amp; Co</y:NodeLabel></y:ShapeNode></data></node>
<node id="n1"><data key="d1"><y:ShapeNode><y:Geometry x="200" y="90" width="30" height="30"/>
<y:NodeLabel>Shop</y:NodeLabel></y:ShapeNode></data></node>
<edge source="n0" target="n1"><data key="d2">2.5</data></edge><edge source="n1" target="n0"/>
</graph></graphml>"""
GEPHI = """<graphml xmlns="http://graphml.graphdrawing.org/xmlns">{keys}
<graph edgedefault="undirected">{nodes}<edge source="0" target="1"/></graph></graphml>""".format(
    keys="".join(f'<key id="{k}" attr.name="{k}" for="node"/>' for k in ["label", *"rgbxy"]),
    nodes="".join(
        f'<node id="{n}"><data key="label">{name}</data>'
        + "".join(f'<data key="{k}">{90 * n}</data>' for k in "rgbxy")
        + "</node>"
        for n, name in enumerate(["low", "high"])
    ),
)
GML = """Creator "a map"
graph [
 node [ id 0 label "Springfield" Longitude -89.6 Latitude 39.8 ]
 node [ id 1 label "Springfield" Longitude -72.6 Latitude 42.1 ]
 node [ id 2 label "Montr&#233;al" Longitude -73.6 Latitude 45.5 ]
 edge [ source 0 target 1 capacity 3 ] edge [ source 0 target 1 capacity 4 ]
 edge [ source 1 target 2 ]
]"""


def opened(tmp_path, text, **choices):
    (tmp_path / "graph.dat").write_text(text, encoding="utf-8")
    return load(tmp_path / "graph.dat", **choices)


def test_yed_gives_labels_and_places_and_any_attribute_can_be_the_capacity(tmp_path):
    assert "“bandwidth”" in opened(tmp_path, YED).reading_notes[0]
    assert "--column NAME=capacity" in opened(tmp_path, YED).reading_notes[-1]
    network = opened(tmp_path, YED, columns={"bandwidth": "capacity"})
    assert network.arcs == [Arc("Mill & Co", "Shop", upper=2.5), Arc("Shop", "Mill & Co", upper=4)]
    mill, shop = network.nodes
    assert (mill.x < shop.x, mill.y < shop.y) == (True, True)


def test_gephi_has_y_growing_upward(tmp_path):
    network = opened(tmp_path, GEPHI)
    low, high = network.nodes
    assert (low.name, high.y < low.y, network.arcs[0].undirected) == ("low", True, True)


def test_gml_with_a_map_repeated_labels_and_undeclared_parallel_edges(tmp_path):
    network = opened(tmp_path, GML)
    west, east, north = network.nodes
    assert [west.name, east.name, north.name] == ["Springfield (0)", "Springfield (1)", "Montréal"]
    assert (west.x < east.x, north.y < east.y) == (True, True)
    assert [arc.upper for arc in network.arcs[:2]] == [3, 4]


@pytest.mark.parametrize("kind", ["graphml", "gml"])
def test_networkx_reads_ours_and_we_read_its(tmp_path, kind):
    network, path = sparse_network(1, 20, 70), tmp_path / f"graph.{kind}"
    save(network, path)
    assert nx.min_cost_flow_cost(getattr(nx, f"read_{kind}")(path)) == solve(network).cost
    getattr(nx, f"write_{kind}")(to_networkx(network), path)
    assert solve(load(path)).cost == solve(network).cost
