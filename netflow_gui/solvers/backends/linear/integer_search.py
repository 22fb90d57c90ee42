"""The optimum of an integer program: HiGHS searches, and each solution is then made exact.

HiGHS takes 0.000001 for 0, so with a large M some flow can pass a switch that is not paid for. Its
bound is still a bound. Where the exact solution costs more than that, this search branches on such
a switch itself, which needs no M at all.
"""

import dataclasses
import math
from collections.abc import Callable, Mapping, Sequence
from typing import TypeAlias

import numpy as np

from netflow_gui.base.int_arrays import Array
from netflow_gui.base.linear_program import LinearProgram
from netflow_gui.base.numbers import INFINITY, Number, magnitude
from netflow_gui.base.progress import Monitor
from netflow_gui.solvers.backends.linear.highs_run import HighsRun
from netflow_gui.solvers.backends.linear.indexed_program import IndexedProgram, common_denominator
from netflow_gui.solvers.backends.linear.linear_solver import solve_linear

GAP_TOLERANCE = 1e-7
"""How far, relative to the cost, the bound may lie below a solution that counts as optimal."""
_LARGEST_USEFUL_M = 1e7
_LARGEST_ROW_SCALE = 10**9

Bounds: TypeAlias = Mapping[int, tuple[Number, Number]]


