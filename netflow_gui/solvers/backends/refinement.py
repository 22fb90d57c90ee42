"""A linear program solved to any precision, by iterative refinement of HiGHS's answers.

Floating point sees about nine digits at once. So the solution is kept in large integers, and HiGHS
is asked only for a correction to it: first in coarse units, and then in ever finer ones.
"""

from collections.abc import Iterator

import numpy as np

from netflow_gui.base.int_arrays import Array, max_abs
from netflow_gui.base.progress import Monitor
from netflow_gui.solvers.backends.highs import Entries, HighsModel

STEP = 10**6
"""How much finer each unit is than the one before."""
NOISE = 1_000
"""A value below this is rounding error, and counts as 0."""

_MAX_CORRECTION = 1_000
"""No correction is greater than this many units, so greater numbers are cut down to it."""


def falling_units(first: int) -> Iterator[int]:
    """
    >>> list(falling_units(5 * 10**13))
    [50000000000000, 50000000, 1000000]
    """
    while first > STEP:
        yield first
        first //= STEP
    yield STEP


class RefinedProgram:
    """Maximise gains · x with A x ≤ limits and x ≥ 0, where A counts the entries.

    All numbers are Python integers. The caller scales them so that 1 is too small to matter.
    """

    def __init__(self, limits: Array, monitor: Monitor):
        self._limits = limits
        self._monitor = monitor
        count = len(limits)
        self._gains = self._values = np.zeros(0, object)
        self._duals = self._trial_duals = np.zeros(count, object)
        self._owners = self._rows = np.zeros(0, np.int64)
        # Each row's slack is a column, since it needs a cost: the row's dual so far.
        self._program = HighsModel(grows_by_rows=None)
        self._program.add_rows(np.zeros(count), np.zeros(count))
        self._program.add_columns(np.zeros(count), (np.arange(count), np.arange(count)))

    @property
    def column_count(self) -> int:
        return len(self._gains)

    @property
    def values(self) -> Array:
        return _without_noise(self._values)

    def add_columns(self, gains: Array, entries: Entries) -> None:
        self._program.add_columns(np.zeros(len(gains)), entries)
        self._owners = np.append(self._owners, entries[0] + self.column_count)
        self._rows = np.append(self._rows, entries[1])
        self._gains = np.append(self._gains, gains)
        self._values = np.append(self._values, np.zeros(len(gains), object))

    def basis(self) -> tuple[Array, Array]:
        """The basic columns, and as many rows that are at their limit."""
        basic = self._program.basis()[0]
        count = len(self._limits)
        return basic[basic >= count] - count, np.setdiff1d(np.arange(count), basic)

    def set_basis(self, columns: Array, rows: Array) -> None:
        count = len(self._limits)
        slacks = np.setdiff1d(np.arange(count), rows)
        self._program.set_basic_columns(np.concatenate([slacks, columns + count]))

    def solve(self, unit: int, activity: str) -> Array:
        """Find `values` in full, and return the duals to about 10⁻⁹ of `unit`."""
        paid = np.zeros(self.column_count, object)
        np.add.at(paid, self._owners, self._duals[self._rows])
        self._program.set_costs(_in_units(np.append(self._duals, paid - self._gains), unit))
        for amount_unit in falling_units(max_abs(self._limits)):
            self._correct_values(amount_unit, activity)
        self._trial_duals = self._duals - _from_units(self._program.duals, unit)
        return _without_noise(self._trial_duals)

    def keep_duals(self) -> None:
        """Go on from the last duals, so that the next `solve` can use a finer unit."""
        self._duals = self._trial_duals

    def _correct_values(self, unit: int, activity: str) -> None:
        slacks = self._limits.copy()
        used = np.flatnonzero((self._values != 0)[self._owners])
        np.subtract.at(slacks, self._rows[used], self._values[self._owners[used]])
        self._program.set_lower_bounds(-_in_units(np.append(slacks, self._values), unit))
        self._program.solve(self._monitor, activity)
        self._values = self._values + _from_units(self._program.values[len(slacks) :], unit)


def _in_units(values: Array, unit: int) -> Array:
    return (np.minimum(values, _MAX_CORRECTION * unit) / unit).astype(float)


def _from_units(values: Array, unit: int) -> Array:
    # The unit may be beyond the range of floating point, so it is multiplied as an integer.
    return (np.array([int(each) for each in values * 2.0**80], object) * unit + 2**79) >> 80


def _without_noise(values: Array) -> Array:
    return np.where(values < NOISE, 0, values)
