"""Taking a file's new numbers into a network."""

from netflow_gui import Arc, Network, Node
from netflow_gui.model import edits
from netflow_gui.model.edits.reload_merge import merge_reloaded, with_source
from netflow_gui.model.records import SourceLink
from netflow_gui.model.scenarios import add_scenario, base_of


def read(*arcs):
    names = dict.fromkeys(end for arc in arcs for end in (arc.tail, arc.head))
    return with_source(Network(map(Node, names), arcs), SourceLink("lanes.csv"))


def test_all_that_the_file_does_not_give_stays():
    network = read(Arc("a", "b", cost=1, data={"Id": 1}), Arc("b", "c", cost=2))
    network = edits.set_arcs(network, [0], upper=9, bend=40, data={"Id": 1, "Memo": "x"})
    network = edits.set_closed(network, [1], [], True).replace(problem="max-flow")
    fresh = read(Arc("d", "b", cost=5), Arc("a", "b", cost=3, data={"Id": 7}))
    merged, changes, _ = merge_reloaded(network, fresh)
    kept = Arc("a", "b", cost=3, upper=9, data={"Id": 7, "Memo": "x"})
    assert merged.arcs == [kept, Arc("d", "b", cost=5)]
    assert (merged.arc_table.bend[0], merged.nodes[1].closed) == (40, True)
    assert merged.problem == "max-flow"
    assert changes[:2] == ["1 node added (d)", "1 node removed (c)"]


def test_what_was_added_by_hand_outlives_each_reload():
    network = edits.add_node(read(Arc("a", "b")), 0, 0, name="mine")
    network = edits.add_arcs(network, [2], [1])
    for tail in "cd":
        network, _, notes = merge_reloaded(network, read(Arc(tail, "b")))
        assert [(arc.tail, arc.head) for arc in network.arcs] == [(tail, "b"), ("mine", "b")]
        assert "1 node (mine)" in notes[0]


def test_a_limit_that_the_file_has_dropped_goes_and_parallel_arcs_pair_off():
    network = read(Arc("a", "b", upper=0), Arc("a", "b", cost=2))
    fresh = read(Arc("a", "b", cost=1), Arc("a", "b", cost=2))
    merged = merge_reloaded(network, fresh).network
    assert merged.arcs == fresh.arcs
    assert merged.arc_table.key.tolist() == network.arc_table.key.tolist()


def test_numbers_that_the_user_has_called_profits_stay_profits():
    network = edits.swap_costs_and_profits(read(Arc("a", "b", cost=1)))
    for cost in (4, 5):
        network = merge_reloaded(network, read(Arc("a", "b", cost=cost))).network
        assert (network.extras.profits, network.arcs[0].cost) == (True, -cost)


def test_the_base_takes_the_numbers_while_a_scenario_keeps_its_own():
    network = add_scenario(read(Arc("a", "b", cost=1), Arc("b", "c", cost=2)), "Strike")
    network = edits.set_arcs(network, [0], cost=50)
    merged = merge_reloaded(network, read(Arc("a", "b", cost=3), Arc("b", "c", cost=4))).network
    assert (list(merged.arc_table.cost), list(base_of(merged).arc_table.cost)) == ([50, 4], [3, 4])
