"""Colours and the texts on the canvas in a project file."""

import json

import pytest

from netflow_gui import InputError, load, save
from netflow_gui.model import edits
from netflow_gui.model.tables import Colour

TEXT = {"text": "Peak", "x": 1.5, "y": -60, "title": True, "font": "serif"}


def project(tmp_path, version, colour, annotations):
    path = tmp_path / "network.netflow"
    top = {"format": "netflow", "version": version, "annotations": annotations}
    path.write_text(json.dumps(top | {"nodes": [{"name": "a", "colour": colour}]}))
    return path


def test_colours_and_texts_are_saved_as_they_were_read(tmp_path):
    path = project(tmp_path, 2, "green", [TEXT])
    save(load(path), path)
    saved = json.loads(path.read_text())
    assert (saved["version"], saved["annotations"]) == (2, [TEXT])
    assert saved["nodes"][0]["colour"] == "green"


def test_version_1_keeps_fields_of_those_names_without_effect(tmp_path):
    path = project(tmp_path, 1, "teal", "my notes")
    network = load(path)
    assert not network.extras.annotations
    assert not network.node_table.colour.any()
    save(edits.set_nodes(network, [0], colour=Colour.BLUE), path)
    again = load(path)
    assert again.extras.unknown == {"annotations": "my notes"}
    assert again.node_table.unknown[0] == {"colour": "teal"}
    assert again.node_table.colour[0] == Colour.BLUE


@pytest.mark.parametrize(
    ("colour", "annotations", "message"),
    [
        ("teal", [], "node 1.*colour.*not a colour"),
        ("blue", [TEXT, {"text": "a"}], "annotations.*text 2.*x and y"),
        ("blue", [TEXT | {"text": 7}], "text 1.*characters"),
        ("blue", [TEXT | {"x": "inf"}], "text 1.*within"),
    ],
)
def test_a_bad_value_is_refused_with_its_place(tmp_path, colour, annotations, message):
    with pytest.raises(InputError, match=message):
        load(project(tmp_path, 2, colour, annotations))
