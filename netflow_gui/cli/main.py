"""The command's arguments, and what every subcommand shares."""

import argparse
import gc
import io
import os
import sys
from collections.abc import Callable, Sequence
from pathlib import Path

from netflow_gui import __version__
from netflow_gui.base.errors import InputError
from netflow_gui.cli import convert, drawing, solve
from netflow_gui.cli.pipes import is_closed_pipe
from netflow_gui.cli.problem_options import BAD_INPUT
from netflow_gui.exports import NETWORK_TITLES
from netflow_gui.formats.common.code_pages import CODE_PAGES
from netflow_gui.formats.common.import_options import ANSWERS
from netflow_gui.formats.tables.column_roles import DATA, IGNORE, ROLES
from netflow_gui.formats.tables.ranges import RANGE_ROLES
from netflow_gui.model.problems import PROBLEM_TYPES
from netflow_gui.solvers.dispatch.registry import AUTO, METHODS
from netflow_gui.solvers.teaching.exercises import ExerciseSettings

_INTERRUPTED = 130
_BROKEN_PIPE = 141
_SOLVING_EPILOG = """examples:
  netflow solve lanes.xlsx -o plan.xlsx             solve a workbook, and write the plan
  netflow solve lanes.csv --nodes sites.csv         take the supplies from a second table
  netflow solve plan.netflow --scenario Strike      solve one scenario of a project
  netflow solve depots.xlsx --time-limit 60         keep the best plan after a minute
  netflow solve hw.netflow --algorithm hitchcock --steps

exit status:
  0 optimal, 2 bad input or usage, 3 infeasible or unbounded, 4 stopped at the time limit"""
_OBJECTS_BETWEEN_COLLECTIONS = 100_000


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    options = _parser().parse_args(arguments)
    # A large answer has millions of objects, which Python would search for garbage over and over.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    try:
        status: int = options.run(options)
        sys.stdout.flush()
    except InputError as error:
        print(error, file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        return _INTERRUPTED
    except OSError as error:
        if not is_closed_pipe(error):
            raise
        # Python flushes again at exit, and would complain.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _BROKEN_PIPE
    return status


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="netflow", description="Solve network flows exactly.")
    parser.add_argument("--version", action="version", version=__version__)
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name, purpose, run, add_arguments in (
        ("solve", "solve networks and prove the answers", solve.run, _add_solving),
        ("convert", "write a network in another format", convert.run, _add_converting),
        ("render", "draw a network, its answer, a step or a run", drawing.render, _add_rendering),
        ("report", "write a worked solution or a summary", drawing.report, _add_reporting),
        ("exercises", "make problem and solution sheets", drawing.exercises, _add_exercises),
    ):
        command = commands.add_parser(name, help=purpose, description=f"{purpose.capitalize()}.")
        command.set_defaults(run=run)
        add_arguments(command)
    return parser


def _add_solving(parser: argparse.ArgumentParser) -> None:
    parser.epilog, parser.formatter_class = _SOLVING_EPILOG, argparse.RawDescriptionHelpFormatter
    add = parser.add_argument
    add("files", nargs="+", metavar="FILE", help="a file that the window opens")
    add("--json", action="store_true", help="print one line of JSON for each file")
    add("--all", action="store_true", help="list idle arcs too, and every line of long tables")
    add("--steps", action="store_true", help="add each step's sentence")
    add("-o", "--output", type=Path, metavar="OUT", help="write the answer as .xlsx, .csv or .tsv")
    add("--write-plan", type=Path, metavar="OUT", help="copy a Solver workbook with the plan in it")
    add("--workbook", type=Path, metavar="FILE", help="the workbook to copy, if FILE is a project")
    add("--sensitivity", action="store_true", help="add cost ranges, capacities' worth and routes")
    add("--vary", type=int, metavar="ARC", help="add the optimum against one arc's numbers")
    add("--time-limit", type=float, metavar="SECONDS", help="then stop with the best plan so far")
    _add_method(parser)
    _add_problem_options(parser)


