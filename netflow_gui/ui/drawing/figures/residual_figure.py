"""The residual network: an arc for each way in which a flow can still change."""

import dataclasses

import numpy as np

from netflow_gui.base.graph_search import mask
from netflow_gui.base.int_arrays import Array
from netflow_gui.base.moves import Move
from netflow_gui.solvers.reduction.residual import open_moves, room_of
from netflow_gui.solvers.steps.step import ArcMark
from netflow_gui.solvers.steps.styles import ArcStyle, Detail, Highlight, LegendEntry, Span, Text
from netflow_gui.ui.drawing.figures.figure import Figure, Topology
from netflow_gui.ui.drawing.figures.notation import reduced_cost_span
from netflow_gui.ui.drawing.figures.step_figure import step_figure
from netflow_gui.ui.session.flow_snapshot import FlowSnapshot


def residual_arcs(snapshot: FlowSnapshot) -> tuple[Array, Array]:
    """The reduced network's arcs that can take more, and those that can give some back."""
    can_rise, can_fall = open_moves(snapshot.reduction, snapshot.flows)
    can_rise &= snapshot.marks != int(ArcMark.DELETED)
    # A closed arc has no capacity left, but stays in the drawing.
    can_rise[np.flatnonzero(snapshot.reduction.network.closed_arcs)] = True
    return np.flatnonzero(can_rise), np.flatnonzero(can_fall)


def residual_figure(snapshot: FlowSnapshot, topology: Topology) -> Figure:
    reduction, step = snapshot.reduction, snapshot.step
    forward, backward = residual_arcs(snapshot)
    arcs = np.concatenate([forward, backward])
    is_forward = np.arange(len(arcs)) < len(forward)
    gives_back = ~is_forward & ~reduction.arcs.two_way[arcs]

    def rows(moves: list[Move]) -> list[int]:
        along, against = (
            mask([move.arc for move in moves if move.forward == way], len(reduction.arcs))
            for way in (True, False)
        )
        return np.flatnonzero(np.where(is_forward, along[arcs], against[arcs])).tolist()

    def label(row: int) -> Text:
        move = Move(int(arcs[row]), bool(is_forward[row]))
        room = reduction.show_amount(room_of(reduction, snapshot.state.flows[move.arc], move))
        spans = [Span(room, "flow" if gives_back[row] else "foreground", bold=True)]
        if snapshot.has_prices:
            reduced = int(snapshot.reduced[move.arc]) * (1 if move.forward else -1)
            spans.append(reduced_cost_span(f"  c̄ = {reduction.show_price(reduced)}"))
        elif snapshot.has_costs:
            cost = int(reduction.arcs.cost[move.arc]) * (1 if move.forward else -1)
            spans.append(Span(f" ({reduction.show_price(cost)})", details=(Detail.COSTS,)))
        return (tuple(spans),)

    path = list(step.path if step else ())
    used, opened = rows(path), rows([Move(arc, not forward) for arc, forward in path])
    labelled = [label.move for label in snapshot.state.labels.values() if label.move]
    whole = step_figure(snapshot, topology, None, 1.0)
    keys = [
        LegendEntry("line", "capacity left", "idle"),
        LegendEntry("dashed", "flow that can be taken back", "flow"),
    ]
    if snapshot.has_prices:
        keys.append(LegendEntry((reduced_cost_span("c̄"),), "reduced cost"))
    elif snapshot.has_costs:
        keys.append(LegendEntry((Span("( )", details=(Detail.COSTS,)),), "cost"))
    keys += [key for key in whole.legend if key.meaning in ("price", "label")]
    if step and snapshot.notation.has_kilter_states:
        keys.append(LegendEntry("line", "out of kilter", "wrong"))
    if step:
        keys.append(LegendEntry("flowing", "left of the chain", "path"))
        keys.append(LegendEntry("highlight", "opened by it", "focus"))
    return dataclasses.replace(
        whole,
        arc_style=np.select(
            [snapshot.out_of_kilter[arcs], gives_back],
            [ArcStyle.WRONG, ArcStyle.FLOW],
            ArcStyle.IDLE,
        ),
        load=np.zeros(len(arcs)),
        dashed=gives_back,
        arrow=np.ones(len(arcs)),
        label=label,
        label_room=(),
        legend=tuple(keys),
        highlights=(
            Highlight(opened, "focus", 0.4)
            if step and step.flows
            else Highlight(rows(labelled), "path", 0.25),
        ),
        flowing=[Move(row, True) for row in used],
    )
