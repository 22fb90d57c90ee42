"""The switches that are remembered from one start to the next."""

from PySide6.QtCore import QObject, QSettings, Qt, Signal
from PySide6.QtGui import QGuiApplication

from netflow_gui.solvers.steps.styles import Detail

TEXT_SIZES = {"small": 0.85, "normal": 1.0, "large": 1.2, "huge": 1.45}


class Preferences(QObject):
    """The switches and the text size, which are stored in QSettings."""

    changed = Signal()

    def __init__(self, settings: QSettings, parent: QObject):
        super().__init__(parent)
        self._settings = settings
        is_dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
        defaults = {
            "dark": is_dark,
            "snap": False,
            "print": False,
            "side_panel": True,
            "board": True,  # The problem's editor. Saved settings know it by this key.
            **{detail.value: True for detail in Detail},
        }
        self._switches = {
            name: bool(settings.value(name, on, bool)) for name, on in defaults.items()
        }

    @property
    def text_size(self) -> float:
        return TEXT_SIZES.get(str(self._settings.value("text_size")), 1.0)

    def choose_text_size(self, name: str) -> None:
        self._settings.setValue("text_size", name)
        self.changed.emit()

    @property
    def hidden_details(self) -> frozenset[Detail]:
        return frozenset(detail for detail in Detail if not self.is_on(detail.value))

    def is_on(self, name: str) -> bool:
        return self._switches[name]

    def turn_on(self, name: str) -> None:
        if not self.is_on(name):
            self.toggle(name)

    def toggle(self, name: str) -> None:
        self._switches[name] = not self._switches[name]
        self._settings.setValue(name, self._switches[name])
        self.changed.emit()
