"""A copy of unsaved work, kept after each edit and offered back after a crash.

Each window has its own copy and holds a lock beside it. A copy whose lock can be taken has lost
its window.
"""

import json
import time
import uuid
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal, Slot
from PySide6.QtWidgets import QWidget

from netflow_gui.api import load
from netflow_gui.base.errors import InputError
from netflow_gui.exports import save_network, writing
from netflow_gui.formats.common.atomic_write import write_atomically
from netflow_gui.model.network import Network
from netflow_gui.solvers.results.result import Result
from netflow_gui.ui.common.background import Background, Task
from netflow_gui.ui.common.notice import Notice
from netflow_gui.ui.document.document import Change, Document
from netflow_gui.ui.files.dialogs import Button, ask
from netflow_gui.ui.files.pinned_copy import pinned_text, read_pinned, solve_pinned
from netflow_gui.ui.session.solve_session import SolveSession

_DELAY_MILLISECONDS, _LARGE_DELAY_MILLISECONDS = 150, 1000
_LARGE_ARCS = 3_000
_MODIFIED, _UNMODIFIED = "modified", "unmodified"


class _Copy:
    def __init__(self, path: Path):
        self.path, self.about = path, path.with_suffix(".json")
        self.pinned = path.with_suffix(".pinned")
        self.lock = QLockFile(str(path.with_suffix(".lock")))
        # Age says nothing: a lock is stale only when its process has gone.
        self.lock.setStaleLockTime(0)

    def write(
        self, network: Network, pinned: Result | None, about: dict[str, str | None], task: Task
    ) -> None:
        with writing(self.path):
            self.path.parent.mkdir(parents=True, exist_ok=True)
            if not self.lock.isLocked():
                self.lock.tryLock(0)
            write_atomically(self.about, json.dumps(about).encode())
            save_network(network, self.path, task.monitor)
            if pinned is None:
                self.pinned.unlink(missing_ok=True)
            else:
                write_atomically(self.pinned, pinned_text(pinned, network).encode())

    def read_about(self) -> dict[str, str]:
        with suppress(OSError, ValueError, AttributeError):
            return {k: v for k, v in json.loads(self.about.read_bytes()).items() if type(v) is str}
        return {}

    def remove(self) -> None:
        for path in (self.path, self.about, self.pinned):
            with suppress(OSError):
                path.unlink()
        self.lock.unlock()


class Recovery(QObject):
    noticed = Signal(object)

    def __init__(self, window: QWidget, document: Document, session: SolveSession, folder: Path):
        super().__init__(window)
        self._window, self._document, self._folder = window, document, folder
        self._copy, self._has_complained = _Copy(folder / f"{uuid.uuid4().hex}.netflow"), False
        self.background = Background(self)
        self.background.failed.connect(self._on_failure)
        self._session, self._repinning = session, Background(self)
        self._repinning.succeeded.connect(session.pin)
        self._repinning.failed.connect(self._on_pin_lost)
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._keep)
        document.undo_stack.indexChanged.connect(self._keep_soon)
        document.undo_stack.cleanChanged.connect(self._keep_soon)
        document.changed.connect(self._on_change)
        session.pin_changed.connect(self._keep_soon)

    def offer(self) -> bool:
        """Ask about each lost copy, the newest first, until one is restored."""
        for copy in self._lost():
            about = copy.read_about()
            name, when = about.get("name", "Untitled"), time.localtime(copy.path.stat().st_mtime)
            is_modified = about.get("state") != _UNMODIFIED
            situation = f"before {name} was saved" if is_modified else f"while {name} was open"
            answer = ask(
                self._window,
                "Unsaved work",
                f"The program ended {situation}. "
                f"It is kept as it was on {time.strftime('%d %B at %H:%M', when)}.",
                {Button.Open: "Restore", Button.Discard: "Discard", Button.Cancel: "Ask later"},
            )
            if answer == Button.Open and self._restore(copy, name, about):
                return True
            if answer == Button.Discard:
                copy.remove()
            copy.lock.unlock()
        return False

    def shut_down(self) -> None:
        """The user has saved the work, or given it up."""
        self._timer.stop()
        self._timer.blockSignals(True)
        self.background.shut_down()
        self._copy.remove()

    def _lost(self) -> Iterator[_Copy]:
        times = {}
        for path in self._folder.glob("*.netflow"):
            with suppress(OSError):
                times[path] = path.stat().st_mtime
        copies = map(_Copy, sorted(times, key=times.__getitem__, reverse=True))
        return (copy for copy in copies if copy.lock.tryLock(0) and copy.path.exists())

    def _restore(self, copy: _Copy, name: str, about: dict[str, str]) -> bool:
        try:
            network = load(copy.path)
        except InputError as error:
            self.noticed.emit(Notice("bad", f"The work was not restored. {error}"))
            return False
        self._copy.remove()
        self._copy, path = copy, Path(about["path"]) if "path" in about else None
        pinned, failure = None, None
        try:
            if copy.pinned.exists():
                pinned, network = read_pinned(copy.pinned.read_text("ascii", "replace"), network)
        except (InputError, OSError) as error:
            failure = error
        self._document.reset(network, name, path, about.get("fingerprint"))
        self._document.sources = tuple(map(Path, about.get("sources", "").splitlines()))
        if about.get("state") != _UNMODIFIED:
            self._document.undo_stack.resetClean()
        if about.get("scenario") in network.extras.scenarios:
            self._document.show_scenario(about["scenario"])
        if pinned is not None:
            self._repinning.start(lambda task: solve_pinned(pinned, task.monitor))
        elif failure is not None:
            self._on_pin_lost(failure)
        return True

    @Slot(object)
    def _on_change(self, change: Change) -> None:
        if change.is_new_document:
            self._repinning.cancel()
            self._keep_soon()
        elif "scenario" in change.columns:
            self._keep_soon()

    @Slot(object)
    def _on_pin_lost(self, error: Exception) -> None:
        self.noticed.emit(Notice("warning", f"The pinned answer was not restored. {error}"))

    @Slot()
    def _keep_soon(self) -> None:
        if not self._timer.isActive():
            is_large = len(self._document.committed.arc_table) > _LARGE_ARCS
            self._timer.start(_LARGE_DELAY_MILLISECONDS if is_large else _DELAY_MILLISECONDS)

    @Slot()
    def _keep(self) -> None:
        document = self._document
        if self.background.is_busy or self._repinning.is_busy:
            self._keep_soon()
        elif self._has_unsaved_work():
            about = {
                "name": document.name,
                "path": str(document.path) if document.path else None,
                "fingerprint": document.fingerprint,
                "scenario": document.committed.scenario,
                "state": _MODIFIED if document.is_modified else _UNMODIFIED,
                "sources": "\n".join(map(str, document.sources)),
            }
            pinned = self._session.baseline.pinned
            self.background.start(partial(self._copy.write, document.committed, pinned, about))
        else:
            self._copy.remove()

    def _has_unsaved_work(self) -> bool:
        """No file holds a pin, or the choices that were made for an import."""
        document, link = self._document, self._document.committed.extras.source
        has_mapping = document.path is None and link is not None and bool(link.options)
        return document.is_modified or has_mapping or self._session.baseline.pinned is not None

    @Slot(object)
    def _on_failure(self, error: InputError) -> None:
        if not self._has_complained:
            self._has_complained = True
            self.noticed.emit(Notice("warning", "Unsaved work has no safety copy.", (str(error),)))
