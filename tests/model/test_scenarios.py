"""Scenarios keep their changes apart, and follow the base in everything else."""

import random
from fractions import Fraction

import pytest

import netflow_gui
from netflow_gui import (
    Arc,
    Bundle,
    Commodity,
    InputError,
    Network,
    Node,
    Requirement,
    load,
    save,
    solve,
)
from netflow_gui.cli.main import main
from netflow_gui.model import edits
from netflow_gui.model.edits import commodity_edits
from netflow_gui.model.edits.pair_edits import with_requirement
from netflow_gui.model.scenarios import (
    add_scenario,
    base_of,
    delete_scenario,
    describe_scenario,
    rename_scenario,
    with_scenario,
)
from netflow_gui.model.scenarios.scaling import scale_commodities, scale_requirements, scale_values
from tests.solvers.plans import random_plan

BASE = Network(
    [Node("Near", supply_max=20), Node("Far", supply_max=500), Node("Shop", supply=-30)],
    [Arc("Near", "Shop", cost=2), Arc("Far", "Shop", cost=7)],
)


@pytest.fixture
def project():
    closed = edits.set_closed(add_scenario(BASE, "Near closed"), [0], [], True)
    return scale_values(add_scenario(base_of(closed), "More"), [2], [], "supply", Fraction(11, 10))


def costs(network):
    names = [None, *network.extras.scenarios]
    return [solve(with_scenario(network, name)).cost for name in names]


def test_each_scenario_has_its_own_answer(project):
    assert costs(project) == [110, 210, 131]
    assert base_of(project).nodes == BASE.nodes
    assert describe_scenario(project, "Near closed") == "closed: Near"
    assert describe_scenario(project, "More") == "demand ×1.1: Shop"


def test_a_change_to_the_base_reaches_them_all(project):
    base = edits.set_nodes(edits.set_arcs(base_of(project), [1], cost=3), [2], supply=-40)
    assert costs(base) == [100, 120, 112]


def test_a_typed_value_replaces_a_factor_and_typing_the_bases_value_ends_the_change(project):
    typed = edits.set_nodes(project, [2], supply=-25)
    assert costs(edits.set_nodes(base_of(typed), [2], supply=-40))[2] == 75
    assert describe_scenario(edits.set_nodes(project, [2], supply=-30), "More") == "no changes"


def test_what_is_added_in_a_scenario_is_closed_elsewhere_and_names_and_places_are_shared(project):
    edited = edits.set_nodes(edits.add_arcs(project, [1], [2], cost=[1]), [0], name="Next door")
    assert costs(edited) == [110, 210, 33]
    assert base_of(edited).nodes[0].name == "Next door"
    assert costs(edits.delete(edited, [0], [])) == [210, 210, 33]


def test_copying_renaming_and_deleting(project):
    copied = edits.set_arcs(add_scenario(project, "More and dear"), [1], cost=8)
    assert costs(copied) == [110, 210, 131, 144]
    renamed = rename_scenario(copied, "More and dear", "Worst")
    assert (renamed.scenario, costs(renamed)) == ("Worst", [110, 210, 131, 144])
    assert costs(delete_scenario(renamed, "More")) == [110, 210, 144]
    with pytest.raises(InputError, match="“Base” is taken"):
        add_scenario(project, "Base")


def test_a_scenario_that_the_base_has_made_impossible_is_named():
    narrow = base_of(edits.set_arcs(add_scenario(BASE, "Narrow"), [0], upper=3))
    with pytest.raises(InputError, match=r"“Narrow”: Arc 1.*lower bound 5 is above"):
        with_scenario(edits.set_arcs(narrow, [0], lower=5), "Narrow")


def test_random_edits_come_back_after_saving(tmp_path):
    for seed in range(20):
        rng, base = random.Random(seed), random_plan(seed, "min-cost-extended")
        shown = add_scenario(base, "s")
        for _ in range(4):
            nodes, arcs = [rng.randrange(len(base.nodes))], [rng.randrange(len(base.arcs))]
            column = rng.choice(["supply", "cost", "capacity", "fixed_cost"])
            shown = rng.choice(
                [
                    scale_values(shown, nodes, arcs, column, Fraction(4, 3)),
                    edits.set_closed(shown, nodes, arcs, rng.random() < 0.5),
                    edits.set_nodes(
                        shown, nodes, supply=1, supply_min=None, supply_max=rng.choice([None, 9])
                    ),
                ]
            )
        save(shown, tmp_path / "s.netflow")
        loaded = load(tmp_path / "s.netflow")
        again = with_scenario(loaded, "s")
        assert (loaded.nodes, loaded.arcs) == (base.nodes, base.arcs), seed
        assert (again.nodes, again.arcs) == (shown.nodes, shown.arcs), seed


