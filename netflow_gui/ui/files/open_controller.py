"""New documents, and opening or pasting files in any format."""

from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QEvent, QObject, Signal, Slot
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QFileDialog, QWidget

from netflow_gui.base.errors import InputError
from netflow_gui.base.phrases import join_names
from netflow_gui.exports import writing
from netflow_gui.formats.common.atomic_write import write_atomically
from netflow_gui.formats.common.import_options import ImportOptions
from netflow_gui.formats.common.source import Source
from netflow_gui.formats.registry import PROJECT, READABLE_SUFFIXES, TEXT_TABLE, WORKBOOK
from netflow_gui.formats.tables.lists.reader import (
    NOT_LISTED,
    listed_node_count,
    similar_name_warnings,
    stated_columns,
)
from netflow_gui.formats.tables.ranges import NODE_ROLES
from netflow_gui.formats.tables.reader import NO_SUPPLIES
from netflow_gui.formats.templates import TEMPLATES, write_template
from netflow_gui.layout.arrange import with_positions
from netflow_gui.model import edits
from netflow_gui.model.edits.paste_merge import merge_pasted
from netflow_gui.model.network import Network
from netflow_gui.model.random_networks import RandomSettings, random_network
from netflow_gui.model.transportation import blank_table
from netflow_gui.model.unused_data import network_warnings
from netflow_gui.ui.common.background import Background, Task
from netflow_gui.ui.common.notice import Notice
from netflow_gui.ui.common.resources import Example, examples
from netflow_gui.ui.document.document import Document
from netflow_gui.ui.files.dialogs import choose_target
from netflow_gui.ui.files.importing.import_dialog import ImportDialog
from netflow_gui.ui.files.importing.preview import Preview
from netflow_gui.ui.files.importing.reading import ReadAttempt
from netflow_gui.ui.files.random_dialog import RandomDialog
from netflow_gui.ui.files.reload_controller import ReloadController
from netflow_gui.ui.files.save_controller import SaveController, fingerprint


@dataclass(frozen=True)
class OpenedNetwork:
    """A network that has been read, with what the window is to say about it."""

    attempt: ReadAttempt
    network: Network
    """As the window is to show it: placed, and joined to the document if it was pasted."""
    warnings: tuple[str, ...]
    example: Example | None = None
    news: str = ""
    """What a paste has done."""
    is_solver_model: bool = False


class GeneratedNetwork(NamedTuple):
    network: Network
    name: str


