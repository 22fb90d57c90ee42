"""The link from a project to the file that it was imported from."""

import json

import pytest

from netflow_gui import Arc, InputError, Network, Node, load, save
from netflow_gui.model import edits
from netflow_gui.model.records import SourceLink


def project_with(tmp_path, version, source):
    top = {"format": "netflow", "version": version, "source": source, "nodes": [{"name": "a"}]}
    (path := tmp_path / "a.netflow").write_text(json.dumps(top))
    return path


def test_the_source_moves_with_its_project(tmp_path):
    network = Network([Node("a"), Node("b")], [Arc("a", "b")])
    options = {"nodes": [str(tmp_path / "one/sites.csv")], "header_row": 2}
    first = int(network.node_table.key[0])
    link = SourceLink(str(tmp_path / "one/data/lanes.csv"), options, last_node_key=first)
    (tmp_path / "one").mkdir()
    save(edits.set_extras(network, source=link), tmp_path / "one/a.netflow")
    saved = json.loads((tmp_path / "one/a.netflow").read_text())
    assert (saved["version"], saved["source"]["path"]) == (2, "data/lanes.csv")
    (tmp_path / "one").rename(tmp_path / "two")
    moved = load(tmp_path / "two/a.netflow")
    options["nodes"] = [str(tmp_path / "two/sites.csv")]
    assert moved.extras.source == SourceLink(str(tmp_path / "two/data/lanes.csv"), options)
    assert moved.extras.source.last_node_key == moved.node_table.key[0]


def test_a_source_in_version_1_stays_an_unknown_field(tmp_path):
    network = load(project_with(tmp_path, 1, {"path": "x.csv"}))
    save(edits.set_extras(network, whole_units=True), tmp_path / "b.netflow")
    for extras in (network.extras, load(tmp_path / "b.netflow").extras):
        assert (extras.source, extras.unknown) == (None, {"source": {"path": "x.csv"}})


@pytest.mark.parametrize(
    "options", [3, {"sheet": 3}, {"ranges": [1]}, {"decimal": "x"}, {"colour": "red"}]
)
def test_a_damaged_source_is_reported_with_its_place(tmp_path, options):
    with pytest.raises(InputError, match="Line 1, source"):
        load(project_with(tmp_path, 2, {"path": "x.csv", "options": options}))
