"""The sentences of Jewell's method, each with its view of the layers."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import Any

from netflow_gui.base.numbers import Number, ratio, show, show_with_decimal
from netflow_gui.base.phrases import join_names, quoted
from netflow_gui.solvers.methods.jewell.incidence import IncidenceTable
from netflow_gui.solvers.methods.jewell.layers import FEEDER, Chain, Duals, Layers
from netflow_gui.solvers.methods.jewell.moves import (
    DECOUPLING,
    Change,
    Labelling,
    label_layer,
    labels_of,
)
from netflow_gui.solvers.methods.jewell.start import NegativeLoop
from netflow_gui.solvers.methods.jewell.tables import incidence_tableau
from netflow_gui.solvers.methods.jewell.view import LayerState
from netflow_gui.solvers.methods.jewell.wording import KINDS, Wording
from netflow_gui.solvers.steps.questions import PracticeQuestion, minimum_question
from netflow_gui.solvers.steps.step import DUAL_OBJECTIVE, Step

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
DELIVERED, SHORTFALL = "Flow delivered", "Shortfall"
_BYTES_PER_VALUE, _BYTES_PER_LABEL = 40, 150


class Narrator:
    """Describes each operation of the method as a `Step`."""

    def __init__(self, layers: Layers):
        self._layers, self._model, self._words = layers, layers.model, Wording(layers)
        self._iteration = 0
        self._has_first_stage = False

    def start(self, loops: Sequence[NegativeLoop]) -> Iterator[Step]:
        layers, model = self._layers, self._model
        self._has_first_stage = bool(layers.shortfalls)
        stand_in = f", with {model.plenty} for ∞" if model.with_infinite_amounts else ""
        text = (
            "Each commodity gets a layer, fed from one source and into one sink, to carry Q = "
            f"{show(model.wanted)} in all{stand_in}. A node's potential V is its least cost to "
            f"the sink{', with the prices U that follow' if layers.duals.mutual else ''} (or high "
            f"enough, if it has no route), and the source's is V₀ = {show(layers.duals.source)}."
        )
        yield self._step("start", text, _START, ends=not loops and not layers.shortfalls)
        for loop in loops:
            is_last = loop is loops[-1] and not layers.shortfalls
            text, limits = self._loop(loop), [] if loop.limit is None else [loop.limit]
            yield self._step(
                "negative loop", text, _START, is_last, chains=[loop.chain], limits=limits
            )
        if layers.shortfalls:
            text = (
                "An arc must carry its lower bound, and a limit with a price U > 0 must be full. "
                f"{self._shortfalls()} The first cycles make that up, whatever they deliver."
            )
            yield self._step("shortfall", text, _START, True, limits=[*layers.shortfalls])

    def restricted(self) -> Step:
        layers, words = self._layers, self._words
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
                waiting, lambda at: f"{words.commodity(at[0])} at {words.node(at[1])}", most=3
            )
            text += f" With V above V₀, the feeder is inactive for {supplies}."
        prices = sorted(layers.duals.mutual.items())
        for sign, state in ((1, "full"), (-1, "at the lower bound")):
            if held := [g for g, u in prices if u * sign > 0 and g not in layers.shortfalls]:
                text += f" Coupled, and so kept {state}: {join_names(held, words.limit, most=3)}."
        return self._step("restricted network", text, _RESTRICT)

    def labelled(self, labelling: Labelling) -> Step:
        layers, words, layer = self._layers, self._words, labelling.chain.layer
        labels = labels_of(layers, layer, labelling.edges)
        nodes = [node for node in labels if node < layers.source]
        spread = join_names(nodes, lambda n: f"{words.node(n)} {words.label(labels[n])}", most=5)
        text = (
            f"In the layer {quoted(words.layer(layer))}, label from the source along active, "
            f"uncoupled branches: {spread}. The sink gets {words.label(labels[layers.sink])}."
        )
        if labels[layers.sink].amount != labelling.amount:
            text += (
                " But the chain meets a shared limit more than once, and in all that lets "
                f"{show(labelling.amount)} pass."
            )
        return self._step("label", text, _DIRECT, labels={layer: labels})

    def direct(self, labelling: Labelling) -> Step:
        words, chain = self._words, labelling.chain
        text = (
            f"Trace the labels back, and send {show(labelling.amount)} of "
            f"{words.commodity(chain.layer)} along {words.route(chain)}.{words.moves(chain)} "
            f"{self._progress()}"
        )
        return self._step("direct flow", text, _DIRECT, chains=[chain])

    def no_direct_chain(self) -> Step:
        layers, words = self._layers, self._words
        labels = {
            layer: labels_of(layers, layer, label_layer(layers, layer).values())
            for layer in range(len(layers.branches))
        }

        def reach(layer: int) -> str:
            nodes = self._model.network.set_name(list(labels[layer])[1:])
            return f"{nodes} in {quoted(words.layer(layer))}"

        begun = [layer for layer, each in labels.items() if len(each) > 1]
        text = "No direct chain is left: " + (
            f"the labels stop at {join_names(begun, reach, most=3)}."
            if begun
            else "no feeder from the source is active and has room."
        )
        return self._step("no direct chain", text, _DIRECT, labels=labels)

    def tabulate(self, table: IncidenceTable) -> Iterator[Step]:
        """Enter each chain and loop in the table, and then state its linear program."""
        layers, words, is_filling = self._layers, self._words, bool(self._layers.shortfalls)
        tableau = partial(incidence_tableau, layers, table, _goal(is_filling))
        for row, chain in enumerate(table.chains):
            kind = KINDS[chain.delivers]
            text = (
                f"Row {row + 1} is a {kind} of {words.commodity(chain.layer)}: "
                f"{words.route(chain)}.{words.moves(chain)}{self._effects(chain)}"
            )
            yield self._step(kind, text, _EXCHANGE, chains=[chain], table=partial(tableau, row))
        aim = "makes up the most of the shortfall" if is_filling else "delivers the most"
        text = (
            f"Choose an amount δ for each row, from 0 up to its bound, that {aim}. In each "
            "column, the sum of entry × δ must keep to the last line."
        )
        if not table.is_complete:
            text += " There are too many chains and loops to list, so these are the ones needed."
        yield self._step("incidence table", text, _EXCHANGE, table=tableau)

    def exchanged(
        self, table: IncidenceTable, amounts: Mapping[Chain, Number], gain: Number, is_filling: bool
    ) -> Step:
        text = f"A best choice is {self._words.amounts(table.chains, amounts)}. "
        if is_filling:
            text += f"That makes up {show(gain)}. {self._shortfalls()}"
        else:
            text += (
                "No limit is passed, and the coupled ones keep their loads. That delivers "
                f"{show(gain)} more. {self._progress()}"
            )
        tableau = partial(incidence_tableau, self._layers, table, _goal(is_filling), None, amounts)
        return self._step(
            "exchange flow", text.strip(), _EXCHANGE, is_key=True, chains=[*amounts], table=tableau
        )

    def rates(self, rates: Duals) -> Step:
        if self._layers.shortfalls:
            text = "No chain or loop makes up any more. The restricted dual's rates σ are 0 at"
        else:
            text = "No exchange brings more. The restricted dual's rates σ are 1 at"
        text += " the source, 0 at the sink"
        if limits := sorted(rates.mutual):
            text += ", and " + join_names(
                limits, lambda g: f"{show(rates.mutual[g])} for {self._words.limit(g)}", most=3
            )
        return self._step("rates σ", f"{text}.", _RATES, is_key=True, rates=rates, limits=limits)

    def theta_question(self, limits: list[tuple[Number, Change]]) -> PracticeQuestion:
        clauses = [(at, f"{self._change(change)} comes at θ = {show(at)}") for at, change in limits]
        rule = "θ is the least at which a branch changes its state, or a price U reaches 0."
        return minimum_question("θ", "How far (θ) can the potentials move?", clauses, rule)

    def no_limit(self) -> Step:
        text = "θ = ∞: no branch would ever change its state, so the dual has no bound and " + (
            f"the lower bounds cannot be met. {self._shortfalls()}"
            if self._layers.shortfalls
            else f"no more can be delivered. {self._progress()}"
        )
        return self._step("θ = ∞", text, _THETA, ends=True)

    def moved(self, theta: Number, changes: list[Change]) -> Step:
        text = (
            f"θ = {show_with_decimal(theta)}, set by {join_names(changes, self._change, most=3)}. "
            f"The dual objective rises to {show_with_decimal(self._layers.dual_objective())}."
        )
        limits = [row for kind, _, row in changes if kind == DECOUPLING]
        branches = [(layer, row) for kind, layer, row in changes if kind != DECOUPLING]
        return self._step(changes[0].kind, text, _THETA, True, limits=limits, branches=branches)

    def filled(self) -> Step:
        text = (
            "Nothing is short now, so the flow is feasible, and the cheapest of its size. From "
            f"here on the cycles deliver more. {self._progress()}"
        )
        return self._step("no shortfall", text, _RESTRICT, ends=True)

    def complete(self) -> Step:
        text = f"All {show(self._model.wanted)} are delivered, so the dual objective is the cost."
        return self._step("delivered", text, _END, ends=True)

    def _loop(self, loop: NegativeLoop) -> str:
        words, chain = self._words, loop.chain
        text = (
            f"A unit of {words.commodity(chain.layer)} round the loop {words.route(chain)} costs "
            f"{show(loop.cost)}{'' if loop.limit is None else ', with any prices so far'}."
            f"{words.moves(chain)} "
        )
        if loop.limit is None:
            return text + (
                "Nothing limits it, so there is no optimum. It remains to see whether any routing "
                "is feasible, and for that all costs count as 0."
            )
        return (
            text + f"The price U = {show(loop.price)} on {words.limit(loop.limit)} ends that gain."
        )

    def _effects(self, chain: Chain) -> str:
        changes = self._layers.incidence(chain)
        tight = [limit for limit in changes if self._layers.is_tight(limit)]
        effects = [
            f"{verb} {join_names(limits, self._words.limit, most=2)}"
            for verb, sign in (("loads", 1), ("frees", -1))
            if (limits := [limit for limit in tight if changes[limit] * sign > 0])
        ]
        return f" It {' and '.join(effects)}." if effects else ""

    def _change(self, change: Change) -> str:
        words = self._words
        if change.kind == DECOUPLING:
            return f"the decoupling of {words.limit(change.row)}"
        branch = words.branch(self._layers.branches[change.layer][change.row])
        return f"the {change.kind} of {branch} for {words.commodity(change.layer)}"

    def _shortfalls(self) -> str:
        short = self._layers.shortfalls
        named = join_names(
            [*short], lambda g: f"{self._words.limit(g)} by {show(short[g])}", most=3
        )
        return f"Still short: {named}." if short else ""

    def _progress(self) -> str:
        delivered = show_with_decimal(self._layers.delivered)
        return f"{self._model.share_of_wanted(delivered)} are delivered."

    def _step(
        self,
        kind: str,
        text: str,
        line: int,
        ends: bool = False,
        is_key: bool = False,
        **marks: Any,
    ) -> Step:
        """With `ends`, it is the last of its iteration. `marks` are fields of the `LayerState`."""
        layers, iteration, measures = self._layers, self._iteration, None
        state = LayerState(layers, layers.flows, layers.duals, **marks)
        size = _BYTES_PER_VALUE * len(layers.branches) * (layers.sink if ends else 1)
        size += _BYTES_PER_LABEL * sum(map(len, state.labels.values()))
        if ends:
            measures = {DELIVERED: layers.delivered, DUAL_OBJECTIVE: layers.dual_objective()}
            if self._has_first_stage:
                measures[SHORTFALL] = ratio(sum(layers.shortfalls.values()), 1)
            self._iteration += 1
        return Step(
            kind,
            text,
            line,
            iteration,
            measures=measures,
            is_key=is_key,
            view=state.view,
            size=size,
        )


def _goal(is_filling: bool) -> str:
    return "gain" if is_filling else "F"
