"""The user's own column of distances or times, for a shortest-path problem without costs."""

from dataclasses import replace

import numpy as np

from netflow_gui.base.errors import InputError
from netflow_gui.base.numbers import parse_finite
from netflow_gui.formats.tables.vocabulary import DISTANCE, words_in
from netflow_gui.model import edits
from netflow_gui.model.network import Network
from netflow_gui.model.user_data import data_columns, with_value
from netflow_gui.model.validation import check_rules

_LENGTH_WORDS = DISTANCE | {"length", "lengths"}


def length_titles(network: Network) -> list[str]:
    """The columns that could hold the lengths. There are none if the arcs have costs."""
    if len(network.arc_table.cost.nonzero()):
        return []
    titles = data_columns(network.arc_table)
    return [title for title in titles if words_in(title, with_units=True) & _LENGTH_WORDS]


def with_lengths(network: Network, title: str) -> Network:
    """Make the column the costs, also for the next reload of the file that it came from."""
    arcs, lengths = network.arc_table, []
    for row, value in enumerate(data_columns(arcs)[title]):
        try:
            lengths.append(parse_finite(value) if isinstance(value, str) else value)
        except InputError as error:
            place = f"Arc {row + 1} ({network.arc_name(row)}), {title}"
            raise InputError(f"{place}: {error}", arcs=[row]) from None
    rows = np.arange(len(arcs))
    arcs = arcs.put(rows, cost=lengths, data=with_value(arcs.data, rows, title, None))
    check_rules(network.node_table, arcs)
    if (link := network.extras.source) is not None:
        columns = {**link.options.get("columns", {}), title: "cost"}
        link = replace(link, options={**link.options, "columns": columns})
    return edits.set_extras(network, source=link).replace(arc_table=arcs)
