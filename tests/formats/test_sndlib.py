import random
from fractions import Fraction

import pytest

from netflow_gui import InputError, Requirement, load, solve

TEXT = """?SNDlib native format; type: network; version: 1.0
# three towns
META (
  unit = MBITPERSEC
)
NODES (
  North ( 10.0 61.0 )
  West ( 9.0 59.5 )  # on the coast
  East ( 11.0 59.5 )
)
LINKS (
  L1 ( North West ) 0.00 0.00 0.00 7.00 ( 10.00 30.00 40.00 100.00 )
  L2 ( West East ) 0.00 0.00 0.00 0.00 ( 3.00 1.00 )
  L3 ( North East ) 0.00 0.00 0.00 0.00 ( )
)
DEMANDS (
  D1 ( North East ) 1 4.00 UNLIMITED
  D2 ( East North ) 1 6.00 UNLIMITED
  D3 ( West East ) 1 1.50 2
)
ADMISSIBLE_PATHS (
  D1 (
    P_0 ( L1 L2 )
  )
)
"""


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8"):
        (tmp_path / "towns.txt").write_text(text, encoding)
        return load(tmp_path / "towns.txt")

    return read


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_costs_are_per_unit_and_requirements_the_larger_direction(read, encoding):
    network = read(TEXT.replace("\n", "\r\n"), encoding)
    assert [arc.cost for arc in network.arcs] == [Fraction(5, 2), Fraction(1, 3)]
    assert network.requirements == [
        Requirement(("North", "East"), 6),
        Requirement(("West", "East"), 1.5),
    ]
    result = solve(network)
    assert result.cost == 17
    told = " ".join(result.warnings)
    assert all(words in told for words in ("one at a time", "set-up", "path lengths", "L3"))


def test_north_is_up_and_a_degree_of_longitude_is_shorter(read):
    north, west, east = read(TEXT).nodes
    assert west.x < north.x < east.x
    assert (east.x - west.x) / (west.y - north.y) == pytest.approx(2 * 0.5 / 1.5, abs=0.01)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("( West East ) 0", "( West South ) 0", "Line 13: there is no node “South”"),
        ("( 3.00 1.00 )", "( 3.00 )", "Line 13: each module needs"),
        ("1 6.00", "1 6,00", "Line 18: “6,00” is not a number"),
        ("1 6.00 UNLIMITED", "6.00", "Line 18: in DEMANDS, write"),
        ("  )\n)\n", "  )\n", "Line 21: the section ADMISSIBLE_PATHS is not closed"),
        ("type: network", "type: solution", "Line 1: only SNDlib files of the type “network”"),
    ],
)
def test_a_fault_is_named_with_its_line(read, old, new, message):
    with pytest.raises(InputError, match=message):
        read(TEXT.replace(old, new))


def test_damage_gives_a_network_or_a_message(read):
    rng, outcomes = random.Random(0), set()
    for _ in range(300):
        at = rng.randrange(len(TEXT))
        try:
            damaged = (
                TEXT[:at]
                + rng.choice(["", "(", ")", "\n", "-", "inf"])
                + TEXT[at + rng.randrange(4) :]
            )
            outcomes.add(solve(read(damaged)).status)
        except InputError:
            outcomes.add("refused")
    assert {"optimal", "refused"} <= outcomes
