"""Numbers from 10⁻⁶ to 10¹⁵ in one network, in every problem that uses floating point."""

import dataclasses
import random
from collections import Counter
from fractions import Fraction

import pytest

from netflow_gui import Arc, Commodity, InputError, Network, Node, load, save, solve, steps
from netflow_gui.base.numbers import INFINITY
from netflow_gui.solvers.methods.column_generation import solve as generation
from tests.networks import SAMPLES, crowded_grid, random_commodities, random_synthesis

ALL, MOST = "multi-commodity", "multi-commodity-max"
TOLERANCE = Fraction(2, 10**9)


def magnitudes(seed):
    """A source of powers of ten: from the whole range, or from its two ends and its middle."""
    rng = random.Random(f"magnitudes {seed}")
    exponents = rng.choice([range(-6, 16), [-6, 0, 15], [0, 0, 0, 12], [0, 0, -6]])
    return lambda: Fraction(10) ** rng.choice(exponents)


def with_mixed_magnitudes(network, seed):
    factor = magnitudes(seed)
    arcs = [
        dataclasses.replace(arc, upper=arc.upper * factor(), cost=arc.cost * factor())
        for arc in network.arcs
    ]
    commodities = [
        Commodity(each.name, {node: b * scale for node, b in each.supply.items()})
        for each in network.commodities
        for scale in [factor()]
    ]
    needs = [dataclasses.replace(each, flow=each.flow * factor()) for each in network.requirements]
    return Network(
        network.nodes,
        arcs,
        network.problem,
        commodities=commodities,
        bundles=network.bundles,
        requirements=needs,
    )


def with_amounts(network, change):
    commodities = [
        Commodity(each.name, {node: change(k, b) for node, b in each.supply.items()})
        for k, each in enumerate(network.commodities)
    ]
    return Network(
        network.nodes,
        network.arcs,
        network.problem,
        commodities=commodities,
        bundles=network.bundles,
    )


def assert_within_limits(result):
    loads = Counter()
    for flows in result.commodity_flows.values():
        loads.update({int(arc): abs(flow) for arc, flow in flows.items()})
    for index, arc in enumerate(result.network.arcs):
        assert loads[index] <= arc.upper * (1 + TOLERANCE)


@pytest.fixture
def without_jewell(monkeypatch):
    monkeypatch.setattr(generation, "_MAX_BRANCHES_FOR_JEWELL", -1)


@pytest.mark.parametrize("is_exact", [True, False])
@pytest.mark.parametrize("problem", [ALL, MOST])
def test_column_generation_agrees_with_jewell(without_jewell, monkeypatch, problem, is_exact):
    if not is_exact:
        monkeypatch.setattr(generation, "MAX_TIGHT_LIMITS", -1)
    for seed in range(40):
        plain = random_commodities(seed, problem) if seed % 4 else crowded_grid(3, 6, seed, problem)
        network = with_mixed_magnitudes(plain, seed)
        found, exact = solve(network), solve(network, "jewell")
        assert found.status == exact.status, seed
        for total in ("cost", "value", "carried"):
            got, want = getattr(found, total) or 0, getattr(exact, total) or 0
            assert abs(got - want) <= (0 if found.is_exact else TOLERANCE * want), (seed, total)
        if found.status == "optimal":
            assert_within_limits(found)


def test_synthesis_agrees_with_the_exact_algorithm():
    for seed in range(60):
        network = with_mixed_magnitudes(random_synthesis(seed), seed)
        found, exact = solve(network), solve(network, "gomory-hu-dual")
        assert (found.status, found.cost) == (exact.status, exact.cost), seed


def test_one_huge_supply_does_not_drown_the_capacities():
    result = solve(load(SAMPLES / "faults" / "one-big-supply.netflow"))
    assert (result.status, result.value) == ("optimal", Fraction(29081, 28))
    assert_within_limits(result)


@pytest.mark.parametrize("is_exact", [True, False])
@pytest.mark.parametrize("huge", [10**8, 10**15, 10**40, INFINITY])
def test_any_amount_above_what_fits_gives_the_same_answer(monkeypatch, huge, is_exact):
    def solved(amount):
        def change(commodity, b):
            return b if commodity % 5 else amount if b > 0 else -amount

        return solve(with_amounts(crowded_grid(7, 40), change))

    plain = solved(1000)
    if not is_exact:
        monkeypatch.setattr(generation, "MAX_TIGHT_LIMITS", -1)
    found = solved(huge)
    assert found.is_exact == is_exact
    assert (found.value, found.cost) == pytest.approx((plain.value, plain.cost), rel=2e-9)
    assert_within_limits(found)


@pytest.mark.parametrize("algorithm", ["auto", "jewell"])
def test_infinite_amounts_act_as_huge_ones_unless_nothing_limits_them(algorithm):
    seen = Counter()
    for seed in range(80):
        plain = random_commodities(seed, MOST)

        def raised(amount, plain=plain, seed=seed):
            kept = [1, 1, -1][seed % 3]
            is_kept = lambda k, b: k % 2 or (seed % 3 and b * kept > 0)  # noqa: E731
            return with_amounts(plain, lambda k, b: b if is_kept(k, b) else b * amount)

        found, huge = solve(raised(INFINITY), algorithm), solve(raised(10**9), algorithm)
        seen[found.status] += 1
        if found.status == "unbounded":
            assert huge.value > 10**7
            assert all(plain.arcs[arc].upper == INFINITY for arc in found.path)
        else:
            assert (found.value, found.cost) == (huge.value, huge.cost)
    assert set(seen) == {"optimal", "unbounded"}


def test_an_infinite_amount_is_saved_told_and_refused_where_all_must_arrive(tmp_path):
    oil = Commodity("oil", {"a": "inf", "b": "-inf"})
    network = Network(map(Node, "ab"), [Arc("a", "b", upper=7, cost=2)], MOST, commodities=[oil])
    save(network, tmp_path / "oil.netflow")
    reread = load(tmp_path / "oil.netflow")
    assert reread.commodities[0].supply == {"a": INFINITY, "b": -INFINITY}
    assert solve(reread).message.startswith("Optimal: 7 are carried, at cost 14")
    assert "with 8 for ∞" in next(steps(reread)).text
    with pytest.raises(InputError, match="oil: an infinite amount stands for as much as fits"):
        solve(network.replace(problem=ALL))
