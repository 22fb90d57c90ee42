"""`netflow convert`."""

import argparse
import sys
from pathlib import Path

from netflow_gui.cli.question import BAD_INPUT, read_question
from netflow_gui.exports import save_network
from netflow_gui.model.errors import InputError


def run(options: argparse.Namespace) -> int:
    path = options.input
    try:
        network = read_question(path, options)
        path = options.output
        warnings = save_network(network, Path(path))
    except InputError as error:
        print(f"{path}: {error}", file=sys.stderr)
        return BAD_INPUT
    except OSError as error:
        print(f"{path}: The file cannot be written: {error.strerror}.", file=sys.stderr)
        return BAD_INPUT
    for warning in (*network.reading_notes, *warnings):
        print(f"Warning: {warning}", file=sys.stderr)
    return 0
