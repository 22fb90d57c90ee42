from netflow_gui import Arc, Network, Node, steps
from netflow_gui.model import edits
from netflow_gui.solvers.dispatch import runner
from netflow_gui.solvers.steps.step import RunState
from tests.networks import case


def matrices(network):
    run = runner.begin(network, "ford-fulkerson")
    state = RunState.at_start(run.reduction)
    for step in run.steps:
        state.apply(step)
        table = run.method.tableau(run.reduction, state.copy(), step)
        cells = [[table.cell(r, c).text for c in range(table.columns)] for r in range(table.rows)]
        yield step, cells


def test_the_papers_example_from_its_starting_flow():
    """Section 1 starts with 1 along P1 P3 P2 P4, and then sends 2 along P1 P2 P3 P4."""
    network = edits.set_arcs(case("paper-ford-fulkerson-fig1"), [1, 3, 4], start_flow=1)
    told = list(steps(network, "ford-fulkerson"))
    assert "of value 1" in told[0].text
    sent = [step.text.split(".")[0] for step in told if step.kind == "augment"]
    assert sent == ["Send 2 along P1 → P2 → P3 → P4"]
    assert "Label P3 (2, P2): P3 → P2 can give back 1 and P2 → P3 has 1 left." in told[3].text
    assert told[-1].result.value == 3


def test_the_matrix_is_capacity_less_flow_plus_opposite_flow():
    network = edits.set_arcs(case("paper-ford-fulkerson-fig1"), [1, 3, 4], start_flow=1)
    history = list(matrices(network))
    assert [row[:4] for row in history[0][1]] == [
        ["", "4", "0", "0"],
        ["0", "", "2", "0"],
        ["1", "1", "", "4"],
        ["0", "1", "0", ""],
    ]
    stuck = next(cells for step, cells in history if step.kind == "no chain")
    assert [row[4:] for row in stuck] == [["∞", "–"], ["2", "P1"], ["", ""], ["", ""]]


def test_large_capacities_do_not_mean_many_steps():
    nodes = [Node("s", role="source"), Node("a"), Node("b"), Node("t", role="sink")]
    wide = [Arc(tail, head, upper=10**9) for tail, head in ("sa", "sb", "at", "bt")]
    told = steps(Network(nodes, [Arc("a", "b", upper=1), *wide], "max-flow"), "ford-fulkerson")
    assert sum(step.kind == "augment" for step in told) == 2


def test_an_undirected_arc_stays_one_arc_and_carries_flow_against_its_direction():
    nodes = [Node("s", role="source"), Node("t", role="sink")]
    network = Network(nodes, [Arc("t", "s", upper=4, undirected=True)], "max-flow")
    run = runner.begin(network, "ford-fulkerson")
    assert len(run.reduction.arcs) == 1
    assert list(run.steps)[-1].result.flows == [-4]
