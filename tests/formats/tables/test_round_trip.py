"""A table that the program writes reads back as the same network, whatever its names are."""

import csv
import dataclasses
import io
import random
from fractions import Fraction

import openpyxl
import pytest

from netflow_gui import Arc, InputError, Network, Node, load, save, solve
from netflow_gui.formats import registry
from netflow_gui.formats.common.source import Source
from netflow_gui.formats.tables.column_roles import ROLES
from netflow_gui.formats.tables.vocabulary import DEMAND, SUPPLY
from netflow_gui.model.problems import PROBLEM_TYPES
from tests.networks import (
    SAMPLES,
    random_commodities,
    random_network,
    random_parametric,
    random_synthesis,
)

TABLES = [".csv", ".tsv", ".xlsx"]
TITLES = sorted({*ROLES["arc"], *ROLES["node"], *SUPPLY, *DEMAND, "node"})
KEYWORDS = ["Demand", "Supply", "Total", "from", "to", "capacity", "sum", "5", "p", "node"]
ODD_NAMES = [
    "Grand total:", "NA", "n/a", "#N/A", "#REF!", "-", "--", "M", "inf", "∞", "TRUE", "0", "1", "2",
    "-1", "007", "1.10", "1,250", "1e5", "1/2", "$3", "'", "''", "'tis", "'=1+1", "'1/2", "'Total",
    "'from", "'#N/A", '\'" a"', "=1+1", "+1", "@x", " =1", "\t=1", " a", "a ", "a\xa0", "a\nb",
    "a\n\nb", "a\r\nb", "a\rb", "a\n", "a\tb", "a  b", "a;b;c;d;e;f", "from|to|cost", "from;to",
    '"', '"a"', "a,b", "\\", "#", "# note", "---", "a\0", "a\x1a", "\ufeffa", "\ud800", "_x000D_",
    "_x005F_", "p min 2 1", "graph [", "NODES (", "LINKS (", "<NUMBER OF NODES> 2", "{", "sep=;",
    "Problem: max-flow", "Epsilon: 3", "a\nnode,supply", "東京",
]  # fmt: skip


def written(network, suffix):
    return registry.by_suffix(SAMPLES / f"network{suffix}").write(network)


def assert_round_trip(network, suffix):
    data, warnings = written(network, suffix)
    again = registry.read(Source(data))
    assert warnings == []
    assert (again.nodes, again.arcs) == (network.nodes, network.arcs)
    assert (again.problem, again.epsilon) == (network.problem, network.epsilon)
    assert again.extras.profits == network.extras.profits


def oddly_named_network(seed):
    rng = random.Random(seed)
    kind = rng.choice(["min-cost", "max-flow", "transportation", "parametric"])
    made = random_parametric(seed) if kind == "parametric" else random_network(seed, kind)
    pool = rng.choice([KEYWORDS, ODD_NAMES, [*KEYWORDS, *TITLES, *ODD_NAMES]])
    names = rng.sample(list(dict.fromkeys(pool)), len(made.nodes))
    new = {node.name: name for node, name in zip(made.nodes, names, strict=True)}
    nodes = [dataclasses.replace(node, name=new[node.name]) for node in made.nodes]
    arcs = [dataclasses.replace(a, tail=new[a.tail], head=new[a.head]) for a in made.arcs]
    arcs = arcs[: rng.choice([0, 1, 2, 3, 99])]
    if rng.random() < 0.3:
        arcs = [Arc(arc.tail, arc.head) for arc in arcs]
    if rng.random() < 0.2:
        nodes = [Node(node.name) for node in nodes]
    elif rng.random() < 0.4 and any(node.supply or node.role for node in nodes):
        nodes = [dataclasses.replace(n, x=rng.randint(0, 9), y=rng.random() // 0.25) for n in nodes]
    network = Network(nodes, arcs, rng.choice([kind, *PROBLEM_TYPES]), epsilon=made.epsilon)
    return network.replace(extras=dataclasses.replace(network.extras, profits=rng.random() < 0.2))


@pytest.mark.parametrize("suffix", TABLES)
def test_any_names_read_back_the_same(suffix):
    for seed in range(100 if suffix == ".xlsx" else 400):
        assert_round_trip(oddly_named_network(seed), suffix)


@pytest.mark.parametrize("suffix", TABLES)
def test_rows_that_look_like_a_header_or_a_total_are_kept(suffix):
    nodes = [Node("from"), Node("to"), Node("Total")]
    assert_round_trip(Network(nodes, [Arc("from", "to")]), suffix)
    assert_round_trip(Network(), suffix)


@pytest.mark.parametrize("suffix", TABLES)
def test_no_name_becomes_a_formula(suffix):
    data, _ = written(Network(map(Node, ODD_NAMES)), suffix)
    if suffix == ".xlsx":
        cells = openpyxl.load_workbook(io.BytesIO(data))["Nodes"]["A"]
        assert {cell.data_type for cell in cells} == {"s"}
    else:
        text = io.StringIO(data.decode("utf-8-sig"), newline="")
        rows = csv.reader(text, delimiter="," if suffix == ".csv" else "\t")
        assert not [row for row in rows if row and row[0].lstrip().startswith((*"=+-@",))]


@pytest.mark.parametrize("suffix", TABLES)
@pytest.mark.parametrize(
    ("name", "cost"), [("node-named-demand", 11), ("node-named-na", 19), ("leading-apostrophe", 19)]
)
def test_a_converted_project_keeps_its_cost(tmp_path, name, cost, suffix):
    network = load(SAMPLES / "faults" / f"{name}.netflow")
    save(network, path := tmp_path / f"network{suffix}")
    assert load(path).nodes == network.nodes
    assert solve(load(path)).cost == cost


@pytest.mark.parametrize("suffix", TABLES)
def test_numbers_at_the_limits_read_back_the_same(suffix):
    numbers = [10**100, 10**100 - 1, 2**63, Fraction(1, 10**100), 10**99 + Fraction(1, 2**330)]
    arcs = [Arc("a", "b", upper=each, cost=-each) for each in numbers]
    assert_round_trip(Network([Node("a"), Node("b")], arcs), suffix)


def test_what_could_not_be_read_back_is_not_written():
    with pytest.raises(InputError, match="32,767 characters"):
        written(Network([Node("a" * 40_000)]), ".xlsx")
    network = Network([Node("a"), Node("b")], [Arc("a", "b", upper=10**100), Arc("a", "b")])
    with pytest.raises(InputError, match=r"stands for infinity.*100 digits"):
        written(network, ".min")


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_commodities_and_requirements_read_back_the_same(suffix):
    for seed in range(20):
        made = random_commodities(seed) if seed % 2 else random_synthesis(seed)
        arcs = [dataclasses.replace(arc, bundles=()) for arc in made.arcs]
        lists = {"commodities": made.commodities, "requirements": made.requirements}
        network = Network(made.nodes, arcs, made.problem, **lists)
        assert_round_trip(network, suffix)
        again = registry.read(Source(written(network, suffix)[0]))
        assert (again.commodities, again.requirements) == (made.commodities, made.requirements)


@pytest.mark.parametrize("suffix", [".csv", ".xlsx", ".graphml"])
def test_the_users_own_columns_keep_any_title(suffix):
    titles = [*TITLES, "Toll", "Max load", "cost: salt", "data:x", "=A1", "7", "km", "label", "no"]
    for first in range(0, len(titles), 8):
        data = dict.fromkeys(titles[first : first + 8], 3)
        nodes = [Node("a", supply=1, data=data), Node("b", supply=-1, data=data)]
        assert_round_trip(Network(nodes, [Arc("a", "b", data=data)]), suffix)
