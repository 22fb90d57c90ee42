"""Dijkstra's method, with its table of labels."""

import heapq
from collections.abc import Generator
from dataclasses import replace
from functools import partial

import numpy as np

from netflow_gui.base.errors import InputError
from netflow_gui.base.numbers import INFINITY, Number, show
from netflow_gui.base.phrases import join_names
from netflow_gui.base.progress import Monitor
from netflow_gui.model.network import Network
from netflow_gui.solvers.methods.shortest_paths.label_table import TABLE_TITLE, LabelTable
from netflow_gui.solvers.problems.shortest_path.graph import PathGraph
from netflow_gui.solvers.problems.shortest_path.solution import solution_of_tree
from netflow_gui.solvers.results.solution import Solution
from netflow_gui.solvers.steps.method import HelpPage, Method
from netflow_gui.solvers.steps.questions import Chooser, PracticeQuestion
from netflow_gui.solvers.steps.step import Step
from netflow_gui.solvers.steps.step_writer import StepWriter

_PSEUDOCODE = (
    "d = 0 at the source, and ∞ elsewhere",
    "while an unsettled node has a finite d:",
    "  settle the one with the least d",
    "  for each arc to an unsettled node:",
    "    lower its d if the arc offers less",
    "give the answer and its proof",
)
_START, _TEST, _SETTLE, _, _RELAX, _ = range(len(_PSEUDOCODE))
_GUIDE = HelpPage(
    "Label each node with the shortest route to it that is known so far. The least label that is "
    "not yet settled cannot be improved, since no length is negative. Settle it, try each arc out "
    "of its node, and repeat.",
    {
        "d": "The length of the shortest route known from the source",
        "(7, B)": "A label: the distance is 7, and the route arrives from B",
        "Circled": "In the table, the label that is settled in that row",
    },
    "E. W. Dijkstra, “A note on two problems in connexion with graphs”, Numerische Mathematik 1 "
    "(1959).",
)


def run_stepwise(
    network: Network, choose: Chooser, _monitor: Monitor
) -> Generator[Step, None, Solution]:
    graph = PathGraph(network)
    _refuse_negative_lengths(graph)
    table = LabelTable(graph)
    writer, name = StepWriter(table.measures), network.node_name
    moves_from: list[list[int]] = [[] for _ in table.via]
    for move in graph.moves.tolist():
        moves_from[table.start[move]].append(move)
    text = f"The source {name(graph.source)} is at distance 0. No route to another node is known."
    yield writer.end_iteration("start", text, _START, view=table.view())
    waiting: list[tuple[Number, int]] = [(0, graph.source)]
    while waiting:
        nearest = waiting[0][1]
        if nearest in table.settled:
            heapq.heappop(waiting)
            continue
        node = choose(nearest, partial(_next_node_question, table, nearest))
        table.begin_row(f"Settle {name(node)}", settled=node)
        onward = [move for move in moves_from[node] if table.end[move] not in table.settled]
        text = (
            f"No unsettled node has a label below the {table.show(table.distance[node])} of "
            f"{name(node)}. No length is negative, so no other route can beat it: settle it."
        )
        if onward:
            yield writer.step("settle", text, _SETTLE, view=table.view())
        else:
            text += " None of its arcs leads to an unsettled node."
            yield writer.end_iteration("settle", text, _SETTLE, view=table.view())
        for move in onward:
            other = table.end[move]
            distance = min(table.offer(move), table.distance[other])
            choose(graph.unscaled(distance), partial(table.label_question, move))
            if table.improves(move):
                heapq.heappush(waiting, (distance, other))
            write = writer.end_iteration if move == onward[-1] else writer.step
            yield write("try an arc", table.relax(move), _RELAX, view=table.view(move))
    if unreached := [node for node, each in enumerate(table.distance) if each == INFINITY]:
        text = f"No arc leads from the settled nodes to {join_names(unreached, name)}."
        yield writer.end_iteration("out of reach", text, _TEST, view=table.view())
    return solution_of_tree(graph, table.distance, table.via, METHOD.name)


def _refuse_negative_lengths(graph: PathGraph) -> None:
    network = graph.network
    if len(arcs := np.flatnonzero(graph.is_open & (graph.length < 0)) >> 1):
        names = join_names(
            arcs, lambda arc: f"{network.arc_name(arc)} ({show(network.arc_table.cost[arc])})", 4
        )
        raise InputError(
            f"Dijkstra's method cannot take a negative length, as on {names}. Choose Bellman-Ford.",
            arcs=arcs,
        )


def _next_node_question(table: LabelTable, nearest: int) -> PracticeQuestion:
    def objection(node: int) -> str | None:
        name, own, least = table.name(node), table.distance[node], table.distance[nearest]
        if node in table.settled:
            return f"{name} is settled already."
        if own > least:
            return (
                f"{name} has {table.show(own)}, but {table.name(nearest)} has {table.show(least)}."
            )
        return None

    hint = "Of the nodes without a ring, take one with the least d."
    prompt, titles = "Click the node to settle next.", ((), range(table.graph.node_count))
    return PracticeQuestion("node", "node", prompt, objection, hint, header_nodes=titles)


METHOD = replace(
    Method.with_view("dijkstra", "Dijkstra", ("shortest-path",), _PSEUDOCODE, run_stepwise, _GUIDE),
    tableau_title=TABLE_TITLE,
)
