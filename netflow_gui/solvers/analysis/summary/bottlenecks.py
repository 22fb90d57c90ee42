"""The limits that hold an answer back: what one more unit would save, and for how many units."""

import math
import re
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from netflow_gui.base.numbers import INFINITY, Number, magnitude, ratio, show_readable
from netflow_gui.base.progress import Monitor
from netflow_gui.model import edits
from netflow_gui.model.network import Network
from netflow_gui.solvers.analysis.sensitivity.curves import ample_capacity
from netflow_gui.solvers.analysis.sensitivity.effect import effect_between
from netflow_gui.solvers.analysis.summary.section import (
    Items,
    Section,
    section_of,
)
from netflow_gui.solvers.dispatch import runner
from netflow_gui.solvers.problems.extended.proof import DualSolution
from netflow_gui.solvers.problems.extended.solution import PlanSolution
from netflow_gui.solvers.problems.multicommodity.solution import optimal_routing
from netflow_gui.solvers.problems.multicommodity.view import limited_arcs, limited_nodes
from netflow_gui.solvers.problems.single_flow.solution import FlowSolution
from netflow_gui.solvers.problems.single_flow.tables import reduced_costs
from netflow_gui.solvers.reduction.reductions import scale_to_integers
from netflow_gui.solvers.results.result import Result

_MAX_TRIED = 12


class _Limit(NamedTuple):
    """A limit that the answer has reached, with the price that its proof gives it."""

    name: str
    items: Items
    amount: Number
    price: Number
    widened: Callable[[Number], Network] | None = None
    """The network with the limit raised by so much, where solving again tells the true saving."""


def bottleneck_section(result: Result, monitor: Monitor, solves_again: bool) -> list[Section]:
    """Where the network is not solved again, a price only bounds the saving: "at most"."""
    network = result.network
    limits = sorted(_priced_limits(result), key=lambda limit: -limit.price)
    found: list[tuple[_Limit, Number, Number | None]] = []
    for limit in limits[:_MAX_TRIED]:
        monitor(f"Bottlenecks: {limit.name}")
        if limit.widened is None or not solves_again:
            found.append((limit, limit.price, None))
        elif (gain := _gain_of(result, limit.widened, monitor))[0] > 0:
            found.append((limit, *gain))
    if not found:
        return []
    found.sort(key=lambda each: -each[1])
    best, rate, extent = found[0]
    verb = "saves" if network.extras.money.sign > 0 else "earns"
    verb = "raises the flow by" if network.problem_type.maximises_flow else verb
    verb += " at most" if extent is None else ""
    sentence = f"Each unit more on {best.name} {verb} {show_readable(rate)}"
    sentence += (
        "." if extent in (None, INFINITY) else f", for up to {show_readable(extent or 0)} more."
    )
    if len(limits) > _MAX_TRIED:
        sentence += f" These are the best of {len(limits):,} limits that have a price."
    lines = [
        (limit.items, (_as_title(limit.name), limit.amount, rate, _units(extent)))
        for limit, rate, extent in found
    ]
    titles = "Bottleneck", "Limit", f"One more {verb}", "For units"
    return section_of("Bottlenecks", sentence, titles, lines, bar=titles[2])


def _as_title(name: str) -> str:
    return re.sub(
        "^the (capacity of|supply of|demand of|bundle) ", lambda m: f"{m[1].capitalize()} ", name
    )


def _units(extent: Number | None) -> str | Number:
    if extent is None:
        return ""
    return "any number" if extent == INFINITY else extent


def _priced_limits(result: Result) -> Iterator[_Limit]:
    solution = result.solution
    if routing := optimal_routing(result):
        model, prices = routing.routes.model, routing.cheapest.of_limits
        for limit in np.flatnonzero(prices.numerators > 0).tolist():
            items = Items(limited_nodes(model, [limit]), limited_arcs(model, [limit]))
            yield _Limit(model.limit_name(limit), items, model.upper[limit], prices[limit])
    elif isinstance(solution, PlanSolution) and solution.dual is not None:
        yield from _limits_of_plan(solution.network, solution.dual)
    elif isinstance(solution, FlowSolution):
        yield from _limits_of_flow(result, solution)


