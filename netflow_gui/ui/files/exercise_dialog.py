"""Asking what kind of exercises to make."""

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QComboBox, QWidget

from netflow_gui.solvers.dispatch.registry import methods_for
from netflow_gui.solvers.teaching.exercises import MAX_NODES, ExerciseSettings
from netflow_gui.ui.common.widgets import fill_choices, named, plain_label
from netflow_gui.ui.export.reports.writers import TITLES
from netflow_gui.ui.files.random_dialog import RandomDialog

_PURPOSE = (
    "Makes random networks, a sheet of problems and a sheet of worked solutions. "
    "Another seed gives other networks."
)


class ExerciseDialog(RandomDialog):
    def __init__(self, window: QWidget, problem: str):
        super().__init__(window, problem, "Make exercises")
        for index in reversed(range(self.problem.count())):
            if not methods_for(self.problem.itemData(index)):
                self.problem.removeItem(index)
        self.nodes.setMaximum(MAX_NODES)
        self.nodes.setValue(ExerciseSettings.nodes)
        self.method, self.format = named(QComboBox(), "Method"), named(QComboBox(), "Format")
        self.form.insertRow(1, "&Method", self.method)
        self.count = self.add_number("&Exercises", 1, 999, ExerciseSettings.count)
        self.fewest = self.add_number("Iterations, at &least", 1, 999, ExerciseSettings.fewest)
        self.most = self.add_number("Iterations, at m&ost", 1, 999, ExerciseSettings.most)
        self.form.insertRow(self.form.rowCount() - 1, "S&heets as", self.format)
        fill_choices(self.format, TITLES, ".pdf")
        self.form.insertRow(0, plain_label(_PURPOSE, muted=True))
        self.problem.currentIndexChanged.connect(self._list_methods)
        self._list_methods()

    @property
    def order(self) -> ExerciseSettings:
        numbers = (self.count, self.nodes, self.fewest, self.most, self.seed)
        return ExerciseSettings(
            self.problem.currentData(), self.method.currentData(), *(box.value() for box in numbers)
        )

    @property
    def suffix(self) -> str:
        return self.format.currentData()

    @Slot()
    def _list_methods(self) -> None:
        methods = methods_for(self.problem.currentData())
        fill_choices(self.method, {each.name: each.title for each in methods}, methods[0].name)
