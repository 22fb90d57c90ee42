"""Seeded families of networks at any size, as plain arrays."""

import math
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from netflow_gui import Network, load
from netflow_gui.base.exact_array import ExactArray
from netflow_gui.model.tables import ArcTable, NodeTable, Role


@dataclass(frozen=True)
class Instance:
    tail: np.ndarray
    head: np.ndarray
    upper: np.ndarray
    cost: np.ndarray
    supply: np.ndarray
    lower: np.ndarray | None = None

    @classmethod
    def of(cls, network):
        arcs, nodes = network.arc_table, network.node_table
        signs = (nodes.role == Role.SOURCE).astype(np.int64) - (nodes.role == Role.SINK)
        supply = signs if network.problem_type.maximises_flow else nodes.supply.numerators
        upper = np.where(arcs.upper.infinite, abs(supply).sum(), arcs.upper.numerators)
        return cls(arcs.tail, arcs.head, upper, arcs.cost.numerators, supply, arcs.lower.numerators)

    def network(self, problem):
        """For a maximum flow, supplies mark the sources and demands the sinks."""
        count, columns = len(self.supply), {"upper": ExactArray(self.upper)}
        if problem != "max-flow":
            columns["cost"] = ExactArray(self.cost)
        if problem.endswith("max-flow"):
            marks = {
                "role": np.select([self.supply > 0, self.supply < 0], [Role.SOURCE, Role.SINK])
            }
        else:
            marks = {"supply": ExactArray(self.supply)}
        if self.lower is not None:
            columns["lower"] = ExactArray(self.lower)
        return Network(problem=problem).replace(
            node_table=NodeTable.create(count, name=map(str, range(1, count + 1)), **marks),
            arc_table=ArcTable.create(len(self.tail), tail=self.tail, head=self.head, **columns),
        )


def netgen(arcs):
    """NETGEN-8: eight arcs for each node, and √n sources and √n sinks."""
    import pynetgen

    nodes = arcs // 8
    ends = round(math.sqrt(nodes))
    path = Path(tempfile.gettempdir()) / f"netflow-benchmark-netgen-{arcs}.min"
    if not path.exists():
        shape = {"nodes": nodes, "sources": ends, "sinks": ends, "density": arcs}
        data = {"mincost": 1, "maxcost": 10_000, "supply": 1000 * ends, "mincap": 1, "maxcap": 1000}
        pynetgen.netgen_generate(seed=13502460, fname=str(path), hicost=100, **shape, **data)
    return Instance.of(load(path))


def grid(arcs):
    """A square grid with arcs both ways, and suppliers and customers scattered over it."""
    rng, side = np.random.default_rng(1), round(math.sqrt(arcs / 4)) + 1
    tail, head = _both_ways(*_lattice(side))
    upper, cost = rng.integers(300, 1000, len(tail)), rng.integers(1, 10_000, len(tail))
    return _sorted(tail, head, upper, cost, _scattered(rng, side * side, side, 300))


