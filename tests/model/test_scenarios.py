"""Scenarios keep their changes apart, and follow the base in everything else."""

import random
from fractions import Fraction

import pytest

from netflow_gui import Arc, InputError, Network, Node, load, save, solve
from netflow_gui.cli.main import main
from netflow_gui.model import edits
from netflow_gui.model.scenarios import (
    add_scenario,
    base_of,
    delete_scenario,
    describe_scenario,
    rename_scenario,
    scale_values,
    with_scenario,
)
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
    assert describe_scenario(project, "More") == "supply ×1.1: Shop"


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
