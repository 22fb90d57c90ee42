"""The incidence table of Fig. IV.5: a small linear program whose optimum is the best exchange."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

from netflow_gui.base.numbers import INFINITY, Number, ratio
from netflow_gui.solvers.methods.jewell.layers import Chain, Layers

_MAX_ROWS, _MAX_TRIALS = 10, 5_000


class Constraint(NamedTuple):
    """A column of the table: the sum of entry × δ over the rows stands in `relation` to `bound`."""

    subject: int | tuple[int, int]
    """A mutual limit, or a layer and one of its residual edges."""
    entries: tuple[int, ...]
    relation: str
    bound: Number


class IncidenceTable(NamedTuple):
    """Maximise the sum of gain × δ, with each δ between 0 and its row's bound."""

    chains: Sequence[Chain]
    gains: Sequence[int]
    bounds: Sequence[Number]
    constraints: Sequence[Constraint]
    is_complete: bool
    """Otherwise there were too many chains and loops, and it has only those that are used."""


def incidence_table(layers: Layers, used: Collection[Chain]) -> IncidenceTable:
    """The table of the chains and loops in `used`, and of their rivals if those are few."""
    rivals = _rivals(layers)
    is_complete = rivals is not None and len({*rivals, *used}) <= _MAX_ROWS
    chains = sorted({*used, *(rivals or () if is_complete else ())}, key=lambda c: (-c.delivers, c))
    bounds = [min(layers.own_residual(c.layer, edge) for edge in c.edges) for c in chains]
    constraints = [*_mutual_constraints(layers, chains), *_shared_branches(layers, chains)]
    # Step (12b): what limits just one row becomes that row's bound, and the redundant goes.
    for each in constraints:
        rows = [row for row, entry in enumerate(each.entries) if entry]
        most = ratio(each.bound, each.entries[rows[0]])
        if len(rows) == 1 and most > 0:
            bounds[rows[0]] = min(bounds[rows[0]], most)
    kept = [
        each for each in constraints if _can_bind(each, bounds) or each.subject in layers.shortfalls
    ]
    return IncidenceTable(chains, [*map(layers.gain, chains)], bounds, kept, is_complete)


def _can_bind(constraint: Constraint, bounds: Sequence[Number]) -> bool:
    sign = -1 if constraint.relation == "≥" else 1
    pairs = zip(constraint.entries, bounds, strict=True)
    harmful = [(sign * entry, bound) for entry, bound in pairs if sign * entry > 0]
    return (
        constraint.relation == "="
        or any(bound == INFINITY for _, bound in harmful)
        or sum(entry * bound for entry, bound in harmful) > sign * constraint.bound
    )


def _mutual_constraints(layers: Layers, chains: Sequence[Chain]) -> Iterator[Constraint]:
    changes = [*map(layers.incidence, chains)]
    for limit in sorted({limit for each in changes for limit in each}):
        entries = tuple(each.get(limit, 0) for each in changes)
        rise, fall = layers.room(limit, 1), layers.room(limit, -1)
        if rise == fall == 0:
            yield Constraint(limit, entries, "=", 0)
            continue
        if rise != INFINITY:
            yield Constraint(limit, entries, "≤", rise)
        if fall != INFINITY:
            yield Constraint(limit, entries, "≥", -fall)


def _shared_branches(layers: Layers, chains: Sequence[Chain]) -> Iterator[Constraint]:
    """The columns L⁺ and L⁻ that several rows meet. Of equal columns, the tightest will do."""
    counts = Counter((chain.layer, edge) for chain in chains for edge in chain.edges)
    seen = set[tuple[int, ...]]()
    for layer, edge in sorted(counts, key=lambda subject: layers.own_residual(*subject)):
        entries = tuple(int(chain.layer == layer and edge in chain.edges) for chain in chains)
        room = layers.own_residual(layer, edge)
        if counts[layer, edge] > 1 and room != INFINITY and entries not in seen:
            seen.add(entries)
            yield Constraint((layer, edge), entries, "≤", room)


def _rivals(layers: Layers) -> list[Chain] | None:
    """Steps (7) to (11b): the chains and loops that meet a tight limit, unless there are many."""
    found = dict[Chain, Mapping[int, int]]()
    trials = (each for layer in range(len(layers.branches)) for each in _walks(layers, layer))
    for count, chain in enumerate(trials):
        if count > _MAX_TRIALS:
            return None
        if chain is not None and any(map(layers.is_tight, changes := layers.incidence(chain))):
            found[chain] = changes
    while True:
        # A row is of no use if it needs room where there is none, and no other row makes any.
        ways = {(g, times > 0) for changes in found.values() for g, times in changes.items()}
        kept = {
            chain: changes
            for chain, changes in found.items()
            if all(layers.room(g, times) or (g, times < 0) in ways for g, times in changes.items())
        }
        if len(kept) == len(found):
            return list(kept)
        found = kept


def _walks(layers: Layers, layer: int) -> Iterator[Chain | None]:
    """Yield each chain and loop of a layer, and None for each other step of the search."""
    edges = [each[:3] for each in layers.open_edges(layer)]
    leaving: dict[int, list[tuple[int, int]]] = {}
    for edge, start, end in edges:
        leaving.setdefault(start, []).append((edge, end))
    for first, start, end in edges:
        goals = {start: 0}
        if start >= layers.source:
            goals |= {layers.sink: 1} if start == layers.source else {layers.source: -1}
        waiting: list[tuple[tuple[int, ...], tuple[int, ...]]] = [((first,), (end,))]
        while waiting:
            path, nodes = waiting.pop()
            delivers = goals.get(nodes[-1])
            # A loop is met once from each of its edges, and counts only from the least.
            is_new = delivers or (delivers == 0 and first == min(path))
            yield Chain(layer, path, delivers or 0) if is_new else None
            if nodes[-1] != start:
                waiting += [
                    ((*path, edge), (*nodes, node))
                    for edge, node in leaving.get(nodes[-1], ())
                    if node not in nodes
                    and edge != path[-1] ^ 1
                    and (edge > first or len(goals) > 1)
                ]
