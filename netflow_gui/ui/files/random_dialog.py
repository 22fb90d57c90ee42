"""Asking for the problem, size and seed of random networks."""

from itertools import pairwise

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QComboBox, QDialog, QFormLayout, QSpinBox, QWidget

from netflow_gui.model.problems import PROBLEM_TYPES
from netflow_gui.model.random_networks import MAX_NODES, MIN_NODES, RandomSettings
from netflow_gui.ui.common.widgets import fill_choices, named, ok_or_cancel


class RandomDialog(QDialog):
    def __init__(self, window: QWidget, problem: str, title: str = "New random network"):
        super().__init__(window)
        self.setWindowTitle(title)
        self.form, self.problem = QFormLayout(self), named(QComboBox(), "Problem")
        fill_choices(
            self.problem, {each.name: each.title for each in PROBLEM_TYPES.values()}, problem
        )
        self.form.addRow("&Problem", self.problem)
        self.form.addRow(ok_or_cancel(self))
        self.nodes = self.add_number("&Nodes", MIN_NODES, MAX_NODES, 8)
        self.seed = self.add_number("&Seed", 0, 10**9, 1)
        self.seed.setToolTip("The same seed gives the same network.")

    def add_number(self, title: str, least: int, most: int, value: int) -> QSpinBox:
        box = named(QSpinBox(minimum=least, maximum=most, value=value), title.replace("&", ""))
        self.form.insertRow(self.form.rowCount() - 1, title, box)
        return box

    def showEvent(self, event: QShowEvent) -> None:
        """Tab goes down the form, though its rows were added in another order."""
        rows = (
            self.form.itemAt(row, QFormLayout.ItemRole.FieldRole)
            for row in range(self.form.rowCount())
        )
        fields = [widget for item in rows if item and (widget := item.widget())]
        for above, below in pairwise(fields[:-1]):
            self.setTabOrder(above, below)
        super().showEvent(event)

    @property
    def recipe(self) -> RandomSettings:
        return RandomSettings(self.problem.currentData(), self.nodes.value(), self.seed.value())
