"""A network remembers that its positions are longitudes and latitudes."""

import json

import numpy as np
import pytest

from netflow_gui import InputError, load, save
from netflow_gui.layout.arrange import arrange, with_positions
from netflow_gui.layout.spring import spring
from tests.networks import towns

PLACES = np.array([-9.14 + 38.72j, 2.35 + 48.86j, 24.94 + 60.17j])


def saved(network, path):
    save(network, path)
    return json.loads(path.read_text(encoding="utf-8"))


def test_the_map_lies_under_the_nodes_and_survives_saving(tmp_path):
    network = towns(PLACES)
    assert abs(network.extras.map_frame.positions(PLACES) - network.node_table.points).max() < 1
    assert saved(network, tmp_path / "a.netflow")["version"] == 2
    assert with_positions(load(tmp_path / "a.netflow")).extras == network.extras


def test_a_layout_drops_the_map_and_with_it_the_need_for_version_2(tmp_path):
    project = saved(arrange(towns(PLACES), spring), tmp_path / "a.netflow")
    assert (project["version"], "map" in project) == (1, False)


@pytest.mark.parametrize("places", [PLACES * 100, PLACES.round(), PLACES / 30])
def test_other_coordinates_get_no_map(places):
    assert towns(places).extras.map_frame is None


def test_a_field_called_map_in_version_1_has_no_effect(tmp_path):
    path = tmp_path / "a.netflow"
    path.write_text(json.dumps(saved(towns(PLACES), path) | {"version": 1}))
    extras = load(path).extras
    assert (extras.map_frame, list(extras.unknown)) == (None, ["map"])


@pytest.mark.parametrize("fault", [{"west": 400}, {"x_per_degree": 0}, {"north": "x"}, {"up": 1}])
def test_a_faulty_map_is_refused_by_name(tmp_path, fault):
    path = tmp_path / "a.netflow"
    project = saved(towns(PLACES), path)
    path.write_text(json.dumps(project | {"map": project["map"] | fault}))
    with pytest.raises(InputError, match="map"):
        load(path)
