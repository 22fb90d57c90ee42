import numpy as np
import pytest

from netflow_gui import Arc, Network, Node
from netflow_gui.base.progress import Cancelled
from netflow_gui.layout.arrange import arrange, is_crowded, spread_out, with_positions
from netflow_gui.layout.clutter_score import clutter_score
from netflow_gui.layout.layered import layered
from netflow_gui.layout.spring import spring
from tests.networks import FLOW_PROBLEMS, case, random_network, sparse_network


def least_distance(network):
    points = network.node_table.positions @ [1, 1j]
    gaps = abs(points[:, None] - points[None, :])
    return gaps[~np.eye(len(points), dtype=bool)].min(initial=np.inf)


def grid(size):
    nodes = [Node(f"{x},{y}") for x in range(size) for y in range(size)]
    across = [Arc(f"{x},{y}", f"{x + 1},{y}") for x in range(size - 1) for y in range(size)]
    down = [Arc(f"{x},{y}", f"{x},{y + 1}") for x in range(size) for y in range(size - 1)]
    return Network(nodes, across + down)


@pytest.mark.parametrize("layout", [layered, spring])
def test_nodes_never_overlap(layout):
    networks = [random_network(seed, problem) for seed in range(25) for problem in FLOW_PROBLEMS]
    loose = [Network([Node(str(index)) for index in range(count)]) for count in (0, 1, 2, 30)]
    for network in [*networks, *loose, sparse_network(0, 200, 1200)]:
        assert least_distance(arrange(network, layout)) >= 60


def test_layers_run_from_supply_to_demand_without_crossings():
    network = with_positions(case("hidden-bottleneck"))
    x = {node.name: node.x for node in network.nodes}
    assert x["dam"] < x["upper"] == x["lower"] < x["ring"] < x["wardx"] == x["wardy"]
    assert (
        clutter_score(network.node_table.positions, network.arc_table.tail, network.arc_table.head)
        < 1
    )


@pytest.mark.parametrize("size", [5, 25])
def test_springs_give_a_grid_arcs_of_one_length(size):
    network = arrange(grid(size), spring)
    points, arcs = network.node_table.positions @ [1, 1j], network.arc_table
    lengths = abs(points[arcs.head] - points[arcs.tail])
    assert lengths.max() < 2 * lengths.min()


def test_only_missing_positions_are_filled():
    network = with_positions(Network([Node("a", x=5, y=7), Node("b"), Node("c")], [Arc("a", "b")]))
    assert (network.nodes[0].x, network.nodes[0].y) == (5, 7)
    assert least_distance(network) >= 60


@pytest.mark.parametrize("step", [0, 0.01])
def test_a_drawing_on_a_tiny_scale_can_be_spread_out(step):
    nodes = [Node(name, x=step * index, y=0) for index, name in enumerate("abc")]
    network = Network(nodes, [Arc("a", "b"), Arc("b", "c")])
    assert is_crowded(network)
    assert not is_crowded(arrange(network, spread_out))


@pytest.mark.parametrize("layout", [layered, spring])
def test_a_layout_can_be_cancelled(layout):
    def cancel(_activity):
        raise Cancelled

    with pytest.raises(Cancelled):
        arrange(grid(4), layout, cancel)


def supply_chain(seed, customers):
    """Plants with limits, depots, and customers that each have a lane from one depot."""
    depot_of = np.random.default_rng(seed).integers(0, 3, customers)
    nodes = [Node(f"c{index}", supply=-1) for index in range(customers)]
    nodes += [Node(f"d{index}") for index in range(3)]
    nodes += [Node(f"p{index}", supply_max=99) for index in range(3)]
    arcs = [Arc(f"d{depot}", f"c{index}") for index, depot in enumerate(depot_of)]
    return Network(nodes, arcs + [Arc(f"p{index}", f"d{(index + 1) % 3}") for index in range(3)])


@pytest.mark.parametrize("seed", range(3))
def test_plants_depots_and_customers_stand_in_tiers_of_a_canvas_shape_without_crossings(seed):
    network = with_positions(supply_chain(seed, 30))
    columns = [{node.x for node in network.nodes if node.name[0] == kind} for kind in "pdc"]
    (plants,), (depots,), (customers,) = columns
    assert plants < depots < customers
    width, height = np.ptp(network.node_table.positions, axis=0)
    assert 1.2 < width / height < 2
    y, arcs = network.node_table.y, network.arc_table
    for rows in (np.arange(30), np.arange(30, 33)):
        by_head = rows[np.argsort(y[arcs.head[rows]])]
        assert (np.diff(y[arcs.tail[by_head]]) >= 0).all()


def test_arcs_without_a_cycle_are_layered_before_any_supply_is_known():
    arcs = [Arc(*pair) for pair in ("ab", "ac", "bd", "cd", "de", "ae")]
    x = {node.name: node.x for node in with_positions(Network(map(Node, "edcba"), arcs)).nodes}
    assert x["a"] < x["b"] == x["c"] < x["d"] < x["e"]


def test_springs_set_a_grid_upright():
    network = arrange(grid(5), spring)
    points, arcs = network.node_table.points, network.arc_table
    angles = np.angle(points[arcs.head] - points[arcs.tail])
    assert abs(np.sin(2 * angles)).max() < 0.3
