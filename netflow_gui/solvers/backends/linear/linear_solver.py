"""The exact solution of a linear program, with its certificate."""

from contextlib import suppress

from netflow_gui.base.progress import Monitor
from netflow_gui.solvers.backends.highs import NumericalError
from netflow_gui.solvers.backends.linear.exact_simplex import ExactSimplex, LinearSolution
from netflow_gui.solvers.backends.linear.highs_run import HighsRun
from netflow_gui.solvers.backends.linear.indexed_program import IndexedProgram


def solve_linear(program: IndexedProgram, monitor: Monitor) -> LinearSolution:
    run = HighsRun(program)
    run.solve_linear(lambda: monitor("Solving with HiGHS"))
    if (basis := run.basis()) is not None:
        # A basis can be singular in exact arithmetic alone.
        with suppress(NumericalError):
            simplex = ExactSimplex(program, *basis, monitor)
            ray = run.dual_ray()
            return (simplex.refute(ray) if ray is not None else None) or simplex.solve()
    all_rows = range(len(program.cost), len(program.lower))
    return ExactSimplex(program, all_rows, (), monitor).solve()
