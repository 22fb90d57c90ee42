"""A list of roads, read as a shortest-path problem."""

import json

import pytest

from netflow_gui.cli.main import main


def answer(tmp_path, capsys, text):
    (path := tmp_path / "roads.csv").write_text(text)
    main(["solve", "--json", str(path), "--problem", "shortest-path", "--source", "A"])
    return json.loads(capsys.readouterr().out)


@pytest.mark.parametrize("title", ["Distance", "Length (km)", "Minutes", "Cost"])
def test_the_column_of_lengths_is_found(tmp_path, capsys, title):
    told = answer(tmp_path, capsys, f"From,To,{title}\nA,B,3\nB,C,4\nA,C,9\n")
    assert (told["distances"], told["warnings"]) == ({"A": 0, "B": 3, "C": 7}, [])


def test_two_such_columns_are_asked_about(tmp_path, capsys):
    told = answer(tmp_path, capsys, "From,To,Miles,Minutes\nA,B,3,5\nB,C,4,6\n")
    assert "--column Miles=cost or --column Minutes=cost" in told["message"]


@pytest.mark.parametrize(
    ("text", "to_c", "warning"),
    [
        (",A,B,C\nA,0,3,9\nB,3,0,4\nC,9,4,0\n", 7, ""),
        (",C,A,B\nA,-,0,3\nB,0,5,0\nC,0,1,-\n", 3, ""),
        (",A,B,C\nA,0,3,0\nB,3,0,4\nC,0,4,0\n", 7, "a 0 is read as no arc"),
        (",A,B,C\nA,0,,\nB,3,0,\nC,9,4,0\n", 7, "holds both ways"),
        (",A,B,C\nA,,3,9\nB,,,4\nC,,,\n", 7, "holds both ways"),
        (",a,b,c\nA,0,3,9\n,,,\nB,3,0,4\nC,9,4,0\n", 7, ""),
    ],
)
def test_a_square_matrix_holds_distances(tmp_path, capsys, text, to_c, warning):
    told = answer(tmp_path, capsys, text)
    assert told["distances"] == {"A": 0, "B": 3, "C": to_c}
    assert [warning in each for each in told["warnings"]] == [True] * bool(warning)
