"""A whole run as a paper: the problem, each iteration, the answer and its proof."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from netflow_gui.model.network import Network
from netflow_gui.model.numbers import show
from netflow_gui.model.progress import Monitor
from netflow_gui.model.transport import origin_mask
from netflow_gui.model.words import counted
from netflow_gui.solvers.report import answer_tables, proof_of
from netflow_gui.solvers.tableau import Cell, Tableau
from netflow_gui.solvers.timeline import Timeline
from netflow_gui.ui.export.paper import Grid, Paper, Section
from netflow_gui.ui.export.plates import Plates, on_one_sheet
from netflow_gui.ui.run.moment import Moment
from netflow_gui.ui.theme import Theme

_FIRST, _LAST, _MOST_SENTENCES = 30, 10, 14


def worked_solution(
    network: Network, timeline: Timeline, name: str, theme: Theme, monitor: Monitor
) -> Paper:
    sections = [problem_section(network, theme), *run_sections(network, timeline, theme, monitor)]
    return Paper(network.extras.title or name, sections, is_stepped=True)


def problem_section(network: Network, theme: Theme) -> Section:
    size = (
        f"{counted(len(network.node_table), 'node')} and {counted(len(network.arc_table), 'arc')}"
    )
    paragraphs = [
        *network.extras.note.split("\n"),
        f"{network.question.task} The network has {size}.",
    ]
    paragraphs += [
        f"The bundle {each.name} carries at most {show(each.upper)}."
        for each in network.bundles[:9]
        if network.question.has_commodities
    ]
    if "epsilon" in network.question.uses and network.epsilon is not None:
        paragraphs.append(f"ε runs from 0 to {show(network.epsilon)}.")
    return Section(
        "The problem",
        [*filter(None, paragraphs)],
        Plates(network, theme).of_answer(None),
        [_cost_table(network)] if network.question.is_table else [],
    )


def _cost_table(network: Network) -> Grid:
    is_origin, arcs, supply = origin_mask(network), network.arc_table, network.supplies()
    origins, destinations = (np.flatnonzero(side).tolist() for side in (is_origin, ~is_origin))
    word, sign = network.extras.money

    def cell(row: int, column: int) -> Cell:
        if row == len(origins) or column == len(destinations):
            nodes = [*origins[row : row + 1], *destinations[column : column + 1]]
            return Cell("".join(show(supply[n]).lstrip("−") for n in nodes), is_margin=True)
        routes = np.flatnonzero((arcs.tail == origins[row]) & (arcs.head == destinations[column]))
        return Cell("; ".join(show(sign * arcs.cost[arc]) for arc in routes.tolist()) or "–")

    rows, columns = (
        [*map(network.node_name, origins), "Demand"],
        [*map(network.node_name, destinations), "Supply"],
    )
    table = Tableau(len(rows), len(columns), rows.__getitem__, columns.__getitem__, cell)
    return Grid.of_tableau(table, f"The unit {word}s.")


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
            sections.append(_iteration(plates, timeline, before + 1, end))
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
    return [
        *sections,
        Section("The answer and its proof", paragraphs, plates.of_answer(result), grids),
    ]


def _iteration(plates: Plates, timeline: Timeline, begin: int, end: int) -> Section:
    """Its picture is that of its last step in which flow moves, since that shows the way."""
    steps, method = timeline.steps, timeline.method
    shown = next((index for index in range(end, begin - 1, -1) if steps[index].path), end)
    moment = Moment.at(timeline, shown)
    tableau = Moment.at(timeline, end).tableau
    title = (
        f"Iteration {steps[end].iteration:,}: {steps[end].kind}"
        if begin
        else f"{method.title}: the start"
    )
    grids = [Grid.of_tableau(tableau, method.tableau_title)] if tableau else []
    return Section(
        title, [*_sentences(timeline, begin, end)], plates.of_moment(timeline, moment), grids
    )


def _sentences(timeline: Timeline, begin: int, end: int) -> Iterator[str]:
    gap = range(begin + _MOST_SENTENCES - 3, end - 2)
    for index in range(begin, end + 1):
        if index not in gap:
            yield timeline.steps[index].text
        elif index == gap.start:
            yield f"({counted(len(gap), 'step')} left out.)"
