"""The flows and prices that the views show: at a step of a run, or of an answer."""

import dataclasses
import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from netflow_gui.base.exact_array import ExactArray
from netflow_gui.base.int_arrays import Array, int_array, multiply
from netflow_gui.base.numbers import Number
from netflow_gui.model.network import Network
from netflow_gui.solvers.reduction.kilter import Kilter, kilter_of, out_of_kilter, reduced_costs
from netflow_gui.solvers.reduction.reduced_network import NodeKind, ReducedNetwork
from netflow_gui.solvers.reduction.reductions import reduce_to_directed
from netflow_gui.solvers.results.result import Result
from netflow_gui.solvers.results.start_values import from_answer
from netflow_gui.solvers.steps.method import Method, Notation
from netflow_gui.solvers.steps.problem_view import ProblemView
from netflow_gui.solvers.steps.step import RunState, Step, Unknowns
from netflow_gui.solvers.steps.tableau import Tableau
from netflow_gui.solvers.teaching.timeline import Timeline

_PRICED = Notation(price="π", reduced_cost="c̄", has_kilter_states=True)


@dataclass(frozen=True, eq=False)
class FlowSnapshot:
    """The flows and prices on the reduced network at one step, with what follows from them."""

    state: RunState
    notation: Notation
    method: Method | None = None
    step: Step | None = None
    is_quiz: bool = False
    """Whether the user is to find the arcs at fault, so that nothing may mark them."""

    @classmethod
    def at(cls, timeline: Timeline, index: int, is_quiz: bool = False) -> "FlowSnapshot":
        method = timeline.method
        return cls(
            timeline.state_at(index), method.notation, method, timeline.steps[index], is_quiz
        )

    @classmethod
    def at_start(cls, network: Network) -> "FlowSnapshot":
        has_costs = network.problem_type.has_costs
        reduction = reduce_to_directed(network, keep_two_way=not has_costs)
        return cls(RunState.at_start(reduction), _PRICED if has_costs else Notation())

    @classmethod
    def of_answer(cls, result: Result) -> "FlowSnapshot":
        snapshot = cls.at_start(from_answer(result.network, result.solution))
        reduction, tolls = snapshot.reduction, result.solution.tolls
        if tolls is None or not len(tolls.nonzero()):
            return snapshot
        scale = math.lcm(tolls.scale, reduction.cost_scale)
        exits = reduction.nodes.kind == int(NodeKind.EXIT)
        prices = multiply(reduction.nodes.price, scale // reduction.cost_scale)
        prices = prices + np.where(exits, tolls.over(scale)[reduction.nodes.origin], 0)
        reduction = reduction.with_arcs(
            cost=multiply(reduction.arcs.cost, scale // reduction.cost_scale)
        )
        state = dataclasses.replace(
            snapshot.state, prices=prices.tolist(), reduction=reduction.replace(cost_scale=scale)
        )
        return cls(state, snapshot.notation)

    @property
    def reduction(self) -> ReducedNetwork:
        return self.state.reduction

    @property
    def has_prices(self) -> bool:
        return bool(self.notation.price)

    @property
    def has_costs(self) -> bool:
        return self.has_prices or self.reduction.network.problem_type.has_costs

    @property
    def unknowns(self) -> Unknowns:
        return self.step.unknowns if self.step else Unknowns()

    def has_reduced_cost(self, arc: int) -> bool:
        """Whether the prices at both ends of the arc have been worked out."""
        arcs = self.reduction.arcs
        return self.unknowns.prices.isdisjoint((int(arcs.tail[arc]), int(arcs.head[arc])))

    @cached_property
    def view(self) -> ProblemView | None:
        return self.step.view() if self.step and self.step.view else None

    @property
    def tableau(self) -> Tableau | None:
        if self.step and self.method and self.method.tableau:
            return self.method.tableau(self.reduction, self.state, self.step)
        return self.view.tableau if self.view else None

    @cached_property
    def marks(self) -> Array:
        return np.frombuffer(self.state.marks, np.uint8)

    @cached_property
    def flows(self) -> Array:
        return int_array(self.state.flows)

    @cached_property
    def prices(self) -> Array:
        return int_array(self.state.prices)

    @cached_property
    def reduced(self) -> Array:
        return reduced_costs(self.reduction, self.prices)

    @cached_property
    def out_of_kilter(self) -> Array:
        if not self.notation.has_kilter_states or self.is_quiz:
            return np.zeros(len(self.flows), bool)
        return out_of_kilter(self.reduction, self.flows, self.reduced)

    @cached_property
    def user_flows(self) -> ExactArray:
        return self.reduction.user_flows(self.flows)

    def kilter(self, arc: int) -> tuple[Kilter, Number]:
        reduction = self.reduction
        lower, reduced = int(reduction.arcs.lower[arc]), int(self.reduced[arc])
        state, number = kilter_of(self.state.flows[arc], lower, reduction.upper_of(arc), reduced)
        return state, reduction.amount(number)