class OpenController(QObject):
    """Reads files and pasted cells in the background, and puts the result in the document."""

    opened = Signal(object)
    noticed = Signal(object)

    def __init__(self, window: QWidget, document: Document, save_controller: SaveController):
        super().__init__(window)
        self._window, self._document, self._save_controller = window, document, save_controller
        self._replaceable: Network | None = None
        """The network that the user agreed to replace."""
        self.reloader = ReloadController(window, document)
        self.reloader.noticed.connect(self.noticed)
        self.background = Background(self)
        self.background.succeeded.connect(self._on_read)
        self.background.failed.connect(self._on_failure)

    def new_table(self, size: int, amount: int) -> bool:
        return self.new(with_positions(blank_table(size, amount)))

    def new(self, network: Network | None = None, name: str = "Untitled") -> bool:
        if not self._save_controller.may_discard():
            return False
        self.background.cancel()
        self._document.reset(network or Network(), name)
        return True

    def new_workbook(self, name: str) -> None:
        """Write a template where the user wants it, and open it."""
        stem, formats = self._save_controller.folder / name, {WORKBOOK.suffix: WORKBOOK.title}
        if not (path := choose_target(self._window, "New workbook", stem, formats)):
            return
        try:
            with writing(path):
                write_atomically(path, write_template(TEMPLATES[name]))
        except InputError as error:
            self._on_failure(error)
        else:
            self.open(path)

    def ask_for_random(self) -> None:
        dialog = RandomDialog(self._window, self._document.network.problem)
        if dialog.exec() and self._save_controller.may_discard():
            self._replaceable = self._document.committed
            self.background.start(partial(_generate, dialog.recipe))
        dialog.deleteLater()

    def open_first(self, path: Path | None) -> None:
        """The named file, or else the last project, or else the first example."""
        if path is None and self._replaceable is not None:
            # macOS has named a double-clicked file while the offer of unsaved work was open.
            return
        last = (each for each in self._save_controller.recent[:1] if each.suffix == PROJECT.suffix)
        path = path or next(filter(Path.is_file, last), None)
        if path is None:
            self.open_example(examples()[0])
        else:
            self.open(path)

    def choose_and_open(self) -> None:
        patterns = " ".join(f"*{suffix}" for suffix in READABLE_SUFFIXES)
        filters = f"Networks, tables and graphs ({patterns});;All files (*)"
        folder = str(self._save_controller.folder)
        if name := QFileDialog.getOpenFileName(self._window, "Open", folder, filters)[0]:
            self.open(Path(name))

    def open_example(self, example: Example) -> None:
        self.open(example.path, example)

    def open(self, path: Path, example: Example | None = None) -> None:
        if self._save_controller.may_discard():
            self._replaceable = self._document.committed
            self.background.start(partial(_read_file, path.absolute(), example))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """macOS names a double-clicked file in an event to the application, not as an argument."""
        if isinstance(event, QFileOpenEvent):
            self.open(Path(event.file()))
        return isinstance(event, QFileOpenEvent)

    def paste_cells(self, text: str) -> None:
        source, network = Source(text.encode("utf-8", "replace")), self._document.committed
        self._replaceable = network
        self.background.start(partial(_read, ReadAttempt(source, is_pasted=True), network))

    @Slot(object)
    def _on_read(self, outcome: OpenedNetwork | Preview | GeneratedNetwork) -> None:
        if isinstance(outcome, GeneratedNetwork):
            if self._document.committed is self._replaceable or self._save_controller.may_discard():
                self._document.reset(*outcome)
        elif isinstance(outcome, Preview):
            self._preview(outcome)
        elif outcome.attempt.is_pasted:
            if self._document.committed is not self._replaceable:
                self._replaceable = self._document.committed
                self.background.start(partial(_prepare, outcome.attempt, self._replaceable, None))
            elif self._document.apply("Paste cells", lambda _: outcome.network):
                self.opened.emit(outcome)
        # The user may have gone on editing while the file was read.
        elif self._document.committed is self._replaceable or self._save_controller.may_discard():
            self._adopt(outcome)

    def _preview(self, preview: Preview) -> None:
        beside = join_names([path.name for path in preview.attempt.source.options.nodes])
        reason = f"Found beside this file, and read with it: {beside}." if beside else ""
        dialog = ImportDialog(self._window, preview, reason)
        dialog.accepted.connect(self._on_settled)
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    @Slot()
    def _on_settled(self) -> None:
        if isinstance(dialog := self.sender(), ImportDialog):
            attempt = dialog.preview.attempt
            self.background.start(partial(_prepare, attempt, self._document.committed, None))

    def _adopt(self, opened: OpenedNetwork) -> None:
        attempt, path = opened.attempt, opened.attempt.source.path
        if opened.example is not None:
            self._document.reset(opened.network, opened.example.title)
        elif attempt.format is PROJECT and path.suffix.lower() == PROJECT.suffix:
            self._document.reset(opened.network, path.name, path, fingerprint(attempt.source.data))
        else:
            self._document.reset(opened.network, path.name)
            self._document.sources = attempt.paths
        if opened.example is None:
            self._save_controller.remember(path)
        self.opened.emit(opened)

    @Slot(object)
    def _on_failure(self, error: InputError) -> None:
        self.noticed.emit(Notice("bad", str(error)))


