"""The problems and the methods that exist. This is the one place where they are registered."""

from typing import NamedTuple

from netflow_gui.base.errors import InputError
from netflow_gui.base.phrases import join_names, quoted
from netflow_gui.model.problems import register_problem_types
from netflow_gui.solvers.methods import (
    auto_extended,
    auto_multicommodity,
    auto_single_flow,
    cut_generation,
    cycle_cancelling,
    eisner_severance,
    ford_fulkerson,
    gomory_hu_synthesis,
    gomory_hu_tree,
    gusfield,
    hitchcock,
    hungarian,
    jewell,
    network_simplex,
    out_of_kilter,
    parametric_out_of_kilter,
    successive_shortest_paths,
    transportation_simplex,
)
from netflow_gui.solvers.methods.dinic import method as dinic
from netflow_gui.solvers.methods.push_relabel import method as push_relabel
from netflow_gui.solvers.methods.shortest_paths import auto as auto_shortest_path
from netflow_gui.solvers.methods.shortest_paths import (
    bellman_ford,
    dijkstra,
)
from netflow_gui.solvers.problems.cut_tree.definition import CUT_TREE
from netflow_gui.solvers.problems.extended.definition import MIN_COST_EXTENDED
from netflow_gui.solvers.problems.multicommodity.definition import (
    MULTI_COMMODITY,
    MULTI_COMMODITY_MAX,
)
from netflow_gui.solvers.problems.parametric.definition import PARAMETRIC
from netflow_gui.solvers.problems.shortest_path.definition import SHORTEST_PATH
from netflow_gui.solvers.problems.single_flow.definition import (
    MAX_FLOW,
    MIN_COST,
    MIN_COST_MAX_FLOW,
    TRANSPORTATION,
)
from netflow_gui.solvers.problems.synthesis.definition import SYNTHESIS
from netflow_gui.solvers.steps.method import AutoSolver, Method

AUTO = "auto"


class Listed(NamedTuple):
    """A method, and the line that describes it in the window's list."""

    method: Method
    summary: str


PROBLEMS = (
    MIN_COST,
    MIN_COST_EXTENDED,
    MAX_FLOW,
    MIN_COST_MAX_FLOW,
    TRANSPORTATION,
    SHORTEST_PATH,
    MULTI_COMMODITY,
    MULTI_COMMODITY_MAX,
    SYNTHESIS,
    CUT_TREE,
    PARAMETRIC,
)
METHOD_GROUPS = {
    "Augmenting paths": (
        Listed(ford_fulkerson.METHOD, "Labels nodes to find one path at a time"),
        Listed(dinic.METHOD, "Fills all the shortest paths, level by level"),
    ),
    "Preflows": (Listed(push_relabel.METHOD, "Pushes excess downhill, and lifts what is stuck"),),
    "Working towards a feasible answer": (
        Listed(hitchcock.METHOD, "Ships on the cells that the duals α and β allow"),
        Listed(hungarian.METHOD, "For assignments: reduces the matrix and covers its zeros"),
        Listed(out_of_kilter.METHOD, "Mends one arc at a time, from any flow and prices"),
        Listed(out_of_kilter.ON_TABLE, "Mends one arc at a time, with the prices in the table"),
        Listed(successive_shortest_paths.METHOD, "Always sends along the cheapest residual path"),
        Listed(gomory_hu_synthesis.DUAL, "Adds the cuts that the design still violates"),
        Listed(jewell.METHOD, "Routes commodities at rising prices, and trades capacity"),
    ),
    "Improving a feasible answer": (
        Listed(transportation_simplex.METHOD, "MODI, from north-west, least-cost or Vogel starts"),
        Listed(network_simplex.METHOD, "Pivots from one spanning tree to the next"),
        Listed(cycle_cancelling.METHOD, "Sends flow round residual cycles of negative cost"),
        Listed(gomory_hu_synthesis.PRIMAL, "Makes a working design cheaper at each pivot"),
    ),
    "Distance labels": (
        Listed(dijkstra.METHOD, "Settles the nearest node first; no negative lengths"),
        Listed(bellman_ford.METHOD, "Passes over all arcs, and finds any negative cycle"),
    ),
    "Minimum cuts": (
        Listed(gomory_hu_tree.METHOD, "Splits the nodes by one minimum cut at a time"),
        Listed(parametric_out_of_kilter.METHOD, "Follows the flow from one bend to the next"),
    ),
}
METHODS = tuple(entry.method for group in METHOD_GROUPS.values() for entry in group)
"""The methods that have steps. The first for a problem is the one that is animated by default."""
AUTO_SOLVERS = (
    auto_single_flow.AUTO_SOLVER,
    auto_extended.AUTO_SOLVER,
    auto_multicommodity.AUTO_SOLVER,
    cut_generation.AUTO_SOLVER,
    auto_shortest_path.AUTO_SOLVER,
    gusfield.AUTO_SOLVER,
    eisner_severance.AUTO_SOLVER,
)

register_problem_types(PROBLEMS)


def auto_solver_for(problem: str) -> AutoSolver:
    return next(each for each in AUTO_SOLVERS if problem in each.problems)


def methods_for(problem: str) -> list[Method]:
    return [method for method in METHODS if problem in method.problems]


def method_named(algorithm: str, problem: str, rule: str | None = None) -> Method:
    methods = methods_for(problem)
    for method in methods:
        if algorithm in (AUTO, method.name):
            return method if rule is None else _variant(method, rule)
    if not methods:
        raise InputError(f"No method shows steps for {problem}. It is solved only by “{AUTO}”.")
    names = join_names([AUTO, *(method.name for method in methods)])
    raise InputError(f"{quoted(algorithm)} is no method for {problem}. Its methods are {names}.")


def _variant(method: Method, rule: str) -> Method:
    if method.with_rule is None:
        owners = join_names([each.name for each in METHODS if each.rules])
        raise InputError(f"A rule can be given only with the methods {owners}.")
    if rule not in method.rules:
        raise InputError(
            f"{quoted(rule)} is not a rule. The rules are {join_names(list(method.rules))}."
        )
    return method.with_rule(rule)
