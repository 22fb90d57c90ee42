"""A whole run as a report: the problem, each iteration, the answer and its proof."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from netflow_gui.base.phrases import pluralise
from netflow_gui.base.progress import Monitor
from netflow_gui.model.network import Network
from netflow_gui.solvers.analysis.result_tables import answer_tables
from netflow_gui.solvers.teaching.timeline import Timeline
from netflow_gui.ui.common.theme import Theme
from netflow_gui.ui.export.images.export_figure import (
    ExportFigureFactory,
    with_common_bounds,
    without_heading,
)
from netflow_gui.ui.export.reports.limits import max_step_pictures
from netflow_gui.ui.export.reports.problem_statement import problem_section
from netflow_gui.ui.export.reports.report import FIGURE_ROOM, Report, ReportTable, Section
from netflow_gui.ui.session.flow_snapshot import FlowSnapshot
from netflow_gui.ui.session.narration import step_title

_FIRST, _LAST, _MAX_SENTENCES = 30, 10, 14
_MAX_STEPS_TOLD_WHOLE, _MAX_KEY_STEPS = 600, 6

_MARKED_PROOF = "The marked part of the picture holds the numbers that show this."


class _StepSection(NamedTuple):
    """A section that has no figure yet, and the step that its figure is to show."""

    section: Section
    pictured_step: int | None = None


def worked_solution(
    network: Network, timeline: Timeline, name: str, theme: Theme, monitor: Monitor
) -> Report:
    problem, title = network.problem_type.title, network.extras.heading
    network = without_heading(network)
    sections = [problem_section(network, theme), *run_sections(network, timeline, theme, monitor)]
    subtitle = f"A worked solution. Method: {timeline.method.title}."
    subtitle += f" Problem: {problem}." if title else f" Network: {name}."
    return Report(title or problem, sections, subtitle, is_stepped=True)


def run_sections(
    network: Network, timeline: Timeline, theme: Theme, monitor: Monitor, run_count: int = 1
) -> list[Section]:
    """The sections of one run. The `run_count` runs of a report share its limit on pictures."""
    factory, parts = ExportFigureFactory(network, theme, FIGURE_ROOM), list[_StepSection]()
    *ends, last = timeline.iteration_ends
    spans = list(zip([-1, *ends], ends, strict=False))
    gap = range(_FIRST, len(spans) - _LAST)
    for place, (before, end) in enumerate(spans):
        if place == gap.start and gap:
            first, final = (timeline.steps[spans[at][1]].iteration for at in (gap[0], gap[-1]))
            text = f"This run is long. Iterations {first:,} to {final:,} are left out."
            parts.append(_StepSection(Section("A gap", [text])))
        if place not in gap:
            monitor(f"Describing iteration {place:,}")
            parts += _iteration(timeline, before + 1, end)
    sections = _illustrated(
        parts, factory, timeline, max_step_pictures(network, run_count), monitor
    )
    result = timeline.steps[last].result
    assert result is not None
    paragraphs = [
        *_sentences(timeline, ends[-1] + 1 if ends else 0, last),
        result.solution.explain_proof() if result.status == "optimal" else _MARKED_PROOF,
        *result.warnings,
    ]
    tables = [ReportTable.of_table(title, table) for title, table in answer_tables(result).items()]
    if (tableau := FlowSnapshot.at(timeline, last).tableau) and any(
        s.is_key for s in timeline.steps
    ):
        tables.insert(0, ReportTable.of_tableau(tableau, timeline.method.tableau_title))
    return [
        *sections,
        Section("The answer and its proof", paragraphs, factory.of_answer(result), tables),
    ]


def _illustrated(
    parts: list[_StepSection],
    factory: ExportFigureFactory,
    timeline: Timeline,
    limit: int,
    monitor: Monitor,
) -> list[Section]:
    """Give the first `limit` sections their pictures. The next one says that the rest have none."""
    sections = [part.section for part in parts]
    steps = {place: step for place, (_, step) in enumerate(parts) if step is not None}
    places, drawn = list(steps), []
    for place in places[:limit]:
        monitor(f"Drawing {sections[place].title}")
        drawn.append(factory.of_snapshot(timeline, FlowSnapshot.at(timeline, steps[place])))
    for place, figure in zip(places, with_common_bounds(drawn) if drawn else (), strict=False):
        sections[place] = replace(sections[place], figure=figure)
    if bare := places[limit:]:
        first = sections[bare[0]]
        note = (
            "To keep this document small, the pictures of the steps are left out from here on "
            f"({len(bare):,} of {len(places):,})."
        )
        sections[bare[0]] = replace(first, paragraphs=[note, *first.paragraphs])
    return sections


def _iteration(timeline: Timeline, begin: int, end: int) -> list[_StepSection]:
    """A section for each key step. Without any, the picture is the last in which flow moves."""
    steps = timeline.steps
    keys = [index for index in range(begin, end + 1) if steps[index].is_key][:_MAX_KEY_STEPS]
    if not keys:
        shown = next((index for index in range(end, begin - 1, -1) if steps[index].path), end)
        return [_StepSection(_section(timeline, begin, end), shown)]
    starts = [begin, *(key + 1 for key in keys)]
    *sections, last = (
        _section(timeline, start, key) for start, key in zip(starts, keys, strict=False)
    )
    sections.append(replace(last, closing=[*_sentences(timeline, starts[-1], end)]))
    return list(map(_StepSection, sections, keys))


def _section(timeline: Timeline, begin: int, end: int) -> Section:
    method, step = timeline.method, timeline.steps[end]
    tableau = FlowSnapshot.at(timeline, end).tableau
    return Section(
        step_title(method, step) if begin else f"{method.title}: the start",
        [*_sentences(timeline, begin, end)],
        tables=[ReportTable.of_tableau(tableau, method.tableau_title)] if tableau else [],
    )


def _sentences(timeline: Timeline, begin: int, end: int) -> Iterator[str]:
    is_long = len(timeline.steps) > _MAX_STEPS_TOLD_WHOLE and end - begin > _MAX_SENTENCES + 2
    gap = range(begin + _MAX_SENTENCES - 3, end - 2) if is_long else range(0)
    for index in range(begin, end + 1):
        if index not in gap:
            yield timeline.steps[index].text
        elif index == gap.start:
            yield f"({pluralise(len(gap), 'step')} left out.)"
