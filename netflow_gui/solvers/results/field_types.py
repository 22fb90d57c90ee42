"""The types of the parts of a `Result` that are dicts. docs/scripting.md describes them."""

from typing import NotRequired, TypedDict

from netflow_gui.base.numbers import Number


class CutField(TypedDict):
    nodes: list[str]
    arcs: list[int]
    full_nodes: list[str]
    capacity: Number
    tied: NotRequired[bool]
    inward: NotRequired[bool]


class TreeEdge(TypedDict):
    between: list[str]
    flow: Number


class RouteField(TypedDict):
    flow: Number
    nodes: list[str]
    arcs: list[int]


class BlockingLimits(TypedDict):
    arcs: list[int]
    bundles: list[str]
    nodes: list[str]


class ConflictingLimit(TypedDict):
    kind: str
    of: str | int
    amount: Number
    weight: Number
