from fractions import Fraction

import pytest

from netflow_gui import Arc, InputError, Node, load, save, solve
from tests.networks import case, random_network

MIN = "c a plan\np min 3 2\nn 1 4\nn 3 -4\na 1 2 1 6 2\na 2 3 0 5 -1\n"
MAX = "p max 3 2\nn 1 s\nn 3 t\na 1 2 6\na 2 3 5\n"


@pytest.fixture
def read(tmp_path):
    def read(text, name="plan.txt"):
        (tmp_path / name).write_bytes(text.encode("latin-1"))
        return load(tmp_path / name)

    return read


def test_min_and_max_are_told_by_content(read):
    cheapest, most = read(MIN), read(MAX)
    assert cheapest.nodes == [Node("1", supply=4), Node("2"), Node("3", supply=-4)]
    assert cheapest.arcs[0] == Arc("1", "2", lower=1, upper=6, cost=2)
    assert (solve(cheapest).cost, solve(most).value) == (4, 5)


def test_spacing_case_line_ends_and_comments_do_not_matter(read):
    loose = (
        "c caf\xe9\r\n\r\n P\tMIN 3  2 \r\nn 1 +4\r\na\t1 2 1 6 2\r\nc\r\n A 2 3 0 5 -1\r\nn 3 -4"
    )
    assert (read(loose).nodes, read(loose).arcs) == (read(MIN).nodes, read(MIN).arcs)


@pytest.mark.parametrize(
    ("text", "cost"), [("0.1", Fraction(1, 10)), ("1e3", 1000), (str(2**63 - 1), 2**63 - 1)]
)
def test_numbers_are_exact(read, text, cost):
    assert solve(read(MIN.replace("6 2", f"6 {text}"))).cost == 4 * cost - 4


def test_a_wrong_arc_count_is_a_warning(read):
    (warning,) = solve(read(MIN.replace("min 3 2", "min 3 7"))).warnings
    assert "promises 7 arcs, but the file has 2" in warning


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("a 2 3 0 5", "a 2 x 0 5", "Line 6: “x” is no node's number"),
        ("a 2 3 0 5", "a 2 3 9 5", "Line 6: .*lower bound 9 is above the upper bound 5"),
        ("a 2 3 0 5", "a 2 3 5", "Line 6: write “a FROM TO LOWER UPPER COST”"),
        ("5 -1", "5 -1 8", "Line 6: write “a FROM"),
        ("5 -1", "5 nan", "Line 6: “nan” is not a number"),
        ("n 3 -4", "n 1 -4", "Line 4: node 1 is described twice"),
        ("n 3 -4", "x 3 -4", "Line 4: a line begins with"),
        ("p min", "p sp", "Line 2: the problem is “sp”"),
        ("min 3", "min 1000000000000", "Line 2: .*over the limit"),
        ("p min 3 2\n", "", "no problem line"),
        (MIN, " \n", "empty"),
    ],
)
def test_bad_input_is_refused_with_its_place(read, old, new, message):
    with pytest.raises(InputError, match=message):
        read(MIN.replace(old, new), "plan.min")


@pytest.mark.parametrize(("text", "name"), [(MIN, "out.min"), (MAX, "out.max")])
def test_a_dimacs_network_is_written_back_without_warnings(read, tmp_path, text, name):
    assert save(read(text), tmp_path / name) == []
    assert (tmp_path / name).read_text() == text.removeprefix("c a plan\n")


@pytest.mark.parametrize(("problem", "name"), [("min-cost", "out.min"), ("max-flow", "out.max")])
def test_what_is_written_has_the_same_optimum(tmp_path, problem, name):
    compared = 0
    for seed in range(200):
        network = random_network(seed, problem)
        try:
            warnings = save(network, tmp_path / name)
        except InputError as refusal:
            assert "cannot hold" in str(refusal)
            continue
        before, after = solve(network), solve(load(tmp_path / name))
        if before.status == "unbounded":
            assert any("no infinity" in warning for warning in warnings)
        else:
            assert (after.status, after.cost, after.value) == (
                before.status,
                before.cost,
                before.value,
            )
            compared += 1
    assert compared > 40


def test_a_constraint_that_dimacs_cannot_hold_is_refused_by_name(tmp_path):
    with pytest.raises(InputError, match="cannot hold the capacities of depot"):
        save(case("two-way-roads-and-a-depot-limit"), tmp_path / "out.min")
    assert not list(tmp_path.iterdir())


ASN = "p asn 4 3\nn 1\nn 2\na 1 3 5\na 1 4 2\na 2 4 1\n"


def test_an_assignment_is_read_as_transportation_and_written_back(read, tmp_path):
    network = read(ASN)
    assert (network.problem, [node.supply for node in network.nodes]) == (
        "transportation",
        [1, 1, -1, -1],
    )
    assert solve(network).flows == [1, 0, 1]
    assert save(network, tmp_path / "out.asn") == []
    assert (tmp_path / "out.asn").read_text() == ASN
    with pytest.raises(InputError, match="supplies of 1 and −1 only, unlike O1"):
        save(case("transport-balanced"), tmp_path / "out.asn")


def test_files_in_the_wild_have_comments_tabs_nodes_from_zero_and_wrong_counts(tmp_path):
    wild = "p\tmin 3 7\nc here\nn 0 4\n\n  n\t2\t-4\na 0 1 1 6 2\nc there\na 1 2 0 5 -1\n"
    (tmp_path / "wild.dat").write_text(wild)
    network = load(tmp_path / "wild.dat")
    assert ([node.name for node in network.nodes], solve(network).cost) == (["0", "1", "2"], 4)
    assert any("7" in note for note in network.reading_notes)
