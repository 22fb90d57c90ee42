"""Klein's method: improve a feasible flow round negative cycles of its residual network."""

from collections.abc import Generator, Iterator, Sequence
from dataclasses import replace
from functools import partial

from netflow_gui.base.moves import as_path
from netflow_gui.base.numbers import show
from netflow_gui.solvers.methods.residual_flow import min_cost
from netflow_gui.solvers.methods.residual_flow.flow import ResidualFlow
from netflow_gui.solvers.reduction.reduced_network import ReducedNetwork
from netflow_gui.solvers.steps.method import HelpPage, Method, Notation, Outcome, without_steps
from netflow_gui.solvers.steps.questions import Chooser, PathRules, PracticeQuestion
from netflow_gui.solvers.steps.step import COST, Step
from netflow_gui.solvers.steps.step_writer import StepWriter, sentences

_PSEUDOCODE = (
    "start at the lower bounds",
    "find a feasible flow, whatever it costs",
    "repeat:",
    "  find a residual cycle of negative cost",
    "  if there is none, stop",
    "  send round it all that it allows",
    "give the answer and its proof",
)
_START, _FEASIBLE, _, _FIND, _TEST, _SEND, _ = range(len(_PSEUDOCODE))
_MAX_TERMS = 8
_GUIDE = HelpPage(
    "Begin with any feasible flow. In its residual network, going with an arc pays the arc's cost, "
    "and going against one refunds it. Sending flow round a cycle of negative cost keeps the flow "
    "feasible and makes it cheaper. When no such cycle is left, the flow is the cheapest.",
    {
        "Room": "What more can go along a residual arc",
        "Back": "A residual arc that takes flow back, at the negative of its cost",
        "δ": "The amount sent",
    },
    "M. Klein, “A primal method for minimal cost flows with applications to the assignment and "
    "transportation problems”, Management Science 14 (1967).",
)


def run_stepwise(reduction: ReducedNetwork, choose: Chooser) -> Generator[Step, None, Outcome]:
    flow = ResidualFlow(reduction)
    writer = StepWriter(lambda: {COST: flow.total_cost()})
    yield writer.end_iteration("start", min_cost.describe_start(flow), _START)
    if failure := (yield from min_cost.make_feasible(flow, writer, _FEASIBLE, choose)):
        return failure
    # If some negative cycle has no limit, cancelling the others need never end.
    if cycle := flow.negative_cycle(flow.is_unlimited)[0]:
        return (yield from min_cost.unlimited_cycle(flow, cycle, writer, _FIND))
    if (return_arc := min_cost.return_arc(reduction)) is not None:
        yield from _maximise(flow, return_arc, writer, choose)
    while True:
        cycle, prices = flow.negative_cycle(lambda _move: True)
        if not cycle:
            break
        if len(cycle) > 1:
            cycle = [cycle[0], *choose(cycle[1:], partial(_cycle_question, flow, cycle))]
        text = f"The residual cycle {flow.route(cycle)} costs {_cost_of(flow, cycle)} a unit."
        yield writer.step("negative cycle", text, _FIND, path=as_path(cycle), is_key=True)
        yield _send_round(flow, cycle, "cancel", _SEND, writer, choose)
    text = (
        "Bellman-Ford finds no residual cycle of negative cost, so the flow is the cheapest. Its "
        "distances are the node prices that prove it."
    )
    yield writer.end_iteration("no negative cycle", text, _TEST)
    return Outcome("optimal", flow.flows, prices)


def _maximise(
    flow: ResidualFlow, return_arc: int, writer: StepWriter, choose: Chooser
) -> Iterator[Step]:
    """Reach a maximum flow by augmenting paths, each closed by the return arc."""
    sink, source = flow.reduction.ends_of(return_arc, forward=True)
    while sink in (via := flow.search([source], lambda move: move >> 1 != return_arc)):
        cycle = [*flow.moves_to(sink, via), 2 * return_arc]
        yield _send_round(flow, cycle, "raise the flow", _FEASIBLE, writer, choose)


def _send_round(
    flow: ResidualFlow,
    cycle: Sequence[int],
    kind: str,
    line: int,
    writer: StepWriter,
    choose: Chooser,
) -> Step:
    amount, before = flow.least_room(cycle), flow.total_cost()
    choose(flow.reduction.amount(amount), partial(flow.amount_question, cycle))
    _, reason = min(flow.limits(cycle))
    changes = flow.send(cycle, amount)
    text = sentences(
        f"Send {flow.reduction.show_amount(amount)} round {flow.route(cycle)}: {reason}.",
        f"The cost goes from {show(before)} to {show(flow.total_cost())}.",
    )
    return writer.end_iteration(kind, text, line, **changes)


def _cost_of(flow: ResidualFlow, cycle: Sequence[int]) -> str:
    first, *others = costs = [flow.cost[move] for move in cycle]
    price = flow.reduction.show_price
    if not 1 < len(costs) <= _MAX_TERMS:
        return price(sum(costs))
    terms = (f"{'−' if cost < 0 else '+'} {price(abs(cost))}" for cost in others)
    return f"{price(first)} {' '.join(terms)} = {price(sum(costs))}"


def _cycle_question(flow: ResidualFlow, cycle: Sequence[int]) -> PracticeQuestion:
    first = cycle[0]
    start, goal = flow.end[first], flow.end[first ^ 1]
    question = PathRules(flow.reduction, [start], [goal], flow.why_closed).question(
        f"A negative cycle begins with {flow.move_name(first)}. Click the rest of one, from "
        f"{flow.name(start)} back to {flow.name(goal)}.",
        "Add the cost along an arc with room, and subtract it against an arc with flow.",
        cycle[1:],
    )

    def objection(path: Sequence[int]) -> str | None:
        if fault := question.objection(path):
            return fault
        if sum(flow.cost[move] for move in (first, *path)) >= 0:
            return f"That cycle costs {_cost_of(flow, [first, *path])}, which saves nothing."
        return None

    return replace(question, objection=objection)


METHOD = Method(
    name="cycle-cancelling",
    title="Cycle cancelling",
    problems=min_cost.PROBLEMS,
    pseudocode=_PSEUDOCODE,
    reduce=min_cost.at_lower_bounds,
    run_stepwise=run_stepwise,
    run_batch=without_steps(run_stepwise),
    guide=_GUIDE,
    notation=Notation(shade="", is_on_residual=True),
    tableau_title=min_cost.TABLE_TITLE,
    tableau=partial(min_cost.residual_table, has_prices=False),
)
