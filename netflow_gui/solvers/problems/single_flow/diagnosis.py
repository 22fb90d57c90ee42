"""Why a network is infeasible, in its own numbers, with a remedy where one is obvious."""

from functools import partial

import numpy as np

from netflow_gui.base.graph_search import Neighbours, mask, one_way_ends
from netflow_gui.base.int_arrays import Array
from netflow_gui.base.numbers import Number, show
from netflow_gui.base.phrases import join_names
from netflow_gui.model import edits
from netflow_gui.model.network import Network
from netflow_gui.solvers.results.solution import Cut, Remedy

_SIGNS = "A supply is positive and a demand is negative."


def unequal_totals(network: Network) -> Cut | None:
    """All nodes as the guilty set, if supplies and demands differ in total."""
    surplus = network.supplies().sum()
    if surplus == 0:
        return None
    none = np.zeros(0, np.int64)
    return Cut(np.arange(len(network.node_table)), none, none, none, 0, inward=surplus < 0)


def diagnose(network: Network, cut: Cut) -> tuple[str, Remedy | None]:
    if network.problem_type.is_transportation:
        return _competition(network, cut) or _shortfall(network, cut), None
    supply = network.supplies()
    totals = _totals(network) if supply.sum() != 0 else None
    shortfall = totals or _shortfall(network, cut)
    if len(wrong := _wrongly_signed(network)):
        names = join_names(wrong.tolist(), network.node_name)
        if len(wrong) == len(supply.nonzero()):
            fault, title = "Every supply seems to have the wrong sign", "Reverse all signs"
        else:
            fault = f"{names} {_verb(len(wrong), 'seem')} to have the wrong sign"
            title = f"Reverse the sign of {names}" if len(wrong) == 1 else "Reverse those signs"
        remedy = Remedy(title, partial(edits.negate_supplies, rows=wrong))
        return f"{shortfall} {fault}, since the arcs lead the other way. {_SIGNS}", remedy
    if totals is None:
        return shortfall, None
    if not (supply.numerators > 0).any() or not (supply.numerators < 0).any():
        return f"{totals} All supplies have the same sign. {_SIGNS}", None
    return totals, Remedy("Add a slack node", edits.add_slack_node)


def _totals(network: Network) -> str:
    supply = network.supplies()
    offered = supply.positive_sum()
    needed = offered - supply.sum()
    gap = "surplus" if offered > needed else "shortage"
    return (
        f"the totals are unequal. Supplies add up to {show(offered)} and demands to "
        f"{show(needed)}, a {gap} of {show(max(offered - needed, needed - offered))}."
    )


def _competition(network: Network, cut: Cut) -> str | None:
    """Who competes for what, if the guilty set has nodes of both sides and no other cause."""
    burden = -network.supplies() if cut.inward else network.supplies()
    side = cut.side
    rivals, prizes = side[burden.numerators[side] > 0], side[burden.numerators[side] < 0]
    if len(cut.full_nodes) or len(cut.forced_arcs) or not len(rivals) or not len(prizes):
        return None
    who, what = (join_names(nodes.tolist(), network.node_name) for nodes in (rivals, prizes))
    wanted, offered = show(burden.take(rivals).sum()), show(-burden.take(prizes).sum())
    if len(rivals) == 1:
        contest = f"{who} depends on {what}: it {'needs' if cut.inward else 'must ship'} {wanted}"
    else:
        contest = f"{who} compete for {what}: they {'need' if cut.inward else 'must ship'} {wanted}"
    text = f"{contest}, but {what} can {'give' if cut.inward else 'take'} only {offered}"
    return (
        f"{text}, and other routes carry at most {show(cut.capacity)}."
        if len(cut.arcs)
        else f"{text}."
    )


def _shortfall(network: Network, cut: Cut) -> str:
    arcs, nodes = network.arc_table, sorted({*cut.side, *cut.full_nodes})
    burden = -network.supplies() if cut.inward else network.supplies()
    beyond = [node for node in cut.full_nodes if burden[node] < 0]
    own: Number = burden.take(np.setdiff1d(nodes, beyond)).sum()
    forced = arcs.lower.take(cut.forced_arcs).sum()
    names = join_names(sorted(map(network.node_name, nodes)))
    them = "it" if len(nodes) == 1 else "them"
    need = (
        f"{names} {_verb(len(nodes), 'need') if cut.inward else 'must send'} {show(own + forced)}"
    )
    if forced:
        bounds = join_names(cut.forced_arcs, network.arc_name, most=3)
        share = f" ({show(forced)} of it" if own > 0 else " ("
        need += f"{share}{' ' if own > 0 else ''}for the lower bound of {bounds})"
    if len(cut.arcs) or len(cut.full_nodes):
        text = f"{need}, but at most {show(cut.capacity + forced)} can "
        text += f"reach {them}" if cut.inward else f"leave {them}"
        if len(cut.full_nodes):
            text += (
                f", given the capacity of {join_names(cut.full_nodes, network.node_name, most=3)}"
            )
        return f"{text}."
    stranded = "it is" if len(nodes) == 1 else "they are"
    return (
        f"{need}, but no arc {'reaches' if cut.inward else 'leaves'} {them}: {stranded} stranded."
    )


def _wrongly_signed(network: Network) -> Array:
    """Nodes whose supplies can go nowhere, and all can once their signs are reversed."""
    supply, arcs, count = network.supplies(), network.arc_table, len(network.node_table)
    tail, head = one_way_ends(arcs.tail, arcs.head, arcs.undirected)
    onward, backward = Neighbours(tail, head, count), Neighbours(head, tail, count)

    def cut_off(signs: Array) -> Array:
        reached = onward.reach(np.flatnonzero(signs > 0))
        reaching = backward.reach(np.flatnonzero(signs < 0))
        return ((signs > 0) & ~reaching) | ((signs < 0) & ~reached)

    signs = (supply.numerators > 0).astype(int) - (supply.numerators < 0)
    dead_end = np.where(signs > 0, ~mask(tail, count), ~mask(head, count)) & (signs != 0)
    for suspects in (signs != 0, dead_end):
        reversed_signs = np.where(suspects, -signs, signs)
        balanced = supply.sum() == 2 * supply.take(np.flatnonzero(suspects)).sum()
        hopeless = suspects.any() and cut_off(signs)[suspects].all()
        telling = balanced or (suspects == (signs != 0)).all()
        if hopeless and telling and not cut_off(reversed_signs).any():
            return np.flatnonzero(suspects)
    return np.array([], np.int64)


def _verb(count: int, verb: str) -> str:
    return f"{verb}s" if count == 1 else verb
