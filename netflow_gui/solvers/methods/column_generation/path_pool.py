"""The paths found so far, each once, as the columns of a linear program."""

import dataclasses
from dataclasses import dataclass

import numpy as np

from netflow_gui.base.exact_array import ExactArray
from netflow_gui.base.index_lists import IndexLists
from netflow_gui.base.int_arrays import Array
from netflow_gui.solvers.methods.column_generation.formulation import Formulation, Objective
from netflow_gui.solvers.problems.multicommodity.routes import Routes

_MAX_LIMIT_RATIO = 1e6


@dataclass(frozen=True, eq=False)
class PathPool:
    """Each path's demand, moves, rows and cost. It never changes, so a plan can keep its pool."""

    formulation: Formulation
    demand: Array
    moves: IndexLists
    rows: IndexLists
    costs: Array

    @classmethod
    def of(cls, formulation: Formulation, demand: Array, moves: IndexLists) -> "PathPool":
        rows, costs = formulation.rows(demand, moves), formulation.costs(demand, moves)
        return cls(formulation, demand, moves, rows, costs)

    def __len__(self) -> int:
        return len(self.demand)

    def with_paths(self, demand: Array, moves: IndexLists) -> "PathPool":
        new = PathPool.of(self.formulation, demand, moves)
        return dataclasses.replace(
            self,
            demand=np.append(self.demand, demand),
            moves=self.moves.followed_by(moves),
            rows=self.rows.followed_by(new.rows),
            costs=np.append(self.costs, new.costs),
        )

    def where(self, is_kept: Array) -> "PathPool":
        moves, rows = self.moves.where(is_kept), self.rows.where(is_kept)
        return PathPool(self.formulation, self.demand[is_kept], moves, rows, self.costs[is_kept])

    def entries_from(self, first: int) -> tuple[Array, Array]:
        """Pairs of a path and a row, for the paths from `first` on, counted from there."""
        rows = self.rows.take(np.arange(first, len(self)))
        return rows.owners, rows.items.astype(np.int64)

    def gains(self, objective: Objective) -> Array:
        """Return what a unit on each path gains, as a share of the reward."""
        if not objective.has_costs:
            return np.ones(len(self))
        return 1 - ExactArray(self.costs, objective.reward).floats()

    def best_gains(self, objective: Objective, prices: Array) -> Array:
        """For each demand, the most that a path gains after `prices`, or −∞ if it has none."""
        formulation = self.formulation
        paid = np.append(prices, np.zeros(len(formulation.sink)))
        best = np.full(len(formulation.sink), -np.inf)
        np.maximum.at(best, self.demand, self.gains(objective) - self.rows.reduce(np.add, paid))
        return best

    def loads(self, amounts: Array) -> Array:
        """What the paths put on each row."""
        weights = np.repeat(amounts, np.diff(self.rows.first))
        return np.bincount(self.rows.items, weights, len(self.formulation.upper)).astype(float)

    def working_limits(self) -> tuple[Array, float]:
        """Return the rows' limits as floats, and the most that any one path can carry.

        A limit far above that amount means "as much as fits". It is lowered, so that the other
        limits keep their precision.
        """
        upper = self.formulation.upper.floats()
        capacities = self.rows.reduce(np.minimum, upper)
        widest = float(capacities.max(initial=0) or upper[upper > 0].min(initial=1))
        return np.minimum(upper, _MAX_LIMIT_RATIO * widest), widest

    def routes(self, amounts: ExactArray) -> Routes:
        """The paths that carry something, by commodity and then by falling amount."""
        commodity, used = self.formulation.commodity[self.demand], amounts.nonzero()
        used = used[np.argsort(-amounts.numerators[used], kind="stable")]
        used = used[np.argsort(commodity[used], kind="stable")]
        first, moves = self.moves.take(used)
        model = self.formulation.model
        return Routes(model, commodity[used], amounts.take(used), first, moves.astype(np.int64))
