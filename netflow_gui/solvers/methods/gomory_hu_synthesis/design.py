"""Completing a synthesis method's capacities to a solution that can be proved."""

from collections.abc import Sequence

from netflow_gui.base.exact_array import ExactArray
from netflow_gui.base.int_arrays import dot
from netflow_gui.base.numbers import Number, ratio
from netflow_gui.base.progress import Monitor
from netflow_gui.model.network import Network
from netflow_gui.solvers.methods.gusfield import Capacities, cut_tree
from netflow_gui.solvers.problems.synthesis.design import Design, PricedCut
from netflow_gui.solvers.problems.synthesis.solution import DesignSolution


def design_solution(
    network: Network,
    algorithm: str,
    capacities: Sequence[Number],
    cuts: Sequence[PricedCut] | None,
    monitor: Monitor,
) -> DesignSolution:
    """Without the priced cuts, the design is claimed only to be feasible."""
    built, costs = ExactArray.of(capacities), network.arc_table.cost
    cuts = None if cuts is None else [cut for cut in cuts if cut.price]
    return DesignSolution(
        network=network,
        algorithm=algorithm,
        status="stopped" if cuts is None else "optimal",
        cost=ratio(dot(built.numerators, costs.numerators), built.scale * costs.scale),
        design=Design(built, *cut_tree(Capacities(network, built), monitor), cuts),
    )
