"""The public face of a proved solution."""

from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import numpy as np

from netflow_gui.base import scripting_hooks
from netflow_gui.base.errors import InputError
from netflow_gui.base.numbers import Number, ratio
from netflow_gui.model.network import Network
from netflow_gui.solvers.results.field_types import (
    BlockingLimits,
    ConflictingLimit,
    CutField,
    RouteField,
    TreeEdge,
)
from netflow_gui.solvers.results.solution import Remedy, Solution, Status

Value = TypeVar("Value")
SomeSolution = TypeVar("SomeSolution", bound=Solution)


class _Field(Generic[Value]):
    """A field of the JSON answer. The solution works it out on first use, or else it is None."""

    def __set_name__(self, _owner: type, name: str) -> None:
        self._name = name

    def __get__(self, result: "Result | None", _owner: type) -> Value | None:
        if result is None:
            return None
        work_out = result.solution.fields().get(self._name)
        value = vars(result)[self._name] = work_out() if work_out else None
        return value


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """An answer that has been proved. A field that does not apply to it is None.

    docs/scripting.md describes each field.
    """

    solution: Solution
    algorithm: str
    message: str
    warnings: list[str]
    annotated: Network | None = None
    """The solved network with newer titles or own columns, which no answer depends on."""

    is_exact = _Field[bool]()
    cost = _Field[Number]()
    bound = _Field[Number]()
    profit = _Field[Number]()
    value = _Field[Number]()
    flows = _Field[list[Number]]()
    supplies = _Field[dict[str, Number]]()
    remainders = _Field[dict[str, Number]]()
    prices = _Field[dict[str, Number]]()
    tolls = _Field[dict[str, Number]]()
    cut = _Field[CutField]()
    cycle = _Field[list[int]]()
    path = _Field[list[int]]()
    distances = _Field[dict[str, Number]]()
    capacities = _Field[list[Number]]()
    achieved = _Field[list[Number]]()
    unmet = _Field[list[int]]()
    tree = _Field[list[TreeEdge]]()
    curve = _Field[list[list[Number]]]()
    commodity_flows = _Field[dict[str, dict[str, Number]]]()
    routes = _Field[dict[str, list[RouteField]]]()
    limit_prices = _Field[dict[str, dict[str, Number]]]()
    conflict = _Field[list[ConflictingLimit]]()
    carried = _Field[Number]()
    blocking = _Field[BlockingLimits]()

    def __repr__(self) -> str:
        names = ("algorithm", "status", "message", "warnings", "cost", "value")
        return f"Result({', '.join(f'{name}={getattr(self, name)!r}' for name in names)})"

    def _repr_svg_(self) -> str | None:
        return scripting_hooks.svg_of(self)

    def flow(self, tail: str, head: str) -> Number:
        """All that goes from one node to the other. On an undirected arc it can be negative."""
        if (flows := self.solution.flows) is None:
            raise InputError(f"This answer has no flows. {self.message}")
        rows, start = self.network.arcs_between(tail, head), self.network.node_row(tail)
        signs = np.where(self.network.arc_table.tail[rows] == start, 1, -1)
        return ratio(
            sum(sign * x for sign, x in zip(signs.tolist(), flows.take(rows), strict=True)), 1
        )

    def summary(self) -> str:
        """The answer in a planner's terms, as text."""
        return scripting_hooks.summary_text(self)

    def table(self, name: str = "arcs") -> dict[str, list[Any]]:
        """One of the answer's tables, as exact columns by their titles. A gap is None."""
        return scripting_hooks.table_named(self, name)

    def to_pandas(self, name: str = "arcs", *, exact: bool = False) -> Any:
        """The same as a DataFrame. Fractions become floats unless `exact`."""
        return scripting_hooks.data_frame_named(self, name, exact)

    @property
    def network(self) -> Network:
        return self.annotated or self.solution.network.as_given

    @property
    def problem(self) -> str:
        return self.network.problem

    @property
    def status(self) -> Status:
        return self.solution.status

    @property
    def remedy(self) -> Remedy | None:
        return next(iter(self.solution.remedies()), None)


def solution_in(result: Result | None, kind: type[SomeSolution]) -> SomeSolution | None:
    """The result's solution, if there is one of that kind."""
    return result.solution if result and isinstance(result.solution, kind) else None


def json_fields(result: Result) -> dict[str, Any]:
    """The fields that apply to the answer, in the order of the JSON output."""
    optional = (name for name, each in vars(Result).items() if isinstance(each, _Field))
    names = ("status", "message", "warnings", "problem", "algorithm", *optional)
    return {name: value for name in names if (value := getattr(result, name)) is not None}
