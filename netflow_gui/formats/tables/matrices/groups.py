"""Matrices that are about the same routes, and the margins that are about the same nodes."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from netflow_gui.base.int_arrays import Array
from netflow_gui.formats.tables.matrices.margins import AMOUNT_KINDS, Axis, LineKind, Margin, Matrix
from netflow_gui.formats.tables.ranges import CellRange, RoleRange


class Doubt(NamedTuple):
    """A question about a sheet, with the ranges that each possible answer stands for."""

    question: str
    answers: dict[str, list[RoleRange]]


@dataclass
class Findings:
    """What detection has concluded so far, starting from the ranges that the user gave."""

    given: Sequence[RoleRange] = ()
    ranges: list[RoleRange] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    untitled: list[str] = field(default_factory=list)
    """A clause for each margin that is read as amounts, although its label does not say so."""

    def given_role(self, cells: CellRange) -> str:
        roles = (each.role for each in self.given if each.cells.overlaps(cells))
        return next((role for role in roles if role != "ignore"), "")

    def add(self, role: str, cells: CellRange) -> None:
        if not self.given_role(cells) and RoleRange(role, cells) not in self.ranges:
            self.ranges.append(RoleRange(role, cells))

    def add_names(self, role: str, axis: Axis, lines: Sequence[int] = ()) -> None:
        if axis.label_line >= 0:
            cells = axis.range_of([axis.label_line], lines)
            if role != "names" or all(each.cells != cells for each in self.ranges):
                self.add(role, cells)

    def ask_for_role(self, question: str, cells: CellRange, roles: Iterable[str]) -> None:
        answers = {
            "Leave them out" if role == "ignore" else f"They are {role.replace('-', ' ')}": [
                RoleRange(role, cells)
            ]
            for role in roles
        }
        self.doubts.append(Doubt(question, answers))


@dataclass(frozen=True, eq=False)
class SideMargin:
    """A margin as far as it concerns the nodes of one side, in the order of those nodes."""

    margin: Margin
    values: Array
    lines: Sequence[int]

    @property
    def cells(self) -> CellRange:
        return self.margin.axis.range_of([self.margin.line], self.lines)

    @property
    def is_negated(self) -> bool:
        """Whether it gives demands as negative supplies."""
        is_negative = (self.values < 0).any() and not (self.values > 0).any()
        return bool(is_negative) and self.margin.kind is not LineKind.DEMAND

    @property
    def kind(self) -> LineKind:
        return LineKind.DEMAND if self.is_negated else self.margin.kind


@dataclass(eq=False)
class Side:
    """The nodes along one side of a group of matrices."""

    axes: list[Axis]
    """One for each matrix of the group."""
    margins: list[SideMargin] = field(default_factory=list)

    @property
    def keys(self) -> list[str]:
        return next((axis.keys for axis in self.axes if axis.keys), [])

    def __len__(self) -> int:
        return len(self.axes[0].lines)

    def order_in(self, axis: Axis) -> list[int] | None:
        """Return where each node is on another axis, or None if that has other nodes.

        An axis without labels is taken in order, and so is one with a few misspelt names.
        """
        if len(axis.lines) != len(self):
            return None
        own, other = self.keys, axis.keys
        if own and other and own != other:
            if {*own} == {*other} and len({*own}) == len(own):
                position = {key: index for index, key in enumerate(other)}
                return [position[key] for key in own]
            same = sum(one == two for one, two in zip(own, other, strict=True))
            if 2 * same <= len(own) or same < len({*own} & {*other}):
                return None
        return list(range(len(self)))

    def attach(self, margin: Margin) -> None:
        """Add a margin if it has numbers for most of these nodes."""
        axis = margin.axis
        order = self.order_in(axis)
        if order is None:
            position = {key: index for index, key in enumerate(axis.keys)}
            order = [position.get(key, -1) for key in self.keys]
        lines = sorted(axis.lines[index] for index in order if index >= 0)
        if (
            lines
            and 2 * len(lines) >= len(self)
            and any(axis.cell(at, margin.line) for at in lines)
        ):
            values = np.append(margin.values, np.nan)[order]
            self.margins.append(SideMargin(margin, values, lines))


@dataclass(eq=False)
class Group:
    """Matrices with the same nodes on their sides, such as the costs and a plan."""

    matrices: list[Matrix]
    sides: tuple[Side, Side]

    def take(self, matrix: Matrix) -> bool:
        """Add a matrix if it has the same sides, either way round."""
        for axes in ((matrix.rows, matrix.columns), (matrix.columns, matrix.rows)):
            pairs = list(zip(self.sides, axes, strict=True))
            if all(side.order_in(axis) is not None for side, axis in pairs):
                self.matrices.append(matrix)
                for side, axis in pairs:
                    side.axes.append(axis)
                return True
        return False

    def axes_of(self, matrix: Matrix) -> list[Axis]:
        return [side.axes[self.matrices.index(matrix)] for side in self.sides]

    def values_of(self, matrix: Matrix) -> Array:
        """Return a matrix's numbers in the order of the group's first matrix, with 0 for blanks."""
        axes = self.axes_of(matrix)
        values = np.nan_to_num(matrix.values if axes[0].is_rows else matrix.values.T)
        down, across = (side.order_in(axis) for side, axis in zip(self.sides, axes, strict=True))
        return values[down][:, across]

    def attach(self, margin: Margin) -> None:
        """Give a margin to the side that it stands on, or to the sides whose names it has."""
        sides = [side for side in self.sides if margin.axis in side.axes]
        if not sides and not margin.axis.keys:
            fitting = [side for side in self.sides if len(side) == len(margin.axis.lines)]
            sides = fitting if margin.kind in AMOUNT_KINDS and not margin.matrix else []
            is_either = len(sides) == 2
        elif not sides:
            sides = [side for side in self.sides if side.keys]
            is_either = len(sides) == 2 and {*sides[0].keys} == {*sides[1].keys}
        else:
            is_either = False
        if is_either:
            sides = [sides[1] if margin.kind is LineKind.DEMAND else sides[0]]
        for side in sides:
            side.attach(margin)


def group_matrices(matrices: Iterable[Matrix], margins: Sequence[Margin]) -> list[Group]:
    groups: list[Group] = []
    for matrix in matrices:
        if not any(group.take(matrix) for group in groups):
            groups.append(Group([matrix], (Side([matrix.rows]), Side([matrix.columns]))))
    for group in groups:
        for margin in margins:
            group.attach(margin)
    return groups
