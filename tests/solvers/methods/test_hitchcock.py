import itertools
from dataclasses import replace

import pytest

from netflow_gui import Arc, InputError, Network, Node, solve, steps
from netflow_gui.base.exact_array import ExactArray
from netflow_gui.base.int_arrays import int_array
from netflow_gui.base.progress import unmonitored
from netflow_gui.model import edits
from netflow_gui.solvers.dispatch import runner
from netflow_gui.solvers.methods.hitchcock.narration import DUAL_OBJECTIVE
from netflow_gui.solvers.reduction.kilter import out_of_kilter, reduced_costs
from netflow_gui.solvers.results.proof import ProofError
from netflow_gui.solvers.steps.step import ArcMark, RunState
from tests.networks import PROBLEM_ALGORITHMS, case, random_network
from tests.solvers.linear_program import solve_as_lp

ALGORITHMS = [name for problem, name in PROBLEM_ALGORITHMS if problem == "transportation"]
WITH_CAPACITIES = ["auto", "out-of-kilter", "network-simplex"]


def table(supplies, demands, costs):
    nodes = [Node(f"O{i + 1}", supply=a) for i, a in enumerate(supplies)]
    nodes += [Node(f"D{j + 1}", supply=-b) for j, b in enumerate(demands)]
    cells = ((i, j, cost) for i, row in enumerate(costs) for j, cost in enumerate(row))
    arcs = [Arc(f"O{i + 1}", f"D{j + 1}", cost=cost) for i, j, cost in cells if cost is not None]
    return Network(nodes, arcs, "transportation")


def replay(network):
    run = runner.begin(network, "hitchcock")
    state = RunState.at_start(run.reduction)
    for step in run.steps:
        state.apply(step)
        yield step, state.copy(), run.method.tableau(run.reduction, state.copy(), step)


def test_the_first_duals_are_row_and_then_column_minima():
    _, _, tableau = next(replay(table([5, 5], [3, 3, 4], [[4, 6, 9], [7, 3, 5]])))
    assert [tableau.cell(row, 4).text for row in (0, 1)] == ["4", "3"]
    assert [tableau.cell(3, column).text for column in (0, 1, 2)] == ["0", "0", "2"]
    circles = [[tableau.cell(row, column).circled for column in range(3)] for row in range(2)]
    assert circles == [[True, False, False], [False, True, True]]
    assert (tableau.cell(0, 2).corner, tableau.cell(0, 2).note) == ("9", "(3)")


def test_a_change_of_k_and_an_alternating_chain():
    history = list(replay(table([1, 1], [1, 1], [[1, 1], [1, 3]])))
    step, _, tableau = [entry for entry in history if entry[0].kind == "ship"][-1]
    assert (
        step.text == "Ship v = 1 along the chain: +1 on O2 → D1, −1 on O1 → D1 and +1 on O1 → D2."
    )
    assert [tableau.cell(*at).note for at in ((1, 0), (0, 0), (0, 1))] == ["+", "−", "+"]
    told = steps(table([5, 5], [3, 3, 4], [[4, 6, 9], [7, 3, 5]]))
    text = next(step.text for step in told if step.kind == "dual change")
    assert "k = 2, at O1 → D2. So add k to α of O1, and take k from β of D1" in text
    assert "rises from 43 to 47" in text


def test_the_dual_stays_feasible_rises_at_each_change_and_ends_at_the_cost():
    changes = 0
    for seed in range(300):
        history = list(replay(random_network(seed, "transportation")))
        for _, state, _ in history:
            reduced = reduced_costs(state.reduction, int_array(state.prices))
            assert not out_of_kilter(state.reduction, int_array(state.flows), reduced).any()
            assert [mark == ArcMark.HEAVY for mark in state.marks] == (reduced == 0).tolist()
        measured = [step for step, _, _ in history if step.measures]
        for before, after in itertools.pairwise(measured):
            rise = after.measures[DUAL_OBJECTIVE] - before.measures[DUAL_OBJECTIVE]
            assert rise > 0 if after.kind == "dual change" else rise == 0
            changes += rise > 0
        result = history[-1][0].result
        assert result.cost in (None, measured[-1].measures[DUAL_OBJECTIVE])
    assert changes > 100


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_unequal_totals_say_who_keeps_or_lacks(algorithm):
    surplus = solve(table([5, 4], [6], [[1], [2]]), algorithm)
    assert (surplus.remainders, surplus.message[-12:]) == ({"O2": 3}, " O2 keeps 3.")
    shortage = solve(table([3], [2, 4, 1], [[1, 2, 3]]), algorithm)
    assert shortage.message.endswith("D2 goes 3 short and D3 goes 1 short.")
    assert solve(case("transport-balanced"), algorithm).remainders == {}


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_an_impossible_assignment_names_who_competes_for_what(algorithm):
    assert solve(case("assignment-impossible"), algorithm).message == (
        "Infeasible: D3 and D4 compete for O4: they need 2, but O4 can give only 1."
    )


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_profits_are_maximised(algorithm):
    network = edits.swap_costs_and_profits(table([1, 1], [1, 1], [[7, 4], [6, 1]]))
    result = solve(network, algorithm)
    assert (result.profit, result.cost, result.flows) == (10, -10, [0, 1, 1, 0])
    assert result.message.startswith("Optimal: profit 10")


def test_a_node_capacity_is_honoured_or_refused_by_name():
    network = edits.set_nodes(table([5, 4], [6], [[1], [2]]), [0], capacity=3)
    assert {solve(network, name).cost for name in WITH_CAPACITIES} == {9}
    with pytest.raises(InputError, match="cannot honour the capacity of O1"):
        solve(network, "hitchcock")


def test_node_capacities_with_unequal_totals_agree_with_an_independent_solver():
    for seed in range(400):
        network = random_network(seed, "transportation", with_start=True)
        network = edits.set_nodes(network, [-1, seed % 2], capacity=seed % 4)
        status, cost, _ = solve_as_lp(network)
        for result in (solve(network, name) for name in WITH_CAPACITIES):
            assert (result.status, result.cost) == (status, pytest.approx(cost))


def test_an_arc_that_is_no_route_is_refused_by_name():
    network = edits.reverse_arcs(table([1], [1], [[2]]), [0])
    with pytest.raises(InputError, match=r"Arc 1 \(D1 → O1\) does not lead one way from an origin"):
        solve(network)


def test_the_certificate_refuses_the_wrong_node_keeping_the_surplus_or_too_little_shipped():
    result = solve(table([5, 4], [6], [[1], [2]]))
    dearer = {"flows": ExactArray.of([2, 4]), "cost": 10}
    with pytest.raises(ProofError, match="wrong node keeps"):
        replace(result.solution, **dearer).certify(unmonitored)
    with pytest.raises(ProofError, match="not conserved"):
        replace(result.solution, flows=ExactArray.of([5, 0]), cost=5).certify(unmonitored)
