"""Reading a network's source again. Only the user's command does that, never a project itself."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal, Slot
from PySide6.QtWidgets import QFileDialog, QWidget

from netflow_gui.base.errors import InputError
from netflow_gui.base.phrases import join_names
from netflow_gui.formats.common.import_options import ImportOptions
from netflow_gui.formats.common.source import Source
from netflow_gui.formats.tables.ranges import RoleRange
from netflow_gui.formats.tables.refit import refitted
from netflow_gui.layout.arrange import with_positions
from netflow_gui.layout.new_nodes import with_new_nodes_placed
from netflow_gui.model.edits.reload_merge import Reloaded, merge_reloaded
from netflow_gui.model.network import Network
from netflow_gui.model.records import SourceLink
from netflow_gui.ui.common.background import Background, Task
from netflow_gui.ui.common.notice import Notice
from netflow_gui.ui.document.document import Change, Document
from netflow_gui.ui.files.dialogs import Button, ask
from netflow_gui.ui.files.importing.blocks import column_title
from netflow_gui.ui.files.importing.import_dialog import ImportDialog
from netflow_gui.ui.files.importing.preview import Preview
from netflow_gui.ui.files.importing.reading import ReadAttempt


@dataclass(frozen=True)
class _Doubt:
    """A reading that the user must see before it is taken."""

    preview: Preview
    reason: str


@dataclass(frozen=True)
class _Update:
    """What an attempt makes of the network `before`."""

    attempt: ReadAttempt
    before: Network
    reloaded: Reloaded


class ReloadController(QObject):
    """Takes the source's present numbers into the document, as one edit."""

    noticed = Signal(object)
    nodes_changed = Signal()

    def __init__(self, window: QWidget, document: Document):
        super().__init__(window)
        self._window, self._document = window, document
        self.background = Background(self)
        self.background.succeeded.connect(self._on_read)
        self.background.failed.connect(self._on_failure)
        document.changed.connect(self._on_change)

    @property
    def has_source(self) -> bool:
        return self._document.committed.extras.source is not None

    def reload(self) -> None:
        self._start(_reload)

    def remap(self) -> None:
        """Show the import dialog on the source, even if it is read without doubt."""
        self._start(_remap)

    def _start(self, read: Callable[[Path, ImportOptions, Network, Task], object]) -> None:
        network = self._document.committed
        if (link := network.extras.source) is None or not (path := self._found(Path(link.path))):
            return
        options, nodes = ImportOptions.from_dict(link.options), []
        for each in options.nodes:
            has_moved_along = not each.is_file() and path.with_name(each.name).is_file()
            if not (found := self._found(path.with_name(each.name) if has_moved_along else each)):
                return
            nodes.append(found)
        self.background.start(partial(read, path, options.replace(nodes=tuple(nodes)), network))

    def _found(self, path: Path) -> Path | None:
        """Return the path if the file is there, and otherwise the one that the user finds."""
        if path.is_file():
            return path
        text = f"{path.name} is no longer in {path.parent}."
        buttons = {Button.Open: "Find it…", Button.Cancel: ""}
        if ask(self._window, "The source has moved", text, buttons) != Button.Open:
            return None
        folder = (self._document.path or path).parent
        name = QFileDialog.getOpenFileName(self._window, f"Find {path.name}", str(folder))[0]
        return Path(name) if name else None

    @Slot(object)
    def _on_read(self, outcome: _Doubt | _Update) -> None:
        if isinstance(outcome, _Doubt):
            dialog = ImportDialog(self._window, outcome.preview, outcome.reason)
            dialog.accepted.connect(self._on_settled)
            dialog.finished.connect(dialog.deleteLater)
            dialog.open()
        elif outcome.before is self._document.committed:
            self._apply(outcome)
        else:
            # The user has gone on editing while the file was read.
            self.background.start(partial(_update, outcome.attempt, self._document.committed))

    @Slot()
    def _on_settled(self) -> None:
        if isinstance(dialog := self.sender(), ImportDialog):
            document = self._document
            is_untouched = document.path is None and not document.is_modified
            update = _replace if is_untouched else _update
            self.background.start(partial(update, dialog.preview.attempt, document.committed))

    def _apply(self, update: _Update) -> None:
        (network, changes, notes), attempt = update.reloaded, update.attempt
        self._document.apply("Reload from source", lambda _: network)
        self._document.sources = attempt.paths
        text = f"Reloaded {attempt.title}: {'; '.join(changes) or 'nothing has changed'}."
        self.noticed.emit(Notice("warning" if notes else "good", text, tuple(notes)))
        if "name" in network.node_table.differences(update.before.node_table):
            self.nodes_changed.emit()

    @Slot(object)
    def _on_change(self, change: Change) -> None:
        if change.is_new_document:
            self.background.cancel()

    @Slot(object)
    def _on_failure(self, error: InputError) -> None:
        self.noticed.emit(Notice("bad", f"Nothing was reloaded. {error}"))


