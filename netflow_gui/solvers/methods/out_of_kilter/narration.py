"""The out-of-kilter method's steps in words, with the figures that are plotted."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from netflow_gui.base.int_arrays import dot, exact_sum
from netflow_gui.base.moves import as_path
from netflow_gui.base.numbers import INFINITY, Number, ratio, show
from netflow_gui.base.phrases import format_route, join_names, pluralise
from netflow_gui.solvers.methods.labelling.moves import (
    LabellingState,
    label_of,
    labelled_mask,
    nodes_along,
)
from netflow_gui.solvers.methods.out_of_kilter.moves import reduced_cost, room
from netflow_gui.solvers.reduction.kilter import Kilter, kilter_of
from netflow_gui.solvers.reduction.reduced_network import ArcKind, NodeKind, ReducedNetwork
from netflow_gui.solvers.reduction.reductions import describe_plan_reductions, describe_return_arc
from netflow_gui.solvers.steps.step import (
    COST,
    FLOW_VALUE,
    TOTAL_KILTER,
    Label,
    Shift,
    Step,
    shifts_along,
)

PSEUDOCODE = (
    "start with any circulation and prices",
    "while some arc is out of kilter:",
    "  label one end of it",
    "  label along arcs that get no worse",
    "  if its other end is labelled:",
    "    send ε round the cycle",
    "  else if δ is finite:",
    "    add δ to the unlabelled prices",
    "  else stop: nothing is feasible",
    "give the answer and its proof",
)
_START, _CHOOSE, _RELABEL, _LABEL, _, _SEND, _, _PRICE, _STOP, _ = range(len(PSEUDOCODE))
_MAX_ARCS_FOR_DELTAS = 500


def format_label(reduction: ReducedNetwork, label: Label) -> str:
    amount = reduction.show_amount(label.amount)
    if label.parent is None or label.move is None:
        return f"[–, {amount}]"
    return f"[{reduction.node_name(label.parent)}{'⁺' if label.move.forward else '⁻'}, {amount}]"


class Narrator:
    """Describes each operation of the method as a `Step`."""

    def __init__(self, reduction: ReducedNetwork, state: LabellingState):
        self._reduction = reduction
        self._state = state
        self._iteration = 1
        self._arc = 0
        self._last: dict[str, Number] = {}
        returns = reduction.arcs.kind == int(ArcKind.RETURN)
        costs = np.where(reduction.arcs.is_added, 0, reduction.arcs.cost)
        # The flow's value is what the return arcs take back from the sinks or the demands.
        if reduction.network.problem_type.maximises_flow:
            sends = returns & (reduction.arcs.cost < 0)
        else:
            to_outside = reduction.nodes.kind[reduction.arcs.head] == int(NodeKind.OUTSIDE)
            sends = returns & (reduction.nodes.supply < 0)[reduction.arcs.tail]
            sends &= reduction.nodes.kind[reduction.arcs.tail] != int(NodeKind.OUTSIDE)
            sends |= (reduction.arcs.kind == int(ArcKind.RANGE)) & to_outside
        self._costs = costs.tolist()
        self._sends = sends.tolist()
        self._cost = dot(reduction.arcs.flow, costs)
        self._value = exact_sum(reduction.arcs.flow[sends])
        self._has_value = bool(sends.any())
        # An arc in kilter stays so, and therefore only these need to be measured again.
        self.out_of_kilter = list(range(len(reduction.arcs)))

    def start(self) -> Step:
        reduction = self._reduction
        measures = self._measures(0)
        flows = "the given flows" if reduction.arcs.flow.any() else "zero flow"
        prices = "the given prices" if reduction.nodes.price.any() else "zero prices"
        sentences = [f"Start from {flows} and {prices}.", *self._describe_reduction()]
        sentences += filter(None, [describe_plan_reductions(reduction)])
        if self.out_of_kilter:
            count = len(self.out_of_kilter)
            sentences.append(
                f"{pluralise(count, 'arc')} {'is' if count == 1 else 'are'} out of kilter, and the "
                f"total kilter number is {show(measures[TOTAL_KILTER])}."
            )
        else:
            sentences.append("Every arc is in kilter already.")
        if reduction.cost_scale != 1:
            unit = show(ratio(1, reduction.cost_scale))
            sentences.append(f"Kilter numbers count costs in units of {unit}.")
        return Step("start", " ".join(sentences), _START, 0, measures=measures)

    def begin_labelling(self, move: int, again: bool) -> Step:
        state = self._state
        arc = move >> 1
        self._arc = arc
        origin = state.target[move]
        terminal = state.target[move ^ 1]
        text = (
            f"Arc {self._reduction.arc_name(arc)} is {'still ' if again else ''}out of kilter in "
            f"state {self._describe_state(0)}: {self._describe_violation(arc)}. To "
            f"{'lower' if move & 1 else 'raise'} its flow, label from "
            f"{self._reduction.node_name(origin)} and look for "
            f"{self._reduction.node_name(terminal)}."
        )
        kind, line = ("label again", _RELABEL) if again else ("choose an arc", _CHOOSE)
        return self._step(kind, text, line, erases_labels=True, labels=(label_of(state, origin),))

    def labels(self, begin: int, end: int, price_rise: int) -> Iterator[Step]:
        reduction, state = self._reduction, self._state
        for node in state.labelled[begin:end]:
            label = label_of(state, node)
            move = state.predecessor[node]
            reduced = reduced_cost(state, move >> 1, price_rise)
            amount = reduction.show_amount(room(state, move, reduced))
            can = f"give back {amount}" if move & 1 else f"take {amount} more"
            text = (
                f"Label {self._reduction.node_name(node)} {format_label(reduction, label)}: "
                f"{self._reduction.arc_name(move >> 1)} has reduced cost "
                f"{reduction.show_price(reduced)} and can {can.replace('∞ more', 'any amount')}."
            )
            yield self._step("label", text, _LABEL, labels=(label,))

    def breakthrough(self, cycle: list[int], amount: int, price_rise: int) -> Step:
        path = as_path(cycle)
        for arc, forward in path:
            change = amount if forward else -amount
            self._cost += self._costs[arc] * change
            if self._sends[arc]:
                self._value += change
        text = f"Send {self._reduction.show_amount(amount)} round {self._route(cycle)}."
        if against := [move.arc for move in path if not move.forward]:
            text += (
                f" That lowers the flow of {join_names(against, self._reduction.arc_name, most=3)}."
            )
        return self._step(
            "breakthrough",
            f"{text} {self._describe_result(price_rise)}",
            _SEND,
            flows=shifts_along(path, amount),
            path=path,
            measures=self._measures(price_rise),
        )

    def price_change(self, delta: int, decisive: int, price_rise: int, count: int) -> Step:
        unlabelled = np.flatnonzero(~labelled_mask(self._state)).astype(np.int32)
        text = (
            f"Labelling is stuck at {self._nodes(self._state.labelled[:count])}. "
            f"{self._describe_deltas(price_rise - delta)}Add δ = "
            f"{self._reduction.show_price(delta)} to the price of {self._nodes(unlabelled)}, which "
            f"brings the reduced cost of {self._reduction.arc_name(decisive)} to 0. "
            f"{self._describe_result(price_rise)}"
        )
        return self._step(
            "price change",
            text,
            _PRICE,
            prices=(Shift(unlabelled, delta),),
            decisive_arcs=(decisive,),
            shades_labelled=True,
            measures=self._measures(price_rise),
        )

    def no_price_change(self, count: int) -> Step:
        text = (
            f"Labelling is stuck at {self._nodes(self._state.labelled[:count])}, and δ = ∞: no "
            "price change opens another arc. More must enter the labelled nodes than can leave "
            "them, so no circulation is feasible."
        )
        return self._step("no price change", text, _STOP, shades_labelled=True, measures=self._last)

    def unlimited_cycle(self, cycle: list[int]) -> Step:
        text = (
            f"ε = ∞: any amount can go round {self._route(cycle)}, and each unit gains. There is "
            "no optimum. It remains to see whether every arc can be brought within its bounds."
        )
        return self._step("unlimited cycle", text, _SEND, path=as_path(cycle), measures=self._last)

    def _step(self, kind: str, text: str, line: int, **changes: Any) -> Step:
        step = Step(kind, text, line, self._iteration, arc=self._arc, **changes)
        if step.measures is not None:
            self._iteration += 1
        return step

    def _describe_deltas(self, price_rise: int) -> str:
        """δ₁ and δ₂ of (3.5) and (3.6) with their arcs, where there are few enough to list."""
        reduction, state = self._reduction, self._state
        if len(reduction.arcs) > _MAX_ARCS_FOR_DELTAS:
            return ""
        is_labelled, arcs = labelled_mask(state), reduction.arcs
        leaving, entering = dict[int, int](), dict[int, int]()
        for arc in np.flatnonzero(is_labelled[arcs.tail] != is_labelled[arcs.head]).tolist():
            reduced, flow = reduced_cost(state, arc, price_rise), state.flow[arc]
            if is_labelled[arcs.tail[arc]] and reduced > 0 and flow <= state.upper[arc]:
                leaving[arc] = reduced
            elif is_labelled[arcs.head[arc]] and reduced < 0 and flow >= state.lower[arc]:
                entering[arc] = -reduced

        def least(index: str, gaps: dict[int, int]) -> str:
            way, sign = ("out", 1) if gaps is leaving else ("in", -1)
            if not gaps:
                return f"A{index} (arcs {way}) is empty, so δ{index} = ∞. "
            named = join_names(
                sorted(gaps, key=gaps.__getitem__),
                lambda arc: (
                    f"{reduction.show_price(sign * gaps[arc])} on {reduction.arc_name(arc)}"
                ),
                most=4,
            )
            delta = reduction.show_price(min(gaps.values()))
            return f"A{index} (arcs {way}) has reduced cost {named}, so δ{index} = {delta}. "

        return least("₁", leaving) + least("₂", entering)

    def _describe_reduction(self) -> Iterator[str]:
        reduction = self._reduction
        added = np.flatnonzero(reduction.arcs.kind == int(ArcKind.RETURN))
        if reduction.network.problem_type.maximises_flow:
            yield describe_return_arc(reduction)
        elif self._has_value:
            yield "Dashed return arcs carry the supplies, which makes the flow a circulation."
        if (~reduction.arcs.unlimited[added] & (reduction.arcs.upper[added] == 0)).any():
            yield "Where the flows do not balance, a dashed arc with bounds 0 takes the difference."

    def _kilter(self, arc: int, price_rise: int) -> tuple[Kilter, Number]:
        state = self._state
        reduced = reduced_cost(state, arc, price_rise)
        return kilter_of(state.flow[arc], state.lower[arc], state.upper[arc], reduced)

    def _describe_state(self, price_rise: int) -> str:
        kilter, number = self._kilter(self._arc, price_rise)
        return f"{kilter.symbol}, with kilter number {self._reduction.show_amount(number)}"

    def _describe_result(self, price_rise: int) -> str:
        kilter, _ = self._kilter(self._arc, price_rise)
        name = f"Arc {self._reduction.arc_name(self._arc)}"
        if kilter.is_out:
            return f"{name} is in state {self._describe_state(price_rise)}."
        return f"{name} is now in kilter, in state {kilter.symbol}."

    def _describe_violation(self, arc: int) -> str:
        state, amount = self._state, self._reduction.show_amount
        kilter, _ = self._kilter(arc, 0)
        flow, lower, upper = (amount(each[arc]) for each in (state.flow, state.lower, state.upper))
        reduced = f"at reduced cost {self._reduction.show_price(reduced_cost(state, arc, 0))}"
        if kilter in (Kilter.ALPHA_1, Kilter.BETA_1):
            return f"it carries {flow}, below its lower bound {lower}"
        if kilter in (Kilter.BETA_2, Kilter.GAMMA_2):
            return f"it carries {flow}, above its upper bound {upper}"
        if kilter == Kilter.ALPHA_2:
            return f"{reduced} it should carry only {lower}, but it carries {flow}"
        if state.upper[arc] == INFINITY:
            return f"{reduced} more flow always pays, and it has no upper bound"
        return f"{reduced} it should be full, but it carries {flow} of {upper}"

    def _measures(self, price_rise: int) -> dict[str, Number]:
        numbers = {arc: self._kilter(arc, price_rise)[1] for arc in self.out_of_kilter}
        self.out_of_kilter = [arc for arc, number in numbers.items() if number]
        kilter = INFINITY if INFINITY in numbers.values() else sum(numbers.values())
        reduction = self._reduction
        self._last = {TOTAL_KILTER: reduction.amount(kilter)}
        if reduction.network.problem_type.has_costs:
            self._last[COST] = reduction.total_cost(self._cost)
        if self._has_value:
            self._last[FLOW_VALUE] = reduction.amount(self._value)
        return self._last

    def _nodes(self, nodes: Any) -> str:
        return join_names(nodes, self._reduction.node_name, most=5)

    def _route(self, moves: list[int]) -> str:
        return format_route(
            [self._reduction.node_name(node) for node in nodes_along(self._state, moves)]
        )
