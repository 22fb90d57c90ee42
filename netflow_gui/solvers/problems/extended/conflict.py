"""Limits of the extended problem that cannot all hold, in the user's own numbers."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from netflow_gui.base.int_arrays import Array
from netflow_gui.base.numbers import INFINITY, Number, magnitude, ratio, show, show_short
from netflow_gui.base.phrases import join_names
from netflow_gui.base.progress import Monitor
from netflow_gui.model.network import Network
from netflow_gui.model.supply_ranges import show_supply
from netflow_gui.solvers.problems.extended.proof import DualSolution, Limit
from netflow_gui.solvers.problems.single_flow.diagnosis import (
    DELIVER_WHAT_CAN_BE,
    SUPPLIES_AS_LIMITS,
)
from netflow_gui.solvers.results.proof import require
from netflow_gui.solvers.results.solution import Cut, Fields, Remedy, Solution, Status, Table
from netflow_gui.solvers.results.totals import all_ranges

_MAX_NAMED = 6


@dataclass(frozen=True, eq=False, kw_only=True)
class Conflict(Solution):
    """Weights under which what is required adds up to more than what is allowed."""

    status: Status = "infeasible"
    dual: DualSolution

    @classmethod
    def of(cls, network: Network, dual: DualSolution) -> "Conflict":
        """Its `cut` only marks the limits in the drawing."""
        limits = [each for each in dual.limits(network, with_costs=False) if each.amount]

        def rows(*kinds: str) -> Array:
            return np.unique(
                np.array([each.row for each in limits if each.kind in kinds], np.int64)
            )

        allowed = -sum(
            each.amount * each.weight for each in limits if each.amount * each.weight < 0
        )
        inward = any(
            each.kind == "supply" and each.amount < 0 and each.weight < 0 for each in limits
        )
        cut = Cut(
            rows("supply"),
            rows("upper"),
            rows("entering", "leaving"),
            rows("lower"),
            allowed,
            inward,
        )
        return cls(network=network, dual=dual, cut=cut)

    def check(self, monitor: Monitor) -> None:
        require(
            self.dual.lower_bound(self.network, with_costs=False) > 0, "the limits do not conflict"
        )

    def message(self) -> str:
        required, allowed = self._sides
        needs = join_names(required, self._describe, most=_MAX_NAMED)
        if not allowed:
            way = "bring that flow" if self.cut and self.cut.inward else "take that flow away"
            return f"Infeasible: {needs}, but no open arcs can {way}."
        text = f"Infeasible: {needs}, but {join_names(allowed, self._describe, most=_MAX_NAMED)}."
        if len(required) == len(allowed) == 1 and self._is_unweighted:
            return text
        totals = [
            sum(magnitude(each.amount * each.weight) for each in side) for side in self._sides
        ]
        wanted, possible = (
            show_short(ratio(total, magnitude(required[0].weight))) for total in totals
        )
        counting = (
            "In all" if self._is_unweighted else "Allowing for the gains and losses on the way"
        )
        if not self._is_unweighted and not len(self.network.arc_table.filled_rows("gain")):
            counting = "Counting each as often as it is passed"
        return f"{text} {counting}, {wanted} must move and only {possible} can."

    def remedies(self) -> list[Remedy]:
        """If only supplies must move, they may be meant as limits."""
        required, allowed = self._sides
        if not all(each.kind == "supply" for each in (*required, *allowed)) or not allowed:
            return []
        return [SUPPLIES_AS_LIMITS if required[0].amount > 0 else DELIVER_WHAT_CAN_BE]

    def tables(self) -> dict[str, Table]:
        limits = [*self._sides[0], *self._sides[1]]
        return {
            "Conflict": {
                "Limit": [*map(self._describe, limits)],
                "Amount": [magnitude(each.amount) for each in limits],
                "Weight": [_signed_weight(each) for each in limits],
            }
        }

    def fields(self) -> Fields:
        limits = [*self._sides[0], *self._sides[1]]
        return {"conflict": lambda: [*map(self._field, limits)]}

    @cached_property
    def _sides(self) -> tuple[list[Limit], list[Limit]]:
        """What is required and what is allowed, each with the largest first."""
        limits = sorted(
            self.dual.limits(self.network, with_costs=False),
            key=lambda each: -magnitude(each.amount * each.weight),
        )
        closed = self.network.closed_arcs
        required = [each for each in limits if each.amount * each.weight > 0]
        shut = [each for each in limits if each.kind not in ("supply", "lower") and not each.amount]
        allowed = [each for each in limits if each.amount * each.weight < 0]
        return required, allowed + [
            each for each in shut if each.kind != "upper" or not closed[each.row]
        ]

    @property
    def _is_unweighted(self) -> bool:
        return len({magnitude(each.weight) for side in self._sides for each in side}) == 1

    def _name(self, limit: Limit) -> str:
        if limit.kind == "bundle":
            return self.network.extras.bundles[limit.row].name
        is_arc = limit.kind in ("lower", "upper")
        return self.network.arc_name(limit.row) if is_arc else self.network.node_name(limit.row)

    def _describe(self, limit: Limit) -> str:
        name, amount = self._name(limit), show(magnitude(limit.amount))
        if limit.kind == "supply":
            is_required = limit.amount * limit.weight > 0
            verbs = ("must send", "needs") if is_required else ("has at most", "takes at most")
            return f"{name} {verbs[limit.amount < 0]} {amount}"
        return {
            "lower": f"{name} must carry {amount}",
            "upper": f"{name} carries at most {amount}",
            "entering": f"at most {amount} can enter {name}",
            "leaving": f"at most {amount} can leave {name}",
            "bundle": f"the bundle {name} carries at most {amount}",
        }[limit.kind]

    def _field(self, limit: Limit) -> dict[str, object]:
        item = limit.row if limit.kind in ("lower", "upper") else self._name(limit)
        return {"kind": limit.kind, "of": item, "amount": limit.amount, "weight": limit.weight}


def _signed_weight(limit: Limit) -> Number:
    """Positive for what is required, and negative for what is allowed."""
    return -limit.weight if limit.amount < 0 else limit.weight


def fractional_limit(network: Network) -> str:
    """A single limit that no whole number meets, in words, or nothing."""
    arcs = network.arc_table
    for arc in arcs.lower.nonzero().tolist():
        if math.ceil(arcs.lower[arc]) > arcs.upper[arc]:
            bounds = f"{show(arcs.lower[arc])} and {show(arcs.upper[arc])}"
            return f"no whole number lies between the bounds of {network.arc_name(arc)}, {bounds}"
    for node, (least, most) in enumerate(all_ranges(network)):
        if least == -INFINITY or most == INFINITY or least <= 0 <= most:
            continue
        # The net outflow is a whole combination of 1, if an arc leaves, and the arriving gains.
        is_open = ~network.closed_arcs
        gains = arcs.gain.take(np.flatnonzero(is_open & (arcs.head == node)))
        parts = [
            *gains.numerators.tolist(),
            *([gains.scale] if (is_open & (arcs.tail == node)).any() else []),
        ]
        if (
            parts
            and math.ceil(least / (step := Fraction(math.gcd(*parts), gains.scale))) * step > most
        ):
            amounts = "whole numbers" if step == 1 else f"multiples of {show(ratio(step, 1))}"
            return (
                f"{network.node_name(node)} has the supply {show_supply(least, most)}, but its "
                "arcs "
                f"can move only {amounts}"
            )
    return ""
