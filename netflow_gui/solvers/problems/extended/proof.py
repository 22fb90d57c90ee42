"""The proofs of the extended problem, checked exactly on the user's own network.

Nothing here knows the formulation or HiGHS.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from netflow_gui.base.exact_array import ExactArray, exceeds
from netflow_gui.base.int_arrays import Array
from netflow_gui.base.numbers import INFINITY, Number, ratio
from netflow_gui.model.network import Network
from netflow_gui.solvers.results.proof import require
from netflow_gui.solvers.results.totals import all_ranges, flow_cost


class Plan:
    """A flow for each arc, with what follows from it at the nodes and in the bundles."""

    def __init__(self, network: Network, flows: ExactArray):
        self.network, self.flows, arcs = network, flows, network.arc_table
        require(len(flows) == len(arcs) and not flows.infinite.any(), "a flow is missing")
        self.leaving: list[Number] = [0] * len(network.node_table)
        self.entering: list[Number] = [0] * len(network.node_table)
        self.bundle_loads: dict[str, Number] = {each.name: 0 for each in network.extras.bundles}
        for arc in flows.nonzero().tolist():
            flow, start, end = flows[arc], arcs.tail[arc], arcs.head[arc]
            if flow < 0:
                flow, start, end = -flow, end, start
            self.leaving[start] += flow
            self.entering[end] += flow * arcs.gain[arc]
            for name in set(arcs.bundles[arc] or ()):
                self.bundle_loads[name] += flow

    @cached_property
    def net_outflows(self) -> ExactArray:
        return ExactArray.of(a - b for a, b in zip(self.leaving, self.entering, strict=True))

    @cached_property
    def used_nodes(self) -> Array:
        return np.flatnonzero(
            [bool(a or b) for a, b in zip(self.leaving, self.entering, strict=True)]
        )

    @cached_property
    def fixed_cost(self) -> Number:
        on_arcs = self.network.arc_table.fixed_cost.take(self.flows.nonzero()).sum()
        return ratio(on_arcs + self.network.node_table.fixed_cost.take(self.used_nodes).sum(), 1)

    @cached_property
    def cost(self) -> Number:
        return ratio(flow_cost(self.network, self.flows) + self.fixed_cost, 1)

    def certify_feasible(self) -> None:
        network, arcs, flows = self.network, self.network.arc_table, self.flows
        is_too_low = ~arcs.undirected & exceeds(arcs.lower, flows)
        require(not (is_too_low | exceeds(abs(flows), arcs.upper)).any(), "a flow is out of bounds")
        require(flows.scale == 1 or not network.whole_units, "a flow is not whole")
        for node, (least, most) in enumerate(all_ranges(network)):
            require(least <= self.net_outflows[node] <= most, "a node is out of its range")
            load = max(self.leaving[node], self.entering[node])
            require(load <= network.node_table.capacity[node], "a node is over its capacity")
        for bundle in network.extras.bundles:
            require(self.bundle_loads[bundle.name] <= bundle.upper, "a bundle is overfull")

    def certify_endless_gain(self) -> None:
        """These flows can be added to any plan without end, and each time they lower its cost."""
        network, arcs, used = self.network, self.network.arc_table, self.flows.nonzero()
        is_forward = arcs.undirected | (self.flows.numerators >= 0)
        require(is_forward.all() and arcs.upper.infinite[used].all(), "an arc limits the gain")
        require(
            network.node_table.capacity.infinite[self.used_nodes].all(), "a node limits the gain"
        )
        for sent, (least, most) in zip(self.net_outflows, all_ranges(network), strict=True):
            is_free = (sent <= 0 or most == INFINITY) and (sent >= 0 or least == -INFINITY)
            require(is_free, "a supply or a demand limits the gain")
        for bundle in network.extras.bundles:
            require(
                not self.bundle_loads[bundle.name] or bundle.upper == INFINITY,
                "a bundle limits the gain",
            )
        require(flow_cost(network, self.flows) < 0, "nothing is gained")


class Limit(NamedTuple):
    """One of the user's numbers, with its weight in a proof. Their product is its share of it."""

    kind: Literal["supply", "lower", "upper", "entering", "leaving", "bundle"]
    row: int
    amount: Number
    weight: Number


@dataclass(frozen=True)
class DualSolution:
    """A price for each node's balance, and a charge, never negative, for each shared limit."""

    prices: Sequence[Number]
    entering: Sequence[Number]
    leaving: Sequence[Number]
    bundles: Mapping[str, Number]

    def reduced_cost(
        self, network: Network, arc: int, start: int, end: int, with_costs: bool
    ) -> Number:
        arcs = network.arc_table
        cost = arcs.cost[arc] + network.node_table.cost[start] if with_costs else 0
        cost += sum(self.bundles.get(name, 0) for name in set(arcs.bundles[arc] or ()))
        received = arcs.gain[arc] * (self.prices[end] - self.entering[end])
        return ratio(cost + self.prices[start] + self.leaving[start] - received, 1)

    def lower_bound(self, network: Network, with_costs: bool) -> Number:
        """No feasible flow costs less. Without costs, a positive bound shows that there is none."""
        charges = [*self.entering, *self.leaving, *self.bundles.values()]
        require(min(charges, default=0) >= 0, "a charge is negative")
        limits = list(self.limits(network, with_costs))
        require(
            not any(isinstance(each.amount, float) for each in limits),
            "the prices rest on no limit",
        )
        return ratio(sum(each.amount * each.weight for each in limits), 1)

    def limits(self, network: Network, with_costs: bool) -> Iterator[Limit]:
        """The terms of the Lagrangian bound: each flow and supply is at the end that suits it."""
        nodes, arcs = network.node_table, network.arc_table
        for node, (least, most) in enumerate(all_ranges(network)):
            if price := self.prices[node]:
                yield Limit("supply", node, most if price > 0 else least, -price)
            if self.entering[node]:
                yield Limit("entering", node, nodes.capacity[node], -self.entering[node])
            if self.leaving[node]:
                yield Limit("leaving", node, nodes.capacity[node], -self.leaving[node])
        for arc, (tail, head) in enumerate(
            zip(arcs.tail.tolist(), arcs.head.tolist(), strict=True)
        ):
            for start, end in [(tail, head), (head, tail)][: 1 + arcs.undirected[arc]]:
                reduced = self.reduced_cost(network, arc, start, end, with_costs)
                if reduced > 0:
                    yield Limit("lower", arc, arcs.lower[arc], reduced)
                elif reduced < 0:
                    yield Limit("upper", arc, arcs.upper[arc], reduced)
        for row, bundle in enumerate(network.extras.bundles):
            if charge := self.bundles.get(bundle.name, 0):
                yield Limit("bundle", row, bundle.upper, -charge)
