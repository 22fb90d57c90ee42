"""The transportation simplex method's steps in words."""

from collections.abc import Sequence
from typing import Any

from netflow_gui.base.moves import as_path
from netflow_gui.base.numbers import show
from netflow_gui.base.phrases import join_names, pluralise
from netflow_gui.solvers.methods.transportation_simplex.plan import Plan
from netflow_gui.solvers.methods.transportation_simplex.starts import (
    LEAST_COST,
    NORTH_WEST,
    VOGEL,
    Start,
)
from netflow_gui.solvers.methods.transportation_simplex.tableau import Workings, show_cost
from netflow_gui.solvers.steps.step import COST, ArcMark, Step, shifts_along
from netflow_gui.solvers.steps.step_writer import StepWriter, sentences

PSEUDOCODE = (
    "balance the table",
    "fill m + n − 1 cells by the start's rule",
    "repeat:",
    "  find u, v with u + v = c on basic cells",
    "  if no c − u − v offers a saving, stop",
    "  the best cell enters; mark its loop +, −",
    "  shift θ round it; one cell leaves",
    "give the answer and its proof",
)
_BALANCE, _FILL, _, _DUALS, _TEST, _LOOP, _SHIFT, _ = range(len(PSEUDOCODE))
RULE_SENTENCES = {
    NORTH_WEST: "The north-west corner rule always fills the top left open cell.",
    LEAST_COST: "The least-cost rule always fills the cheapest open cell.",
    VOGEL: "The penalty of a row or column is the gap between its two least open costs. Vogel's "
    "method fills the cheapest cell of the one with the greatest penalty.",
}
_BYTES_PER_LINE = 40


