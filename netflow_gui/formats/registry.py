"""The file formats. A file is read by what it holds, and written by its name's ending."""

import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TypeAlias

from netflow_gui.base.errors import InputError
from netflow_gui.base.progress import Monitor
from netflow_gui.formats import sndlib, tntp
from netflow_gui.formats.common.source import GZIP_SUFFIX, Source
from netflow_gui.formats.dimacs import reader as dimacs_reader
from netflow_gui.formats.dimacs import writer as dimacs_writer
from netflow_gui.formats.excel_solver import reader as solver_reader
from netflow_gui.formats.graph_files import attribute_graph, gml, graphml
from netflow_gui.formats.project import reader as project_reader
from netflow_gui.formats.project import writer as project_writer
from netflow_gui.formats.project.source_field import with_absolute_source
from netflow_gui.formats.tables import delimited, detect_tables, reader, workbook, writer
from netflow_gui.formats.tables.sheet import TableLayout
from netflow_gui.model.network import Network

Writer: TypeAlias = Callable[[Network], tuple[bytes, list[str]]]
"""Returns the file's bytes, and warnings about what it leaves out."""


@dataclass(frozen=True, kw_only=True)
class Format:
    """A file format. A new one is one entry of `FORMATS`."""

    title: str
    suffix: str
    """The ending that it is written with."""
    other_suffixes: tuple[str, ...] = ()
    """Further endings that the Open dialog lists."""
    recognises: Callable[[str], bool] = lambda _text: False
    read: Callable[[Source], Network] | None = None
    detect_layout: Callable[[Source], TableLayout] | None = None
    """Takes the place of `read` where the user can give roles to columns or attributes."""
    write: Writer | None = None
    has_names: bool = True
    """Whether it holds text that a wrong guess of the encoding would spoil."""


def _text_reader(read: Callable[[str, Monitor], Network]) -> Callable[[Source], Network]:
    return lambda source: read(source.text, source.monitor)


def _text_writer(write: Callable[[Network], tuple[str, list[str]]]) -> Writer:
    def encoded(network: Network) -> tuple[bytes, list[str]]:
        text, warnings = write(network)
        # A lone surrogate in a name becomes the JSON escape that it was read from.
        return text.encode("utf-8", errors="backslashreplace"), warnings

    return encoded


def _dimacs_format(kind: str, title: str) -> Format:
    return Format(
        title=f"DIMACS {title}",
        suffix=f".{kind}",
        recognises=dimacs_reader.recognises,
        read=dimacs_reader.read,
        write=_text_writer(partial(dimacs_writer.write, kind)),
        has_names=False,
    )


def _table_format(title: str, delimiter: str, suffix: str, *other_suffixes: str) -> Format:
    return Format(
        title=title,
        suffix=suffix,
        other_suffixes=other_suffixes,
        detect_layout=detect_tables.detect_layout,
        write=partial(writer.write_network, delimiter),
    )


def _graph_layout(
    read: Callable[[str, Monitor], attribute_graph.Graph], source: Source
) -> TableLayout:
    graph = read(source.text, source.monitor)
    graph.notes += source.notes
    return attribute_graph.detect_layout(graph, source.options)


def _read_project(source: Source) -> Network:
    return with_absolute_source(project_reader.read(source.text, source.monitor), source.path)


PROJECT = Format(
    title="Project",
    suffix=".netflow",
    recognises=project_reader.recognises,
    read=_read_project,
    write=_text_writer(project_writer.write),
)
WORKBOOK = Format(
    title="Excel workbook",
    suffix=".xlsx",
    other_suffixes=(".xlsm", ".xls", ".ods"),
    detect_layout=solver_reader.detect_layout,
    write=partial(writer.write_network, None),
)
TEXT_TABLE = _table_format("CSV table", ",", ".csv", ".dat")
FORMATS = (
    PROJECT,
    WORKBOOK,
    TEXT_TABLE,
    _table_format("TSV table", "\t", ".tsv"),
    Format(title="TNTP", suffix=".tntp", recognises=tntp.recognises, read=tntp.read),
    Format(
        title="GraphML",
        suffix=".graphml",
        other_suffixes=(".xml",),
        recognises=graphml.recognises,
        detect_layout=partial(_graph_layout, graphml.read),
        write=graphml.write,
    ),
    Format(
        title="GML",
        suffix=".gml",
        recognises=gml.recognises,
        detect_layout=partial(_graph_layout, gml.read),
        write=gml.write,
    ),
    Format(
        title="SNDlib", suffix=".txt", recognises=sndlib.recognises, read=_text_reader(sndlib.read)
    ),
    _dimacs_format("min", "minimum cost"),
    _dimacs_format("max", "maximum flow"),
    _dimacs_format("asn", "assignment"),
)
READABLE_SUFFIXES = (
    *(suffix for each in FORMATS for suffix in (each.suffix, *each.other_suffixes)),
    GZIP_SUFFIX,
)


def format_of(source: Source) -> Format:
    """Tell the format by the content. The suffix counts only where that is too damaged to tell."""
    if workbook.recognises(source.data):
        return WORKBOOK
    if not source.text or source.text.isspace():
        raise InputError("The file is empty.")
    # A row of names can look like a line of another format, as "p q 1 2" does in DIMACS.
    if delimited.arc_list_delimiter(source.text):
        return TEXT_TABLE
    if found := next((each for each in FORMATS if each.recognises(source.text)), None):
        return found
    named = next((each for each in FORMATS if each.suffix == source.suffix), None)
    return named if named and named.read and named.suffix != ".txt" else TEXT_TABLE


def by_suffix(path: Path) -> Format | None:
    return next((each for each in FORMATS if each.suffix == path.suffix.lower()), None)


@contextmanager
def _collector_paused() -> Iterator[None]:
    """A large table is many objects without cycles, which the collector would search in vain."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@_collector_paused()
def read(source: Source) -> Network:
    found = format_of(source)
    if found.detect_layout is not None:
        return read_layout(found.detect_layout(source), source)
    assert found.read is not None
    network = found.read(source)
    if source.options.nodes or source.options.columns or source.options.ranges:
        raise InputError(
            f"This is a {found.title} file, which takes no node table and has no columns."
        )
    notes = source.notes if found.has_names else ()
    return network.replace(reading_notes=(*notes, *network.reading_notes))


def read_layout(found: TableLayout, source: Source) -> Network:
    if isinstance(found, solver_reader.SolverLayout):
        return found.read()
    build = attribute_graph.network_of if found.is_graph else reader.network_of
    return build(found, source.options, source.monitor)
