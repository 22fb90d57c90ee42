"""Reading a file or pasted cells for the window, in the background."""

from dataclasses import dataclass, replace

from netflow_gui.base.errors import InputError
from netflow_gui.base.progress import Monitor, unmonitored
from netflow_gui.formats import registry
from netflow_gui.formats.common.import_options import Choices
from netflow_gui.formats.common.source import Source
from netflow_gui.formats.tables import lists
from netflow_gui.formats.tables.sheet import Survey
from netflow_gui.model.network import Network


@dataclass(frozen=True)
class Attempt:
    """How far a source could be read with its choices."""

    source: Source
    is_pasted: bool = False
    format: registry.Format | None = None
    survey: Survey | None = None
    network: Network | None = None
    error: InputError | None = None

    @property
    def has_columns(self) -> bool:
        return self.format is not None and self.format.survey is not None

    @property
    def title(self) -> str:
        return "the pasted cells" if self.is_pasted else self.source.path.name

    def tried(self, choices: Choices, monitor: Monitor) -> "Attempt":
        source = replace(self.source, choices=choices, monitor=monitor)
        found = survey = network = error = None
        try:
            found = registry.format_of(source)
            survey = found.survey(source) if found.survey else None
            if survey is None:
                network = registry.read(source)
            elif self.is_pasted and [part.kind for part in survey.parts] == ["node"]:
                network = lists.network_of(survey, choices, monitor)
            else:
                network = registry.read_surveyed(survey, source)
        except InputError as refusal:
            error = refusal.with_traceback(None)
        # A fresh source lets go of the decoded text and of the task.
        kept = replace(source, monitor=unmonitored)
        return Attempt(kept, self.is_pasted, found, survey, network, error)
