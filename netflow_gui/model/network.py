"""The network: an immutable value, so that any thread may read it and undo may keep it."""

import copy
import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from netflow_gui.model.errors import InputError
from netflow_gui.model.exact import Exact
from netflow_gui.model.integers import Array
from netflow_gui.model.numbers import Number, not_negative, to_number
from netflow_gui.model.problems import PROBLEMS, Problem, problem_named
from netflow_gui.model.records import Arc, Extras, Node, NumberLike, Requirement
from netflow_gui.model.rules import basis_named, check_rules, node_rows, role_named
from netflow_gui.model.tables import ArcTable, Basis, NodeTable, RequirementTable, Role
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
    requirement_table: RequirementTable
    extras: Extras
    reading_notes: tuple[str, ...] = ()
    """Warnings about the file that the network came from."""

    def __init__(
        self,
        nodes: Iterable[Node] = (),
        arcs: Iterable[Arc] = (),
        problem: str = "min-cost",
        *,
        requirements: Iterable[Requirement] = (),
        epsilon: NumberLike | None = None,
    ):
        self.problem = problem_named(problem).name
        self.node_table = _node_table(list(nodes))
        row_of = node_rows(self.node_table.name)
        self.arc_table = _arc_table(list(arcs), row_of)
        self.requirement_table = _requirement_table(list(requirements), row_of)
        self.extras = Extras(epsilon=None if epsilon is None else _amount(epsilon, "epsilon"))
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
                slope=table.slope[row],
            )
            for row in range(len(table))
        ]

    @property
    def requirements(self) -> list[Requirement]:
        """A new list of the requirements, in order."""
        table, names = self.requirement_table, self.node_table.name
        pairs = zip(names[table.tail], names[table.head], strict=True)
        return list(map(Requirement, pairs, table.flow))

    @property
    def epsilon(self) -> Number | None:
        return self.extras.epsilon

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
        if self.question.has_links:
            return self.pair_name(self.arc_table.tail[row], self.arc_table.head[row])
        return self.arc_table.name_of(row, self.node_table)

    def pair_name(self, one: int, other: int) -> str:
        return f"{self.node_name(one)} – {self.node_name(other)}"

    def set_name(self, rows: Sequence[int] | Array) -> str:
        names = [self.node_name(row) for row in rows[:7]]
        if len(rows) > 7:
            names[5:] = [f"{len(rows) - 5:,} more"]
        return "{" + ", ".join(names) + "}"

    def requirement_name(self, row: int) -> str:
        return self.pair_name(self.requirement_table.tail[row], self.requirement_table.head[row])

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
        **{
            field: _numbers(arcs, field)
            for field in ("lower", "upper", "cost", "start_flow", "slope")
        },
    )


def _requirement_table(needs: list[Requirement], row_of: dict[str, int]) -> RequirementTable:
    flows = []
    for row, need in enumerate(needs):
        place = f"Requirement {row + 1}"
        if len(need.between) != 2:
            raise InputError(f"{place}: give the names of two nodes.")
        for end in need.between:
            if end not in row_of:
                raise InputError(f"{place}: there is no node {quoted(str(end))}.")
        flows.append(_amount(need.flow, place))
    tail, head = ([row_of[need.between[end]] for need in needs] for end in (0, 1))
    return RequirementTable.create(len(needs), tail=tail, head=head, flow=flows)


def _amount(value: NumberLike, place: str) -> Number:
    try:
        return not_negative(to_number(value))
    except InputError as error:
        raise error.at(place) from None
