"""The icon and the example networks that come with the program."""

import json
from dataclasses import dataclass
from pathlib import Path

# A wheel has the folder inside the package; a checkout has it beside the package.
_PACKAGE = Path(__file__).resolve().parents[2]
RESOURCES = (_PACKAGE if (_PACKAGE / "resources").is_dir() else _PACKAGE.parent) / "resources"
ICON = RESOURCES / "icons" / "netflow-gui.svg"


@dataclass(frozen=True)
class Example:
    """An entry of the Examples menu."""

    file: str
    title: str
    teaches: str
    method: str

    @property
    def path(self) -> Path:
        return RESOURCES / "examples" / self.file


def examples() -> list[Example]:
    index = (RESOURCES / "examples" / "index.json").read_text(encoding="utf-8")
    return [Example(**entry) for entry in json.loads(index)]
