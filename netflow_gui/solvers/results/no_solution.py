"""The end of a run that was stopped before it had found anything feasible."""

from dataclasses import dataclass

from netflow_gui.base.progress import Monitor
from netflow_gui.solvers.results.proof import require
from netflow_gui.solvers.results.solution import Solution, Status


@dataclass(frozen=True, eq=False, kw_only=True)
class NoSolutionYet(Solution):
    """It claims nothing, apart from any `bound`."""

    status: Status = "stopped"

    def check(self, monitor: Monitor) -> None:
        require(self.flows is None and self.cost is None, "a plan is claimed without a proof")

    def message(self) -> str:
        return "Stopped before any plan was found."
