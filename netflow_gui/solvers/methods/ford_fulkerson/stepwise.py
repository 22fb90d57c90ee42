"""The labelling method, step by step."""

from collections.abc import Generator
from functools import partial

from netflow_gui.base.moves import as_path
from netflow_gui.solvers.backends.engine import Engine
from netflow_gui.solvers.methods.ford_fulkerson import moves
from netflow_gui.solvers.methods.ford_fulkerson.moves import MAXIMISE, NO_NODE
from netflow_gui.solvers.methods.ford_fulkerson.narration import Narrator, open_beside
from netflow_gui.solvers.methods.ford_fulkerson.questions import Questioner
from netflow_gui.solvers.methods.labelling.moves import (
    erase_labels,
    labelled_mask,
    labelling_state,
    moves_to,
    residual,
)
from netflow_gui.solvers.methods.labelling.questions import labelled_along, relabel
from netflow_gui.solvers.reduction.reduced_network import ReducedNetwork
from netflow_gui.solvers.steps.method import Outcome
from netflow_gui.solvers.steps.questions import Chooser
from netflow_gui.solvers.steps.step import Step


def run_stepwise(reduction: ReducedNetwork, choose: Chooser) -> Generator[Step, None, Outcome]:
    engine, flows = Engine(), moves.within_bounds(reduction)
    work, balance = labelling_state(reduction, engine), moves.balance_of(reduction, flows, engine)
    narrator, questioner = Narrator(reduction, work), Questioner(reduction, work, balance)
    yield narrator.start(moves.balance_of(reduction, reduction.arcs.flow, engine))
    changes = [(arc, flow - work.flow[arc]) for arc, flow in enumerate(flows.tolist())]
    work.flow[:] = flows.tolist()
    if changes := [(arc, change) for arc, change in changes if change]:
        yield narrator.clamped(changes, balance)
    while True:
        phase = moves.phase_of(work, balance)
        count = moves.label_starts(work, balance, phase, moves.starts_of(work, balance, phase))
        yield narrator.begin_labelling(phase, count, balance)
        scanned, end, untold = 0, NO_NODE, list[Step]()
        while scanned < count and end == NO_NODE:
            before, (count, end) = (
                count,
                moves.scan(work, balance, phase, work.labelled[scanned], count),
            )
            scanned += 1
            untold += narrator.labels(phase, before, count)
        if end == NO_NODE:
            if phase == MAXIMISE:
                choose(work.labelled[:count], questioner.cut)
            yield from untold
            yield narrator.stuck(phase, count, balance)
            if phase == MAXIMISE:
                return Outcome("optimal", work.flow)
            return Outcome("infeasible", stuck=labelled_mask(work))
        ruled = moves_to(work, end)
        if (chain := choose(ruled, partial(questioner.path, phase, ruled))) != ruled:
            chain = [max(open_beside(work, move), key=partial(residual, work)) for move in chain]
            count, end = relabel(work, chain, questioner.room, count), work.target[chain[-1]]
            untold = [*labelled_along(reduction, work, chain, untold[0])]
        amount = moves.chain_amount(work, balance, phase, end)
        choose(reduction.amount(amount), partial(questioner.amount, phase, chain))
        yield from untold
        if amount == work.infinity:
            yield narrator.unlimited_chain(chain, balance)
            return Outcome("unbounded", work.flow, route=as_path(chain))
        before_sending = {
            move: work.flow[move >> 1] for link in chain for move in open_beside(work, link)
        }
        moves.send(work, balance, end, amount)
        yield narrator.sent(phase, chain, amount, before_sending, balance)
        erase_labels(work, count)
