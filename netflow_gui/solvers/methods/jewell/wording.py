"""Names for the layers' branches, limits and routes that fit just one of them."""

from collections import Counter
from collections.abc import Mapping, Sequence
from functools import cached_property

from netflow_gui.base.numbers import Number, show
from netflow_gui.base.phrases import format_route, join_names, quoted
from netflow_gui.solvers.methods.jewell.layers import FEEDER, Branch, Chain, Layers
from netflow_gui.solvers.methods.jewell.moves import NodeLabel

KINDS = {1: "forward chain", -1: "backward chain", 0: "loop"}


class Wording:
    """It reads only what never changes in the layers, so it serves for past steps too."""

    def __init__(self, layers: Layers):
        self._layers, self._model, self._network = layers, layers.model, layers.model.network

    def layer(self, layer: int) -> str:
        return self._network.extras.commodities[layer].name

    def commodity(self, layer: int) -> str:
        """For a sentence, where a name such as “to East” needs its quotation marks."""
        name = self.layer(layer)
        return quoted(name) if " " in name else name

    def node(self, node: int) -> str:
        added = {self._layers.source: "source", self._layers.sink: "sink"}
        return added.get(node) or self._network.node_name(node)

    def branch(self, branch: Branch) -> str:
        if branch.move == FEEDER:
            return f"the feeder at {self.node(min(branch.tail, branch.head))}"
        return self._model.move_name(branch.move) + self._number(branch.move)

    def limit(self, limit: int) -> str:
        if limit in self._layers.individual:
            layer, index = self._layers.individual[limit]
            return f"{self.branch(self._layers.branches[layer][index])} for {self.commodity(layer)}"
        name = self._model.limit_name(limit)
        if limit >= self._model.first_bundle:
            return name
        is_two_way = self._network.arc_table.undirected[limit]
        return name + (self._number(2 * limit) or self._number(2 * limit + int(is_two_way)))

    def label(self, label: NodeLabel) -> str:
        """As the paper writes it: the node before, the amount, and with or against the branch."""
        if label.parent is None:
            return "(– / ∞)"
        return f"({self.node(label.parent)} / {show(label.amount)} / {'+−'[label.edge & 1]})"

    def route(self, chain: Chain) -> str:
        ends = [self._layers.ends(chain.layer, edge) for edge in chain.edges]
        nodes = [ends[0][0], *(end for _, end in ends)]
        return format_route([*map(self.node, nodes[1:-1] if chain.delivers else nodes)])

    def moves(self, chain: Chain) -> str:
        """What the nodes of a route leave unsaid: which of two branches, and which way."""
        edges, branches = chain.edges, self._layers.branches[chain.layer]
        if all(edge & 1 for edge in edges) and not any(
            self._number(move) for edge in edges if (move := branches[edge >> 1].move) != FEEDER
        ):
            return " It runs backward all the way, taking flow off."
        forward, backward = list[str](), list[str]()
        for edge in edges:
            branch = branches[edge >> 1]
            if edge & 1:
                backward.append(self.branch(branch))
            elif branch.move != FEEDER and self._number(branch.move):
                forward.append(self.branch(branch))
        text = f" It goes by {join_names(forward, most=5)}." if forward else ""
        if backward:
            text += f" It runs backward on {join_names(backward, most=5)}, taking flow off."
        return text

    def amounts(self, rows: Sequence[Chain], amounts: Mapping[Chain, Number]) -> str:
        used = [row for row, chain in enumerate(rows) if chain in amounts]
        return "δ = " + join_names(used, lambda r: f"{show(amounts[rows[r]])} in row {r + 1}")

    def _number(self, move: int) -> str:
        """The arc's number, if another arc also leads that way."""
        ends = int(self._model.start[move]), int(self._model.end[move])
        return f" (no. {move // 2 + 1})" if self._ways[ends] > 1 else ""

    @cached_property
    def _ways(self) -> Counter[tuple[int, int]]:
        model = self._model
        ends = model.start[model.moves].tolist(), model.end[model.moves].tolist()
        return Counter(zip(*ends, strict=True))
