"""The methods that exist. The first for a problem is the one to watch by default."""

from netflow_gui.model.errors import InputError
from netflow_gui.model.words import listed, quoted
from netflow_gui.solvers import ford_fulkerson, out_of_kilter
from netflow_gui.solvers.method import Method

AUTO = "auto"

METHODS = (ford_fulkerson.METHOD, out_of_kilter.METHOD)


def methods_for(problem: str) -> list[Method]:
    return [method for method in METHODS if problem in method.problems]


def method_named(algorithm: str, problem: str) -> Method:
    methods = methods_for(problem)
    if not methods:
        solvable = listed(sorted({name for method in METHODS for name in method.problems}))
        raise InputError(f"There is no method for {problem} yet, only for {solvable}.")
    for method in methods:
        if algorithm in (AUTO, method.name):
            return method
    names = listed([AUTO, *(method.name for method in methods)])
    raise InputError(f"{quoted(algorithm)} is no method for {problem}. Its methods are {names}.")
