"""How an answer in integers is proved, and how that is told. The proof is HiGHS's lower bound."""

import math
from dataclasses import dataclass

from netflow_gui.base.numbers import Number, parse_number, show_approximately
from netflow_gui.base.progress import Monitor
from netflow_gui.model import edits
from netflow_gui.model.network import Network
from netflow_gui.solvers.backends.linear.integer_search import GAP_TOLERANCE
from netflow_gui.solvers.results.proof import require
from netflow_gui.solvers.results.solution import Remedy, Solution, Status

BOUND_PROOF = (
    "The plan is checked exactly against every limit. That none is better rests on HiGHS's search "
    "by branch and bound, in floating point: its bound equals this plan's total to about one part "
    "in 10⁷. An integer problem has no prices that could prove it."
)
BY_THE_BOUND = "proved by HiGHS's bound"

_LEAST_SHOWN_GAP = 0.0001


def exact_bound(bound: float, cost: Number | None) -> Number | None:
    """The bound as a short decimal that is not above the cost. None if there is none yet."""
    if not math.isfinite(bound):
        return None
    number = parse_number(f"{bound:.9g}")
    return number if cost is None else min(number, cost)


def describe_gap(network: Network, cost: Number, bound: Number | None) -> str:
    """Such as "bound 950, gap 2.6%". Profits are told as profits."""
    if bound is None or not math.isfinite(bound):
        return "no bound yet"
    text = f"bound {show_approximately(network.extras.money.sign * float(bound))}"
    if not math.isfinite(cost) or not cost:
        return text
    return f"{text}, gap {show_gap(cost, bound)}"


def show_gap(cost: Number, bound: Number) -> str:
    """
    >>> show_gap(1000, 974), show_gap(1000, 0), show_gap(10**9, 10**9 - 1)
    ('2.6%', '100%', 'below 0.0001%')
    """
    gap = 100 * max(float(cost - bound), 0) / abs(float(cost))
    if 0 < gap < _LEAST_SHOWN_GAP:
        return f"below {_LEAST_SHOWN_GAP}%"
    return f"{gap:,.0f}%" if gap >= 10 else f"{gap:.2g}%"


def describe_search(network: Network, cost: float, bound: float) -> str:
    word, sign = network.extras.money
    if not math.isfinite(cost):
        return f"No plan yet, {describe_gap(network, cost, bound)}"
    return (
        f"Best {word} {show_approximately(sign * cost)}, {describe_gap(network, cost, bound)}; "
        "Stop keeps the plan"
    )


def stopped_message(network: Network, summary: str, cost: Number, bound: Number | None) -> str:
    return (
        f"Stopped early: {summary}; {describe_gap(network, cost, bound)}. The plan keeps every "
        "limit, but is not proved optimal."
    )


def require_closed_gap(cost: Number, bound: Number | None, size: Number) -> None:
    """`size` is the sum of the cost's terms without their signs, to which rounding is relative."""
    is_closed = bound is not None and cost - bound <= 2 * GAP_TOLERANCE * (size or 1)
    require(is_closed, "HiGHS's bound leaves a gap")


@dataclass(frozen=True, eq=False, kw_only=True)
class NoWholePlan(Solution):
    """HiGHS has found that no plan is in whole units, although `in_fractions` is a plan."""

    status: Status = "infeasible"
    in_fractions: Solution
    cause: str = ""

    def check(self, monitor: Monitor) -> None:
        self.in_fractions.certify(monitor)

    def message(self) -> str:
        cause = self.cause or "HiGHS's search, in floating point, has ruled out every whole plan"
        return f"Infeasible in whole units: {cause}. With fractions there is a plan."

    def remedies(self) -> list[Remedy]:
        return [Remedy("Allow fractions", in_fractions)]


def in_fractions(network: Network) -> Network:
    return edits.set_extras(network, whole_units=False)
