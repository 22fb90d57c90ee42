"""A quick proof that not all fits, long before the most that fits is known."""

from typing import NamedTuple

import numpy as np

from netflow_gui.base.int_arrays import Array
from netflow_gui.solvers.methods.column_generation.formulation import Formulation, Objective
from netflow_gui.solvers.methods.column_generation.pricing import Pricer
from netflow_gui.solvers.problems.multicommodity.routes import Prices

_MARGIN = 1e-7
"""A smaller share of the demand may be a rounding error."""


class AmountBound(NamedTuple):
    """These weights on the limits show that no more than `most` can be carried."""

    weights: Prices
    most: float


def find_shortage(formulation: Formulation, pricer: Pricer, shares: Array) -> AmountBound | None:
    """Try the rows' prices as weights. They grow without end on limits that are too narrow.

    A unit either passes a weight of 1 or is charged to its demand, which bounds the total.
    """
    upper, objective = formulation.upper.floats(), Objective(formulation.cost_scale, False)
    limits, demands = np.split(upper, [formulation.first_demand])
    shares = shares[: len(limits)].clip(0)
    if not shares.any():
        return None
    shares = shares / shares.sum()
    lengths = 1 - pricer.price_shares(shares, objective).gain_shares
    # The best multiple of the weights is where the demands still charged just pay for the limits.
    order = np.argsort(lengths)
    paid = np.cumsum((lengths * demands)[order])
    if (place := np.searchsorted(paid, shares @ limits, "right")) == len(paid):
        return None
    shares = (shares / lengths[order[place]]).clip(0, 1)
    pricing = pricer.price_shares(shares, objective)
    most = shares @ limits + pricing.gain_shares.clip(0) @ demands
    return AmountBound(pricing.prices, most) if most < demands.sum() * (1 - _MARGIN) else None
