"""Edits of commodities, of their own terms on arcs, and of bundles."""

import dataclasses
from collections.abc import Callable, Collection, Mapping
from functools import partial
from typing import Any

import numpy as np

from netflow_gui.base.errors import InputError
from netflow_gui.base.numbers import INFINITY, Number, not_negative
from netflow_gui.base.phrases import join_names, quoted
from netflow_gui.model.edits import Rows, set_extras, unused_name
from netflow_gui.model.network import Network
from netflow_gui.model.records import COLOURS, Bundle, Commodity
from netflow_gui.model.scenarios import edit_base


def add_commodity(
    network: Network, name: str = "K1", supply: Mapping[str, Number] | None = None
) -> Network:
    known = network.extras.commodities
    used = {colour_of(network, index) for index in range(min(len(known), 4 * len(COLOURS)))}
    colour = next((each for each in COLOURS if each not in used), None)
    is_usual = colour == COLOURS[len(known) % len(COLOURS)]
    name = unused_name(name, {each.name for each in known})
    added = Commodity(name, supply or {}, colour=None if is_usual else colour)
    return set_extras(network, commodities=(*known, added))


def colour_of(network: Network, index: int) -> str:
    return network.extras.commodities[index].colour or COLOURS[index % len(COLOURS)]


def set_commodity(network: Network, index: int, **values: Any) -> Network:
    known = list(network.extras.commodities)
    old = known[index]
    if network.scenario is not None and "name" in values:
        return edit_base(network, partial(set_commodity, index=index, **values))
    if values.get("colour"):
        values["unknown"] = {key: value for key, value in old.unknown.items() if key != "colour"}
    new = known[index] = dataclasses.replace(old, **values)
    network = set_extras(network, commodities=tuple(known))
    if new.name == old.name:
        return network
    _check_name(new.name, [each.name for each in known], "commodity")
    return _rewritten(
        network,
        "commodities",
        lambda terms: {new.name if name == old.name else name: own for name, own in terms.items()},
    )


def delete_commodities(network: Network, indices: Collection[int]) -> Network:
    """The others keep their colours, if they are few enough to be told apart."""
    if network.scenario is not None:
        return edit_base(network, partial(delete_commodities, indices=indices))
    known, kept = network.extras.commodities, list[Commodity]()
    for index, each in enumerate(known):
        if index not in indices:
            keeps = (
                index != len(kept) and len(known) <= len(COLOURS) and "colour" not in each.unknown
            )
            kept.append(
                dataclasses.replace(each, colour=colour_of(network, index)) if keeps else each
            )
    gone = {known[index].name for index in indices}
    network = set_extras(network, commodities=tuple(kept))
    return _rewritten(network, "commodities", lambda terms: _without(terms, gone))


def set_supplies(network: Network, index: int, nodes: Rows, amount: Number) -> Network:
    changed = dict.fromkeys(map(network.node_name, nodes), amount)
    supply = {**network.extras.commodities[index].supply, **changed}
    return set_commodity(network, index, supply={node: b for node, b in supply.items() if b})


def set_trips(network: Network, origin: int, destination: int, amount: Number) -> Network:
    """A cell of the origin-destination table is the commodity with just those two nodes."""
    not_negative(amount)
    ends = network.node_name(origin), network.node_name(destination)
    known, supply = network.extras.trips.get(ends, []), {ends[0]: amount, ends[1]: -amount}
    if not (known := known or _idle_trip(network, ends)):
        return add_commodity(network, " → ".join(ends), supply) if amount else network
    if len(known) > 1:
        names = join_names([network.extras.commodities[each].name for each in known], most=4)
        raise InputError(f"This is the sum of {names}. Type each one's amount in Supplies.")
    index = known[0]
    if amount or network.scenario is not None or network.extras.commodities[index].scenarios:
        return set_commodity(network, index, supply=supply if amount else {})
    return delete_commodities(network, [index])


