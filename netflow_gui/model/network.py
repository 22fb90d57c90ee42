"""The network: an immutable value, so that any thread may read it and undo may keep it."""

import copy
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from netflow_gui.base import scripting_hooks
from netflow_gui.base.errors import InputError
from netflow_gui.base.exact_array import ExactArray
from netflow_gui.base.int_arrays import Array
from netflow_gui.base.numbers import INFINITY, Number
from netflow_gui.base.phrases import join_names, pluralise
from netflow_gui.model import from_records
from netflow_gui.model.changed_copies import (
    RECORD_PARTS,
    rebuilt_parts,
    with_arc_changed,
    with_node_changed,
)
from netflow_gui.model.problems import PROBLEM_TYPES, ProblemType, problem_type_named
from netflow_gui.model.records import Arc, Bundle, Commodity, Extras, Node, NumberLike, Requirement
from netflow_gui.model.schema import Feature
from netflow_gui.model.supply_ranges import required_supply
from netflow_gui.model.tables import ArcTable, NodeTable, RequirementTable, Role
from netflow_gui.model.to_records import arc_records, node_records
from netflow_gui.model.validation import check_commodity_numbers, check_rules, node_rows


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
    original: "Network | None" = None
    """Set only on the copy that `without_closed` makes for the solvers."""
    scenario: str | None = None
    """The scenario whose changes this network has, if any. See `model/scenarios`."""
    base: "Network | None" = None
    """With a `scenario`: the network as it was before those changes."""

    def __init__(
        self,
        nodes: Iterable[Node] = (),
        arcs: Iterable[Arc] = (),
        problem: str = "min-cost",
        *,
        commodities: Iterable[Commodity] = (),
        bundles: Iterable[Bundle] = (),
        requirements: Iterable[Requirement] = (),
        epsilon: NumberLike | None = None,
        whole_units: bool = False,
    ):
        node_table = from_records.node_table(list(nodes))
        row_of = node_rows(node_table.name)
        extras = from_records.extras_of(commodities, bundles, epsilon, whole_units, row_of)
        vars(self).update(
            problem=problem_type_named(problem).name,
            node_table=node_table,
            extras=extras,
            arc_table=from_records.arc_table(list(arcs), row_of, extras),
            requirement_table=from_records.requirement_table(list(requirements), row_of),
        )
        check_rules(self.node_table, self.arc_table)
        check_commodity_numbers(self.extras, self.arc_table)

    def __setattr__(self, name: str, _value: object) -> None:
        raise AttributeError(
            f"A Network cannot be changed. Use replace({name}=...) for a changed copy."
        )

    def __delattr__(self, name: str) -> None:
        raise AttributeError("A Network cannot be changed.")

    def __eq__(self, other: object) -> bool:
        """Whether the two hold the same problem, data and drawing, in the same order."""
        if not isinstance(other, Network):
            return NotImplemented
        tables = "node_table", "arc_table", "requirement_table"
        return (self.problem, self.extras) == (other.problem, other.extras) and all(
            getattr(self, name).differences(getattr(other, name)) <= {"key"} for name in tables
        )

    def __hash__(self) -> int:
        return hash((self.problem, len(self.arc_table), *self.node_table.name[:20]))

    def __repr__(self) -> str:
        counts = [pluralise(len(self.node_table), "node"), pluralise(len(self.arc_table), "arc")]
        if count := len(self.extras.commodities):
            counts.append(f"{count:,} {'commodity' if count == 1 else 'commodities'}")
        if count := len(self.requirement_table):
            counts.append(pluralise(count, "requirement"))
        if len(self.node_table):
            counts[0] += f" ({join_names(self.node_table.name, repr, most=4)})"
        scenario = f", in the scenario {self.scenario!r}" if self.scenario else ""
        return f"<Network {self.problem}: {', '.join(counts)}{scenario}>"

    def _repr_svg_(self) -> str | None:
        return scripting_hooks.svg_of(self)

    @property
    def nodes(self) -> list[Node]:
        """A new list of the nodes, in order."""
        return node_records(self.node_table)

    @property
    def arcs(self) -> list[Arc]:
        """A new list of the arcs, in order."""
        return arc_records(self.arc_table, self.node_table)

    @property
    def requirements(self) -> list[Requirement]:
        """A new list of the requirements, in order."""
        table, names = self.requirement_table, self.node_table.name
        pairs = zip(names[table.tail], names[table.head], strict=True)
        return list(map(Requirement, pairs, table.flow))

    @property
    def commodities(self) -> list[Commodity]:
        return copy.deepcopy(list(self.extras.commodities))

    @property
    def bundles(self) -> list[Bundle]:
        return list(self.extras.bundles)

    @property
    def epsilon(self) -> Number | None:
        return self.extras.epsilon

    @property
    def whole_units(self) -> bool:
        return self.extras.whole_units

    @property
    def scenarios(self) -> list[str]:
        return list(self.extras.scenarios)

    @property
    def as_given(self) -> "Network":
        """The network in which closed nodes and arcs still have their numbers."""
        return self.original or self

    @property
    def closed_arcs(self) -> Array:
        """A mask of the arcs that are closed, or have an end that is."""
        closed, arcs = self.node_table.closed, self.arc_table
        return (
            arcs.closed | closed[arcs.tail] | closed[arcs.head]
            if np.count_nonzero(closed)
            else arcs.closed
        )

    @property
    def problem_type(self) -> ProblemType:
        return PROBLEM_TYPES[self.problem]

    @property
    def start_columns_in_use(self) -> set[str]:
        """The columns that hold something for a method to start from."""
        return {
            name
            for table in (self.node_table, self.arc_table)
            for name, spec in table.schema().items()
            if spec.is_start and len(table.filled_rows(name))
        }

    def replace(self, **parts: Any) -> "Network":
        """A copy with other `nodes`, `arcs`, `problem` or any other part that the constructor
        takes.

        >>> Network([Node("a")]).replace(arcs=[Arc("a", "a")], problem="max-flow")
        <Network max-flow: 1 node ('a'), 1 arc>

        The program itself also replaces whole tables, and then answers for the rules.
        """
        given = {name: parts.pop(name) for name in RECORD_PARTS if name in parts}
        for name in parts.keys() - Network.__annotations__.keys():
            raise TypeError(f"A Network has no part {name!r} to replace.")
        if "problem" in parts:
            problem_type_named(parts["problem"])
        network = copy.copy(self)
        vars(network).update(parts | (rebuilt_parts(self, given) if given else {}))
        return network

    def with_node(self, name: str, /, **changes: Any) -> "Network":
        """A copy in which one node has other values, given as for `Node`."""
        nodes = with_node_changed(self.node_table, self.node_row(name), changes)
        check_rules(nodes, self.arc_table)
        return self.replace(node_table=nodes)

    def with_arc(self, tail: str, head: str, /, **changes: Any) -> "Network":
        """A copy in which the one arc between these nodes has other values, given as for `Arc`."""
        if len(rows := self.arcs_between(tail, head)) > 1:
            raise InputError(f"{len(rows)} arcs lead from {tail} to {head}. Use replace(arcs=...).")
        arcs = with_arc_changed(self, int(rows[0]), changes)
        check_rules(self.node_table, arcs)
        return self.replace(arc_table=arcs)

    def node_row(self, name: str) -> int:
        rows = np.flatnonzero(self.node_table.name == name)
        if not len(rows):
            raise KeyError(f"There is no node {name!r}.")
        return int(rows[0])

    def arcs_between(self, tail: str, head: str) -> Array:
        """The rows of the arcs on which flow can go from one named node to the other."""
        start, end, arcs = self.node_row(tail), self.node_row(head), self.arc_table
        is_back = (
            (arcs.undirected | self.problem_type.has_links)
            & (arcs.tail == end)
            & (arcs.head == start)
        )
        rows = np.flatnonzero(((arcs.tail == start) & (arcs.head == end)) | is_back)
        if not len(rows):
            raise KeyError(f"No arc leads from {tail!r} to {head!r}.")
        return rows

    def node_name(self, row: int) -> str:
        return self.node_table.name[row]

    def arc_name(self, row: int) -> str:
        if self.problem_type.has_links:
            return self.pair_name(self.arc_table.tail[row], self.arc_table.head[row])
        return self.arc_table.name_of(row, self.node_table)

    def pair_name(self, one: int, other: int) -> str:
        return f"{self.node_name(one)} – {self.node_name(other)}"

    def set_name(self, rows: Sequence[int] | Array) -> str:
        names = [self.node_name(row) for row in rows[:7]]
        if len(rows) > 7:
            names[5:] = [f"{len(rows) - 5:,} more"]
        return "{" + ", ".join(names) + "}"

    def route_name(self, nodes: Iterable[int]) -> str:
        return " → ".join(map(self.node_name, nodes))

    def requirement_name(self, row: int) -> str:
        return self.pair_name(self.requirement_table.tail[row], self.requirement_table.head[row])

    def supplies(self) -> ExactArray:
        """The supplies that the problem must meet, with the slack node's worked out.

        Of a range this is the amount nearest to 0, and `supply_ranges` has the rest.
        """
        nodes, uses = self.node_table, self.problem_type.uses
        if Feature.SUPPLY not in uses:
            return ExactArray.filled(0, len(nodes))
        supply, slack = nodes.supply, self._slack_rows()
        if Feature.SUPPLY_RANGE in uses and len(rows := nodes.ranged_rows):
            required = (required_supply(*nodes.supply_range(row)) for row in rows.tolist())
            supply = supply.put(rows, ExactArray.of(required))
        if not len(slack):
            return supply
        is_free = self.supply_ranges() or Feature.GAIN in uses
        return supply.put(slack, ExactArray.of([0 if is_free else supply[slack[0]] - supply.sum()]))

    def supply_ranges(self) -> dict[int, tuple[Number, Number]]:
        """The least and the greatest net outflow of each node where the two differ.

        The slack node balances the others, so it is free as soon as their total is not fixed.
        """
        nodes, uses = self.node_table, self.problem_type.uses
        if Feature.SUPPLY_RANGE not in uses:
            return {}
        if Feature.GAIN not in uses and not len(nodes.ranged_rows):
            return {}
        slack = self._slack_rows().tolist()
        ranges = {row: nodes.supply_range(row) for row in nodes.ranged_rows.tolist()}
        ranges = {
            row: ends for row, ends in ranges.items() if ends[0] != ends[1] and row not in slack
        }
        if ranges or Feature.GAIN in uses:
            ranges |= dict.fromkeys(slack, (-INFINITY, INFINITY))
        return ranges

    def node_costs(self) -> ExactArray:
        """What the problem charges for each unit that leaves each node."""
        is_used = Feature.NODE_COST in self.problem_type.uses
        return self.node_table.cost if is_used else ExactArray.filled(0, len(self.node_table))

    def _slack_rows(self) -> Array:
        slack = self.node_table.having(Role.SLACK)
        return slack if Feature.SLACK in self.problem_type.uses else slack[:0]
