"""A linear model whose variables and constraints remember their cells."""

from dataclasses import dataclass, field, replace

from netflow_gui.base.errors import InputError
from netflow_gui.base.numbers import INFINITY, Number
from netflow_gui.formats.excel_solver.formulas.values import Cell, Linear


class NotANetwork(InputError):
    """The model is linear, but no network expresses it."""

    def __init__(self, constraint: str, reason: str):
        super().__init__(f"The Solver model is no network: the constraint {constraint} {reason}.")


@dataclass
class Variable:
    cell: Cell | None
    """Its changing cell. A variable that only links two constraints has none."""
    lower: Number = 0
    upper: Number = INFINITY
    cost: Number = 0
    integrality: str = ""
    """The constraint that makes it an integer, as messages show it."""
    fixed_cost: Number = 0
    switch: Cell | None = None
    """The binary cell that must be 1 if this variable is above 0."""
    definition: Linear | None = None
    """For a variable without a cell, its value in terms of the changing cells."""

    @property
    def is_binary(self) -> bool:
        return bool(self.integrality) and self.lower >= 0 and self.upper <= 1


@dataclass(eq=False)
class Constraint:
    """`lower` ≤ `constant` + the sum of the terms ≤ `upper`. Most constraints become nodes."""

    terms: dict[int, Number]
    lower: Number
    upper: Number
    text: str
    """What messages call it, such as "E9 <= G9"."""
    constant: Number = 0
    cell: Cell | None = None
    """The cell on its left side."""
    limit_cells: list[Cell] = field(default_factory=list)
    label: str = ""
    """The name that its formula looks for."""
    is_across: bool = False
    """Whether it is one of a row of constraints, whose names then stand above them."""
    is_direct: bool = False
    """Whether its left side is a changing cell itself."""
    capacity: Number = INFINITY
    fixed_cost: Number = 0
    switch: Cell | None = None

    @property
    def limits(self) -> tuple[Number, Number]:
        """The least and the greatest sum of the terms."""
        return self.lower - self.constant, self.upper - self.constant

    @property
    def must_be_node(self) -> bool:
        return self.switch is not None or self.capacity != INFINITY

    @property
    def is_one_signed(self) -> bool:
        return len({coefficient > 0 for coefficient in self.terms.values()}) < 2

    def side(self, sign: int) -> dict[int, Number]:
        """The terms of that sign, with the sizes of their coefficients."""
        return {key: each * sign for key, each in self.terms.items() if each * sign > 0}


@dataclass
class LinearModel:
    """Minimise `constant` plus the variables' costs. A maximum is stored with its signs turned."""

    variables: list[Variable]
    constraints: list[Constraint]
    constant: Number = 0
    is_maximum: bool = False

    def copy(self) -> "LinearModel":
        return replace(
            self,
            variables=[replace(each) for each in self.variables],
            constraints=[replace(each, terms=dict(each.terms)) for each in self.constraints],
        )
