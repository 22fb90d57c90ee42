"""Warnings about data that a network holds and its problem does not use."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Any

import numpy as np

from netflow_gui.base.phrases import join_names, quoted
from netflow_gui.model.network import Network
from netflow_gui.model.schema import Feature
from netflow_gui.model.tables import Role


def network_warnings(network: Network) -> list[str]:
    return [*network.reading_notes, *_unused_data(network), *unknown_fields(network)]


def data_held(network: Network, ignoring: frozenset[Feature]) -> Iterator[tuple[Feature, str]]:
    """Each kind of data that the network holds, and a phrase that says where."""
    held = [
        (feature, f"{what} {join_names(holders, name, most=4)}")
        for feature, what, find, name in _data_sources(network, ignoring)
        if feature not in ignoring and len(holders := find())
    ]
    return iter(sorted(held, key=lambda each: list(Feature).index(each[0])))


def _data_sources(
    network: Network, ignoring: frozenset[Feature]
) -> Iterator[tuple[Feature, str, Callable[[], Any], Callable[[Any], str]]]:
    """Each feature with its phrase, a function that finds its holders, and one that names them."""
    nodes, extras, node_name = network.node_table, network.extras, network.node_name
    for table, name_of in ((nodes, node_name), (network.arc_table, network.arc_name)):
        for name, spec in table.schema().items():
            if spec.feature and spec.feature not in ignoring and len(table.filled_rows(name)):
                yield spec.feature, spec.phrase, partial(table.filled_rows, name), name_of
    yield (
        Feature.TERMINALS,
        "the source and sink marks on",
        lambda: np.flatnonzero((nodes.role == int(Role.SOURCE)) | (nodes.role == int(Role.SINK))),
        node_name,
    )
    yield Feature.SLACK, "the slack mark on", lambda: nodes.having(Role.SLACK), node_name
    yield Feature.COMMODITIES, "the commodities", lambda: extras.commodities, lambda each: each.name
    yield Feature.SCENARIOS, "the scenarios", lambda: extras.scenarios, quoted
    yield Feature.BUNDLES, "the bundles", lambda: extras.bundles, lambda each: each.name
    yield (
        Feature.WHOLE_UNITS,
        "the demand for",
        lambda: ["whole units"] if extras.whole_units else [],
        str,
    )
    rows = range(len(network.requirement_table))
    yield Feature.REQUIREMENTS, "the requirements", lambda: rows, network.requirement_name
    yield (
        Feature.EPSILON,
        "the range of",
        lambda: [] if extras.epsilon is None else ["epsilon"],
        str,
    )


def _unused_data(network: Network) -> Iterator[str]:
    uses, nodes = network.problem_type.uses, network.node_table
    for _, phrase in data_held(
        network, ignoring=uses | {Feature.CLOSED, Feature.USER_DATA, Feature.SCENARIOS}
    ):
        yield f"The problem “{network.problem_type.title}” does not use {phrase}."
    if network.problem_type.has_links and len(
        one_way := np.flatnonzero(~network.arc_table.undirected)
    ):
        names = join_names(one_way, lambda arc: network.arc_table.name_of(arc, nodes), most=4)
        yield f"The problem “{network.problem_type.title}” does not use the directions of {names}."
    for slack in nodes.having(Role.SLACK):
        if Feature.SLACK in uses and nodes.supply_range(slack) != (0, 0):
            name = nodes.name[slack]
            yield f"The supply of {name} is not used: as the slack node it balances the others."


def unknown_fields(network: Network) -> Iterator[str]:
    extras, places = network.extras, dict[str, list[str]]()

    def note(fields: Mapping[str, Any] | None, place: str) -> None:
        for field in fields or ():
            places.setdefault(field, []).append(place)

    note(extras.unknown, "the network")
    for row in network.node_table.filled_rows("unknown").tolist():
        note(network.node_table.unknown[row], f"node {network.node_name(row)}")
    for row in network.arc_table.filled_rows("unknown").tolist():
        note(network.arc_table.unknown[row], f"arc {network.arc_name(row)}")
    for row in np.flatnonzero(network.arc_table.commodities).tolist() if extras.commodities else ():
        for name, terms in network.arc_table.commodities[row].items():
            others = {key: value for key, value in terms.items() if key not in ("upper", "cost")}
            note(others, f"{name} on arc {network.arc_name(row)}")
    for commodity in extras.commodities:
        note(commodity.unknown, f"commodity {commodity.name}")
    for bundle in extras.bundles:
        note(bundle.unknown, f"bundle {bundle.name}")
    for row in network.requirement_table.filled_rows("unknown").tolist():
        note(network.requirement_table.unknown[row], f"requirement {network.requirement_name(row)}")
    for field, where in places.items():
        yield (
            f"The unknown field {quoted(field)} of {join_names(where, most=3)} is kept but not "
            "used."
        )