def _add_converting(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("input", metavar="IN")
    parser.add_argument(
        "output", type=Path, metavar="OUT", help=f"ending in {', '.join(NETWORK_TITLES)}"
    )
    _add_problem_options(parser)


def _add_rendering(parser: argparse.ArgumentParser) -> None:
    _add_drawing(parser, ".svg, .pdf, .png, .tex or .tikz; .gif for the whole run")
    parser.add_argument(
        "--show",
        type=_what_to_show,
        default="answer",
        metavar="WHAT",
        help="answer (the default), network, a step's number, or run for slides in a .pdf",
    )
    parser.add_argument(
        "--size",
        type=drawing.picture_size,
        metavar="WIDTHxHEIGHT",
        help="fit the drawing to this many pixels, as the canvas would",
    )


def _add_reporting(parser: argparse.ArgumentParser) -> None:
    _add_drawing(parser, ".pdf, .html or .tex")
    parser.add_argument(
        "--summary",
        action="store_true",
        help="a short report with the picture and the summary, and no steps (.pdf or .html)",
    )


def _add_drawing(parser: argparse.ArgumentParser, endings: str) -> None:
    parser.add_argument("input", metavar="FILE")
    parser.add_argument(
        "-o", "--output", type=Path, required=True, metavar="OUT", help=f"ending in {endings}"
    )
    _add_style(parser)
    _add_method(parser)
    _add_problem_options(parser)


def _add_exercises(parser: argparse.ArgumentParser) -> None:
    add, usual = parser.add_argument, "default: %(default)s"
    add("folder", type=Path, metavar="FOLDER", help="for the sheets and the projects")
    add(
        "--problem",
        choices=PROBLEM_TYPES,
        default="min-cost",
        metavar="P",
        help=f"%(choices)s; {usual}",
    )
    for name in ("count", "nodes", "seed"):
        add(f"--{name}", type=int, default=getattr(ExerciseSettings, name), metavar="N", help=usual)
    add(
        "--iterations",
        type=int,
        nargs=2,
        default=[ExerciseSettings.fewest, ExerciseSettings.most],
        metavar=("FEWEST", "MOST"),
        help=usual,
    )
    add("--format", choices=("pdf", "html", "tex"), default="pdf", help=usual)
    _add_style(parser)
    _add_method(parser, has_rules=False)


def _add_style(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--style",
        choices=("light", "dark", "print"),
        default="light",
        help="print is black and white",
    )


def _add_method(parser: argparse.ArgumentParser, has_rules: bool = True) -> None:
    methods = ", ".join([AUTO, *dict.fromkeys(method.name for method in METHODS)])
    parser.add_argument("--algorithm", default=AUTO, metavar="A", help=f"one of {methods}")
    if has_rules:
        rules = ", ".join(rule for method in METHODS for rule in method.rules)
        parser.add_argument("--rule", metavar="R", help=f"a simplex method's variant: {rules}")


def _what_to_show(text: str) -> str:
    if text not in ("answer", "network", "run") and not text.isdecimal():
        raise argparse.ArgumentTypeError("write answer, network, run, or the number of a step")
    return text


def _add_problem_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--scenario", metavar="NAME", help="one of a project's scenarios")
    parser.add_argument(
        "--problem", choices=PROBLEM_TYPES, metavar="P", help="instead of the file's: %(choices)s"
    )
    parser.add_argument("--maximise", action="store_true", help="read the costs as profits")
    for role in ("source", "sink"):
        parser.add_argument(
            f"--{role}",
            action="append",
            default=[],
            metavar="NAME",
            help=f"instead of the file's {role}s; may repeat",
        )
    _add_import_options(parser.add_argument_group("reading tables and graphs").add_argument)


def _add_import_options(add: Callable[..., object]) -> None:
    roles = ", ".join(dict.fromkeys([*ROLES["arc"], *ROLES["node"], DATA, IGNORE]))
    add(
        "--nodes",
        action="append",
        default=[],
        type=Path,
        metavar="FILE",
        help="a list of nodes, or of a matrix's supplies or demands; may repeat",
    )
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
    add(
        "--range",
        action="append",
        default=[],
        dest="ranges",
        metavar="ROLE=CELLS",
        help=f"such as costs=Sheet1!B2:E4, with one of {', '.join(RANGE_ROLES)}; may repeat",
    )
    for name, purpose in {
        "table": "what kind of table it is",
        "decimal": "the decimal mark",
        "minus_one": "what a bound of -1 means",
        "unstored": "what a formula without a stored value counts as",
    }.items():
        add(f"--{name.replace('_', '-')}", choices=ANSWERS[name], help=purpose)
    pages = ", ".join(f"{page} ({name})" for page, name in CODE_PAGES.items())
    add("--encoding", metavar="NAME", help=f"of text that is not UTF-8, such as {pages}")


def _column_and_role(text: str) -> tuple[str, str]:
    title, equals, role = text.rpartition("=")
    if not equals:
        raise argparse.ArgumentTypeError("write TITLE=ROLE, such as Miles=cost")
    return title, role.strip().lower()
