"""The labels of a run, with their history, from which any step's table and picture are made."""

from bisect import bisect_right
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from netflow_gui.base.moves import as_path
from netflow_gui.base.numbers import INFINITY, Number, show
from netflow_gui.solvers.problems.shortest_path.graph import NO_MOVE, PathGraph
from netflow_gui.solvers.problems.shortest_path.view import tree_view
from netflow_gui.solvers.steps.problem_view import ProblemView
from netflow_gui.solvers.steps.questions import PracticeQuestion, value_question
from netflow_gui.solvers.steps.styles import Highlight, LegendEntry
from netflow_gui.solvers.steps.tableau import Cell, Tableau

TABLE_TITLE = "Labels"
_CAPTION = "Each label is a distance, and the node before on that route."


class _Change(NamedTuple):
    time: int
    distance: Number
    via: int


class LabelTable:
    """Each node's distance and last move. The table has a row for each iteration."""

    def __init__(self, graph: PathGraph):
        self.graph, self.name = graph, graph.network.node_name
        self.start: list[int] = graph.start.tolist()
        self.end: list[int] = graph.end.tolist()
        self.length: list[int] = graph.length.tolist()
        self.distance: list[Number] = [INFINITY] * graph.node_count
        self.distance[graph.source] = 0
        self.via = [NO_MOVE] * graph.node_count
        self.settled: dict[int, int] = {}
        """For each node whose label is known to be final, the row in which it became so."""
        self._history = [[_Change(0, each, NO_MOVE)] for each in self.distance]
        self._time = 0
        """The number of changes so far."""
        self._rows = [("Start", 0)]
        """Each row's title, and the time before its changes."""
        self._labelled, self._total = 1, 0

    def measures(self) -> dict[str, Number]:
        return {"Nodes labelled": self._labelled, "Sum of labels": self.graph.unscaled(self._total)}

    def begin_row(self, title: str, settled: int | None = None) -> None:
        if settled is not None:
            self.settled[settled] = len(self._rows)
        self._rows.append((title, self._time))

    def show(self, scaled: Number) -> str:
        return show(self.graph.unscaled(scaled))

    def offer(self, move: int) -> Number:
        """The length of the route that ends with this move."""
        distance = self.distance[self.start[move]]
        return INFINITY if distance == INFINITY else distance + self.length[move]

    def improves(self, move: int) -> bool:
        return self.offer(move) < self.distance[self.end[move]]

    def describe_offer(self, move: int) -> str:
        start, end, length = self.start[move], self.end[move], self.length[move]
        return (
            f"{self.name(start)} → {self.name(end)} offers {self.show(self.distance[start])} "
            f"{'−' if length < 0 else '+'} {self.show(abs(length))} = {self.show(self.offer(move))}"
        )

    def relax(self, move: int) -> str:
        """Take the move's offer if it is shorter, and say what happened."""
        node, offer, offered = self.end[move], self.offer(move), self.describe_offer(move)
        name, old = self.name(node), self.distance[node]
        if offer >= old:
            return f"{offered}, which is no less than {self.show(old)}. {name} keeps its label."
        self._labelled += old == INFINITY
        self._total += int(offer) - (0 if old == INFINITY else int(old))
        self._time += 1
        self.distance[node], self.via[node] = offer, move
        self._history[node].append(_Change(self._time, offer, move))
        label = f"({self.show(offer)}, {self.name(self.start[move])})"
        return f"{offered}, which is less than {self.show(old)}. So label {name} {label}."

    def label_question(self, move: int) -> PracticeQuestion:
        node = self.end[move]
        name, old = self.name(node), self.distance[node]
        question = value_question(
            "label",
            f"Try the arc from {self.name(self.start[move])} to {name}. What is d({name}) now?",
            self.graph.unscaled(min(old, self.offer(move))),
            f"{self.describe_offer(move)}, and {name} had {self.show(old)}",
            "Add the arc's length to the distance at its start, and keep the lesser distance.",
        )
        return replace(question, arc=move >> 1)

    def view(self, move: int = NO_MOVE, cycle: Sequence[int] = ()) -> Callable[[], ProblemView]:
        """A function that draws the labels as they are now, with the move that was just tried."""
        return partial(self._view, self._time, len(self._rows), move, cycle)

    def _label_at(self, node: int, time: int) -> _Change:
        changes = self._history[node]
        return changes[bisect_right(changes, time, key=lambda change: change.time) - 1]

    def _view(self, time: int, rows: int, move: int, cycle: Sequence[int]) -> ProblemView:
        graph = self.graph
        labels = [self._label_at(node, time) for node in range(graph.node_count)]
        via = np.array([label.via for label in labels])
        view = tree_view(graph.network, via, lambda node: graph.unscaled(labels[node].distance))
        settled = [node for node, row in self.settled.copy().items() if row < rows]
        keys = [LegendEntry("highlight", "being tried", "focus")]
        if settled:
            keys.append(LegendEntry("ring", "settled", "path"))
        if cycle:
            keys.append(LegendEntry("flowing", "negative cycle", "path"))
        return view.replace(
            ringed=settled,
            highlights=() if move == NO_MOVE else (Highlight([move >> 1], "focus", 0.5),),
            flowing=as_path(cycle),
            legend=(*view.legend, *keys),
            tableau=self._tableau(time, rows),
        )

    def _tableau(self, time: int, rows: int) -> Tableau:
        def cell(row: int, node: int) -> Cell:
            label = self._label_at(node, time if row == rows - 1 else self._rows[row + 1][1])
            text = self.show(label.distance)
            if label.via != NO_MOVE:
                text += f", {self.name(self.start[label.via])}"
            settled = self.settled.get(node, rows)
            return Cell(
                text,
                emphasised=label.time > self._rows[row][1],
                faint=settled < row or label.distance == INFINITY,
                circled=settled == row,
            )

        def row_title(row: int) -> str:
            return self._rows[row][0]

        count = self.graph.node_count
        return Tableau(rows, count, row_title, self.name, cell, _CAPTION, (rows - 1, -1))
