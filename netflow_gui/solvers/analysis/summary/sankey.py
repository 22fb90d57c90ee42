"""An answer's flow as columns of nodes joined by bands, for a Sankey diagram."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from netflow_gui.base.numbers import Number, magnitude
from netflow_gui.base.progress import Monitor
from netflow_gui.solvers.results.decomposition import decompose
from netflow_gui.solvers.results.result import Result

_MAX_COLUMNS, _MAX_BLOCKS = 6, 32
_SWEEPS = 3


@dataclass(eq=False)
class Block:
    """A node, or the smallest nodes of a column together. Without nodes, a band passes here."""

    name: str
    nodes: list[int]
    entering: list["Band"] = field(default_factory=list)
    leaving: list["Band"] = field(default_factory=list)

    @property
    def amount(self) -> Number:
        return max(sum(band.amount for band in side) for side in (self.entering, self.leaving))


class Band(NamedTuple):
    """The flow between two blocks of neighbouring columns."""

    start: Block
    end: Block
    amount: Number
    arcs: Sequence[int]
    name: str


class Sankey(NamedTuple):
    """The columns from left to right, each from top to bottom."""

    columns: list[list[Block]]
    shows_only_ends: bool
    """Whether the routes are too long to draw, so that each band joins a source to a sink."""


class _Link(NamedTuple):
    start: int
    end: int
    amount: Number
    arcs: Sequence[int]


def has_sankey(result: Result) -> bool:
    flows, problem = result.solution.flows, result.network.problem_type
    return flows is not None and not problem.has_commodities and len(flows.nonzero()) > 0


def sankey_of(result: Result, monitor: Monitor) -> Sankey:
    """It has no columns if all the flow goes round in cycles."""
    flows, table = result.solution.flows, result.network.arc_table
    assert flows is not None
    links = []
    for arc in flows.nonzero().tolist():
        monitor("Following the flow")
        tail, head = int(table.tail[arc]), int(table.head[arc])
        start, end = (tail, head) if flows[arc] > 0 else (head, tail)
        links.append(_Link(start, end, magnitude(flows[arc]), [arc]))
    layers = _layers(links)
    if shows_only_ends := not 0 < len(layers) <= _MAX_COLUMNS:
        links = [
            _Link(route.nodes[0], route.nodes[-1], amount, route.arcs)
            for amount, route in decompose(result, monitor)
            if not route.closed
        ]
        layers = _layers(links)
    columns = _blocks(result, layers, links)
    _join(columns, links)
    _reduce_crossings(columns)
    return Sankey(columns, shows_only_ends)


def _layers(links: Sequence[_Link]) -> list[list[int]]:
    """Nodes that send nothing on go in the last layer. There are no layers if there is a cycle."""
    import networkx as nx  # Importing it with the window would slow every launch.

    graph = nx.DiGraph([(link.start, link.end) for link in links])
    if not links or not nx.is_directed_acyclic_graph(graph):
        return []
    *layers, _ = nx.topological_generations(graph)
    sinks = [node for node in graph if not graph.out_degree(node)]
    return [*([node for node in layer if graph.out_degree(node)] for layer in layers), sinks]


def _blocks(result: Result, layers: list[list[int]], links: Sequence[_Link]) -> list[list[Block]]:
    amounts = defaultdict[int, Number](int)
    for link in links:
        amounts[link.start] += link.amount
        amounts[link.end] += link.amount
    columns = []
    for layer in layers:
        nodes = sorted(layer, key=lambda node: -amounts[node])
        kept = len(nodes) if len(nodes) <= _MAX_BLOCKS else _MAX_BLOCKS - 1
        column = [Block(result.network.node_name(node), [node]) for node in nodes[:kept]]
        if others := nodes[kept:]:
            column.append(Block(f"{len(others):,} others", others))
        columns.append(column)
    return columns


def _join(columns: list[list[Block]], links: Sequence[_Link]) -> None:
    """A band that skips a column gets a place in it, so that it crosses no node there."""
    place = {block: index for index, column in enumerate(columns) for block in column}
    block_of = {node: block for block in place for node in block.nodes}
    between = defaultdict[tuple[Block, Block], list[_Link]](list)
    for link in links:
        between[block_of[link.start], block_of[link.end]].append(link)
    passages: dict[tuple[Block, int], Block] = {}
    for (start, end), joined in between.items():
        amount = sum(link.amount for link in joined)
        arcs = sorted({arc for link in joined for arc in link.arcs})
        stops = [start]
        for index in range(place[start] + 1, place[end]):
            if (start, index) not in passages:
                passages[start, index] = Block("", [])
                columns[index].append(passages[start, index])
            stops.append(passages[start, index])
        for one, other in zip(stops, [*stops[1:], end], strict=True):
            band = Band(one, other, amount, arcs, f"{start.name} → {end.name}")
            one.leaving.append(band)
            other.entering.append(band)


def _reduce_crossings(columns: list[list[Block]]) -> None:
    """Sort each column by where its neighbours are, and then each block's bands likewise."""
    height = {block: row / len(column) for column in columns for row, block in enumerate(column)}
    total = sum(block.amount for block in height)

    def sort(column: list[Block], looks_left: bool) -> None:
        def mean_height(block: Block) -> float:
            bands = block.entering if looks_left else block.leaving
            weights = [float(band.amount / total) for band in bands]
            others = [height[band.start if looks_left else band.end] for band in bands]
            weighted = sum(weight * other for weight, other in zip(weights, others, strict=True))
            return weighted / sum(weights) if any(weights) else height[block]

        column.sort(key=mean_height)
        height.update({block: row / len(column) for row, block in enumerate(column)})

    for _ in range(_SWEEPS):
        for column in columns[-2::-1]:
            sort(column, looks_left=False)
        for column in columns[1:]:
            sort(column, looks_left=True)
    for block in height:
        block.leaving.sort(key=lambda band: height[band.end])
        block.entering.sort(key=lambda band: height[band.start])
