"""Opening and saving: a format is told by content on reading, and by suffix on writing."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TypeAlias

from netflow_gui.base.errors import InputError
from netflow_gui.base.progress import Monitor
from netflow_gui.formats import sndlib, tntp
from netflow_gui.formats.common.source import Source
from netflow_gui.formats.dimacs import reader as dimacs_reader
from netflow_gui.formats.dimacs import writer as dimacs_writer
from netflow_gui.formats.graph_files import attribute_graph, gml, graphml
from netflow_gui.formats.project import reader as project_reader
from netflow_gui.formats.project import writer as project_writer
from netflow_gui.formats.tables import delimited, detect_tables, reader, workbook, writer
from netflow_gui.formats.tables.sheet import TableLayout
from netflow_gui.model.network import Network

Writer: TypeAlias = Callable[[Network], tuple[bytes, list[str]]]


@dataclass(frozen=True)
class Format:
    title: str
    suffix: str
    recognises: Callable[[str], bool] = lambda _text: False
    read: Callable[[Source], Network] | None = None
    write: Writer | None = None
    detect_layout: Callable[[Source], TableLayout] | None = None
    """Instead of `read`, where columns or attributes can be given roles."""


def _of_text(read: Callable[[str, Monitor], Network]) -> Callable[[Source], Network]:
    return lambda source: read(source.text, source.monitor)


def _as_text(write: Callable[[Network], tuple[str, list[str]]]) -> Writer:
    def encoded(network: Network) -> tuple[bytes, list[str]]:
        text, warnings = write(network)
        # A lone surrogate in a name becomes the JSON escape that it was read from.
        return text.encode("utf-8", errors="backslashreplace"), warnings

    return encoded


def _dimacs(kind: str, title: str) -> Format:
    write = _as_text(partial(dimacs_writer.write, kind))
    return Format(
        f"DIMACS {title}", f".{kind}", dimacs_reader.recognises, dimacs_reader.read, write
    )


def _graph(read: Callable[[str, Monitor], attribute_graph.Graph], source: Source) -> TableLayout:
    graph = read(source.text, source.monitor)
    graph.notes += source.notes
    return attribute_graph.detect_layout(graph, source.options)


def _table(title: str, suffix: str, delimiter: str | None) -> Format:
    return Format(
        title,
        suffix,
        write=partial(writer.write_network, delimiter),
        detect_layout=detect_tables.detect_layout,
    )


PROJECT = Format(
    "Project",
    ".netflow",
    project_reader.recognises,
    _of_text(project_reader.read),
    _as_text(project_writer.write),
)
WORKBOOK, TEXT_TABLE = _table("Excel workbook", ".xlsx", None), _table("CSV table", ".csv", ",")
FORMATS = (
    PROJECT,
    WORKBOOK,
    TEXT_TABLE,
    _table("TSV table", ".tsv", "\t"),
    Format("TNTP", ".tntp", tntp.recognises, tntp.read),
    Format(
        "GraphML",
        ".graphml",
        graphml.recognises,
        None,
        graphml.write,
        partial(_graph, graphml.read),
    ),
    Format("GML", ".gml", gml.recognises, None, gml.write, partial(_graph, gml.read)),
    Format("SNDlib", ".txt", sndlib.recognises, _of_text(sndlib.read)),
    _dimacs("min", "minimal cost"),
    _dimacs("max", "maximal flow"),
    _dimacs("asn", "assignment"),
)


def format_of(source: Source) -> Format:
    """The suffix counts only where the content is too damaged to tell."""
    if workbook.recognises(source.data):
        return WORKBOOK
    if not source.text or source.text.isspace():
        raise InputError("The file is empty.")
    # A row of names can look like a line of another format, as "p q 1 2" does in DIMACS.
    if delimited.arc_list_delimiter(source.text):
        return TEXT_TABLE
    if found := next((each for each in FORMATS if each.recognises(source.text)), None):
        return found
    named = by_suffix(source.path)
    return named if named and named.read and named.suffix != ".txt" else TEXT_TABLE


def by_suffix(path: Path) -> Format | None:
    return next((each for each in FORMATS if each.suffix == path.suffix.lower()), None)


def read(source: Source) -> Network:
    found = format_of(source)
    if found.detect_layout is not None:
        return read_layout(found.detect_layout(source), source)
    assert found.read is not None
    network = found.read(source)
    if source.options.nodes or source.options.columns:
        raise InputError(
            f"This is a {found.title} file, which takes no node table and has no columns."
        )
    # Only comments can be foreign in DIMACS.
    notes = () if found.read is dimacs_reader.read else source.notes
    return network.replace(reading_notes=(*notes, *network.reading_notes))


def read_layout(found: TableLayout, source: Source) -> Network:
    build = attribute_graph.network_of if found.is_graph else reader.network_of
    return build(found, source.options, source.monitor)
