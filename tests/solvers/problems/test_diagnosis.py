import pytest

from netflow_gui import Arc, Network, Node, solve, steps
from netflow_gui.solvers.dispatch.registry import methods_for
from tests.networks import case


def line(*supplies, **bounds):
    names = ["mill", "dock", "shop"]
    nodes = [Node(name, supply=supply) for name, supply in zip(names, supplies, strict=True)]
    return Network(nodes, [Arc("mill", "dock", cost=1, **bounds), Arc("dock", "shop", cost=1)])


@pytest.mark.parametrize("algorithm", [method.name for method in methods_for("min-cost")])
def test_a_bottleneck_is_told_in_numbers(algorithm):
    result = solve(case("hidden-bottleneck"), algorithm)
    assert result.message == (
        "Infeasible: ring, wardx and wardy need 15, but at most 13 can reach them."
    )
    assert set(result.cut["nodes"]) == {"ring", "wardx", "wardy"}
    assert result.remedy is None


def test_a_supplier_that_is_shut_in():
    assert "mill must send 5, but at most 3 can leave it" in solve(line(5, 0, -5, upper=3)).message


def test_a_lower_bound_that_nothing_can_feed():
    message = solve(line(0, 0, 0, lower=2)).message
    assert "mill needs 2 (for the lower bound of mill → dock), but no arc reaches it" in message


def test_a_node_capacity_is_named():
    network = line(5, 0, -5)
    nodes = [network.nodes[0], Node("dock", capacity=4), network.nodes[2]]
    message = solve(Network(nodes, network.arcs)).message
    assert "need 5, but at most 4 can reach them, given the capacity of dock" in message


def test_a_stranded_node():
    network = line(5, 0, -3)
    result = solve(Network([*network.nodes, Node("isle", supply=-2)], network.arcs))
    assert "isle needs 2, but no arc reaches it: it is stranded" in result.message


@pytest.mark.parametrize(
    ("supplies", "words", "title", "cost"),
    [
        ((7, 0, -5), "a surplus of 2", "Add a slack node", 10),
        ((5, -1, -6), "a shortage of 2", "Add a slack node", 9),
        ((-5, 0, 5), "Every supply seems to have the wrong sign", "Reverse all signs", 10),
        ((5, 0, 5), "shop seems to have the wrong sign", "Reverse the sign of shop", 10),
    ],
)
def test_an_obvious_fault_has_a_remedy_that_works(supplies, words, title, cost):
    network = line(*supplies)
    result = solve(network)
    assert words in result.message
    remedy = result.solution.remedies()[-1]
    assert remedy.title == title
    assert solve(remedy.apply(network)).cost == cost


def test_supplies_of_one_sign_get_no_slack_node():
    result = solve(line(5, 1, 0))
    assert "same sign" in result.message
    assert result.remedy is None


def test_unequal_totals_blame_all_nodes_and_need_no_steps():
    (step,) = steps(case("unbalanced"))
    assert step.result.cut["nodes"] == ["north", "inn", "pub", "south"]


def test_unbounded_networks_name_their_route():
    assert "bank → euro → yen → bank costs −1" in solve(case("unbounded-cycle")).message
    result = solve(case("max-flow-unbounded"))
    assert (result.path, result.cycle, result.flows) == ([0, 1], None, None)