def test_the_command_line_solves_one(project, tmp_path, capsys):
    save(project, path := tmp_path / "plan.netflow")
    assert main(["solve", str(path), "--scenario", "Near closed"]) == 0
    assert "cost 210" in capsys.readouterr().out
    assert main(["solve", str(path), "--scenario", "Less"]) == 2
    assert "The scenarios are “Near closed” and “More”" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('{"More": {', '{"Less": {', "Shop.*no scenario “Less”"),
        ('{"closed": true}', '{"x": 1}', "Near.*a scenario can change called “x”"),
        ('"times": 1.1', '"times": "inf"', "Shop.*finite"),
    ],
)
def test_bad_changes_are_refused_with_their_place(project, tmp_path, old, new, message):
    save(project, path := tmp_path / "plan.netflow")
    path.write_text(path.read_text().replace(old, new))
    with pytest.raises(InputError, match=message):
        load(path)


GOODS = Network(
    [Node("a"), Node("b"), Node("c")],
    [Arc("a", "b", cost=1, bundles=("road",)), Arc("a", "b", cost=5), Arc("b", "c", cost=2)],
    "multi-commodity",
    commodities=[
        Commodity("coal", {"a": 10, "b": -10}),
        Commodity("ore", {"a": 30, "b": -10, "c": -20}),
    ],
    bundles=[Bundle("road", 100)],
)
LINKS = Network(
    [Node("a"), Node("b"), Node("c")],
    [Arc("a", "b", cost=1, undirected=True), Arc("b", "c", cost=3, undirected=True)],
    "synthesis",
    requirements=[Requirement(("a", "b"), 10)],
)


def reopened(network, folder):
    save(network, folder / "s.netflow")
    loaded = load(folder / "s.netflow")
    assert loaded == base_of(network)
    return loaded


def test_scaled_commodities_stay_balanced_and_follow_the_base(tmp_path):
    more = scale_commodities(add_scenario(GOODS, "More"), [0, 1, 2], -1, Fraction(11, 10))
    at_c = scale_commodities(add_scenario(base_of(more), "At c"), [2], -1, 2)
    project = reopened(at_c, tmp_path)
    assert costs(project) == [80, 88, 140]
    assert describe_scenario(project, "More") == "amount ×1.1: coal and ore"
    assert costs(commodity_edits.set_trips(project, 0, 1, 20)) == [90, 99, 150]
    assert costs(delete_scenario(rename_scenario(project, "At c", "c"), "More")) == [80, 140]


def test_typed_amounts_and_limits_stay_in_their_scenario_through_renaming(tmp_path):
    shown = commodity_edits.set_trips(add_scenario(GOODS, "s"), 0, 1, 0)
    assert costs(shown) == [80, 70]
    shown = commodity_edits.set_trips(commodity_edits.set_trips(shown, 0, 1, 5), 1, 2, 1)
    shown = commodity_edits.set_bundle(edits.set_nodes(shown, [0], name="z"), 0, upper=30)
    shown = commodity_edits.set_bundle(
        commodity_edits.set_commodity(shown, 0, name="k"), 0, name="r"
    )
    project = reopened(shown, tmp_path)
    assert costs(project) == [80, 97]
    assert [each.name for each in project.commodities] == ["k", "ore", "b → c"]
    assert costs(project.replace(arcs=project.arcs)) == [80, 97]
    assert not reopened(edits.extract(project, [0, 1, 2], []), tmp_path).scenarios


def test_requirements_are_scaled_added_and_dropped_in_a_scenario(tmp_path):
    more = scale_requirements(add_scenario(LINKS, "More"), [0], Fraction(3, 2))
    other = with_requirement(edits.delete(add_scenario(base_of(more), "bc"), [], [], [0]), 1, 2, 2)
    project = reopened(other, tmp_path)
    assert costs(project) == [10, 15, 6]
    assert costs(with_requirement(project, 0, 1, 20)) == [20, 30, 6]
    assert costs(project.replace(nodes=project.nodes)) == [10, 15, 6]


def test_a_script_gives_amounts_and_requirements_to_a_scenario():
    less = GOODS.replace(commodities=[Commodity("coal", {}), GOODS.commodities[1]])
    assert costs(netflow_gui.add_scenario(GOODS, "No coal", less)) == [80, 70]
    more = LINKS.replace(requirements=[Requirement(("a", "b"), 12)])
    assert costs(netflow_gui.add_scenario(LINKS, "More", more)) == [10, 12]
    with pytest.raises(InputError, match="of the same nodes, arcs, commodities"):
        netflow_gui.add_scenario(GOODS, "None", GOODS.replace(commodities=[]))
