"""Two columns: origins on the left and destinations on the right, in the table's order."""

import numpy as np

from netflow_gui.base.int_arrays import Array
from netflow_gui.base.progress import Monitor
from netflow_gui.layout.tiers import tiers
from netflow_gui.model.network import Network
from netflow_gui.model.transportation import COLUMN_GAP, ROW_GAP, origin_mask

_TALLEST_PLAIN_COLUMN = 12
_WIDTH_SHARE = 1.4
"""The gap between the columns, as a share of their height. Long arcs have room for their labels."""


def two_columns(network: Network, monitor: Monitor) -> Array:
    is_origin = origin_mask(network)
    longest = max(int(is_origin.sum()), int((~is_origin).sum()))
    if longest > _TALLEST_PLAIN_COLUMN:
        rank = np.where(is_origin, np.cumsum(is_origin), np.cumsum(~is_origin)) - 1
        layer = np.unique(~is_origin, return_inverse=True)[1]
        return tiers(layer, rank, COLUMN_GAP)
    positions = np.zeros((len(is_origin), 2))
    positions[~is_origin, 0] = max(COLUMN_GAP, _WIDTH_SHARE * ROW_GAP * (longest - 1))
    for side in (is_origin, ~is_origin):
        count = np.count_nonzero(side)
        positions[side, 1] = (np.arange(count) - (count - 1) / 2) * ROW_GAP
    return positions
