"""The rules that every network keeps, finished or not."""

import itertools
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from netflow_gui.base.errors import InputError
from netflow_gui.base.exact_array import check_denominators, exceeds
from netflow_gui.base.int_arrays import Array
from netflow_gui.base.numbers import show
from netflow_gui.base.phrases import join_names, quoted
from netflow_gui.model.records import Extras
from netflow_gui.model.tables import ArcTable, Basis, NodeTable, Role

FARTHEST = 1e9
"""The largest coordinate. Beyond it a drawing loses its pixels to rounding."""

_ROLES = {role.word: role for role in Role if role}


def role_named(word: object) -> Role:
    if word is None:
        return Role.NONE
    if not isinstance(word, str) or word not in _ROLES:
        raise InputError(f"{quoted(str(word))} is not a role. Write source, sink or slack.")
    return _ROLES[word]


def basis_named(word: object) -> Basis:
    for part in Basis:
        if word == part.word:
            return part
    raise InputError(f"{quoted(str(word))} is no part of a basis. Write lower, tree or upper.")


def node_rows(names: Iterable[object]) -> dict[str, int]:
    """The row of each name. Names are unique text."""
    given: list[Any] = list(names)
    if set(map(type, given)) == {str} and all(map(str.strip, given)):
        rows = dict(zip(given, itertools.count()))
        if len(rows) == len(given):
            return rows
    rows = {}
    for row, name in enumerate(given):
        if not isinstance(name, str) or not name.strip():
            raise InputError(f"Node {row + 1} needs a name, as text.", nodes=[row])
        if rows.setdefault(name, row) != row:
            raise InputError(f"There is already a node called {quoted(name)}.", nodes=[row])
    return rows


def check_rules(nodes: NodeTable, arcs: ArcTable) -> None:
    """Raise for the first value that no problem allows."""
    for broken, fault in _node_faults(nodes):
        if broken.any():
            row = int(broken.argmax())
            raise InputError(f"Node {nodes.name[row]}: {fault}.", nodes=[row])
    for broken, fault in _arc_faults(arcs):
        if broken.any():
            row = int(broken.argmax())
            values = {name: show(getattr(arcs, name)[row]) for name in ("lower", "upper", "cost")}
            place = f"Arc {row + 1} ({arcs.name_of(row, nodes)})"
            raise InputError(f"{place}: {fault.format(**values)}.", arcs=[row])
    slack = nodes.having(Role.SLACK)
    if len(slack) > 1:
        names = join_names(nodes.name[slack].tolist())
        raise InputError(f"Only one node can be the slack node, not {names}.", nodes=slack[1:])


def check_commodity_numbers(extras: Extras, arcs: ArcTable) -> None:
    """Limit the denominators that lie outside the columns, since solvers make columns of them."""
    numbers = [each.upper for each in extras.bundles]
    numbers += [amount for each in extras.commodities for amount in each.supply.values()]
    for own in filter(None, arcs.commodities) if extras.commodities else ():
        numbers += [terms.get(key, 0) for terms in own.values() for key in ("upper", "cost")]
    check_denominators(numbers, len(numbers), "The commodities and bundles")


def _node_faults(nodes: NodeTable) -> Iterator[tuple[Array, str]]:
    yield nodes.supply.infinite, "a supply must be finite; a slack node gives or takes any amount"
    yield nodes.capacity.numerators < 0, "a capacity cannot be negative"
    yield nodes.start_price.infinite, "a starting price must be finite"
    yield np.isnan(nodes.x) != np.isnan(nodes.y), "a position needs both x and y"
    too_far = (np.abs(nodes.x) > FARTHEST) | (np.abs(nodes.y) > FARTHEST)
    yield too_far, f"x and y must lie within ±{FARTHEST:,.0f}"


def _arc_faults(arcs: ArcTable) -> Iterator[tuple[Array, str]]:
    yield arcs.lower.infinite, "the lower bound must be finite"
    yield arcs.cost.infinite, "the cost must be finite; an upper bound of 0 closes an arc"
    yield arcs.slope.infinite, "the slope must be finite"
    yield arcs.start_flow.infinite, "the starting flow must be finite"
    yield arcs.lower.numerators < 0, "the lower bound {lower} is negative"
    yield arcs.upper.numerators < 0, "the upper bound {upper} is negative; write inf for no limit"
    yield (
        exceeds(arcs.lower, arcs.upper),
        "the lower bound {lower} is above the upper bound {upper}",
    )
    yield (
        arcs.undirected & (arcs.lower.numerators > 0),
        "an undirected arc cannot have the lower bound {lower}",
    )
    yield (
        arcs.undirected & (arcs.cost.numerators < 0),
        "an undirected arc cannot have the negative cost {cost}",
    )
