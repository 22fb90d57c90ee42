"""How a node's numbers are written beside it, and what the legend says of them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from netflow_gui.base.exact_array import ExactArray
from netflow_gui.base.int_arrays import Array
from netflow_gui.base.numbers import INFINITY, Number, readable_text, show, show_readable
from netflow_gui.model.network import Network
from netflow_gui.model.schema import Feature
from netflow_gui.model.supply_ranges import show_supply
from netflow_gui.model.tables import Role
from netflow_gui.solvers.steps.styles import Detail, LegendEntry, Line, Span
from netflow_gui.ui.drawing.figures.figure import NodeStyle
from netflow_gui.ui.drawing.figures.notation import data_span, fixed_cost_span, spaced


@dataclass(frozen=True, eq=False)
class NodeNotation:
    """The styles and captions of a network's nodes. What the problem does not use is faint."""

    network: Network
    flows: ExactArray | None = None
    outflows: ExactArray | None = None
    """What each node really sends in an answer, where supplies can be ranges."""

    def styles(self) -> Array:
        nodes, problem_type = self.network.node_table, self.network.problem_type
        if problem_type.has_terminals:
            is_source, is_sink = nodes.role == int(Role.SOURCE), nodes.role == int(Role.SINK)
        else:
            is_source, is_sink = self._supplies.numerators > 0, self._supplies.numerators < 0
        if Feature.SUPPLY_RANGE in problem_type.uses:
            for node in nodes.ranged_rows.tolist():
                least, most = nodes.supply_range(node)
                is_source[node] = least >= 0 and most > 0
                is_sink[node] = least < 0 and most <= 0
        is_slack = (nodes.role == int(Role.SLACK)) & (Feature.SLACK in problem_type.uses)
        return np.select(
            [is_slack, is_source, is_sink], [NodeStyle.DASHED, NodeStyle.SUPPLY, NodeStyle.DEMAND]
        )

    def amounts_line(self, node: int, with_capacity: bool = True) -> Line:
        """The node's role, its supply or range, and its capacity."""
        nodes, spans = self.network.node_table, []
        if role := Role(nodes.role[node]):
            feature = Feature.SLACK if role == Role.SLACK else Feature.TERMINALS
            spans.append(self._span(role.word, feature))
        spans += self._supply_spans(node, is_slack=role == Role.SLACK)
        if with_capacity and (capacity := nodes.capacity[node]) != INFINITY:
            spans.append(self._span(f"cap {show_readable(capacity)}", Feature.CAPACITY, "capacity"))
        return spaced(spans, " ")

    def costs_line(self, node: int) -> Line:
        """The node's cost for each unit, and its fixed cost."""
        network, spans = self.network, []
        if cost := network.node_table.cost[node]:
            spans.append(
                data_span(network, f"cost {show_readable(cost)}", Feature.NODE_COST, "cost")
            )
        if fixed_cost := network.node_table.fixed_cost[node]:
            is_paid = None if self.flows is None else bool(self._is_used[node])
            spans.append(fixed_cost_span(network, fixed_cost, is_paid))
        return spaced(spans, "  ")

    def used_sites(self) -> list[int]:
        """The nodes whose fixed costs the answer pays."""
        if self.flows is None or Feature.FIXED_COST not in self.network.problem_type.uses:
            return []
        sites = self.network.node_table.fixed_cost.nonzero()
        return sites[self._is_used[sites]].tolist()

    def keys(self) -> list[LegendEntry]:
        nodes, uses, keys = self.network.node_table, self.network.problem_type.uses, []
        if Feature.SUPPLY in uses and (len(nodes.supply.nonzero()) or len(nodes.ranged_rows)):
            keys.append(_key("+/−", "supply/demand"))
        if Feature.SUPPLY_RANGE in uses and len(nodes.ranged_rows):
            if self.outflows is None:
                keys.append(_key("≤ ≥", "at most, at least"))
            else:
                keys.append(_key("+3 of ≤5", "amount within its limits"))
        if not nodes.capacity.infinite.all():
            cap = Span("cap", "foreground", bold=True, details=(Detail.BOUNDS,))
            keys.append(LegendEntry((cap,), "node capacity"))
        if Feature.NODE_COST in uses and len(nodes.cost.nonzero()):
            cost = Span("cost", "foreground", details=(Detail.COSTS,))
            keys.append(LegendEntry((cost,), "per unit leaving the node"))
        if self.used_sites():
            keys.append(LegendEntry("ring", "site in use", "flow"))
        return keys

    def _supply_spans(self, node: int, is_slack: bool) -> list[Span]:
        nodes, uses = self.network.node_table, self.network.problem_type.uses
        supply = self._supplies[node] if Feature.SUPPLY in uses else nodes.supply[node]
        sent = None if self.outflows is None else self.outflows[node]
        least, most = nodes.supply_range(node)
        if is_slack and sent is not None:
            supply = sent
        spans = [self._span(_signed(supply), Feature.SUPPLY, "supply")] if supply else []
        if least == most or is_slack:
            return spans
        limits = self._span(readable_text(show_supply(least, most)), Feature.SUPPLY_RANGE, "supply")
        if Feature.SUPPLY_RANGE not in uses:
            return [*spans, limits]
        if sent is not None:
            limits = limits._replace(text=f"{_signed(sent)} of {limits.text}")
        return [limits]

    def _span(self, text: str, feature: Feature, column: str = "") -> Span:
        is_used = feature in self.network.problem_type.uses
        return data_span(self.network, text, feature, column)._replace(bold=is_used)

    @cached_property
    def _supplies(self) -> ExactArray:
        return self.network.supplies()

    @cached_property
    def _is_used(self) -> Array:
        """For each node, whether any flow enters or leaves it."""
        arcs, is_used = self.network.arc_table, np.zeros(len(self.network.node_table), bool)
        if self.flows is not None:
            carrying = self.flows.nonzero()
            is_used[arcs.tail[carrying]] = is_used[arcs.head[carrying]] = True
        return is_used


def _signed(amount: Number) -> str:
    return readable_text(f"+{show(amount)}" if amount > 0 else show(amount))


def _key(sample: str, meaning: str) -> LegendEntry:
    return LegendEntry((Span(sample, "foreground", bold=True),), meaning)
