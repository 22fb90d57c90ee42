"""The manual's examples run."""

import doctest
import re
from pathlib import Path

from netflow_gui import load, solve

DOCS = Path(__file__).parent.parent / "docs"


def test_the_python_example():
    outcome = doctest.testfile(str(DOCS / "scripting.md"), module_relative=False, encoding="utf-8")
    assert (outcome.failed, outcome.attempted > 0) == (0, True)


def test_the_project_example(tmp_path):
    text = re.search(r"```json\n(.*?)```", (DOCS / "files.md").read_text("utf-8"), re.DOTALL)[1]
    (tmp_path / "example.netflow").write_text(text)
    assert solve(load(tmp_path / "example.netflow")).cost == 10
