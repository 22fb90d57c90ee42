"""`netflow render`, `netflow report` and `netflow exercises`. They load Qt when they are called."""

import argparse
import re
from pathlib import Path

from netflow_gui.cli.convert import write_from_file
from netflow_gui.exports import writing
from netflow_gui.model.network import Network
from netflow_gui.solvers.teaching.exercises import ExerciseSettings

_SMALLEST, _LARGEST = 100, 10_000


def render(options: argparse.Namespace) -> int:
    from netflow_gui.ui.export import headless

    def write(network: Network, path: Path) -> list[str]:
        return headless.render(
            network,
            path,
            options.algorithm,
            options.rule,
            options.show,
            options.style,
            options.size,
        )

    return write_from_file(options, write)


def report(options: argparse.Namespace) -> int:
    from netflow_gui.ui.export import headless

    def write(network: Network, path: Path) -> list[str]:
        name = Path(options.input).stem
        write_report = headless.summary_report if options.summary else headless.report
        write_report(network, path, options.algorithm, options.rule, name, options.style)
        return []

    return write_from_file(options, write)


def exercises(options: argparse.Namespace) -> int:
    from netflow_gui.ui.export import headless

    fewest, most = options.iterations
    order = ExerciseSettings(
        options.problem, options.algorithm, options.count, options.nodes, fewest, most, options.seed
    )
    with writing(options.folder):
        headless.write_exercises(order, options.folder, f".{options.format}", options.style)
    return 0


def picture_size(text: str) -> tuple[int, int]:
    """Read the value of `--size`.

    >>> picture_size("1050x600")
    (1050, 600)
    """
    match = re.fullmatch(r"\s*([0-9]{1,9})\s*[x×]\s*([0-9]{1,9})\s*", text, re.IGNORECASE)
    if not match or not all(_SMALLEST <= int(side) <= _LARGEST for side in match.groups()):
        raise argparse.ArgumentTypeError(
            f"write WIDTHxHEIGHT, such as 1050x600, each from {_SMALLEST} to {_LARGEST} pixels"
        )
    return int(match[1]), int(match[2])
