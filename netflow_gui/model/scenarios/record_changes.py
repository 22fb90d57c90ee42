"""A scenario's changes to the amounts of commodities and to the limits of bundles.

A commodity keeps its changes by the names of its nodes, and a bundle under "upper".
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeVar

from netflow_gui.base.numbers import INFINITY, Number
from netflow_gui.model.records import Bundle, ByScenario, Commodity, Factor
from netflow_gui.model.scenarios.change import (
    changed_value,
    recorded_change,
    replaced,
    scaled_change,
)

Record = TypeVar("Record", Commodity, Bundle)


def applied(records: Sequence[Record], name: str) -> tuple[Record, ...]:
    def changed(record: Record) -> Record:
        numbers = dict(_numbers(record))
        for key, change in record.scenarios[name].items():
            numbers[key] = changed_value(numbers.get(key, 0), change)
        return _with_numbers(record, numbers, record.scenarios)

    return tuple(changed(each) if name in each.scenarios else each for each in records)


def recorded(shown: Sequence[Record], base: Sequence[Record], name: str) -> tuple[Record, ...]:
    """The shown records with the base's numbers again, and with how the two differ.

    In the base, an added commodity has no amounts and an added bundle no limit.
    """
    known = {each.name: each for each in base}

    def unchanged(record: Record) -> Record:
        if (old := known.get(record.name)) is record:
            return record
        absent = {"upper": INFINITY} if isinstance(record, Bundle) else {}
        before, after = _numbers(old) if old else absent, _numbers(record)
        earlier, changes = record.scenarios.get(name, {}), {}
        for key in {**before, **after, **earlier}:
            was, now = before.get(key, 0), after.get(key, 0)
            # A change that makes no difference today still holds when the base is changed.
            if was != now or (key in earlier and changed_value(was, earlier[key]) == now):
                changes[key] = recorded_change(was, now, earlier.get(key))
        return _with_numbers(record, before, replaced(record.scenarios, name, changes))

    return tuple(map(unchanged, shown))


def scaled(commodity: Commodity, factors: Mapping[str, Number], name: str | None) -> Commodity:
    """`factors` has one for each node whose amount is to change."""
    supply, changes = dict(commodity.supply), dict(commodity.scenarios.get(name or "", {}))
    for node, factor in factors.items():
        changes |= scaled_change(changes, node, supply[node], factor)
        supply[node] = changed_value(supply[node], Factor(factor))
    scenarios = commodity.scenarios
    return _with_numbers(
        commodity, supply, scenarios if name is None else replaced(scenarios, name, changes)
    )


def rewritten(
    records: Sequence[Record], rewrite: Callable[[ByScenario], ByScenario]
) -> tuple[Record, ...]:
    return tuple(
        replace(each, scenarios=rewrite(each.scenarios)) if each.scenarios else each
        for each in records
    )


def _numbers(record: Record) -> Mapping[str, Number]:
    return record.supply if isinstance(record, Commodity) else {"upper": record.upper}


def _with_numbers(record: Record, numbers: Mapping[str, Number], scenarios: ByScenario) -> Record:
    fields: Mapping[str, Any] = numbers
    if isinstance(record, Commodity):
        fields = {"supply": {node: amount for node, amount in numbers.items() if amount}}
    return replace(record, **fields, scenarios=scenarios)
