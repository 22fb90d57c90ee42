"""The zip archive that an .xlsx or .ods file is, opened within limits."""

import io
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager

from netflow_gui.base.errors import InputError
from netflow_gui.base.progress import Cancelled
from netflow_gui.formats.common.limits import MAX_UNPACKED_BYTES

_TIGHTEST_PACKING, _HARMLESS_BYTES = 100, 20_000_000


class Archive:
    """Each part is unpacked when it is first asked for."""

    def __init__(self, data: bytes):
        self.data = data
        self._zip = zipfile.ZipFile(io.BytesIO(data))
        self._parts: dict[str, bytes] = {}
        self.names = self._zip.namelist()
        size = sum(each.file_size for each in self._zip.infolist())
        most = min(MAX_UNPACKED_BYTES, max(_TIGHTEST_PACKING * len(data), _HARMLESS_BYTES))
        if size > most:
            raise InputError(
                f"The workbook unpacks to {size:,} bytes, over the limit of {most:,} for its size."
            )

    def part(self, name: str) -> bytes:
        if name not in self._parts:
            with self._zip.open(name) as file:
                content = file.read(self._zip.getinfo(name).file_size)
            if name.endswith((".xml", ".rels")) and b"<!ENTITY" in content:
                raise InputError("The workbook declares XML entities, which are refused.")
            self._parts[name] = content
        return self._parts[name]


@contextmanager
def reporting_damage() -> Iterator[None]:
    """Turn whatever the zip, XML or spreadsheet libraries raise into an InputError."""
    try:
        yield
    except (InputError, Cancelled, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A panic in calamine's Rust code is no Exception.
        raise InputError(f"This is no workbook, or it is damaged ({str(error)[:80]}).") from None
