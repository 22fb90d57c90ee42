"""The simplex method's steps in words. Arcs are numbered from 1, as in the textbook."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from netflow_gui.base.int_arrays import dot, exact_sum
from netflow_gui.base.moves import Move
from netflow_gui.base.numbers import INFINITY, Number, show
from netflow_gui.base.phrases import format_route, join_names
from netflow_gui.model.tables import Basis
from netflow_gui.solvers.methods.network_simplex.phases import Phases
from netflow_gui.solvers.methods.network_simplex.pivot_rules import (
    CANDIDATE_COUNT,
    FIRST_FOUND,
    MOST_VIOLATING,
    USES_BLAND,
)
from netflow_gui.solvers.methods.network_simplex.tree import reduced_cost
from netflow_gui.solvers.reduction.reduced_network import ReducedNetwork
from netflow_gui.solvers.reduction.reductions import describe_plan_reductions, describe_return_arc
from netflow_gui.solvers.steps.step import COST, ArcMark, Shift, Step, Unknowns, shifts_along

ARTIFICIAL_FLOW = "Artificial flow"

PSEUDOCODE = (
    "start from a basis tree and its prices",
    "while some arc's d shows a gain:",
    "  choose it to enter",
    "  follow its cycle in the tree",
    "  send δ round; a blocking arc leaves",
    "  change the prices of the subtree",
    "after phase 1: restore the costs; repeat",
    "give the answer and its proof",
)
_MOST_LISTED = 6
_START, _TEST, _ENTER, _CYCLE, _SEND, _REPRICE, _PHASE, _ = range(len(PSEUDOCODE))
_MAX_TERMS = 8


class Narrator:
    """Describes each part of a pivot as a `Step`."""

    def __init__(self, reduction: ReducedNetwork, phases: Phases):
        self._reduction = reduction
        self._phases = phases
        self._tree = phases.tree
        self._iteration = 0
        self._flows = reduction.arcs.flow.tolist()
        costs = np.where(reduction.arcs.is_added, 0, reduction.arcs.cost)
        self._costs = costs.tolist()
        self._cost = dot(reduction.arcs.flow, costs)
        self._artificial_flow = exact_sum(reduction.arcs.flow[phases.artificial])

    def start(self, unknowns: Unknowns) -> Step:
        reduction = self._reduction
        phases = self._phases
        arcs = self._reduction.arcs
        tree, full = (
            np.flatnonzero(arcs.basis == int(part)).tolist() for part in (Basis.TREE, Basis.UPPER)
        )
        root = reduction.node_name(phases.root)
        if phases.has_phase_1:
            text = (
                f"Phase 1. Artificial arcs join every node to {root} and make the first basis. "
                "Each costs 1, and the real arcs cost 0 for now."
            )
            if arcs.lower.any():
                text += " Real arcs start at their lower bounds."
        elif any(unknowns):
            text = (
                f"Start from the basis {_numbers(tree)} with n₁ = {_numbers(full)}. The other arcs "
                "are at their lower bounds."
            )
        else:
            flows = _vector([reduction.show_amount(self._flows[arc]) for arc in tree])
            prices = _vector([reduction.show_price(price) for price in self._tree.price])
            text = (
                f"Start from the basis {_numbers(tree)} with n₁ = {_numbers(full)}. Its flows are "
                f"{flows}, and its prices, from 0 at {root}, are {prices}."
            )
        if any(unknowns):
            text += f" Find its flows from the leaves, and then its prices from π({root}) = 0."
        if reduction.network.problem_type.maximises_flow:
            text += f" {describe_return_arc(reduction)}"
        text = f"{text} {describe_plan_reductions(reduction)}".rstrip()
        return self._step(
            "start",
            text,
            _START,
            measured=not any(unknowns),
            unknowns=unknowns,
            reduction=phases.reduction,
            prices=self._price_changes(reduction.nodes.price.tolist()),
            marks=(
                *((arc, ArcMark.HEAVY) for arc in tree),
                *((arc, ArcMark.AT_UPPER) for arc in full),
            ),
        )

    def worked_out(self, kind: str, text: str, changes: dict[str, Any]) -> Step:
        """A flow or a price of the basis. The last of them ends the iteration."""
        line = _PHASE if self._iteration else _START
        return self._step(kind, text, line, not any(changes["unknowns"]), **changes)

    def entering(self, arc: int, violating: Sequence[int], is_default: bool) -> Step:
        is_full = self._tree.mirrored[arc]
        reduced = reduced_cost(self._tree, arc) * (-1 if is_full else 1)
        text = (
            f"{arc_title(self._reduction, arc)} enters: it is at its "
            f"{'upper' if is_full else 'lower'} bound with "
            f"d = {self._reduction.show_price(reduced)}, so {'less' if is_full else 'more'} flow "
            "pays."
        )
        if len(violating) == 1:
            text += " No other arc could enter."
        elif is_default:
            rivals = "that could enter," if len(violating) > _MOST_LISTED else _listed(violating)
            text += f" Of the arcs {rivals} {self._why_chosen(arc, violating)}."
        return self._step("entering arc", text, _ENTER, arc=arc)

    def cycle(self, path: Sequence[Move]) -> Step:
        signed = _vector([show((arc + 1) * (1 if forward else -1)) for arc, forward in path])
        text = (
            f"With the tree it closes the cycle C = {signed}: {self._route(path)}. "
            "Flow rises on the arcs with a positive sign, and falls on the others."
        )
        return self._step("cycle", text, _CYCLE, arc=path[0].arc, path=tuple(path))

    def flow_change(
        self, path: Sequence[Move], amount: int, leaving: int, is_default: bool
    ) -> Step:
        reduction = self._reduction
        rooms = [self._room(move) for move in path]
        for arc, forward in path:
            change = amount if forward else -amount
            self._flows[arc] += change
            self._cost += self._costs[arc] * change
            if self._phases.artificial[arc]:
                self._artificial_flow += change
        bound = "upper" if dict(path)[leaving] else "lower"
        terms = _vector([reduction.show_amount(room) for room in rooms])[1:-1]
        text = (
            f"δ = min({terms}) = {reduction.show_amount(amount)}. {arc_title(reduction, leaving)} "
        )
        if leaving == path[0].arc:
            text += f"reaches its own {bound} bound, and stays out of the basis."
        else:
            text += f"{'reaches' if amount else 'is already at'} its {bound} bound and leaves."
        if rooms.count(amount) > 1 and is_default:
            uses_bland = self._phases.pricing.counters[USES_BLAND]
            rule = "lowest number" if uses_bland else "last on the way round from the cycle's top"
            text += f" Of the arcs that tie, the {rule} is taken, which prevents cycling."
        if amount == 0:
            text += " No flow moves: the pivot is degenerate."
        changes: dict[str, Any] = (
            {"flows": shifts_along(path, amount), "path": tuple(path)} if amount else {}
        )
        return self._step(
            "leaving arc", text, _SEND, arc=path[0].arc, decisive_arcs=(leaving,), **changes
        )

    def new_basis(self, entering: int, leaving: int, top: int, shift: int) -> Step:
        tree, reduction = self._tree, self._reduction
        if self._phases.artificial[leaving]:
            mark = ArcMark.DELETED
        else:
            mark = ArcMark.AT_UPPER if tree.mirrored[leaving] else ArcMark.PLAIN
        if entering == leaving:
            text = f"Arc {entering + 1} is now at its other bound. The tree and the prices stay."
            return self._step(
                "bound changed", text, _REPRICE, True, arc=entering, marks=((leaving, mark),)
            )
        subtree = [top]
        while len(subtree) < tree.size[top]:
            subtree.append(tree.thread[subtree[-1]])
        text = (
            f"Arc {entering + 1} replaces arc {leaving + 1} in the tree. The subtree below it is "
            f"{{{join_names(sorted(subtree), reduction.node_name, most=5)}}}, and its prices "
            f"{'rise' if shift > 0 else 'fall'} by {reduction.show_price(abs(shift))}, so that arc "
            f"{entering + 1} has d = 0."
        )
        if mark == ArcMark.DELETED:
            text += " The artificial arc is deleted."
        nodes = np.array(subtree, np.int32)
        return self._step(
            "new basis",
            text,
            _REPRICE,
            measured=True,
            arc=entering,
            decisive_arcs=(leaving,),
            prices=(Shift(nodes, shift),),
            shaded=nodes,
            marks=((entering, ArcMark.HEAVY), (leaving, mark)),
        )

    def phase_2(self, old_prices: Sequence[int], unknowns: Unknowns) -> Step:
        text = (
            "No arc can enter and no artificial arc has flow, so the flow is feasible. Phase 2 "
            "restores the real costs, and works out the prices from the tree again."
        )
        tree, artificial = self._tree, self._phases.artificial
        basic = [arc for node, arc in enumerate(tree.parent_arc) if node != self._phases.root]
        if artificial[basic].any():
            text += " Artificial arcs that are left in the tree cost 0 and stay empty."
        prices = self._price_changes(old_prices)
        return self._step(
            "phase 2",
            text,
            _PHASE,
            not any(unknowns),
            reduction=self._phases.reduction,
            prices=prices,
            unknowns=unknowns,
        )

    def no_entering_arc(self) -> Step:
        text = "Every arc at its lower bound has d ≥ 0, and every arc at its upper bound has d ≤ 0."
        return self._step("no arc can enter", text, _TEST, measured=True)

    def no_feasible_flow(self) -> Step:
        left = [arc for arc in np.flatnonzero(self._phases.artificial).tolist() if self._flows[arc]]
        text = (
            "No arc can enter, but artificial flow remains on "
            f"{join_names(left, self._reduction.arc_name, 4)}. So no flow on the real arcs alone "
            "is feasible."
        )
        return self._step("phase 1 fails", text, _PHASE, measured=True)

    def unlimited_cycle(self, path: Sequence[Move]) -> Step:
        text = f"δ = ∞: no arc of {self._route(path)} ever reaches a bound, and each unit gains."
        return self._step("unlimited cycle", text, _SEND, True, arc=path[0].arc, path=tuple(path))

    def _step(
        self, kind: str, text: str, line: int, measured: bool = False, **changes: Any
    ) -> Step:
        measures: dict[str, Number] | None = None
        if measured:
            measures = {}
            if self._phases.has_phase_1:
                measures[ARTIFICIAL_FLOW] = self._reduction.amount(self._artificial_flow)
            measures[COST] = self._reduction.total_cost(self._cost)
        step = Step(kind, text, line, self._iteration, measures=measures, **changes)
        if measured:
            self._iteration += 1
        return step

    def _why_chosen(self, arc: int, violating: Sequence[int]) -> str:
        pricing = self._phases.pricing
        if pricing.counters[USES_BLAND]:
            return "it has the lowest number, which decides while no flow moves"
        if pricing.rule == FIRST_FOUND:
            return "it is the first found, going on from the last to enter"
        rivals, where = violating, "for each unit"
        if pricing.rule != MOST_VIOLATING:
            rivals = pricing.candidates[: pricing.counters[CANDIDATE_COUNT]]
            where = f"on the candidate list {_numbers(rivals)}"
        gain = reduced_cost(self._tree, arc)
        tied = [each for each in rivals if each != arc and reduced_cost(self._tree, each) == gain]
        if not tied:
            return f"it gains the most {where}"
        others = f"{len(tied):,} others" if len(tied) > _MOST_LISTED else _listed(tied)
        return f"it ties with {others} for the greatest gain {where}, and comes first"

    def _room(self, move: Move) -> Number:
        reduction, flow = self._phases.reduction, self._flows[move.arc]
        if not move.forward:
            return flow - int(reduction.arcs.lower[move.arc])
        return (
            INFINITY if reduction.arcs.unlimited[move.arc] else reduction.upper_of(move.arc) - flow
        )

    def _price_changes(self, old: Sequence[int]) -> tuple[Shift, ...]:
        pairs = enumerate(zip(old, self._tree.price, strict=True))
        return tuple(Shift((node,), new - was) for node, (was, new) in pairs if new != was)

    def _route(self, path: Sequence[Move]) -> str:
        nodes = [self._reduction.ends_of(*move)[0] for move in path]
        return format_route([self._reduction.node_name(node) for node in (*nodes, nodes[0])])


def arc_title(reduction: ReducedNetwork, arc: int) -> str:
    ends = (reduction.node_name(end[arc]) for end in (reduction.arcs.tail, reduction.arcs.head))
    return f"Arc {arc + 1} ({' → '.join(ends)})"


def _vector(texts: Sequence[str]) -> str:
    return f"[{', '.join(texts if len(texts) <= _MAX_TERMS else [*texts[:_MAX_TERMS], '…'])}]"


def _listed(arcs: Sequence[int]) -> str:
    return join_names([arc + 1 for arc in arcs], most=_MOST_LISTED)


def _numbers(arcs: Sequence[int]) -> str:
    return _vector([str(arc + 1) for arc in arcs])
