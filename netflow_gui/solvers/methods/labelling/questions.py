"""The questions that the labelling methods share, and labels along a path that a person chose."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any

from netflow_gui.base.numbers import Number, ratio
from netflow_gui.base.phrases import format_route
from netflow_gui.solvers.methods.labelling.moves import (
    LabellingState,
    label_of,
    nodes_along,
    residual,
)
from netflow_gui.solvers.reduction.reduced_network import ReducedNetwork
from netflow_gui.solvers.steps.questions import PracticeQuestion, minimum_question
from netflow_gui.solvers.steps.step import Step


def at_bound(reduction: ReducedNetwork, state: LabellingState, move: int) -> str | None:
    """Why the move is closed, if its arc's bound closes it."""
    if residual(state, move) > 0:
        return None
    arc = move >> 1
    amount = reduction.show_amount
    name = reduction.arc_name(arc)
    flow = state.flow[arc]
    if reduction.arcs.two_way[arc]:
        return f"{name} is full that way, {amount(abs(flow))} of {amount(state.upper[arc])}."
    if not move & 1:
        return (
            f"{name} is full, {amount(flow)} of {amount(state.upper[arc])}, so it cannot be a "
            "forward arc."
        )
    carries = (
        f"{amount(flow)}, and its lower bound is {amount(state.lower[arc])}"
        if flow or state.lower[arc]
        else "nothing"
    )
    return f"{name} carries {carries}, so it cannot be a backward arc."


def residual_clause(reduction: ReducedNetwork, move: int, room: Number) -> tuple[Number, str]:
    """Return a move's residual capacity, and a clause that says so."""
    name = reduction.arc_name(move >> 1)
    amount = reduction.show_amount(room)
    gives = move & 1 and not reduction.arcs.two_way[move >> 1]
    clause = f"can give back only {amount}" if gives else f"can take only {amount} more"
    return reduction.amount(room), f"{name} {clause}"


def amount_question(
    symbol: str, path: Sequence[int], limits: Iterable[tuple[Number, str]]
) -> PracticeQuestion:
    finite = [(limit, why) for limit, why in limits if not isinstance(limit, float)]
    rule = f"{symbol} is the least room on the way."
    question = minimum_question("amount", f"How much ({symbol}) can be sent?", finite, rule)
    return replace(question, path=path)


def price_question(
    reduction: ReducedNetwork,
    state: LabellingState,
    prompt: str,
    word: str,
    reduced: Callable[[int], Any],
    rule: str,
) -> PracticeQuestion:
    limits = []
    for arc in range(len(reduction.arcs)):
        leaves, enters = (bool(state.label_amount[state.target[2 * arc + end]]) for end in (1, 0))
        value = reduced(arc)
        flow = state.flow[arc]
        closes_out = leaves and not enters and value > 0 and flow <= state.upper[arc]
        if closes_out or (enters and not leaves and value < 0 and flow >= state.lower[arc]):
            why = (
                f"the {word} of {reduction.arc_name(arc)} is {reduction.show_price(value)}, and "
                "would pass 0"
            )
            limits.append((ratio(abs(value), reduction.cost_scale), why))
    return minimum_question("price change", f"Labelling is stuck. {prompt}", limits, rule)


def relabel(
    state: LabellingState,
    path: Sequence[int],
    room: Callable[[int], Any],
    count: int,
    price_rise: Any = 0,
) -> int:
    """Make the labels lead along the path, and return their new count."""
    for move, amount in [(move, room(move)) for move in path]:
        node = state.target[move]
        if not state.label_amount[node]:
            state.price[node] += price_rise
            state.labelled[count], count = node, count + 1
        state.label_amount[node], state.predecessor[node] = (
            min(state.label_amount[state.target[move ^ 1]], amount),
            move,
        )
    return count


def path_label_step(
    reduction: ReducedNetwork, state: LabellingState, path: Sequence[int], template: Step
) -> Step:
    """Return one step that labels the student's path, in the iteration of `template`."""
    nodes = nodes_along(state, path)
    text = f"Label along {format_route([*map(reduction.node_name, nodes)])}."
    labels = tuple(label_of(state, node) for node in nodes)
    return Step(
        "label",
        text,
        template.line,
        template.iteration,
        erases_labels=True,
        labels=labels,
        arc=template.arc,
    )
