"""What a step of Jewell's method says or tabulates is true of the layers at that step."""

import random
import re
from collections import Counter
from itertools import pairwise

import highspy
import pytest

from netflow_gui import Arc, Commodity, Network, Node, solve, steps
from netflow_gui.base.numbers import INFINITY, parse_number
from netflow_gui.solvers.methods.jewell.layers import Layers
from netflow_gui.solvers.methods.jewell.moves import direct_chain
from netflow_gui.solvers.methods.jewell.narration import DELIVERED, SHORTFALL, Narrator
from tests.networks import crowded_grid, random_commodities
from tests.solvers.methods.test_claims import fault, texts
from tests.solvers.methods.test_commodities import PROBLEMS
from tests.solvers.methods.test_commodity_cycles import with_cycles
from tests.solvers.random_choices import random_steps
from tests.solvers.replay import example


def networks(count):
    yield from map(fault, ("jewell-direct-chain-left", "jewell-ambiguous-names"))
    for seed in range(count):
        yield random_commodities(seed, PROBLEMS[1])
        yield with_cycles(seed, PROBLEMS[seed % 2])


def cells(table):
    return [[table.cell(row, at).text for at in range(table.columns)] for row in range(table.rows)]


def optimum_of(table):
    """Solve an incidence table from its printed cells alone."""
    *rows, limits = cells(table)
    model = highspy.Highs()
    model.silent()
    amounts = [model.addVariable(0, float(parse_number(row[-2]))) for row in rows]

    def total(column):
        return sum(int(parse_number(r[column])) * x for r, x in zip(rows, amounts, strict=True))

    for column, limit in enumerate(limits[:-3]):
        relation, bound = limit[0], float(parse_number(limit[2:]))
        low, high = (bound if relation != "≤" else -1e30), (bound if relation != "≥" else 1e30)
        model.addConstr(low <= total(column) <= high)
    model.maximize(total(-3))
    return model.getObjectiveValue()


def test_the_unsolved_incidence_table_is_enough_to_derive_the_exchange():
    seen = Counter()
    for network in (*networks(25), *(crowded_grid(3, 6, seed) for seed in range(4))):
        run = list(steps(network, "jewell"))
        for before, after in pairwise(run):
            if before.kind == "incidence table":
                unsolved, solved = before.view().tableau, cells(after.view().tableau)[:-1]
                assert {row[-1] for row in cells(unsolved)[:-1]} == {"?"}
                gain = parse_number(re.search(r"(?:delivers|makes up) (\S*\d)", after.text)[1])
                assert optimum_of(unsolved) == pytest.approx(gain)
                rows = [[*map(parse_number, row[-3:])] for row in solved]
                assert sum(each * amount for each, _, amount in rows) == gain
                assert all(0 <= amount <= most for _, most, amount in rows)
                seen.update(
                    unused=not all(row[2] for row in rows), filling="makes up" in after.text
                )
    assert min(seen["unused"], seen["filling"]) > 0


def test_labels_follow_open_branches_and_none_is_left_when_the_step_says_so(monkeypatch):
    labelled, stuck, seen = Narrator.labelled, Narrator.no_direct_chain, Counter()

    def room(layers, layer, start, end, sign):
        """For each active branch that could give the label, by the rules (3a) and (3b)."""
        for index, branch in enumerate(layers.branches[layer]):
            flow, limits = layers.flows[layer].get(index, 0), branch.limits
            if layers.slacks[layer][index] or any(g in layers.duals.mutual for g in limits):
                continue
            if sign == "+" and (branch.tail, branch.head) == (start, end):
                yield min(
                    [branch.upper - flow, *(layers.upper[g] - layers.load[g] for g in limits)]
                )
            elif sign == "−" and (branch.head, branch.tail) == (start, end):
                yield min([flow, *(layers.load[g] - layers.lower.get(g, 0) for g in limits)])

    def check_labels(narrator, labelling):
        step, layers, layer = labelled(narrator, labelling), narrator._layers, labelling.chain.layer
        table = step.view().tableau
        nodes = [layers.source, *range(layers.source), layers.sink]
        node_of = {table.row_title(row): node for row, node in enumerate(nodes)}
        shown = {n: row[layer].split(" / ") for n, row in zip(nodes, cells(table), strict=True)}
        for node in nodes[1:]:
            if shown[node] != [""]:
                parent, amount, sign = node_of[shown[node][0]], *shown[node][1:]
                rooms, before = room(layers, layer, parent, node, sign), shown[parent][1]
                assert 0 < parse_number(amount) in {min(x, parse_number(before)) for x in rooms}
                seen[sign] += 1
        is_plain = parse_number(shown[layers.sink][1]) == labelling.amount
        assert is_plain != ("more than once" in step.text)
        return step

    def check_stuck(narrator):
        layers = narrator._layers
        assert not any(direct_chain(layers, layer) for layer in range(len(layers.branches)))
        seen["stuck"] += 1
        return stuck(narrator)

    monkeypatch.setattr(Narrator, "labelled", check_labels)
    monkeypatch.setattr(Narrator, "no_direct_chain", check_stuck)
    for network in networks(12):
        random_steps(network, "jewell", random.Random(0))
    assert set(seen) == {"+", "−", "stuck"}


