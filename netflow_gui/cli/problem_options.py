"""Reading a file, with the problem, sources and sinks that the command line asks for."""

import argparse
import dataclasses
from pathlib import Path

from netflow_gui.base.errors import InputError
from netflow_gui.base.phrases import quoted
from netflow_gui.formats import registry
from netflow_gui.formats.common.atomic_write import is_same_file
from netflow_gui.formats.common.import_options import AmbiguousInput, ImportOptions, ask_to_choose
from netflow_gui.formats.common.source import Source
from netflow_gui.formats.tables.lists.lengths import length_titles
from netflow_gui.formats.tables.reader import NO_SUPPLIES, with_likely_problem
from netflow_gui.model import edits
from netflow_gui.model.network import Network
from netflow_gui.model.problems import problem_type_named
from netflow_gui.model.scenarios import with_scenario
from netflow_gui.model.tables import Role
from netflow_gui.model.validation import node_rows

BAD_INPUT = 2


def read_network(path: str, options: argparse.Namespace) -> Network:
    given = {each.name: getattr(options, each.name) for each in dataclasses.fields(ImportOptions)}
    choices = ImportOptions.from_dict(given)
    asked = None if options.problem is None else problem_type_named(options.problem)
    if asked and asked.is_shortest_path:
        network = _read_with_lengths(Path(path), choices)
    else:
        network = registry.read(Source.of_file(Path(path), choices))
    if options.scenario is not None:
        network = with_scenario(network, options.scenario)
    if both := set(options.source) & set(options.sink):
        raise InputError(f"{quoted(min(both))} cannot be both a source and a sink.")
    for role, names in ((Role.SOURCE, options.source), (Role.SINK, options.sink)):
        if names:
            network = _with_role(network, role, names)
    if options.maximise and not network.extras.profits:
        network = edits.swap_costs_and_profits(network)
    network = with_likely_problem(network)
    if asked is None:
        return network
    notes = tuple(
        note for note in network.reading_notes if note != NO_SUPPLIES or asked.has_supplies
    )
    return network.replace(problem=asked.name, reading_notes=notes)


def check_output_path(path: str, options: argparse.Namespace) -> None:
    if is_same_file(options.output, [Path(path), *options.nodes]):
        raise InputError(f"{options.output.name} is read as input, and would be written over.")


def _read_with_lengths(path: Path, choices: ImportOptions) -> Network:
    """A bare matrix holds distances, and so may a column of a list that has no costs."""
    try:
        network = registry.read(Source.of_file(path, choices))
    except AmbiguousInput as doubt:
        if all(reading.options.table == choices.table for reading in doubt.readings):
            raise
        return registry.read(Source.of_file(path, choices.replace(table="distances")))
    if not (titles := [each for each in length_titles(network) if each not in choices.columns]):
        return network
    if len(titles) > 1:
        answers = {f"{quoted(title)} holds the lengths": {title: "cost"} for title in titles}
        raise ask_to_choose("Several columns could hold the lengths.", choices, "columns", answers)
    choices = choices.replace(columns={**choices.columns, titles[0]: "cost"})
    return registry.read(Source.of_file(path, choices))


def _with_role(network: Network, role: Role, names: list[str]) -> Network:
    rows = node_rows(network.node_table.name)
    for name in names:
        if name not in rows:
            raise InputError(f"--{role.word}: there is no node {quoted(name)}.")
    network = edits.set_nodes(network, network.node_table.having(role), role=Role.NONE)
    return edits.set_nodes(network, [rows[name] for name in names], role=role)
