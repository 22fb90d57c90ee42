import itertools

import pytest

from netflow_gui import Arc, Network, Node, solve, steps
from netflow_gui.base.int_arrays import int_array, net_outflow
from netflow_gui.base.numbers import INFINITY
from netflow_gui.model import edits
from netflow_gui.solvers.dispatch import runner
from netflow_gui.solvers.reduction.kilter import Kilter, kilter_of, out_of_kilter, reduced_costs
from netflow_gui.solvers.results import start_values
from netflow_gui.solvers.steps.step import COST, TOTAL_KILTER, RunState
from tests.networks import FLOW_PROBLEMS, case, random_network, sparse_network


def replay(network):
    """Each step, with every arc's state and kilter number worked out from the changes alone."""
    run = runner.begin(network, "out-of-kilter")
    reduction, state = run.reduction, RunState.at_start(run.reduction)
    arcs = reduction.arcs
    for step in run.steps:
        state.apply(step)
        flows, reduced = int_array(state.flows), reduced_costs(reduction, int_array(state.prices))
        kilter = [
            kilter_of(state.flows[arc], int(arcs.lower[arc]), reduction.upper_of(arc), int(cost))
            for arc, cost in enumerate(reduced)
        ]
        assert not net_outflow(arcs.tail, arcs.head, flows, len(reduction.nodes)).any()
        assert out_of_kilter(reduction, flows, reduced).tolist() == [s.is_out for s, _ in kilter]
        yield reduction, step, kilter


@pytest.mark.parametrize(
    ("reduced", "flow", "symbol", "number"),
    [
        (3, 2, "α", 0),
        (3, 1, "α₁", 1),
        (3, 7, "α₂", 15),
        (0, 4, "β", 0),
        (0, 0, "β₁", 2),
        (0, 8, "β₂", 3),
        (-3, 5, "γ", 0),
        (-3, 1, "γ₁", 12),
        (-3, 6, "γ₂", 1),
    ],
)
def test_the_nine_states_with_bounds_2_and_5(reduced, flow, symbol, number):
    state, kilter = kilter_of(flow, 2, 5, reduced)
    assert (state.symbol, kilter) == (symbol, number)


@pytest.mark.parametrize("problem", FLOW_PROBLEMS)
def test_no_kilter_number_ever_rises(problem):
    seen = set()
    for seed in range(150):
        history = list(replay(random_network(seed, problem, with_start=seed % 3)))
        for (_, _, before), (_, _, after) in itertools.pairwise(history):
            assert all(new <= old for (_, old), (_, new) in zip(before, after, strict=True))
        for reduction, step, kilter in history:
            seen |= {state for state, _ in kilter}
            if step.measures:
                assert step.measures[TOTAL_KILTER] == reduction.amount(sum(k for _, k in kilter))
        if history[-1][1].kind == "optimal":
            assert not any(number for _, number in history[-1][2])
    assert seen == set(Kilter)


def test_delta_is_that_of_the_paper_and_goes_to_the_unlabelled_nodes():
    checked = 0
    for seed in range(150):
        run = runner.begin(random_network(seed, "min-cost", with_start=True), "out-of-kilter")
        reduction, arcs, state = run.reduction, run.reduction.arcs, RunState.at_start(run.reduction)
        for step in run.steps:
            if step.kind == "price change":
                gaps = []
                for arc, reduced in enumerate(reduced_costs(reduction, int_array(state.prices))):
                    ends = (arcs.tail[arc] in state.labels, arcs.head[arc] in state.labels)
                    flow = state.flows[arc]
                    if ends == (True, False) and reduced > 0 and flow <= reduction.upper_of(arc):
                        gaps.append(reduced)
                    if ends == (False, True) and reduced < 0 and flow >= arcs.lower[arc]:
                        gaps.append(-reduced)
                (shift,) = step.prices
                assert shift.amount == min(gaps)
                assert set(shift.rows) == set(range(len(reduction.nodes))) - set(state.labels)
                checked += 1
            state.apply(step)
    assert checked > 200


def test_steps_speak_in_the_networks_names_and_numbers():
    network = Network(
        [Node("Mill", supply=2), Node("Dock"), Node("Shop", supply=-2)],
        [Arc("Mill", "Dock", upper=5, cost=1), Arc("Dock", "Shop", upper=4, cost=2)],
    )
    told = list(steps(network, "out-of-kilter"))
    assert [step.kind for step in told] == [
        *("start", "choose an arc", "price change", "label", "price change", "label"),
        *("breakthrough", "optimal"),
    ]
    assert (
        told[5].text == "Label Shop [Dock⁺, 4]: Dock → Shop has reduced cost 0 and can take 4 more."
    )
    assert told[6].text.startswith("Send 2 round Shop → Mill → Dock → Shop.")
    assert told[6].measures[COST] == 6


def test_an_arc_without_a_limit_has_an_infinite_kilter_number_in_gamma_1():
    network = Network([Node("a"), Node("b")], [Arc("a", "b", cost=-2), Arc("b", "a", upper=3)])
    told = list(steps(network, "out-of-kilter"))
    assert told[0].measures[TOTAL_KILTER] == INFINITY
    assert "kilter number ∞" in told[1].text
    assert told[-1].result.cost == -6


def iterations(network):
    return list(steps(network, "out-of-kilter"))[-1].iteration


def test_its_own_answer_is_a_start_with_nothing_to_do():
    network = case("paper-jensen-simplex")
    assert iterations(start_values.from_answer(network, solve(network).solution)) == 0


def test_after_edits_it_goes_on_from_the_last_answer_in_fewer_iterations():
    network = sparse_network(5, 40, 200)
    answer = solve(network)
    used = [arc for arc, flow in enumerate(answer.flows) if flow and arc >= 40]
    edited = edits.set_arcs(network, used[:1], cost=400)
    edited = edits.reverse_arcs(edited, used[1:2])
    edited = edits.delete(edited, [], used[2:3])
    edited = edits.add_arcs(edits.add_node(edited, 0, 0), [0, 40], [40, 39], upper=[3, 3])
    warm = start_values.from_answer(edited, answer.solution)
    assert solve(warm, "out-of-kilter").cost == solve(edited).cost
    assert iterations(warm) < iterations(edited) / 2
