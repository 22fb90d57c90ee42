"""The master problem's variables as shifts of flow, which leaves it with few rows.

Each demand puts all its flow on a key path, and a variable shifts some from there to another path.
Rows that both paths count towards cancel, and a demand with one other path needs only a bound.
"""

from typing import NamedTuple

import numpy as np

from netflow_gui.base.int_arrays import Array
from netflow_gui.solvers.methods.column_generation.path_pool import PathPool

UNSERVED = -1
"""In place of a path: the part of a demand that is not delivered."""


class Shifts(NamedTuple):
    """Each shift's demand, and the paths that it takes flow from and gives it to."""

    demand: Array
    key: Array
    path: Array

    def take(self, shifts: Array) -> "Shifts":
        return Shifts(*(each[shifts] for each in self))

    def followed_by(self, other: "Shifts") -> "Shifts":
        return Shifts(*map(np.append, self, other))

    def differences(self, values: Array) -> Array:
        """For each shift, its path's value less its key's. What is unserved has the value 0."""
        values = np.append(values, np.zeros(1, values.dtype))
        return values[self.path] - values[self.key]

    def entries(self, pool: PathPool) -> tuple[Array, Array, Array]:
        """The shift, the row and the value of each coefficient, in order of shift.

        A demand's row now says that its shifts take no more than the key path has.
        """
        first_demand, width = pool.formulation.first_demand, len(pool.formulation.upper)
        cells = [np.arange(len(self.demand)) * width + first_demand + self.demand]
        for paths in (self.path, self.key):
            served = np.flatnonzero(paths != UNSERVED)
            rows = pool.rows.take(paths[served])
            cells.append((served[rows.owners] * width + rows.items)[rows.items < first_demand])
        signs = np.repeat([1, 1, -1], [len(each) for each in cells])
        distinct, cell = np.unique(np.concatenate(cells), return_inverse=True)
        values = np.bincount(cell, signs).astype(np.int64)
        shifts, places = np.divmod(distinct[values != 0], max(width, 1))
        return shifts, places, values[values != 0]

    def applied(self, amounts: Array, shifted: Array) -> Array:
        """The paths' amounts after these shifts."""
        amounts = np.append(amounts, np.zeros(1, amounts.dtype))
        np.add.at(amounts, self.path, shifted)
        np.subtract.at(amounts, self.key, shifted)
        return amounts[:-1]


class Basis(NamedTuple):
    """A vertex: each demand's key path, the shifts that take all of it, and the basic shifts."""

    keys: Array
    whole: Shifts
    basic: Shifts
    rows: Array
    """The tight rows, in order. There is one for each basic shift."""


def key_paths(pool: PathPool, amounts: Array, upper: Array) -> Array:
    """Each demand's busiest path, unless that is too narrow for it or most of it is unserved."""
    demands = upper[pool.formulation.first_demand :]
    is_wide = pool.rows.reduce(np.minimum, upper) >= demands[pool.demand]
    unserved = demands - np.bincount(pool.demand, amounts, len(demands))
    paths = np.flatnonzero(is_wide & (amounts > unserved[pool.demand]))
    paths = paths[np.argsort(-amounts[paths], kind="stable")]
    served, busiest = np.unique(pool.demand[paths], return_index=True)
    keys = np.full(len(demands), UNSERVED)
    keys[served] = paths[busiest]
    return keys


def on_keys(pool: PathPool, keys: Array, demands: Array) -> Array:
    """The paths' amounts before any shift."""
    return np.where(keys[pool.demand] == np.arange(len(pool)), demands[pool.demand], 0)