def _idle_trip(network: Network, ends: tuple[str, str]) -> list[int]:
    """The commodity that has no amounts here, but makes this trip in the base or a scenario."""
    base = network.base or network
    names = {base.extras.commodities[each].name for each in base.extras.trips.get(ends, [])}
    return [
        index
        for index, each in enumerate(network.extras.commodities)
        if not each.supply
        and (each.name in names or any(own.keys() == {*ends} for own in each.scenarios.values()))
    ][:1]


def own_term(network: Network, index: int, arc: int, term: str) -> Number | None:
    """A commodity's own "upper" or "cost" on an arc."""
    terms = network.arc_table.commodities[arc] or {}
    return terms.get(network.extras.commodities[index].name, {}).get(term)


def set_own_term(
    network: Network, index: int, arcs: Rows, term: str, value: Number | None
) -> Network:
    """None leaves it to the arc. An upper bound of 0 bans the commodity."""
    if value is not None and term == "upper":
        value = None if not_negative(value) == INFINITY else value
    if isinstance(value, float):
        raise InputError("A cost must be finite; a limit of 0 bans a commodity.")
    name, table = network.extras.commodities[index].name, network.arc_table

    def changed(terms: Mapping[str, Any]) -> Mapping[str, Any] | None:
        own = _without(terms.get(name, {}), [term]) | ({} if value is None else {term: value})
        return ({**terms, name: own} if own else _without(terms, [name])) or None

    column = [changed(table.commodities[arc] or {}) for arc in arcs]
    return network.replace(arc_table=table.put(np.asarray(arcs, np.int64), commodities=column))


def add_bundle(network: Network, arcs: Rows) -> Network:
    """Its limit starts as the sum of its arcs' limits, which changes nothing."""
    known, table, rows = network.extras.bundles, network.arc_table, np.asarray(arcs, np.int64)
    added = Bundle(unused_name("B1", {each.name for each in known}), table.upper.take(rows).sum())
    table = table.put(rows, bundles=[(*(names or ()), added.name) for names in table.bundles[rows]])
    return set_extras(network.replace(arc_table=table), bundles=(*known, added))


def set_bundle(network: Network, index: int, **values: Any) -> Network:
    if network.scenario is not None and "name" in values:
        return edit_base(network, partial(set_bundle, index=index, **values))
    known = list(network.extras.bundles)
    old = known[index]
    new = known[index] = dataclasses.replace(old, **values)
    _check_name(new.name, [each.name for each in known], "bundle")
    return _rewritten(
        set_extras(network, bundles=tuple(known)),
        "bundles",
        lambda names: tuple(new.name if name == old.name else name for name in names),
    )


def delete_bundles(network: Network, indices: Collection[int]) -> Network:
    if network.scenario is not None:
        return edit_base(network, partial(delete_bundles, indices=indices))
    gone = {network.extras.bundles[index].name for index in indices}
    kept = tuple(each for each in network.extras.bundles if each.name not in gone)
    network = set_extras(network, bundles=kept)
    return _rewritten(network, "bundles", lambda names: tuple(n for n in names if n not in gone))


def leave_bundles(network: Network, arcs: Rows) -> Network:
    table = network.arc_table.put(np.asarray(arcs, np.int64), bundles=[None] * len(arcs))
    return network.replace(arc_table=table)


def bundle_members(network: Network, index: int) -> list[int]:
    name, column = network.extras.bundles[index].name, network.arc_table.bundles
    return [arc for arc in np.flatnonzero(column).tolist() if name in column[arc]]


def _rewritten(network: Network, column: str, change: Callable[[Any], Any]) -> Network:
    old = getattr(network.arc_table, column)
    rows = np.flatnonzero(old)
    values = [change(each) or None for each in old[rows]]
    return network.replace(arc_table=network.arc_table.put(rows, **{column: values}))


def _without(mapping: Mapping[str, Any], keys: Collection[str]) -> dict[str, Any]:
    return {key: value for key, value in mapping.items() if key not in keys}


def _check_name(name: str, names: list[str], what: str) -> None:
    if not name.strip():
        raise InputError(f"A {what} needs a name.")
    if names.count(name) > 1:
        raise InputError(f"There is already a {what} called {quoted(name)}.")
