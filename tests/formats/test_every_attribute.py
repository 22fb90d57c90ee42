"""Each attribute of the model survives each format, or is refused or named in a warning."""

import dataclasses
from fractions import Fraction

import pytest

from netflow_gui import Arc, InputError, Network, Node, from_networkx, load, save, to_networkx
from netflow_gui.formats.registry import FORMATS
from netflow_gui.model.records import Annotation, Bundle, Commodity, Extras, MapFrame, Requirement
from netflow_gui.model.schema import ValueType
from netflow_gui.model.tables import ArcTable, NodeTable

SUFFIXES = [each.suffix for each in FORMATS if each.write and each.suffix not in (".max", ".asn")]
OWN_COLUMNS = {"carrier": "=Acme", "code": "007", "cost": Fraction(5, 2), "label": "x"}
SAMPLES = {
    ValueType.NUMBER: Fraction(7, 2),
    ValueType.FLAG: True,
    ValueType.CHOICE: 1,
    ValueType.COORDINATE: 0.25,
    "supply_min": -3,
    "supply_max": 9,
    "data": OWN_COLUMNS,
    "unknown": {"memo": "x"},
    "commodities": {"salt": {"upper": 2, "cost": 1}},
    "bundles": ("ferry",),
    "scenarios": {"Dear": {"cost": 9}},
}
EXTRAS = {
    "commodities": (Commodity("salt", {"a": 1, "b": -1}, colour="#112233"),),
    "bundles": (Bundle("ferry", 4),),
    "epsilon": 3,
    "profits": True,
    "unknown": {"memo": "x"},
    "annotations": (Annotation("Two\nlines", 0.1, -20, True),),
    "title": "A title",
    "note": "A note",
    "whole_units": True,
    "scenarios": ("Dear",),
    "map_frame": MapFrame(5.0, 50.0, 60.0, 100.0),
}
COLUMNS = [
    (part, name)
    for part, table in (("node_table", NodeTable), ("arc_table", ArcTable))
    for name in table.schema()
    if name not in ("name", "tail", "head")
]
ATTRIBUTES = [
    *COLUMNS,
    # The link to an imported file is no part of the network, and only a project keeps it.
    *(("extras", each.name) for each in dataclasses.fields(Extras) if each.name != "source"),
    ("requirement_table", "flow"),
]
NOT_IN_NETWORKX = {
    "annotations",
    "colour",
    "bend",
    "label_along",
    "label_aside",
    "unknown",
    "title",
    "note",
    "map_frame",
    "scenarios",
}


def network_with(part, name):
    """A small network in which one attribute has a value. Nothing else causes a warning."""
    needs = [Requirement(("a", "b"), 5)] if part == "requirement_table" else []
    network = Network([Node("a"), Node("b")], [Arc("a", "b", upper=8)], requirements=needs)
    if part == "extras" or name in ("commodities", "bundles", "scenarios"):
        network = network.replace(extras=Extras(**{name: EXTRAS[name]}))
    if (part, name) in COLUMNS:
        table = getattr(network, part)
        value = SAMPLES.get(name) or SAMPLES[table.schema()[name].value_type]
        values = {each: [value] for each in (("x", "y") if name in ("x", "y") else [name])}
        network = network.replace(**{part: table.put([0], **values)})
    return network


def value_of(network, part, name):
    value = getattr(getattr(network, part), name)
    return value if part == "extras" else [str(each) for each in value]


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_an_attribute_survives_or_is_refused_or_named(tmp_path, suffix):
    path = tmp_path / f"network{suffix}"
    usual = save(network_with(None, None), path)
    for part, name in ATTRIBUTES:
        network = network_with(part, name)
        try:
            warnings = save(network, path)
        except InputError as refusal:
            assert "cannot hold" in str(refusal), name
            continue
        if warnings == usual:
            assert value_of(load(path), part, name) == value_of(network, part, name), name


@pytest.mark.parametrize("suffix", [".csv", ".xlsx", ".graphml"])
def test_the_columns_of_a_plan_are_written_without_a_warning(tmp_path, suffix):
    nodes = [
        Node("mill", supply_max=500, cost=2, fixed_cost=90, data=OWN_COLUMNS),
        Node("dock", closed=True, no_through=True),
        Node("shop", supply=-30, supply_min="-inf"),
    ]
    arcs = [Arc("mill", "shop", gain=0.95, fixed_cost=4, closed=True, data={"lane id": "L1"})]
    network = Network(nodes, arcs, "min-cost-extended", whole_units=True)
    path = tmp_path / f"plan{suffix}"
    assert save(network, path) == []
    again = load(path)
    assert (again.nodes, again.arcs) == (network.nodes, network.arcs)
    assert (again.problem, again.whole_units) == ("min-cost-extended", True)


def test_an_attribute_survives_networkx():
    for part, name in ATTRIBUTES:
        if name not in NOT_IN_NETWORKX:
            network = network_with(part, name)
            again = from_networkx(to_networkx(network))
            assert value_of(again, part, name) == value_of(network, part, name), name
