"""One number's change in a scenario: either a value of its own, or a `Factor` on the base's."""

from typing import Any

from netflow_gui.base.numbers import Number, ratio
from netflow_gui.model.records import ByScenario, Changes, Factor


def changed_value(value: Any, change: Any) -> Any:
    if not isinstance(change, Factor):
        return change
    return value if value is None or isinstance(value, float) else ratio(value * change.times, 1)


def recorded_change(was: Any, now: Any, known: Any) -> Any:
    """A factor stays for as long as it explains the value."""
    return known if isinstance(known, Factor) and changed_value(was, known) == now else now


def scaled_change(changes: Changes, key: str, value: Any, factor: Number) -> Changes:
    """What to note when a value is scaled. Nothing, unless it can go on following the base."""
    earlier = changes.get(key, Factor(1))
    if isinstance(earlier, Factor) and value and not isinstance(value, float):
        return {key: Factor(ratio(earlier.times * factor, 1))}
    return {}


def replaced(by_scenario: ByScenario, name: str, changes: Changes) -> ByScenario:
    return {key: each for key, each in {**by_scenario, name: changes}.items() if each}
