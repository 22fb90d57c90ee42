"""Conversion from and to networkx graphs, under the attribute names of its flow functions."""

import dataclasses
from collections.abc import Mapping
from typing import Any

from netflow_gui.base.errors import InputError
from netflow_gui.base.numbers import Number, to_number
from netflow_gui.formats.common.data_loss import DATA_PREFIX
from netflow_gui.model.network import Network
from netflow_gui.model.problems import problem_type_named
from netflow_gui.model.records import Arc, Bundle, Commodity, Node, Requirement
from netflow_gui.model.schema import Feature
from netflow_gui.model.tables import ArcTable, NodeTable, Role
from netflow_gui.model.user_data import data_value

_MARK = "netflow"
"""A graph attribute that `to_networkx` sets. It says that all of our attribute names are meant."""
_OWN_CODE = frozenset({"name", "tail", "head", "supply", "x", "y", "data"})
_ROLES = [role.word for role in Role if role]


def _attribute_names(
    record: type[Node] | type[Arc], capacity: str = "capacity", weight: str = "weight"
) -> dict[str, str]:
    """Return the attribute for each field of a record that is simply copied."""
    renamed = {"capacity": capacity} if record is Node else {"upper": capacity, "cost": weight}
    names = [each.name for each in dataclasses.fields(record) if each.name not in _OWN_CODE]
    return {
        name: name for name in names if name not in renamed and name not in renamed.values()
    } | renamed


def from_networkx(
    graph: Any,
    *,
    problem: str | None = None,
    capacity: str = "capacity",
    weight: str = "weight",
    demand: str = "demand",
) -> Network:
    """The network of a networkx graph. Nodes are named `str(node)`; arcs keep the edges' order.

    `capacity`, `weight` and `demand` name the attributes, as in `networkx.min_cost_flow`. Other
    text and numbers become the user's own columns. An attribute such as `gain` has its meaning
    only in a graph from `to_networkx`, or for the problem "min-cost-extended".
    """
    problem_type = problem_type_named(problem or graph.graph.get("problem", "min-cost"))
    own = graph.graph if _MARK in graph.graph else {}
    node_names, arc_names = (_attribute_names(each, capacity, weight) for each in (Node, Arc))
    if not own:
        meant = problem_type.uses if problem_type.since > 1 else frozenset()
        node_names = _heeded(node_names, NodeTable, {"role", "capacity"}, meant)
        arc_names = _heeded(arc_names, ArcTable, {"lower", "upper", "cost", "undirected"}, meant)
    nodes = [
        _node(node, dict(attributes), node_names, demand)
        for node, attributes in graph.nodes(data=True)
    ]
    arcs = [
        Arc(
            str(tail),
            str(head),
            **{"undirected": not graph.is_directed(), **_fields(values, arc_names)},
        )
        for tail, head, values in graph.edges(data=True)
    ]
    network = Network(
        nodes,
        arcs,
        problem_type.name,
        commodities=[Commodity(**each) for each in own.get("commodities", ())],
        bundles=[Bundle(**each) for each in own.get("bundles", ())],
        requirements=[Requirement(**each) for each in own.get("requirements", ())],
        epsilon=own.get("epsilon"),
        whole_units=own.get("whole_units", False),
    )
    extras = dataclasses.replace(network.extras, profits=bool(own.get("profits")))
    return network.replace(extras=extras)


def _heeded(
    names: Mapping[str, str],
    table: type[NodeTable] | type[ArcTable],
    usual: set[str],
    features: frozenset[Feature],
) -> dict[str, str]:
    schema = table.schema()
    return {f: name for f, name in names.items() if f in usual or schema[f].feature in features}


def _node(node: object, attributes: dict[Any, Any], names: Mapping[str, str], demand: str) -> Node:
    x, y = attributes.pop("pos")[:2] if "pos" in attributes else (None, None)
    try:
        supply = -to_number(attributes.pop(demand, 0))
    except InputError as error:
        raise error.at(f"Node {node}, demand") from None
    if attributes.get("role") not in _ROLES:
        names = {field: name for field, name in names.items() if field != "role"}
    return Node(str(node), supply=supply, x=x, y=y, **_fields(attributes, names))


def _fields(attributes: Mapping[Any, Any], names: Mapping[str, str]) -> dict[str, Any]:
    """Return the fields of a record, with the attributes that are none of them under `data`."""
    fields = {field: attributes[name] for field, name in names.items() if name in attributes}
    data = {
        str(name).removeprefix(DATA_PREFIX): _user_value(value)
        for name, value in attributes.items()
        if name not in names.values() and value is not None
    }
    return fields | {"data": data}


def _user_value(value: object) -> str | Number:
    """Whatever is neither text nor a number is kept as its text."""
    try:
        return data_value(value)
    except InputError:
        return str(value)


def to_networkx(network: Network) -> Any:
    """A MultiDiGraph whose edge keys are the arcs' indices, with exact numbers.

    It holds all that the answer depends on, and an undirected arc is one edge marked
    `undirected`. networkx's own algorithms heed only `demand`, `weight` and an edge's `capacity`.
    """
    import networkx  # It takes longer to import than all the rest.

    graph = networkx.MultiDiGraph(**_graph_attributes(network))
    supplies = network.node_table.supply
    if Feature.SLACK in network.problem_type.uses:
        supplies = network.supplies()
    node_names, arc_names = _attribute_names(Node), _attribute_names(Arc)
    for node, supply in zip(network.nodes, supplies, strict=True):
        attributes = {"demand": -supply} | _attributes(node, Node(""), node_names)
        if node.x is not None:
            attributes["pos"] = node.x, node.y
        graph.add_nodes_from([(node.name, attributes)])
    plain = Arc("", "")
    for index, arc in enumerate(network.arcs):
        attributes = {"weight": arc.cost} | _attributes(arc, plain, arc_names)
        graph.add_edges_from([(arc.tail, arc.head, index, attributes)])
    return graph


def _attributes(record: Node | Arc, plain: Node | Arc, names: Mapping[str, str]) -> dict[str, Any]:
    """Return the fields that differ from those of a plain record, and the user's own columns."""
    attributes = {
        name: value
        for field, name in names.items()
        if (value := getattr(record, field)) != getattr(plain, field)
    }
    for title, value in record.data.items():
        is_taken = title in ("demand", "pos", *names.values()) or title.startswith(DATA_PREFIX)
        attributes[DATA_PREFIX + title if is_taken else title] = value
    return attributes


def _graph_attributes(network: Network) -> dict[str, Any]:
    optional = {
        "commodities": [
            {"name": each.name, "supply": each.supply, "colour": each.colour}
            for each in network.commodities
        ],
        "bundles": [{"name": each.name, "upper": each.upper} for each in network.bundles],
        "requirements": [dataclasses.asdict(each) for each in network.requirements],
        "whole_units": network.whole_units,
        "profits": network.extras.profits,
    }
    attributes = {"problem": network.problem, _MARK: 2}
    if network.epsilon is not None:
        attributes["epsilon"] = network.epsilon
    return attributes | {name: value for name, value in optional.items() if value}
