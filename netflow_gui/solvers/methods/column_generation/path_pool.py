"""The paths found so far, each once, as the columns of a linear program."""

from collections.abc import Mapping
from itertools import compress

import numpy as np

from netflow_gui.base.exact_array import ExactArray
from netflow_gui.base.int_arrays import Array
from netflow_gui.base.numbers import Number
from netflow_gui.solvers.methods.column_generation.formulation import Formulation, Objective, Paths
from netflow_gui.solvers.problems.multicommodity.routes import Routes

_MAX_LIMIT_RATIO = 1e6


class PathPool:
    """The columns of the master problem: each path's demand, cost and rows."""

    def __init__(self, formulation: Formulation):
        self._formulation = formulation
        none = np.zeros(0, np.int64)
        self._known: dict[tuple[int, bytes], None] = {}
        self.demand = self.costs = none
        self.entries = none, none
        """Pairs of a path and a row, in the order of the paths."""

    def __len__(self) -> int:
        return len(self.demand)

    def add(self, paths: Paths) -> None:
        bounds = np.searchsorted(paths.owner, np.arange(len(paths.demand) + 1)).tolist()
        keys = [
            (demand, paths.moves[bounds[n] : bounds[n + 1]].tobytes())
            for n, demand in enumerate(paths.demand.tolist())
        ]
        is_new = np.array([key not in self._known for key in keys], bool)
        self._known |= dict.fromkeys(keys)
        paths = Paths(paths.demand[is_new], *_of_kept(is_new, paths.owner, paths.moves))
        owners, rows = self._formulation.entries(paths)
        order = np.argsort(owners, kind="stable")
        self.entries = (
            np.append(self.entries[0], owners[order] + len(self)),
            np.append(self.entries[1], rows[order]),
        )
        self.demand = np.append(self.demand, paths.demand)
        self.costs = np.append(self.costs, self._formulation.costs(paths))

    def keep(self, is_kept: Array) -> None:
        self._known = dict.fromkeys(compress(self._known, is_kept))
        self.demand = self.demand[is_kept]
        self.costs = self.costs[is_kept]
        self.entries = _of_kept(is_kept, *self.entries)

    def entries_from(self, first: int) -> tuple[Array, Array]:
        """The entries of the paths from `first` on, which are counted from there."""
        owners, rows = self.entries
        start = np.searchsorted(owners, first)
        return owners[start:] - first, rows[start:]

    def gains(self, objective: Objective) -> Array:
        """Return what a unit on each path gains, as a share of the reward."""
        if not objective.has_costs:
            return np.ones(len(self))
        return 1 - ExactArray(self.costs, objective.reward).floats()

    def working_limits(self) -> tuple[Array, float]:
        """Return the rows' limits as floats, and the most that any one path can carry.

        A limit far above that amount means "as much as fits". It is lowered, so that the other
        limits keep their precision.
        """
        upper = self._formulation.upper.floats()
        (owners, rows) = self.entries
        capacities = np.full(len(self), np.inf)
        np.minimum.at(capacities, owners, upper[rows])
        widest = float(capacities.max(initial=0) or upper[upper > 0].min(initial=1))
        return np.minimum(upper, _MAX_LIMIT_RATIO * widest), widest

    def routes(self, amounts: Mapping[int, Number]) -> Routes:
        known = list(self._known)
        commodity = self._formulation.commodity[self.demand].tolist()
        routes = (
            (commodity[path], amount, np.frombuffer(known[path][1], np.int64).tolist())
            for path, amount in amounts.items()
        )
        return Routes.of(self._formulation.model, routes)


def _of_kept(is_kept: Array, owners: Array, items: Array) -> tuple[Array, Array]:
    rows = is_kept[owners]
    return (np.cumsum(is_kept) - 1)[owners[rows]], items[rows]
