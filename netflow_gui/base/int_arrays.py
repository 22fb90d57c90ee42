"""Integer arrays that never wrap: int64 where the values allow, Python integers otherwise."""

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]

SAFE = 2**62
"""int64 holds values below this, so that the sum or difference of two cannot wrap."""


def int_array(values: Sequence[int] | Array) -> Array:
    """Return an int64 array if all values are below SAFE, and else an array of Python integers."""
    try:
        array = np.asarray(values, dtype=np.int64)
    except OverflowError:
        return np.array(values, dtype=object)
    return array if max_abs(array) < SAFE else array.astype(object)


def max_abs(array: Array) -> int:
    """The largest magnitude."""
    if not len(array):
        return 0
    # On short arrays, argmax takes a fifth of the time that max does.
    return max(int(array[array.argmax()]), -int(array[array.argmin()]))


def widened(array: Array, factor: int) -> Array:
    """Convert the array to Python integers if `factor` times its values could overflow int64."""
    if array.dtype == object or max(max_abs(array), 1) * factor < SAFE:
        return array
    return array.astype(object)


def multiply(array: Array, factor: int) -> Array:
    return array if factor == 1 else widened(array, abs(factor)) * factor


def exact_sum(array: Array) -> int:
    if not len(array):
        return 0
    return int(np.add.reduce(widened(array, len(array))))


def dot(left: Array, right: Array) -> int:
    used = (left != 0).nonzero()[0]
    left, right = left[used], right[used]
    return int(np.add.reduce(widened(left, max_abs(right) * len(used)) * right))


def sums_by(groups: Array, values: Array, count: int) -> Array:
    """For each of `count` groups, the sum of its values."""
    values = widened(values, len(values))
    sums = np.zeros(count, dtype=values.dtype)
    np.add.at(sums, groups, values)
    return sums


def net_outflow(tail: Array, head: Array, flow: Array, node_count: int) -> Array:
    is_used = flow != 0
    if not (count := np.count_nonzero(is_used)):
        return np.zeros(node_count, flow.dtype)
    if 3 * count < len(flow):
        used = is_used.nonzero()[0]
        tail, head, flow = tail[used], head[used], flow[used]
    flow = widened(flow, 2 * len(flow))
    outflow = np.zeros(node_count, flow.dtype)
    np.add.at(outflow, tail, flow)
    np.subtract.at(outflow, head, flow)
    return outflow
