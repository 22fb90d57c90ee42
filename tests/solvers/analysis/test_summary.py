"""The summary and the failure analysis, against solving again."""

import math
from fractions import Fraction

import pytest

from netflow_gui import Arc, Network, Node, load, solve
from netflow_gui.base.progress import unmonitored
from netflow_gui.model import edits
from netflow_gui.model.scenarios import add_scenario, base_of
from netflow_gui.solvers.analysis.failures import (
    failure_sections,
    try_failures,
    why_no_failures,
    worst_first,
)
from netflow_gui.solvers.analysis.scenario_results import scenario_table, solve_scenarios
from netflow_gui.solvers.analysis.summary.summarise import summarise
from netflow_gui.ui.common.resources import examples
from tests.networks import random_network
from tests.solvers.plans import random_plan

CHAIN = Network(
    [
        Node("Near", supply_max=20, cost=1, data={"Region": "North"}),
        Node("Far", supply_max=500, data={"Region": "North"}),
        Node("Spare", supply_max=5, cost=90, data={"Region": "North"}),
        Node("Depot", capacity=60),
        Node("Shop", supply=-30),
        Node("Kiosk", supply=-8),
    ],
    [
        Arc("Near", "Depot", cost=1, data={"Carrier": "Acme", "Lane": "L1"}),
        Arc("Far", "Depot", cost=6, data={"Carrier": "Rail", "Lane": "L2"}),
        Arc("Spare", "Shop", data={"Carrier": "Acme", "Lane": "L3"}),
        Arc("Depot", "Shop", cost=1, data={"Carrier": "Acme", "Lane": "L4"}),
        Arc("Depot", "Kiosk", upper=5, cost=1, data={"Carrier": "Acme", "Lane": "L5"}),
        Arc("Far", "Kiosk", cost=9, data={"Carrier": "Rail", "Lane": "L6"}),
    ],
)


def sections_of(network):
    return {section.title: section for section in summarise(solve(network))}


def lines(section):
    return list(zip(*section.table.values(), strict=True))


def test_a_plan_in_a_planners_terms():
    found = sections_of(CHAIN)
    assert lines(found["Total"]) == [
        ("Transport", 172, Fraction("89.6")),
        ("Making and handling", 20, Fraction("10.4")),
    ]
    assert (
        found["Sources"].sentence
        == "The sources send 38 of 525. Near is at the limit. Spare is idle. Far is nearly idle."
    )
    assert lines(found["Passing through"]) == [("Depot", 35, 60, Fraction("58.3"))]
    assert lines(found["Bottlenecks"]) == [
        ("Supply of Near", 20, 4, 15),
        ("Depot → Kiosk", 5, 2, 3),
    ]
    assert [line[:3] for line in lines(found["Customers"])] == [("Kiosk", 8, 9), ("Shop", 30, 7)]
    assert lines(found["Arcs by Carrier"]) == [("Rail", 18, 117), ("Acme", 55, 55)]
    assert "Arcs by Lane" not in found
    assert list(found["Bottlenecks"].items[1].arcs) == [4]


@pytest.mark.parametrize("example", examples(), ids=lambda example: example.file)
def test_every_optimal_example_has_a_summary_whose_parts_add_up(example):
    result = solve(load(example.path))
    sections = summarise(result)
    assert bool(sections) == (result.status == "optimal")
    for section in sections:
        assert {len(column) for column in section.table.values()} == {len(section.items)}
        if section.title == "Total":
            assert sum(section.table[section.bar]) == (result.profit or result.cost)
            assert "Other" not in section.table["Part"]


def test_one_more_unit_costs_what_solving_again_finds():
    tried = 0
    for seed in range(70):
        network = random_plan(seed)
        if not network.supply_ranges() or "Customers" not in (found := sections_of(network)):
            continue
        section, unit = found["Customers"], Fraction(1, 30)
        if "supposes" in section.sentence or any(
            least < 0 for least, _ in network.supply_ranges().values()
        ):
            continue
        for items, more in zip(section.items, section.table["Cost of one more"], strict=True):
            node = network.nodes[items.nodes[0]]
            other = solve(edits.set_nodes(network, items.nodes[:1], supply=node.supply - unit))
            tried += 1
            assert other.cost == (
                None if isinstance(more, str) else solve(network).cost + unit * more
            )
    assert tried


