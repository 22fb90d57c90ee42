"""A linear program with named variables and exact coefficients."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeAlias

from netflow_gui.base.numbers import Number, format_number, is_decimal

Terms: TypeAlias = defaultdict[str, Number]
"""A linear expression: the coefficient of each variable."""
Sense: TypeAlias = Literal["<=", "=", ">="]


def no_terms() -> Terms:
    return defaultdict(int)


class Constraint(NamedTuple):
    name: str
    terms: Terms
    sense: Sense
    bound: Number


@dataclass
class LinearProgram:
    """A variable that has no entry in `bounds` lies between 0 and infinity."""

    title: str
    objective: Terms = field(default_factory=no_terms)
    maximises: bool = False
    constraints: list[Constraint] = field(default_factory=list)
    bounds: dict[str, tuple[Number, Number]] = field(default_factory=dict)
    integers: set[str] = field(default_factory=set)
    switches: dict[str, list[str]] = field(default_factory=dict)
    """For each binary variable, the variables that must be 0 unless it is 1."""
    links: set[str] = field(default_factory=set)
    """The names of the constraints that express `switches` by a big M."""
    legend: list[str] = field(default_factory=list)
    """Sentences that explain the names of the variables."""
    labels: dict[str, str] = field(default_factory=dict)
    """The user's own text for things that the names only number."""
    warnings: list[str] = field(default_factory=list)

    def require(self, name: str, terms: Terms, sense: Sense, bound: Number) -> None:
        """Add a constraint. An infinite bound constrains nothing, and is left out."""
        if not isinstance(bound, float):
            self.constraints.append(Constraint(name, terms, sense, bound))

    def has_only_short_limits(self) -> bool:
        limits = [each.bound for each in self.constraints], *self.bounds.values()
        return all(is_short(each) for part in limits for each in part)


def is_short(number: Number) -> bool:
    """Whether floating point can hold all of the number's digits."""
    return isinstance(number, float) or (is_decimal(number) and len(format_number(number)) <= 17)
