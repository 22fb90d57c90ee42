"""What Dinic's method and push-relabel share: their start, their end and their table."""

from collections.abc import Callable, Generator, Mapping

from netflow_gui.base.int_arrays import int_array
from netflow_gui.base.moves import as_path
from netflow_gui.base.numbers import Number, show
from netflow_gui.base.phrases import join_names
from netflow_gui.base.progress import Monitor, unmonitored
from netflow_gui.model.network import Network
from netflow_gui.model.tables import Role
from netflow_gui.solvers.methods.network_simplex.fast import feasible_flow
from netflow_gui.solvers.methods.residual_flow.flow import ResidualFlow
from netflow_gui.solvers.reduction.reduced_network import ReducedNetwork
from netflow_gui.solvers.reduction.reductions import (
    circulation,
    has_unlimited_path,
    reduce_to_directed,
)
from netflow_gui.solvers.results.start_values import from_zero
from netflow_gui.solvers.steps.method import Outcome, without_steps
from netflow_gui.solvers.steps.questions import Chooser
from netflow_gui.solvers.steps.step import FLOW_VALUE, Step
from netflow_gui.solvers.steps.step_writer import StepWriter
from netflow_gui.solvers.steps.tableau import Cell, Tableau

MAX_ARCS_BY_STEPS = 500
"""A larger network is solved by the method's kernel, which may end at another maximum flow."""


def with_feasible_start(network: Network) -> ReducedNetwork:
    """The reduced network with zero flow or, if lower bounds forbid that, any feasible flow."""
    has_lower = bool(network.arc_table.lower.numerators.any())
    reduction = reduce_to_directed(from_zero(network), keep_two_way=not has_lower)
    reduction = reduction.replace(network=network)
    if has_lower and (start := _feasible_start(reduction)).stuck is None:
        return reduction.with_arcs(flow=int_array(start.flows)[: len(reduction.arcs)])
    return reduction


def is_feasible(reduction: ReducedNetwork) -> bool:
    return bool((reduction.arcs.flow >= reduction.arcs.lower).all())


def by_steps_or_kernel(
    run_stepwise: Callable[[ReducedNetwork, Chooser], Generator[Step, None, Outcome]],
    run_kernel: Callable[[ReducedNetwork, Monitor], Outcome],
    reduction: ReducedNetwork,
    monitor: Monitor,
) -> Outcome:
    is_large = len(reduction.arcs) > MAX_ARCS_BY_STEPS
    if is_large and is_feasible(reduction) and not has_unlimited_path(reduction):
        return run_kernel(reduction, monitor)
    return without_steps(run_stepwise)(reduction, monitor)


class MaxFlow(ResidualFlow):
    """A residual flow with its terminals, and the writer of its steps."""

    def __init__(self, reduction: ReducedNetwork):
        super().__init__(reduction)
        self.sources: list[int] = reduction.having(Role.SOURCE).tolist()
        self.sinks: list[int] = reduction.having(Role.SINK).tolist()
        self.writer = StepWriter(lambda: {FLOW_VALUE: self.value})

    @property
    def value(self) -> Number:
        return self.reduction.amount(sum(self.excess[sink] for sink in self.sinks))

    def begin(self, line: int) -> Generator[Step, None, Outcome | None]:
        """Describe the start. Return an outcome if there is no maximum to look for."""
        reduction = self.reduction
        if not is_feasible(reduction):
            text = (
                "The method needs a feasible flow to start from, and none meets the lower bounds."
            )
            yield self.writer.end_iteration("start", text, line)
            stuck = _feasible_start(reduction).stuck
            assert stuck is not None
            return Outcome("infeasible", stuck=stuck[: len(reduction.nodes)])
        start = "zero flow"
        if any(self.flows):
            start = f"a flow of value {show(self.value)} that meets the lower bounds"
        sources, sinks = (join_names(nodes, self.name) for nodes in (self.sources, self.sinks))
        text = f"Start from {start}. Send as much as possible from {sources} to {sinks}."
        if not reduction.network.node_table.capacity.infinite.all():
            text += " A node with a capacity is split in two, joined by an arc of that capacity."
        yield self.writer.end_iteration("start", text, line)
        via = self.search(self.sources, self.is_unlimited)
        if goals := [node for node in via if node in self.sinks]:
            path = self.moves_to(goals[0], via)
            text = f"Any amount can go along {self.route(path)}."
            yield self.writer.end_iteration("unlimited path", text, line, path=as_path(path))
            return Outcome("unbounded", self.flows, route=as_path(path))
        return None

    def source_side(self) -> list[int]:
        return list(self.search(self.sources))


def node_table(reduction: ReducedNetwork, rows: Mapping[str, Callable[[int], Cell]]) -> Tableau:
    """A table with a column for each node."""
    titles = list(rows)
    return Tableau(
        len(titles),
        len(reduction.nodes),
        titles.__getitem__,
        reduction.node_name,
        lambda row, node: rows[titles[row]](node),
    )


def _feasible_start(reduction: ReducedNetwork) -> Outcome:
    return feasible_flow(circulation(reduction), unmonitored)
