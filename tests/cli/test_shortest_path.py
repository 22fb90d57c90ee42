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