@pytest.mark.parametrize("problem", ["min-cost", "max-flow", "transportation"])
def test_a_bottleneck_pays_at_its_rate_for_just_so_many_units(problem):
    tried = 0
    for seed in range(25):
        network = random_network(seed, problem)
        if (section := sections_of(network).get("Bottlenecks")) is None:
            continue
        for items, (_, limit, rate, units) in zip(section.items, lines(section), strict=True):
            if not items.arcs:
                continue
            tried, extent = tried + 1, 999 if isinstance(units, str) else units
            before, at, beyond = (
                solve(edits.set_arcs(network, items.arcs, upper=limit + more))
                for more in (0, extent, extent + 1)
            )
            gains = [
                each.value - before.value if each.cost is None else before.cost - each.cost
                for each in (at, beyond)
            ]
            assert gains[0] == rate * extent
            assert (gains[1] == rate * (extent + 1)) == isinstance(units, str)
    assert tried


def test_failures_are_ranked_by_shortfall_and_then_by_cost():
    result = solve(CHAIN)
    sections = failure_sections(result, "node", try_failures(result, "node", unmonitored))
    assert [*map(lines, sections)] == [[("Depot", 25), ("Far", 13)], [("Near", 80)]]
    arcs = worst_first(try_failures(result, "arc", unmonitored))
    assert [tuple(each) for each in arcs[:3]] == [(3, None, 25), (1, None, 5), (5, None, 3)]


@pytest.mark.parametrize("example", examples(), ids=lambda example: example.file)
def test_failures_can_be_tried_on_every_example_or_it_says_why(example):
    result = solve(load(example.path))
    if why_no_failures(result):
        assert result.cost is None
        return
    for kind in ("node", "arc"):
        failures = list(try_failures(result, kind, unmonitored))
        assert failures
        assert all(each.shortfall is None or 0 <= each.shortfall < math.inf for each in failures)


def test_scenarios_side_by_side():
    project = edits.set_closed(add_scenario(CHAIN, "No Near"), [0], [], True)
    project = edits.set_closed(add_scenario(base_of(project), "No depot"), [3], [], True)
    table = scenario_table(solve_scenarios(project))
    rows = {line[0]: line[1:] for line in zip(*table.values(), strict=True)}
    assert list(table) == ["Measure", "Base", "No Near", "No depot"]
    assert rows["Total cost"] == (192, 272, "")
    assert rows["Total cost, against the base"] == ("", 80, "")
    assert rows["Far sends"] == (18, 38, "")
    assert "Depot is closed" in rows["Why"][2]


def test_with_fixed_costs_it_says_what_to_open_and_prices_that_choice():
    nodes = [Node("Mill", supply_max=50), Node("Shop", supply=-10)]
    nodes += [Node("Cheap", fixed_cost=5), Node("Dear", fixed_cost=500)]
    arcs = [
        Arc("Mill", "Cheap", upper=6),
        Arc("Cheap", "Shop", cost=2),
        Arc("Mill", "Shop", cost=9),
    ]
    arcs += [Arc("Mill", "Dear"), Arc("Dear", "Shop", cost=1)]
    found = sections_of(Network(nodes, arcs, "min-cost-extended"))
    assert found["Sites to open"].sentence == "Open Cheap, but not Dear."
    assert lines(found["Bottlenecks"]) == [("Mill → Cheap", 6, 7, 4)]
    assert lines(found["Customers"]) == [("Shop", 10, 9, "Mill", "Cheap, or direct")]


def test_an_assignment_lists_its_pairs_and_who_is_left_out():
    costs = {"Ada": {"Cut": 3, "Weld": 5}, "Ben": {"Cut": 4, "Weld": 9}, "Cleo": {"Cut": 8}}
    nodes = [Node(name, supply=-1 if name not in costs else 1) for name in [*costs, "Cut", "Weld"]]
    arcs = [Arc(name, job, cost=cost) for name in costs for job, cost in costs[name].items()]
    found = sections_of(Network(nodes, arcs, "transportation"))
    assert [*found] == ["Total", "Assignments", "Left out"]
    assert lines(found["Assignments"]) == [("Ada → Weld", 5), ("Ben → Cut", 4)]
    assert lines(found["Left out"]) == [("Cleo",)]
    assert found["Left out"].sentence == "There is no partner for Cleo."
    arcs[1] = Arc("Ada", "Weld", cost=5, upper=Fraction(1, 2))
    assert "Assignments" not in sections_of(Network(nodes, arcs, "transportation"))


def test_what_holds_for_every_source_or_customer_is_said_once():
    nodes = [Node(name, supply_max=2) for name in "ab"] + [Node(name, supply=-2) for name in "cd"]
    found = sections_of(Network(nodes, [Arc(a, b, cost=1) for a in "ab" for b in "cd"]))
    assert found["Sources"].sentence == "The sources send 4. All are at their limits."
    assert found["Customers"].sentence == "2 customers get 4. The limits allow no more."
    assert "Cost of one more" not in found["Customers"].table
