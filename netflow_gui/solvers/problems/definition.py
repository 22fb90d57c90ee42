"""All that defines a problem, apart from the methods that solve it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import TypeAlias

from netflow_gui.base.linear_program import LinearProgram
from netflow_gui.model.network import Network
from netflow_gui.model.problems import ProblemType
from netflow_gui.solvers.results.solution import Solution
from netflow_gui.solvers.steps.problem_view import ProblemView, ViewFocus

Solve: TypeAlias = Callable[[Network], Solution]


def accept_any(_network: Network) -> None:
    """The validation of a problem that can be posed on every network."""


@dataclass(frozen=True, eq=False, kw_only=True)
class ProblemDefinition(ProblemType):
    """A problem's traits, with the functions that validate, draw and export it.

    Its proof, its message and its tables belong to its subclass of `Solution`.
    """

    validate: Callable[[Network], Solution | None] = accept_any
    """Raises InputError for what cannot be asked, and returns the solution if it is evident."""
    draw: Callable[[Network, Solution | None, ViewFocus], ProblemView] | None = None
    """For a problem that is not drawn as a single flow with node prices."""
    view_columns: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """For "node", "arc" or "requirement", the titles of the columns that its view fills."""
    linear_program: Callable[[Network, Solve], LinearProgram] | None = None
    """A problem in two stages calls the second argument for the optimum of its first stage."""


def definition_of(network: Network) -> ProblemDefinition:
    problem = network.problem_type
    assert isinstance(problem, ProblemDefinition)
    return problem
