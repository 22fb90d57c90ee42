"""A binary heap in flat sequences, so that kernels which use it need no allocation."""

from typing import Any, NamedTuple

from netflow_gui.solvers.backends.compiler import jitable
from netflow_gui.solvers.backends.engine import Engine


class Heap(NamedTuple):
    """The least key is `keys[0]`. Of equal keys, the least item comes first."""

    keys: Any
    items: Any
    size: Any
    """A sequence of one element, since a kernel cannot assign to a tuple's field."""


def empty_heap(capacity: int, engine: Engine) -> Heap:
    return Heap(engine.zeros(capacity), engine.zeros(capacity), engine.zeros(1))


@jitable
def add(heap: Heap, key: Any, item: int) -> None:
    heap.size[0] += 1
    _sift_up(heap, heap.size[0] - 1, key, item)


@jitable
def remove_least(heap: Heap) -> int:
    """Remove the entry with the least key, and return its item."""
    keys, items = heap.keys, heap.items
    least, size, place = items[0], heap.size[0] - 1, 0
    heap.size[0] = size
    while 2 * place + 1 < size:
        child = 2 * place + 1
        if child + 1 < size and _precedes(
            keys[child + 1], items[child + 1], keys[child], items[child]
        ):
            child += 1
        keys[place], items[place], place = keys[child], items[child], child
    _sift_up(heap, place, keys[size], items[size])
    return least


@jitable
def _sift_up(heap: Heap, place: int, key: Any, item: int) -> None:
    keys, items = heap.keys, heap.items
    while place > 0:
        parent = (place - 1) >> 1
        if not _precedes(key, item, keys[parent], items[parent]):
            break
        keys[place], items[place], place = keys[parent], items[parent], parent
    keys[place], items[place] = key, item


@jitable
def _precedes(key: Any, item: int, other_key: Any, other_item: int) -> bool:
    return (key < other_key) | ((key == other_key) & (item < other_item))
