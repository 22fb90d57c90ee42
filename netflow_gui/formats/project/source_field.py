"""A project's `source` field. Paths are only handled as text here: no file is looked at."""

import os
from collections.abc import Callable
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

from netflow_gui.base.errors import InputError
from netflow_gui.base.phrases import quoted
from netflow_gui.formats.common.exact_json import as_object
from netflow_gui.formats.common.import_options import ImportOptions
from netflow_gui.model import edits
from netflow_gui.model.column_table import Table
from netflow_gui.model.network import Network
from netflow_gui.model.records import SourceLink

_FIELD_TYPES = {
    "path": str,
    "options": dict,
    "edges": list,
    "columns": list,
    "problem": str,
    "profits": bool,
    "nodes": int,
    "arcs": int,
}
_OPTION_TYPES = {each.name: str for each in fields(ImportOptions)} | {
    "nodes": list,
    "ranges": list,
    "columns": dict,
    "header_row": int,
}


def source_to_json(link: SourceLink, network: Network) -> dict[str, Any]:
    values = {
        "path": link.path,
        "options": dict(link.options),
        "edges": list(link.edges),
        "columns": list(link.columns),
        "problem": link.problem,
        "profits": link.profits,
        "nodes": int((network.node_table.key <= link.last_node_key).sum()),
        "arcs": int((network.arc_table.key <= link.last_arc_key).sum()),
    }
    return {name: value for name, value in values.items() if value}


def source_from_json(nodes: Table, arcs: Table, value: Any) -> SourceLink:
    given = _checked(value, _FIELD_TYPES)
    if not given.get("path"):
        raise InputError("the path is missing.")
    options = _checked(given.get("options", {}), _OPTION_TYPES)
    texts = [*options.get("nodes", ()), *options.get("ranges", ())]
    texts += [*options.get("columns", {}).values(), *given.get("columns", ())]
    if any(type(text) is not str for text in (*texts, *given.get("edges", ()))):
        raise InputError("paths, ranges, roles and columns must be text in quotation marks.")
    ImportOptions.from_dict(options)
    return SourceLink(
        given["path"],
        options,
        tuple(given.get("edges", ())),
        tuple(given.get("columns", ())),
        given.get("problem", ""),
        given.get("profits", False),
        _last_key(nodes, given.get("nodes", 0)),
        _last_key(arcs, given.get("arcs", 0)),
    )


def with_absolute_source(network: Network, project: Path) -> Network:
    """Return the network as it is held in memory, where it does not depend on a folder."""
    folder = project.absolute().parent
    return _with_paths(network, lambda path: os.path.normpath(folder / path))


def with_relative_source(network: Network, project: Path) -> Network:
    """Return the network as it is saved, so that a project and its source can move together."""

    def relative(path: str) -> str:
        try:
            return Path(os.path.relpath(path, project.parent)).as_posix()
        except ValueError:
            # On Windows there is no relative path to another drive.
            return path

    return _with_paths(network, relative)


def _with_paths(network: Network, convert: Callable[[str], str]) -> Network:
    if (link := network.extras.source) is None:
        return network
    options = dict(link.options)
    if "nodes" in options:
        options["nodes"] = [convert(path) for path in options["nodes"]]
    return edits.set_extras(network, source=replace(link, path=convert(link.path), options=options))


def _checked(value: Any, types: dict[str, type]) -> dict[str, Any]:
    given = as_object(value, "it")
    for name, each in given.items():
        if name not in types:
            raise InputError(f"there is no field {quoted(name)}.")
        if type(each) is not types[name]:
            raise InputError(f"{quoted(name)} has the wrong kind of value.")
    return given


def _last_key(table: Table, count: int) -> int:
    return int(table.key[: max(count, 0)].max(initial=-1))
