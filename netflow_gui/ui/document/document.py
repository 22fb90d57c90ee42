"""The open network, with its file, its undo stack and its selection."""

from collections.abc import Callable
from dataclasses import dataclass, fields
from pathlib import Path
from typing import TypeAlias

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from netflow_gui.base.errors import InputError
from netflow_gui.model.network import Network
from netflow_gui.model.scenarios import with_scenario
from netflow_gui.model.tables import DRAWING_COLUMNS
from netflow_gui.model.user_data import NOTE_EXTRAS
from netflow_gui.ui.document.selection import KINDS, Selection, table_of

Edit: TypeAlias = Callable[[Network], Network]

_UNDO_ROWS = 30_000_000
"""Each step keeps the columns that it changed, so a large network gets fewer steps."""
_MIN_UNDO_STEPS = 30
_DRAWING_EXTRAS = frozenset({"annotations", "map_frame"})


@dataclass(frozen=True)
class Change:
    """Describes how the network has changed."""

    columns: frozenset[str]
    """The columns that differ, with "key" if rows came or went, and "problem" or "scenario".
    Of the extras, those that no answer depends on are named, and "extras" stands for the rest."""
    is_preview: bool = False
    is_new_document: bool = False

    @classmethod
    def between(cls, old: Network, new: Network, is_preview: bool = False) -> "Change":
        columns = {
            name for kind in KINDS for name in table_of(old, kind).differences(table_of(new, kind))
        }
        if old.problem != new.problem:
            columns.add("problem")
        if old.scenario != new.scenario:
            columns.add("scenario")
        for name in (each.name for each in fields(old.extras)):
            if getattr(old.extras, name) != getattr(new.extras, name):
                columns.add(name if name in _DRAWING_EXTRAS | NOTE_EXTRAS else "extras")
        return cls(frozenset(columns), is_preview)

    @property
    def alters_data(self) -> bool:
        """Whether anything but the drawing has changed."""
        return not self.columns <= DRAWING_COLUMNS | _DRAWING_EXTRAS

    @property
    def alters_answer(self) -> bool:
        return not self.columns <= DRAWING_COLUMNS | _DRAWING_EXTRAS | NOTE_EXTRAS | {"data"}


class Document(QObject):
    """The open network.

    `committed` is the network after the last edit. `network` is the one that is shown, which
    differs from it only during a gesture.
    """

    changed = Signal(object)
    selection_changed = Signal()
    refused = Signal(object)
    """Emitted with the InputError when an edit breaks a rule."""
    file_changed = Signal()

    def __init__(self, parent: QObject | None = None):
        super().__init__(parent)
        self.network = self.committed = Network()
        self.selection = Selection()
        self.name = "Untitled"
        self.path: Path | None = None
        """Where Save writes. An imported file or an example has none."""
        self.fingerprint: str | None = None
        """A hash of the file's content when this window last read or wrote it."""
        self.sources: tuple[Path, ...] = ()
        """The files that it was imported from, which nothing may write over."""
        self.undo_stack = QUndoStack(self)

    @property
    def is_modified(self) -> bool:
        return not self.undo_stack.isClean()

    def reset(
        self, network: Network, name: str, path: Path | None = None, fingerprint: str | None = None
    ) -> None:
        self.undo_stack.clear()
        rows = len(network.node_table) + len(network.arc_table)
        self.undo_stack.setUndoLimit(max(_MIN_UNDO_STEPS, _UNDO_ROWS // max(rows, 1000)))
        self.network = self.committed = network
        self.selection, self.name, self.path = Selection(), name, path
        self.fingerprint, self.sources = fingerprint, ()
        self.changed.emit(Change(frozenset({"key", "problem"}), is_new_document=True))
        self.selection_changed.emit()
        self.file_changed.emit()

    def mark_saved(self, path: Path, fingerprint: str | None) -> None:
        self.name, self.path, self.fingerprint = path.name, path, fingerprint
        self.undo_stack.setClean()
        self.file_changed.emit()

    def apply(self, title: str, edit: Edit, *, merges: bool = False) -> bool:
        """Make an undoable edit, or say why not. With `merges`, a repeat joins the last step."""
        try:
            edited = edit(self.committed)
        except InputError as error:
            self.cancel_preview()
            self.refused.emit(error)
            return False
        if Change.between(self.committed, edited).columns:
            self.undo_stack.push(_EditCommand(self, title, edited, merges))
        else:
            self.cancel_preview()
        return True

    def show_scenario(self, name: str | None) -> None:
        """This is no edit. Undo goes back to the scenario in which the edit was made."""
        try:
            self.restore(with_scenario(self.committed, name))
        except InputError as error:
            self.refused.emit(error)

    def preview(self, network: Network) -> None:
        """Show the state of an unfinished gesture. Nothing is recorded until `apply`."""
        self._show(network, is_preview=True)

    def cancel_preview(self) -> None:
        if self.network is not self.committed:
            self._show(self.committed)

    def select(self, selection: Selection) -> None:
        if selection != self.selection:
            self.selection = selection
            self.selection_changed.emit()

    def restore(self, network: Network) -> None:
        """Adopt a network without recording an edit."""
        self.committed = network
        self._show(network)

    def _show(self, network: Network, is_preview: bool = False) -> None:
        change, selected = Change.between(self.network, network, is_preview), self.selection
        if "key" in change.columns:
            self.selection = selected.followed(self.network, network)
        self.network = network
        self.changed.emit(change)
        if selected != self.selection:
            self.selection_changed.emit()


class _EditCommand(QUndoCommand):
    """An undo command that keeps the whole network from before and after an edit."""

    def __init__(self, document: Document, title: str, after: Network, merges: bool):
        super().__init__(title)
        self._document, self._before, self._after = document, document.committed, after
        self._merges = merges

    def redo(self) -> None:
        self._document.restore(self._after)

    def undo(self) -> None:
        self._document.restore(self._before)

    def id(self) -> int:
        return 1 if self._merges else -1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, _EditCommand) or other.text() != self.text():
            return False
        self._after = other._after
        return True
