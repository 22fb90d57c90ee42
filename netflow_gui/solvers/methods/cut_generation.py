"""`auto`: violated cuts go into a HiGHS model, whose last basis is then solved in fractions."""

import dataclasses
from collections.abc import Iterator

import numpy as np

from netflow_gui.base.int_arrays import Array
from netflow_gui.base.numbers import Number
from netflow_gui.base.progress import Monitor
from netflow_gui.model.edits.pair_edits import dominating_requirements
from netflow_gui.model.network import Network
from netflow_gui.solvers.backends.exact_linear_solve import solve_exactly
from netflow_gui.solvers.backends.highs import HighsModel, NumericalError
from netflow_gui.solvers.methods.dinic import UndirectedMaxFlow
from netflow_gui.solvers.methods.gomory_hu_synthesis import dual
from netflow_gui.solvers.methods.gomory_hu_synthesis.design import design_solution
from netflow_gui.solvers.problems.synthesis.definition import SYNTHESIS
from netflow_gui.solvers.problems.synthesis.design import PricedCut
from netflow_gui.solvers.results.proof import ProofError
from netflow_gui.solvers.results.solution import Solution
from netflow_gui.solvers.steps.method import AutoSolver, run_to_end
from netflow_gui.solvers.steps.questions import by_rule

NAME = "cut-generation"

_UNIT = 2**36
"""The greatest requirement, in the integers that the maximum flows work on."""
_TOLERANCE = 2e-9
_TYPICAL_ROUNDS = 10
"""An estimate of the number of rounds, which decides whether compiling pays."""
_MAX_SLACK_ROUNDS = 5
"""A cut that has been slack for this many rounds may be dropped."""
_STEP_TO_FEASIBLE = 0.1
_FALLBACK_NOTE = (
    "The numbers lie too far apart for floating point, so the slower Algorithm I was used."
)


def _solve(network: Network, monitor: Monitor, _last: Solution | None) -> Solution:
    try:
        model = _CutModel(network, monitor)
        model.generate()
        solution = design_solution(network, NAME, *model.exact_vertex(), monitor)
        solution.certify(monitor)
    except (NumericalError, ProofError):
        exact = run_to_end(dual.run_stepwise(network, by_rule, monitor), monitor)
        return dataclasses.replace(exact, notes=(_FALLBACK_NOTE,))
    return solution


AUTO_SOLVER = AutoSolver((SYNTHESIS.name,), _solve)


