"""Section 6: maximise the flow in the restricted network, move the potentials, and repeat.

Lower bounds and negative costs add a first stage with the same cycles. Its restricted problem
is to fill the limits that are short of what their bounds and prices require.
"""

from collections.abc import Callable, Generator, Iterable, Iterator
from functools import partial

import numpy as np

from netflow_gui.base.numbers import INFINITY, ratio
from netflow_gui.base.progress import Monitor
from netflow_gui.model.commodity_model import CommodityModel
from netflow_gui.model.network import Network
from netflow_gui.solvers.methods.jewell import questions
from netflow_gui.solvers.methods.jewell.exchange import Exchange
from netflow_gui.solvers.methods.jewell.incidence import incidence_table
from netflow_gui.solvers.methods.jewell.layers import Duals, Layers
from netflow_gui.solvers.methods.jewell.moves import (
    Labelling,
    direct_chain,
    longest_step,
    routes_of,
    step_limits,
)
from netflow_gui.solvers.methods.jewell.narration import Narrator
from netflow_gui.solvers.methods.jewell.start import set_first_duals
from netflow_gui.solvers.problems.multicommodity.no_optimum import (
    UnlimitedRoute,
    UnmetLowerBounds,
    unlimited_delivery,
)
from netflow_gui.solvers.problems.multicommodity.routes import Routes
from netflow_gui.solvers.problems.multicommodity.solution import RoutingSolution
from netflow_gui.solvers.results.solution import Solution
from netflow_gui.solvers.steps.questions import Chooser
from netflow_gui.solvers.steps.step import Step

NAME = "jewell"


def run_stepwise(
    network: Network, choose: Chooser, monitor: Monitor
) -> Generator[Step, None, Solution]:
    return _Run(Layers(CommodityModel(network)), choose, monitor).steps()


class _Run:
    """One run of the method."""

    def __init__(self, layers: Layers, choose: Chooser, monitor: Monitor):
        self._layers, self._choose, self._monitor = layers, choose, monitor
        self._narrator = Narrator(layers)
        self._exchange = Exchange(layers, monitor)

    def steps(self) -> Generator[Step, None, Solution]:
        layers, model, narrator = self._layers, self._layers.model, self._narrator
        loops = set_first_duals(layers, self._monitor)
        yield from narrator.start(loops)
        if layers.shortfalls:
            if rates := (yield from self._cycles(lambda: not layers.shortfalls)):
                weights = layers.as_prices(rates)
                return UnmetLowerBounds(network=model.network, model=model, weights=weights)
            yield narrator.filled()
            if unlimited := unlimited_delivery(self._routes()):
                return unlimited
        endless = next((loop.chain for loop in loops if loop.limit is None), None)
        rates = None
        if endless is None or not model.network.problem_type.amounts_are_limits:
            rates = yield from self._cycles(lambda: layers.delivered == model.wanted)
        if endless is not None and rates is None:
            moves = [layers.branches[endless.layer][edge >> 1].move for edge in endless.edges]
            return UnlimitedRoute.of(self._routes(), endless.layer, np.array(moves))
        if rates is None and model.wanted:
            yield narrator.complete()
        cheapest, most = layers.final_duals(rates), rates and layers.as_prices(rates)
        return RoutingSolution.of(self._routes(), NAME, layers.as_prices(cheapest), most)

    def _cycles(self, is_done: Callable[[], bool]) -> Generator[Step, None, Duals | None]:
        """Repeat section 6 until done, or return the rates σ at which θ = ∞."""
        layers, narrator = self._layers, self._narrator
        while not is_done():
            yield narrator.restricted()
            if not layers.shortfalls:
                yield from self._direct_phase()
                if is_done():
                    break
                yield narrator.no_direct_chain()
            rates = self._solve_exchange()
            while self._exchange.amounts():
                yield from self._exchange_phase()
                if is_done():
                    return None
                rates = self._solve_exchange()
            yield narrator.rates(rates)
            theta, changes = longest_step(limits := step_limits(layers, rates))
            self._choose(theta, partial(narrator.theta_question, limits))
            if theta == INFINITY:
                yield narrator.no_limit()
                return rates
            layers.move_duals(rates, theta)
            yield narrator.moved(theta, changes)
        return None

    def _direct_phase(self) -> Iterator[Step]:
        """A chain that runs against flow can open a layer that had none, so all are tried again."""
        layers, choose = self._layers, self._choose
        every_layer = range(len(layers.branches))
        waiting = list(every_layer)
        while found := self._direct_chains(waiting) or self._direct_chains(every_layer):
            waiting = list(found)
            layer = choose(waiting[0], partial(questions.commodity, layers))
            labelling = found.get(layer) or direct_chain(layers, layer)
            assert labelling is not None
            default = questions.moves_of(layers, labelling.chain)
            path = choose(default, partial(questions.direct_path, layers, labelling.chain))
            if path != default:
                labelling = questions.along(layers, layer, path)
            yield self._narrator.labelled(labelling)
            layers.send({labelling.chain: labelling.amount})
            yield self._narrator.direct(labelling)

    def _direct_chains(self, among: Iterable[int]) -> dict[int, Labelling]:
        return {layer: found for layer in among if (found := direct_chain(self._layers, layer))}

    def _solve_exchange(self) -> Duals:
        if not self._exchange.is_valid:
            self._exchange = Exchange(self._layers, self._monitor)
        return self._exchange.solve()

    def _exchange_phase(self) -> Iterator[Step]:
        layers, amounts = self._layers, self._exchange.amounts()
        table, is_filling = incidence_table(layers, amounts), bool(layers.shortfalls)
        gain = ratio(sum(layers.gain(chain) * amount for chain, amount in amounts.items()), 1)
        yield from self._narrator.tabulate(table)
        self._choose(gain, partial(questions.exchange_gain, layers, table, amounts, gain))
        layers.send(amounts)
        yield self._narrator.exchanged(table, amounts, gain, is_filling)

    def _routes(self) -> Routes:
        return Routes.of(self._layers.model, routes_of(self._layers))
