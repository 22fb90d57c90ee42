"""A recorded run, in which any step's state can be found again quickly."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator

from netflow_gui.base.progress import Monitor
from netflow_gui.solvers.dispatch.runner import Run, answer_step, run_batch
from netflow_gui.solvers.reduction.reduced_network import ReducedNetwork
from netflow_gui.solvers.steps.method import Method
from netflow_gui.solvers.steps.step import RunState, Step

MAX_BYTES = 250_000_000
"""About how much memory a recording may take."""

_BYTES_PER_STEP = 700
_BYTES_PER_ROW = 8


class Timeline:
    """The steps of a run, with a checkpoint of the full state at intervals.

    One thread may append while another reads: the lists only grow, and a step is appended last.
    """

    def __init__(self, method: Method, reduction: ReducedNetwork):
        self.method = method
        self.reduction = reduction
        self.steps: list[Step] = []
        self.iteration_ends: list[int] = []
        """The steps that end an iteration, and the answer."""
        self.has_gap = False
        """Whether steps before the answer were too many to keep."""
        self.size = 0
        """An estimate in bytes."""
        self._latest = RunState.at_start(reduction)
        self._checkpoints = [(-1, self._latest.copy())]
        self._state_rows = len(reduction.nodes) + len(reduction.arcs)
        self._replay_work = 0

    def append(self, step: Step) -> None:
        index = len(self.steps)
        self._latest.apply(step)
        rows = sum(len(shift.rows) for shift in (*step.flows, *step.prices)) + 8 * len(step.marks)
        self.size += _BYTES_PER_STEP + _BYTES_PER_ROW * rows + step.size
        # A checkpoint pays once replaying to here would cost more than a few copies of the state.
        self._replay_work += 16 + rows
        if self._replay_work > 4 * self._state_rows + 2048:
            self._checkpoints.append((index, self._latest.copy()))
            self._replay_work = 0
            self.size += _BYTES_PER_ROW * self._state_rows
        self.steps.append(step)
        if step.measures is not None or step.result is not None:
            self.iteration_ends.append(index)

    def state_at(self, index: int) -> RunState:
        """The state after a step; -1 gives the start."""
        found = bisect_right(self._checkpoints, index, key=lambda checkpoint: checkpoint[0]) - 1
        known, state = self._checkpoints[found]
        state = state.copy()
        state.apply(*self.steps[known + 1 : index + 1])
        return state

    def next_iteration_end(self, index: int) -> int:
        found = bisect_right(self.iteration_ends, index)
        return self.iteration_ends[found] if found < len(self.iteration_ends) else index

    def previous_iteration_end(self, index: int) -> int:
        return self.iteration_ends[max(bisect_left(self.iteration_ends, index) - 1, 0)]

    def trail(
        self, arc: int, index: int, state: RunState, most: int = 200
    ) -> list[tuple[int, int]]:
        """Return an arc's flow and reduced cost in the last `most` iterations up to a step.

        This works only for methods whose flows and prices change in an iteration's last step.
        """
        arcs, flow = self.reduction.arcs, state.flows[arc]
        tail = int(arcs.tail[arc])
        head = int(arcs.head[arc])
        reduced = int(arcs.cost[arc]) + state.prices[tail] - state.prices[head]
        points = [(flow, reduced)]
        end = bisect_right(self.iteration_ends, index)
        for earlier in reversed(self.iteration_ends[max(end - most, 0) : end]):
            step = self.steps[earlier]
            flow -= sum(amount for rows, amount in step.flows if arc in rows)
            reduced -= sum(amount for rows, amount in step.prices if tail in rows)
            reduced += sum(amount for rows, amount in step.prices if head in rows)
            if (flow, reduced) != points[-1]:
                points.append((flow, reduced))
        return points[::-1]


def record(
    run: Run, timeline: Timeline, monitor: Monitor, most_bytes: int = MAX_BYTES
) -> Iterator[Step]:
    """Append and yield the run's steps. Beyond `most_bytes`, skip to the answer."""
    for step in run.steps:
        timeline.append(step)
        yield step
        if timeline.size > most_bytes and step.measures is not None:
            timeline.has_gap = True
            solution = run_batch(run.method, run.reduction, monitor)
            preface = f"The steps after iteration {step.iteration:,} are too many to keep. "
            timeline.append(answer_step(run.method, solution, step.iteration, preface, monitor))
            yield timeline.steps[-1]
            return


def recorded(run: Run, monitor: Monitor) -> Timeline:
    """Run a method to its end, and return its timeline."""
    timeline = Timeline(run.method, run.reduction)
    for step in record(run, timeline, monitor):
        monitor(f"Iteration {step.iteration:,}")
    return timeline
