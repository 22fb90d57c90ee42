"""Reading a file, with the problem, sources and sinks that the command line asks for."""

import argparse
import dataclasses
from pathlib import Path

from netflow_gui.base.errors import InputError
from netflow_gui.base.phrases import quoted
from netflow_gui.formats import registry
from netflow_gui.formats.common.atomic_write import is_same_file
from netflow_gui.formats.common.import_options import ImportOptions, ask_to_choose
from netflow_gui.formats.common.source import Source
from netflow_gui.formats.tables.reader import NO_SUPPLIES, with_likely_problem
from netflow_gui.formats.tables.vocabulary import DISTANCE, words_in
from netflow_gui.model import edits
from netflow_gui.model.network import Network
from netflow_gui.model.problems import problem_type_named
from netflow_gui.model.scenarios import with_scenario
from netflow_gui.model.tables import Role
from netflow_gui.model.user_data import data_columns
from netflow_gui.model.validation import node_rows

_LENGTH_WORDS = DISTANCE | {"length", "lengths"}

BAD_INPUT = 2


def read_network(path: str, options: argparse.Namespace) -> Network:
    given = {each.name: getattr(options, each.name) for each in dataclasses.fields(ImportOptions)}
    choices = ImportOptions.from_dict(given)
    asked = None if options.problem is None else problem_type_named(options.problem)
    network = registry.read(Source.of_file(Path(path), choices))
    if asked and asked.is_shortest_path and (title := _column_of_lengths(network, choices)):
        choices = choices.replace(columns={**choices.columns, title: "cost"})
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


def _column_of_lengths(network: Network, choices: ImportOptions) -> str | None:
    """In a table without costs, the title of the user's own column of distances or times."""
    if len(network.arc_table.cost.nonzero()):
        return None
    titles = [
        title
        for title in data_columns(network.arc_table)
        if words_in(title, with_units=True) & _LENGTH_WORDS and title not in choices.columns
    ]
    if len(titles) > 1:
        answers = {f"{quoted(title)} holds the lengths": {title: "cost"} for title in titles}
        raise ask_to_choose("Several columns could hold the lengths.", choices, "columns", answers)
    return next(iter(titles), None)


def _with_role(network: Network, role: Role, names: list[str]) -> Network:
    rows = node_rows(network.node_table.name)
    for name in names:
        if name not in rows:
            raise InputError(f"--{role.word}: there is no node {quoted(name)}.")
    network = edits.set_nodes(network, network.node_table.having(role), role=Role.NONE)
    return edits.set_nodes(network, [rows[name] for name in names], role=role)
