"""From a file's map coordinates to positions in the drawing."""

import numpy as np

from netflow_gui.base.int_arrays import Array
from netflow_gui.model import edits
from netflow_gui.model.network import Network
from netflow_gui.model.records import MapFrame
from netflow_gui.model.validation import FARTHEST

_TYPICAL_ARC, _LETTER = 140, 8
_OPEN_SEA = 4


def drawn_positions(network: Network, places: Array, may_be_map: bool = True) -> Network:
    """`places` are east + north·i, or NaN. North goes up, and arcs get a readable length."""
    rows = np.flatnonzero(~np.isnan(places))
    east, north = places.real, places.imag
    is_map = False
    if may_be_map and len(rows) and abs(east[rows]).max() <= 180 and abs(north[rows]).max() <= 85:
        is_map = bool((east[rows] % 1).any() or (north[rows] % 1).any())
    # A degree of longitude is shorter the farther it is from the equator.
    narrowing = float(np.cos(np.radians(north[rows].mean()))) if is_map else 1
    points, arcs = east * narrowing - 1j * north, network.arc_table
    lengths = abs(points[arcs.head] - points[arcs.tail])
    if len(rows) and not (lengths > 0).any():
        lengths = abs(points[rows] - points[rows[0]]) / np.sqrt(len(rows))
    if not (lengths > 0).any():
        return network
    points = points[rows] - complex(points[rows].real.min(), points[rows].imag.min())
    typical = _TYPICAL_ARC + _LETTER * min(max(map(len, network.node_table.name)), 12)
    factor = min(typical / np.median(lengths[lengths > 0]), FARTHEST / 2 / abs(points).max())
    points = np.round(points * factor)
    # Small numbers are hardly degrees: there is only sea near longitude 0 and latitude 0.
    if is_map and abs(places[rows]).min() > _OPEN_SEA:
        corner = east[rows].min(), north[rows].max()
        frame = MapFrame(*map(float, (*corner, narrowing * factor, factor)))
        network = edits.set_extras(network, map_frame=frame)
    return edits.move_nodes(network, rows, np.column_stack([points.real, points.imag]))
