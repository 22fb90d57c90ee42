"""Scenarios: named sets of changes to the numbers of a base network.

`with_scenario` gives the network as it is in one scenario. That network can be edited, solved and
drawn like any other, and remembers its base. `base_of` then sorts the edits: changed numbers and
closures belong to the scenario, and everything else to the base. A node or arc that is added in a
scenario is closed in the base, and an added requirement or commodity asks for nothing there.
"""

import dataclasses
from collections.abc import Callable, Iterator
from typing import Any

from netflow_gui.base.errors import InputError
from netflow_gui.base.numbers import show_short
from netflow_gui.base.phrases import join_names, quoted
from netflow_gui.model import edits
from netflow_gui.model.network import Network
from netflow_gui.model.records import ByScenario, Commodity, Factor
from netflow_gui.model.scenarios import record_changes, row_changes
from netflow_gui.model.validation import check_rules

BASE_TITLE = "Base"
"""What lists and tables call the network without any scenario."""

_TABLES = "node_table", "arc_table", "requirement_table"
_RECORDS = "commodities", "bundles"


def with_scenario(network: Network, name: str | None) -> Network:
    """The network in the named scenario, or its base for None."""
    base = base_of(network)
    if name is None:
        return base
    if name not in (names := base.extras.scenarios):
        known = (
            f"The scenarios are {join_names(names, quoted, most=8)}." if names else "It has none."
        )
        raise InputError(f"The project has no scenario {quoted(name)}. {known}")
    tables = {part: row_changes.applied(getattr(base, part), name) for part in _TABLES}
    records = {part: record_changes.applied(getattr(base.extras, part), name) for part in _RECORDS}
    try:
        check_rules(tables["node_table"], tables["arc_table"])
    except InputError as error:
        raise error.at(f"In the scenario {quoted(name)}") from None
    return edits.set_extras(base, **records).replace(**tables, scenario=name, base=base)


def base_of(network: Network) -> Network:
    """The base, with the scenario's changes brought up to date."""
    if (name := network.scenario) is None or (base := network.base) is None:
        return network
    tables = {
        part: row_changes.recorded(getattr(network, part), getattr(base, part), name)
        for part in _TABLES
    }
    commodities = _commodities_as_named_in(network, base)
    return edits.set_extras(
        network,
        commodities=record_changes.recorded(network.extras.commodities, commodities, name),
        bundles=record_changes.recorded(network.extras.bundles, base.extras.bundles, name),
    ).replace(**tables, scenario=None, base=None)


def edit_base(network: Network, edit: Callable[[Network], Network]) -> Network:
    """Edit the base, and come back to the scenario.

    Commodities and bundles are known by their names, so they are renamed and deleted this way.
    """
    return with_scenario(edit(base_of(network)), network.scenario)


def add_scenario(network: Network, name: str) -> Network:
    """Begin a scenario as a copy of the one in view, or of the base, and show it."""
    base, shown = base_of(network), network.scenario
    name = checked_name(base, name)
    base = _rewritten(
        base, lambda own: {**own, name: own[shown]} if shown and shown in own else own
    )
    return with_scenario(edits.set_extras(base, scenarios=(*base.extras.scenarios, name)), name)


def with_changes_as_scenario(network: Network, name: str, changed: Network) -> Network:
    """The base, with one more scenario in which it has the numbers of a changed copy of it."""
    base = base_of(network)
    refusal = InputError(
        "A scenario can change only numbers and closures, of the same nodes, arcs, commodities, "
        "bundles and requirements."
    )
    tables, records = {}, {}
    for part in _TABLES:
        own, table = getattr(base, part), getattr(changed, part)
        if table.differences(own) - {"scenarios", "key", *row_changes.variable_columns(table)}:
            raise refusal
        tables[part] = dataclasses.replace(table, key=own.key, scenarios=own.scenarios)
    for part in _RECORDS:
        own, given = getattr(base.extras, part), getattr(changed.extras, part)
        if [each.name for each in own] != [each.name for each in given]:
            raise refusal
        records[part] = tuple(
            dataclasses.replace(new, scenarios=old.scenarios)
            for old, new in zip(own, given, strict=True)
        )
    return base_of(edits.set_extras(add_scenario(base, name), **records).replace(**tables))


