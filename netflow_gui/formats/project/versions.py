"""The versions of the project format, and which one a network needs."""

from collections.abc import Container, Mapping
from typing import Any

from netflow_gui.model.column_table import Table
from netflow_gui.model.network import Network

LATEST_VERSION = 2

UNUSED = "unused"
"""From version 2 on, the field that keeps those unknown fields whose names have gained a meaning.

An older file may use any name for notes of its own, and they must stay without effect.
"""
NEW_TOP_FIELDS = frozenset({"whole_units", "source", "map", "scenarios", "annotations"})
"""The fields of the whole project that version 1 does not have."""


def version_needed(network: Network) -> int:
    """The oldest version that holds the network, so that older programs can read it too."""
    extras = network.extras
    amounts = (amount for each in extras.commodities for amount in each.supply.values())
    if extras.whole_units or extras.scenarios or extras.map_frame is not None:
        return 2
    if extras.annotations or extras.source or any(isinstance(amount, float) for amount in amounts):
        return 2
    versions = (
        spec.since
        for table in (network.node_table, network.arc_table)
        for name, spec in table.schema().items()
        if spec.since > 1 and len(table.filled_rows(name))
    )
    return max([network.problem_type.since, *versions])


def new_fields(table: type[Table] | Table) -> set[str]:
    return {name for name, spec in table.schema().items() if spec.since > 1}


def set_aside(unknown: Mapping[str, Any], new_names: Container[str]) -> dict[str, Any]:
    """The unknown fields as version 2 writes them."""
    taken = {key: value for key, value in unknown.items() if key in new_names or key == UNUSED}
    free = {key: value for key, value in unknown.items() if key not in taken}
    return free | {UNUSED: taken} if taken else free


def take_back(unknown: Mapping[str, Any]) -> dict[str, Any]:
    """The inverse of `set_aside`."""
    if not isinstance(unknown.get(UNUSED), dict):
        return dict(unknown)
    return {key: value for key, value in unknown.items() if key != UNUSED} | unknown[UNUSED]
