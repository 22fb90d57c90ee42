"""An unexpected exception is written to a log and shown to the user. The program goes on."""

import logging
import sys
import traceback
from contextlib import suppress
from logging.handlers import RotatingFileHandler
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QObject, Qt, Signal, Slot

from netflow_gui.ui.common.notice import Notice

_LOG_BYTES = 1_000_000


class ExceptionHandler(QObject):
    """Logs uncaught exceptions and shows them in the banner."""

    noticed = Signal(object)
    _caught = Signal(object)

    def __init__(self, parent: QObject, log: Path):
        super().__init__(parent)
        self.log, self._last = log, ""
        # Queued, since it may come from another thread or from the middle of a repaint.
        self._caught.connect(self._report, Qt.ConnectionType.QueuedConnection)

    def catch(
        self, kind: type[BaseException], error: BaseException, trace: TracebackType | None
    ) -> None:
        """For sys.excepthook. A repeat is passed over, or a failing repaint would never end."""
        text = "".join(traceback.format_exception(kind, error, trace))
        if text != self._last:
            self._last = text
            sys.__excepthook__(kind, error, trace)
            self._caught.emit((self._write(text), f"{kind.__name__}: {error}"[:300]))

    def _write(self, text: str) -> bool:
        with suppress(OSError):
            self.log.parent.mkdir(parents=True, exist_ok=True)
            file = RotatingFileHandler(self.log, "a", _LOG_BYTES, 1, "utf-8", errors="replace")
            file.setFormatter(logging.Formatter("%(asctime)s\n%(message)s"))
            file.emit(logging.makeLogRecord({"msg": text}))
            file.close()
            return True
        return False

    @Slot(object)
    def _report(self, caught: tuple[bool, str]) -> None:
        is_logged, reason = caught
        text = "The program met a fault of its own. Your network is kept, and can be saved."
        details = (reason, f"The details are in {self.log}.") if is_logged else (reason,)
        self.noticed.emit(Notice("bad", text, details))
