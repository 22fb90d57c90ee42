"""The most flow stands in an LP file as a limit that solvers can reach."""

from fractions import Fraction

import highspy
import pytest

from netflow_gui import Arc, Commodity, Network, Node, load, save, solve
from tests.networks import SAMPLES


def optimum_of_lp(network, folder):
    warnings = save(network, folder / "model.lp")
    model = highspy.Highs()
    model.silent()
    model.readModel(str(folder / "model.lp"))
    model.run()
    assert model.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return model.getObjectiveValue(), " ".join(warnings)


def test_a_total_found_in_floating_point_leaves_the_program_feasible(tmp_path):
    network = load(SAMPLES / "faults" / "lp-export-infeasible.netflow")
    cost, warnings = optimum_of_lp(network, tmp_path)
    assert cost == pytest.approx(float(solve(network).cost), rel=1e-6)
    assert "lowered slightly" in warnings


@pytest.mark.parametrize("count", [2, 3, 5, 6, 9])
def test_so_does_a_sum_of_large_fractions(tmp_path, count):
    nodes = [Node("s", role="source"), Node("t", role="sink")]
    arcs = [Arc("s", "t", upper=Fraction(10**13, 3), cost=1)] * count
    cost, _ = optimum_of_lp(Network(nodes, arcs, "min-cost-max-flow"), tmp_path)
    assert cost == pytest.approx(count * 10**13 / 3, rel=1e-8)


def test_an_infinite_amount_is_no_constraint(tmp_path):
    oil = Commodity("oil", {"a": "inf", "b": "-inf"})
    arcs = [Arc("a", "b", upper=7, cost=2)]
    network = Network(map(Node, "ab"), arcs, "multi-commodity-max", commodities=[oil])
    assert optimum_of_lp(network, tmp_path) == (
        14,
        "The most flow, 7, stands in the file as a constraint.",
    )
