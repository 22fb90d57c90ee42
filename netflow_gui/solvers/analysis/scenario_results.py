"""Every scenario of a project solved, and all of them side by side."""

from collections.abc import Mapping
from typing import TypeAlias

from netflow_gui.base.errors import InputError
from netflow_gui.base.numbers import Number, magnitude, ratio
from netflow_gui.base.progress import Monitor, unmonitored
from netflow_gui.model.edits import unused_name
from netflow_gui.model.network import Network
from netflow_gui.model.scenarios import BASE_TITLE, base_of, describe_scenario, with_scenario
from netflow_gui.solvers.analysis.summary.section import readable
from netflow_gui.solvers.analysis.summary.sites import Sites
from netflow_gui.solvers.analysis.summary.totals import COST_PARTS, cost_parts
from netflow_gui.solvers.dispatch import runner
from netflow_gui.solvers.results.result import Result
from netflow_gui.solvers.results.solution import Table

ScenarioResults: TypeAlias = Mapping[str, Result | InputError]
"""By name, with the base first. A scenario that cannot be posed has the reason instead."""

AGAINST_BASE = ", against the base"
"""How the name of a measure ends if it is the difference from the base."""

SITE_MEASURES = " sends", " passes"
"""How the name of a measure ends if it is about one source or depot."""

_MAX_NODES_COMPARED = 200


def solve_scenarios(
    network: Network, monitor: Monitor = unmonitored
) -> dict[str, Result | InputError]:
    base, results = base_of(network), dict[str, Result | InputError]()
    start: Result | None = None
    for name in (None, *base.extras.scenarios):
        monitor(f"Solving {name or BASE_TITLE}")
        try:
            result = runner.solve_again(with_scenario(base, name), start, monitor)
        except InputError as error:
            results[name or BASE_TITLE] = error
        else:
            results[name or BASE_TITLE] = result
            start = start or (result if result.status == "optimal" else None)
    return results


def scenario_table(results: ScenarioResults) -> Table:
    """A line for each measure, and a column for each scenario."""
    base = results[BASE_TITLE]
    columns = {
        name: _measures(each, base if isinstance(base, Result) else None)
        for name, each in results.items()
    }
    measures = list(dict.fromkeys(measure for column in columns.values() for measure in column))
    measures.sort(key=lambda measure: measure == "Why")
    first = unused_name("Measure", set(columns))
    table: Table = {first: measures}
    for name, own in columns.items():
        # A plan without some kind of cost, or with a site closed, has 0 of it.
        is_plan = own["Status"] == "optimal"
        table[name] = [
            own.get(each, 0 if is_plan and _is_amount(each) else "") for each in measures
        ]
    return table


def introduce_scenario(network: Network, table: Table) -> str:
    """Say which scenario a network is, and how its totals in `scenario_table` compare."""
    if (name := network.scenario) is None:
        return ""
    sentences = [f"This is the scenario “{name}” ({describe_scenario(network, name)})."]
    measures = [*map(str, next(iter(table.values())))]
    in_base = dict(zip(measures, table[BASE_TITLE], strict=True))
    for measure, change in zip(measures, table[name], strict=True):
        if measure.endswith(AGAINST_BASE) and not isinstance(change, str):
            total, way = measure.removesuffix(AGAINST_BASE), "more" if change > 0 else "less"
            relation = f"{readable(magnitude(change))} {way} than" if change else "the same as"
            before = readable(in_base[total])
            sentences.append(f"Its {total.lower()} is {relation} the base's {before}.")
    return " ".join(sentences)


def by_scenario(table: Table) -> Table:
    """`scenario_table` turned round: a line for each scenario, and a column for each measure."""
    (_, measures), *columns = table.items()
    turned: Table = {"Scenario": [name for name, _ in columns]}
    for line, measure in enumerate(measures):
        turned[str(measure)] = [cells[line] for _, cells in columns]
    return turned


def _is_amount(measure: str) -> bool:
    return measure in COST_PARTS or measure.endswith(SITE_MEASURES)


def _measures(result: Result | InputError, base: Result | None) -> dict[str, str | Number]:
    if isinstance(result, InputError):
        return {"Status": "error", "Why": str(result)}
    network, (word, sign) = result.network, result.network.extras.money
    measures: dict[str, str | Number] = {"Status": result.status}
    measures["Changes"] = describe_scenario(network, network.scenario) if network.scenario else ""
    if result.status != "optimal":
        return measures | {"Why": result.message}
    for title, field, factor in ((f"Total {word}", "cost", sign), ("Flow value", "value", 1)):
        value, before = getattr(result, field), getattr(base, field, None)
        if value is not None:
            measures[title] = factor * value
            change = "" if before is None or result is base else ratio(factor * (value - before), 1)
            measures[title + AGAINST_BASE] = change
    sections = cost_parts(result)
    if result.solution.flows is not None and not network.problem_type.has_commodities:
        sites = Sites(result)
        sections += sites.source_section() + sites.depot_section()
    for section in sections:
        names, amounts = next(iter(section.table.values())), section.table[section.bar]
        verb = "" if section.title == "Total" else f" {section.bar.lower()}"
        lines = sorted(
            zip(section.items, names, amounts, strict=True),
            key=lambda line: list(line[0].nodes[:1]) if verb else [],
        )
        measures |= {f"{name}{verb}": amount for _, name, amount in lines[:_MAX_NODES_COMPARED]}
    return measures
