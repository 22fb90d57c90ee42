"""The manual's examples run."""

import doctest
import re
import shlex
from pathlib import Path

import pytest

from netflow_gui import load, solve
from netflow_gui.cli.main import main

DOCS = Path(__file__).parent.parent / "docs"


def test_the_python_example():
    outcome = doctest.testfile(str(DOCS / "scripting.md"), module_relative=False, encoding="utf-8")
    assert (outcome.failed, outcome.attempted > 0) == (0, True)


def test_the_project_example(tmp_path):
    text = re.search(r"```json\n(.*?)```", (DOCS / "files.md").read_text("utf-8"), re.DOTALL)[1]
    (tmp_path / "example.netflow").write_text(text)
    assert solve(load(tmp_path / "example.netflow")).cost == 10


@pytest.mark.usefixtures("qapp")
@pytest.mark.parametrize(("page", "printed"), [("tutorial.md", "cost 19"), ("teaching.md", "")])
def test_the_commands(page, printed, tmp_path, monkeypatch, capsys):
    blocks = dict(re.findall(r"```(\w+)\n(.*?)```", (DOCS / page).read_text("utf-8"), re.DOTALL))
    monkeypatch.chdir(tmp_path)
    Path("lanes.csv").write_text(blocks.get("csv", ""))
    assert {main(shlex.split(line)[1:]) for line in blocks["sh"].splitlines()} == {0}
    assert printed in capsys.readouterr().out
    assert all(Path(name).stat().st_size for name in re.findall(r"-o (\S+)", blocks["sh"]))


def test_every_link_leads_somewhere():
    for page in (DOCS.parent / "README.md", *DOCS.glob("*.md")):
        for name, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
            target = page.parent / name if name else page
            assert target.exists(), (page.name, name)
            if anchor:
                titles = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
                assert anchor in [
                    re.sub(r"[^\w -]", "", t.lower()).replace(" ", "-") for t in titles
                ]