def test_twin_branches_are_told_apart_and_backward_moves_announced():
    run = list(steps(fault("jewell-ambiguous-names"), "jewell"))
    said = " ".join(step.text for step in run if step.kind in ("break-down", "loop"))
    assert "A → B (no. 6) for z and the break-down of A → B (no. 10) for z" in said
    assert "It runs backward on" in said
    for table in (step.view().tableau for step in run if step.kind == "incidence table"):
        assert "A → B" not in map(table.column_title, range(table.columns))


def test_the_dual_rises_by_theta_times_what_is_missing_in_either_stage(monkeypatch):
    move_duals, kinds = Layers.move_duals, Counter()

    def checked(layers, rates, theta):
        before = layers.dual_objective()
        missing = sum(layers.shortfalls.values()) or layers.model.wanted - layers.delivered
        move_duals(layers, rates, theta)
        assert layers.dual_objective() - before == theta * missing > 0
        for limit, price in layers.duals.mutual.items():
            bound = layers.upper[limit] if price > 0 else layers.lower[limit]
            assert layers.load[limit] + layers.shortfalls.get(limit, 0) == bound

    monkeypatch.setattr(Layers, "move_duals", checked)
    for seed in range(30):
        run = list(steps(with_cycles(seed, PROBLEMS[seed % 2]), "jewell"))
        kinds.update(step.kind for step in run)
        short = [step.measures.get(SHORTFALL, 0) for step in run if step.measures]
        assert short == sorted(short, reverse=True)
    assert {"negative loop", "shortfall", "no shortfall", "unbounded"} <= set(kinds)


def test_the_first_cycles_meet_a_lower_bound():
    run = list(steps(example("contract-and-subsidy"), "jewell"))
    assert "Still short: Mill → Yard by 3." in run[1].text
    (filled,) = (step.measures for step in run if step.kind == "no shortfall")
    assert (filled[SHORTFALL], filled[DELIVERED], run[-1].result.cost) == (0, 3, 19)
    costs = [solve(fault(f"jewell-{n}"), "jewell").cost for n in ("lower-bound", "negative-cost")]
    assert costs == [1, -1]


def test_a_loop_that_only_its_own_limit_holds_gets_that_limit_s_price():
    arcs = [Arc("a", "b", cost=-3, commodities={"oil": {"upper": 2}}), Arc("b", "a", cost=1)]
    network = Network(map(Node, "ab"), arcs, PROBLEMS[0], commodities=[Commodity("oil", {})])
    (text,) = texts(network, "jewell", "negative loop")
    assert ("costs −2" in text, "U = 2 on a → b for oil" in text) == (True, True)
    assert solve(network, "jewell").cost == -4


@pytest.mark.parametrize("algorithm", ["auto", "jewell"])
def test_an_infinite_supply_is_enough_for_any_lower_bound(algorithm):
    oil = Commodity("oil", {"a": INFINITY, "b": -INFINITY})
    network = Network(map(Node, "ab"), [Arc("a", "b", lower=9)], PROBLEMS[1], commodities=[oil])
    assert solve(network, algorithm).status == "unbounded"
