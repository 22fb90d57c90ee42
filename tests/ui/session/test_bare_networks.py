"""Every method on a drawing that has hardly been begun."""

import pytest

from netflow_gui import Network, Node
from netflow_gui.base.progress import unmonitored
from netflow_gui.model.problems import PROBLEM_TYPES
from netflow_gui.solvers.dispatch.registry import methods_for
from netflow_gui.ui.common.theme import LIGHT
from netflow_gui.ui.export.reports.worked_solution import worked_solution
from netflow_gui.ui.session.solve_settings import Start


@pytest.mark.parametrize("problem", PROBLEM_TYPES)
def test_a_network_without_arcs_is_run_to_its_end_or_refused(user, problem):
    ends = [Node("a", role="source"), Node("b", role="sink")]
    for nodes in ([], [Node("a")], ends):
        user.load(Network(nodes, problem=problem))
        for method in methods_for(problem):
            user.session.settings.choose(method.name, Start.ZERO)
            user.press("F5")
            user.wait()
            if (timeline := user.player.timeline) is None:
                assert user.window.banner.notice.severity == "bad"
                continue
            user.wait_until(lambda: user.player.is_complete)
            for step in range(user.player.last + 1):
                user.player.seek(step)
                assert len(user.canvas.scene.geometry.centres) >= len(nodes)
            assert worked_solution(user.network, timeline, "", LIGHT, unmonitored).sections
        user.session.stop()
        user.solve()
        assert user.message
