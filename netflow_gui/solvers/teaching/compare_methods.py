"""Every method that fits a network, run side by side on measures that they can share."""

from dataclasses import dataclass, field

import numpy as np

from netflow_gui.base.errors import InputError
from netflow_gui.base.int_arrays import exact_sum, int_array, max_abs, net_outflow
from netflow_gui.base.numbers import Number
from netflow_gui.base.progress import Monitor
from netflow_gui.model.network import Network
from netflow_gui.solvers.dispatch import runner
from netflow_gui.solvers.dispatch.registry import methods_for
from netflow_gui.solvers.reduction.kilter import kilter_of, out_of_kilter, reduced_costs
from netflow_gui.solvers.reduction.reduced_network import ArcKind, ReducedNetwork
from netflow_gui.solvers.results.start_values import from_zero
from netflow_gui.solvers.steps.method import Method
from netflow_gui.solvers.steps.step import TOTAL_KILTER, RunState, Step

MAX_ITERATIONS = 1_000
MAX_ARCS = 3_000


@dataclass
class MethodRun:
    """One method's run in a comparison. `verdict` is its last step's text, or why it stopped."""

    title: str
    algorithm: str
    rule: str | None
    iterations: list[Step] = field(default_factory=list)
    """The last step of each iteration, beginning with the start."""
    step_count: int = 0
    curves: dict[str, list[Number]] = field(default_factory=dict)
    verdict: str = ""

    @property
    def kilter_rises(self) -> int:
        return int((np.diff(np.array(self.curves.get(TOTAL_KILTER, [0]), object)) > 0).sum())


def compare_methods(network: Network, monitor: Monitor) -> list[MethodRun]:
    if len(network.arc_table) > MAX_ARCS:
        raise InputError(f"Methods are compared on networks of up to {MAX_ARCS:,} arcs.")
    return [
        _entry(from_zero(network), method, rule, monitor)
        for method in methods_for(network.problem)
        for rule in method.rules or [None]
        if rule not in method.longer_rules
    ]


def _entry(network: Network, method: Method, rule: str | None, monitor: Monitor) -> MethodRun:
    title = method.title
    if rule:
        title += f" ({method.rules[rule]})"
    entry = MethodRun(title, method.name, rule)
    try:
        run = runner.begin(network, method.name, rule=rule)
        state = RunState.at_start(run.reduction)
        has_prices = network.problem_type.is_single_flow and run.method.notation.price
        for step in run.steps:
            monitor(f"Running {entry.title}")
            state.apply(step)
            entry.step_count += 1
            entry.verdict = step.text
            if step.measures is not None:
                entry.iterations.append(step)
                measures = dict(step.measures)
                if has_prices:
                    # All methods are measured alike, and this curve is listed first.
                    measures.pop(TOTAL_KILTER, None)
                    measures = {TOTAL_KILTER: _total_kilter(run.reduction, state), **measures}
                for name, value in measures.items():
                    entry.curves.setdefault(name, []).append(value)
            if len(entry.iterations) > MAX_ITERATIONS:
                entry.verdict = f"Stopped after {MAX_ITERATIONS:,} iterations."
                break
    except InputError as error:
        entry.verdict = str(error)
    return entry


def _total_kilter(reduction: ReducedNetwork, state: RunState) -> Number:
    """At the true costs. Artificial flow and unmet supply count as flow outside its bounds.

    So that the number is finite, an arc without a limit is given one that no flow exceeds.
    """
    arcs = reduction.arcs
    flows = int_array(state.flows)
    is_artificial = arcs.kind == int(ArcKind.ARTIFICIAL)
    flow_bound = (
        exact_sum(np.maximum(reduction.nodes.supply, 0))
        + exact_sum(arcs.lower)
        + max_abs(arcs.upper)
    )
    reduced = reduced_costs(reduction, int_array(state.prices))
    total: Number = 0
    for arc in np.flatnonzero(out_of_kilter(reduction, flows, reduced) & ~is_artificial).tolist():
        flow = state.flows[arc]
        upper = min(reduction.upper_of(arc), max(flow_bound, flow + 1))
        total += kilter_of(flow, int(arcs.lower[arc]), upper, int(reduced[arc]))[1]
    is_circulation = (arcs.kind == int(ArcKind.RETURN)).any()
    real = np.where(is_artificial, 0, flows)
    unmet = net_outflow(arcs.tail, arcs.head, real, len(reduction.nodes))
    if not is_circulation:
        unmet = unmet - reduction.nodes.supply
    return reduction.amount(total + exact_sum(abs(unmet)))
