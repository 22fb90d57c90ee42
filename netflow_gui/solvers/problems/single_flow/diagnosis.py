"""Why a network is infeasible, in its own numbers, with a remedy where one is obvious."""

from functools import partial

import numpy as np

from netflow_gui.base.graph_search import Neighbours, mask, one_way_ends
from netflow_gui.base.int_arrays import Array
from netflow_gui.base.numbers import show
from netflow_gui.base.phrases import join_names
from netflow_gui.model import edits
from netflow_gui.model.network import Network
from netflow_gui.solvers.results.solution import Cut, Remedy
from netflow_gui.solvers.results.totals import least_to_move

_SIGNS = "A supply is positive and a demand is negative."
SUPPLIES_AS_LIMITS = Remedy("Treat supplies as limits", edits.supplies_as_limits)
DELIVER_WHAT_CAN_BE = Remedy(
    "Deliver what can be delivered", partial(edits.supplies_as_limits, of_demands=True)
)
_ADD_SLACK = Remedy("Add a slack node", edits.add_slack_node)


def unequal_totals(network: Network) -> Cut | None:
    """All nodes as the set at fault, if supplies and demands cannot be equal in total."""
    if not network.supply_ranges() and network.supplies().sum() == 0:
        return None
    rows, none = np.arange(len(network.node_table)), np.zeros(0, np.int64)
    for inward in (False, True):
        if least_to_move(network, rows, inward) > 0:
            return Cut(np.flatnonzero(~network.node_table.closed), none, none, none, 0, inward)
    return None


def diagnose(network: Network, cut: Cut) -> tuple[str, list[Remedy]]:
    if network.problem_type.is_transportation:
        return _competition(network, cut) or _shortfall(network, cut), []
    supply, ranges, unequal = network.supplies(), network.supply_ranges(), unequal_totals(network)
    totals = _totals(network, unequal.inward) if unequal else None
    shortfall = totals or _shortfall(network, cut)
    if not ranges and network.original is None and len(wrong := _wrongly_signed(network)):
        names = join_names(wrong.tolist(), network.node_name)
        if len(wrong) == len(supply.nonzero()):
            fault, title = "Every supply seems to have the wrong sign", "Reverse all signs"
        else:
            fault = f"{names} {_verb(len(wrong), 'seem')} to have the wrong sign"
            title = f"Reverse the sign of {names}" if len(wrong) == 1 else "Reverse those signs"
        remedy = Remedy(title, partial(edits.negate_supplies, rows=wrong))
        return f"{shortfall} {fault}, since the arcs lead the other way. {_SIGNS}", [remedy]
    if unequal is None:
        return shortfall, []
    amounts = [*supply, *(end for ends in ranges.values() for end in ends)]
    if min(amounts) >= 0 or max(amounts) <= 0:
        return f"{totals} All supplies have the same sign. {_SIGNS}", []
    remedies = [DELIVER_WHAT_CAN_BE if unequal.inward else SUPPLIES_AS_LIMITS]
    return shortfall, remedies if ranges else [*remedies, _ADD_SLACK]


def _totals(network: Network, is_short: bool) -> str:
    supply, ranges = network.supplies(), network.supply_ranges()
    # Each range counts at the end that is closest to making the totals equal.
    amounts = [ranges[row][is_short] if row in ranges else b for row, b in enumerate(supply)]
    offered, needed = sum(b for b in amounts if b > 0), -sum(b for b in amounts if b < 0)
    least, most = ("at least ", "at most ") if ranges else ("", "")
    of_supplies, of_demands = (most, least) if is_short else (least, most)
    if not any(least < 0 for least, _ in ranges.values()):
        of_demands = ""
    if not any(most > 0 for _, most in ranges.values()):
        of_supplies = ""
    return (
        f"the totals are unequal. Supplies add up to {of_supplies}{show(offered)} and demands to "
        f"{of_demands}{show(needed)}, a {'shortage' if is_short else 'surplus'} of "
        f"{show(max(offered - needed, needed - offered))}."
    )


def _competition(network: Network, cut: Cut) -> str | None:
    """Who competes for what, if the set at fault has nodes of both sides and no other cause."""
    burden = -network.supplies() if cut.inward else network.supplies()
    side = cut.side
    competitors, scarce_nodes = side[burden.numerators[side] > 0], side[burden.numerators[side] < 0]
    if len(cut.full_nodes) or len(cut.forced_arcs) or not len(competitors) or not len(scarce_nodes):
        return None
    who, what = (
        join_names(nodes.tolist(), network.node_name) for nodes in (competitors, scarce_nodes)
    )
    wanted, offered = show(burden.take(competitors).sum()), show(-burden.take(scarce_nodes).sum())
    if len(competitors) == 1:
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
    beyond = [node for node in cut.full_nodes if burden[node] <= 0]
    own = least_to_move(network, np.setdiff1d(nodes, beyond), cut.inward)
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
        f"{need}, but no {'open ' if network.original else ''}arc "
        f"{'reaches' if cut.inward else 'leaves'} {them}: {stranded} stranded."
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
        are_cut_off = suspects.any() and cut_off(signs)[suspects].all()
        is_convincing = balanced or (suspects == (signs != 0)).all()
        if are_cut_off and is_convincing and not cut_off(reversed_signs).any():
            return np.flatnonzero(suspects)
    return np.array([], np.int64)


def _verb(count: int, verb: str) -> str:
    return f"{verb}s" if count == 1 else verb