def _limits_of_plan(network: Network, dual: DualSolution) -> Iterator[_Limit]:
    ranges, closed = network.supply_ranges(), network.closed_arcs
    for kind, row, amount, weight in dual.limits(network, with_costs=True):
        if kind == "upper" and not closed[row]:
            yield _Limit(network.arc_name(row), Items(arcs=[row]), amount, -weight)
        elif kind == "bundle":
            name = network.extras.bundles[row].name
            members = [
                arc
                for arc, names in enumerate(network.arc_table.bundles)
                if names and name in names
            ]
            yield _Limit(f"the bundle {name}", Items(arcs=members), amount, -weight)
        elif kind in ("entering", "leaving"):
            yield _Limit(f"the capacity of {network.node_name(row)}", Items([row]), amount, -weight)
        elif kind == "supply" and row in ranges and amount * weight < 0:
            yield _Limit(
                _range_name(network, row, amount),
                Items([row]),
                magnitude(amount),
                magnitude(weight),
            )


def _limits_of_flow(result: Result, solution: FlowSolution) -> Iterator[_Limit]:
    network, given = solution.network, result.network
    nodes, arcs = network.node_table, network.arc_table
    arc_prices: dict[int, Number]
    node_prices: dict[int, Number]
    if solution.cut is not None:
        arc_prices = dict.fromkeys(solution.cut.arcs.tolist(), 1)
        node_prices = dict.fromkeys(solution.cut.full_nodes.tolist(), 1)
    else:
        reduced, tolls = reduced_costs(solution), solution.tolls
        assert reduced is not None and tolls is not None
        paying = np.flatnonzero((reduced.numerators < 0) & ~network.closed_arcs)
        arc_prices = {arc: -reduced[arc] for arc in paying.tolist()}
        node_prices = {node: tolls[node] for node in tolls.nonzero().tolist()}
    for arc, price in arc_prices.items():
        widened = partial(_with_more, edits.set_arcs, given, arc, "upper", arcs.upper[arc])
        yield _Limit(network.arc_name(arc), Items(arcs=[arc]), arcs.upper[arc], price, widened)
    for node, price in node_prices.items():
        widened = partial(
            _with_more, edits.set_nodes, given, node, "capacity", nodes.capacity[node]
        )
        name = f"the capacity of {network.node_name(node)}"
        yield _Limit(name, Items([node]), nodes.capacity[node], price, widened)
    if solution.prices is None or solution.tolls is None:
        return
    for node, (least, most) in network.supply_ranges().items():
        price, toll = solution.prices[node], solution.tolls[node]
        if price > 0 and 0 < most < INFINITY:
            widened = partial(_with_more, edits.set_nodes, given, node, "supply_max", most)
            yield _Limit(_range_name(network, node, most), Items([node]), most, price, widened)
        elif price + toll < 0 and -INFINITY < least < 0:
            widened = partial(_with_more, edits.set_nodes, given, node, "supply_min", least)
            yield _Limit(
                _range_name(network, node, least), Items([node]), -least, -price - toll, widened
            )
    if network.problem_type.is_transportation and (supplies := network.supplies()).sum() > 0:
        origins = np.flatnonzero(supplies.numerators > 0).tolist()
        spare = min(solution.prices[node] for node in origins)
        for node in (node for node in origins if solution.prices[node] > spare):
            widened = partial(_with_more, edits.set_nodes, given, node, "supply", supplies[node])
            name = _range_name(network, node, 1)
            yield _Limit(
                name, Items([node]), supplies[node], solution.prices[node] - spare, widened
            )


def _range_name(network: Network, node: int, limit: Number) -> str:
    return f"the {'supply' if limit > 0 else 'demand'} of {network.node_name(node)}"


def _with_more(
    edit: Callable[..., Network],
    network: Network,
    row: int,
    column: str,
    limit: Number,
    more: Number,
) -> Network:
    return edit(network, [row], **{column: limit - more if limit < 0 else limit + more})


def _gain_of(
    result: Result, widened: Callable[[Number], Network], monitor: Monitor
) -> tuple[Number, Number]:
    """The gain for each unit more, and for how many units it holds.

    The gain is concave, and straight between multiples of the network's least amount. So the line
    through any later piece meets the first line at or beyond the first corner.
    """

    def gain(more: Number) -> Number:
        effect = effect_between(result, runner.solve_again(widened(more), result, monitor))
        return effect.value if result.network.problem_type.maximises_flow else -effect.cost

    unit = ratio(1, scale_to_integers(result.network).flow_scale)
    if not (rate := ratio(gain(unit), unit)):
        return 0, 0
    extent = ample = math.ceil(ratio(ample_capacity(result.network), unit)) * unit
    while (reached := gain(extent)) < rate * extent:
        slope = ratio(reached - gain(extent - unit), unit)
        extent = math.floor(ratio(reached - slope * extent, (rate - slope) * unit)) * unit
    return rate, INFINITY if extent == ample else ratio(extent, 1)
