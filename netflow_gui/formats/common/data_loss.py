"""What only a project can hold: refused if the answer needs it, or else named."""

from collections.abc import Iterator

import numpy as np

from netflow_gui.base.errors import InputError
from netflow_gui.model.network import Network
from netflow_gui.model.schema import Feature
from netflow_gui.model.unused_data import data_held, unknown_fields

PLAIN_DATA = frozenset(
    {
        Feature.SUPPLY,
        Feature.TERMINALS,
        Feature.SLACK,
        Feature.CAPACITY,
        Feature.LOWER,
        Feature.UPPER,
        Feature.COST,
        Feature.SLOPE,
        Feature.EPSILON,
    }
)
"""What tables and graph files hold."""


def loss_warnings(
    network: Network, holds: frozenset[Feature], title: str, has_positions: bool
) -> Iterator[str]:
    for data, phrase in data_held(network, ignoring=holds):
        if network.problem_type.heeds(data):
            raise InputError(f"{title} cannot hold {phrase}. Save it as .netflow.")
        yield f"The file leaves out {phrase}."
    if network.start_columns_in_use:
        yield "The file leaves out the starting values."
    if not has_positions and not np.isnan(network.node_table.x).all():
        yield "The file leaves out the drawing's positions."
    elif not np.isnan([network.arc_table.bend, network.arc_table.label_along]).all():
        yield "The file leaves out the arcs' bends and their labels' places."
    if network.extras.title or network.extras.note:
        yield "The file leaves out the title and the note."
    if any(unknown_fields(network)):
        yield "The file leaves out the unknown fields."
