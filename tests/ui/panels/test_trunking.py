"""Trunking from matrices, and the picture of the layers."""

import pytest

from netflow_gui.model.edits.trunking import blank_trunking
from netflow_gui.ui.panels.problem_editors.commodity_editor import CommodityEditor
from tests.solvers.replay import example


@pytest.fixture
def editor(user):
    return user.window.workspace.editors.of_class(CommodityEditor)


def test_typed_trunks_get_the_most_and_then_the_fewest_channels(user, editor):
    user.window.commands["new-trunking"].trigger()
    user.wait()
    assert editor.tabs.currentWidget() is editor.trunks
    for row, column, count in ((0, 2, 9), (1, 2, 4), (3, 0, 1)):
        user.cell(editor.trunks, row, column)
        user.type(f"{count}\n")
    supplies = {each.name: each.supply for each in user.window.document.network.commodities}
    assert supplies == {"to C": {"A": 9, "B": 4, "C": -13}, "to A": {"D": 1, "A": -1}}
    user.push("Solve")
    user.wait()
    # C and A share the channels through D, so ten trunks is the most.
    assert (user.session.result.value, user.session.result.cost) == (10, 15)
    assert editor.trunks.model().index(1, 2).data() == "4"


def test_matrices_are_opened_by_name_and_a_bad_one_changes_nothing(user, editor, tmp_path):
    def opened(page, text):
        (path := tmp_path / "matrix.csv").write_text(text)
        editor.tabs.setCurrentWidget(page)
        editor.open_matrix(path)
        return user.window.document.network

    user.load(blank_trunking())
    opened(editor.trunks, ",Oslo,Bergen,Narvik\nOslo,,4,2\nBergen,-,,1\n")
    network = opened(editor.channels, ";Narvik;Oslo;Bergen\nNarvik;;0;3\nOslo;;;5\nBergen;;;\n")
    assert [node.name for node in network.nodes] == ["Oslo", "Bergen", "Narvik"]
    assert [(a.upper, a.cost, a.undirected) for a in network.arcs] == [(3, 1, True), (5, 1, True)]
    assert [each.name for each in network.commodities] == ["to Bergen", "to Narvik"]
    assert opened(editor.trunks, ",Oslo,Bergen\nOslo,,many\n") is network
    assert "matrix.csv" in user.message
    assert "ow 2, column C" in user.message


def test_each_commodity_has_a_layer_whose_feeders_carry_what_is_delivered(user, editor):
    user.load(example("trunking"))
    user.choose(editor.layer, "Layers and feeders")
    user.watch()
    user.go_to("direct flow")
    figure = user.canvas.scene.figure
    topology, (source, sink) = figure.topology, (12, 13)
    assert topology.names.tolist() == [*["North", "East", "South", "West"] * 3, "source", "sink"]
    assert (sum(topology.tail == source), sum(topology.head == sink)) == (5, 3)
    ends = [(topology.tail[arc], topology.head[arc]) for arc, _ in figure.flowing]
    assert sorted(ends) == [(0, 1), (1, sink), (source, 0)]
    user.player.seek(user.player.last)
    figure = user.canvas.scene.figure
    into_sink = [arc for arc, head in enumerate(figure.topology.head) if head == sink]
    assert sum(int(figure.label(arc)[0][0].text) for arc in into_sink) == 12
    user.push("Your turn")
    assert len(user.canvas.scene.figure.topology.names) == 4
