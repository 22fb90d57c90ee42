"""The public face of a proved solution."""

from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from netflow_gui.base.numbers import Number
from netflow_gui.model.network import Network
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
    cut = _Field[dict[str, object]]()
    cycle = _Field[list[int]]()
    path = _Field[list[int]]()
    distances = _Field[dict[str, Number]]()
    capacities = _Field[list[Number]]()
    achieved = _Field[list[Number]]()
    unmet = _Field[list[int]]()
    tree = _Field[list[dict[str, object]]]()
    curve = _Field[list[list[Number]]]()
    commodity_flows = _Field[dict[str, dict[str, Number]]]()
    routes = _Field[dict[str, list[dict[str, object]]]]()
    limit_prices = _Field[dict[str, dict[str, Number]]]()
    conflict = _Field[list[dict[str, object]]]()
    carried = _Field[Number]()
    blocking = _Field[dict[str, list[object]]]()

    def __repr__(self) -> str:
        names = ("algorithm", "status", "message", "warnings", "cost", "value")
        return f"Result({', '.join(f'{name}={getattr(self, name)!r}' for name in names)})"

    @property
    def network(self) -> Network:
        return self.solution.network.as_given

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
