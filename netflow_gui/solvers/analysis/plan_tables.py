"""An answer as the sheets of a workbook that can be handed on as it is."""

from collections.abc import Sequence

from netflow_gui.model.edits import unused_name
from netflow_gui.model.schema import Feature
from netflow_gui.solvers.analysis.result_tables import answer_tables, sensitivity_tables
from netflow_gui.solvers.analysis.sensitivity.ranging import Sensitivity
from netflow_gui.solvers.analysis.summary.section import Section, percent
from netflow_gui.solvers.analysis.summary.totals import arc_costs
from netflow_gui.solvers.problems.parametric.solution import curve_of
from netflow_gui.solvers.results.result import Result
from netflow_gui.solvers.results.solution import Table
from netflow_gui.solvers.results.totals import node_loads


def plan_tables(
    result: Result, sensitivity: Sensitivity | None, sections: Sequence[Section]
) -> dict[str, Table]:
    """The answer's tables with a planner's columns added, the summary's, and the sensitivity."""
    tables = answer_tables(result, None, _planning_columns(result))
    ranges = dict(sensitivity_tables(sensitivity)) if sensitivity else {}
    if routes := ranges.pop("Routes", None):
        # Only a script would read the arcs' numbers.
        tables["Routes"] = {title: cells for title, cells in routes.items() if title != "Arcs"}
    for section in (each for each in sections if each.is_worth_a_table):
        title = section.title if section.title not in tables else f"{section.title}, in short"
        tables[unused_name(title, set(tables))] = section.table
    # The summary's bottlenecks say more, and in plainer words, than those of the sensitivity.
    return tables | {title: table for title, table in ranges.items() if title not in tables}


def _planning_columns(result: Result) -> dict[str, Table]:
    network, loads = result.network, result.solution.arc_loads(0)
    if loads is None or curve_of(result):
        return {}
    (word, sign), arcs, added = network.extras.money, network.arc_table, dict[str, Table]()
    on_arcs: Table = {}
    if (costs := arc_costs(result)) is not None:
        amount = "Capacity" if network.problem_type.has_links else "Flow"
        on_arcs[f"{amount} × {word}"] = [sign * cost for cost in costs]
    if network.problem_type.heeds(Feature.UPPER) and not arcs.upper.infinite.all():
        on_arcs["Used %"] = [*map(percent, abs(loads), arcs.upper)]
    added["Arcs"] = added["Links"] = on_arcs
    if (flows := result.solution.flows) is not None and not network.problem_type.has_commodities:
        leaving, entering = node_loads(result.solution.network, flows)
        added["Nodes"] = {"In": list(entering), "Out": list(leaving)}
    return added
