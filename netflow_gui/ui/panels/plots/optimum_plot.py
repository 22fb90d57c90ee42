"""The optimum against the selected arc's cost or capacity."""

import html

from PySide6.QtCore import Qt, Slot
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QComboBox, QVBoxLayout, QWidget

from netflow_gui.base.numbers import INFINITY, Number, ratio, show_short
from netflow_gui.base.phrases import join_names
from netflow_gui.solvers.analysis.sensitivity.curves import Polyline
from netflow_gui.ui.common.theme import Theme
from netflow_gui.ui.common.widgets import fill_choices, named, plain_label
from netflow_gui.ui.document.document import Document
from netflow_gui.ui.panels.plots.plot_panel import PlotPanel, height_of, plot_pen
from netflow_gui.ui.session.analysis_controller import AnalysisController

_EMPTY = "Select one arc of an optimal answer to see how the optimum depends on it."


class OptimumPage(QWidget):
    """The tab with the plot, the choice of its axis, and its breakpoints in words."""

    def __init__(self, document: Document, analysis: AnalysisController):
        super().__init__()
        self._document, self._analysis = document, analysis
        self.against, self.corners = named(QComboBox(), "What to plot against"), plain_label()
        self.plot = _OptimumPlot(self, document, analysis)
        column = QVBoxLayout(self)
        column.setContentsMargins(4, 4, 4, 2)
        column.setSpacing(2)
        for widget in (self.against, self.plot, self.corners):
            column.addWidget(widget, stretch=int(widget is self.plot))
        self.against.activated.connect(self._choose)
        analysis.curve.changed.connect(self._refresh)
        document.changed.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self._analysis.curve.set_wanted(True)
        self._refresh()

    def hideEvent(self, event: QHideEvent) -> None:
        self._analysis.curve.set_wanted(False)

    @Slot()
    def _choose(self) -> None:
        self._analysis.plot_against(self.against.currentData())

    @Slot()
    def _refresh(self) -> None:
        network, task = self._document.network, self._analysis.curve
        titles = {}
        if network.problem_type.has_costs:
            titles["cost"] = f"Against the arc's {network.extras.money.word}"
        fill_choices(
            self.against, titles | {"upper": "Against its capacity"}, self._analysis.column
        )
        # The old curve stays while a new one is worked out, so that a drag does not flicker.
        if task.value is not None or task.failure or not task.has_arguments:
            self.plot.refresh_soon()


class _OptimumPlot(PlotPanel):
    """The piecewise linear curve, with a mark at the current value."""

    def __init__(self, page: OptimumPage, document: Document, analysis: AnalysisController):
        super().__init__("The optimum", _EMPTY)
        self._corners, self._document, self._analysis = page.corners, document, analysis

    def build(self) -> None:
        self.plot = self.add_plot()
        self.line, self._bends, self._now = (self.plot.plot(antialias=True) for _ in range(3))

    def draw(self, theme: Theme) -> bool:
        curve = self._analysis.curve.value
        network = self._document.network
        column = self._analysis.column
        self._corners.setVisible(curve is not None)
        if curve is None:
            self.set_empty_text(self._analysis.curve.failure or _EMPTY)
            return False
        arc = int(self._document.selection.arcs[0])
        now = network.arc_table.column(column)[arc]
        is_value = column == "upper" and network.problem_type.maximises_flow
        word, sign = network.extras.money
        across, up = sign if column == "cost" else 1, 1 if is_value else sign

        def points(places: list[Number]) -> tuple[list[float], list[float]]:
            heights = (curve.at(x) or 0 for x in places)
            return [height_of(across * x) for x in places], [height_of(up * y) for y in heights]

        bends, here = _breakpoints(curve), [now] if now != INFINITY else []
        known = sorted({*(x for x, _ in curve.corners), *here})
        margin = ratio(known[-1] - known[0], 4) or ratio(max(known[0], -known[0], 4), 2)
        before = [known[0] - margin] if curve.slope_before is not None else []
        self.line.setData(
            *points([*before, *known, known[-1] + margin]), pen=plot_pen(theme.flow, width=2.5)
        )
        for item, places, colour, size in (
            (self._bends, bends, theme.flow, 8),
            (self._now, here, theme.cut, 13),
        ):
            item.setData(
                *points(places),
                pen=None,
                symbol="o",
                symbolPen=None,
                symbolBrush=colour,
                symbolSize=size,
            )
        self.plot.setLabel("left", "flow" if is_value else f"total {word}", color=theme.muted)
        title = f"{word if column == 'cost' else 'capacity'} of {network.arc_name(arc)}"
        self.plot.setLabel("bottom", html.escape(title), color=theme.muted)
        self.plot.autoRange(padding=0.06)
        where = join_names(sorted(across * x for x in bends), show_short, most=8)
        text = (
            f"Breakpoint{'s' if len(bends) > 1 else ''} at {where}." if bends else "No breakpoint."
        )
        is_limited = curve.slope_before is None and (bool(known[0]) or column == "cost")
        self._corners.setText(
            text + (f" It begins at {show_short(across * known[0])}." if is_limited else "")
        )
        self._corners.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        return True


def _breakpoints(curve: Polyline) -> list[Number]:
    is_straight = len(curve.corners) == 1 and curve.slope_before == curve.slope_after
    first = 1 if curve.slope_before is None or is_straight else 0
    return [x for x, _ in curve.corners[first:]]