class IntegerSearch:
    """A program has `integers`, `switches` or both. With `integers`, no column is continuous.

    `report` is called often, and stops the search by raising. `best`, `cost` and `bound` can be
    read at any time.
    """

    def __init__(self, program: LinearProgram, report: Callable[[], None]):
        self._report, self._names = report, list(program.bounds)
        index = {name: column for column, name in enumerate(self._names)}
        self._switches = {
            index[y]: [index[x] for x in flows] for y, flows in program.switches.items()
        }
        self._whole = [index[name] for name in self._names if name in program.integers]
        self._program = IndexedProgram.of(program)
        self._is_link = [row.name in program.links for row in program.constraints]
        others = [row for row, is_link in enumerate(self._is_link) if not is_link]
        self._unlinked = self._program.with_rows(others)
        self._float_costs = np.array(self._program.cost, float)
        self._best: Sequence[Number] | None = None
        self._best_cost: Number = INFINITY
        self._pending: Array | None = None
        """HiGHS's latest solution, which has not been made exact yet."""
        self.bound: float = -math.inf

    @property
    def cost(self) -> float:
        """Roughly the objective of the best solution so far."""
        pending = self._pending
        if pending is None:
            return float(self._best_cost)
        return min(float(self._best_cost), float(self._float_costs @ pending))

    def start_from(self, values: Mapping[str, Number]) -> None:
        """Take feasible values as the first solution. The switches are set to suit them."""
        self._offer([values.get(name, 0) for name in self._names])

    def best(self, monitor: Monitor) -> dict[str, Number] | None:
        """The exact values of the best solution so far."""
        if (pending := self._pending) is not None:
            self._make_exact(pending, monitor)
        return None if self._best is None else dict(zip(self._names, self._best, strict=True))

    def run(self) -> None:
        branches: list[tuple[float, Bounds]] = [(self.bound, {})]
        settled = math.inf
        while branches:
            inherited, bounds = branches.pop()
            elsewhere = min([settled, *(bound for bound, _ in branches)])
            values, bound = self._solve_branch(bounds, inherited, elsewhere)
            halves = (
                [] if values is None or self._is_proved_by(bound) else self._split(values, bounds)
            )
            branches += [(bound, {**bounds, **half}) for half in halves]
            settled = settled if halves else min(settled, bound)
        self.bound = min(settled, float(self._best_cost))

    @property
    def is_optimal(self) -> bool:
        return self._best is not None and self._is_proved_by(self.bound)

    def _is_proved_by(self, bound: float) -> bool:
        if self._best is None:
            return False
        size = sum(
            magnitude(c * x) for c, x in zip(self._program.cost, self._best, strict=True) if x
        )
        return self._best_cost - bound <= GAP_TOLERANCE * (size or 1e-3)

    def _solve_branch(
        self, bounds: Bounds, inherited: float, elsewhere: float
    ) -> tuple[Array | None, float]:
        if self._is_proved_by(inherited):
            return None, inherited
        unit = self._flow_unit()
        program = self._fit_for_floats(self._program.with_bounds(bounds), unit)
        if program.has_crossed_bounds():
            return None, math.inf
        if not self._whole and self._switches.keys() <= bounds.keys():
            # With every switch set, the exact linear program settles the branch.
            values = self._solve_with_open(
                {y for y in self._switches if bounds[y][0]}, self._monitor
            )
            return None, math.inf if values is None else float(self._offer(values))

        def report(bound: float) -> None:
            self.bound = min(elsewhere, max(bound, inherited))
            self._report()

        def improve(values: Array) -> None:
            self._pending = values

        sizes = self._flow_sizes(unit)
        program = program.with_bounds({column: (0, most) for column, most in sizes.items()})
        shares = {column: float(most) for column, most in sizes.items()}
        run = HighsRun(program, [*self._whole, *self._switches], unit, shares)
        found, bound = run.solve_integer(report, improve)
        if found is not None:
            self._make_exact(found, self._monitor)
        return found, max(bound, inherited)

    def _monitor(self, _activity: str) -> None:
        self._report()

    def _make_exact(self, values: Array, monitor: Monitor) -> None:
        if self._whole:
            rounded_values = [int(each) for each in np.round(values).tolist()]
            if self._is_feasible(rounded_values):
                self._offer(rounded_values)
        else:
            paid = {y for y in self._switches if values[y] > 0.5}
            used = {y for y, flows in self._switches.items() if values[flows].any()}
            exact = self._solve_with_open(paid, monitor) or self._solve_with_open(
                paid | used, monitor
            )
            if exact is not None:
                self._offer(exact)
        self._pending = None

    def _solve_with_open(self, switches: set[int], monitor: Monitor) -> Sequence[Number] | None:
        shut = [x for y, flows in self._switches.items() if y not in switches for x in flows]
        program = self._unlinked.with_bounds(dict.fromkeys(shut, (0, 0)))
        if program.has_crossed_bounds():
            return None
        solution = solve_linear(program, monitor)
        return solution.values if solution.status == "optimal" else None

    def _is_feasible(self, values: Sequence[Number]) -> bool:
        program = self._unlinked
        variables = zip(
            program.lower, [*values, *program.row_sums(values)], program.upper, strict=True
        )
        return all(least <= value <= most for least, value, most in variables)

    def _offer(self, given: Sequence[Number]) -> Number:
        """Keep the values if they are the best, with exactly the switches on that they use."""
        values = list(given)
        for switch, flows in self._switches.items():
            values[switch] = int(any(values[each] for each in flows))
        if (cost := self._program.objective(values)) < self._best_cost:
            self._best, self._best_cost = values, cost
        return cost

    def _split(self, values: Array, bounds: Bounds) -> list[Bounds]:
        """Two halves of a branch whose solution was too good to be true, if there are any."""
        if free := [y for y in self._switches if y not in bounds]:
            leaks = {y: (1 - values[y]) * values[self._switches[y]].sum() for y in free}
            switch = max(free, key=leaks.__getitem__)
            if not self._whole or leaks[switch] > 0.5:
                return [dict.fromkeys([switch, *self._switches[switch]], (0, 0)), {switch: (1, 1)}]
        errors = np.abs(values - np.round(values))
        for column in sorted(self._whole, key=lambda each: -errors[each])[:1]:
            least, most = bounds.get(column, (0, INFINITY))
            below = math.floor(values[column])
            if errors[column] and least <= below < most:
                return [{column: (least, below)}, {column: (below + 1, most)}]
        return []

    def _flow_sizes(self, unit: float) -> dict[int, Number]:
        """The big M of each continuous flow that has one of an ordinary size."""
        sizes: dict[int, Number] = {}
        for terms, is_link in zip(self._program.rows, self._is_link, strict=True):
            if is_link and len(terms) == 2 and not self._whole:
                (flow, factor), (_, minus_m) = terms.items()
                if factor == 1 and 1e-3 * unit <= -minus_m <= 1e4 * unit:
                    sizes[flow] = -minus_m
        return {flow: most for flow, most in sizes.items() if most > self._program.lower[flow]}

    def _flow_unit(self) -> float:
        """1 for ordinary flows, and otherwise a power of two that brings them to about 1000."""
        flows = (x for column, x in enumerate(self._best or ()) if column not in self._switches)
        largest = float(max(flows, default=0))
        if self._whole or not largest or 1 <= largest <= 1e6:
            return 1
        return 2.0 ** round(math.log2(largest / 1000))

    def _fit_for_floats(self, program: IndexedProgram, unit: float) -> IndexedProgram:
        """Drop the links whose M would only mislead, and make rows of integers whole."""
        largest = _LARGEST_USEFUL_M * unit
        kept = [
            row
            for row, terms in enumerate(program.rows)
            if not self._is_link[row] or min(terms.values(), default=0) >= -largest
        ]
        program = program.with_rows(kept)
        return _with_whole_rows(program) if self._whole else program


def _with_whole_rows(program: IndexedProgram) -> IndexedProgram:
    """Scale each row to integers and round its bounds, so that no violation is too small to see."""
    rows, count = list(program.rows), len(program.cost)
    lower, upper = list(program.lower), list(program.upper)
    for variable in range(len(lower)):
        terms = rows[variable - count] if variable >= count else {}
        scale = common_denominator(terms)
        if scale > _LARGEST_ROW_SCALE:
            continue
        if scale > 1:
            rows[variable - count] = {column: a * scale for column, a in terms.items()}
        if lower[variable] != -INFINITY:
            lower[variable] = math.ceil(lower[variable] * scale)
        if upper[variable] != INFINITY:
            upper[variable] = math.floor(upper[variable] * scale)
    return dataclasses.replace(program, rows=rows, lower=lower, upper=upper)
