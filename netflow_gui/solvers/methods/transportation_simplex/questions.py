"""What a person decides in the transportation simplex method."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import takewhile

from netflow_gui.base.numbers import INFINITY, Number
from netflow_gui.base.phrases import pluralise
from netflow_gui.solvers.methods.labelling.questions import residual_clause
from netflow_gui.solvers.methods.transportation_simplex.narration import RULE_SENTENCES, Narrator
from netflow_gui.solvers.methods.transportation_simplex.plan import Plan
from netflow_gui.solvers.methods.transportation_simplex.starts import NORTH_WEST, Start
from netflow_gui.solvers.methods.transportation_simplex.tableau import show_cost
from netflow_gui.solvers.steps.questions import (
    PathRules,
    PracticeQuestion,
    minimum_question,
    value_question,
)


@dataclass(frozen=True)
class _LoopRules(PathRules):
    """A path through the tableau, whose faults are told in rows and columns."""

    line_name: Callable[[int], str]

    def objection_to(self, path: Sequence[int], move: int) -> str | None:
        line = self.nodes(path)[-1] if path else self.starts[0]
        if self.ends(move)[0] != line:
            cell = self.reduction.arc_name(move >> 1)
            return f"The next cell must lie in {self.line_name(line)}, and {cell} does not."
        return super().objection_to(path, move)


@dataclass(frozen=True)
class Questioner:
    """Builds the practice questions from the method's current state."""

    plan: Plan
    words: Narrator

    def penalty(self, start: Start, line: int) -> PracticeQuestion:
        reduction, name = self.plan.reduction, self.words.line_name(line)
        least, second = start.two_least_costs(line)
        return value_question(
            "penalty",
            "Work out the penalty of each row and column. What is the greatest?",
            reduction.price(second - least),
            f"the two least open costs of {name} are {reduction.show_price(least)} and "
            f"{reduction.show_price(second)}",
            "A penalty is the gap between the two least costs that are not crossed out.",
        )

    def next_cell(
        self, start: Start, allowed: Sequence[int], penalties: dict[int, int]
    ) -> PracticeQuestion:
        plan, name, rule = self.plan, self.words.cell_name, RULE_SENTENCES[start.rule]

        def objection(cell: int) -> str | None:
            if cell in allowed:
                return None
            if crossed := [line for line in plan.ends[cell] if line in start.crossed]:
                return f"{name(cell)} lies in {self.words.line_name(crossed[0])}, which is done."
            if not start.is_open(cell):
                return f"{name(cell)} has no room."
            if start.rule == NORTH_WEST:
                return f"{name(cell)} is not the first open cell at the top left."
            rivals = allowed
            if penalties:
                greatest = max(penalties.values())
                lines = [line for line in plan.ends[cell] if penalties[line] == greatest]
                if not lines:
                    return (
                        f"Neither the row nor the column of {name(cell)} has the greatest penalty, "
                        f"{show_cost(plan, greatest)}."
                    )
                rivals = [*start.open_cells(lines[0])]
            own, least = (show_cost(plan, plan.cost[each]) for each in (cell, rivals[0]))
            return f"{name(cell)} costs {own}, but {name(rivals[0])} costs only {least}."

        return PracticeQuestion("cell", "arc", "Click the cell to fill next.", objection, rule)

    def allocation(self, cell: int) -> PracticeQuestion:
        plan, reduction = self.plan, self.plan.reduction
        limits = [
            (
                reduction.amount(plan.left[line]),
                f"{self.words.line_name(line)} has only "
                f"{reduction.show_amount(plan.left[line])} left",
            )
            for line in plan.ends[cell]
        ]
        prompt = f"How much goes in {self.words.cell_name(cell)}?"
        rule = "Put in all that the row, the column and the cell allow."
        question = minimum_question("amount", prompt, [*limits, *self._limits([2 * cell])], rule)
        return replace(question, arc=None if plan.is_artificial(cell) else cell)

    def dual(self, line: int) -> PracticeQuestion:
        plan, words = self.plan, self.words
        move, price = plan.move_to[line], plan.reduction.show_price
        known = plan.start_of(move)
        question = value_question(
            "dual",
            f"Type {words.dual_name(line)}, so that u + v is the cost of each circled cell.",
            plan.reduction.price(words.dual(line)),
            f"the basic cell {words.cell_name(move >> 1)} costs {price(plan.cost[move >> 1])}, "
            f"and {words.dual_name(known)} = {price(words.dual(known))}",
            "Work outwards from the first row: on each circled cell, u + v equals the cost.",
        )
        found = [plan.rows[0], *takewhile(line.__ne__, plan.move_to)]
        entries = {self._margin(each): show_cost(plan, words.dual(each)) for each in found}
        return replace(question, entries={**entries, self._margin(line): "?"})

    def entering(self, improving: Sequence[int]) -> PracticeQuestion:
        def objection(cell: int) -> str | None:
            name = self.words.cell_name(cell)
            if cell in improving:
                return None
            if cell in self.plan.basis:
                return f"{name} is basic already."
            if not self.plan.room(2 * cell) and not self.plan.room(2 * cell + 1):
                return f"The bounds of {name} allow no change."
            way = "Emptying" if cell in self.plan.full else "Using"
            return f"{way} {name} saves nothing: c − u − v is {self.words.reduced_cost(cell)}."

        hint = (
            "A cell can enter if c − u − v is negative, or positive where the cell is full. "
            f"Look for {pluralise(len(improving), 'such cell')}."
        )
        prompt = "Click a cell that would lower the cost, to enter the basis."
        return PracticeQuestion("entering", "arc", prompt, objection, hint)

    def loop(self, loop: Sequence[int]) -> PracticeQuestion:
        plan, words = self.plan, self.words

        def blocked(move: int) -> str | None:
            is_basic = move >> 1 in plan.basis
            return None if is_basic else f"{words.cell_name(move >> 1)} is not a basic cell."

        first, last = plan.start_of(loop[1]), plan.start_of(loop[0])
        prompt = (
            f"Click the other cells of the loop of {words.cell_name(loop[0] >> 1)} in order, "
            f"beginning in {words.line_name(first)}."
        )
        rule = "Turn only at circled cells, along columns and rows in turn."
        rules = _LoopRules(plan.reduction, [first], [last], blocked, words.line_name)
        return rules.question(prompt, rule, loop[1:])

    def theta(self, loop: Sequence[int]) -> PracticeQuestion:
        rule = "θ is the least that a − cell can give, or that a limited + cell can take."
        prompt = "How much (θ) can be shifted round the loop?"
        return minimum_question("amount", prompt, self._limits(loop), rule)

    def leaving(self, loop: Sequence[int], amount: int) -> PracticeQuestion:
        plan, theta = self.plan, self.plan.reduction.show_amount(amount)
        rooms = {move >> 1: plan.room(move) for move in loop}

        def objection(cell: int) -> str | None:
            name = self.words.cell_name(cell)
            if cell not in rooms:
                return f"{name} is not on the loop."
            return None if rooms[cell] == amount else f"{name} is not at a bound after θ = {theta}."

        hint = f"Look for a cell of the loop that a shift of {theta} empties or fills."
        return PracticeQuestion(
            "leaving", "arc", "Click the cell that leaves the basis.", objection, hint
        )

    def _margin(self, line: int) -> tuple[int, int]:
        """Where the tableau has a row's or a column's dual."""
        rows, columns = self.plan.rows, self.plan.columns
        if line in rows:
            return rows.index(line), len(columns) + 1
        return len(rows) + 1, columns.index(line)

    def _limits(self, moves: Sequence[int]) -> list[tuple[Number, str]]:
        reduction, limits = self.plan.reduction, []
        for move in moves:
            if (room := self.plan.room(move)) == INFINITY:
                continue
            if self.plan.is_artificial(move >> 1):
                why = f"{self.words.cell_name(move >> 1)} holds only {reduction.show_amount(room)}"
                limits.append((reduction.amount(room), why))
            else:
                limits.append(residual_clause(reduction, move, room))
        return limits
