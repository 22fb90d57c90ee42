"""The flows and prices that the views show: at a step of a run, or of an answer."""

import dataclasses
import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from netflow_gui.base.exact_array import Exact
from netflow_gui.base.int_arrays import Array, integers, times
from netflow_gui.base.numbers import Number
from netflow_gui.model.network import Network
from netflow_gui.solvers.reduction.kilter import Kilter, kilter_of, out_of_kilter, reduced_costs
from netflow_gui.solvers.reduction.reduced_network import NodeKind, Stage
from netflow_gui.solvers.reduction.reductions import plain_stage
from netflow_gui.solvers.results.result import Result
from netflow_gui.solvers.results.start_values import from_answer
from netflow_gui.solvers.steps.method import Method, Notation
from netflow_gui.solvers.steps.problem_view import Sketch
from netflow_gui.solvers.steps.step import State, Step
from netflow_gui.solvers.steps.tableau import Tableau
from netflow_gui.solvers.teaching.timeline import Timeline

_PRICED = Notation(price="π", reduced_cost="c̄", has_kilter_states=True)


@dataclass(frozen=True, eq=False)
class Moment:
    state: State
    notation: Notation
    method: Method | None = None
    step: Step | None = None
    is_quiz: bool = False
    """Whether the user is to find the arcs at fault, so that nothing may mark them."""

    @classmethod
    def at(cls, timeline: Timeline, index: int, is_quiz: bool = False) -> "Moment":
        method = timeline.method
        return cls(
            timeline.state_at(index), method.notation, method, timeline.steps[index], is_quiz
        )

    @classmethod
    def at_start(cls, network: Network) -> "Moment":
        has_costs = network.question.has_costs
        stage = plain_stage(network, keep_two_way=not has_costs)
        return cls(State.at_start(stage), _PRICED if has_costs else Notation())

    @classmethod
    def of_answer(cls, result: Result) -> "Moment":
        moment = cls.at_start(from_answer(result.network, result))
        stage, tolls = moment.stage, result.toll_column
        if tolls is None or not len(tolls.nonzero()):
            return moment
        scale = math.lcm(tolls.scale, stage.cost_scale)
        exits = stage.nodes.kind == int(NodeKind.EXIT)
        prices = times(stage.nodes.price, scale // stage.cost_scale)
        prices = prices + np.where(exits, tolls.over(scale)[stage.nodes.origin], 0)
        stage = stage.with_arcs(cost=times(stage.arcs.cost, scale // stage.cost_scale))
        state = dataclasses.replace(
            moment.state, prices=prices.tolist(), stage=stage.replace(cost_scale=scale)
        )
        return cls(state, moment.notation)

    @property
    def stage(self) -> Stage:
        return self.state.stage

    @property
    def has_prices(self) -> bool:
        return bool(self.notation.price)

    @cached_property
    def sketch(self) -> Sketch | None:
        return self.step.sketch() if self.step and self.step.sketch else None

    @property
    def tableau(self) -> Tableau | None:
        if self.step and self.method and self.method.tableau:
            return self.method.tableau(self.stage, self.state, self.step)
        return self.sketch.tableau if self.sketch else None

    @cached_property
    def marks(self) -> Array:
        return np.frombuffer(self.state.marks, np.uint8)

    @cached_property
    def flows(self) -> Array:
        return integers(self.state.flows)

    @cached_property
    def prices(self) -> Array:
        return integers(self.state.prices)

    @cached_property
    def reduced(self) -> Array:
        return reduced_costs(self.stage, self.prices)

    @cached_property
    def out_of_kilter(self) -> Array:
        if not self.notation.has_kilter_states or self.is_quiz:
            return np.zeros(len(self.flows), bool)
        return out_of_kilter(self.stage, self.flows, self.reduced)

    @cached_property
    def user_flows(self) -> Exact:
        return self.stage.user_flows(self.flows)

    def kilter(self, arc: int) -> tuple[Kilter, Number]:
        stage = self.stage
        lower, reduced = int(stage.arcs.lower[arc]), int(self.reduced[arc])
        state, number = kilter_of(self.state.flows[arc], lower, stage.upper_of(arc), reduced)
        return state, stage.amount(number)