def _generate(recipe: RandomSettings, task: Task) -> GeneratedNetwork:
    task.monitor("Making the network")
    return GeneratedNetwork(random_network(recipe), f"Random {recipe.problem} {recipe.seed}")


def _read_file(path: Path, example: Example | None, task: Task) -> OpenedNetwork | Preview:
    task.monitor(f"Opening {path.name}")
    try:
        attempt = ReadAttempt(Source.of_file(path)).read_with(ImportOptions(), task.monitor)
        if _lacks_nodes(attempt) and (nodes := _node_files_beside(path)):
            attempt = attempt.read_with(ImportOptions(nodes=nodes), task.monitor)
            return Preview.of(attempt, task.monitor)
        return _prepare(attempt, Network(), example, task)
    except InputError as error:
        raise error.at(f"{path.name} was not opened") from None


def _read(pasted: ReadAttempt, into: Network, task: Task) -> OpenedNetwork | Preview:
    try:
        return _prepare(pasted.read_with(ImportOptions(), task.monitor), into, None, task)
    except InputError as error:
        raise error.at("The clipboard cannot be pasted") from None


def _prepare(
    attempt: ReadAttempt, into: Network, example: Example | None, task: Task
) -> OpenedNetwork | Preview:
    """Prepare a network for the window, or else a preview in which to settle the attempt."""
    network, layout = attempt.network, attempt.layout
    if network is None:
        if attempt.can_be_settled:
            return Preview.of(attempt, task.monitor)
        raise attempt.error or AssertionError
    warnings, news = tuple(network_warnings(network)), ""
    if (
        attempt.is_pasted
        and layout
        and len(into.node_table)
        and not layout.region("transportation")
        and not network.problem_type.is_transportation
    ):
        irrelevant = NO_SUPPLIES, NOT_LISTED
        warnings = tuple(note for note in network.reading_notes if not note.startswith(irrelevant))
        columns = stated_columns(layout)
        network, news = merge_pasted(
            into, network, columns, listed_node_count(layout, task.monitor)
        )
        if {*similar_name_warnings(into.node_table.name)} != (
            twins := {*similar_name_warnings(network.node_table.name)}
        ):
            warnings = (*dict.fromkeys((*warnings, *twins)),)
    if example is not None:
        network = edits.set_extras(network, title=example.title, note=example.teaches)
    elif not attempt.is_pasted:
        network = attempt.linked_network()
    network = with_positions(network, task.monitor).replace(reading_notes=())
    is_solver_model = attempt.is_solver_model
    # The cells are let go here, where the window does not wait for the collector to pass them.
    attempt = attempt if attempt.is_pasted else replace(attempt, layout=None, sheets=())
    return OpenedNetwork(attempt, network, warnings, example, news, is_solver_model)


def _node_files_beside(path: Path) -> tuple[Path, ...]:
    """Return `x_nodes.csv` beside `x_arcs.csv`, or `x_supply.csv` and its like beside `x.csv`."""
    for word in ("arcs", "edges", "links", "arc", "edge", "link"):
        for spelt, other in ((word, "node"), (word.title(), "Node")):
            sibling = path.with_name(
                path.name.replace(spelt, other + ("s" if word.endswith("s") else ""))
            )
            if sibling != path and sibling.is_file():
                return (sibling,)
    endings = ("nodes", "supply", "supplies", "demand", "demands")
    siblings = (path.with_stem(f"{path.stem}_{ending}") for ending in endings)
    return tuple(filter(Path.is_file, siblings))


def _lacks_nodes(attempt: ReadAttempt) -> bool:
    """Whether a text table has arcs alone, or a matrix that cannot be read by itself."""
    if attempt.format is not TEXT_TABLE or attempt.layout is None:
        return False
    kinds = [region.kind for region in attempt.layout.regions]
    has_amounts = any(role in NODE_ROLES for role, _ in attempt.layout.ranges)
    return kinds == ["arc"] or (kinds == ["transportation"] and not has_amounts)