def _read(
    path: Path, options: ImportOptions, network: Network, task: Task
) -> tuple[ReadAttempt, str]:
    """Read the file with its ranges fitted to it, and say why if it no longer seems to fit."""
    link = network.extras.source
    task.monitor(f"Reading {path.name}")
    try:
        attempt = ReadAttempt(Source.of_file(path)).read_with(options, task.monitor)
        if not attempt.has_columns or (attempt.network is None and not attempt.can_be_settled):
            raise attempt.error or InputError("It is no longer a table or a graph.")
        ranges = [*map(RoleRange.parse, options.ranges)]
    except InputError as error:
        raise error.at(path.name) from None
    fitted, misfits = refitted(ranges, link.edges if link else (), attempt.sheets)
    if fitted != ranges:
        attempt = attempt.read_with(options.replace(ranges=tuple(map(str, fitted))), task.monitor)
    if misfits:
        places = join_names([str(each.cells) for each in misfits], most=4)
        return attempt, f"The sheet has changed around {places}. Check what is tinted."
    if attempt.network is None:
        return attempt, "The file can no longer be read as before."
    if {*attempt.network.node_table.name}.isdisjoint(network.node_table.name):
        return attempt, "The file has none of the network's nodes. Check what is tinted."
    if link and (lost := _lost_columns(link, attempt)):
        return attempt, f"The file no longer has a column for {join_names(lost)}."
    return attempt, ""


def _lost_columns(link: SourceLink, attempt: ReadAttempt) -> list[str]:
    """A list's column that is no longer found has more likely been renamed than given up."""
    fresh = attempt.linked_network().extras.source
    if fresh is None or attempt.layout is None or attempt.layout.region("arc") is None:
        return []
    lost = (each.partition(".") for each in link.columns if each not in fresh.columns)
    return [
        f"the {kind}s' {column_title(name).lower()}" for kind, _, name in lost if name != "data"
    ]


def _reload(path: Path, options: ImportOptions, network: Network, task: Task) -> _Doubt | _Update:
    attempt, reason = _read(path, options, network, task)
    if reason:
        return _Doubt(Preview.of(attempt, task.monitor), reason)
    return _update(attempt, network, task)


def _remap(path: Path, options: ImportOptions, network: Network, task: Task) -> _Doubt:
    attempt, reason = _read(path, options, network, task)
    return _Doubt(Preview.of(attempt, task.monitor), reason)


def _update(attempt: ReadAttempt, network: Network, task: Task) -> _Update:
    task.monitor(f"Reading {attempt.title}")
    fresh = attempt.linked_network()
    merged, changes, notes = merge_reloaded(network, fresh)
    merged = with_new_nodes_placed(merged, task.monitor)
    return _Update(attempt, network, Reloaded(merged, changes, [*notes, *fresh.reading_notes]))


def _replace(attempt: ReadAttempt, network: Network, task: Task) -> _Update:
    """A network that has only just been imported has no drawing that is worth keeping."""
    fresh = attempt.linked_network()
    changes = merge_reloaded(network, fresh).changes
    if not changes:
        return _update(attempt, network, task)
    placed = with_positions(fresh, task.monitor).replace(reading_notes=())
    return _Update(attempt, network, Reloaded(placed, changes, [*fresh.reading_notes]))
