"""Compare methods: their progress curves over each other, and their iterations side by side."""

import html
from itertools import cycle

from PySide6.QtCore import Qt
from PySide6.QtGui import QStandardItem, QStandardItemModel
from PySide6.QtWidgets import QDialog, QHeaderView, QSplitter, QVBoxLayout, QWidget

from netflow_gui.base.phrases import pluralise
from netflow_gui.model.records import COLOURS
from netflow_gui.solvers.steps.step import TOTAL_KILTER
from netflow_gui.solvers.teaching.compare_methods import MethodRun
from netflow_gui.ui.common.theme import Theme, current_theme
from netflow_gui.ui.common.widgets import CompactTable, as_tooltip, plain_label
from netflow_gui.ui.panels.plots.plot_panel import PlotPanel, height_of, plot_pen, whole_spacing

_MAX_PLOTS, _MAX_MARKERS = 3, 60
_MAX_WIDENINGS = 3
_MARKERS = {"o": "●", "s": "■", "t1": "▲", "d": "◆", "star": "★"}


class CompareMethodsDialog(QDialog):
    """Shows the runs of all methods on one network."""

    def __init__(self, window: QWidget, name: str, entries: list[MethodRun]):
        super().__init__(window)
        self.setWindowTitle(f"Compare methods on {name}")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.remark = plain_label(_remark(entries))
        self.plots = _Curves(entries)
        self.table = _steps(entries)
        split = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        split.addWidget(self.plots)
        split.addWidget(self.table)
        column = QVBoxLayout(self)
        column.addWidget(self.remark)
        column.addWidget(split, stretch=1)
        self.resize(window.size() * 0.92)
        split.setSizes([400, 600])


def _remark(entries: list[MethodRun]) -> str:
    priced = [entry for entry in entries if TOTAL_KILTER in entry.curves]
    steady, rising = (
        [e for e in priced if bool(e.kilter_rises) == rises] for rises in (False, True)
    )
    remarks = ["Every method starts from nothing."]
    if steady:
        remarks.append(
            f"The total kilter number never rises in: {'; '.join(e.title for e in steady)}."
        )
    if rising:
        counts = (f"{each.title} ({pluralise(each.kilter_rises, 'time')})" for each in rising)
        remarks.append(f"It rises in: {'; '.join(counts)}.")
    return " ".join(remarks)


def _steps(entries: list[MethodRun]) -> CompactTable:
    table = CompactTable("Iterations")
    cells, rows = QStandardItemModel(table), max(len(entry.iterations) for entry in entries)
    cells.setVerticalHeaderLabels(["Result", *map(str, range(rows))])
    for column, (entry, sign, role) in enumerate(
        zip(entries, cycle(_MARKERS.values()), cycle(COLOURS), strict=False)
    ):
        effort = (
            f"{pluralise(max(len(entry.iterations) - 1, 0), 'iteration')}, "
            f"{pluralise(entry.step_count, 'step')}"
        )
        name = entry.title.replace(", ", ",\n")
        title = QStandardItem(f"{sign} {name}\n{effort}")
        title.setForeground(current_theme().colour(role))
        cells.setHorizontalHeaderItem(column, title)
        for row, text in enumerate([entry.verdict, *(step.text for step in entry.iterations)]):
            cells.setItem(row, column, cell := QStandardItem(text))
            cell.setToolTip(as_tooltip(text))
    table.setModel(cells)
    table.setWordWrap(True)
    table.setEditTriggers(CompactTable.EditTrigger.NoEditTriggers)
    table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
    header = table.horizontalHeader()
    header.setMinimumSectionSize(max(map(header.sectionSizeHint, range(len(entries)))))
    table.verticalHeader().setDefaultSectionSize(5 * table.fontMetrics().lineSpacing() + 6)
    return table


class _Curves(PlotPanel):
    """A plot for each measure, with a curve for each method."""

    def __init__(self, entries: list[MethodRun]):
        super().__init__("Progress of each method", "There are no iterations to plot.")
        self._entries = entries
        names = dict.fromkeys(name for entry in entries for name in entry.curves)
        shared = sorted(names, key=lambda name: -sum(name in entry.curves for entry in entries))
        self.views = {name: self.add_plot() for name in shared[:_MAX_PLOTS]}

    def draw(self, theme: Theme) -> bool:
        longest = max(len(entry.iterations) for entry in self._entries)
        for name, view in self.views.items():
            view.clear()
            view.setTitle(html.escape(name), color=theme.foreground, size="10pt")
            view.setLabel("bottom", "iteration", color=theme.muted)
            view.getAxis("bottom").setTickSpacing(*[whole_spacing(longest)] * 2)
            for entry, symbol, role in zip(
                self._entries, cycle(_MARKERS), cycle(COLOURS), strict=False
            ):
                if values := entry.curves.get(name):
                    # Earlier curves are wider, so that they show under equal later ones.
                    colour, later = theme.colour(role), self._entries[::-1].index(entry)
                    behind = later * min(1, _MAX_WIDENINGS / len(self._entries))
                    marks = {
                        "symbol": symbol,
                        "symbolPen": None,
                        "symbolBrush": colour,
                        "symbolSize": 6 + 3 * behind,
                    }
                    pen = plot_pen(colour, width=1.5 + 1.5 * behind)
                    heights = [*map(height_of, values)]
                    view.plot(
                        heights,
                        pen=pen,
                        antialias=True,
                        connect="finite",
                        **marks if longest <= _MAX_MARKERS else {},
                    )
        return bool(self.views)
