"""`netflow render`, `netflow report` and `netflow exercises`. They load Qt when they are called."""

import argparse
from pathlib import Path

from netflow_gui.cli.convert import write_from_file
from netflow_gui.exports import writing
from netflow_gui.model.network import Network
from netflow_gui.solvers.teaching.exercises import ExerciseSettings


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
        headless.report(network, path, options.algorithm, options.rule, name, options.style)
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
