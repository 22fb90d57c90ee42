"""Gomory and Hu's two algorithms and `auto`, beside the LP that lists every cut."""

import dataclasses
import itertools
import random
from collections import Counter
from fractions import Fraction

import highspy
import pytest

from netflow_gui import Arc, InputError, Network, Node, Requirement, solve, steps
from netflow_gui.base.progress import unmonitored
from netflow_gui.solvers.analysis.result_tables import answer_tables
from netflow_gui.solvers.dispatch.runner import prove_and_report
from netflow_gui.solvers.methods import dinic
from netflow_gui.solvers.methods.gomory_hu_synthesis import primal
from netflow_gui.solvers.methods.gomory_hu_synthesis.design import design_solution
from netflow_gui.solvers.problems.synthesis.proof import certify_design
from netflow_gui.solvers.results.proof import ProofError
from netflow_gui.solvers.steps.step import COST
from tests.networks import all_sides, case, cut_capacity, random_synthesis
from tests.solvers.random_choices import random_steps

METHODS = ["gomory-hu-dual", "gomory-hu-primal"]
HALF = Fraction(1, 2)
PAPERS_DESIGN = [7 * HALF, 5 * HALF, HALF, 2, 2, 0]


def cost_by_every_cut(network):
    model = highspy.Highs()
    model.silent()
    nothing = 0 * model.addVariable(0, 0)
    built = [model.addVariable(0) for _ in network.arcs]
    for side in all_sides(network):
        across = [r.flow for r in network.requirements if sum(e in side for e in r.between) == 1]
        crossing = [
            y
            for y, a in zip(built, network.arcs, strict=True)
            if (a.tail in side) != (a.head in side)
        ]
        model.addConstr(sum(crossing, nothing) >= float(max(across, default=0)))
    model.minimize(
        sum((float(a.cost) * y for y, a in zip(built, network.arcs, strict=True)), nothing)
    )
    is_optimal = model.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return model.getObjectiveValue() if is_optimal else None


def costs_of(run):
    return [cost for cost, _ in itertools.groupby(s.measures[COST] for s in run if s.measures)]


def table_of(step):
    table = step.view().tableau
    return {
        table.row_title(row): [table.cell(row, column).text for column in range(table.columns)]
        for row in range(table.rows)
    }


@pytest.mark.parametrize(
    ("algorithm", "costs"),
    [("gomory-hu-dual", [0, 24, 36, 41, 46, 46.5]), ("gomory-hu-primal", [56, 48.5, 46.5])],
)
def test_the_papers_example_passes_through_the_papers_costs(algorithm, costs):
    run = list(steps(case("paper-gomory-hu-synthesis"), algorithm))
    assert costs_of(run) == costs
    assert (run[-1].result.capacities, run[-1].result.achieved) == (PAPERS_DESIGN, [6, 5, 4])
    assert [step.text[:13] for step in run if step.kind == "unreasonable"] == ["1 – 4 costs 9"]


def test_the_first_pivot_is_that_of_table_a1():
    run = steps(case("paper-gomory-hu-synthesis"), "gomory-hu-dual")
    table = table_of(next(step for step in run if step.kind == "choose pivot"))
    assert table["z"] == ["0", "4", "5", "4", "6", "3"]
    assert table["s₁₂"] == ["−6", "−1*", "−1", "0", "0", "0"]
    assert table["s₂₃"] == ["−5", "−1", "0", "−1", "−1", "0"]


def test_the_first_ratio_test_is_that_of_table_b2():
    run = steps(case("paper-gomory-hu-synthesis"), "gomory-hu-primal")
    step = next(step for step in run if step.kind == "ε max")
    assert table_of(step)["z"] == ["−56", "4", "−3", "4", "−1", "3"]
    assert table_of(step)["s′₁₂"] == ["5", "−1", "2*", "−1", "0", "0"]
    plot = step.view().plot
    assert (plot.mark, plot.traces[-1].points) == (2.5, [(0, 6), (2.5, 6), (5, 1)])


@pytest.mark.parametrize("algorithm", ["auto", *METHODS])
def test_answers_agree_with_the_lp_that_lists_every_cut(algorithm):
    statuses = Counter()
    for seed in range(120):
        network = random_synthesis(seed)
        result = solve(network, algorithm)
        assert result.cost == pytest.approx(cost_by_every_cut(network), abs=1e-6)
        assert not any("floating" in warning for warning in result.warnings)
        statuses[result.status] += 1
        for need, achieved in zip(network.requirements, result.achieved or (), strict=False):
            sides = (s for s in all_sides(network) if sum(e in s for e in need.between) == 1)
            limits = (cut_capacity(network, side, result.capacities) for side in sides)
            assert achieved == min(limits, default=float("inf")) >= need.flow
    assert set(statuses) == {"optimal", "infeasible"}


