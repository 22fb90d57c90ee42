"""The three ways to make a first plan: north-west corner, least cost, and Vogel's method."""

from collections.abc import Iterator
from itertools import islice

from netflow_gui.solvers.methods.transportation_simplex.plan import Plan

NORTH_WEST, LEAST_COST, VOGEL = "north-west", "least-cost", "vogel"
RULES = {NORTH_WEST: "North-west corner", LEAST_COST: "Least cost", VOGEL: "Vogel's approximation"}


class Start:
    """Fills a plan cell by cell. Each basic cell crosses out one line, so they make a tree."""

    def __init__(self, plan: Plan, rule: str):
        self.plan, self.rule = plan, rule
        self.rows, self.columns = plan.rows.copy(), plan.columns.copy()
        """The lines that are still open."""
        self.crossed: set[int] = set()
        self._by_cost: list[list[int]] = [[] for _ in plan.left]
        usable = [cell for cell in range(len(plan.ends)) if plan.room(2 * cell) > 0]
        for cell in sorted(usable, key=self._rank):
            for line in plan.ends[cell]:
                self._by_cost[line].append(cell)

    def is_open(self, cell: int) -> bool:
        return self.crossed.isdisjoint(self.plan.ends[cell]) and self.plan.room(2 * cell) > 0

    def open_cells(self, line: int) -> Iterator[int]:
        """The line's open cells, the cheapest first."""
        return filter(self.is_open, self._by_cost[line])

    def two_least_costs(self, line: int) -> list[int]:
        costs = [self.plan.cost[cell] for cell in islice(self.open_cells(line), 2)]
        return [*costs, self.plan.big_m][:2] if costs else []

    def penalties(self) -> dict[int, int]:
        """Vogel's penalty of each open line. A last row or column leaves no choice to weigh."""
        if self.rule != VOGEL or len(self.rows) == 1 or len(self.columns) == 1:
            return {}
        costs = {line: self.two_least_costs(line) for line in (*self.rows, *self.columns)}
        return {line: two[1] - two[0] for line, two in costs.items() if two}

    def candidates(self, penalties: dict[int, int]) -> list[int]:
        """The cells that the rule allows next, its own choice first. None may be open."""
        if self.rule == NORTH_WEST:
            corner = self.plan.cells_at.get((self.rows[0], self.columns[0]), [])
            return [*filter(self.is_open, corner)][:1]
        greatest = max(penalties.values(), default=0)
        lines = [line for line, penalty in penalties.items() if penalty == greatest] or self.rows
        cells = sorted({cell for line in lines for cell in self._cheapest(line)}, key=self._rank)
        cost = self.plan.cost
        return cells if penalties else [cell for cell in cells if cost[cell] == cost[cells[0]]]

    def amount_for(self, cell: int) -> int:
        plan = self.plan
        return int(min(plan.room(2 * cell), *(plan.left[line] for line in plan.ends[cell])))

    def allocate(self, cell: int) -> int | None:
        """Put as much as possible in the cell, and return the line that this crosses out."""
        plan, amount = self.plan, self.amount_for(cell)
        row, column = plan.ends[cell]
        plan.shift([2 * cell], amount)
        plan.left[row] -= amount
        plan.left[column] -= amount
        if plan.left[row] and plan.left[column]:
            plan.full.add(cell)
            return None
        plan.basis.add(cell)
        crosses_row = not plan.left[row] and (len(self.rows) > 1 or len(self.columns) == 1)
        line, lines = (row, self.rows) if crosses_row else (column, self.columns)
        lines.remove(line)
        self.crossed.add(line)
        return line

    def _cheapest(self, line: int) -> list[int]:
        found: list[int] = []
        for cell in self.open_cells(line):
            if found and self.plan.cost[cell] > self.plan.cost[found[0]]:
                break
            found.append(cell)
        return found

    def _rank(self, cell: int) -> tuple[int, tuple[int, int], int]:
        return self.plan.cost[cell], self.plan.ends[cell], cell
