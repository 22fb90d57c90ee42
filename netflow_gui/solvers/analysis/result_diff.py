"""How an answer differs from an earlier one, whatever has been edited between them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from netflow_gui.base.exact_array import ExactArray, common_scale, exceeds
from netflow_gui.base.int_arrays import Array
from netflow_gui.base.numbers import show_short, show_with_decimal
from netflow_gui.base.phrases import join_names, pluralise
from netflow_gui.solvers.analysis.sensitivity.effect import effect_between
from netflow_gui.solvers.analysis.sensitivity.wording import describe_effect
from netflow_gui.solvers.results.result import Result
from netflow_gui.solvers.results.start_values import flows_carried


@dataclass(frozen=True, eq=False)
class Comparison:
    """Both answers are optimal, and of one problem."""

    old: Result
    new: Result
    old_title: str

    @cached_property
    def changes(self) -> ExactArray | None:
        """For each arc that there is now, its gain in flow."""
        if (now := self.new.solution.flows) is None:
            return None
        before = flows_carried(self.new.network, self.old.solution)
        scale = common_scale(now, before)
        return ExactArray(now.over(scale) - before.over(scale), scale)

    @cached_property
    def gains(self) -> Array:
        """A mask of the arcs that carry more than before, in whichever direction."""
        if (now := self.new.solution.flows) is None:
            return np.zeros(len(self.new.network.arc_table), bool)
        return exceeds(abs(now), abs(flows_carried(self.new.network, self.old.solution)))

    @cached_property
    def sentence(self) -> str:
        network, old = self.new.network, self.old
        word, sign = network.extras.money
        totals = {"flow": old.value, word: None if old.cost is None else sign * old.cost}
        was = ", ".join(f"{n} {show_with_decimal(x)}" for n, x in totals.items() if x is not None)
        text = (
            f"Against {self.old_title} ({was}): "
            f"{describe_effect(network, effect_between(old, self.new))}"
        )
        moved = 0 if self.changes is None else len(self.changes.nonzero())
        if moved:
            text += f"; the flow differs on {pluralise(moved, 'arc')}"
        if (
            flows := old.solution.flows
        ) is not None and old.network.arc_table.key is not network.arc_table.key:
            used = flows.nonzero()
            gone = used[network.arc_table.rows_of(old.network.arc_table.key[used]) < 0]
            names = join_names(
                gone, lambda arc: f"{old.network.arc_name(arc)} ({show_short(flows[arc])})", most=3
            )
            if len(gone):
                text += f"; deleted with its flow: {names}"
        if names := self._changed_supplies():
            text += f"; the supply differs at {names}"
        return f"{text}."

    def _changed_supplies(self) -> str:
        old, new = self.old.network.node_table, self.new.network.node_table
        if old.key is not new.key:
            return ""
        differs = exceeds(old.supply, new.supply) | exceeds(new.supply, old.supply)
        differs |= (old.supply_min != new.supply_min) | (old.supply_max != new.supply_max)
        return join_names(np.flatnonzero(differs), self.new.network.node_name, most=3)
