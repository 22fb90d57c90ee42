"""The steps of a run that an animation or a set of slides shows, with their figures."""

from collections.abc import Sequence

from netflow_gui.model.network import Network
from netflow_gui.solvers.teaching.timeline import Timeline
from netflow_gui.ui.common.theme import Theme
from netflow_gui.ui.export.images.export_figure import (
    ExportFigure,
    ExportFigureFactory,
    with_common_bounds,
)
from netflow_gui.ui.export.reports.limits import max_frames
from netflow_gui.ui.session.flow_snapshot import FlowSnapshot

_FIGURE_MARGINS = 44 + 70j


def shown_steps(network: Network, timeline: Timeline) -> list[int]:
    """Every step, or else every iteration, or else iterations at even intervals."""
    limit = max_frames(network)
    if len(timeline.steps) <= limit:
        return list(range(len(timeline.steps)))
    *ends, last = timeline.iteration_ends
    return [*ends[:: len(ends) // limit + 1], last]


def figures_of(
    network: Network, timeline: Timeline, indices: Sequence[int], theme: Theme, room: complex
) -> list[ExportFigure]:
    """The figures of those steps, which all show the same part of the drawing."""
    factory = ExportFigureFactory(network, theme, room - _FIGURE_MARGINS)
    snapshots = (FlowSnapshot.at(timeline, index) for index in indices)
    return with_common_bounds(
        [factory.of_snapshot(timeline, each).with_tableau_of(each) for each in snapshots]
    )


def omission_warnings(subject: str, count: int, timeline: Timeline) -> list[str]:
    """Say so if only `count` of the steps are shown. `subject` begins the sentence."""
    shown = f"{subject} {count} of the {len(timeline.steps):,} steps"
    if timeline.has_gap:
        return [f"{shown} that were kept. The run is longer, and skips to its answer."]
    return [f"{shown}."] if count < len(timeline.steps) else []
