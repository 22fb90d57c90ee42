"""How much the optimum changes."""

from typing import NamedTuple

from netflow_gui.base.numbers import Number, ratio
from netflow_gui.solvers.results.result import Result


class Effect(NamedTuple):
    """A change of the optimum."""

    value: Number = 0
    cost: Number = 0

    @property
    def merit(self) -> tuple[Number, Number]:
        return self.value, -self.cost


def effect_between(old: Result, new: Result) -> Effect:
    value, cost = (new.value or 0) - (old.value or 0), (new.cost or 0) - (old.cost or 0)
    return Effect(ratio(value, 1), ratio(cost, 1))