def road(arcs):
    """Sparse and planar, with lengths for costs, and a few fast, wide roads among slow ones."""
    rng, side = np.random.default_rng(2), round(math.sqrt(arcs / 2.8)) + 1
    one, other = _lattice(side)
    column, is_across = one % side, other == one + 1
    is_main = np.where(is_across, one // side, column) % 12 == 0
    # Every node keeps a way north or west, so that all stay connected.
    goes_west = rng.random(side * side) < 0.5
    is_needed = (goes_west[other] == is_across) | (column == 0) & ~is_across | (other < side)
    kept = is_main | is_needed | (rng.random(len(one)) < 0.33)
    places = np.arange(side * side) % side + 1j * (np.arange(side * side) // side)
    places = places + rng.normal(scale=0.25, size=(side * side, 2)) @ [1, 1j]
    minutes = (abs(places[one] - places[other]) * np.where(is_main, 300, 1000)).astype(int) + 1
    upper, cost = np.tile(np.where(is_main, 400, 100)[kept], 2), np.tile(minutes[kept], 2)
    supply = _scattered(rng, side * side, max(side // 4, 2), 40)
    return _sorted(*_both_ways(one[kept], other[kept]), upper, cost, supply)


def torus(arcs):
    """Like GOTO: a grid on a torus, cut open between one source and one sink, and nearly full.

    Long arcs along the flow are cheap for their length and narrow. A dear path through all nodes
    keeps it feasible.
    """
    rng, nodes = np.random.default_rng(3), arcs // 8
    high = max(round(nodes ** (1 / 3)), 3)
    wide = nodes // high
    source, sink, cells = wide * high, wide * high + 1, np.arange(wide * high)
    x, y = cells // high, cells % high
    tails, heads, uppers, costs = [], [], [], []

    def add(tail, head, most_upper, most_cost):
        tails.append(tail)
        heads.append(head)
        uppers.append(rng.integers(1, most_upper + 1, len(tail)))
        costs.append(rng.integers(0, most_cost + 1, len(tail)))

    for jump in range(1, 6):
        add(cells, np.where(x + jump < wide, cells + jump * high, sink), 1000 >> (jump - 1), 10_000)
        add(np.full(high, source), (jump - 1) * high + np.arange(high), 1000, 10_000)
    for jump in (1, 2):
        add(cells, x * high + (y + jump) % high, 1000, 8)
    supply = np.zeros(sink + 1, np.int64)
    supply[source], supply[sink] = 1900 * high, -1900 * high
    path = np.concatenate([[source], cells, [sink]])
    tails.append(path[:-1])
    heads.append(path[1:])
    uppers.append(np.full(len(path) - 1, supply[source]))
    costs.append(np.full(len(path) - 1, 10_000 // high))
    return _sorted(*map(np.concatenate, (tails, heads, uppers, costs)), supply)


def transport(arcs):
    """Every origin has a route to every destination."""
    rng, side = np.random.default_rng(4), round(math.sqrt(arcs))
    offered = rng.integers(1, 1000, side)
    supply = np.concatenate([offered, -rng.permutation(offered)])
    tail, head = np.repeat(np.arange(side), side), side + np.tile(np.arange(side), side)
    return Instance(tail, head, np.full(side**2, 1000), rng.integers(1, 10_000, side**2), supply)


def frames(arcs):
    """Like GENRMF: grids of wide arcs, each joined to the next by narrow, shuffled ones."""
    rng, side = np.random.default_rng(5), round((arcs / 5) ** (1 / 3))
    size, count = side * side, max(round(arcs / 5 / side**2), 2)
    tail, head = (
        (size * np.arange(count)[:, None] + ends).ravel() for ends in _both_ways(*_lattice(side))
    )
    onward = np.concatenate([size * frame + rng.permutation(size) for frame in range(1, count)])
    upper = np.append(np.full(len(tail), 1000 * size), rng.integers(1, 1000, len(onward)))
    supply = np.zeros(size * count, np.int64)
    supply[[0, -1]] = 1, -1
    tail, head = np.append(tail, np.arange(len(onward))), np.append(head, onward)
    return _sorted(tail, head, upper, np.zeros_like(upper), supply)


FAMILIES = {"NETGEN": netgen, "grid": grid, "road": road, "torus": torus, "transport": transport}
MAX_FLOW_FAMILIES = FAMILIES | {"frames": frames}
MAX_NETGEN_ARCS = 131_072


def _lattice(side):
    cells = np.arange(side * side).reshape(side, side)
    one = np.concatenate([cells[:, :-1].ravel(), cells[:-1].ravel()])
    return one, np.concatenate([cells[:, 1:].ravel(), cells[1:].ravel()])


def _both_ways(one, other):
    return np.concatenate([one, other]), np.concatenate([other, one])


def _scattered(rng, count, pairs, amount):
    supply, chosen = np.zeros(count, np.int64), rng.choice(count, 2 * pairs, replace=False)
    supply[chosen[:pairs]], supply[chosen[pairs:]] = amount, -amount
    return supply


def _sorted(tail, head, upper, cost, supply):
    """Sort the arcs by tail, as they usually are in files."""
    order = np.lexsort((head, tail))
    return Instance(tail[order], head[order], upper[order], cost[order], supply)
