"""How a column of nodes or arcs is described. The columns themselves are listed in `tables.py`.

Files, conversions, validation, warnings and the window's fields all follow from these
descriptions, so a new attribute with a plain value is one entry there.
"""

import dataclasses
from dataclasses import dataclass
from enum import Enum, IntEnum, StrEnum, auto
from typing import Any

import numpy as np

from netflow_gui.base.exact_array import ExactArray


class Feature(StrEnum):
    """A kind of data, which a problem uses or ignores, and a file format holds or loses."""

    SUPPLY = auto()
    SUPPLY_RANGE = auto()
    NODE_COST = auto()
    TERMINALS = auto()
    SLACK = auto()
    CAPACITY = auto()
    NO_THROUGH = auto()
    LOWER = auto()
    UPPER = auto()
    COST = auto()
    SLOPE = auto()
    COMMODITIES = auto()
    BUNDLES = auto()
    REQUIREMENTS = auto()
    EPSILON = auto()
    GAIN = auto()
    FIXED_COST = auto()
    WHOLE_UNITS = auto()
    CLOSED = auto()
    USER_DATA = auto()
    SCENARIOS = auto()


class ValueType(Enum):
    """What a column holds, which decides how it is stored, read and written."""

    NUMBER = auto()
    LIMIT = auto()
    """A number, either infinity, or None for a limit that is not given."""
    FLAG = auto()
    CHOICE = auto()
    """A member of an IntEnum, which files and records spell as its name in lower case."""
    COORDINATE = auto()
    """A float that only the drawing uses. NaN means that there is none."""
    NODE = auto()
    """The row of a node."""
    OBJECT = auto()
    """Text, or a structure that has its own code in each format."""


_ELEMENTS: dict[ValueType, type] = {
    ValueType.NUMBER: ExactArray,
    ValueType.LIMIT: object,
    ValueType.FLAG: bool,
    ValueType.CHOICE: np.int8,
    ValueType.COORDINATE: float,
    ValueType.NODE: np.int64,
    ValueType.OBJECT: object,
}


@dataclass(frozen=True)
class ColumnSpec:
    """All that the program needs to know of one column."""

    value_type: ValueType
    default: Any
    title: str = ""
    """Its heading in the window. A column without one cannot be typed in."""
    hint: str = ""
    feature: Feature | None = None
    """What a problem must use for the column to count. None if that does not depend on it."""
    phrase: str = ""
    """Names its values in a warning, before a list of nodes or arcs: "the costs of"."""
    words: tuple[str, ...] = ()
    """What the window shows for a flag's two values."""
    if_infinite: str = ""
    """Why an infinite number is refused. If this is empty, ∞ is allowed."""
    if_negative: str = ""
    """Why a negative number is refused. It may quote the number as {value}."""
    is_start: bool = False
    """Whether it only tells a method where to start."""
    is_drawing: bool = False
    """Whether only the drawing uses it, as it does every coordinate."""
    since: int = 1
    """The first version of the project format that has it."""

    @property
    def element(self) -> type:
        """The type of an array's elements, or ExactArray."""
        return _ELEMENTS[self.value_type]

    @property
    def choices(self) -> list[IntEnum]:
        return list(type(self.default)) if isinstance(self.default, IntEnum) else []


def column(
    value_type: ValueType, default: Any, title: str = "", hint: str = "", **details: Any
) -> Any:
    """Declare a field of a table as a column. The arguments are those of `ColumnSpec`."""
    spec = ColumnSpec(value_type, default, title, hint, **details)
    return dataclasses.field(metadata={"spec": spec})
