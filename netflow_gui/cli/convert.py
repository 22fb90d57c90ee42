"""`netflow convert`, and what it shares with every command that makes one file from another."""

import argparse
import sys
from collections.abc import Callable
from pathlib import Path

from netflow_gui.base.errors import InputError
from netflow_gui.cli.problem_options import check_output_path, read_network
from netflow_gui.exports import save_network, writing
from netflow_gui.model.network import Network


def run(options: argparse.Namespace) -> int:
    return write_from_file(options, save_network)


def write_from_file(
    options: argparse.Namespace, write: Callable[[Network, Path], list[str]]
) -> int:
    check_output_path(options.input, options)
    try:
        network = read_network(options.input, options)
    except InputError as error:
        raise error.at(options.input) from None
    with writing(options.output):
        warnings = write(network, options.output)
    for warning in (*network.reading_notes, *warnings):
        print(f"Warning: {warning}", file=sys.stderr)
    return 0
