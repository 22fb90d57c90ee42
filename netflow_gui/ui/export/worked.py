"""A whole run as a paper: the problem, each iteration, the answer and its proof."""

from collections.abc import Iterator
from dataclasses import replace

from netflow_gui.model.network import Network
from netflow_gui.model.progress import Monitor
from netflow_gui.model.words import counted
from netflow_gui.solvers.report import answer_tables, proof_of
from netflow_gui.solvers.timeline import Timeline
from netflow_gui.ui.export.paper import Grid, Paper, Section
from netflow_gui.ui.export.plates import Plates, on_one_sheet
from netflow_gui.ui.export.statement import problem_section
from netflow_gui.ui.run.moment import Moment
from netflow_gui.ui.theme import Theme

_FIRST, _LAST, _MOST_SENTENCES = 30, 10, 14
_MOST_STEPS_TOLD_WHOLE, _MOST_KEY_STEPS = 600, 6


def worked_solution(
    network: Network, timeline: Timeline, name: str, theme: Theme, monitor: Monitor
) -> Paper:
    sections = [problem_section(network, theme), *run_sections(network, timeline, theme, monitor)]
    return Paper(network.extras.title or name, sections, is_stepped=True)


def run_sections(
    network: Network, timeline: Timeline, theme: Theme, monitor: Monitor
) -> list[Section]:
    plates, sections = Plates(network, theme), list[Section]()
    *ends, last = timeline.iteration_ends
    spans = list(zip([-1, *ends], ends, strict=False))
    gap = range(_FIRST, len(spans) - _LAST)
    for place, (before, end) in enumerate(spans):
        if place == gap.start and gap:
            first, final = (timeline.steps[spans[at][1]].iteration for at in (gap[0], gap[-1]))
            sections.append(
                Section(
                    "A gap", [f"This run is long. Iterations {first:,} to {final:,} are left out."]
                )
            )
        if place not in gap:
            monitor(f"Drawing iteration {place:,}")
            sections += _iteration(plates, timeline, before + 1, end)
    drawn = iter(on_one_sheet([each.plate for each in sections if each.plate]) if sections else ())
    sections = [replace(each, plate=each.plate and next(drawn)) for each in sections]
    result = timeline.steps[last].result
    assert result is not None
    paragraphs = [
        *_sentences(timeline, ends[-1] + 1 if ends else 0, last),
        proof_of(result),
        *result.warnings,
    ]
    grids = [Grid.of_table(title, table) for title, table in answer_tables(result).items()]
    if (tableau := Moment.at(timeline, last).tableau) and any(s.is_key for s in timeline.steps):
        grids.insert(0, Grid.of_tableau(tableau, timeline.method.tableau_title))
    return [
        *sections,
        Section("The answer and its proof", paragraphs, plates.of_answer(result), grids),
    ]


def _iteration(plates: Plates, timeline: Timeline, begin: int, end: int) -> list[Section]:
    """A section for each key step. Without any, the picture is the last in which flow moves."""
    steps = timeline.steps
    keys = [index for index in range(begin, end + 1) if steps[index].is_key][:_MOST_KEY_STEPS]
    if not keys:
        shown = next((index for index in range(end, begin - 1, -1) if steps[index].path), end)
        return [_section(plates, timeline, begin, end, shown)]
    starts = [begin, *(key + 1 for key in keys)]
    *sections, last = (
        _section(plates, timeline, start, key, key)
        for start, key in zip(starts, keys, strict=False)
    )
    return [*sections, replace(last, closing=[*_sentences(timeline, starts[-1], end)])]


def _section(plates: Plates, timeline: Timeline, begin: int, end: int, shown: int) -> Section:
    method, step, tableau = timeline.method, timeline.steps[end], Moment.at(timeline, end).tableau
    place = f"Iteration {step.iteration:,}" if step.iteration else method.title
    return Section(
        f"{place}: {step.kind if begin else 'the start'}",
        [*_sentences(timeline, begin, end)],
        plates.of_moment(timeline, Moment.at(timeline, shown)),
        [Grid.of_tableau(tableau, method.tableau_title)] if tableau else [],
    )


def _sentences(timeline: Timeline, begin: int, end: int) -> Iterator[str]:
    is_long = len(timeline.steps) > _MOST_STEPS_TOLD_WHOLE and end - begin > _MOST_SENTENCES + 2
    gap = range(begin + _MOST_SENTENCES - 3, end - 2) if is_long else range(0)
    for index in range(begin, end + 1):
        if index not in gap:
            yield timeline.steps[index].text
        elif index == gap.start:
            yield f"({counted(len(gap), 'step')} left out.)"
