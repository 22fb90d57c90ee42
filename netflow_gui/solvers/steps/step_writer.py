"""Numbering a run's steps by iteration."""

from collections.abc import Callable, Mapping
from typing import Any

from netflow_gui.base.numbers import Number
from netflow_gui.solvers.steps.step import Step


class StepWriter:
    """Makes a run's steps. `measure` returns what to plot at the end of an iteration."""

    def __init__(self, measure: Callable[[], Mapping[str, Number]]):
        self._measure = measure
        self.iteration = 0

    def step(self, kind: str, text: str, line: int, **changes: Any) -> Step:
        return Step(kind, text, line, self.iteration, **changes)

    def end_iteration(self, kind: str, text: str, line: int, **changes: Any) -> Step:
        step = self.step(kind, text, line, measures=self._measure(), **changes)
        self.iteration += 1
        return step


def sentences(*parts: str) -> str:
    """Join the sentences that are not empty."""
    return " ".join(filter(None, parts))
