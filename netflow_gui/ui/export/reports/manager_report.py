"""A short report on an answer for someone who has to act on it: the picture and the summary."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from netflow_gui.base.numbers import Number
from netflow_gui.base.progress import Monitor
from netflow_gui.model.network import Network
from netflow_gui.solvers.analysis.scenario_results import (
    AGAINST_BASE,
    by_scenario,
    introduce_scenario,
    scenario_table,
    solve_scenarios,
)
from netflow_gui.solvers.analysis.summary import section as summary
from netflow_gui.solvers.analysis.summary.summarise import has_plan, summarise
from netflow_gui.solvers.results.result import Result
from netflow_gui.solvers.results.solution import Table
from netflow_gui.solvers.steps.styles import ArcStyle
from netflow_gui.solvers.steps.tableau import Cell
from netflow_gui.ui.common.theme import Theme
from netflow_gui.ui.drawing.scene.scene import Scene, fitted
from netflow_gui.ui.export.images.export_figure import (
    ExportFigure,
    ExportFigureFactory,
    without_heading,
)
from netflow_gui.ui.export.reports import writers
from netflow_gui.ui.export.reports.report import Report, ReportTable, Section

TITLES = {suffix: writers.TITLES[suffix] for suffix in (".pdf", ".html")}

_MAX_LINES = 12
_PICTURE_ROOM = 880 + 680j


def manager_report(
    network: Network, result: Result, name: str, theme: Theme, monitor: Monitor
) -> Report:
    """`network` is the result's, as it is drawn now. Without a plan, the report says why."""
    sections = summarise(result, monitor, is_thorough=True)
    paragraphs = [result.message] if result.status != "optimal" or not sections else []
    paragraphs += [each.sentence for each in sections if each.sentence]
    compared = scenario_table(solve_scenarios(result.network, monitor)) if network.scenarios else {}
    if introduction := introduce_scenario(network, compared):
        paragraphs.insert(0, introduction)
    notes = list(result.network.reading_notes)
    paragraphs += [f"Warning: {warning}" for warning in result.warnings if warning not in notes]
    monitor("Drawing the answer")
    picture = _picture(network, result, theme)
    parts = [Section("In short", paragraphs), *([_scenarios(compared)] if compared else [])]
    parts.append(Section("The plan" if sections else "The network", [], picture))
    parts += [_part(each) for each in sections if each.is_worth_a_table]
    if notes:
        parts.append(Section("How the file was read", notes))
    words = name.replace("_", " ")
    title = network.extras.heading or words[:1].upper() + words[1:]
    return Report(title, parts, network.problem_type.title)


def _picture(network: Network, result: Result, theme: Theme) -> ExportFigure:
    """A plan is drawn without its idle arcs, and no larger than its texts can be read on a page."""
    whole = ExportFigureFactory(without_heading(network), theme).of_answer(result)
    figure = whole.scene.figure
    if not has_plan(result) or not figure.has_flow or figure.plot is not None:
        return whole
    styles = np.where(figure.used_arcs, figure.arc_style, int(ArcStyle.HIDDEN))
    scene = fitted(Scene(replace(figure, arc_style=styles)), _PICTURE_ROOM, 1)
    return ExportFigure.at_own_zoom(scene, theme)


def _part(section: summary.Section) -> Section:
    table, count = _report_table(section.table, _MAX_LINES), len(section.items)
    if section.bar in section.table:
        bars = [bar or 0 for bar, _ in section.bar_shares(_MAX_LINES)]
        table = replace(table, bars=bars, bar_column=table.titles.index(section.bar))
    closing = [f"These are the first {_MAX_LINES} of {count:,}."] if count > _MAX_LINES else []
    return Section(section.title, [], tables=[table], closing=closing)


def _scenarios(compared: Table) -> Section:
    table, titles = by_scenario(compared), []
    for title in table:
        if title.endswith(AGAINST_BASE):
            titles += [title.removesuffix(AGAINST_BASE), title]
    titles = ["Scenario", "Changes", "Status", *titles]
    shown = {title: table[title] for title in titles if title in table}
    for title in (each for each in shown if each.endswith(AGAINST_BASE)):
        shown[title] = [
            x if isinstance(x, str) or x <= 0 else f"+{summary.readable(x)}" for x in shown[title]
        ]
    return Section("Scenarios compared", [], tables=[_report_table(shown, None)])


def _report_table(table: Table, line_count: int | None) -> ReportTable:
    columns = (summary.readable_column(cells[:line_count]) for cells in table.values())
    rows = [[*map(Cell, line)] for line in zip(*columns, strict=True)]
    return ReportTable("", list(table), rows, alignments=[*map(_alignment, table.values())])


def _alignment(cells: Sequence[str | Number]) -> str:
    return "left" if all(isinstance(cell, str) and cell[:1] != "+" for cell in cells) else "right"
