"""The network: an immutable value, so that any thread may read it and undo may keep it."""

import copy
import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from netflow_gui.model.errors import InputError
from netflow_gui.model.exact import Exact
from netflow_gui.model.numbers import to_number
from netflow_gui.model.problems import PROBLEMS, Problem, problem_named
from netflow_gui.model.records import Arc, Extras, Node
from netflow_gui.model.rules import basis_named, check_rules, node_rows, role_named
from netflow_gui.model.tables import ArcTable, Basis, NodeTable, Role
from netflow_gui.model.words import quoted


class Network:
    """Nodes, arcs and the problem to solve on them.

    >>> network = Network(
    ...     [Node("mill", supply=4), Node("shop", supply=-4)],
    ...     [Arc("mill", "shop", upper=6, cost=2.5)],
    ... )
    >>> network.arcs[0].cost
    Fraction(5, 2)
    """

    problem: str
    node_table: NodeTable
    arc_table: ArcTable
    extras: Extras = Extras()
    reading_notes: tuple[str, ...] = ()
    """Warnings about the file that the network came from."""

    def __init__(
        self, nodes: Iterable[Node] = (), arcs: Iterable[Arc] = (), problem: str = "min-cost"
    ):
        self.problem = problem_named(problem).name
        self.node_table = _node_table(list(nodes))
        self.arc_table = _arc_table(list(arcs), node_rows(self.node_table.name))
        check_rules(self.node_table, self.arc_table)

    def __repr__(self) -> str:
        return f"<Network {self.problem}: {len(self.node_table)} nodes, {len(self.arc_table)} arcs>"

    @property
    def nodes(self) -> list[Node]:
        """A new list of the nodes, in order."""
        table = self.node_table
        return [
            Node(
                table.name[row],
                supply=table.supply[row],
                role=Role(table.role[row]).word if table.role[row] else None,
                capacity=table.capacity[row],
                start_price=table.start_price[row],
                x=None if math.isnan(table.x[row]) else float(table.x[row]),
                y=None if math.isnan(table.y[row]) else float(table.y[row]),
            )
            for row in range(len(table))
        ]

    @property
    def arcs(self) -> list[Arc]:
        """A new list of the arcs, in order."""
        table, names = self.arc_table, self.node_table.name
        return [
            Arc(
                names[table.tail[row]],
                names[table.head[row]],
                lower=table.lower[row],
                upper=table.upper[row],
                cost=table.cost[row],
                undirected=bool(table.undirected[row]),
                start_flow=table.start_flow[row],
                start_basis=Basis(table.start_basis[row]).word,
            )
            for row in range(len(table))
        ]

    @property
    def question(self) -> Problem:
        return PROBLEMS[self.problem]

    @property
    def held_starts(self) -> set[str]:
        """The columns that hold something for a method to start from."""
        columns = {
            "start_flow": self.arc_table.start_flow.numerators,
            "start_price": self.node_table.start_price.numerators,
            "start_basis": self.arc_table.start_basis,
        }
        return {name for name, column in columns.items() if column.any()}

    def replace(self, **parts: Any) -> "Network":
        """A network with other parts. The caller answers for the rules."""
        network = copy.copy(self)
        vars(network).update(parts)
        return network

    def node_name(self, row: int) -> str:
        return self.node_table.name[row]

    def arc_name(self, row: int) -> str:
        return self.arc_table.name_of(row, self.node_table)

    def supplies(self) -> Exact:
        """The supplies that the problem must meet, with the slack node's worked out."""
        nodes = self.node_table
        if "supply" not in self.question.uses:
            return Exact.filled(0, len(nodes))
        slack = nodes.having(Role.SLACK)
        if not len(slack) or "slack" not in self.question.uses:
            return nodes.supply
        return nodes.supply.put(slack, Exact.of([nodes.supply[slack[0]] - nodes.supply.sum()]))


def _numbers(records: Sequence[Node | Arc], field: str) -> Exact:
    values = []
    for row, record in enumerate(records):
        try:
            values.append(to_number(getattr(record, field)))
            if values[-1] == -math.inf:
                raise InputError("−∞ is not allowed.")
        except InputError as error:
            if isinstance(record, Node):
                raise error.at(f"Node {record.name}, {field}") from None
            raise error.at(f"Arc {row + 1} ({record.tail} → {record.head}), {field}") from None
    return Exact.of(values)


def _node_table(nodes: list[Node]) -> NodeTable:
    return NodeTable.create(
        len(nodes),
        name=(node.name for node in nodes),
        role=(role_named(node.role) for node in nodes),
        x=(np.nan if node.x is None else node.x for node in nodes),
        y=(np.nan if node.y is None else node.y for node in nodes),
        **{field: _numbers(nodes, field) for field in ("supply", "capacity", "start_price")},
    )


def _arc_table(arcs: list[Arc], row_of: dict[str, int]) -> ArcTable:
    for row, arc in enumerate(arcs):
        for end in (arc.tail, arc.head):
            if end not in row_of:
                place = f"Arc {row + 1} ({arc.tail} → {arc.head})"
                raise InputError(f"{place}: there is no node {quoted(str(end))}.")
    return ArcTable.create(
        len(arcs),
        tail=(row_of[arc.tail] for arc in arcs),
        head=(row_of[arc.head] for arc in arcs),
        start_basis=(basis_named(arc.start_basis) for arc in arcs),
        undirected=(arc.undirected for arc in arcs),
        **{field: _numbers(arcs, field) for field in ("lower", "upper", "cost", "start_flow")},
    )
