"""An answer as tables, with those of its sensitivity analysis."""

from collections.abc import Iterator

from netflow_gui.solvers.analysis.sensitivity.ranging import Sensitivity
from netflow_gui.solvers.analysis.sensitivity.wording import columns
from netflow_gui.solvers.results.decomposition import decompose, unit_price
from netflow_gui.solvers.results.result import Result
from netflow_gui.solvers.results.solution import Table, end_columns


def answer_tables(result: Result, sensitivity: Sensitivity | None = None) -> dict[str, Table]:
    """The tables by their names, with the main one first."""
    tables = result.solution.tables()
    return tables if sensitivity is None else tables | dict(_sensitivity(sensitivity))


def _sensitivity(sensitivity: Sensitivity) -> Iterator[tuple[str, Table]]:
    network, shares = sensitivity.result.network, decompose(sensitivity.result)
    numbers: Table = {"Arc": range(1, len(network.arc_table) + 1)}
    table = numbers | end_columns(network, network.arc_table)
    table |= {title: [*map(read, sensitivity.arcs)] for title, read in columns(network).items()}
    yield (
        "Sensitivity",
        table | {"Tied": [("yes" if arc.is_tied else "") for arc in sensitivity.arcs]},
    )
    if rows := sensitivity.bottlenecks:
        kept = (title for title in table if not title.startswith(("Lowest", "Highest")))
        ranked: Table = {title: [table[title][row] for row in rows] for title in kept}
        yield "Bottlenecks", {"Bottleneck": range(1, len(rows) + 1)} | ranked
    yield (
        "Routes",
        {
            "Kind": ["cycle" if route.closed else "route" for _, route in shares],
            "Flow": [amount for amount, _ in shares],
            f"Unit {network.extras.money.word}": [unit_price(network, each) for each in shares],
            "Arcs": [" ".join(f"#{arc + 1}" for arc in route.arcs) for _, route in shares],
            "Through": [network.route_name(route.nodes) for _, route in shares],
        },
    )
