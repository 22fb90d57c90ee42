"""The textbook's simplex method without steps."""

from functools import partial
from typing import Any

from netflow_gui.base.progress import Monitor
from netflow_gui.solvers.backends.engine import Engine, on_best_engine
from netflow_gui.solvers.methods.network_simplex import pivot_rules
from netflow_gui.solvers.methods.network_simplex.fast_moves import OPTIMAL, UNBOUNDED, WORKING
from netflow_gui.solvers.methods.network_simplex.phases import Phases
from netflow_gui.solvers.methods.network_simplex.pivot_rules import Pricing
from netflow_gui.solvers.methods.network_simplex.shifted_network import (
    ShiftedNetwork,
    cycle_moves,
    stuck_nodes,
)
from netflow_gui.solvers.methods.network_simplex.tree import NONE, Tree
from netflow_gui.solvers.reduction.reduced_network import ReducedNetwork
from netflow_gui.solvers.steps.method import Outcome


def run_batch(rule: str, reduction: ReducedNetwork, monitor: Monitor) -> Outcome:
    shifted = ShiftedNetwork.of(reduction)
    return on_best_engine(
        partial(_solve, rule, shifted), len(reduction.arcs), shifted.magnitude, monitor
    )


def _solve(rule: str, shifted: ShiftedNetwork, engine: Engine) -> Outcome:
    engine.monitor("Preparing")
    phases = Phases(shifted, rule, engine)

    def pivot_to_the_end(activity: str) -> tuple[int, int]:
        status, arc = WORKING, NONE
        while status == WORKING:
            engine.monitor(activity)
            status, arc = engine.call(
                advance, phases.tree, phases.pricing, phases.flow_bound, engine.effort
            )
        return status, arc

    if phases.has_phase_1:
        pivot_to_the_end("Pivoting in phase 1")
        if phases.flows()[phases.artificial].any():
            return Outcome("infeasible", stuck=stuck_nodes(shifted.reduction, phases.flows()))
        phases.begin_phase_2()
    status, arc = pivot_to_the_end("Pivoting in phase 2")
    if status == UNBOUNDED:
        return Outcome("unbounded", phases.flows(), route=cycle_moves(phases.tree, arc))
    return Outcome("optimal", phases.flows(), phases.tree.price)


def advance(tree: Tree, pricing: Pricing, flow_bound: Any, effort: int) -> tuple[int, int]:
    """Pivot for about `effort`. Return the state, and the arc of an unlimited cycle."""
    while effort > 0:
        entering = pivot_rules.entering_arc(tree, pricing)
        if entering == NONE:
            return OPTIMAL, NONE
        cycle = pivot_rules.blocked_cycle(tree, pricing, entering)
        if cycle.amount > flow_bound:
            return UNBOUNDED, entering
        pivot_rules.pivot(tree, pricing, entering, cycle)
        effort -= pricing.real_arcs + len(tree.parent)
    return WORKING, NONE
