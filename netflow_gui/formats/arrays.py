"""A network from numpy arrays, without a Python object for each arc."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from netflow_gui.base.errors import InputError
from netflow_gui.base.exact_array import ExactArray, check_denominators
from netflow_gui.base.int_arrays import Array
from netflow_gui.base.numbers import INFINITY, to_number
from netflow_gui.formats.common.limits import MAX_NODES, check_count
from netflow_gui.model.network import Network
from netflow_gui.model.tables import ArcTable, NodeTable, Role
from netflow_gui.model.validation import check_rules, node_rows


def from_arrays(
    tails: ArrayLike,
    heads: ArrayLike,
    *,
    lower: ArrayLike = 0,
    upper: ArrayLike = INFINITY,
    cost: ArrayLike = 0,
    supply: ArrayLike | None = None,
    sources: ArrayLike = (),
    sinks: ArrayLike = (),
    names: Sequence[str] | None = None,
    problem: str | None = None,
) -> Network:
    """Nodes are numbered from 0, and are called "0", "1" and so on unless they have `names`.

    An arc's value is one number for all arcs, or an array. With sources and no `problem`, the
    problem is "max-flow", or "min-cost-max-flow" if there are costs.

    >>> from_arrays([0, 1], [1, 2], cost=[2, 0.5], supply=[4, 0, -4]).arcs[1].cost
    Fraction(1, 2)
    """
    ends = {"tail": _node_numbers(tails, "tails"), "head": _node_numbers(heads, "heads")}
    if (count := len(ends["tail"])) != len(ends["head"]):
        raise InputError(f"There are {count:,} tails and {len(ends['head']):,} heads.")
    terminals = _node_numbers(sources, "sources"), _node_numbers(sinks, "sinks")
    highest = max(int(each.max(initial=-1)) for each in (*ends.values(), *terminals))
    size = len(names) if names is not None else highest + 1 if supply is None else np.size(supply)
    if highest >= size:
        raise InputError(f"There is no node {highest}: the nodes are numbered 0 to {size - 1}.")
    check_count(size, MAX_NODES, "nodes")
    if len(both := np.intersect1d(*terminals)):
        raise InputError(f"Node {both[0]} cannot be both a source and a sink.")
    role = np.zeros(size, np.int8)
    role[terminals[0]], role[terminals[1]] = Role.SOURCE, Role.SINK
    nodes = NodeTable.create(
        size,
        name=list(map(str, range(size)) if names is None else node_rows(names)),
        supply=_numbers(0 if supply is None else supply, size, "supply"),
        role=role,
    )
    values = {"lower": lower, "upper": upper, "cost": cost}
    arcs = ArcTable.create(
        count, **ends, **{name: _numbers(each, count, name) for name, each in values.items()}
    )
    check_rules(nodes, arcs)
    if problem is None and len(terminals[0]):
        problem = "min-cost-max-flow" if len(arcs.cost.nonzero()) else "max-flow"
    return Network(problem=problem or "min-cost").replace(node_table=nodes, arc_table=arcs)


def _node_numbers(given: ArrayLike, name: str) -> Array:
    array = np.atleast_1d(given)
    if array.ndim != 1 or (
        array.size and (array.dtype.kind not in "iu" or array.astype(np.int64).min() < 0)
    ):
        raise InputError(
            f"{name} must be a flat array of node numbers, which are whole and from 0."
        )
    return array.astype(np.int64)


def _numbers(given: ArrayLike, count: int, name: str) -> ExactArray:
    """A float means the decimal that it prints as. Each different value is converted once."""
    array: Any = np.asarray(given)
    if array.shape not in ((), (count,)):
        raise InputError(
            f"{name} must be one number or {count:,} of them, and has the shape {array.shape}."
        )
    if (
        array.dtype.kind in "iuf"
        and (abs(array.astype(float)) < 2**53).all()
        and (array % 1 == 0).all()
    ):
        return ExactArray(np.broadcast_to(array, count).astype(np.int64))
    distinct, places = np.unique(array, return_inverse=True)
    try:
        numbers = [to_number(each) for each in distinct]
        if -INFINITY in numbers:
            raise InputError("−∞ is not allowed.")
    except InputError as error:
        raise error.at(name) from None
    check_denominators(numbers, count, name)
    return ExactArray.of(numbers).take(np.broadcast_to(places, count))