@pytest.mark.parametrize("algorithm", METHODS)
def test_any_choices_on_degenerate_data_end_at_the_optimum(algorithm):
    rng = random.Random(0)
    for seed in range(60):
        network = random_synthesis(seed, is_degenerate=True)
        last = random_steps(network, algorithm, rng)[-1]
        assert last.result.cost == solve(network).cost


def test_blands_rule_reaches_the_optimum(monkeypatch):
    entering = primal._entering
    monkeypatch.setattr(primal, "_entering", lambda matrix, _: entering(matrix, True))
    for seed in range(40):
        network = random_synthesis(seed, is_degenerate=True)
        assert solve(network, "gomory-hu-primal").cost == solve(network).cost


def test_the_dual_cost_only_rises_and_every_primal_design_is_feasible():
    for seed in range(60):
        network = random_synthesis(seed)
        rising, run = costs_of(steps(network, METHODS[0])), list(steps(network, METHODS[1]))
        assert rising == sorted(rising)
        assert costs_of(run) == sorted(costs_of(run), reverse=True)
        for step in (step for step in run if step.kind == "pivot"):
            kept = prove_and_report(step.interim(unmonitored), "", unmonitored)
            assert (kept.status, kept.cost) == ("stopped", step.measures[COST])
            assert "not proved optimal" in kept.message


def test_links_that_tie_do_not_all_drop_out():
    arcs = [Arc(*ends, cost=0, undirected=True) for ends in ("ab", "ab", "bc", "ca")]
    network = Network(map(Node, "abc"), arcs, "synthesis", requirements=[Requirement("ac", 2)])
    run = list(steps(network))
    assert (Counter(step.kind for step in run)["unreasonable"], run[-1].result.achieved) == (2, [2])


@pytest.mark.parametrize("algorithm", ["auto", *METHODS])
def test_a_requirement_that_no_links_can_meet_is_named(algorithm):
    result = solve(case("synthesis-disconnected"), algorithm)
    assert (result.status, result.unmet, result.cut["nodes"]) == ("infeasible", [1], ["a", "b"])
    assert "b – c requires 1" in result.message


def test_a_negative_cost_is_refused_by_name():
    with pytest.raises(InputError, match=r"Link 1 \(a – b\) has the negative cost −1"):
        solve(Network(map(Node, "ab"), [Arc("a", "b", cost=-1)], "synthesis"))


def test_auto_stays_exact_where_floats_cannot_tell_the_numbers_apart():
    arcs = [
        Arc(*ends, cost=10**20 + n, undirected=True) for n, ends in enumerate(["ab", "bc", "ac"])
    ]
    needs = [Requirement("ab", 10**15), Requirement("bc", Fraction(1, 10**15))]
    network = Network(map(Node, "abc"), arcs, "synthesis", requirements=needs)
    assert solve(network).cost == solve(network, "gomory-hu-primal").cost


def test_compiled_flows_give_the_same_optimum(monkeypatch):
    networks = [random_synthesis(seed) for seed in range(40)]
    plain = [solve(network).cost for network in networks]
    monkeypatch.setattr(dinic, "_MIN_COMPILED_VISITS", 0)
    assert [solve(network).cost for network in networks] == plain


def test_the_proof_refuses_a_short_design_a_costly_one_and_wrong_prices():
    network = case("paper-gomory-hu-synthesis")
    design = solve(network).solution.design
    for built, fault in (([3, 3, 0, 2, 2, 0], "not met"), ([6, 0, 5, 0, 4, 0], "prices do not")):
        with pytest.raises(ProofError, match=fault):
            design_solution(network, "", built, design.cuts, unmonitored).certify(unmonitored)
    doubled = [cut._replace(price=2 * cut.price) for cut in design.cuts]
    with pytest.raises(ProofError, match="underpriced"):
        certify_design(network, dataclasses.replace(design, cuts=doubled), 93 * HALF)


def test_the_listed_cuts_charge_the_cost_and_no_link_more_than_its_own():
    answers = (solve(random_synthesis(seed)) for seed in range(30))
    answers = [each for each in answers if each.status == "optimal" and each.cost]
    assert len(answers) > 10
    for result in answers:
        table = answer_tables(result)["Cuts"]
        assert sum(table["Charge"]) == result.cost
        cuts = [(s.split(", "), p) for s, p in zip(table["Cut round"], table["Price"], strict=True)]
        for arc in result.network.arcs:
            assert sum(p for s, p in cuts if (arc.tail in s) != (arc.head in s)) <= arc.cost
