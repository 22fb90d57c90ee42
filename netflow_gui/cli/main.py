"""The command's arguments, and what every subcommand shares."""

import argparse
import io
import os
import sys
from collections.abc import Callable, Sequence
from importlib import metadata
from pathlib import Path

from netflow_gui.cli import convert, solve
from netflow_gui.exports import NETWORK_TITLES
from netflow_gui.formats.choices import ANSWERS
from netflow_gui.formats.tables.titles import IGNORE, ROLES
from netflow_gui.model.problems import PROBLEMS
from netflow_gui.solvers.registry import AUTO, METHODS

_INTERRUPTED = 130
_BROKEN_PIPE = 141


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    options = _parser().parse_args(arguments)
    try:
        status: int = options.run(options)
        sys.stdout.flush()
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:
        # Python flushes again at exit, and would complain.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _BROKEN_PIPE
    return status


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="netflow", description="Solve network flows exactly.")
    parser.add_argument("--version", action="version", version=metadata.version("netflow-gui"))
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    solving = commands.add_parser(
        "solve",
        help="solve networks and prove the answers",
        epilog="Exit status: 0 optimal, 3 infeasible or unbounded, 2 bad input or usage.",
    )
    solving.set_defaults(run=solve.run)
    solving.add_argument("files", nargs="+", metavar="FILE", help="a file that the window opens")
    solving.add_argument("--json", action="store_true", help="print one line of JSON for each file")
    solving.add_argument("--steps", action="store_true", help="add each step's sentence")
    methods = ", ".join([AUTO, *dict.fromkeys(method.name for method in METHODS)])
    solving.add_argument("--algorithm", default=AUTO, metavar="A", help=f"one of {methods}")
    rules = ", ".join(rule for method in METHODS for rule in method.rules)
    solving.add_argument("--rule", metavar="R", help=f"the simplex method's entering rule: {rules}")
    solving.add_argument(
        "-o",
        "--output",
        type=Path,
        metavar="OUT",
        help="write one file's answer as .xlsx, .csv or .tsv",
    )
    solving.add_argument(
        "--sensitivity",
        action="store_true",
        help="add cost ranges, the worth of capacity, and routes",
    )
    solving.add_argument(
        "--vary",
        type=int,
        metavar="ARC",
        help="add the optimum against this arc's cost and capacity",
    )
    _add_question(solving)

    converting = commands.add_parser("convert", help="write a network in another format")
    converting.set_defaults(run=convert.run)
    converting.add_argument("input", metavar="IN")
    converting.add_argument("output", metavar="OUT", help=f"ending in {', '.join(NETWORK_TITLES)}")
    _add_question(converting)
    return parser


def _add_question(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--problem", choices=PROBLEMS, metavar="P", help="instead of the file's")
    parser.add_argument("--maximise", action="store_true", help="read the costs as profits")
    for role in ("source", "sink"):
        parser.add_argument(
            f"--{role}",
            action="append",
            default=[],
            metavar="NAME",
            help=f"instead of the file's {role}s; may repeat",
        )
    _add_choices(parser.add_argument_group("reading tables and graphs").add_argument)


def _add_choices(add: Callable[..., object]) -> None:
    roles = ", ".join(dict.fromkeys([*ROLES["arc"], *ROLES["node"], IGNORE]))
    add("--nodes", type=Path, metavar="FILE", help="a node table for an arc table")
    add("--sheet", metavar="NAME", help="the workbook's sheet of arcs or costs")
    add("--node-sheet", metavar="NAME", help="its sheet of nodes")
    add("--header-row", type=int, metavar="N", help="the row of titles; 0 if there is none")
    add(
        "--column",
        action="append",
        default=[],
        dest="columns",
        type=_column_and_role,
        metavar="TITLE=ROLE",
        help=f"for a column or attribute, one of {roles}; may repeat",
    )
    for name, purpose in {
        "table": "what kind of table it is",
        "decimal": "the decimal mark",
        "minus_one": "what a bound of -1 means",
        "unstored": "what a formula without a stored value counts as",
    }.items():
        add(f"--{name.replace('_', '-')}", choices=ANSWERS[name], help=purpose)
    add("--encoding", metavar="NAME", help="of text that is not UTF-8, such as cp1250")


def _column_and_role(text: str) -> tuple[str, str]:
    title, equals, role = text.rpartition("=")
    if not equals:
        raise argparse.ArgumentTypeError("write TITLE=ROLE, such as Miles=cost")
    return title, role.strip().lower()
