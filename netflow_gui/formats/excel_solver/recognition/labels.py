"""Naming nodes and the ends of arcs after the labels beside their cells."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from typing import NamedTuple

from netflow_gui.base.numbers import format_number
from netflow_gui.formats.excel_solver.formulas.values import Cell
from netflow_gui.formats.excel_solver.linear_model import Constraint, LinearModel
from netflow_gui.formats.excel_solver.stored_model import StoredModel

_LEFT, _UP = (0, -1), (-1, 0)
_REACH = 300
_LIST_COLUMNS = range(-8, 6)
_LONGEST_NAME = 60
_ROUTE = re.compile(r"\s*(?:->|→|=>|\bto\b|\s[-–]\s)\s*|(?<=\w)[-–](?=\w+$)")


class Label(NamedTuple):
    text: str
    cell: Cell | None


class ArcLabels(NamedTuple):
    """What the sheet calls the two ends of a changing cell's arc."""

    tail: str
    head: str
    is_listed: bool
    """Whether they come from a list, which tells the direction more surely than a matrix does."""


class Labels:
    def __init__(self, stored: StoredModel):
        self._workbook, self._changing = stored.workbook, set(stored.cells)
        self._in_matrix = {
            cell
            for cell in stored.cells
            if self._has_neighbour(cell, _LEFT) and self._has_neighbour(cell, _UP)
        }
        self._nearest = cache(self._find_nearest)
        self._edges: dict[tuple[Cell, tuple[int, int]], Cell] = {}
        """For a changing cell and a direction, the last changing cell that way."""
        for cell in sorted(self._changing):
            for step in (_LEFT, _UP):
                self._edges[cell, step] = self._edges.get((_moved(cell, step), step), cell)

    def around(self, cell: Cell) -> list[str]:
        """The nearest labels to the left and above."""
        starts = ((self._edges.get((cell, step), cell), step) for step in (_LEFT, _UP))
        return [label.text for start in starts if (label := self._nearest(*start))]

    def node_names(self, model: LinearModel, nodes: Sequence[Constraint]) -> dict[Constraint, str]:
        """Each node takes the first of its labels that is not also another node's."""
        candidates = {node: list(self._candidates(model, node)) for node in nodes}
        rivals = Counter(
            (rank, label)
            for own in candidates.values()
            for rank, label in enumerate(own)
            if label is not None
        )
        names = {}
        for node, own in candidates.items():
            unique = (
                label.text for rank, label in enumerate(own) if label and rivals[rank, label] == 1
            )
            names[node] = next(unique, node.cell.address if node.cell else node.text)
        # The rows and the columns of a matrix are often both numbered from 1.
        counts = Counter(names.values())
        if any(name.isdecimal() and count > 1 for name, count in counts.items()):
            for node, name in names.items():
                if name.isdecimal() and (line := self._matrix_line(model, node)):
                    names[node] = f"{'Row' if line[1] == _LEFT else 'Column'} {name}"
        return names

    def arc_labels(self, node_names: Mapping[Cell, set[str]]) -> dict[Cell, ArcLabels]:
        """`node_names` has the names of the nodes that each changing cell is known to join."""
        listed = [cell for cell in node_names if cell not in self._in_matrix]
        hits = Counter(
            offset
            for cell in listed
            for offset in _LIST_COLUMNS
            if self._text_beside(cell, offset) in node_names[cell]
        )
        offsets = sorted(offset for offset, count in hits.most_common(2) if 3 * count > len(listed))
        found = {}
        for cell in node_names:
            is_listed = cell not in self._in_matrix
            if not is_listed:
                ends = self.around(cell)
            elif len(offsets) == 2:
                ends = [self._text_beside(cell, offset) for offset in offsets]
            else:
                routes = (_ROUTE.split(label) for label in self.around(cell))
                ends = next((each for each in routes if len(each) == 2), [])
            if len(ends) == 2 and all(ends):
                found[cell] = ArcLabels(ends[0], ends[1], is_listed)
        return found

    def rows_against_columns(self, model: LinearModel, nodes: Sequence[Constraint]) -> int:
        """Count the nodes for, less those against, a matrix's rows sending to its columns."""
        lines = ((node, self._matrix_line(model, node)) for node in nodes)
        return sum(
            1 if bool(node.side(1)) == (line[1] == _LEFT) else -1 for node, line in lines if line
        )

    def _candidates(self, model: LinearModel, node: Constraint) -> Iterator[Label | None]:
        """The labels in the order of trust. Each kind keeps its rank, so None fills the gaps."""
        yield Label(node.label[:_LONGEST_NAME], None) if node.label else None
        line = self._matrix_line(model, node)
        yield self._nearest(*line) if line else None
        for step in (_UP, _LEFT) if node.is_across else (_LEFT, _UP):
            yield self._nearest(node.cell, step) if node.cell else None

    def _matrix_line(
        self, model: LinearModel, node: Constraint
    ) -> tuple[Cell, tuple[int, int]] | None:
        """For a row or a column of a matrix, its first cell and the way to its label."""
        cells = [cell for key in node.terms if (cell := model.variables[key].cell)]
        if len(cells) < 2 or not self._in_matrix.issuperset(cells):
            return None
        if len({cell.row for cell in cells}) == 1:
            return min(cells), _LEFT
        return (min(cells), _UP) if len({cell.column for cell in cells}) == 1 else None

    def _find_nearest(self, start: Cell, step: tuple[int, int]) -> Label | None:
        """The first text in that direction, or a whole number that serves as a name."""
        cell, has_passed_number = start, False
        for _ in range(_REACH):
            cell = _moved(cell, step)
            if cell.row < 0 or cell.column < 0:
                break
            value, text = self._workbook.stored(cell), self._text(cell)
            if not text:
                continue
            if isinstance(value, str):
                return Label(text, cell)
            if cell not in self._workbook.formulas(cell.sheet):
                if not has_passed_number and self._is_counting(cell, step):
                    return Label(text, cell)
                has_passed_number = True
        return None

    def _is_counting(self, cell: Cell, step: tuple[int, int]) -> bool:
        """Whether the cell is in a run such as 1, 2 or 7, 8, 9 that crosses that direction."""
        number, (rows, columns) = self._workbook.stored(cell), step
        if not isinstance(number, int):
            return False
        fitting = {
            offset
            for offset in range(-2, 3)
            if self._text(_moved(cell, (-columns * offset, -rows * offset))) == str(number + offset)
        }
        runs = [{-2, -1}, {-1, 1}, {1, 2}]
        if number in (1, 2):
            runs.append({1 if number == 1 else -1})
        return any(run <= fitting for run in runs)

    def _text_beside(self, cell: Cell, offset: int) -> str:
        return self._text(_moved(cell, (0, offset)))

    def _text(self, cell: Cell) -> str:
        """The cell as a name, or "" if it is none, such as a sign between two sides."""
        value = None if cell in self._changing else self._workbook.stored(cell)
        if type(value) is int:
            return format_number(value)
        if not isinstance(value, str) or not any(map(str.isalnum, value)):
            return ""
        return " ".join(value.split()).removesuffix(":")[:_LONGEST_NAME].strip()

    def _has_neighbour(self, cell: Cell, step: tuple[int, int]) -> bool:
        back = -step[0], -step[1]
        return not self._changing.isdisjoint([_moved(cell, step), _moved(cell, back)])


def _moved(cell: Cell, step: tuple[int, int]) -> Cell:
    return Cell(cell.sheet, cell.row + step[0], cell.column + step[1])
