"""What the model knows of a problem: its name, the data that it uses, and its general shape.

The problems themselves are defined in `solvers/problems`, and register here when the package is
imported.
"""

from collections.abc import Iterable
from dataclasses import dataclass

from netflow_gui.base.errors import InputError
from netflow_gui.base.phrases import join_names, quoted
from netflow_gui.model.schema import Feature


@dataclass(frozen=True, eq=False, kw_only=True)
class ProblemType:
    """Code outside a problem's own folder asks about these traits, and never about its name."""

    name: str
    title: str
    task: str
    """The problem in one sentence, as an exercise would state it."""
    uses: frozenset[Feature]
    is_single_flow: bool = False
    """Whether the answer is one conserved flow, which has a residual network."""
    maximises_flow: bool = False
    """Whether it sends as much as possible from the sources to the sinks."""
    is_transportation: bool = False
    """Whether it ships from origins straight to destinations, as much as the totals allow."""
    is_shortest_path: bool = False
    """Whether costs are lengths, and an upper bound matters only if it is 0."""
    has_links: bool = False
    """Whether every arc counts as undirected."""
    amounts_are_limits: bool = False
    """Whether the commodities' supplies and demands need not be met in full."""
    since: int = 1
    """The first version of the project format that has it."""

    def heeds(self, feature: Feature) -> bool:
        """Whether the answer depends on that data. Every problem heeds what is closed."""
        return feature in self.uses or feature is Feature.CLOSED

    @property
    def has_commodities(self) -> bool:
        return Feature.COMMODITIES in self.uses

    @property
    def has_costs(self) -> bool:
        return Feature.COST in self.uses

    @property
    def has_supplies(self) -> bool:
        return Feature.SUPPLY in self.uses

    @property
    def has_terminals(self) -> bool:
        return Feature.TERMINALS in self.uses

    @property
    def has_requirements(self) -> bool:
        return Feature.REQUIREMENTS in self.uses


PROBLEM_TYPES: dict[str, ProblemType] = {}


def register_problem_types(problems: Iterable[ProblemType]) -> None:
    PROBLEM_TYPES.update((each.name, each) for each in problems)


def problem_type_named(name: object) -> ProblemType:
    if not isinstance(name, str) or name not in PROBLEM_TYPES:
        known = join_names(list(PROBLEM_TYPES), most=len(PROBLEM_TYPES))
        raise InputError(f"{quoted(str(name))} is not a problem. The problems are {known}.")
    return PROBLEM_TYPES[name]
