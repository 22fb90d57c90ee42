"""What the linear programs of the flow problems share."""

from collections.abc import Mapping
from fractions import Fraction

from netflow_gui.base.errors import InputError
from netflow_gui.base.linear_program import LinearProgram, Terms, is_short
from netflow_gui.base.numbers import Number, format_number, rounded
from netflow_gui.model.commodity_model import CommodityModel
from netflow_gui.model.network import Network
from netflow_gui.solvers.results.solution import Solution

_MARGIN = Fraction(1, 10**12)


def empty_program(network: Network) -> LinearProgram:
    return LinearProgram(
        network.problem_type.title,
        legend=["x7 is the flow on arc 7, and r7 that against it; row n3 belongs to node 3."],
        labels={f"node {row}": name for row, name in enumerate(network.node_table.name, 1)},
    )


def limit_rows(limit: int) -> tuple[str, str]:
    """The names of the rows for a limit's upper bound and for its lower bound."""
    return f"limit{limit + 1}", f"least{limit + 1}"


def limit_loads(program: LinearProgram, model: CommodityModel, loads: Mapping[int, Terms]) -> None:
    """Keep each load within its limit. Limits are numbered as in `CommodityModel`."""
    for limit, load in loads.items():
        program.require(limit_rows(limit)[0], load, "<=", model.upper[limit])


def maximum_flow_of(solution: Solution) -> Number:
    if solution.value is None:
        raise InputError(
            f"The program needs the most flow, and there is none. {solution.message()}"
        )
    return solution.value


def require_maximum_flow(
    program: LinearProgram, value: Terms, most: Number, is_exact: bool = True
) -> None:
    """Add the first stage's optimum as a constraint that a solver can meet despite rounding."""
    is_safe = is_exact and is_short(most) and program.has_only_short_limits()
    least = most if is_safe else rounded(most * (1 - _MARGIN), 14)
    program.require("most", value, ">=", least)
    margin = "" if least == most else ", lowered slightly for rounding"
    program.warnings.append(
        f"The most flow{margin}, {format_number(least)}, stands in the file as a constraint."
    )
