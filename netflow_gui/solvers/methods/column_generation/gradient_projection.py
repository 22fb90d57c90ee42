"""The kernel of the rough optimum: each demand shifts its flow towards its best path."""

from typing import NamedTuple

from netflow_gui.base.int_arrays import Array
from netflow_gui.solvers.backends.compiler import jitable


class Columns(NamedTuple):
    """The paths with their rows, gains and flows, in compressed sparse arrays."""

    first_path: Array
    paths: Array
    """`paths[first_path[d]:first_path[d + 1]]` serve demand d."""
    first_row: Array
    rows: Array
    gain: Array
    amount: Array
    unserved: Array


class Rows(NamedTuple):
    """The rows' state. A price is `multiplier` if positive, and a unit of flow adds `penalty`."""

    multiplier: Array
    penalty: Array
    load: Array
    mark: Array


def sweep(columns: Columns, rows: Rows, demands: Array) -> None:
    """Shift the flow of each of these demands towards its best path."""
    for demand in demands:
        paths = columns.paths[columns.first_path[demand] : columns.first_path[demand + 1]]
        best, most = -1, 0.0
        for path in paths:
            gain = columns.gain[path]
            for entry in _entries(columns, path):
                gain -= max(rows.multiplier[columns.rows[entry]], 0.0)
            if gain > most:
                best, most = path, gain
        for path in paths:
            if path != best and columns.amount[path] > 0:
                _shift(columns, rows, demand, path, best, columns.amount[path])
        if best >= 0 and columns.unserved[demand] > 0:
            _shift(columns, rows, demand, -1, best, columns.unserved[demand])


@jitable
def _entries(columns: Columns, path: int) -> range:
    """The path −1 stands for leaving the demand unserved."""
    return range(columns.first_row[max(path, 0)], columns.first_row[path + 1])


@jitable
def _shift(columns: Columns, rows: Rows, demand: int, old: int, new: int, most: float) -> None:
    """Newton's step, over the rows that only one of the two paths has and that can have a price."""
    multiplier, penalty, mark = rows.multiplier, rows.penalty, rows.mark
    gap = (columns.gain[new] if new >= 0 else 0.0) - (columns.gain[old] if old >= 0 else 0.0)
    curvature = 1e-300
    for entry in _entries(columns, new):
        mark[columns.rows[entry]] = 1
    for entry in _entries(columns, old):
        row = columns.rows[entry]
        counts = (mark[row] == 0) & (multiplier[row] > 0)
        gap += multiplier[row] * counts
        curvature += penalty[row] * counts
        mark[row] = 0
    for entry in _entries(columns, new):
        row = columns.rows[entry]
        gap -= max(multiplier[row], 0.0) * mark[row]
        curvature += penalty[row] * mark[row] * (multiplier[row] + penalty[row] * most > 0)
        mark[row] = 0
    step = min(max(gap, 0.0) / curvature, most)
    for path, change in ((old, -step), (new, step)):
        for entry in _entries(columns, path):
            row = columns.rows[entry]
            multiplier[row] += change * penalty[row]
            rows.load[row] += change
        if path >= 0:
            columns.amount[path] += change
        else:
            columns.unserved[demand] += change
