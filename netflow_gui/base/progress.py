"""How long work reports to its caller, and how the caller stops it."""

import math
from collections.abc import Callable
from typing import Any, TypeAlias

Monitor: TypeAlias = Callable[[str], None]
"""Called often with a few words on the work in hand. It stops the work by raising."""


class InterimProgress(str):
    """Words for a monitor, from work that has something to show if it is stopped now."""

    interim: Callable[[Monitor], Any]
    cost, bound = math.inf, -math.inf
    """The best plan's cost and the bound on the optimum, where the work knows them."""


class Cancelled(Exception):
    """Raised by a monitor to stop the work."""


def unmonitored(_activity: str) -> None:
    """The monitor of work that nobody follows."""


def without_stop_hint(activity: str) -> str:
    """An activity's words for where there is no Stop button."""
    return str(activity).partition("; Stop")[0]
