"""The interface that a method implements, and what it returns."""

from collections.abc import Callable, Generator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from netflow_gui.base.int_arrays import Array
from netflow_gui.base.moves import Move
from netflow_gui.base.progress import InterimProgress, Monitor, unmonitored
from netflow_gui.model.network import Network
from netflow_gui.solvers.reduction.reduced_network import ReducedNetwork
from netflow_gui.solvers.reduction.reductions import scale_to_integers
from netflow_gui.solvers.reduction.warm_start import ResidualStart, WarmStart
from netflow_gui.solvers.results.solution import Solution, Status
from netflow_gui.solvers.steps.questions import Chooser, by_rule
from netflow_gui.solvers.steps.step import Label, RunState, Step
from netflow_gui.solvers.steps.tableau import Tableau

Found = TypeVar("Found")


@dataclass(frozen=True)
class Outcome:
    """The result of a single-flow method, in terms of its reduced network.

    The runner maps it back to the user's network and proves it before anything shows it.
    """

    status: Status
    flows: Sequence[int] | Array = ()
    prices: Sequence[int] | Array = ()
    stuck: Array | None = None
    """If infeasible: a mask of nodes that must send out more than their arcs allow."""
    route: Sequence[Move] = ()
    """If unbounded: the cycle or path."""
    sides: tuple[Array, Array] | None = None
    """For a maximum flow, if known: the source sides of the two outermost minimum cuts."""
    notes: tuple[str, ...] = ()
    warm_start: WarmStart | None = None
    residual_start: ResidualStart | None = None


def _pi(reduction: ReducedNetwork, _node: int, price: int) -> str:
    return f"π = {reduction.show_price(price)}"


@dataclass(frozen=True)
class Notation:
    """A method's symbols, and the legend's words for its marks. An empty one is not shown."""

    label: str = ""
    format_label: Callable[[ReducedNetwork, Label], str] | None = None
    price: str = ""
    format_price: Callable[[ReducedNetwork, int, int], str] = _pi
    reduced_cost: str = ""
    has_kilter_states: bool = False
    numbers_arcs: bool = False
    current_arc: str = ""
    decisive_arc: str = ""
    shade: str = "labelled"
    heavy: str = ""
    at_upper: str = ""
    is_on_residual: bool = False
    """Whether the window watches it on the residual network, until the user says otherwise."""
    plots_epsilon: bool = False
    """Whether its views plot each f(ε) beside a tableau."""


@dataclass(frozen=True)
class HelpPage:
    """A method's page of help."""

    idea: str
    symbols: Mapping[str, str]
    source: str


@dataclass(frozen=True)
class Method:
    """An algorithm that can be watched step by step, with all that the views need to show it."""

    name: str
    title: str
    problems: tuple[str, ...]
    pseudocode: tuple[str, ...]
    """Its last line belongs to the answer."""
    reduce: Callable[[Network], ReducedNetwork]
    """Turns the user's network into the one that the method works on, or refuses it."""
    run_stepwise: Callable[[ReducedNetwork, Chooser], Generator[Step, None, Outcome | Solution]]
    """Yield every step, beginning with one that describes the start."""
    run_batch: Callable[[ReducedNetwork, Monitor], Outcome | Solution]
    """Makes the same choices as `run_stepwise` does by default, without producing steps."""
    notation: Notation
    guide: HelpPage
    rules: Mapping[str, str] = field(default_factory=dict)
    """The titles of its variants by name, the default first. `with_rule` returns a variant."""
    with_rule: Callable[[str], "Method"] | None = None
    rule_title: str = "Rule"
    longer_rules: tuple[str, ...] = ()
    """The variants that make the default's choices in more steps, and so are not compared."""
    starts_from: tuple[str, ...] = ()
    """The network's columns of starting values that it uses."""
    tableau_title: str = ""
    """The title of the tableau's tab. Without one, the tableau lies beside the drawing."""
    tableau: Callable[[ReducedNetwork, RunState, Step], Tableau] | None = None
    as_exercise: Callable[[Network], Network] = lambda network: network
    """Adapts a random network of its problem, so that it suits this method."""

    @classmethod
    def with_view(
        cls,
        name: str,
        title: str,
        problems: tuple[str, ...],
        pseudocode: tuple[str, ...],
        run_stepwise: Callable[[Network, Chooser, Monitor], Generator[Step, None, Solution]],
        guide: HelpPage,
        notation: Notation | None = None,
    ) -> "Method":
        """A method that works on the user's network and draws its own steps."""

        def run_batch(reduction: ReducedNetwork, monitor: Monitor) -> Solution:
            return run_to_end(run_stepwise(reduction.network, by_rule, monitor), monitor)

        def run_reduced(
            reduction: ReducedNetwork, choose: Chooser
        ) -> Generator[Step, None, Solution]:
            return run_stepwise(reduction.network, choose, unmonitored)

        return cls(
            name,
            title,
            problems,
            pseudocode,
            scale_to_integers,
            run_reduced,
            run_batch,
            notation or Notation(),
            guide,
        )


def without_steps(
    run_stepwise: Callable[[ReducedNetwork, Chooser], Generator[Step, None, Found]],
) -> Callable[[ReducedNetwork, Monitor], Found]:
    """The batch run of a method that has no faster one."""
    return lambda reduction, monitor: run_to_end(run_stepwise(reduction, by_rule), monitor)


def run_to_end(steps: Generator[Step, None, Found], monitor: Monitor) -> Found:
    """Run a stepwise method, discard its steps, and return its solution."""
    while True:
        try:
            monitor(_activity(next(steps)))
        except StopIteration as end:
            return end.value


def _activity(step: Step) -> str:
    if step.interim is None:
        return f"Iteration {step.iteration:,}"
    activity = InterimProgress(f"Iteration {step.iteration:,}; Stop keeps the best so far")
    activity.interim = step.interim
    return activity


@dataclass(frozen=True)
class AutoSolver:
    """The fastest way to solve some problems, which `auto` runs. It has no steps."""

    problems: tuple[str, ...]
    solve: Callable[[Network, Monitor, Solution | None], Solution]
    """It may start from the last argument, a solution to the network before some edits."""
