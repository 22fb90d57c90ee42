"""Writing DIMACS files. What they cannot hold is refused or named in a warning."""

from collections.abc import Iterator

import numpy as np

from netflow_gui.base.errors import InputError
from netflow_gui.base.exact_array import ExactArray
from netflow_gui.base.numbers import Number, format_number, show, to_number
from netflow_gui.base.phrases import join_names
from netflow_gui.formats.common.data_loss import loss_warnings
from netflow_gui.formats.common.exact_json import dumps
from netflow_gui.formats.dimacs.reader import ARC_FIELDS, PROBLEM_OF
from netflow_gui.model.network import Network
from netflow_gui.model.schema import Feature
from netflow_gui.model.tables import ArcTable, Role

_HOLDS = {
    "min": frozenset({Feature.SUPPLY, Feature.SLACK, Feature.LOWER, Feature.UPPER, Feature.COST}),
    "max": frozenset({Feature.TERMINALS, Feature.UPPER}),
    "asn": frozenset({Feature.SUPPLY, Feature.COST}),
}


def write(kind: str, network: Network) -> tuple[str, list[str]]:
    """The text of a `kind` file, and warnings about what it does not hold as it was."""
    if network.problem != PROBLEM_OF[kind]:
        raise InputError(
            f"A DIMACS {kind} file holds a {PROBLEM_OF[kind]} problem, not {network.problem}."
        )
    warnings = list(_left_out(kind, network))
    arcs = _one_way(network, warnings)
    upper = arcs.upper if kind == "asn" else _finite_upper(network, arcs, warnings)
    columns = [upper if field == "upper" else getattr(arcs, field) for field in ARC_FIELDS[kind]]
    if any(column.scale != 1 for column in (*columns, network.supplies())):
        warnings.append("Some numbers are not whole. Many programs read only integers in DIMACS.")
    lines = [
        *_name_comments(network, warnings),
        f"p {kind} {len(network.node_table)} {len(arcs)}",
        *_node_lines(kind, network, warnings),
        *(
            "a " + " ".join(map(format_number, values))
            for values in zip(
                (arcs.tail + 1).tolist(), (arcs.head + 1).tolist(), *columns, strict=True
            )
        ),
    ]
    return "\n".join(lines) + "\n", warnings


def _left_out(kind: str, network: Network) -> Iterator[str]:
    yield from loss_warnings(network, _HOLDS[kind], f"A DIMACS {kind} file", has_positions=False)
    nodes = network.node_table
    if kind == "min" and len(slack := nodes.having(Role.SLACK)):
        _check_readable(network.supplies()[slack[0]], "The slack node's supply")
        supply = show(network.supplies()[slack[0]])
        yield f"The slack node {nodes.name[slack[0]]} has the fixed supply {supply} in the file."
    if network.extras.profits:
        yield "Profits are written as negative costs."


def _one_way(network: Network, warnings: list[str]) -> ArcTable:
    arcs = network.arc_table
    both_ways = np.flatnonzero(arcs.undirected)
    if not len(both_ways):
        return arcs
    names = join_names(both_ways.tolist(), network.arc_name, most=4)
    warnings.append(f"An opposite arc is added at the end for each undirected one: {names}.")
    back = arcs.take(both_ways)
    return arcs.followed_by(back.put(np.arange(len(back)), tail=back.head, head=back.tail))


def _finite_upper(network: Network, arcs: ArcTable, warnings: list[str]) -> ExactArray:
    unlimited = np.flatnonzero(arcs.upper.infinite)
    if not len(unlimited):
        return arcs.upper
    offered = network.supplies().positive_sum()
    finite = ExactArray(arcs.upper.numerators, arcs.upper.scale)
    enough: Number = int(finite.sum() + arcs.lower.sum() + offered) + 1
    _check_readable(enough, "The bound that stands for infinity")
    warnings.append(
        f"DIMACS has no infinity, so arcs without a limit have the upper bound {enough}. "
        "That changes no optimum, but an unbounded problem gets one."
    )
    return arcs.upper.put(unlimited, ExactArray.filled(enough, len(unlimited)))


def _check_readable(value: Number, what: str) -> None:
    """A sum can pass the limits that each of its terms keeps."""
    try:
        to_number(value)
    except InputError as error:
        raise error.at(what) from None


def _name_comments(network: Network, warnings: list[str]) -> list[str]:
    names = network.node_table.name
    if all(name == str(number) for number, name in enumerate(names, 1)):
        return []
    warnings.append("Nodes are numbered in the file. Their names stand in comments only.")
    return [f"c node {number} is {dumps(name)}" for number, name in enumerate(names, 1)]


def _node_lines(kind: str, network: Network, warnings: list[str]) -> list[str]:
    if kind == "max":
        return _terminals(network, warnings)
    supply = network.supplies()
    if kind == "min":
        return [f"n {row + 1} {format_number(supply[row])}" for row in supply.nonzero()]
    if len(others := np.flatnonzero(abs(supply.numerators) != supply.scale)):
        names = join_names(others.tolist(), network.node_name, most=4)
        raise InputError(f"A DIMACS asn file holds supplies of 1 and −1 only, unlike {names}.")
    return [f"n {row + 1}" for row in np.flatnonzero(supply.numerators > 0)]


def _terminals(network: Network, warnings: list[str]) -> list[str]:
    sources, sinks = map(network.node_table.having, (Role.SOURCE, Role.SINK))
    if len(sources) != 1 or len(sinks) != 1:
        warnings.append("Many programs read only DIMACS files with one source and one sink.")
    return [*(f"n {row + 1} s" for row in sources), *(f"n {row + 1} t" for row in sinks)]
