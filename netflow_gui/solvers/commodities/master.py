"""The master problem of column generation: the best use of the paths found so far, in HiGHS."""

import math
from collections import Counter
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from netflow_gui.model.exact import Exact
from netflow_gui.model.integers import Array
from netflow_gui.model.numbers import ratio
from netflow_gui.model.progress import Monitor
from netflow_gui.solvers.commodities.formulation import Formulation, Goal, Pricing
from netflow_gui.solvers.commodities.pool import Pool
from netflow_gui.solvers.elimination import solve_exactly
from netflow_gui.solvers.highs import Program
from netflow_gui.solvers.routing import Prices, Routes

_LEAST_GAIN = Fraction(1, 10**11)
_UNIT = 100
"""The reward and the greatest demand, in HiGHS's numbers."""


class Vertex(NamedTuple):
    goal: Goal
    amounts: Array
    prices: Prices
    columns: Array
    rows: Array

    @property
    def delivered(self) -> float:
        return float(self.amounts.sum())


class Master:
    def __init__(self, formulation: Formulation, pool: Pool, monitor: Monitor):
        self._form, self._pool, self._monitor = formulation, pool, monitor
        upper = formulation.upper.floats()
        self._demands = upper[formulation.demand_rows]
        self._amount_unit = self._demands.max(initial=1e-300) / _UNIT
        self._program = Program(grows_by_rows=False)
        self._program.add_rows(np.full(len(upper), -np.inf), upper / self._amount_unit)
        self._column_count = self._round = 0

    def optimise(self, goal: Goal) -> Vertex:
        form, program, pool = self._form, self._program, self._pool
        program.set_costs(-_UNIT * pool.gains(goal)[: self._column_count])
        while True:
            (owners, rows), known = pool.entries, self._column_count
            is_new, self._column_count = owners >= known, len(pool)
            program.add_columns(
                -_UNIT * pool.gains(goal)[known:], (owners[is_new] - known, rows[is_new])
            )
            program.solve(self._monitor, form.activity)
            pricing = form.price_shares(-program.duals / _UNIT, goal)
            amounts = program.values.clip(0) * self._amount_unit
            self._report(goal, pricing, amounts)
            gains = pricing.gain > int(_LEAST_GAIN * pricing.prices.reward)
            pool.add(form.paths(pricing, np.flatnonzero(gains)))
            if len(pool) == self._column_count:
                return Vertex(goal, amounts, pricing.prices, *program.basis())

    def rounded_routes(self, vertex: Vertex) -> Routes:
        unit = Fraction(10) ** (math.floor(math.log10(self._amount_unit)) - 10)
        counts = np.round(vertex.amounts / float(unit)).astype(np.int64)
        used = np.flatnonzero(counts).tolist()
        return self._pool.routes({path: ratio(int(counts[path]) * unit, 1) for path in used})

    def exact_routes(self, vertex: Vertex) -> Routes:
        by_row = [Counter[int]() for _ in vertex.rows]
        for column, row in self._basis_entries(vertex):
            by_row[row][column] += 1
        amounts = list(self._form.upper.take(vertex.rows))
        return self._pool.routes(solve_exactly(by_row, amounts, self._monitor))

    def exact_prices(self, vertex: Vertex) -> Prices:
        by_column = {column: Counter[int]() for column in vertex.columns.tolist()}
        for column, row in self._basis_entries(vertex):
            by_column[column][row] += 1
        reward, has_costs = vertex.goal
        gains = [reward - int(self._pool.costs[column]) * has_costs for column in by_column]
        solved = solve_exactly(list(by_column.values()), gains, self._monitor)
        tight = Exact.of(max(solved[row], 0) for row in range(len(vertex.rows)))
        duals = np.zeros(len(self._form.upper), tight.numerators.dtype)
        duals[vertex.rows] = tight.numerators
        return self._form.price(duals, reward * tight.scale, tight.scale, has_costs).prices

    def _basis_entries(self, vertex: Vertex) -> list[tuple[int, int]]:
        """Pairs of a basic column and the place of a tight row."""
        owners, rows = self._pool.entries
        kept = np.isin(owners, vertex.columns) & np.isin(rows, vertex.rows)
        places = np.searchsorted(vertex.rows, rows[kept])
        return list(zip(owners[kept].tolist(), places.tolist(), strict=True))

    def _report(self, goal: Goal, pricing: Pricing, amounts: Array) -> None:
        """The master's optimum can be had, and the gains of all best paths bound what can be."""
        self._round += 1
        more = Exact(np.maximum(pricing.gain, 0), pricing.prices.scale).floats() @ self._demands
        delivered, wanted = amounts.sum(), float(self._form.sharing.wanted)
        cost = Exact(self._pool.costs, self._form.cost_scale).floats() @ amounts
        if not goal.has_costs:
            bounds = (
                f"between {delivered:,.7g} and {min(delivered + more, wanted):,.7g} can be carried"
            )
        else:
            bounds = f"the cost is between {max(cost - more, 0):,.9g} and {cost:,.9g}"
            if delivered < wanted * (1 - 1e-9):
                bounds = f"for {delivered:,.7g} carried, {bounds}"
        self._form.activity = f"Round {self._round}, {len(self._pool):,} paths: {bounds}"
        self._monitor(self._form.activity)
