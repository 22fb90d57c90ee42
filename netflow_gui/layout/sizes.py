"""How much room nodes need and have, as far as that can be told without a window."""

import numpy as np

from netflow_gui.base.int_arrays import Array
from netflow_gui.model.network import Network

LONGEST_DRAWN_NAME = 22
CANVAS_SHAPE = 1.7
"""The usual width of the room for a drawing, over its height."""

_CHARACTER = 8
_ROUND_NODE = 40


def widest_name(network: Network) -> int:
    longest = min(max(map(len, network.node_table.name), default=0), LONGEST_DRAWN_NAME)
    return max(_ROUND_NODE, _CHARACTER * longest + 16)


def stretched_to_canvas(positions: Array, most: float) -> Array:
    """Widen or heighten a drawing towards the canvas's shape, by a factor of up to `most`."""
    width, height = np.ptp(positions, axis=0)
    if not width or not height:
        return positions
    widening = CANVAS_SHAPE * height / width
    return positions * np.clip([widening, 1 / widening], 1, most)
