"""What tables and graph files hold. Other data is refused if the answer needs it, or else named."""

from collections.abc import Iterator

import numpy as np

from netflow_gui.base.errors import InputError
from netflow_gui.model.column_table import Table
from netflow_gui.model.network import Network
from netflow_gui.model.schema import ColumnSpec, Feature, ValueType
from netflow_gui.model.tables import ArcTable, NodeTable
from netflow_gui.model.unused_data import data_held, unknown_fields

DATA_PREFIX = "data:"
"""Stands before the title of one of the user's own columns, if that title would get a role."""

_PLAIN_TYPES = (ValueType.NUMBER, ValueType.LIMIT, ValueType.FLAG, ValueType.CHOICE)


def plain_columns(table: type[Table] | Table) -> dict[str, ColumnSpec]:
    """The columns that state the problem with one number or word in each row."""
    return {
        name: spec
        for name, spec in table.schema().items()
        if spec.value_type in _PLAIN_TYPES and not spec.is_start and not spec.is_drawing
    }


PLAIN_DATA = frozenset(
    spec.feature
    for table in (NodeTable, ArcTable)
    for spec in plain_columns(table).values()
    if spec.feature
) | {Feature.TERMINALS, Feature.SLACK, Feature.EPSILON, Feature.WHOLE_UNITS, Feature.USER_DATA}
"""The features that both tables and graph files hold."""


def loss_warnings(
    network: Network, holds: frozenset[Feature], title: str, has_positions: bool
) -> Iterator[str]:
    """Name what a format leaves out. Raise InputError if that would change the answer."""
    for feature, phrase in data_held(network, ignoring=holds):
        if network.problem_type.heeds(feature):
            raise InputError(f"{title} cannot hold {phrase}. Save it as .netflow.")
        yield f"The file leaves out {phrase}."
    if network.start_columns_in_use:
        yield "The file leaves out the starting values."
    if not has_positions and not np.isnan(network.node_table.x).all():
        yield "The file leaves out the drawing's positions."
    else:
        arcs = network.arc_table
        if not np.isnan([arcs.bend, arcs.label_along, arcs.label_aside]).all():
            yield "The file leaves out the arcs' bends and their labels' places."
    if network.node_table.colour.any() or network.arc_table.colour.any():
        yield "The file leaves out the colours of the nodes and arcs."
    if network.extras.annotations:
        yield "The file leaves out the texts on the canvas."
    if network.extras.map_frame is not None:
        yield "The file leaves out the map under the drawing."
    if network.extras.title or network.extras.note:
        yield "The file leaves out the title and the note."
    if any(unknown_fields(network)):
        yield "The file leaves out the unknown fields."
