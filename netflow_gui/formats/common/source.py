"""What a reader is given: a file's bytes or pasted text, and the user's options."""

import gzip
import io
import zlib
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from netflow_gui.base.errors import InputError
from netflow_gui.base.progress import Monitor, unmonitored
from netflow_gui.formats.common.import_options import ImportOptions
from netflow_gui.formats.common.limits import MAX_BYTES, MAX_UNPACKED_BYTES, check_count
from netflow_gui.formats.common.text import decode

GZIP_SUFFIX = ".gz"
_GZIP_START = b"\x1f\x8b"
_TIGHTEST_PACKING, _HARMLESS_BYTES = 200, 20_000_000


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
        """Read a file, and unpack it if it is gzipped. The caller adds its name to messages."""
        try:
            check_count(path.stat().st_size, MAX_BYTES, "bytes")
            with path.open("rb") as file:
                data = file.read() if path.is_file() else file.read(MAX_BYTES + 1)
        except OSError as error:
            raise InputError(f"The file cannot be read: {error.strerror}.") from None
        check_count(len(data), MAX_BYTES, "bytes")
        if data.startswith(_GZIP_START):
            data = _unpacked(data)
        return cls(data, path, options or ImportOptions(), monitor)

    def beside(self, path: Path) -> "Source":
        """Another file, to be read with the same options."""
        return Source.of_file(path, self.options, self.monitor)

    @property
    def suffix(self) -> str:
        """The ending that tells the format, in lower case: ".csv" for "Arcs.CSV.gz"."""
        return Path(self.path.name.lower().removesuffix(GZIP_SUFFIX)).suffix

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


def _unpacked(data: bytes) -> bytes:
    most = min(MAX_UNPACKED_BYTES, max(_TIGHTEST_PACKING * len(data), _HARMLESS_BYTES))
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as file:
            unpacked = file.read(most + 1)
    except (OSError, EOFError, zlib.error):
        raise InputError("The gzipped file is damaged or cut short.") from None
    if len(unpacked) > most:
        raise InputError(f"The file unpacks to over the limit of {most:,} bytes for its size.")
    return unpacked
