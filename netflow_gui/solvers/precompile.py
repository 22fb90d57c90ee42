"""Compiling every kernel before it is needed, by solving samples in a process of low priority."""

import hashlib
import os
import platform
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from importlib import metadata
from pathlib import Path

from netflow_gui.base.errors import InputError
from netflow_gui.base.progress import Cancelled, Monitor
from netflow_gui.model import edits
from netflow_gui.model.network import Network
from netflow_gui.model.random_networks import RandomSettings, random_network
from netflow_gui.solvers.analysis.sensitivity import ranging
from netflow_gui.solvers.backends import compiler_process, kernel_cache
from netflow_gui.solvers.backends.compiler import COMPILING, LOADING
from netflow_gui.solvers.dispatch import runner
from netflow_gui.solvers.dispatch.registry import AUTO, METHODS, PROBLEMS

_NODES = {"transportation": 120, "synthesis": 60, "cut-tree": 120, "min-cost-extended": 20}
_USUAL_NODES = 1_300
"""Samples are just large enough for their solvers to choose the compiled engine."""
_AUTO_REPORTS, _METHOD_REPORTS = 300, 12
"""A sample is stopped after so many reports. By then it has called all its kernels."""
_RETRY_SECONDS = 2

_started: list[object] = []
"""Holds the process's pipe open."""


def start() -> None:
    """Begin to compile, unless it has been done. The process ends when the caller's does."""
    if not kernel_cache.SHIPPED.exists() and (mark := _finished_mark()) and not mark.exists():
        _started.append(compiler_process.start(__name__))


def solve_samples() -> None:
    """Call every kernel, those first that a user is most likely to need."""
    for solve, reports in _samples():
        with suppress(Cancelled, InputError):
            solve(_stop_after(reports))


def _samples() -> Iterator[tuple[Callable[[Monitor], object], int]]:
    networks = {}
    for problem in PROBLEMS:
        settings = RandomSettings(problem.name, _NODES.get(problem.name, _USUAL_NODES), seed=0)
        network = networks[problem.name] = random_network(settings)
        yield partial(_solve_and_edit, network), _AUTO_REPORTS
    with_negative_length = edits.set_arcs(networks["shortest-path"], [0], cost=-1)
    yield partial(_solve_and_edit, with_negative_length), _AUTO_REPORTS
    for method in METHODS:
        network = networks[method.problems[0]]
        if network.problem_type.is_single_flow:
            yield partial(runner.solve, network, method.name), _METHOD_REPORTS


def _solve_and_edit(network: Network, monitor: Monitor) -> None:
    result = runner.solve(network, AUTO, monitor)
    if ranging.can_analyse(result) and result.solution.flows is not None:
        used = result.solution.flows.nonzero()[:1]
        runner.solve_again(edits.set_arcs(network, used.tolist(), upper=0), result, monitor)
        ranging.of_arcs(result, used, monitor)


def _stop_after(count: int) -> Monitor:
    reports = iter(range(count))

    def monitor(activity: str) -> None:
        if activity not in (LOADING, COMPILING) and next(reports, None) is None:
            raise Cancelled

    return monitor


def _finished_mark() -> Path | None:
    """The file which says that all is compiled. Its name is found without importing numba."""
    if (folder := kernel_cache.cache_folder()) is None:
        return None
    facts: list[object] = [sys.version, platform.node()]
    with suppress(metadata.PackageNotFoundError):
        facts += map(metadata.version, ("numba", "llvmlite", "numpy"))
    facts += sorted(source.stat().st_mtime for source in Path(__file__).parent.rglob("*.py"))
    return folder / f"finished-{hashlib.sha256(repr(facts).encode()).hexdigest()[:24]}"


def _exit_with_parent() -> None:
    os.read(0, 1)
    os._exit(0)


def main() -> None:
    compiler_process.lower_priority()
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    while not kernel_cache.claim_background_work():
        time.sleep(_RETRY_SECONDS)
    if (mark := _finished_mark()) and not mark.exists():
        solve_samples()
        mark.touch()


if __name__ == "__main__":
    main()
