"""An arc's kilter diagram: the staircase on which it is in kilter, its point, and its trail."""

import html

import numpy as np

from netflow_gui.base.int_arrays import Array
from netflow_gui.base.numbers import INFINITY, show
from netflow_gui.solvers.reduction.kilter import Kilter
from netflow_gui.ui.common.theme import Theme
from netflow_gui.ui.document.document import Document
from netflow_gui.ui.drawing.scene.text import shortened
from netflow_gui.ui.panels.plots.plot_panel import PlotPanel, plot_pen
from netflow_gui.ui.session.flow_snapshot import FlowSnapshot
from netflow_gui.ui.session.solve_session import SolveSession

_EMPTY = (
    "The kilter diagram shows the arc being worked on, or a selected arc once there are prices."
)
_LOOK_BACK = 500


class KilterDiagram(PlotPanel):
    """Plots one arc's reduced cost against its flow."""

    def __init__(self, document: Document, session: SolveSession):
        super().__init__("Kilter diagram", _EMPTY)
        self._document, self._session = document, session
        document.selection_changed.connect(self.refresh_soon)
        session.shown_changed.connect(self.refresh_soon)
        session.player.grew.connect(self.refresh_soon)

    def build(self) -> None:
        from pyqtgraph import TextItem

        self._plot = self.add_plot()
        self.staircase, self.trail, self.point = (self._plot.plot(antialias=True) for _ in range(3))
        self._names = {state: TextItem(state.symbol, anchor=(0.5, 0.5)) for state in Kilter}
        for name in self._names.values():
            self._plot.addItem(name, ignoreBounds=True)

    def draw(self, theme: Theme) -> bool:
        player = self._session.player
        now = (
            player.snapshot
            if player.snapshot and player.snapshot.has_prices
            else self._session.snapshot
        )
        arc = self._arc(now) if now and now.has_prices else None
        if now is None or arc is None:
            return False
        reduction, points = now.reduction, [(now.state.flows[arc], int(now.reduced[arc]))]
        if player.timeline is not None and now is player.snapshot:
            points = player.timeline.trail(arc, player.index, now.state)
        x = np.array([flow / reduction.flow_scale for flow, _ in points])
        y = np.array([reduced / reduction.cost_scale for _, reduced in points])
        lower, upper = (
            float(reduction.amount(b)) for b in (reduction.arcs.lower[arc], reduction.upper_of(arc))
        )
        state, number = now.kilter(arc)
        colour = theme.colour("wrong" if state.is_out else "path")
        self._draw_staircase(lower, upper, x, y, state, theme)
        marker = {"symbol": "o", "symbolPen": None}
        self.trail.setData(
            x,
            y,
            pen=plot_pen(theme.idle, width=1.5),
            symbolSize=6,
            symbolBrush=theme.idle,
            **marker,
        )
        self.point.setData(x[-1:], y[-1:], pen=None, symbolSize=13, symbolBrush=colour, **marker)
        verdict = shortened(f"kilter number {show(number)}", 24) if state.is_out else "in kilter"
        name = html.escape(shortened(reduction.arc_name(arc), 42 - len(verdict)))
        self._plot.setTitle(
            f"{name}: {state.symbol}, {verdict}", color=theme.foreground, size="9pt"
        )
        self._plot.setLabel("bottom", "flow", color=theme.muted)
        self._plot.setLabel("left", "reduced cost", color=theme.muted)
        return True

    def _arc(self, now: FlowSnapshot) -> int | None:
        """The selected arc, or else the one last worked on, or else the first to be."""
        selected, player = self._document.selection.arcs, self._session.player
        if len(selected) == 1:
            return int(selected[0])
        if player.timeline is None:
            return None
        result, steps = self._session.result, player.timeline.steps
        if result is not None and result.solution.route is not None:
            return result.solution.route.arcs[0]
        nearby = [
            *steps[max(player.index - _LOOK_BACK, 0) : player.index + 1][::-1],
            *steps[1 : min(player.last, 1) + 1],
        ]
        # The answer is drawn without the arcs that the method added.
        drawn = len(now.reduction.arcs if result is None else now.reduction.network.arc_table)
        return next(
            (step.arc for step in nearby if step.arc is not None and step.arc < drawn), None
        )

    def _draw_staircase(
        self, lower: float, upper: float, x: Array, y: Array, state: Kilter, theme: Theme
    ) -> None:
        is_open = upper == INFINITY
        least, most = min(lower, x.min()), max(lower if is_open else upper, x.max())
        margin, height = (most - least or 1) * 0.35, (abs(y).max() or 1) * 1.35
        left, right = least - margin, most + margin
        corner = right + margin if is_open else upper
        steps = [lower, lower, corner, corner], [2 * height, 0, 0, -2 * height]
        self.staircase.setData(*steps, pen=plot_pen(theme.path, width=3))
        self._plot.setRange(xRange=(left, right), yRange=(-height, height), padding=0)
        edge, inside = margin / 2, margin / 3.5
        places = {
            Kilter.ALPHA: (lower + inside, 0.9),
            Kilter.ALPHA_1: (left + edge, 0.55),
            Kilter.ALPHA_2: ((lower + right) / 2, 0.55),
            Kilter.BETA: ((lower + min(upper, right)) / 2, 0.14),
            Kilter.BETA_1: (left + edge, 0),
            Kilter.BETA_2: (right - edge, 0),
            Kilter.GAMMA: (corner - inside, -0.85),
            Kilter.GAMMA_1: ((left + min(upper, right)) / 2, -0.55),
            Kilter.GAMMA_2: (right - edge, -0.55),
        }
        for each, name in self._names.items():
            across, up = places[each]
            if each == Kilter.BETA and lower == upper:
                across += inside
            name.setPos(across, up * height)
            name.setColor(
                theme.foreground if each == state else theme.idle if each.is_out else theme.path
            )
            name.setVisible(
                not is_open or each not in (Kilter.BETA_2, Kilter.GAMMA, Kilter.GAMMA_2)
            )
