"""The questions that can be asked of a network, and the data that each one uses."""

from dataclasses import dataclass

from netflow_gui.base.errors import InputError
from netflow_gui.base.phrases import join_names, quoted


@dataclass(frozen=True)
class ProblemType:
    name: str
    title: str
    uses: frozenset[str]

    @property
    def task(self) -> str:
        return _TASKS[self.name]

    @property
    def maximises_flow(self) -> bool:
        return "terminals" in self.uses

    @property
    def is_transportation(self) -> bool:
        """Whether it ships from origins straight to destinations, as much as the totals allow."""
        return self.name == "transportation"

    @property
    def has_links(self) -> bool:
        """Whether every arc counts as undirected."""
        return self.name in ("synthesis", "cut-tree")

    @property
    def has_commodities(self) -> bool:
        return "commodities" in self.uses

    @property
    def is_single_flow(self) -> bool:
        """Whether the answer is a single flow, so that there is a residual network."""
        return not self.has_links and not self.uses & {"slope", "commodities"}

    @property
    def has_costs(self) -> bool:
        return "cost" in self.uses


def _problem(name: str, title: str, uses: str) -> tuple[str, ProblemType]:
    return name, ProblemType(name, title, frozenset(uses.split()))


_LIMITS = "lower upper capacity"
_SHARED = f"{_LIMITS} cost commodities bundles no_through"

PROBLEM_TYPES = dict(
    [
        _problem("min-cost", "Minimal cost", f"{_LIMITS} cost supply slack"),
        _problem("max-flow", "Maximal flow", f"{_LIMITS} terminals"),
        _problem("min-cost-max-flow", "Cheapest maximal flow", f"{_LIMITS} cost terminals"),
        _problem("transportation", "Transportation", f"{_LIMITS} cost supply"),
        _problem("multi-commodity", "Many commodities", _SHARED),
        _problem("multi-commodity-max", "Most commodity flow", _SHARED),
        _problem("synthesis", "Network synthesis", "cost requirements"),
        _problem("cut-tree", "Cut tree", "upper"),
        _problem("parametric", "Parametric flow", f"{_LIMITS} terminals slope epsilon"),
    ]
)


_TASKS = {
    "min-cost": "Find the cheapest flow that meets every supply and demand within the bounds.",
    "max-flow": "Find the most flow from the sources to the sinks, and a minimal cut.",
    "min-cost-max-flow": "Find the cheapest of the maximal flows from the sources to the sinks.",
    "transportation": "Find the best way to ship from the origins to the destinations.",
    "multi-commodity": "Route every commodity at the least cost, within the shared capacities.",
    "multi-commodity-max": "Deliver the most of all commodities together, and that most cheaply.",
    "synthesis": "Find the cheapest capacities that meet each requirement, one at a time.",
    "cut-tree": "Find a tree that gives the maximal flow between every pair of nodes.",
    "parametric": "Find the maximal flow as a function of ε.",
}


def problem_type_named(name: object) -> ProblemType:
    if not isinstance(name, str) or name not in PROBLEM_TYPES:
        known = join_names(list(PROBLEM_TYPES), most=len(PROBLEM_TYPES))
        raise InputError(f"{quoted(str(name))} is not a problem. The problems are {known}.")
    return PROBLEM_TYPES[name]
