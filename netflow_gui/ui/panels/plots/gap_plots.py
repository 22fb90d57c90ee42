"""How the best plan and the bound close in on the optimum during a long solve."""

import math

import numpy as np

from netflow_gui.base.numbers import show_approximately
from netflow_gui.solvers.problems.integer_bound import show_gap
from netflow_gui.ui.common.theme import Theme
from netflow_gui.ui.document.document import Document
from netflow_gui.ui.panels.plots.plot_panel import PlotPanel, plot_pen
from netflow_gui.ui.session.solver_controller import SolverController

_LEAST_GAP = 1e-6
"""In per cent. The gap's axis is logarithmic, so it cannot show 0."""


class GapPlots(PlotPanel):
    """The best plan's total with its bound, and the gap between them, against the seconds."""

    def __init__(self, document: Document, controller: SolverController):
        super().__init__("Best plan and bound", "There is no bound yet.")
        self._document, self._controller = document, controller
        controller.history_changed.connect(self.refresh_soon)

    def build(self) -> None:
        self._totals, self._gaps = self.add_plot(), self.add_plot()
        self.plan, self.bound = (self._totals.plot(antialias=True) for _ in range(2))
        self.gap = self._gaps.plot(antialias=True)
        for view in (self._totals, self._gaps):
            view.getAxis("bottom").tickStrings = lambda values, *_: [f"{x:g} s" for x in values]

    def draw(self, theme: Theme) -> bool:
        if not (history := self._controller.history):
            return False
        seconds, cost, bound = np.array(history).T
        word, sign = self._document.network.extras.money
        for curve, values, pen in (
            (self.plan, cost, plot_pen(theme.colour("flow"), 2)),
            (self.bound, bound, plot_pen(theme.colour("cut"), 2, is_dashed=True)),
        ):
            known = np.isfinite(values)
            curve.setData(seconds[known], sign * values[known], pen=pen)
        known = np.isfinite(cost) & np.isfinite(bound) & (cost != 0)
        gaps = 100 * (cost[known] - bound[known]) / abs(cost[known])
        powers = np.log10(gaps.clip(_LEAST_GAP))
        self.gap.setData(seconds[known], powers, pen=plot_pen(theme.foreground, 2))
        high = math.ceil(powers.max()) if known.any() else 2
        low = min(math.floor(powers.min(initial=high)), high - 1)
        marks = range(high, low - 1, -((high - low) // 4 + 1))
        self._gaps.getAxis("left").setTicks([[(x, f"{10.0**x:.{max(-x, 0)}f}%") for x in marks]])
        self._gaps.setYRange(low, high)
        plan = f"Best {word} {show_approximately(sign * cost[-1])}" if known[-1] else "No plan yet"
        least = f"bound {show_approximately(sign * bound[-1])}" if np.isfinite(bound[-1]) else ""
        parts = (theme.colour("flow"), plan), (theme.colour("cut"), least)
        title = " &nbsp; ".join(
            f"<span style='color: {c.name()}'>{text}</span>" for c, text in parts
        )
        gap = f"Gap {show_gap(cost[-1], bound[-1])}" if known[-1] else "Gap"
        for view, text in (self._totals, title), (self._gaps, gap):
            view.setTitle(text, color=theme.foreground, size="9pt")
            view.setXRange(0, seconds[-1])
        return True
