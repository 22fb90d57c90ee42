"""Reading a file or pasted cells for the window, in the background."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from netflow_gui.base.errors import InputError
from netflow_gui.base.progress import Monitor, unmonitored
from netflow_gui.formats import registry
from netflow_gui.formats.common.import_options import AmbiguousInput, ImportOptions
from netflow_gui.formats.common.source import Source
from netflow_gui.formats.excel_solver.reader import SolverLayout
from netflow_gui.formats.tables.detect_tables import read_all_sheets
from netflow_gui.formats.tables.lists.reader import read_lists, stated_columns
from netflow_gui.formats.tables.ranges import RoleRange
from netflow_gui.formats.tables.refit import edges_of
from netflow_gui.formats.tables.sheet import Sheet, TableLayout
from netflow_gui.model.edits.reload_merge import with_source
from netflow_gui.model.network import Network
from netflow_gui.model.records import SourceLink


@dataclass(frozen=True)
class ReadAttempt:
    """How far a source could be read with its choices."""

    source: Source
    is_pasted: bool = False
    format: registry.Format | None = None
    layout: TableLayout | None = None
    network: Network | None = None
    error: InputError | None = None
    sheets: Sequence[Sheet] = ()
    """The cells of a table, which may be known although no layout was found in them."""

    @property
    def has_columns(self) -> bool:
        return self.format is not None and self.format.detect_layout is not None

    @property
    def title(self) -> str:
        return "the pasted cells" if self.is_pasted else self.source.path.name

    @property
    def is_solver_model(self) -> bool:
        return isinstance(self.layout, SolverLayout)

    @property
    def paths(self) -> tuple[Path, ...]:
        return self.source.path, *self.source.options.nodes

    @property
    def can_be_settled(self) -> bool:
        """Whether there is a question to answer, or there are cells to point at."""
        has_grid = any(sum(len(row) > 1 for row in sheet.rows) > 1 for sheet in self.sheets)
        return self.layout is not None or isinstance(self.error, AmbiguousInput) or has_grid

    def linked_network(self) -> Network:
        """Return the network, with what it takes to read the same file again."""
        assert self.network is not None
        if self.layout is None or self.is_pasted:
            return self.network
        options = self.source.options
        edges = edges_of([*map(RoleRange.parse, options.ranges)], self.sheets)
        stated = [
            f"{region.kind}.{name}"
            for region in self.layout.regions
            for name in stated_columns(replace(self.layout, regions=[region]))
        ]
        link = SourceLink(str(self.source.path), options.to_dict(), edges)
        return with_source(self.network, link, stated)

    def read_with(self, options: ImportOptions, monitor: Monitor) -> "ReadAttempt":
        source = replace(self.source, options=options, monitor=monitor)
        found = layout = network = error = None
        try:
            found = registry.format_of(source)
            layout = found.detect_layout(source) if found.detect_layout else None
            if layout is None:
                network = registry.read(source)
            elif self.is_pasted and [region.kind for region in layout.regions] == ["node"]:
                network = read_lists(layout, options, monitor)
            else:
                network = registry.read_layout(layout, source)
        except InputError as refusal:
            error = refusal.with_traceback(None)
        sheets = layout.sheets if layout else ()
        if layout is None and found in (registry.WORKBOOK, registry.TEXT_TABLE):
            with suppress(InputError):
                sheets, _ = read_all_sheets(source)
        # A fresh source lets go of the decoded text and of the task.
        kept = replace(source, monitor=unmonitored)
        return ReadAttempt(kept, self.is_pasted, found, layout, network, error, sheets)
