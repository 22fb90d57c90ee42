"""A method that goes wrong is stopped by the proof, on each way that its answer takes to a user.

Each case spoils a part of the solver that works before the proof. So each fails if the call of
that proof is lost.
"""

import dataclasses
import json
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pytest

from netflow_gui import InputError, solve, steps
from netflow_gui.base.exact_array import ExactArray
from netflow_gui.cli.main import main
from netflow_gui.model.problems import PROBLEM_TYPES
from netflow_gui.solvers.dispatch.registry import methods_for
from netflow_gui.solvers.problems.cut_tree.tree import CutTree
from netflow_gui.solvers.problems.extended.proof import Plan
from netflow_gui.solvers.problems.multicommodity.routes import Routes
from netflow_gui.solvers.problems.parametric.curve import Curve
from netflow_gui.solvers.problems.shortest_path.solution import PathSolution
from netflow_gui.solvers.problems.single_flow import map_back
from netflow_gui.solvers.problems.synthesis.design import Design
from netflow_gui.solvers.reduction.reduced_network import ReducedNetwork
from netflow_gui.solvers.results.proof import ProofError
from netflow_gui.solvers.results.solution import Route
from tests.networks import CASES, case


def after(owner, name, spoil):
    """Spoil what a function returns."""

    def install(monkeypatch):
        honest = getattr(owner, name)
        monkeypatch.setattr(owner, name, lambda *args: spoil(honest(*args)))

    return install


def made_with(kind, name, spoil):
    """Spoil a field of every such object as it is made."""

    def install(monkeypatch):
        honest = kind.__init__

        def init(self, *args, **kwargs):
            honest(self, *args, **kwargs)
            object.__setattr__(self, name, spoil(getattr(self, name)))

        monkeypatch.setattr(kind, "__init__", init)

    return install


def halved(column):
    return ExactArray(column.numerators, 2 * column.scale, column.infinite)


def with_one_more(cut):
    return dataclasses.replace(cut, capacity=cut.capacity + 1)


HALF_FLOWS = after(ReducedNetwork, "user_flows", halved)
HALF_ROUTES = made_with(Routes, "amount", halved)


class Spoiled(NamedTuple):
    file: str
    install: Callable


SPOILED = {
    "min-cost": Spoiled("paper-jensen-simplex", HALF_FLOWS),
    "min-cost-extended": Spoiled("plan-gains-0", made_with(Plan, "flows", halved)),
    "max-flow": Spoiled("paper-ford-fulkerson-fig1", HALF_FLOWS),
    "min-cost-max-flow": Spoiled("cheapest-max-flow-with-leftover-supplies", HALF_FLOWS),
    "transportation": Spoiled("transport-balanced", HALF_FLOWS),
    "multi-commodity": Spoiled("commodities-half-units", HALF_ROUTES),
    "multi-commodity-max": Spoiled("commodities-most-that-fits", HALF_ROUTES),
    "synthesis": Spoiled("paper-gomory-hu-synthesis", made_with(Design, "capacities", halved)),
    "shortest-path": Spoiled(
        "path-plain-0", made_with(PathSolution, "scaled", lambda all: 2 * all)
    ),
    "cut-tree": Spoiled("cut-tree", made_with(CutTree, "flow", halved)),
    "parametric": Spoiled(
        "paper-gomory-hu-parametric", made_with(Curve, "flows", lambda all: [*map(halved, all)])
    ),
    "infeasible": Spoiled("hidden-bottleneck", after(map_back, "violated_cut", with_one_more)),
    "unbounded": Spoiled(
        "unbounded-cycle", made_with(Route, "arcs", lambda arcs: np.roll(arcs, 1))
    ),
}
RUNS = [
    (name, algorithm)
    for name, each in SPOILED.items()
    for algorithm in ["auto", *(method.name for method in methods_for(case(each.file).problem))]
    if algorithm != "hungarian"
]


def test_every_problem_has_a_case():
    assert {case(each.file).problem for each in SPOILED.values()} == set(PROBLEM_TYPES)


@pytest.mark.parametrize(("name", "algorithm"), RUNS)
def test_a_spoiled_outcome_never_becomes_an_answer(monkeypatch, capsys, name, algorithm):
    file, install = SPOILED[name]
    network = case(file)
    assert solve(network, algorithm).status == (name if name not in PROBLEM_TYPES else "optimal")
    install(monkeypatch)
    with pytest.raises(ProofError):
        solve(network, algorithm)
    with pytest.raises(ProofError if methods_for(network.problem) else InputError):
        list(steps(network, algorithm))
    assert main(["solve", "--json", "--algorithm", algorithm, str(CASES / f"{file}.netflow")]) == 2
    told = json.loads(capsys.readouterr().out)
    assert told["status"] == "error"
    assert "failed its proof" in told["message"]
