"""The labelling method, step by step."""

from collections.abc import Generator

from netflow_gui.solvers.engine import Engine
from netflow_gui.solvers.ford_fulkerson import moves
from netflow_gui.solvers.ford_fulkerson.moves import MAXIMISE, NO_NODE
from netflow_gui.solvers.ford_fulkerson.narration import Narrator, open_beside
from netflow_gui.solvers.labelling import (
    as_path,
    bring_forward,
    erase_labels,
    labelled_mask,
    moves_to,
    work_on,
)
from netflow_gui.solvers.method import Chooser, Outcome
from netflow_gui.solvers.stage import Stage
from netflow_gui.solvers.step import Step


def watch(stage: Stage, choose: Chooser) -> Generator[Step, None, Outcome]:
    engine, flows = Engine(), moves.within_bounds(stage)
    work, balance = work_on(stage, engine), moves.balance_of(stage, flows, engine)
    tell = Narrator(stage, work)
    yield tell.start(moves.balance_of(stage, stage.arcs.flow, engine))
    changes = [(arc, flow - work.flow[arc]) for arc, flow in enumerate(flows.tolist())]
    work.flow[:] = flows.tolist()
    if changes := [(arc, change) for arc, change in changes if change]:
        yield tell.clamped(changes, balance)
    while True:
        phase = moves.phase_of(work, balance)
        count = moves.label_starts(work, balance, phase, moves.starts_of(work, balance, phase))
        yield tell.begin_labelling(phase, count, balance)
        scanned, end = 0, NO_NODE
        while scanned < count and end == NO_NODE:
            node, before = choose("scan", work.labelled[scanned:count]), count
            bring_forward(work, scanned, node)
            count, end = moves.scan(work, balance, phase, node, count)
            scanned += 1
            yield from tell.labels(phase, before, count)
        if end == NO_NODE:
            yield tell.stuck(phase, count, balance)
            if phase == MAXIMISE:
                return Outcome("optimal", work.flow)
            return Outcome("infeasible", stuck=labelled_mask(work))
        chain, amount = moves_to(work, end), moves.chain_amount(work, balance, phase, end)
        if amount == work.infinity:
            yield tell.unlimited_chain(chain, balance)
            return Outcome("unbounded", work.flow, route=as_path(chain))
        before_sending = {
            move: work.flow[move >> 1] for link in chain for move in open_beside(work, link)
        }
        moves.send(work, balance, end, amount)
        yield tell.sent(phase, chain, amount, before_sending, balance)
        erase_labels(work, count)
