"""Reading a file or pasted cells for the window, in the background."""

from dataclasses import dataclass, replace

from netflow_gui.base.errors import InputError
from netflow_gui.base.progress import Monitor, unmonitored
from netflow_gui.formats import registry
from netflow_gui.formats.common.import_options import ImportOptions
from netflow_gui.formats.common.source import Source
from netflow_gui.formats.tables.lists.reader import read_lists
from netflow_gui.formats.tables.sheet import TableLayout
from netflow_gui.model.network import Network


@dataclass(frozen=True)
class ReadAttempt:
    """How far a source could be read with its choices."""

    source: Source
    is_pasted: bool = False
    format: registry.Format | None = None
    layout: TableLayout | None = None
    network: Network | None = None
    error: InputError | None = None

    @property
    def has_columns(self) -> bool:
        return self.format is not None and self.format.detect_layout is not None

    @property
    def title(self) -> str:
        return "the pasted cells" if self.is_pasted else self.source.path.name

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
        # A fresh source lets go of the decoded text and of the task.
        kept = replace(source, monitor=unmonitored)
        return ReadAttempt(kept, self.is_pasted, found, layout, network, error)
