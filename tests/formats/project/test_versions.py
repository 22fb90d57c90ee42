"""Version 2 is written only when it is needed, and version 1 keeps its meaning."""

import json
import math
from fractions import Fraction

import pytest

from netflow_gui import Arc, Commodity, InputError, Network, Node, load, save, solve
from netflow_gui.model import edits
from tests.networks import SAMPLES
from tests.solvers.plans import random_plan

VERSION_2 = SAMPLES / "version-2.netflow"
OLD_NOTES = {
    "format": "netflow",
    "version": 1,
    "whole_units": True,
    "nodes": [
        {"name": "a", "supply": 1, "cost": 100, "closed": True, "unused": {"supply_max": 1}},
        {"name": "b", "supply": -1, "data": "ask"},
    ],
    "arcs": [{"from": "a", "to": "b", "cost": 2, "gain": 0, "fixed_cost": -1}],
}


@pytest.fixture
def path(tmp_path):
    return tmp_path / "plan.netflow"


def saved_version(network, path):
    save(network, path)
    return json.loads(path.read_text(encoding="utf-8"))["version"]


def test_the_saved_sample_of_version_2_opens_whole_and_is_written_back_unchanged(path):
    network = load(VERSION_2)
    data = {"Region": "Nord <b>&", "Code": 7}
    assert network.nodes[0] == Node(
        "mill", supply_max=500, cost=Fraction(1, 3), data=data, x=0, y=0
    )
    assert (network.nodes[1].cost, network.nodes[3].supply_min) == (0, -math.inf)
    assert (network.arcs[0].gain, network.arcs[0].data) == (Fraction(19, 20), {"Lane": "007"})
    assert solve(network).flows == [40, 38, 0, 0]
    assert save(network, path) == []
    assert path.read_text(encoding="utf-8") == VERSION_2.read_text(encoding="utf-8")


def test_writing_then_reading_is_the_identity(path):
    for seed in range(25):
        save(network := random_plan(seed, "min-cost-extended"), path)
        again = load(path)
        assert (again.nodes, again.arcs) == (network.nodes, network.arcs)
        assert (again.whole_units, again.bundles) == (network.whole_units, network.bundles)


@pytest.mark.parametrize(
    ("node", "arc", "more", "version"),
    [
        ({"supply": 3}, {"cost": 1}, {}, 1),
        ({"supply_max": 0}, {}, {}, 2),
        ({"data": {"Code": 0}}, {}, {}, 2),
        ({}, {"closed": True}, {}, 2),
        ({}, {"gain": 2}, {}, 2),
        ({}, {}, {"whole_units": True}, 2),
        ({}, {}, {"problem": "min-cost-extended"}, 2),
        ({}, {}, {"commodities": [Commodity("k", {"a": "inf"})]}, 2),
    ],
)
def test_the_oldest_version_that_holds_the_network_is_written(node, arc, more, version, path):
    assert (
        saved_version(Network([Node("a", **node)], [Arc("a", "a", **arc)], **more), path) == version
    )


def test_new_names_in_an_old_file_stay_without_effect_through_version_2_and_back(path):
    path.write_text(json.dumps(OLD_NOTES))
    old = solve(load(path))
    assert (old.cost, len(old.warnings)) == (2, 7)
    assert saved_version(edits.set_nodes(old.network, [0], cost=5), path) == 2
    new = solve(load(path))
    assert (new.cost, sorted(new.warnings)) == (7, sorted(old.warnings))
    assert saved_version(edits.set_nodes(new.network, [0], cost=0), path) == 1
    assert json.loads(path.read_text()) == {**OLD_NOTES, "problem": "min-cost"}


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"supply_max": 500', '"supply_max": -1', "Line 7.*mill.*at least 0 and at most −1"),
        ('"gain": 0.95', '"gain": 0', "Line 13.*the gain 0 is not above 0"),
        ('"fixed_cost": 40', '"fixed_cost": -4', "depot: the fixed cost −4 is negative"),
        ('"Code": 7', '"Code": [7]', "mill.*data.*“Code” must be text or a number"),
        ('"whole_units": true', '"whole_units": 1', "whole_units.*true or false"),
    ],
)
def test_bad_values_are_refused_with_their_place(old, new, message, path):
    path.write_text(VERSION_2.read_text(encoding="utf-8").replace(old, new), encoding="utf-8")
    with pytest.raises(InputError, match=message):
        load(path)
