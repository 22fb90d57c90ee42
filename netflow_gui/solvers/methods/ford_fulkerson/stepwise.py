"""The labelling method, step by step."""

from collections.abc import Generator
from functools import partial

from netflow_gui.base.moves import as_path
from netflow_gui.solvers.backends.engine import Engine
from netflow_gui.solvers.methods.ford_fulkerson import moves
from netflow_gui.solvers.methods.ford_fulkerson.moves import MAXIMISE, NO_NODE
from netflow_gui.solvers.methods.ford_fulkerson.narration import Narrator, parallel_moves
from netflow_gui.solvers.methods.ford_fulkerson.questions import Questioner
from netflow_gui.solvers.methods.labelling.moves import (
    erase_labels,
    labelled_mask,
    labelling_state,
    moves_to,
    residual,
)
from netflow_gui.solvers.methods.labelling.questions import path_label_step, relabel
from netflow_gui.solvers.reduction.reduced_network import ReducedNetwork
from netflow_gui.solvers.steps.method import Outcome
from netflow_gui.solvers.steps.questions import Chooser
from netflow_gui.solvers.steps.step import Step


def run_stepwise(reduction: ReducedNetwork, choose: Chooser) -> Generator[Step, None, Outcome]:
    engine = Engine()
    flows = moves.within_bounds(reduction)
    state = labelling_state(reduction, engine)
    balance = moves.balance_of(reduction, flows, engine)
    narrator = Narrator(reduction, state)
    questioner = Questioner(reduction, state, balance)
    yield narrator.start(moves.balance_of(reduction, reduction.arcs.flow, engine))
    changes = [(arc, flow - state.flow[arc]) for arc, flow in enumerate(flows.tolist())]
    state.flow[:] = flows.tolist()
    if changes := [(arc, change) for arc, change in changes if change]:
        yield narrator.clamped(changes, balance)
    while True:
        phase = moves.phase_of(state, balance)
        count = moves.label_starts(state, balance, phase, moves.starts_of(state, balance, phase))
        yield narrator.begin_labelling(phase, count, balance)
        scanned = 0
        end = NO_NODE
        pending_steps = list[Step]()
        while scanned < count and end == NO_NODE:
            before = count
            (count, end) = moves.scan(state, balance, phase, state.labelled[scanned], count)
            scanned += 1
            pending_steps += narrator.labels(phase, before, count)
        if end == NO_NODE:
            if phase == MAXIMISE:
                choose(state.labelled[:count], questioner.cut)
            yield from pending_steps
            yield narrator.stuck(phase, count, balance)
            if phase == MAXIMISE:
                return Outcome("optimal", state.flow)
            return Outcome("infeasible", stuck=labelled_mask(state))
        default = moves_to(state, end)
        if (chain := choose(default, partial(questioner.path, phase, default))) != default:
            chain = [
                max(parallel_moves(state, move), key=partial(residual, state)) for move in chain
            ]
            count = relabel(state, chain, questioner.room, count)
            end = state.target[chain[-1]]
            pending_steps = [path_label_step(reduction, state, chain, pending_steps[0])]
        amount = moves.chain_amount(state, balance, phase, end)
        choose(reduction.amount(amount), partial(questioner.amount, phase, chain))
        yield from pending_steps
        if amount == state.infinity:
            yield narrator.unlimited_chain(chain, balance)
            return Outcome("unbounded", state.flow, route=as_path(chain))
        before_sending = {
            move: state.flow[move >> 1] for link in chain for move in parallel_moves(state, link)
        }
        moves.send(state, balance, end, amount)
        yield narrator.sent(phase, chain, amount, before_sending, balance)
        erase_labels(state, count)
