import pytest

from netflow_gui import solve, steps
from netflow_gui.model.tables import Role
from netflow_gui.solvers.backends import engine
from netflow_gui.solvers.methods.residual_flow import max_flow
from tests.networks import random_network
from tests.solvers.replay import arc_rows, example, excesses, replay


def residual_ends(state):
    """The two ends of each residual arc."""
    pairs, two_way = set(), state.reduction.arcs.two_way
    for arc, (tail, head, lower, upper, _) in enumerate(arc_rows(state.reduction)):
        lower = -upper if two_way[arc] else lower
        assert lower <= state.flows[arc] <= upper
        if state.flows[arc] < upper:
            pairs.add((tail, head))
        if state.flows[arc] > lower:
            pairs.add((head, tail))
    return pairs


def test_levels_are_distances_and_each_phase_blocks_and_lifts_the_sink():
    later_phases = 0
    for seed in range(80):
        depths = []
        for step, state in replay(random_network(seed, "max-flow"), "dinic"):
            level = {node: label.level for node, label in state.labels.items()}
            if step.kind == "levels":
                depths.append(max(level.values()))
                assert level == _levels(state, residual_ends(state), depths[-1])
            if step.kind == "augment":
                ends = [state.reduction.ends_of(*move)[1] for move in step.path]
                assert [level[node] for node in ends] == [*range(1, depths[-1] + 1)]
            if step.kind == "blocking flow":
                reached = _levels(state, residual_ends(state), depths[-1])
                assert reached.keys().isdisjoint(state.reduction.having(Role.SINK).tolist())
        assert depths == sorted(set(depths))
        later_phases += len(depths) > 1
    assert later_phases > 5


def _levels(state, pairs, depth):
    level = dict.fromkeys(state.reduction.having(Role.SOURCE).tolist(), 0)
    for at in range(depth):
        level |= {b: at + 1 for a, b in pairs if level.get(a) == at and b not in level}
    return level


def test_heights_stay_valid_and_the_labels_show_the_excesses():
    relabels = 0
    for seed in range(60):
        for step, state in replay(random_network(seed, "max-flow"), "push-relabel"):
            if step.kind not in ("push", "relabel"):
                continue
            height = [state.labels[node].level for node in range(len(state.labels))]
            excess = excesses(state)
            assert all(label.amount in (0, excess[node]) for node, label in state.labels.items())
            # An unlimited arc out of the source, which is at height n, counts as full.
            steep = [a for a, b in residual_ends(state) if height[a] > height[b] + 1]
            assert all(height[node] == len(height) for node in steep)
            if step.kind == "push":
                start, end = state.reduction.ends_of(*step.path[0])
                assert height[start] == height[end] + 1
                assert excess[start] >= 0
            else:
                relabels += 1
                node = step.labels[0].node
                around = [height[b] for a, b in residual_ends(state) if a == node != b]
                assert (height[node], excess[node] > 0) == (min(around) + 1, True)
    assert relabels > 100


@pytest.mark.parametrize("algorithm", ["dinic", "push-relabel"])
@pytest.mark.parametrize("is_compiled", [False, True])
def test_the_kernels_reach_the_same_value(algorithm, is_compiled, monkeypatch):
    networks = [random_network(seed, "max-flow") for seed in range(50)]
    expected = [solve(network, algorithm) for network in networks]
    monkeypatch.setattr(max_flow, "MAX_ARCS_BY_STEPS", 0)
    if is_compiled:
        monkeypatch.setattr(engine, "MIN_COMPILED_ARCS", 0)
    for network, by_steps in zip(networks, expected, strict=True):
        result = solve(network, algorithm)
        assert (result.status, result.value) == (by_steps.status, by_steps.value)


def test_the_examples_need_their_interesting_moves():
    texts = [step.text for step in steps(example("level-by-level"), "dinic")]
    assert any("takes flow back from A → C" in text for text in texts)
    texts = [step.text for step in steps(example("too-much-pushed"), "push-relabel")]
    assert any("above the source" in text for text in texts)
