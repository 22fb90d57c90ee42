"""The lower bounds of the dependencies are the versions that can be tested."""

import re
import tomllib
from pathlib import Path

ROOT = Path(__file__).parent.parent
STATIC_CHECKERS = {"import-linter", "mypy", "ruff", "types-openpyxl"}


def test_the_constraints_pin_each_lower_bound():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    requirements = "\n".join([*project["dependencies"], *project["optional-dependencies"]["test"]])
    constraints = (ROOT / "packaging" / "lowest-versions.txt").read_text("utf-8")
    bounds = dict(re.findall(r"([\w-]+)>=([\d.]+)", requirements))
    pins = dict(re.findall(r"([\w-]+)==([\d.]+)", constraints))
    assert pins == {name: bound for name, bound in bounds.items() if name not in STATIC_CHECKERS}
