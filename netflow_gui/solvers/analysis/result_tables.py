"""An answer as tables, with those of its sensitivity analysis."""

from collections.abc import Iterator, Mapping

from netflow_gui.base.int_arrays import Array
from netflow_gui.model.edits import unused_name
from netflow_gui.model.tables import ArcTable, NodeTable
from netflow_gui.model.user_data import data_columns
from netflow_gui.solvers.analysis.sensitivity.ranging import Sensitivity
from netflow_gui.solvers.analysis.sensitivity.wording import columns, node_columns
from netflow_gui.solvers.results.decomposition import decompose, unit_price
from netflow_gui.solvers.results.result import Result
from netflow_gui.solvers.results.solution import Table, end_columns, yes_where


def answer_tables(
    result: Result,
    sensitivity: Sensitivity | None = None,
    more_columns: Mapping[str, Table] | None = None,
) -> dict[str, Table]:
    """The tables by their names, with the main one first."""
    tables, network = result.solution.tables(), result.network
    for title in tables:
        table = tables[title] | (more_columns or {}).get(title, {})
        if title in ("Arcs", "Links"):
            tables[title] = _with_own_columns(table, network.arc_table, network.closed_arcs)
        elif title == "Nodes":
            tables[title] = _with_own_columns(table, network.node_table, network.node_table.closed)
    return tables if sensitivity is None else tables | dict(sensitivity_tables(sensitivity))


def _with_own_columns(table: Table, items: NodeTable | ArcTable, closed: Array) -> Table:
    """The table with a mark on what is closed, and with the user's own columns."""
    table = table | ({"Closed": yes_where(closed)} if closed.any() else {})
    for title, values in data_columns(items).items():
        table[unused_name(title, set(table))] = values
    return table


def sensitivity_tables(sensitivity: Sensitivity) -> Iterator[tuple[str, Table]]:
    network = sensitivity.result.network
    numbers: Table = {"Arc": range(1, len(network.arc_table) + 1)}
    table = numbers | end_columns(network, network.arc_table)
    table |= {title: [*map(read, sensitivity.arcs)] for title, read in columns(network).items()}
    yield (
        "Sensitivity",
        table | {"Tied": [("yes" if arc.is_tied else "") for arc in sensitivity.arcs]},
    )
    if nodes := sensitivity.nodes:
        names: Table = {"Node": [*map(network.node_name, nodes)]}
        ranges: Table = {
            title: [*map(read, nodes.values())] for title, read in node_columns(network).items()
        }
        yield "Node sensitivity", names | ranges
    if rows := sensitivity.bottlenecks:
        kept = (title for title in table if not title.startswith(("Lowest", "Highest")))
        ranked: Table = {title: [table[title][row] for row in rows] for title in kept}
        yield "Bottlenecks", {"Bottleneck": range(1, len(rows) + 1)} | ranked
    yield "Routes", route_table(sensitivity.result)


def route_table(result: Result) -> Table:
    """A single flow split into routes and cycles."""
    network, shares = result.network, decompose(result)
    return {
        "Kind": ["cycle" if route.closed else "route" for _, route in shares],
        "Flow": [amount for amount, _ in shares],
        f"Unit {network.extras.money.word}": [unit_price(network, each) for each in shares],
        "Arcs": [" ".join(f"#{arc + 1}" for arc in route.arcs) for _, route in shares],
        "Through": [network.route_name(route.nodes) for _, route in shares],
    }