class _CutModel:
    """The synthesis LP, with a column for each link and a row for each cut found so far."""

    def __init__(self, network: Network, monitor: Monitor):
        self._network = network
        self._monitor = monitor
        self._count = len(network.node_table)
        self._tail = network.arc_table.tail
        self._head = network.arc_table.head
        self._requirements = network.requirement_table.take(
            np.array(dominating_requirements(network), np.int64)
        )
        flows = self._requirements.flow.floats()
        costs = network.arc_table.cost.floats()
        self._flows = flows / flows.max(initial=1e-300)
        self._cost_unit = costs.max(initial=1e-300) * flows.max(initial=1e-300)
        self._program = HighsModel(grows_by_rows=True)
        self._program.add_columns(costs / costs.max(initial=1e-300))
        self._sides: dict[bytes, Array] = {}
        """The cuts in the model, in the order of its rows."""
        self._slack_rounds = np.zeros(0, np.int64)
        self._objective_at_last_drop = -np.inf
        self._feasible = np.ones(len(costs))

    def generate(self) -> None:
        terminals = np.union1d(self._requirements.tail, self._requirements.head)
        sides = [np.arange(self._count) == node for node in terminals]
        activity = "Adding cuts"
        while self._add(sides):
            self._program.solve(self._monitor, activity)
            bound = self._program.objective * self._cost_unit
            activity = f"{len(self._sides):,} cuts; the cost is at least {bound:,.6g}"
            sides = self._separate(activity)
            if sides:
                self._drop_slack_rows()

    def exact_vertex(self) -> tuple[list[Number], list[PricedCut]]:
        if not self._sides:
            return [0] * len(self._tail), []
        links, rows = self._program.basis()
        known = list(self._sides.values())
        costs = self._network.arc_table.cost
        sides = [known[row] for row in rows]
        tail, head = self._tail[links], self._head[links]
        crosses = np.array([side[tail] != side[head] for side in sides]).reshape(
            len(rows), len(links)
        )
        by_cut = [dict.fromkeys(links[row].tolist(), 1) for row in crosses]
        by_link = [dict.fromkeys(np.flatnonzero(column).tolist(), 1) for column in crosses.T]
        flows = [self._requirements.flow[self._greatest_across(side)] for side in sides]
        capacities = solve_exactly(by_cut, flows, self._monitor)
        prices = solve_exactly(by_link, list(costs.take(links)), self._monitor)
        cuts = [PricedCut(side, prices[index]) for index, side in enumerate(sides)]
        return [capacities.get(link, 0) for link in range(len(costs))], cuts

    def _greatest_across(self, side: Array) -> int:
        return int((side[self._requirements.tail] != side[self._requirements.head]).argmax())

    def _add(self, sides: list[Array]) -> bool:
        new_cuts = {(side ^ side[0]).tobytes(): side for side in sides}
        new_cuts = {key: side for key, side in new_cuts.items() if key not in self._sides}
        self._sides |= new_cuts
        self._slack_rounds = np.pad(self._slack_rounds, (0, len(new_cuts)))
        flows = self._flows[[self._greatest_across(side) for side in new_cuts.values()]]
        if new_cuts:
            owners, links = np.nonzero(
                [side[self._tail] != side[self._head] for side in new_cuts.values()]
            )
            self._program.add_rows(flows, np.full(len(flows), np.inf), (owners, links))
        return bool(new_cuts)

    def _separate(self, activity: str) -> list[Array]:
        """Find violated cuts, first at a point between the LP's design and a feasible design.

        Cuts found there are stronger. If there is none, that point becomes the feasible design.
        """
        design = self._program.values.clip(0, 1)
        between = design + _STEP_TO_FEASIBLE * (self._feasible - design)
        if sides := list(self._violated(between, activity)):
            return sides
        self._feasible = between
        return list(self._violated(design, activity))

    def _violated(self, design: Array, activity: str) -> Iterator[Array]:
        capacities = np.ceil(design * _UNIT).astype(np.int64)
        runs = _TYPICAL_ROUNDS * len(self._flows)
        links = UndirectedMaxFlow(
            self._tail, self._head, capacities, self._count, runs, self._monitor
        )
        enough = ((self._flows - _TOLERANCE) * _UNIT).astype(np.int64).tolist()
        for one, other, flow in zip(
            self._requirements.tail, self._requirements.head, enough, strict=True
        ):
            self._monitor(activity)
            if links.max_flow(one, other, flow) < flow:
                yield links.source_side(one)
                yield links.sink_side(other)

    def _drop_slack_rows(self) -> None:
        """Drop the rows that have long been slack, but only once the bound has risen again."""
        program = self._program
        is_tight = np.zeros(len(self._slack_rounds), bool)
        is_tight[program.basis()[1]] = True
        self._slack_rounds = np.where(is_tight, 0, self._slack_rounds + 1)
        is_stale = self._slack_rounds >= _MAX_SLACK_ROUNDS
        if is_stale.any() and program.objective > self._objective_at_last_drop * (1 + 1e-6) + 1e-9:
            self._objective_at_last_drop = program.objective
            program.delete_rows(np.flatnonzero(is_stale))
            kept = zip(self._sides.items(), is_stale, strict=True)
            self._sides = dict(item for item, stale in kept if not stale)
            self._slack_rounds = self._slack_rounds[~is_stale]
