"""The sentences of Jewell's method, each with its view of the layers."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from netflow_gui.base.numbers import INFINITY, Number, ratio, show, show_with_decimal
from netflow_gui.base.phrases import format_route as chained
from netflow_gui.base.phrases import join_names, quoted
from netflow_gui.solvers.methods.jewell.layers import FEEDER, Branch, Chain, Duals, Layers
from netflow_gui.solvers.methods.jewell.moves import DECOUPLING, Change, Labelling
from netflow_gui.solvers.methods.jewell.view import KINDS, LayerState
from netflow_gui.solvers.problems.multicommodity.view import limited_arcs
from netflow_gui.solvers.steps.problem_view import ProblemView
from netflow_gui.solvers.steps.questions import PracticeQuestion, minimum_question
from netflow_gui.solvers.steps.step import Step
from netflow_gui.solvers.steps.styles import Highlight

PSEUDOCODE = (
    "take potentials V from the cheapest routes",
    "restrict the network to its active branches",
    "  direct flow: label through one layer",
    "  exchange flow: trade mutual capacity",
    "  if flow is still short, find the rates σ",
    "  move the potentials by θσ, and repeat",
    "all is delivered, or θ = ∞",
)
_START, _RESTRICT, _DIRECT, _EXCHANGE, _RATES, _THETA, _END = range(7)
DELIVERED = "Flow delivered"
DUAL_OBJECTIVE = "Dual objective"


class Narrator:
    """Describes each operation of the method as a `Step`."""

    def __init__(self, layers: Layers):
        self._layers = layers
        self._model = layers.model
        self._network = layers.model.network
        self._cycle = 0

    def start(self) -> Step:
        layers, model = self._layers, self._model
        stand_in = f", with {model.plenty} for ∞" if model.with_infinite_amounts else ""
        text = (
            "Each commodity gets a layer, fed from one source and into one sink, to carry Q = "
            f"{show(model.wanted)} in all{stand_in}. A node's potential V is its least cost to "
            "the sink (the greatest of these, if it has no route), and the source's is V₀ = "
            f"{show(layers.duals.source)}."
        )
        return self._step("start", text, _START, LayerState(layers), measures=self._measures())

    def restricted(self) -> Step:
        self._cycle += 1
        layers = self._layers
        slacks = [
            slack
            for branches, layer_slacks in zip(layers.branches, layers.slacks, strict=True)
            for branch, slack in zip(branches, layer_slacks, strict=True)
            if branch.move != FEEDER
        ]
        inactive = sum(slack > 0 for slack in slacks)
        overactive = sum(slack < 0 for slack in slacks)
        text = (
            f"At V₀ = {show_with_decimal(layers.duals.source)}, {slacks.count(0):,} of the "
            f"branches are active and may change. {inactive:,} are inactive and stay empty"
        )
        text += f", and {overactive:,} overactive and stay full." if overactive else "."
        waiting = [(k, n) for k in range(len(layers.branches)) for n in layers.waiting_supplies(k)]
        if waiting:
            supplies = join_names(
                waiting,
                lambda at: f"{self._name(at[0])} at {self._network.node_name(at[1])}",
                most=3,
            )
            text += f" With V above V₀, the feeder is inactive for {supplies}."
        if coupled := sorted(layers.duals.mutual):
            text += (
                " Coupled, and so kept full: "
                f"{join_names(coupled, self._model.limit_name, most=3)}."
            )
        return self._step("restricted network", text, _RESTRICT, LayerState(layers))

    def direct(self, labelling: Labelling) -> Step:
        chain, amount, labelled = labelling
        nodes = [node for node in labelled if node < self._layers.source]
        text = (
            f"In the layer {quoted(self._name(chain.layer))}, labels spread from the source to "
            f"{join_names(nodes, self._network.node_name)}, and reach the sink. Send "
            f"{show(amount)} "
            f"along {self._route(chain)}.{self._describe_moves(chain)} {self._progress()}"
        )
        state = LayerState(self._layers)
        marks = {"flowing": state.moves(chain), "ringed": labelled, "ring_colour": "path"}
        return self._step("direct flow", text, _DIRECT, state, marks)

    def exchange(self, amounts: Mapping[Chain, Number]) -> Iterator[Step]:
        used = [chain for chain, amount in amounts.items() if amount]
        for row, chain in enumerate(used):
            changes = self._layers.incidence(chain)
            kind = KINDS[chain.delivers]
            full = [limit for limit in changes if not self._layers.residual[limit]]
            effects = [
                f"{verb} {join_names(limits, self._model.limit_name, most=2)}"
                for verb, sign in (("takes", 1), ("frees", -1))
                if (limits := [limit for limit in full if changes[limit] * sign > 0])
            ]
            text = f"A {kind} of {self._name(chain.layer)} runs {self._route(chain)}."
            text += self._describe_moves(chain)
            if row == 0:
                text = f"No direct chain is left. {text}"
            if effects:
                text += f" It {' and '.join(effects)}."
            state = LayerState(self._layers, amounts=amounts, emphasised=row)
            yield self._step(kind, text, _EXCHANGE, state, {"flowing": state.moves(chain)})
        self._table = LayerState(self._layers, amounts=amounts).incidence_table

    def exchanged(self, amounts: Mapping[Chain, Number]) -> Step:
        used = {chain: amount for chain, amount in amounts.items() if amount}
        gain = ratio(sum(chain.delivers * amount for chain, amount in used.items()), 1)
        text = (
            f"With δ = {join_names([*used.values()], show)} no mutual capacity is exceeded, and "
            f"the coupled ones stay full. That delivers {show(gain)} more. {self._progress()}"
        )
        state = LayerState(self._layers, table=self._table)
        moves = [move for chain in used for move in state.moves(chain)]
        return self._step("exchange flow", text, _EXCHANGE, state, {"flowing": moves}, is_key=True)

    def rates(self, rates: Duals, amounts: Mapping[Chain, Number]) -> Step:
        text = (
            "Nothing brings more. The restricted dual's rates σ are 1 at the source, 0 at the sink"
        )
        if limits := sorted(rates.mutual):
            text += ", and " + join_names(
                limits,
                lambda g: f"{show(rates.mutual[g])} for {self._model.limit_name(g)}",
                most=3,
            )
        highlights = (Highlight(limited_arcs(self._model, limits), "focus", 0.5),)
        return self._step(
            "rates σ",
            f"{text}.",
            _RATES,
            LayerState(self._layers, rates),
            {"highlights": highlights},
            is_key=True,
        )

    def theta_question(self, limits: list[tuple[Number, Change]]) -> PracticeQuestion:
        clauses = [(at, f"{self._change(change)} comes at θ = {show(at)}") for at, change in limits]
        rule = "θ is the least at which a branch changes its state, or a price U reaches 0."
        return minimum_question("θ", "How far can the potentials move? Type θ.", clauses, rule)

    def moved(self, theta: Number, changes: list[Change]) -> Step:
        layers = self._layers
        arcs = list[int]()
        if theta == INFINITY:
            text = (
                "θ = ∞: no branch would ever change its state, so the dual has no bound and "
                f"no more can be delivered. {self._progress()}"
            )
            return self._step("θ = ∞", text, _THETA, LayerState(layers), measures=self._measures())
        for kind, layer, index in changes:
            if kind == DECOUPLING:
                arcs += limited_arcs(self._model, [index])
            elif (move := layers.branches[layer][index].move) != FEEDER:
                arcs.append(move >> 1)
        measures = self._measures()
        text = (
            f"θ = {show_with_decimal(theta)}, set by {join_names(changes, self._change, most=3)}. "
            f"The dual objective rises to {show_with_decimal(measures[DUAL_OBJECTIVE])}."
        )
        marks = {"highlights": (Highlight(arcs, "focus", 0.5),)}
        return self._step(
            changes[0].kind, text, _THETA, LayerState(layers), marks, measures=measures
        )

    def complete(self) -> Step:
        text = f"All {show(self._model.wanted)} are delivered, so the dual objective is the cost."
        return self._step(
            "delivered", text, _END, LayerState(self._layers), measures=self._measures()
        )

    def _change(self, change: Change) -> str:
        if change.kind == DECOUPLING:
            return f"the decoupling of {self._model.limit_name(change.row)}"
        branch = self._layers.branches[change.layer][change.row]
        if branch.move == FEEDER:
            where = f"the feeder at {self._network.node_name(min(branch.tail, branch.head))}"
        else:
            where = self._branch_name(branch)
        return f"the {change.kind} of {where} for {self._name(change.layer)}"

    def _branch_name(self, branch: Branch) -> str:
        """With its arc's number, if another arc also leads that way."""
        model = self._model
        ends = model.start[model.moves], model.end[model.moves]
        has_twin = np.count_nonzero((ends[0] == branch.tail) & (ends[1] == branch.head)) > 1
        return model.move_name(branch.move) + (f" (no. {branch.move // 2 + 1})" if has_twin else "")

    def _describe_moves(self, chain: Chain) -> str:
        """What the nodes of a route leave unsaid: which of two branches, and which way."""
        forward, backward = list[str](), list[str]()
        for edge in chain.edges:
            branch = self._layers.branches[chain.layer][edge >> 1]
            if branch.move == FEEDER:
                name = f"the feeder at {self._network.node_name(min(branch.tail, branch.head))}"
            else:
                name = self._branch_name(branch)
            if edge & 1:
                backward.append(name)
            elif branch.move != FEEDER and name != self._model.move_name(branch.move):
                forward.append(name)
        text = f" It goes by {join_names(forward, most=3)}." if forward else ""
        if backward:
            text += (
                f" It runs backward on {join_names(backward, most=3)}, and takes flow off there."
            )
        return text

    def _measures(self) -> dict[str, Number]:
        return {DELIVERED: self._layers.delivered, DUAL_OBJECTIVE: self._layers.dual_objective()}

    def _progress(self) -> str:
        delivered = show_with_decimal(self._layers.delivered)
        return f"{self._model.share_of_wanted(delivered)} are delivered."

    def _name(self, layer: int) -> str:
        return self._network.extras.commodities[layer].name

    def _route(self, chain: Chain) -> str:
        branches = [self._layers.branches[chain.layer][edge >> 1] for edge in chain.edges]
        nodes = [branches[0].head if chain.edges[0] & 1 else branches[0].tail]
        nodes += [
            b.tail if edge & 1 else b.head for b, edge in zip(branches, chain.edges, strict=True)
        ]
        ends = {self._layers.source: "source", self._layers.sink: "sink"}
        shown = nodes[1:-1] if chain.delivers else nodes
        return chained([ends.get(node) or self._network.node_name(node) for node in shown])

    def _step(
        self,
        kind: str,
        text: str,
        line: int,
        state: LayerState,
        marks: Mapping[str, Any] | None = None,
        **more: Any,
    ) -> Step:
        def view(layer: int | None = None) -> ProblemView:
            plain = state.view(layer)
            given = dict(marks or {})
            given["highlights"] = (*plain.highlights, *given.get("highlights", ()))
            return plain.replace(layer=view, **given)

        size = 40 * len(self._layers.branches) * (self._layers.sink if "measures" in more else 1)
        return Step(kind, text, line, self._cycle, view=view, size=size, **more)
