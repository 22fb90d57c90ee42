"""The switches that are remembered from one start to the next."""

from PySide6.QtCore import QObject, QSettings, Qt, Signal
from PySide6.QtGui import QGuiApplication


class Preferences(QObject):
    """On/off settings, which are stored in QSettings."""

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
            "tables": True,
            "board": True,  # The problem's editor. Saved settings know it by this key.
        }
        self._switches = {
            name: bool(settings.value(name, on, bool)) for name, on in defaults.items()
        }

    def is_on(self, name: str) -> bool:
        return self._switches[name]

    def turn_on(self, name: str) -> None:
        if not self.is_on(name):
            self.toggle(name)

    def toggle(self, name: str) -> None:
        self._switches[name] = not self._switches[name]
        self._settings.setValue(name, self._switches[name])
        self.changed.emit()
