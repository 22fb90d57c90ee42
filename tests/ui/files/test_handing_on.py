"""The short report, and what recovery brings back beside the network."""

import shutil

import pytest

from netflow_gui import Arc, Network, Node, save
from netflow_gui.base.errors import InputError
from netflow_gui.cli.main import main
from netflow_gui.model import edits
from netflow_gui.model.scenarios import add_scenario
from netflow_gui.ui.document.selection import Selection
from netflow_gui.ui.files.dialogs import Button
from netflow_gui.ui.files.pinned_copy import read_pinned


def test_the_short_report_has_the_picture_and_the_bottlenecks(drawn, tmp_path):
    drawn.solve()
    drawn.with_dialogs(lambda: drawn.push("Export report…"), tmp_path / "plan.html")
    page = (tmp_path / "plan.html").read_text("utf-8")
    assert "<svg" in page and "The total cost is 19." in page
    assert "Each unit more on mill → dock saves 4, for up to 1 more." in page
    assert "Iteration" not in page


@pytest.mark.usefixtures("qapp")
def test_the_command_reports_a_scenario_and_keeps_text_as_text(tmp_path):
    nodes = [Node("<i>mill", supply=2), Node("shop", supply=-2)]
    network = add_scenario(Network(nodes, [Arc("<i>mill", "shop", cost=1500)]), "<u>Toll")
    save(edits.set_arcs(network, [0], cost=2000), project := tmp_path / "plan.netflow")
    for name in ("plan.html", "plan.pdf"):
        options = ["--summary", "--scenario", "<u>Toll", "-o", str(tmp_path / name)]
        assert main(["report", str(project), *options]) == 0
    page = (tmp_path / "plan.html").read_text("utf-8")
    assert "The total cost is 4,000." in page and ">+1,000<" in page
    assert "Its total cost is 1,000 more than the base" in page
    assert "&lt;u&gt;Toll" in page and "<u>" not in page and "<i>" not in page
    assert (tmp_path / "plan.pdf").read_bytes().startswith(b"%PDF")


def test_recovery_brings_back_the_scenario_in_view_and_the_pinned_answer(drawn, new_user, tmp_path):
    drawn.solve()
    drawn.press("P")
    drawn.document.apply("Delete", lambda network: edits.delete(network, [], [0], []))
    drawn.document.apply("Widen", lambda network: edits.set_arcs(network, [1], upper=9))
    scenarios = drawn.window.workspace.scenarios
    for name in ("One", "Two"):
        scenarios.add(name, Selection())
    scenarios.switch_to("One")
    drawn.solve()
    expected, folder = drawn.session.comparison, tmp_path / "recovery"
    drawn.qtbot.waitUntil(lambda: any('"One"' in f.read_text() for f in folder.glob("*.json")))
    drawn.wait()
    for path in [each for each in folder.iterdir() if each.suffix != ".lock"]:
        shutil.copy(path, path.with_stem("lost"))
    user = new_user()
    user.with_dialogs(user.window.recovery.offer, Button.Open)
    assert (user.network.extras.scenarios, user.network.scenario) == (("One", "Two"), "One")
    user.solve()
    assert user.session.baseline.pinned.flows == [4, 4, 1]
    assert list(user.session.comparison.changes) == [-4, 4]
    assert user.session.comparison.sentence == expected.sentence


@pytest.mark.parametrize("text", ["", "[]", '{"project": 1}'])
def test_a_damaged_copy_of_the_pinned_answer_is_refused(text):
    with pytest.raises(InputError):
        read_pinned(text, Network())
