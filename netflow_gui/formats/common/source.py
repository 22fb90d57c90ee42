"""What a reader is given: a file's bytes or pasted text, and the user's choices."""

from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from netflow_gui.base.errors import InputError
from netflow_gui.base.progress import Monitor, unmonitored
from netflow_gui.formats.common.import_options import ImportOptions
from netflow_gui.formats.common.limits import MAX_BYTES, check_count
from netflow_gui.formats.common.text import decode


@dataclass(frozen=True)
class Source:
    data: bytes
    path: Path = Path()
    options: ImportOptions = field(default_factory=ImportOptions)
    monitor: Monitor = unmonitored

    @classmethod
    def of_file(
        cls, path: Path, options: ImportOptions | None = None, monitor: Monitor = unmonitored
    ) -> "Source":
        """Messages leave the file's name to the caller."""
        try:
            check_count(path.stat().st_size, MAX_BYTES, "bytes")
            with path.open("rb") as file:
                data = file.read() if path.is_file() else file.read(MAX_BYTES + 1)
        except OSError as error:
            raise InputError(f"The file cannot be read: {error.strerror}.") from None
        check_count(len(data), MAX_BYTES, "bytes")
        return cls(data, path, options or ImportOptions(), monitor)

    def beside(self, path: Path) -> "Source":
        return Source.of_file(path, self.options, self.monitor)

    @property
    def text(self) -> str:
        return self._decoded[0]

    @property
    def notes(self) -> tuple[str, ...]:
        """A warning, if the text's encoding had to be guessed."""
        return self._decoded[1]

    @cached_property
    def _decoded(self) -> tuple[str, tuple[str, ...]]:
        return decode(self.data, self.options.encoding)
