"""The Hitchcock method, step by step."""

from collections.abc import Generator
from functools import partial

from netflow_gui.solvers.backends.engine import Engine
from netflow_gui.solvers.methods.hitchcock import moves
from netflow_gui.solvers.methods.hitchcock.moves import NO_NODE
from netflow_gui.solvers.methods.hitchcock.narration import Narrator
from netflow_gui.solvers.methods.hitchcock.questions import Questioner
from netflow_gui.solvers.methods.labelling.moves import (
    labelled_mask,
    labelling_state,
    moves_to,
    residual,
)
from netflow_gui.solvers.methods.labelling.questions import path_label_step, relabel
from netflow_gui.solvers.methods.out_of_kilter.moves import label_opened, price_change, scan
from netflow_gui.solvers.reduction.reduced_network import ReducedNetwork
from netflow_gui.solvers.steps.method import Outcome
from netflow_gui.solvers.steps.questions import Chooser
from netflow_gui.solvers.steps.step import Step


def run_stepwise(reduction: ReducedNetwork, choose: Chooser) -> Generator[Step, None, Outcome]:
    state = labelling_state(reduction, Engine())
    imbalance = moves.initial_imbalance(reduction).tolist()
    narrator = Narrator(reduction, state, imbalance)
    no_terminal = len(imbalance)
    questioner = Questioner(reduction, state, imbalance)
    yield narrator.start()
    while count := moves.label_rows(state, imbalance):
        yield narrator.rows(count)
        scanned = 0
        price_rise = 0
        column = NO_NODE
        pending_steps = list[Step]()
        while column == NO_NODE:
            before = count
            if scanned < count:
                count = scan(state, state.labelled[scanned], no_terminal, price_rise, count)
                scanned = scanned + 1
            else:
                yield from pending_steps
                change = price_change(state, price_rise)
                pending_steps = []
                choose(reduction.price(change), partial(questioner.dual_change, price_rise))
                if change == state.infinity:
                    yield narrator.no_change(count)
                    return Outcome("infeasible", stuck=labelled_mask(state))
                price_rise += change
                yield narrator.dual_change(change, state.waiting.items[0] >> 1, count)
                count = label_opened(state, no_terminal, price_rise, count)
            column = moves.short_column(state, imbalance, before, count)
            pending_steps += narrator.labels(
                before, count if column == NO_NODE else state.labelled.index(column) + 1
            )
        default = moves_to(state, column)
        if (chain := choose(default, partial(questioner.chain, default, price_rise))) != default:
            count = relabel(state, chain, partial(residual, state), count, price_rise)
            column = state.target[chain[-1]]
            pending_steps = [path_label_step(reduction, state, chain, pending_steps[0])]
        choose(
            reduction.amount(min(state.label_amount[column], -imbalance[column])),
            partial(questioner.amount, chain),
        )
        yield from pending_steps
        yield narrator.shipped(chain, moves.ship(state, imbalance, column))
        moves.end_round(state, price_rise, count)
    yield narrator.all_shipped()
    return Outcome("optimal", state.flow, state.price)
