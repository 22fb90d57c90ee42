"""The rules that every network keeps, finished or not."""

import itertools
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from netflow_gui.base.errors import InputError
from netflow_gui.base.exact_array import ExactArray, check_denominators, exceeds
from netflow_gui.base.int_arrays import Array
from netflow_gui.base.numbers import INFINITY, show
from netflow_gui.base.phrases import join_names, quoted
from netflow_gui.model.column_table import Table
from netflow_gui.model.records import Extras
from netflow_gui.model.schema import ColumnSpec
from netflow_gui.model.tables import ArcTable, Basis, Colour, NodeTable, Role

FARTHEST = 1e9
"""The largest coordinate. Beyond it a drawing loses its pixels to rounding."""

_LONGEST_ANNOTATION = 1_000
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


def colour_named(word: object) -> Colour:
    colours = {each.name.lower(): each for each in Colour}
    if not isinstance(word, str) or word not in colours:
        raise InputError(f"{quoted(str(word))} is not a colour. Write one of {', '.join(colours)}.")
    return colours[word]


def check_annotation_text(text: object) -> None:
    if not isinstance(text, str) or not text.strip() or len(text) > _LONGEST_ANNOTATION:
        raise InputError(f"A text on the canvas needs 1 to {_LONGEST_ANNOTATION:,} characters.")


def choice_named(spec: ColumnSpec, word: object) -> int:
    if isinstance(spec.default, Colour):
        return colour_named(word)
    return role_named(word) if isinstance(spec.default, Role) else basis_named(word)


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
    for row, fault in _faults(nodes, _node_faults(nodes)):
        raise InputError(f"Node {nodes.name[row]}: {fault}.", nodes=[row])
    _check_supply_ranges(nodes)
    for row, fault in _faults(arcs, _arc_faults(arcs)):
        raise InputError(f"Arc {row + 1} ({arcs.name_of(row, nodes)}): {fault}.", arcs=[row])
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


def _faults(table: Table, across_columns: Iterator[tuple[Array, str]]) -> Iterator[tuple[int, str]]:
    """The first row that breaks each rule, and the reason with that row's numbers in it."""
    for broken, fault in itertools.chain(_column_faults(table), across_columns):
        if broken.any():
            row = int(broken.argmax())
            numbers = {name: show(values[row]) for name, values in _number_columns(table)}
            yield row, fault.format(**numbers)


def _number_columns(table: Table) -> Iterator[tuple[str, ExactArray]]:
    return ((name, each) for name, each in vars(table).items() if isinstance(each, ExactArray))


def _column_faults(table: Table) -> Iterator[tuple[Array, str]]:
    for name, values in _number_columns(table):
        spec = table.schema()[name]
        if spec.if_infinite:
            yield values.infinite, spec.if_infinite
        if spec.if_negative:
            yield values.numerators < 0, spec.if_negative.replace("{value}", f"{{{name}}}")


def _check_supply_ranges(nodes: NodeTable) -> None:
    for row in nodes.ranged_rows.tolist():
        least, most = nodes.supply_range(row)
        if least > most or least == INFINITY or most == -INFINITY:
            raise InputError(
                f"Node {nodes.name[row]}: no supply is at least {show(least)} and at most "
                f"{show(most)}. A limit that is not given equals the supply.",
                nodes=[row],
            )


def _node_faults(nodes: NodeTable) -> Iterator[tuple[Array, str]]:
    yield np.isnan(nodes.x) != np.isnan(nodes.y), "a position needs both x and y"
    too_far = (np.abs(nodes.x) > FARTHEST) | (np.abs(nodes.y) > FARTHEST)
    yield too_far, f"x and y must lie within ±{FARTHEST:,.0f}"


def _arc_faults(arcs: ArcTable) -> Iterator[tuple[Array, str]]:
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
    yield arcs.gain.numerators <= 0, "the gain {gain} is not above 0"
    has_gain = arcs.gain.numerators != arcs.gain.scale
    yield arcs.undirected & has_gain, "an undirected arc cannot have the gain {gain}"
