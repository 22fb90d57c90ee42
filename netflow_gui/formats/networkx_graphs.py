"""Conversion from and to networkx graphs, under the attribute names of its flow functions."""

import copy
import dataclasses
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from netflow_gui.base.errors import InputError
from netflow_gui.base.numbers import Number, to_number
from netflow_gui.formats.common.data_loss import DATA_PREFIX
from netflow_gui.model.column_table import SomeTable, Table
from netflow_gui.model.edits import without_scenarios
from netflow_gui.model.network import Network
from netflow_gui.model.problems import problem_type_named
from netflow_gui.model.records import Arc, Bundle, Commodity, Extras, Node, Requirement
from netflow_gui.model.schema import Feature
from netflow_gui.model.tables import ArcTable, NodeTable, Role
from netflow_gui.model.user_data import data_value

_MARK = "netflow"
"""A graph attribute that `to_networkx` sets. It says that all of our attribute names are meant."""
_UNSEEN = ("colour", "bend", "label_along", "label_aside", "scenarios")
"""Columns that no record has. A node or edge keeps them in one dict, which is also named _MARK."""
_UNSEEN_EXTRAS = ("title", "note", "annotations", "map_frame", "scenarios")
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
    node_values = {node: dict(attributes) for node, attributes in graph.nodes(data=True)}
    edges = [(tail, head, dict(values)) for tail, head, values in graph.edges(data=True)]
    unseen: list[list[dict[str, Any]]] = [
        [each.pop(_MARK) if own and isinstance(each.get(_MARK), dict) else {} for each in items]
        for items in (node_values.values(), [values for *_, values in edges])
    ]
    nodes = [_node(node, values, node_names, demand) for node, values in node_values.items()]
    arcs = [
        Arc(
            str(tail),
            str(head),
            **{"undirected": not graph.is_directed(), **_fields(values, arc_names)},
        )
        for tail, head, values in edges
    ]
    needs = own.get("requirements", ())
    given = Extras(
        tuple(Commodity(**each) for each in own.get("commodities", ())),
        tuple(Bundle(**each) for each in own.get("bundles", ())),
    )
    network = Network(
        nodes,
        arcs,
        problem_type.name,
        commodities=given.commodities,
        bundles=given.bundles,
        requirements=[Requirement(each["between"], each["flow"]) for each in needs],
        epsilon=own.get("epsilon"),
        whole_units=own.get("whole_units", False),
    )
    kept = {name: own[name] for name in _UNSEEN_EXTRAS if name in own}
    extras = dataclasses.replace(network.extras, profits=bool(own.get("profits")), **kept)
    return network.replace(
        node_table=_with_unseen(network.node_table, unseen[0]),
        arc_table=_with_unseen(network.arc_table, unseen[1]),
        requirement_table=_with_unseen(network.requirement_table, needs),
        extras=extras.with_changes_of(given, network.node_table.name),
    )


def _with_unseen(table: SomeTable, values: Sequence[Mapping[str, Any]]) -> SomeTable:
    for name in _UNSEEN:
        if rows := [row for row, own in enumerate(values) if name in own]:
            table = table.put(np.array(rows), **{name: [values[row][name] for row in rows]})
    return table


def _unseen(table: Table) -> defaultdict[int, dict[str, Any]]:
    """By row, the values in the columns that no record has."""
    values = defaultdict[int, dict[str, Any]](dict)
    for name in (each for each in _UNSEEN if each in table.schema()):
        rows = table.filled_rows(name)
        for row, value in zip(rows.tolist(), getattr(table, name)[rows].tolist(), strict=True):
            values[row][name] = copy.deepcopy(value)
    return values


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

    It holds the problem, the drawing and the scenarios. An undirected arc is one edge marked
    `undirected`. networkx's own algorithms heed only `demand`, `weight` and an edge's `capacity`.
    """
    import networkx  # It takes longer to import than all the rest.

    if network.scenario is not None:
        network = without_scenarios(network)
    graph = networkx.MultiDiGraph(**_graph_attributes(network))
    supplies = network.node_table.supply
    if Feature.SLACK in network.problem_type.uses:
        supplies = network.supplies()
    node_names, arc_names = _attribute_names(Node), _attribute_names(Arc)
    unseen = _unseen(network.node_table)
    for row, (node, supply) in enumerate(zip(network.nodes, supplies, strict=True)):
        attributes = {"demand": -supply} | _attributes(node, Node(""), node_names)
        if node.x is not None:
            attributes["pos"] = node.x, node.y
        if row in unseen:
            attributes[_MARK] = unseen[row]
        graph.add_nodes_from([(node.name, attributes)])
    plain, unseen = Arc("", ""), _unseen(network.arc_table)
    for index, arc in enumerate(network.arcs):
        attributes = {"weight": arc.cost} | _attributes(arc, plain, arc_names)
        if index in unseen:
            attributes[_MARK] = unseen[index]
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
        is_taken = title in ("demand", "pos", _MARK, *names.values()) or title.startswith(
            DATA_PREFIX
        )
        attributes[DATA_PREFIX + title if is_taken else title] = value
    return attributes


def _graph_attributes(network: Network) -> dict[str, Any]:
    def changes(record: Commodity | Bundle) -> dict[str, Any]:
        return {"scenarios": copy.deepcopy(record.scenarios)} if record.scenarios else {}

    unseen = _unseen(network.requirement_table)
    optional = {
        "commodities": [
            {"name": each.name, "supply": each.supply, "colour": each.colour, **changes(each)}
            for each in network.commodities
        ],
        "bundles": [
            {"name": each.name, "upper": each.upper, **changes(each)} for each in network.bundles
        ],
        "requirements": [
            dataclasses.asdict(each) | unseen[row] for row, each in enumerate(network.requirements)
        ],
        "whole_units": network.whole_units,
        "profits": network.extras.profits,
        **{name: getattr(network.extras, name) for name in _UNSEEN_EXTRAS},
    }
    attributes = {"problem": network.problem, _MARK: 2}
    if network.epsilon is not None:
        attributes["epsilon"] = network.epsilon
    return attributes | {name: value for name, value in optional.items() if value}
