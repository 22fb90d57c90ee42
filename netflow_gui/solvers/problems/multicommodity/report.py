"""A routing of many commodities in sentences, tables and JSON fields."""

from collections.abc import Iterable, Iterator
from itertools import islice

import numpy as np

from netflow_gui.base.exact_array import ExactArray
from netflow_gui.base.index_lists import IndexLists
from netflow_gui.base.int_arrays import Array, sums_by
from netflow_gui.base.numbers import Number, ratio, show, show_with_decimal
from netflow_gui.base.phrases import join_names, pluralise
from netflow_gui.model.network import Network
from netflow_gui.solvers.problems.multicommodity.routes import Blockage, Routes
from netflow_gui.solvers.results.solution import Table, end_columns


def optimal_message(routes: Routes, cost: Number, value: Number, blockage: Blockage | None) -> str:
    model, ways = routes.model, pluralise(len(routes), "route")
    if not model.wanted:
        return (
            "Nothing to ship: no commodity has both a supply and a demand, so the cost is 0. "
            "Give a commodity a positive amount at one node and a negative one at another."
        )
    text = f"cost {show_with_decimal(cost)} on {ways}, proved by the prices"
    if not model.network.problem_type.amounts_are_limits:
        return f"Optimal: {text}."
    if blockage is None:
        return f"Optimal: all {show(model.wanted)} are carried, at {text}."
    share = model.share_of_wanted(show_with_decimal(value))
    return f"Optimal: {share} are carried, at {text}. {describe_blockage(blockage)}"


def lower_bound_names(network: Network, arcs: Iterable[int]) -> list[str]:
    lower = network.arc_table.lower
    return [f"the lower bound {show(lower[arc])} of {network.arc_name(arc)}" for arc in arcs]


def blocker_names(blockage: Blockage) -> list[str]:
    model = blockage.routes.model
    network, commodities = model.network, model.network.extras.commodities
    blockers = []
    for limit, rate in zip(blockage.limits, blockage.rates, strict=True):
        upper = f"{model.limit_name(limit)} ({show(model.upper[limit])})"
        blockers += [upper] if rate > 0 else lower_bound_names(network, [limit])
    for commodity, arc in dict.fromkeys(blockage.own_limits):
        most, name = model.own[commodity][arc].upper, commodities[commodity].name
        term = f"the limit {show(most)} for" if most else "the ban of"
        blockers.append(f"{term} {name} on {network.arc_name(arc)}")
    return blockers


def describe_blockage(blockage: Blockage) -> str:
    routes, model = blockage.routes, blockage.routes.model
    commodities = model.network.extras.commodities
    if blockers := blocker_names(blockage):
        return f"The rest is blocked by {join_names(blockers, most=4)}."
    short = [k for k, totals in enumerate(model.totals) if routes.delivered[k] < min(totals)]
    names = join_names(short, lambda commodity: commodities[commodity].name, most=4)
    return f"No arcs lead from the remaining supplies of {names} to the remaining demands."


def routing_tables(routes: Routes, prices: ExactArray) -> Iterator[tuple[str, Table]]:
    model, network, loads = routes.model, routes.model.network, routes.loads
    commodities = network.extras.commodities

    def shared(limits: Array) -> Table:
        values = {"Load": loads, "Upper": model.upper, "Price U": prices}
        return {title: list(column.take(limits)) for title, column in values.items()}

    yield (
        "Routes",
        {
            "Commodity": [commodities[each].name for each in routes.commodity.tolist()],
            "Flow": list(routes.amount),
            "Route": [" → ".join(names) for names in routes.node_names()],
        },
    )
    yield "Arcs", end_columns(network, network.arc_table) | shared(np.arange(model.first_bundle))
    others = model.first_bundle + np.flatnonzero(~model.upper.infinite[model.first_bundle :])
    if len(others):
        yield "Limits", {"Limit": [*map(model.limit_name, others.tolist())], **shared(others)}


def blocker_tables(blockage: Blockage | None, is_exact: bool) -> dict[str, Table]:
    if blockage is None or not (limits := blockage.limits):
        return {}
    routes, rates = blockage.routes, blockage.rates
    upper = [routes.model.bound_priced(*each) for each in zip(limits, rates, strict=True)]
    rows: list[tuple[str | Number, ...]] = [
        (routes.model.limit_name(limit), most, rate, ratio(rate * most, 1))
        for limit, most, rate in zip(limits, upper, rates, strict=True)
    ]
    rest = routes.carried - sum(rate * most for rate, most in zip(rates, upper, strict=True))
    if rest and is_exact:
        rows.append(("supplies, demands and own limits", "", "", ratio(rest, 1)))
    titles = "Blocking limit", "Upper" if min(rates) > 0 else "Bound", "σ", "Charge"
    return {"Blockers": dict(zip(titles, zip(*rows, strict=True), strict=True))}


def flows_by_commodity(routes: Routes) -> dict[str, dict[str, Number]]:
    model, count = routes.model, max(routes.model.first_bundle, 1)
    route = np.repeat(np.arange(len(routes)), np.diff(routes.first))
    cells, cell = np.unique(
        routes.commodity[route] * count + (routes.moves >> 1), return_inverse=True
    )
    signed = routes.amount.numerators[route] * np.where(routes.moves & 1, -1, 1)
    sums = sums_by(cell, signed, len(cells))
    commodity, arc = np.divmod(cells[sums != 0], count)
    # A city has a million flows but far fewer different numbers, and each is slow to make.
    numerators = sums[sums != 0].tolist()
    numbers = {each: ratio(each, routes.amount.scale) for each in set(numerators)}
    keys = np.array([str(each) for each in range(count)], object)[arc].tolist()
    pairs = zip(keys, map(numbers.__getitem__, numerators), strict=True)
    sizes = np.bincount(commodity, minlength=model.commodity_count).tolist()
    return {
        each.name: dict(islice(pairs, size))
        for each, size in zip(model.network.extras.commodities, sizes, strict=True)
    }


def routes_by_commodity(routes: Routes) -> dict[str, list[dict[str, object]]]:
    network = routes.model.network
    names = [each.name for each in network.extras.commodities]
    found: dict[str, list[dict[str, object]]] = {name: [] for name in names}
    arcs = IndexLists(routes.first, routes.moves >> 1).lists()
    columns = routes.commodity.tolist(), routes.amount, routes.node_names(), arcs
    for commodity, flow, nodes, used in zip(*columns, strict=True):
        found[names[commodity]].append({"flow": flow, "nodes": nodes, "arcs": used})
    return found


def prices_by_limit(routes: Routes, prices: ExactArray) -> dict[str, dict[str, Number]]:
    """The price U of each shared limit that has one."""
    named: dict[str, dict[str, Number]] = {"arcs": {}, "bundles": {}, "nodes": {}}
    for limit in prices.nonzero().tolist():
        kind, key = routes.model.limit_key(limit)
        named[kind][str(key)] = named[kind].get(str(key), 0) + prices[limit]
    return named


def blocking_limits(blockage: Blockage) -> dict[str, list[object]]:
    keys = [*map(blockage.routes.model.limit_key, blockage.limits)]
    keys += [("arcs", arc) for _, arc in blockage.own_limits]
    kinds = ("arcs", "bundles", "nodes")
    return {kind: [key for each, key in dict.fromkeys(keys) if each == kind] for kind in kinds}
