"""Choosing the simplest problem that has the same plans and the same objective."""

from collections.abc import Sequence
from dataclasses import replace

from netflow_gui.base.numbers import INFINITY, Number, to_number
from netflow_gui.model import edits
from netflow_gui.model.network import Network
from netflow_gui.model.records import Arc, Bundle, Node
from netflow_gui.model.supply_ranges import supply_columns


def as_network(
    nodes: Sequence[Node],
    arcs: Sequence[Arc],
    bundles: Sequence[Bundle],
    *,
    is_maximum: bool,
    whole_units: bool,
) -> Network:
    """Each node is given with both ends of its range."""
    ranges = {node.name: (to_number(node.supply_min), to_number(node.supply_max)) for node in nodes}
    has_fixed_costs = any(node.fixed_cost for node in nodes) or any(arc.fixed_cost for arc in arcs)
    if bundles or whole_units or has_fixed_costs or any(arc.gain != 1 for arc in arcs):
        problem = "min-cost-extended"
    elif is_maximum and (roles := _terminals(ranges, arcs)):
        plain = (replace(node, supply_min=None, supply_max=None) for node in nodes)
        return Network(
            [replace(node, role=roles.get(node.name)) for node in plain],
            [replace(arc, cost=0) for arc in arcs],
            "max-flow",
        )
    elif supplies := _transportation_supplies(ranges, arcs):
        problem, ranges = "transportation", {name: (each, each) for name, each in supplies.items()}
    else:
        problem = "min-cost"
    nodes = [replace(node, **supply_columns(*ranges[node.name])) for node in nodes]
    network = Network(nodes, arcs, problem, bundles=bundles, whole_units=whole_units)
    return edits.set_extras(network, profits=is_maximum)


def _terminals(
    ranges: dict[str, tuple[Number, Number]], arcs: Sequence[Arc]
) -> dict[str, str] | None:
    """The sources and sinks, if the objective is the flow from the ones to the others."""
    free = {name: ends for name, ends in ranges.items() if ends != (0, 0)}
    if not set(free.values()) <= {(0, INFINITY), (-INFINITY, 0), (-INFINITY, INFINITY)}:
        return None
    givers = {name for name, (_, most) in free.items() if most}
    takers = {name for name, (least, _) in free.items() if least}
    candidates = [givers]
    if givers & takers:
        # Arcs may lead back into a single source, as no maximum flow needs to use them.
        is_plain = len(free) == 2 and not any(arc.lower for arc in arcs)
        candidates = [{name} for name in free if is_plain and name in givers]
    for sources in candidates:
        sinks = free.keys() - sources
        if not sources or not sinks or not sinks <= takers:
            continue
        for side, sign in ((sources, -1), (sinks, 1)):
            if all(arc.cost == sign * ((arc.tail in side) - (arc.head in side)) for arc in arcs):
                return dict.fromkeys(sources, "source") | dict.fromkeys(sinks, "sink")
    return None


def _transportation_supplies(
    ranges: dict[str, tuple[Number, Number]], arcs: Sequence[Arc]
) -> dict[str, Number] | None:
    """The supplies of a transportation problem with the same plans, if there is one.

    That problem ships all that the smaller side has, and leaves the rest on the larger side.
    """
    origins, destinations = {arc.tail for arc in arcs}, {arc.head for arc in arcs}
    if origins & destinations or len(origins) + len(destinations) != len(ranges):
        return None
    for larger, smaller, sign in ((origins, destinations, 1), (destinations, origins, -1)):
        offered = {name: sorted(sign * end for end in ranges[name]) for name in larger}
        needed = {name: sorted(-sign * end for end in ranges[name]) for name in smaller}
        amounts = [most for _, most in offered.values()] + [least for least, _ in needed.values()]
        if not all(0 <= amount < INFINITY for amount in amounts):
            continue
        surplus = sum(most for _, most in offered.values()) - sum(e[0] for e in needed.values())
        may_keep = all(least <= 0 for least, _ in offered.values())
        is_exact = all(least == most for least, most in needed.values())
        if surplus == 0 or (surplus > 0 and may_keep and is_exact):
            supplies: dict[str, Number] = {name: sign * most for name, (_, most) in offered.items()}
            supplies.update((name, -sign * least) for name, (least, _) in needed.items())
            return supplies
    return None
