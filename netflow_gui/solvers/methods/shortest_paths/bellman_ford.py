"""Bellman and Ford's method, in passes over the arcs, with its negative cycle."""

import random
from collections.abc import Collection, Generator
from dataclasses import replace
from functools import partial

import numpy as np

from netflow_gui.base.exact_array import ExactArray
from netflow_gui.base.numbers import INFINITY
from netflow_gui.base.phrases import format_route, join_names, pluralise
from netflow_gui.base.progress import Monitor
from netflow_gui.model.network import Network
from netflow_gui.solvers.methods.shortest_paths.kernels import cycle_through, node_on_cycle
from netflow_gui.solvers.methods.shortest_paths.label_table import TABLE_TITLE, LabelTable
from netflow_gui.solvers.problems.shortest_path.graph import PathGraph
from netflow_gui.solvers.problems.shortest_path.solution import solution_of_cycle, solution_of_tree
from netflow_gui.solvers.results.solution import Solution
from netflow_gui.solvers.steps.method import HelpPage, Method
from netflow_gui.solvers.steps.questions import Chooser, PracticeQuestion
from netflow_gui.solvers.steps.step import Step
from netflow_gui.solvers.steps.step_writer import StepWriter

_PSEUDOCODE = (
    "d = 0 at the source, and ∞ elsewhere",
    "repeat up to n times:",
    "  for each arc in turn:",
    "    lower d at its end if it offers less",
    "  if no d has changed, stop",
    "else the labels lead round a negative cycle",
    "give the answer and its proof",
)
_START, _, _, _RELAX, _TEST, _CYCLE, _ = range(len(_PSEUDOCODE))
_GUIDE = HelpPage(
    "Go through all the arcs, and lower a node's label wherever an arc offers a shorter route. "
    "After k passes, every route of up to k arcs has been tried. A shortest route has fewer arcs "
    "than there are nodes, so a label that still falls in pass n reveals a negative cycle.",
    {
        "d": "The length of the shortest route known from the source",
        "(7, B)": "A label: the distance is 7, and the route arrives from B",
        "n": "The number of nodes",
    },
    "R. Bellman, “On a routing problem”, Quarterly of Applied Mathematics 16 (1958); L. R. Ford, "
    "Jr., “Network flow theory”, RAND (1956).",
)


def run_stepwise(
    network: Network, choose: Chooser, _monitor: Monitor
) -> Generator[Step, None, Solution]:
    graph = PathGraph(network)
    table, count = LabelTable(graph), graph.node_count
    writer, name = StepWriter(table.measures), network.node_name
    text = (
        f"The source {name(graph.source)} is at distance 0. Each pass tries the arcs in the order "
        "of their table, and uses a new label at once."
    )
    yield writer.end_iteration("start", text, _START, view=table.view())
    for number in range(1, count + 1):
        table.begin_row(f"Pass {number}")
        used: set[int] = set()
        for next_in_order in graph.moves.tolist():
            while next_in_order not in used and table.improves(next_in_order):
                arc = choose(next_in_order >> 1, partial(_arc_question, table, used))
                move = 2 * arc + (not table.improves(2 * arc))
                choose(graph.unscaled(table.offer(move)), partial(table.label_question, move))
                used.add(move)
                yield writer.step("lower a label", table.relax(move), _RELAX, view=table.view(move))
        if not used:
            text = f"In pass {number} no arc offers a shorter route, so every label is final."
            yield writer.end_iteration("no change", text, _TEST, view=table.view())
            return solution_of_tree(graph, table.distance, table.via, METHOD.name)
        changed = join_names(sorted({table.end[move] for move in used}), name)
        text = f"Pass {number} has lowered d at {changed}"
        if number < count:
            text += ", so another pass is needed."
            yield writer.end_iteration("end of a pass", text, _TEST, view=table.view())
    cycle = cycle_through(node_on_cycle(table.via, table.end, [0] * count), table.via, table.end)
    text += (
        f", but a route without a cycle has at most {pluralise(count - 1, 'arc')}. The labels lead "
        f"round {format_route([*map(name, graph.route(cycle).nodes)])}, of length "
        f"{table.show(sum(table.length[move] for move in cycle))}."
    )
    yield writer.end_iteration("negative cycle", text, _CYCLE, view=table.view(cycle=cycle))
    return solution_of_cycle(graph, cycle, METHOD.name)


def _arc_question(table: LabelTable, used: Collection[int]) -> PracticeQuestion:
    graph = table.graph

    def objection(arc: int) -> str | None:
        name = graph.network.arc_name(arc)
        moves = [move for move in (2 * arc, 2 * arc + 1) if graph.is_open[move]]
        if not moves:
            return f"{name} is closed."
        move = min(moves, key=table.offer)
        if table.offer(move) == INFINITY:
            return f"No route to the start of {name} is known yet."
        if not table.improves(move):
            end = table.end[move]
            known = f"{table.name(end)} has {table.show(table.distance[end])} already"
            return f"{table.describe_offer(move)}, but {known}."
        return f"{name} has had its turn in this pass." if move in used else None

    hint = "Look for an arc whose length, added to d at its start, is less than d at its end."
    return PracticeQuestion("arc", "arc", "Click an arc that lowers a label.", objection, hint)


def _with_negative_lengths(network: Network) -> Network:
    """Shift the lengths by node potentials, which keeps every cycle's length, and shuffle the arcs.

    In their drawn order, one pass would often be enough.
    """
    arcs = network.arc_table
    rng = random.Random(repr(list(arcs.cost)))
    potential = [rng.randint(0, 6) for _ in range(len(network.node_table))]
    lengths = ExactArray.of(
        cost if is_undirected else cost + potential[tail] - potential[head]
        for cost, tail, head, is_undirected in zip(
            arcs.cost, arcs.tail, arcs.head, arcs.undirected, strict=True
        )
    )
    order = np.array(rng.sample(range(len(arcs)), len(arcs)), np.int64)
    rows = np.arange(len(arcs))
    shuffled = {name: getattr(arcs, name)[order] for name in ("tail", "head", "undirected")}
    return network.replace(arc_table=arcs.put(rows, cost=lengths.take(order), **shuffled))


METHOD = replace(
    Method.with_view(
        "bellman-ford", "Bellman-Ford", ("shortest-path",), _PSEUDOCODE, run_stepwise, _GUIDE
    ),
    tableau_title=TABLE_TITLE,
    as_exercise=_with_negative_lengths,
)
