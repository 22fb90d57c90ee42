"""The problems and the methods that exist. This is the one place where they are registered."""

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
METHODS = (
    ford_fulkerson.METHOD,
    hitchcock.METHOD,
    out_of_kilter.METHOD,
    network_simplex.METHOD,
    successive_shortest_paths.METHOD,
    cycle_cancelling.METHOD,
    transportation_simplex.METHOD,
    hungarian.METHOD,
    dijkstra.METHOD,
    bellman_ford.METHOD,
    gomory_hu_synthesis.DUAL,
    gomory_hu_synthesis.PRIMAL,
    gomory_hu_tree.METHOD,
    parametric_out_of_kilter.METHOD,
    jewell.METHOD,
)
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
