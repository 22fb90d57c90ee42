"""The icon and the example networks that come with the program."""

import json
from dataclasses import dataclass
from pathlib import Path

from netflow_gui.model.problems import PROBLEM_TYPES

# A wheel has the folder inside the package; a checkout has it beside the package.
_PACKAGE = Path(__file__).resolve().parents[2]
RESOURCES = (_PACKAGE if (_PACKAGE / "resources").is_dir() else _PACKAGE.parent) / "resources"
ICON = RESOURCES / "icons" / "netflow-gui.svg"


@dataclass(frozen=True)
class Example:
    """An entry of the gallery."""

    file: str
    title: str
    teaches: str
    method: str
    topic: str = ""
    """Its group. Without one, it is listed under the title of its problem."""

    @property
    def path(self) -> Path:
        return RESOURCES / "examples" / self.file


def examples() -> list[Example]:
    index = (RESOURCES / "examples" / "index.json").read_text(encoding="utf-8")
    return [Example(**entry) for entry in json.loads(index)]


def examples_by_topic() -> dict[str, list[Example]]:
    """The topics come in the order of their first examples."""
    topics: dict[str, list[Example]] = {}
    for example in examples():
        topics.setdefault(example.topic or _problem_title(example), []).append(example)
    return topics


def _problem_title(example: Example) -> str:
    project = json.loads(example.path.read_text(encoding="utf-8"))
    return PROBLEM_TYPES[project["problem"]].title
