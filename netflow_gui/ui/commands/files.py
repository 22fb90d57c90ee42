"""New, open, save and export. Nothing replaces unsaved work without a question."""

from dataclasses import dataclass
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QSettings, Qt, Signal, Slot
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from netflow_gui.formats.files import FORMATS, PROJECT, Format, read_file, write_file
from netflow_gui.layout.arrange import with_positions
from netflow_gui.model.errors import InputError
from netflow_gui.model.network import Network
from netflow_gui.model.transport import blank_table
from netflow_gui.model.unused import network_warnings
from netflow_gui.ui.background import Background, Task
from netflow_gui.ui.document import Document
from netflow_gui.ui.notice import Mood, Notice
from netflow_gui.ui.resources import Example, examples

_MOST_RECENT = 10
_Button = QMessageBox.StandardButton


@dataclass(frozen=True)
class Opened:
    path: Path
    network: Network
    format: Format
    warnings: tuple[str, ...]
    example: Example | None


class FileCommands(QObject):
    opened = Signal(object)
    noticed = Signal(object)

    def __init__(self, window: QWidget, document: Document, settings: QSettings):
        super().__init__(window)
        self._window, self._document, self._settings = window, document, settings
        self._given_up: Network | None = None
        """The network that the user agreed to replace."""
        self.background = Background(self)
        self.background.succeeded.connect(self._on_read)
        self.background.failed.connect(self._on_failure)

    @property
    def recent(self) -> list[Path]:
        stored = self._settings.value("recent", [], list)
        return [Path(name) for name in stored if isinstance(name, str)]  # type: ignore[attr-defined]

    def new_table(self, size: int, amount: int) -> None:
        self.new(with_positions(blank_table(size, amount)))

    def new(self, network: Network | None = None, name: str = "Untitled") -> bool:
        if not self.may_discard():
            return False
        self.background.cancel()
        self._document.reset(network or Network(), name)
        return True

    def open_first(self, path: Path | None) -> None:
        """The named file, or else the last one, or else the first example."""
        path = path or next((each for each in self.recent[:1] if each.is_file()), None)
        if path is None:
            self.open_example(examples()[0])
        else:
            self.open(path)

    def choose_and_open(self) -> None:
        patterns = " ".join(f"*{each.suffix}" for each in FORMATS)
        filters = f"Networks ({patterns});;All files (*)"
        name, _ = QFileDialog.getOpenFileName(self._window, "Open", str(self._folder()), filters)
        if name:
            self.open(Path(name))

    def open_example(self, example: Example) -> None:
        self.open(example.path, example)

    def open(self, path: Path, example: Example | None = None) -> None:
        if self.may_discard():
            self._given_up = self._document.committed
            self.background.start(partial(_read, path.absolute(), example))

    def save(self) -> bool:
        path = self._document.path
        return self.save_as() if path is None else self._save_to(path)

    def save_as(self) -> bool:
        path = self._choose_target("Save as", PROJECT)
        return path is not None and self._save_to(path)

    def export(self) -> None:
        target = self.export_format
        path = self._choose_target("Export", target) if target else None
        if path is not None and (warnings := self._write(path)) is not None:
            mood: Mood = "warning" if warnings else "good"
            self.noticed.emit(Notice(mood, f"Exported {path.name}.", tuple(warnings)))

    @property
    def export_format(self) -> Format | None:
        problem = self._document.network.problem
        return next((each for each in FORMATS if each.problem == problem), None)

    def may_discard(self) -> bool:
        if not self._document.is_modified:
            return True
        question = QMessageBox(
            QMessageBox.Icon.Question,
            "Unsaved changes",
            f"Save the changes to {self._document.name}?",
            _Button.Save | _Button.Discard | _Button.Cancel,
            self._window,
        )
        question.setTextFormat(Qt.TextFormat.PlainText)
        answer = question.exec()
        question.deleteLater()
        return self.save() if answer == _Button.Save else answer == _Button.Discard

    def _choose_target(self, title: str, target: Format) -> Path | None:
        suggestion = self._folder() / (Path(self._document.name).stem + target.suffix)
        dialog = QFileDialog(
            self._window, title, str(suggestion), f"{target.title} (*{target.suffix})"
        )
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix(target.suffix)
        path = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
        dialog.deleteLater()
        if path is None or path.suffix.lower() == target.suffix:
            return path
        # The dialog has not asked about replacing a file of the completed name.
        path = path.with_name(path.name + target.suffix)
        if path.exists():
            self.noticed.emit(
                Notice("bad", f"Nothing was written: {path.name} exists. Pick it to replace it.")
            )
            return None
        return path

    def _save_to(self, path: Path) -> bool:
        if self._write(path) is None:
            return False
        self._document.mark_saved(path)
        self._remember(path)
        return True

    def _write(self, path: Path) -> list[str] | None:
        """The warnings, or None after a failure."""
        try:
            return write_file(self._document.committed, path)
        except (InputError, OSError) as error:
            reason = f"{error.strerror}." if isinstance(error, OSError) else error
            self.noticed.emit(Notice("bad", f"{path} was not written. {reason}"))
            return None

    def _folder(self) -> Path:
        return next((each.parent for each in self.recent if each.parent.is_dir()), Path.cwd())

    def _remember(self, path: Path) -> None:
        paths = [path, *(each for each in self.recent if each != path)]
        self._settings.setValue("recent", [str(each) for each in paths[:_MOST_RECENT]])

    @Slot(object)
    def _on_read(self, opened: Opened) -> None:
        # The user may have gone on editing while the file was read.
        if self._document.committed is not self._given_up and not self.may_discard():
            return
        if opened.example is not None:
            self._document.reset(opened.network, opened.example.title)
        else:
            own_path = (
                opened.path
                if opened.format is PROJECT and opened.path.suffix.lower() == PROJECT.suffix
                else None
            )
            self._document.reset(opened.network, opened.path.name, own_path)
            self._remember(opened.path)
        self.opened.emit(opened)

    @Slot(object)
    def _on_failure(self, error: InputError) -> None:
        self.noticed.emit(Notice("bad", str(error)))


def _read(path: Path, example: Example | None, task: Task) -> Opened:
    task.monitor(f"Opening {path.name}")
    try:
        network, found = read_file(path, task.monitor)
    except InputError as error:
        raise error.at(f"{path.name} was not opened") from None
    warnings = tuple(network_warnings(network))
    network = with_positions(network, task.monitor).replace(reading_notes=())
    return Opened(path, network, found, warnings, example)
