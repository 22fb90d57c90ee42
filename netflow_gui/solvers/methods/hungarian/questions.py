"""What a person decides in the Hungarian method."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from netflow_gui.base.int_arrays import Array
from netflow_gui.base.phrases import pluralise
from netflow_gui.solvers.methods.hungarian.matrix import Matrix
from netflow_gui.solvers.steps.questions import PracticeQuestion, minimum_question


def reduction_question(matrix: Matrix, place: int, of_rows: bool) -> PracticeQuestion:
    in_line = np.arange(matrix.size) == place
    cells = matrix.is_allowed & (in_line[:, None] if of_rows else in_line)
    word, nodes = ("row", matrix.rows) if of_rows else ("column", matrix.columns)
    prompt = f"How much is taken from {word} {matrix.reduction.node_name(nodes[place])}?"
    question = _least_entry(matrix, cells, prompt, f"Take the least entry of the {word}.")
    taken = [*map(matrix.reduction.show_price, matrix.least_entries(of_rows)[:place]), "?"]
    entries = {
        (at, matrix.size) if of_rows else (matrix.size, at): text for at, text in enumerate(taken)
    }
    return replace(question, entries=entries)


def adjustment_question(matrix: Matrix, cover: Collection[int]) -> PracticeQuestion:
    prompt = "How much (k) is taken from the uncovered entries?"
    rule = "k is the least entry that no line covers."
    return _least_entry(matrix, matrix.uncovered(cover), prompt, rule)


def cover_question(matrix: Matrix) -> PracticeQuestion:
    fewest = len(matrix.row_of)

    def objection(cover: Collection[int]) -> str | None:
        if len(missed := matrix.arcs[matrix.uncovered(cover) & matrix.zeros]):
            return f"No line covers the zero at {matrix.reduction.arc_name(missed[0])}."
        count = sum(int(lines.sum()) for lines in matrix.covered(cover))
        if count > fewest:
            return f"That takes {pluralise(count, 'line')}, but the zeros need only {fewest}."
        if idle := {*cover} - {*matrix.rows, *matrix.columns}:
            return f"{matrix.reduction.node_name(min(idle))} is no line of the matrix."
        return None

    prompt = "Cover all zeros with the fewest rows and columns. Click their names, then Check."
    hint = f"It takes {pluralise(fewest, 'line')}: one through each circled zero."
    lines = matrix.rows, matrix.columns
    return PracticeQuestion("cover", "nodes", prompt, objection, hint, header_nodes=lines)


def _least_entry(matrix: Matrix, cells: Array, prompt: str, rule: str) -> PracticeQuestion:
    reduction = matrix.reduction
    limits = [
        (reduction.price(entry), f"{reduction.arc_name(arc)} has {reduction.show_price(entry)}")
        for arc, entry in zip(matrix.arcs[cells], matrix.entries[cells].tolist(), strict=True)
    ]
    return minimum_question("least entry", prompt, limits, rule, free="it makes no new zero")
