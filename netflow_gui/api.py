"""The functions that scripts call."""

import os
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from netflow_gui import exports
from netflow_gui.base.errors import InputError
from netflow_gui.formats import registry
from netflow_gui.formats.common.import_options import ImportOptions
from netflow_gui.formats.common.source import Source
from netflow_gui.model.network import Network
from netflow_gui.solvers.dispatch import runner
from netflow_gui.solvers.results.result import Result
from netflow_gui.solvers.steps.step import Step


def load(path: str | os.PathLike[str], **options: Any) -> Network:
    """Read any supported file. Raises InputError with the cause and place.

    `options` settle what a table or graph leaves open, as the command line's options do. For
    example, `ranges={"costs": "Plan!B2:E4"}` points at cells, and `nodes` is one path or several.
    """
    try:
        return registry.read(Source.of_file(Path(path), ImportOptions.from_dict(options)))
    except InputError as error:
        raise error.at(os.fspath(path)) from None


def save(network: Network, path: str | os.PathLike[str]) -> list[str]:
    """Write atomically, in the format of the suffix. Returns warnings about what it cannot hold."""
    return exports.save_network(network, Path(path))


def save_plan(
    result: Result, workbook: str | os.PathLike[str], path: str | os.PathLike[str]
) -> list[str]:
    """Copy the Solver workbook that the network was read from to `path`, with the result's plan.

    Returns warnings. The workbook itself is never changed.
    """
    return exports.save_plan(result, Path(workbook), Path(path))


def solve(
    network: Network,
    algorithm: str = "auto",
    *,
    rule: str | None = None,
    time_limit: float | None = None,
) -> Result:
    """Solve the network's problem exactly, and prove the answer.

    After `time_limit` seconds the status is "stopped", with the best plan so far if there is one.

    >>> from netflow_gui import Arc, Node
    >>> nodes = [Node("mill", supply=4), Node("shop", supply=-4)]
    >>> result = solve(Network(nodes, [Arc("mill", "shop", upper=6, cost=2.5)]))
    >>> result.status, result.cost, result.flows
    ('optimal', 10, [4])
    """
    return runner.solve(network, algorithm, rule=rule, time_limit=time_limit)


def steps(network: Network, algorithm: str = "auto", *, rule: str | None = None) -> Iterator[Step]:
    """The method's steps, made as they are asked for. The last one holds the `result`.

    >>> from netflow_gui import Arc, Node
    >>> nodes = [Node("s", role="source"), Node("t", role="sink")]
    >>> network = Network(nodes, [Arc("s", "t", upper=3)], problem="max-flow")
    >>> [step.text for step in steps(network) if step.kind == "augment"]
    ["Send 3 along s → t. The flow's value is now 3."]
    """
    return runner.begin(network, algorithm, rule=rule).steps
