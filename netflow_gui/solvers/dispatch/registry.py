"""The methods that exist. The first for a problem is the one to watch by default."""

from netflow_gui.base.errors import InputError
from netflow_gui.base.phrases import join_names, quoted
from netflow_gui.solvers.methods import (
    ford_fulkerson,
    gomory_hu_synthesis,
    gomory_hu_tree,
    hitchcock,
    jewell,
    network_simplex,
    out_of_kilter,
    parametric_out_of_kilter,
)
from netflow_gui.solvers.problems.multicommodity import definition as commodities
from netflow_gui.solvers.steps.method import Method

AUTO = "auto"

METHODS = (
    ford_fulkerson.METHOD,
    hitchcock.METHOD,
    out_of_kilter.METHOD,
    network_simplex.METHOD,
    gomory_hu_synthesis.DUAL,
    gomory_hu_synthesis.PRIMAL,
    gomory_hu_tree.METHOD,
    parametric_out_of_kilter.METHOD,
    jewell.METHOD,
)
SUBJECTS = {
    **dict.fromkeys(jewell.METHOD.problems, commodities.SUBJECT),
    "synthesis": gomory_hu_synthesis.SUBJECT,
    "cut-tree": gomory_hu_tree.SUBJECT,
    "parametric": parametric_out_of_kilter.SUBJECT,
}


def methods_for(problem: str) -> list[Method]:
    return [method for method in METHODS if problem in method.problems]


def method_named(algorithm: str, problem: str, rule: str | None = None) -> Method:
    methods = methods_for(problem)
    for method in methods:
        if algorithm in (AUTO, method.name):
            return method if rule is None else _variant(method, rule)
    names = join_names([AUTO, *(method.name for method in methods)])
    raise InputError(f"{quoted(algorithm)} is no method for {problem}. Its methods are {names}.")


def _variant(method: Method, rule: str) -> Method:
    if method.with_rule is None:
        owners = join_names([each.name for each in METHODS if each.rules])
        raise InputError(f"A rule can be given only with the method {owners}.")
    if rule not in method.rules:
        raise InputError(
            f"{quoted(rule)} is not a rule. The rules are {join_names(list(method.rules))}."
        )
    return method.with_rule(rule)
