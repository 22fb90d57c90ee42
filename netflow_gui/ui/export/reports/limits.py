"""How much of a run a report or an animation shows, so that its size and memory stay bounded."""

from netflow_gui.base.progress import Monitor
from netflow_gui.model.network import Network
from netflow_gui.solvers.dispatch.runner import Run
from netflow_gui.solvers.teaching.timeline import MAX_BYTES, Timeline, record

MAX_VECTOR_ITEMS = 1_500
"""A drawing with more nodes and arcs cannot be read on a page, and takes megabytes as vectors."""

_MAX_DOCUMENT_ITEMS = 20_000
"""The nodes and arcs in all of a document's pictures of steps together."""
_MAX_ANIMATION_ITEMS = 600_000
_MIN_FRAMES, _MAX_FRAMES = 4, 150
_LARGE_RECORDING_BYTES = 20_000_000


def max_step_pictures(network: Network, run_count: int) -> int:
    """How many steps of a run get a picture, in a document that holds `run_count` runs."""
    items = _item_count(network)
    return 0 if items > MAX_VECTOR_ITEMS else _MAX_DOCUMENT_ITEMS // (items * run_count)


def max_frames(network: Network) -> int:
    return min(max(_MAX_ANIMATION_ITEMS // _item_count(network), _MIN_FRAMES), _MAX_FRAMES)


def record_for_report(network: Network, run: Run, monitor: Monitor) -> Timeline:
    """A report shows few iterations, so the run of a large network skips to its answer early."""
    is_large = _item_count(network) > MAX_VECTOR_ITEMS
    timeline = Timeline(run.method, run.reduction)
    for step in record(run, timeline, monitor, _LARGE_RECORDING_BYTES if is_large else MAX_BYTES):
        monitor(f"Iteration {step.iteration:,}")
    return timeline


def _item_count(network: Network) -> int:
    return max(len(network.node_table) + len(network.arc_table), 1)
