"""The plot of a long solve, and stopping it."""

from PySide6.QtCore import QThread

from netflow_gui import solve
from netflow_gui.solvers.methods.column_generation.solve import _ColumnGeneration
from netflow_gui.ui.session import solver_controller
from tests.networks import crowded_grid


def test_a_long_solve_plots_its_gap_and_stop_keeps_the_plan(user, monkeypatch):
    network, space = crowded_grid(4, 20), user.window.workspace
    best = float(solve(network).cost)

    def stall(run, *_):
        while True:
            run._best("")
            QThread.msleep(1)

    def has_tab():
        return space.tables.isTabVisible(space.tables.indexOf(space.gap_plots))

    user.load(network)
    user.solve()
    assert not has_tab()
    monkeypatch.setattr(_ColumnGeneration, "_proved", stall)
    monkeypatch.setattr(solver_controller, "SECONDS_BEFORE_HISTORY", 0)
    user.push("Solve")
    user.qtbot.waitUntil(lambda: "gap 0%" in user.message or "gap below" in user.message)
    user.qtbot.waitUntil(lambda: space.gap_plots.isVisible())
    user.push("Stop")
    user.wait()
    assert user.message.startswith("Stopped early")
    space.gap_plots.refresh()
    assert abs(space.gap_plots.plan.yData[-1] - best) < 1e-6 * best
    assert abs(space.gap_plots.bound.yData[-1] - best) < 1e-6 * best
    user.load(crowded_grid(3, 4))
    assert not has_tab()
