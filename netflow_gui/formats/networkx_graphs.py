"""Conversion from and to networkx graphs, under the attribute names of its flow functions."""

from typing import Any

from netflow_gui.base.errors import InputError
from netflow_gui.base.numbers import INFINITY, Number, to_number
from netflow_gui.model.network import Network
from netflow_gui.model.records import Arc, Node
from netflow_gui.model.schema import Feature
from netflow_gui.model.tables import Role


def from_networkx(
    graph: Any,
    *,
    problem: str | None = None,
    capacity: str = "capacity",
    weight: str = "weight",
    demand: str = "demand",
) -> Network:
    """The network of any networkx graph. Nodes are named `str(node)`; arcs keep the edges' order.

    `capacity`, `weight` and `demand` name the attributes, as in `networkx.min_cost_flow`.
    """
    nodes = []
    for node, data in graph.nodes(data=True):
        x, y = data["pos"][:2] if "pos" in data else (None, None)
        supply = -_demand(node, data.get(demand, 0))
        limit, role = data.get(capacity, INFINITY), data.get("role")
        nodes.append(Node(str(node), supply=supply, role=role, capacity=limit, x=x, y=y))
    arcs = [
        Arc(
            str(tail),
            str(head),
            lower=data.get("lower", 0),
            upper=data.get(capacity, INFINITY),
            cost=data.get(weight, 0),
            undirected=data.get("undirected", not graph.is_directed()),
        )
        for tail, head, data in graph.edges(data=True)
    ]
    return Network(nodes, arcs, problem or graph.graph.get("problem", "min-cost"))


def to_networkx(network: Network) -> Any:
    """A MultiDiGraph whose edge keys are the arcs' indices, with exact numbers.

    An undirected arc is one edge marked `undirected`. networkx's own algorithms heed neither that
    mark, nor `lower`, nor a node's `capacity`.
    """
    import networkx  # It takes longer to import than all the rest.

    graph = networkx.MultiDiGraph(problem=network.problem)
    has_slack = (
        len(network.node_table.having(Role.SLACK)) and Feature.SLACK in network.problem_type.uses
    )
    supplies = network.supplies() if has_slack else network.node_table.supply
    for node, supply in zip(network.nodes, supplies, strict=True):
        pos = None if node.x is None else (node.x, node.y)
        optional = _present(role=node.role, pos=pos, capacity=node.capacity)
        graph.add_node(node.name, demand=-supply, **optional)
    for index, arc in enumerate(network.arcs):
        optional = _present(
            capacity=arc.upper, lower=arc.lower or None, undirected=arc.undirected or None
        )
        graph.add_edge(arc.tail, arc.head, index, weight=arc.cost, **optional)
    return graph


def _demand(node: object, value: object) -> Number:
    try:
        return to_number(value)
    except InputError as error:
        raise error.at(f"Node {node}, demand") from None


def _present(**attributes: Any) -> dict[str, Any]:
    return {key: value for key, value in attributes.items() if value not in (None, INFINITY)}
