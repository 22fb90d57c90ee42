"""Section 6: maximise the flow in the restricted network, move the potentials, and repeat."""

from collections.abc import Generator, Iterable, Iterator
from functools import partial

from netflow_gui.base.errors import InputError
from netflow_gui.base.numbers import INFINITY
from netflow_gui.base.progress import Monitor
from netflow_gui.model.commodity_model import CommodityModel
from netflow_gui.model.network import Network
from netflow_gui.solvers.methods.jewell import questions
from netflow_gui.solvers.methods.jewell.exchange import Exchange
from netflow_gui.solvers.methods.jewell.layers import Layers
from netflow_gui.solvers.methods.jewell.moves import (
    Labelling,
    direct_chain,
    longest_step,
    routes_of,
    step_limits,
)
from netflow_gui.solvers.methods.jewell.narration import Narrator
from netflow_gui.solvers.problems.multicommodity.routes import Routes
from netflow_gui.solvers.problems.multicommodity.solution import RoutingSolution
from netflow_gui.solvers.results.solution import Solution
from netflow_gui.solvers.steps.questions import Chooser
from netflow_gui.solvers.steps.step import Step

NAME = "jewell"
_MAX_BRANCHES = 200_000


def run_stepwise(
    network: Network, choose: Chooser, monitor: Monitor
) -> Generator[Step, None, Solution]:
    if (size := len(network.extras.commodities) * len(network.arc_table)) > _MAX_BRANCHES:
        raise InputError(
            f"Jewell's method copies every arc for every commodity. That makes {size:,} branches "
            f"here, and it takes {_MAX_BRANCHES:,}. Solve with the automatic method."
        )
    if (model := CommodityModel(network)).may_need_cycles:
        raise InputError(
            "Jewell's method takes no lower bounds or negative costs. Solve with the automatic "
            "method."
        )
    layers = Layers(model)
    narrator = Narrator(layers)
    exchange = Exchange(layers, monitor)
    most = None
    yield narrator.start()
    while layers.delivered < model.wanted and most is None:
        yield narrator.restricted()
        before = layers.delivered
        yield from _direct_phase(layers, choose, narrator)
        while layers.delivered < model.wanted:
            if layers.delivered > before:
                exchange = Exchange(layers, monitor)
                before = layers.delivered
            rates = exchange.solve()
            amounts = exchange.amounts()
            if not any(amounts.values()):
                yield narrator.rates(rates, amounts)
                theta, changes = longest_step(limits := step_limits(layers, rates))
                choose(theta, partial(narrator.theta_question, limits))
                if theta == INFINITY:
                    most = layers.as_prices(rates)
                else:
                    layers.move_duals(rates, theta)
                yield narrator.moved(theta, changes)
                break
            yield from narrator.exchange(amounts)
            for chain, amount in amounts.items():
                layers.send(chain, amount)
            yield narrator.exchanged(amounts)
    if most is None and model.wanted:
        yield narrator.complete()
    routes = Routes.of(model, routes_of(layers))
    return RoutingSolution.of(routes, NAME, layers.as_prices(layers.duals), most)


def _direct_phase(layers: Layers, choose: Chooser, narrator: Narrator) -> Iterator[Step]:
    """A chain that runs against flow can open a layer that had none, so all are tried again."""
    every_layer = range(len(layers.branches))
    waiting = list(every_layer)
    while found := _direct_chains(layers, waiting) or _direct_chains(layers, every_layer):
        waiting = list(found)
        layer = choose(waiting[0], partial(questions.commodity, layers))
        labelling = found.get(layer) or direct_chain(layers, layer)
        assert labelling is not None
        default = questions.moves_of(layers, labelling.chain)
        path = choose(default, partial(questions.direct_path, layers, labelling.chain))
        if path != default:
            labelling = questions.along(layers, layer, path)
        layers.send(labelling.chain, labelling.amount)
        yield narrator.direct(labelling)


def _direct_chains(layers: Layers, among: Iterable[int]) -> dict[int, Labelling]:
    return {layer: found for layer in among if (found := direct_chain(layers, layer))}