def rename_scenario(network: Network, old: str, new: str) -> Network:
    base, shown = base_of(network), network.scenario
    new = old if new.strip() == old else checked_name(base, new)
    base = _rewritten(base, lambda own: {new if k == old else k: v for k, v in own.items()})
    names = tuple(new if each == old else each for each in base.extras.scenarios)
    return with_scenario(edits.set_extras(base, scenarios=names), new if shown == old else shown)


def delete_scenario(network: Network, name: str) -> Network:
    base, shown = base_of(network), network.scenario
    base = _rewritten(base, lambda own: {k: v for k, v in own.items() if k != name})
    names = tuple(each for each in base.extras.scenarios if each != name)
    return with_scenario(edits.set_extras(base, scenarios=names), None if shown == name else shown)


def describe_scenario(network: Network, name: str, if_none: str = "no changes") -> str:
    """Such as "closed: Depot 2; supply ×1.1: C1, C2 and 28 more"."""
    groups = dict[str, list[str]]()
    for holder, changes in _all_changes(base_of(network), name):
        for phrase in dict.fromkeys(_phrase(*each) for each in changes):
            groups.setdefault(phrase, []).append(holder)
    parts = [f"{phrase}: {join_names(names, most=3)}" for phrase, names in groups.items()]
    return "; ".join(parts) or if_none


def checked_name(network: Network, name: str) -> str:
    if not (name := name.strip()):
        raise InputError("A scenario needs a name.")
    if name in (BASE_TITLE, *network.extras.scenarios):
        raise InputError(f"The name {quoted(name)} is taken.")
    return name


def _all_changes(base: Network, name: str) -> Iterator[tuple[str, list[tuple[str, Any]]]]:
    """The name of each thing that the scenario changes, with a word for each change."""
    namers = base.node_name, base.arc_name, base.requirement_name
    for part, name_of in zip(_TABLES, namers, strict=True):
        for row, changes in row_changes.changes_in(getattr(base, part), name):
            is_demand = part == "node_table" and base.node_table.supply_range(row)[0] < 0
            words = [(_word(column, is_demand), change) for column, change in changes.items()]
            yield name_of(row), words
    for part, word in zip(_RECORDS, ("amount", "limit"), strict=True):
        for each in getattr(base.extras, part):
            if name in each.scenarios:
                yield each.name, [(word, change) for change in each.scenarios[name].values()]


def _word(column: str, is_demand: bool) -> str:
    if column.startswith("supply"):
        return "demand" if is_demand else "supply"
    words = {"flow": "requirement", "upper": "capacity", "lower": "lower bound"}
    return words.get(column, column.replace("_", " "))


def _phrase(word: str, change: Any) -> str:
    if word == "closed":
        return "closed" if change else "opened"
    return f"{word} ×{show_short(change.times)}" if isinstance(change, Factor) else f"other {word}"


def _commodities_as_named_in(network: Network, base: Network) -> tuple[Commodity, ...]:
    """The base's commodities, after the renaming and deleting of nodes in the scenario."""
    nodes, old = network.node_table, base.node_table
    if nodes.name is old.name:
        return base.extras.commodities
    rows = nodes.rows_of(old.key)
    names = dict(zip(old.name[rows >= 0], nodes.name[rows[rows >= 0]], strict=True))
    return tuple(each.with_nodes_named(names) for each in base.extras.commodities)


def _rewritten(network: Network, rewrite: Callable[[ByScenario], ByScenario]) -> Network:
    tables = {part: row_changes.rewritten(getattr(network, part), rewrite) for part in _TABLES}
    records = {
        part: record_changes.rewritten(getattr(network.extras, part), rewrite) for part in _RECORDS
    }
    return edits.set_extras(network, **records).replace(**tables)
