"""What each source sends, each depot passes and each customer gets, in an answer of one flow."""

from collections import defaultdict
from collections.abc import Container, Mapping, Sequence
from fractions import Fraction

import numpy as np

from netflow_gui.base.numbers import INFINITY, Number, magnitude, ratio, show_readable
from netflow_gui.base.phrases import join_names, pluralise
from netflow_gui.base.progress import Monitor
from netflow_gui.model.network import Network
from netflow_gui.model.schema import Feature
from netflow_gui.model.tables import Role
from netflow_gui.solvers.analysis.summary.section import Items, Section, finite, percent, section_of
from netflow_gui.solvers.results.decomposition import decompose
from netflow_gui.solvers.results.result import Result
from netflow_gui.solvers.results.totals import all_ranges, node_loads

DEPOTS = "Passing through"
NO_MORE = "no more to be had"

_MAX_SUPPLIERS_NAMED = 3
_NEARLY_IDLE = Fraction(1, 5)


class Sites:
    """Sorts the open nodes into sources, depots and customers, and makes a section for each."""

    def __init__(self, result: Result):
        assert result.solution.flows is not None
        self._result, self._flows = result, result.solution.flows
        network = self._network = result.solution.network
        self._leaving, self._entering = map(list, node_loads(network, self._flows))
        self._sent = [ratio(a - b, 1) for a, b in zip(self._leaving, self._entering, strict=True)]
        self._ranges = all_ranges(network)
        nodes = network.node_table
        if network.problem_type.maximises_flow:
            free = {Role.SOURCE: (0, INFINITY), Role.SINK: (-INFINITY, 0)}
            self._ranges = [free.get(role, (0, 0)) for role in nodes.role.tolist()]
        self.sources, self.depots, self.customers = list[int](), list[int](), list[int]()
        for node in np.flatnonzero(~nodes.closed).tolist():
            least, most = self._ranges[node]
            if most > 0 and self._sent[node] >= 0:
                self.sources.append(node)
            else:
                (self.customers if least < 0 else self.depots).append(node)

    def opening_section(self) -> list[Section]:
        """Which of the nodes that have a fixed cost the plan uses."""
        nodes, name = self._network.node_table, self._network.node_name
        if not self._network.problem_type.heeds(Feature.FIXED_COST):
            return []
        rows = nodes.fixed_cost.nonzero().tolist()
        used = [node for node in rows if self._leaving[node] or self._entering[node]]
        unused = sorted({*rows} - {*used})
        sentence = f"Open {join_names(used, name, most=6)}" if used else "Open none of them"
        if used and unused:
            sentence += f", but not {join_names(unused, name, most=4)}"
        lines: list[tuple[Items, Sequence[str | Number]]]
        lines = [(Items([node]), (name(node), nodes.fixed_cost[node], "")) for node in used]
        lines += [(Items([node]), (name(node), 0, nodes.fixed_cost[node])) for node in unused]
        titles = "Site", "Fixed cost paid", "Fixed cost avoided"
        return section_of("Sites to open", f"{sentence}.", titles, lines, titles[1])

    def source_section(self) -> list[Section]:
        name, sent, capacity = (
            self._network.node_name,
            self._sent,
            self._network.node_table.capacity,
        )
        limit = {node: min(self._ranges[node][1], capacity[node]) for node in self.sources}
        rows = sorted(self.sources, key=lambda node: -sent[node])
        total, most = sum(sent[node] for node in rows), sum(limit.values())
        # Supplies that must all be sent hold nothing back.
        if all(self._ranges[node] == (sent[node], sent[node]) for node in rows):
            limit = dict.fromkeys(rows, INFINITY)
        lines = [
            (
                Items([node]),
                (name(node), sent[node], finite(limit[node]), percent(sent[node], limit[node])),
            )
            for node in rows
        ]
        share = "" if most in (total, INFINITY) else f" of {show_readable(most)}"
        subject = "The source sends" if len(rows) == 1 else "The sources send"
        sentence = f"{subject} {show_readable(total)}{share}."
        full = [node for node in rows if sent[node] == limit[node]]
        if len(full) == len(rows) > 1:
            sentence += " All are at their limits."
        else:
            sentence += self._state(full, "at the limit")
        sentence += self._state([node for node in rows if not sent[node]], "idle")
        quiet = [node for node in rows if 0 < sent[node] < _NEARLY_IDLE * limit[node] < INFINITY]
        sentence += self._state(quiet, "nearly idle")
        return section_of(
            "Sources", sentence, ("Source", "Sends", "Limit", "Used %"), lines, "Sends", "Limit"
        )

    def depot_section(self) -> list[Section]:
        name, capacity = self._network.node_name, self._network.node_table.capacity
        load = {node: max(self._leaving[node], self._entering[node]) for node in self.depots}
        rows = sorted(self.depots, key=lambda node: -load[node])
        lines = [
            (
                Items([node]),
                (
                    name(node),
                    load[node],
                    finite(capacity[node]),
                    percent(load[node], capacity[node]),
                ),
            )
            for node in rows
        ]
        sentence = self._state([node for node in rows if load[node] == capacity[node]], "full")
        sentence += self._state([node for node in rows if not load[node]], "not used")
        titles = "Node", "Passes", "Capacity", "Used %"
        return section_of(DEPOTS, sentence.strip(), titles, lines, "Passes", "Capacity")

    def unmet_section(self) -> list[Section]:
        wanted = {node: -self._ranges[node][0] for node in self.customers}
        short = {node: most + self._sent[node] for node, most in wanted.items() if most != INFINITY}
        rows = sorted(filter(short.get, short), key=lambda node: -short[node])
        name = self._network.node_name
        lines = [
            (Items([node]), (name(node), -self._sent[node], wanted[node], short[node]))
            for node in rows
        ]
        sentence = f"{show_readable(sum(short.values()))} of the demand is left unmet."
        return section_of(
            "Unmet", sentence, ("Customer", "Gets", "Wants", "Short"), lines, "Gets", "Wants"
        )

    def customer_section(self, marginal: Mapping[int, Number], monitor: Monitor) -> list[Section]:
        """`marginal` has the cost of one more unit for those customers for which it is known."""
        name, (word, sign) = self._network.node_name, self._network.extras.money
        suppliers, arcs = self._suppliers(monitor)
        is_exhausted = [*marginal.values()].count(INFINITY) == len(self.customers)
        lines = []
        for node in sorted(
            self.customers, key=lambda node: (-marginal.get(node, 0), self._sent[node])
        ):
            own = suppliers[node]
            served_by = join_names(
                sorted(own, key=lambda each: -own[each]), name, _MAX_SUPPLIERS_NAMED
            )
            more: str | Number = (
                ""
                if node not in marginal or is_exhausted
                else NO_MORE
                if marginal[node] == INFINITY
                else sign * marginal[node]
            )
            lines.append(
                (
                    Items([node, *own], sorted(arcs[node])),
                    (
                        name(node),
                        -self._sent[node],
                        more,
                        served_by,
                        self._via(node, arcs[node], own),
                    ),
                )
            )
        total = -sum(self._sent[node] for node in self.customers)
        noun = "sink" if self._network.problem_type.maximises_flow else "customer"
        verb = "gets" if len(lines) == 1 else "get"
        sentence = f"{pluralise(len(lines), noun)} {verb} {show_readable(total)}."
        known = {node: cost for node, cost in marginal.items() if cost != INFINITY}
        if sign > 0 and len({*known.values()}) > 1:
            dearest = max(known, key=known.__getitem__)
            cost = show_readable(known[dearest])
            sentence += f" One more unit is dearest for {name(dearest)}, at {cost}."
        if is_exhausted:
            sentence += " The limits allow no more."
        elif marginal and not has_spare_supply(self._network):
            sentence += f" The {word} of one more unit supposes that a source could make it."
        titles = noun.title(), "Gets", f"{word.title()} of one more", "Served by", "Via"
        return section_of(f"{noun.title()}s", sentence, titles, lines, "Gets")

    def _via(self, customer: int, used: set[int], sources: Container[int]) -> str:
        """The last stops on the ways to a customer, unless those are its sources."""
        arcs = self._network.arc_table
        pairs = ((int(arcs.tail[arc]), int(arcs.head[arc])) for arc in used)
        last = {sum(ends) - customer for ends in pairs if customer in ends}
        if not (stops := sorted(stop for stop in last if stop not in sources)):
            return ""
        names = join_names(stops, self._network.node_name, _MAX_SUPPLIERS_NAMED)
        return names if len(stops) == len(last) else f"{names}, or direct"

    def _suppliers(
        self, monitor: Monitor
    ) -> tuple[dict[int, dict[int, Number]], dict[int, set[int]]]:
        """For each customer, what it gets from each source, and the arcs that bring it."""
        suppliers = defaultdict[int, dict[int, Number]](lambda: defaultdict(int))
        used = defaultdict[int, set[int]](set)
        if self._network.problem_type.is_single_flow or not len(
            self._network.arc_table.filled_rows("gain")
        ):
            for amount, route in decompose(self._result, monitor):
                if not route.closed:
                    suppliers[route.nodes[-1]][route.nodes[0]] += amount
                    used[route.nodes[-1]].update(route.arcs)
            return suppliers, used
        # With gains a flow is no sum of paths, so only the last leg is told.
        arcs = self._network.arc_table
        for arc in self._flows.nonzero().tolist():
            start, end = (int(arcs.tail[arc]), int(arcs.head[arc]))[
                :: 1 if self._flows[arc] > 0 else -1
            ]
            suppliers[end][start] += magnitude(self._flows[arc])
            used[end].add(arc)
        return suppliers, used

    def _state(self, nodes: Sequence[int], state: str) -> str:
        if not nodes:
            return ""
        names = join_names(nodes, self._network.node_name, most=4)
        return f" {names} {'is' if len(nodes) == 1 else 'are'} {state}."


def has_spare_supply(network: Network) -> bool:
    """Whether the network itself says where one more unit could come from."""
    has_slack = network.problem_type.heeds(Feature.SLACK) and len(
        network.node_table.having(Role.SLACK)
    )
    has_surplus = network.problem_type.is_transportation and network.supplies().sum() > 0
    return bool(
        has_slack or has_surplus or any(most > 0 for _, most in network.supply_ranges().values())
    )
