"""The window shows no answer that has failed its proof."""

import pytest

from tests.networks import case
from tests.solvers.dispatch.test_spoiled_outcomes import SPOILED


@pytest.mark.parametrize("name", SPOILED)
def test_a_spoiled_outcome_is_reported_as_a_failure(user, monkeypatch, name):
    file, install = SPOILED[name]
    user.load(case(file))
    install(monkeypatch)
    assert user.solve() is None
    assert "failed its proof" in user.message


def test_live_solving_reports_it_too(drawn, monkeypatch):
    SPOILED["min-cost"].install(monkeypatch)
    drawn.session.set_live(True)
    drawn.wait()
    assert drawn.session.result is None
    assert "failed its proof" in drawn.message
