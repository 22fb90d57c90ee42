"""What a person decides in Jewell's method: the direct paths, the exchange, and θ."""

from collections.abc import Mapping, Sequence
from functools import partial

from netflow_gui.base.numbers import Number, magnitude, show
from netflow_gui.base.phrases import join_names
from netflow_gui.solvers.methods.jewell.incidence import IncidenceTable
from netflow_gui.solvers.methods.jewell.layers import FEEDER, Chain, Layers
from netflow_gui.solvers.methods.jewell.moves import (
    Labelling,
    direct_chain,
    direct_edges,
    labelling_of,
)
from netflow_gui.solvers.methods.jewell.wording import Wording
from netflow_gui.solvers.reduction.reductions import scale_to_integers
from netflow_gui.solvers.steps.questions import PathRules, PracticeQuestion


def commodity(layers: Layers) -> PracticeQuestion:
    names = [each.name for each in layers.model.network.extras.commodities]

    def objection(layer: int) -> str | None:
        if direct_chain(layers, layer):
            return None
        if waiting := layers.waiting_supplies(layer):
            name, potential = layers.model.network.node_name, layers.duals.potentials[layer]
            nodes = join_names(waiting, lambda node: f"{name(node)} (V = {show(potential[node])})")
            return (
                f"{names[layer]} cannot start from {nodes}: a feeder is inactive while V is above "
                f"V₀ = {show(layers.duals.source)}."
            ) + (" Its other supplies have no open path." if _open(layers, layer)[0] else "")
        if not _open(layers, layer)[0]:
            return f"All of {names[layer]} has been sent."
        return (
            f"{names[layer]} has no path of active, uncoupled branches with room from a supply to "
            "a demand."
        )

    hint = "Look for dashed or solid stripes that lead from a supply with V = V₀ to a demand."
    return PracticeQuestion(
        "commodity", "word", "Which commodity can send direct flow?", objection, hint, names
    )


def moves_of(layers: Layers, chain: Chain) -> list[int]:
    return [layers.branches[chain.layer][edge >> 1].move ^ edge & 1 for edge in chain.edges[1:-1]]


def direct_path(layers: Layers, known: Chain) -> PracticeQuestion:
    layer, network = known.layer, layers.model.network
    starts, goals, _ = _open(layers, layer)
    rules = PathRules(
        scale_to_integers(network), list(starts), list(goals), partial(_blocked, layers, layer)
    )
    prompt = f"Click a path for {Wording(layers).commodity(layer)}, from a supply to a demand."
    rule = "Go along active branches that have room and are not coupled, or against its own flow."
    return rules.question(prompt, rule, moves_of(layers, known))


def along(layers: Layers, layer: int, path: Sequence[int]) -> Labelling:
    (starts, goals, edges) = _open(layers, layer)
    model = layers.model
    nodes = [int(model.start[path[0]]), *model.end[list(path)].tolist()]
    chain = Chain(layer, (starts[nodes[0]], *map(edges.__getitem__, path), goals[nodes[-1]]), 1)
    return labelling_of(layers, chain, [*chain.edges])


def exchange_gain(
    layers: Layers, table: IncidenceTable, amounts: Mapping[Chain, Number], gain: Number
) -> PracticeQuestion:
    def objection(answer: Number) -> str | None:
        if answer > gain:
            return (
                f"{show(answer)} is too much: any δ that gave it would break a column or a bound."
            )
        return f"{show(answer)} is too little: other δ give more." if answer < gain else None

    aim = "of the shortfall can be made up" if layers.shortfalls else "more can be delivered"
    rows = [row + 1 for row, chain in enumerate(table.chains) if chain in amounts]
    hint = (
        "Where a column allows nothing more, each + must be paid for by a − in another row. "
        f"One best choice uses only row{'s' if len(rows) > 1 else ''} {join_names(rows)}."
    )
    reason = Wording(layers).amounts(table.chains, amounts)
    prompt = f"Solve the table. How much {aim}?"
    return PracticeQuestion("exchange", "number", prompt, objection, hint, reason=reason)


def _open(layers: Layers, layer: int) -> tuple[dict[int, int], dict[int, int], dict[int, int]]:
    """Return the usable edges: from the source and to the sink by node, and the rest by move."""
    starts = {}
    goals = {}
    edges = dict[int, int]()
    for edge, start, end in direct_edges(layers, layer):
        if (move := layers.branches[layer][edge >> 1].move) != FEEDER:
            if edge & 1 or move not in edges:
                edges[move ^ edge & 1] = edge
        elif start == layers.source:
            starts[end] = edge
        elif end == layers.sink:
            goals[start] = edge
    return starts, goals, edges


def _blocked(layers: Layers, layer: int, move: int) -> str | None:
    if move in _open(layers, layer)[2]:
        return None
    model, branches = layers.model, layers.branches[layer]
    name = model.network.arc_name(move >> 1)
    kind = Wording(layers).commodity(layer)
    index = next((index for index, branch in enumerate(branches) if branch.move == move), None)
    if index is None:
        return f"{kind} cannot go that way on {name}, and has no flow there that can be taken back."
    if slack := layers.slacks[layer][index]:
        state = "inactive" if slack > 0 else "overactive"
        return (
            f"{name} is {state} for {kind}: its cost and the fall in potential differ by "
            f"{show(magnitude(slack))}."
        )
    for limit in branches[index].limits:
        if not layers.room(limit, 1):
            state = "coupled" if layers.spare(limit, 1) else "full"
            return (
                f"{name} is closed: {Wording(layers).limit(limit)} is {state}, at "
                f"{show(layers.load[limit])}."
            )
    return f"{name} is at its own limit for {kind}, {show(branches[index].upper)}."