class Narrator:
    """Describes each operation of the method as a `Step`."""

    def __init__(self, plan: Plan):
        self._plan, self._reduction = plan, plan.reduction
        self._rows = set(plan.rows)
        self._writer = StepWriter(lambda: {COST: plan.reduction.total_cost(plan.total_cost)})

    def line_name(self, line: int) -> str:
        return f"{'row' if line in self._rows else 'column'} {self._reduction.node_name(line)}"

    def cell_name(self, cell: int) -> str:
        if not self._plan.is_artificial(cell):
            return self._reduction.arc_name(cell)
        return " → ".join(map(self._reduction.node_name, self._plan.ends[cell])) + " (cost M)"

    def dual_name(self, line: int) -> str:
        return f"{'u' if line in self._rows else 'v'}({self._reduction.node_name(line)})"

    def dual(self, line: int) -> int:
        return -self._plan.prices[line] if line in self._rows else self._plan.prices[line]

    def difference(self, *terms: int) -> str:
        """The first term less the others, with its result."""
        first, *others = (show_cost(self._plan, term) for term in terms)
        others = [f"({text})" if text[0] in "-−" or " " in text else text for text in others]
        result = show_cost(self._plan, terms[0] - sum(terms[1:]))
        return f"{' − '.join([first, *others])} = {result}"

    def reduced_cost(self, cell: int) -> str:
        return self.difference(self._plan.cost[cell], *map(self.dual, self._plan.ends[cell]))

    def start(self, start: Start) -> Step:
        reduction, dummy = self._reduction, len(self._reduction.network.node_table)
        parts = ["Supply and demand are equal in total."]
        if dummy < len(reduction.nodes):
            gap = reduction.show_amount(abs(reduction.nodes.supply[dummy]))
            parts = [f"The totals differ by {gap}, so add the dummy {self.line_name(dummy)}, at 0."]
        if reduction.arcs.lower.any():
            parts.append("Each cell starts at its lower bound.")
        if reduction.network.extras.profits:
            parts.append("Profits count as negative costs.")
        text = sentences(*parts, RULE_SENTENCES[start.rule])
        return self._writer.step("start", text, _BALANCE, **self._starting(start, {}))

    def overcommitted(self, line: int) -> Step:
        excess = self._reduction.show_amount(-self._plan.left[line])
        text = f"The lower bounds in {self.line_name(line)} exceed its total by {excess}."
        return self._writer.end_iteration("no plan", text, _FILL, **self._table())

    def penalties(self, start: Start, penalties: dict[int, int]) -> Step:
        greatest = max(penalties.values())
        lines = [line for line, penalty in penalties.items() if penalty == greatest]
        gaps = join_names(
            lines,
            lambda line: (
                f"{self.line_name(line)} ({self.difference(*start.two_least_costs(line)[::-1])})"
            ),
            most=3,
        )
        text = f"The greatest penalty is {show_cost(self._plan, greatest)}, in {gaps}."
        table = self._starting(start, penalties)
        return self._writer.step("penalties", text, _FILL, is_key=True, **table)

    def allocated(self, start: Start, cell: int, amount: int, crossed: int | None) -> Step:
        plan, show_amount = self._plan, self._reduction.show_amount
        row, column = plan.ends[cell]
        had, needed = (show_amount(plan.left[line] + amount) for line in (row, column))
        put = f"Put {show_amount(amount)} in {self.cell_name(cell)}"
        if plan.is_artificial(cell):
            put = f"The rule finds no open route. {put}, for later pivots to remove"
        else:
            put += f", at cost {show_cost(plan, plan.cost[cell])}"
        text = f"{put}: the row had {had} left, and the column needed {needed}."
        if crossed is None:
            text += (
                " That fills the cell to its limit, so it is not basic and nothing is crossed out."
            )
        elif not plan.left[row] and not plan.left[column] and start.rows:
            text += (
                f" Both are finished, but cross out only {self.line_name(crossed)}. The other "
                "gets a basic cell of 0 later."
            )
        elif start.rows:
            text += f" Cross out {self.line_name(crossed)}."
        return self._writer.step(
            "allocate",
            text,
            _FILL,
            flows=shifts_along(as_path(self._real([2 * cell])), amount),
            marks=self._marks(cell),
            arc=None if plan.is_artificial(cell) else cell,
            is_key=start.rule != VOGEL,
            **self._starting(start, {}),
        )

    def first_plan(self) -> Step:
        plan = self._plan
        count = pluralise(len(plan.basis), "basic cell")
        text = f"The first plan costs {self._total()}, with {count}."
        if zeros := [cell for cell in sorted(plan.basis) if not plan.flow[cell]]:
            names = join_names(zeros, self.cell_name, most=3)
            text += (
                f" It is degenerate: the basis includes {names} at 0, to link all rows and columns."
            )
        return self._writer.end_iteration("first plan", text, _FILL, is_key=True, **self._table())

    def duals(self) -> Step:
        plan = self._plan

        def equation(line: int) -> str:
            move = plan.move_to[line]
            working = self.difference(plan.cost[move >> 1], self.dual(plan.start_of(move)))
            return f"{self.dual_name(line)} = {working}"

        text = (
            f"Set {self.dual_name(plan.rows[0])} = 0. On each basic cell u + v = c, so "
            f"{join_names(list(plan.move_to), equation, most=8)}."
        )
        return self._writer.step("u and v", text, _DUALS, **self._priced())

    def entering(self, cell: int, improving: Sequence[int], is_stalled: bool) -> Step:
        plan = self._plan
        best = abs(plan.reduced_cost(improving[0]))
        ties = [each for each in improving if each != cell and abs(plan.reduced_cost(each)) == best]
        if abs(plan.reduced_cost(cell)) < best:
            rank = f"{self.cell_name(improving[0])} would save more, but any saving will do."
            if is_stalled:
                rank = "After so many pivots of 0, the first such cell is taken, to avoid cycling."
        elif ties:
            rank = f"It ties for the greatest saving with {join_names(ties, self.cell_name, 3)}."
        else:
            rank = "No other cell saves as much."
        way = "taken from this full cell" if cell in plan.full else "put there"
        text = (
            f"{self.cell_name(cell)} enters: c − u − v is {self.reduced_cost(cell)}, so each unit "
            f"{way} saves {show_cost(plan, abs(plan.reduced_cost(cell)))}. {rank}"
        )
        return self._writer.step("entering cell", text, _LOOP, arc=cell, **self._priced())

    def loop(self, loop: Sequence[int]) -> Step:
        cells = join_names(loop, lambda m: f"{self.cell_name(m >> 1)} ({'−' if m & 1 else '+'})", 8)
        text = f"The loop is {cells}. It turns at basic cells, and its signs keep every total."
        path = as_path(self._real(loop))
        table = self._priced(loop=loop)
        return self._writer.step(
            "loop", text, _LOOP, arc=loop[0] >> 1, path=path, is_key=True, **table
        )

    def pivoted(self, loop: Sequence[int], amount: int, leaving: int) -> Step:
        plan, entering, cell = self._plan, loop[0] >> 1, leaving >> 1
        limit = "can give" if leaving & 1 else "can take"
        fate = "stays outside the basis" if cell == entering else "leaves the basis"
        text = (
            f"Shift θ = {self._reduction.show_amount(amount)}, which is all that "
            f"{self.cell_name(cell)} {limit}. That cell {fate}."
        )
        if amount:
            text += f" The cost falls to {self._total()}."
        else:
            text += f" The pivot is degenerate: the cost stays {self._total()}, but u and v change."
        tied = [move >> 1 for move in loop if move != leaving and not plan.room(move)]
        if tied and amount:
            names = join_names(tied, self.cell_name, most=3)
            text += f" The same limit is met at {names}, but only one cell may leave."
        path = as_path(self._real(loop))
        return self._writer.end_iteration(
            "pivot",
            text,
            _SHIFT,
            flows=shifts_along(path, amount),
            marks=self._marks(entering, cell),
            path=path,
            decisive_arcs=() if plan.is_artificial(cell) else (cell,),
            **self._table(loop=loop),
        )

    def finished(self, least_m: int | None) -> Step:
        plan = self._plan
        text = "No cell with room has a negative c − u − v"
        text += ", and no full cell a positive one." if plan.full else "."
        if stranded := plan.artificial_flow:
            amount = self._reduction.show_amount(stranded)
            text += f" Yet the cells of cost M still hold {amount}, so no plan can do without them."
            return self._writer.end_iteration("no plan", text, _TEST, **self._priced())
        text += f" So no plan costs less than {self._total()}."
        text += " The answer's prices are π = −u at origins and π = v at destinations"
        text += "." if least_m is None else f", with M = {self._reduction.show_price(least_m)}."
        return self._writer.end_iteration("no saving", text, _TEST, **self._priced())

    def _total(self) -> str:
        cost = show(self._reduction.total_cost(self._plan.total_cost))
        stranded = self._plan.artificial_flow
        return f"{cost} + {self._reduction.show_amount(stranded)} × M" if stranded else cost

    def _real(self, moves: Sequence[int]) -> list[int]:
        return [move for move in moves if not self._plan.is_artificial(move >> 1)]

    def _marks(self, *cells: int) -> tuple[tuple[int, ArcMark], ...]:
        plan = self._plan

        def mark(cell: int) -> ArcMark:
            if cell in plan.basis:
                return ArcMark.HEAVY
            return ArcMark.AT_UPPER if cell in plan.full else ArcMark.PLAIN

        return tuple((cell, mark(cell)) for cell in cells if not plan.is_artificial(cell))

    def _starting(self, start: Start, penalties: dict[int, int]) -> dict[str, Any]:
        return self._table(
            left=tuple(self._plan.left),
            crossed=frozenset(start.crossed),
            penalties=penalties if start.rule == VOGEL else None,
        )

    def _priced(self, **parts: Any) -> dict[str, Any]:
        return self._table(prices=tuple(self._plan.prices), **parts)

    def _table(self, **parts: Any) -> dict[str, Any]:
        plan = self._plan
        cells = range(len(self._reduction.arcs), len(plan.ends))
        artificial = {plan.ends[cell]: plan.flow[cell] for cell in cells if cell in plan.basis}
        size = _BYTES_PER_LINE * len(plan.left)
        return {"workings": Workings(plan, artificial, **parts), "size": size}
