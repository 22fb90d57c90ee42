import numpy as np
import pytest

from netflow_gui import solve
from netflow_gui.layout.clutter_score import clutter_score
from netflow_gui.model.problems import PROBLEM_TYPES
from netflow_gui.model.random_networks import RandomSettings, random_network


@pytest.mark.parametrize("problem", PROBLEM_TYPES)
def test_a_random_network_has_its_size_an_optimum_and_no_warning(problem):
    for nodes in (*range(4, 14), 40):
        network = random_network(RandomSettings(problem, nodes, nodes % 3))
        result = solve(network)
        assert (len(network.nodes), result.status, result.warnings) == (nodes, "optimal", [])
        if problem != "transportation":
            ends = network.arc_table.tail, network.arc_table.head
            positions = network.node_table.positions
            assert (
                clutter_score(positions, *ends)
                - (np.diff(positions[ends, 1], axis=0) ** 2).sum() / 3e5
                < 1e-6
            )


def test_the_seed_decides():
    one, same, other = (
        random_network(RandomSettings("min-cost", 9, seed)).arcs for seed in (1, 1, 2)
    )
    assert one == same != other


def test_a_large_table_keeps_to_neighbouring_routes_and_stays_feasible():
    network = random_network(RandomSettings("transportation", 203, 0))
    assert (len(network.arcs) < 101 * 52, solve(network).status) == (True, "optimal")
