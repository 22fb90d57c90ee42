"""Opening and saving: a format is told by content on reading, and by suffix on writing."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from netflow_gui.formats import (
    dimacs_reader,
    dimacs_writer,
    project_reader,
    project_writer,
    sndlib,
    tntp,
)
from netflow_gui.formats.disk import write_atomically
from netflow_gui.formats.text import read_text
from netflow_gui.model.errors import InputError
from netflow_gui.model.network import Network
from netflow_gui.model.progress import Monitor, unmonitored
from netflow_gui.model.words import listed

PROJECT_SUFFIX = ".netflow"


@dataclass(frozen=True)
class Format:
    title: str
    suffix: str
    recognises: Callable[[str], bool]
    read: Callable[[str, Monitor, Path], Network]
    write: Callable[[Network], tuple[str, list[str]]] | None = None
    problem: str | None = None
    """The only problem that it can hold, if there is but one."""


def _alone(read: Callable[[str, Monitor], Network]) -> Callable[[str, Monitor, Path], Network]:
    return lambda text, monitor, _path: read(text, monitor)


def _dimacs(kind: str, title: str) -> Format:
    write, problem = partial(dimacs_writer.write, kind), dimacs_reader.PROBLEM_OF[kind]
    return Format(
        title, f".{kind}", dimacs_reader.recognises, _alone(dimacs_reader.read), write, problem
    )


PROJECT = Format(
    "Project",
    PROJECT_SUFFIX,
    project_reader.recognises,
    _alone(project_reader.read),
    project_writer.write,
)
FORMATS = (
    PROJECT,
    _dimacs("min", "DIMACS minimal cost"),
    _dimacs("max", "DIMACS maximal flow"),
    _dimacs("asn", "DIMACS assignment"),
    Format("SNDlib", ".txt", sndlib.recognises, _alone(sndlib.read)),
    Format("TNTP", ".tntp", tntp.recognises, tntp.read),
)


def read_file(path: Path, monitor: Monitor = unmonitored) -> tuple[Network, Format]:
    """The network and the format that it was in. Messages leave the file's name to the caller."""
    text = read_text(path)
    if not text or text.isspace():
        raise InputError("The file is empty.")
    by_content = (each for each in FORMATS if each.recognises(text))
    found = next(by_content, None) or _by_suffix(path)
    if found is None:
        raise InputError("This is neither a .netflow project nor a DIMACS, SNDlib or TNTP file.")
    return found.read(text, monitor, path), found


def write_file(network: Network, path: Path) -> list[str]:
    """Write atomically, and return warnings about what the format does not hold."""
    found = _by_suffix(path)
    if found is None or found.write is None:
        suffixes = listed([each.suffix for each in FORMATS if each.write])
        raise InputError(f"The name's ending tells no format. The formats are {suffixes}.")
    text, warnings = found.write(network)
    # A lone surrogate in a name becomes the JSON escape that it was read from.
    write_atomically(path, text.encode("utf-8", errors="backslashreplace"))
    return warnings


def _by_suffix(path: Path) -> Format | None:
    return next((each for each in FORMATS if each.suffix == path.suffix.lower() != ".txt"), None)
