"""What successive shortest paths and cycle cancelling share: their start, moves and table."""

from collections.abc import Generator, Sequence
from functools import partial
from typing import Any

import numpy as np

from netflow_gui.base.graph_search import mask
from netflow_gui.base.int_arrays import int_array
from netflow_gui.base.moves import Move, as_path
from netflow_gui.base.phrases import join_names
from netflow_gui.model.network import Network
from netflow_gui.solvers.methods.residual_flow.flow import ResidualFlow
from netflow_gui.solvers.reduction.reduced_network import ArcKind, ReducedNetwork
from netflow_gui.solvers.reduction.reductions import (
    describe_plan_reductions,
    describe_return_arc,
    reduce_to_supplies,
)
from netflow_gui.solvers.reduction.residual import open_moves, room_of
from netflow_gui.solvers.results.start_values import from_zero
from netflow_gui.solvers.steps.method import Outcome
from netflow_gui.solvers.steps.questions import Chooser, PathRules
from netflow_gui.solvers.steps.step import RunState, Step
from netflow_gui.solvers.steps.step_writer import StepWriter, sentences
from netflow_gui.solvers.steps.tableau import Cell, Tableau

PROBLEMS = ("min-cost", "min-cost-max-flow")
TABLE_TITLE = "Residual arcs"


def at_lower_bounds(network: Network) -> ReducedNetwork:
    reduction = reduce_to_supplies(from_zero(network)).replace(network=network)
    return reduction.with_arcs(flow=reduction.arcs.lower)


def return_arc(reduction: ReducedNetwork) -> int | None:
    """The rewarded arc from the sinks to the sources, in a problem of maximum flow."""
    arcs = reduction.arcs
    found = np.flatnonzero((arcs.kind == int(ArcKind.RETURN)) & (arcs.cost < 0))
    return int(found[0]) if len(found) else None


def describe_start(flow: ResidualFlow) -> str:
    reduction = flow.reduction
    has_lower = reduction.arcs.lower.any()
    return sentences(
        "Start with each arc at its lower bound." if has_lower else "Start from zero flow.",
        describe_imbalance(flow),
        describe_plan_reductions(reduction),
        "" if return_arc(reduction) is None else describe_return_arc(reduction),
    )


def describe_imbalance(flow: ResidualFlow) -> str:
    def with_amount(node: int) -> str:
        return f"{flow.name(node)} ({flow.reduction.show_amount(abs(flow.excess[node]))})"

    over, short = (join_names(flow.with_excess(sign), with_amount, most=4) for sign in (1, -1))
    return f"There is an excess at {over}, and a deficit at {short}." if over else ""


def send_to_deficit(
    flow: ResidualFlow, path: Sequence[int], choose: Chooser
) -> tuple[str, dict[str, Any]]:
    """Send all that can go from an excess to a deficit. Return the step's text and fields."""
    ends = flow.end[path[0] ^ 1], flow.end[path[-1]]
    amount = min(flow.least_room(path), *(abs(flow.excess[node]) for node in ends))
    choose(flow.reduction.amount(amount), partial(flow.amount_question, path, ends))
    _, reason = min(flow.limits(path, ends))
    text = f"Send {flow.reduction.show_amount(amount)} along {flow.route(path)}: {reason}."
    return sentences(text, flow.describe_taking_back(path)), flow.send(path, amount)


def no_path(
    flow: ResidualFlow, reached: Sequence[int], writer: StepWriter, line: int
) -> Generator[Step, None, Outcome]:
    text = (
        f"The excess can reach only {join_names(sorted(reached), flow.name)}, where there is no "
        "deficit. So no flow is feasible."
    )
    yield writer.end_iteration("no path", text, line, shaded=reached)
    return Outcome("infeasible", stuck=mask(list(reached), len(flow.excess)))


def make_feasible(
    flow: ResidualFlow, writer: StepWriter, line: int, choose: Chooser
) -> Generator[Step, None, Outcome | None]:
    """Meet the supplies along any paths, whatever they cost. Return an outcome if that fails."""
    while starts := flow.with_excess(1):
        via = flow.search(starts)
        goal = next((node for node in via if flow.excess[node] < 0), None)
        if goal is None:
            return (yield from no_path(flow, list(via), writer, line))
        default = flow.moves_to(goal, via)
        question = partial(
            PathRules(flow.reduction, starts, flow.with_excess(-1), flow.why_closed).question,
            "Click any path from an excess to a deficit. Costs do not matter yet.",
            "Go forward along arcs that are not full, or backward along arcs with flow.",
            default,
        )
        text, changes = send_to_deficit(flow, choose(default, question), choose)
        yield writer.end_iteration("meet the supplies", text, line, **changes)
    return None


def unlimited_cycle(
    flow: ResidualFlow, cycle: Sequence[int], writer: StepWriter, line: int
) -> Generator[Step, None, Outcome]:
    cost = flow.reduction.show_price(sum(flow.cost[move] for move in cycle))
    text = (
        f"The flow is feasible, and any amount can go round {flow.route(cycle)} at {cost} a unit."
    )
    yield writer.end_iteration("unlimited cycle", text, line, path=as_path(cycle))
    return Outcome("unbounded", flow.flows, route=as_path(cycle))


def residual_table(
    reduction: ReducedNetwork, state: RunState, step: Step, has_prices: bool
) -> Tableau:
    """A row for each arc of the residual network. Those that the step uses come first."""
    can_rise, can_fall = open_moves(reduction, int_array(state.flows))
    is_open = np.column_stack([can_rise, can_fall]).ravel()
    used = [2 * arc + (not forward) for arc, forward in step.path]
    is_open[used] = False
    moves = [*used, *np.flatnonzero(is_open).tolist()]
    titles = ["Way", "Room", "Cost", *(["Reduced"] if has_prices else [])]

    def move_in(row: int) -> Move:
        return as_path([moves[row]])[0]

    def cell(row: int, column: int) -> Cell:
        move = move_in(row)
        start, end = reduction.ends_of(*move)
        cost = int(reduction.arcs.cost[move.arc]) * (1 if move.forward else -1)
        texts = (
            "forward" if move.forward else "back",
            reduction.show_amount(room_of(reduction, state.flows[move.arc], move)),
            reduction.show_price(cost),
            reduction.show_price(cost + state.prices[start] - state.prices[end]),
        )
        return Cell(texts[column], emphasised=row < len(used), arc=move.arc)

    def row_title(row: int) -> str:
        return " → ".join(map(reduction.node_name, reduction.ends_of(*move_in(row))))

    return Tableau(len(moves), len(titles), row_title, titles.__getitem__, cell)
