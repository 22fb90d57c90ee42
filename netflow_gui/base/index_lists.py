"""Many short lists of indices, such as paths, in two arrays."""

from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from netflow_gui.base.int_arrays import Array


class IndexLists(NamedTuple):
    """List n is `items[first[n]:first[n + 1]]`."""

    first: Array
    items: Array

    @property
    def owners(self) -> Array:
        return np.repeat(np.arange(len(self.first) - 1), np.diff(self.first))

    def lists(self) -> list[list[Any]]:
        items = self.items.tolist()
        return [items[begin:end] for begin, end in pairwise(self.first.tolist())]

    def take(self, lists: Array) -> "IndexLists":
        begin = self.first[lists]
        sizes = self.first[lists + 1] - begin
        first = np.append(0, np.cumsum(sizes))
        return IndexLists(
            first, self.items[np.repeat(begin - first[:-1], sizes) + np.arange(first[-1])]
        )

    def where(self, is_kept: Array) -> "IndexLists":
        """The same as `take`, but quicker when most lists are kept."""
        sizes = np.diff(self.first)
        return IndexLists(
            np.append(0, np.cumsum(sizes[is_kept])), self.items[np.repeat(is_kept, sizes)]
        )

    def followed_by(self, other: "IndexLists") -> "IndexLists":
        first = np.append(self.first, other.first[1:] + self.first[-1])
        return IndexLists(first, np.append(self.items, other.items))

    def reduce(self, operation: np.ufunc, values: Array) -> Array:
        """Combine the values of each list's items. No list may be empty."""
        return operation.reduceat(values[self.items], self.first[:-1])
