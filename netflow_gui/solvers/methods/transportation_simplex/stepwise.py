"""The transportation simplex method, step by step."""

from collections.abc import Generator, Iterator
from functools import partial

from netflow_gui.solvers.methods.cost_matrix import infeasible_outcome
from netflow_gui.solvers.methods.transportation_simplex.narration import Narrator
from netflow_gui.solvers.methods.transportation_simplex.plan import Plan
from netflow_gui.solvers.methods.transportation_simplex.questions import Questioner
from netflow_gui.solvers.methods.transportation_simplex.starts import Start
from netflow_gui.solvers.reduction.reduced_network import ReducedNetwork
from netflow_gui.solvers.steps.method import Outcome
from netflow_gui.solvers.steps.questions import Chooser
from netflow_gui.solvers.steps.step import Step


def run_stepwise(
    rule: str, reduction: ReducedNetwork, choose: Chooser
) -> Generator[Step, None, Outcome]:
    plan = Plan(reduction)
    start, narrator = Start(plan, rule), Narrator(plan)
    questioner = Questioner(plan, narrator)
    yield narrator.start(start)
    if min(plan.left, default=0) < 0:
        yield narrator.overcommitted(plan.left.index(min(plan.left)))
        return infeasible_outcome(reduction)
    while start.rows and start.columns:
        yield from _fill_a_cell(start, narrator, questioner, choose)
    yield narrator.first_plan()
    stalled = 0
    while plan.basis:
        plan.find_prices()
        for line in plan.move_to:
            if not _depends_on_m(plan, line):
                choose(reduction.price(narrator.dual(line)), partial(questioner.dual, line))
        yield narrator.duals()
        if not (improving := plan.improving_cells()):
            break
        # Bland's rule of the lowest index cannot cycle, so it takes over when the cost is stuck.
        is_stalled = stalled > len(plan.basis)
        default = min(improving) if is_stalled else improving[0]
        entering = choose(default, partial(questioner.entering, improving))
        yield narrator.entering(entering, improving, is_stalled and entering == default)
        amount = yield from _pivot(plan, entering, narrator, questioner, choose)
        stalled = 0 if amount else stalled + 1
    least_m = plan.least_m() if any(map(plan.is_artificial, plan.basis)) else None
    yield narrator.finished(least_m)
    if plan.artificial_flow:
        return infeasible_outcome(reduction)
    prices = [multiple * (least_m or 0) + rest for multiple, rest in map(plan.split_m, plan.prices)]
    return Outcome("optimal", plan.flow[: len(reduction.arcs)], prices)


def _fill_a_cell(
    start: Start, narrator: Narrator, questioner: Questioner, choose: Chooser
) -> Iterator[Step]:
    plan = start.plan
    if penalties := start.penalties():
        line = max(penalties, key=penalties.__getitem__)
        if not plan.split_m(penalties[line])[0]:
            choose(plan.reduction.price(penalties[line]), partial(questioner.penalty, start, line))
        yield narrator.penalties(start, penalties)
    if allowed := start.candidates(penalties):
        cell = choose(allowed[0], partial(questioner.next_cell, start, allowed, penalties))
    else:
        cell = plan.add_artificial(start.rows[0], start.columns[0])
    amount = start.amount_for(cell)
    choose(plan.reduction.amount(amount), partial(questioner.allocation, cell))
    yield narrator.allocated(start, cell, amount, start.allocate(cell))


def _pivot(
    plan: Plan, entering: int, narrator: Narrator, questioner: Questioner, choose: Chooser
) -> Generator[Step, None, int]:
    """Shift as much as possible round the entering cell's loop, and return that amount."""
    loop = plan.loop_of(entering)
    # An artificial cell is no arc, so a student cannot be asked to pick it.
    if not any(plan.is_artificial(move >> 1) for move in loop):
        choose(loop[1:], partial(questioner.loop, loop))
    yield narrator.loop(loop)
    amount = int(min(map(plan.room, loop)))
    choose(plan.reduction.amount(amount), partial(questioner.theta, loop))
    blocking = {move >> 1: move for move in loop if plan.room(move) == amount}
    leaving = max(blocking)
    if not plan.is_artificial(leaving):
        leaving = choose(min(blocking), partial(questioner.leaving, loop, amount))
    plan.shift(loop, amount)
    plan.exchange(entering, blocking[leaving])
    yield narrator.pivoted(loop, amount, blocking[leaving])
    return amount


def _depends_on_m(plan: Plan, line: int) -> bool:
    """Whether M appears in the equation that gives the line's dual."""
    known = plan.start_of(plan.move_to[line])
    return any(plan.split_m(plan.prices[each])[0] for each in (line, known))
