"""The manual's examples run."""

import doctest
import re
import shlex
from pathlib import Path

import pytest

from netflow_gui import load, solve, steps
from netflow_gui.cli.main import main
from netflow_gui.ui.common.resources import examples

DOCS = Path(__file__).parent.parent / "docs"


def test_the_python_example():
    outcome = doctest.testfile(str(DOCS / "python.md"), module_relative=False, encoding="utf-8")
    assert (outcome.failed, outcome.attempted > 0) == (0, True)


@pytest.mark.usefixtures("qapp")
def test_the_script_from_data_frames_to_a_plan(tmp_path, monkeypatch, capsys):
    script = re.search(r"```py\n(.*?)```", (DOCS / "python.md").read_text("utf-8"), re.DOTALL)[1]
    monkeypatch.chdir(tmp_path)
    exec(script, {})
    assert "cost 75" in capsys.readouterr().out
    assert all(Path(name).stat().st_size for name in ("plan.svg", "plan.xlsx"))


def test_every_kind_of_step_in_the_examples_is_listed():
    listed = dict(
        re.findall(
            r"^\| `([\w-]+)` \| (.*) \|$", (DOCS / "python.md").read_text("utf-8"), re.MULTILINE
        )
    )
    for example in (each for each in examples() if each.method != "auto"):
        kinds = {step.kind for step in steps(load(example.path), example.method) if not step.result}
        assert kinds <= set(listed[example.method].split(", ")), example.method


def test_the_project_example(tmp_path):
    text = re.search(r"```json\n(.*?)```", (DOCS / "files.md").read_text("utf-8"), re.DOTALL)[1]
    (tmp_path / "example.netflow").write_text(text)
    assert solve(load(tmp_path / "example.netflow")).cost == 10


@pytest.mark.usefixtures("qapp")
@pytest.mark.parametrize(("page", "printed"), [("tutorial.md", "cost 355"), ("teaching.md", "")])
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
