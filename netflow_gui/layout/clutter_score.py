"""How hard a drawing with straight arcs is to read."""

import numpy as np

from netflow_gui.base.int_arrays import Array

_CLEARANCE = 45


def clutter_score(positions: Array, tail: Array, head: Array) -> float:
    """Count crossings and arcs that run over nodes, and add a little for steep arcs."""
    points = positions[:, 0] + 1j * positions[:, 1]
    start, span = points[tail], points[head] - points[tail]
    # Each node in each arc's coordinates: along the arc from 0 to 1, and to its side.
    seen = (points[None, :] - start[:, None]) / span[:, None]
    straddles = seen.imag[:, tail] * seen.imag[:, head] < -1e-9
    crossings = np.count_nonzero(straddles & straddles.T) / 2
    beside = (seen.real > 0.01) & (seen.real < 0.99)
    grazes = np.count_nonzero(beside & (abs(seen.imag * abs(span)[:, None]) < _CLEARANCE))
    return float(crossings + 1.5 * grazes + (span.imag**2).sum() / 3e5)
