"""Saving the project. Nothing replaces unsaved work, or another program's, without a question."""

import hashlib
from pathlib import Path

from PySide6.QtCore import QObject, QSettings, Signal
from PySide6.QtWidgets import QWidget

from netflow_gui.base.errors import InputError
from netflow_gui.exports import save_network, writing
from netflow_gui.formats.registry import PROJECT
from netflow_gui.model.records import Extras
from netflow_gui.ui.common.notice import Notice
from netflow_gui.ui.document.document import Document
from netflow_gui.ui.files.dialogs import Button, ask, choose_target

_MAX_RECENT = 10


def fingerprint(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


class SaveController(QObject):
    noticed = Signal(object)

    def __init__(self, window: QWidget, document: Document, settings: QSettings):
        super().__init__(window)
        self._window, self._document, self._settings = window, document, settings

    @property
    def recent(self) -> list[Path]:
        stored = self._settings.value("recent", [], list)
        return [Path(name) for name in stored if isinstance(name, str)]  # type: ignore[attr-defined]

    @property
    def folder(self) -> Path:
        return next((each.parent for each in self.recent if each.parent.is_dir()), Path.cwd())

    @property
    def stem(self) -> Path:
        """What to suggest for a file that is made from the document."""
        return self.folder / Path(self._document.name.replace("/", "-")).stem

    def remember(self, path: Path) -> None:
        paths = [path, *(each for each in self.recent if each != path)]
        self._settings.setValue("recent", [str(each) for each in paths[:_MAX_RECENT]])

    def save(self) -> bool:
        path = self._document.path
        if path is None:
            return self.save_as()
        if _fingerprint_of(path) in (None, self._document.fingerprint):
            return self._save_to(path)
        answer = ask(
            self._window,
            "Changed on disk",
            f"Another program has changed {path.name} since it was opened or saved here.",
            {Button.Save: "Save as…", Button.Yes: "Overwrite", Button.Cancel: ""},
        )
        if answer == Button.Save:
            return self.save_as()
        return answer == Button.Yes and self._save_to(path)

    def save_as(self) -> bool:
        path = choose_target(self._window, "Save as", self.stem, {PROJECT.suffix: PROJECT.title})
        return path is not None and self._save_to(path)

    def may_discard(self) -> bool:
        network = self._document.committed
        is_blank = (
            not (len(network.node_table) or self._document.path) and network.extras == Extras()
        )
        if is_blank or not self._document.is_modified:
            return True
        answer = ask(
            self._window,
            "Unsaved changes",
            "Save the changes to "
            f"{self._document.name}{' as a project' if not self._document.path else ''}?",
            {Button.Save: "", Button.Discard: "", Button.Cancel: ""},
        )
        return self.save() if answer == Button.Save else answer == Button.Discard

    def _save_to(self, path: Path) -> bool:
        try:
            with writing(path):
                save_network(self._document.committed, path)
        except InputError as error:
            self.noticed.emit(Notice("bad", str(error)))
            return False
        self._document.mark_saved(path, _fingerprint_of(path))
        self.remember(path)
        return True


def _fingerprint_of(path: Path) -> str | None:
    try:
        return fingerprint(path.read_bytes())
    except OSError:
        return None
