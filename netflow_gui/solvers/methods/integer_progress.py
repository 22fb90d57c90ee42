"""Following an integer search, so that whoever stops it keeps its best plan."""

from collections.abc import Callable
from functools import partial

from netflow_gui.base.errors import InputError
from netflow_gui.base.linear_program import LinearProgram
from netflow_gui.base.progress import InterimProgress, Monitor
from netflow_gui.solvers.backends.highs import NumericalError
from netflow_gui.solvers.backends.linear.integer_search import IntegerSearch
from netflow_gui.solvers.results.solution import Solution

HIGHS = "highs"
"""The name of the algorithm in an answer that HiGHS has found."""


def search_with_progress(
    program: LinearProgram,
    describe: Callable[[float, float], str],
    solution_of: Callable[[IntegerSearch, Monitor], Solution],
    monitor: Monitor,
) -> IntegerSearch:
    """A search that has not run yet.

    `describe` words its best objective and its bound, and `solution_of` tells what it has found.
    """

    def report() -> None:
        progress = InterimProgress(describe(search.cost, search.bound))
        progress.interim = partial(solution_of, search)
        if not program.maximises:
            progress.cost, progress.bound = search.cost, search.bound
        monitor(progress)

    search = IntegerSearch(program, report)
    return search


def run_search(search: IntegerSearch) -> None:
    try:
        search.run()
    except NumericalError as error:
        raise InputError(
            f"HiGHS could not solve this ({error}). The numbers may lie too far apart for floating "
            "point; use inf for a limit that is not meant."
        ) from None
