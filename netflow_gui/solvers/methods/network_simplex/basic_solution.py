"""Working out a basis by hand: its flows from the leaves, and its prices from the root.

The text's "simplified computation" of the primal and of the dual solution. Each value is computed
here from the values before it, as a student would, and not read from the method's tree.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from netflow_gui.base.errors import InputError
from netflow_gui.solvers.methods.network_simplex.narration import arc_title
from netflow_gui.solvers.methods.network_simplex.phases import Phases
from netflow_gui.solvers.steps.questions import Chooser, PracticeQuestion, value_question
from netflow_gui.solvers.steps.step import Unknowns

_MAX_NODES = 200


class Finding(NamedTuple):
    """One value that has been worked out, with the fields of the step that shows it."""

    kind: str
    text: str
    changes: dict[str, Any]


class BasicSolution:
    """The values of the present basis that are still to be found."""

    def __init__(self, phases: Phases, choose: Chooser, *, with_flows: bool):
        if len(phases.reduction.network.node_table) > _MAX_NODES:
            raise InputError(
                f"A basis is worked out on networks of up to {_MAX_NODES} nodes. "
                "Choose another rule."
            )
        self._reduction, self._root, self._choose = phases.reduction, phases.root, choose
        self._parent, self._arc_above = list(phases.tree.parent), list(phases.tree.parent_arc)
        self._children: list[list[int]] = [[] for _ in self._parent]
        for node, parent in enumerate(self._parent):
            if node != self._root:
                self._children[parent].append(node)
        downwards = [self._root]
        for node in downwards:
            downwards += self._children[node]
        self._unpriced = downwards[1:]
        # The farthest from the root first, so that each is a leaf when its turn comes.
        depth = {self._root: 0}
        for node in self._unpriced:
            depth[node] = depth[self._parent[node]] + 1
        self._unbalanced = sorted(self._unpriced * with_flows, key=lambda n: (-depth[n], n))
        self._node_below = {self._arc_above[node]: node for node in self._unpriced}
        self._prices = {self._root: 0}
        self._sent, self._received = [0] * len(downwards), [0] * len(downwards)
        for arc, flow in enumerate(phases.flows().tolist()):
            if arc not in self._node_below:
                self._count_flow(arc, flow)

    @property
    def unknowns(self) -> Unknowns:
        arcs = frozenset(self._arc_above[node] for node in self._unbalanced)
        return Unknowns(arcs, frozenset(self._unpriced))

    def findings(self) -> Iterator[Finding]:
        while self._unbalanced:
            yield self._flow(self._take(self._unbalanced, self._leaf_question))
        while self._unpriced:
            yield self._price(self._take(self._unpriced, self._reach_question))

    def _take(self, waiting: list[int], question: Callable[[], PracticeQuestion]) -> int:
        """Let the chooser pick the next tree arc, and return the node below it."""
        node = self._node_below[self._choose(self._arc_above[waiting[0]], question)]
        waiting.remove(node)
        return node

    def _count_flow(self, arc: int, flow: int) -> None:
        self._sent[self._reduction.arcs.tail[arc]] += flow
        self._received[self._reduction.arcs.head[arc]] += flow

    def _flow(self, node: int) -> Finding:
        reduction, arc, amount = self._reduction, self._arc_above[node], self._reduction.show_amount
        supply, sent, received = (
            int(reduction.nodes.supply[node]),
            self._sent[node],
            self._received[node],
        )
        is_tail = reduction.arcs.tail[arc] == node
        terms = (supply, received, -sent) if is_tail else (-supply, sent, -received)
        flow = sum(terms)
        self._count_flow(arc, flow)
        own = f"{'supplies' if supply > 0 else 'needs'} {amount(abs(supply))}"
        facts = (
            f"node {reduction.node_name(node)} {own if supply else 'has no supply'}, and its other "
            f"arcs bring in {amount(received)} and take out {amount(sent)}"
        )
        prompt = f"Type the flow of arc {arc + 1}."
        hint = f"At node {reduction.node_name(node)}, flow out less flow in must be its supply."
        ask = partial(value_question, "flow", prompt, reduction.amount(flow), facts, hint)
        self._choose(reduction.amount(flow), lambda: replace(ask(), arc=arc))
        text = (
            f"{arc_title(reduction, arc)} is the last unknown at a leaf: {facts}. So it "
            f"{'takes out' if is_tail else 'brings in'} {_sum(terms, amount)}."
        )
        return Finding("basic flow", text, self._changes(arc))

    def _price(self, node: int) -> Finding:
        reduction, arc, parent = self._reduction, self._arc_above[node], self._parent[node]
        name, show_price = reduction.node_name, reduction.show_price
        cost, is_head = int(reduction.arcs.cost[arc]), reduction.arcs.head[arc] == node
        terms = self._prices[parent], cost if is_head else -cost
        price = self._prices[node] = sum(terms)
        facts = (
            f"arc {arc + 1} leads {'from' if is_head else 'to'} node {name(parent)}, where π = "
            f"{show_price(terms[0])}, and costs {show_price(cost)}"
        )
        prompt = f"Type the price π of node {name(node)}."
        hint = "On a tree arc, π(to) = π(from) + cost."
        ask = partial(value_question, "price", prompt, reduction.price(price), facts, hint)
        self._choose(reduction.price(price), lambda: replace(ask(), arc=arc))
        text = (
            f"{arc_title(reduction, arc)} is in the tree, so its d is 0: π({name(node)}) = "
            f"π({name(parent)}) {'+' if is_head else '−'} cost = {_sum(terms, show_price)}."
        )
        return Finding("basic price", text, self._changes(arc))

    def _changes(self, arc: int) -> dict[str, Any]:
        return {"marked_arcs": (arc,), "unknowns": self.unknowns}

    def _leaf_question(self) -> PracticeQuestion:
        def objection(arc: int) -> str | None:
            title, node = arc_title(self._reduction, arc), self._node_below.get(arc)
            if node is None:
                return f"{title} is not in the tree, so it stays at its bound."
            if node not in self._unbalanced:
                return f"{title} has its flow already."
            for child in self._children[node]:
                if child in self._unbalanced:
                    return (
                        f"Node {self._reduction.node_name(node)} is no leaf yet: the flow of arc "
                        f"{self._arc_above[child] + 1} is unknown too."
                    )
            return None

        prompt = "Click a tree arc whose flow can be found now."
        hint = "Look for a node, other than the root, at which only one arc has an unknown flow."
        return PracticeQuestion("leaf", "arc", prompt, objection, hint)

    def _reach_question(self) -> PracticeQuestion:
        def objection(arc: int) -> str | None:
            title, node = arc_title(self._reduction, arc), self._node_below.get(arc)
            if node is None:
                return f"{title} is not in the tree, so its d need not be 0."
            if node in self._prices:
                return f"{title} has both of its prices already."
            return None if self._parent[node] in self._prices else f"{title} has no price yet."

        prompt = "Click a tree arc that gives the next price."
        hint = "Look for a tree arc with a price at just one of its ends."
        return PracticeQuestion("tree arc", "arc", prompt, objection, hint)


def _sum(terms: Sequence[int], show: Callable[[int], str]) -> str:
    """Such as "3 − 1 = 2". Later terms of 0 are left out."""
    rest = "".join(f" {'+' if term > 0 else '−'} {show(abs(term))}" for term in terms[1:] if term)
    return f"{show(terms[0])}{rest} = {show(sum(terms))}" if rest else show(terms[0])
