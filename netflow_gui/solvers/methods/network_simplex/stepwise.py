"""The textbook's simplex method, step by step."""

from collections.abc import Callable, Generator, Iterator
from functools import partial
from itertools import starmap

from netflow_gui.base.moves import Move
from netflow_gui.solvers.backends.engine import Engine
from netflow_gui.solvers.methods.network_simplex import pivot_rules, questions
from netflow_gui.solvers.methods.network_simplex.basic_solution import BasicSolution
from netflow_gui.solvers.methods.network_simplex.narration import Narrator
from netflow_gui.solvers.methods.network_simplex.phases import Phases
from netflow_gui.solvers.methods.network_simplex.shifted_network import (
    ShiftedNetwork,
    cycle_moves,
    stuck_nodes,
)
from netflow_gui.solvers.methods.network_simplex.tree import NONE, price_shift, reduced_cost
from netflow_gui.solvers.reduction.reduced_network import ReducedNetwork
from netflow_gui.solvers.steps.method import Outcome
from netflow_gui.solvers.steps.questions import Chooser
from netflow_gui.solvers.steps.step import Step, Unknowns


def run_stepwise(
    rule: str, works_out_basis: bool, reduction: ReducedNetwork, choose: Chooser
) -> Generator[Step, None, Outcome]:
    phases = Phases(ShiftedNetwork.of(reduction), rule, Engine())
    narrator = Narrator(reduction, phases)

    def introduce(announce: Callable[[Unknowns], Step], with_flows: bool) -> Iterator[Step]:
        if not works_out_basis:
            yield announce(Unknowns())
            return
        solution = BasicSolution(phases, choose, with_flows=with_flows)
        yield announce(solution.unknowns)
        yield from starmap(narrator.worked_out, solution.findings())

    yield from introduce(narrator.start, with_flows=True)
    if phases.has_phase_1:
        yield from _pivots(phases, narrator, choose)
        if phases.flows()[phases.artificial].any():
            yield narrator.no_feasible_flow()
            return Outcome("infeasible", stuck=stuck_nodes(reduction, phases.flows()))
        prices = phases.tree.price.copy()
        phases.begin_phase_2()
        yield from introduce(partial(narrator.phase_2, prices), with_flows=False)
    if route := (yield from _pivots(phases, narrator, choose)):
        return Outcome("unbounded", phases.flows(), route=route)
    yield narrator.no_entering_arc()
    return Outcome("optimal", phases.flows(), phases.tree.price)


def _pivots(
    phases: Phases, narrator: Narrator, choose: Chooser
) -> Generator[Step, None, list[Move]]:
    """Pivot until no arc can enter, or return a cycle that nothing limits."""
    tree, pricing = phases.tree, phases.pricing
    while (default := pivot_rules.entering_arc(tree, pricing)) != NONE:
        violating = [arc for arc in range(pricing.real_arcs) if reduced_cost(tree, arc) < 0]
        entering = choose(default, partial(questions.entering_arc, phases, violating))
        yield narrator.entering(entering, violating, is_default=entering == default)
        cycle = pivot_rules.blocked_cycle(tree, pricing, entering)
        path = cycle_moves(tree, entering)
        yield narrator.cycle(path)
        if cycle.amount > phases.flow_bound:
            yield narrator.unlimited_cycle(path)
            return path
        default = entering if cycle.top == NONE else tree.parent_arc[cycle.top]
        possible_pivots = questions.possible_pivots(tree, entering, cycle)
        leaving = choose(default, partial(questions.leaving_arc, phases, possible_pivots))
        cycle = possible_pivots[leaving]
        yield narrator.flow_change(path, cycle.amount, leaving, is_default=leaving == default)
        shift = price_shift(tree, entering, cycle)
        pivot_rules.pivot(tree, pricing, entering, cycle)
        inner = (tree.tail if cycle.on_tail_side else tree.head)[entering]
        yield narrator.new_basis(entering, leaving, inner, shift)
    return []
