"""The network's problem as a linear program, in the LP format that HiGHS and others read."""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from typing import TypeAlias

from netflow_gui.base.errors import InputError
from netflow_gui.base.numbers import INFINITY, Number, format_number, is_decimal, rounded
from netflow_gui.base.phrases import join_names
from netflow_gui.formats.common.exact_json import dumps
from netflow_gui.model.commodity_model import CommodityModel, CommodityTerms
from netflow_gui.model.network import Network
from netflow_gui.model.pair_edits import dominating_requirements
from netflow_gui.model.tables import Role

Sum: TypeAlias = defaultdict[str, Number]

TWO_STAGED = ("min-cost-max-flow", "multi-commodity-max")
"""The problems that ask first for the most flow, which the program must be told."""

_TERMS_A_LINE = 6
_MARGIN = Fraction(1, 10**12)
_INFINITE_TO_SOLVERS = 10**20


def write(
    network: Network, most_flow: Number | None = None, is_exact: bool = True
) -> tuple[bytes, list[str]]:
    if network.problem in ("cut-tree", "parametric"):
        raise InputError(f"The problem “{network.problem_type.title}” is no single linear program.")
    program = _Program(network)
    if network.problem_type.has_commodities:
        program.route_commodities()
    elif network.problem_type.has_links:
        program.build_links()
    else:
        program.route_one_flow()
    warnings = []
    if most_flow is not None:
        least = (
            most_flow if is_exact and program.holds_exactly(most_flow) else _just_below(most_flow)
        )
        program.require("most", program.value, ">=", least)
        margin = "" if least == most_flow else ", lowered slightly for rounding"
        warnings.append(
            f"The most flow{margin}, {format_number(least)}, stands in the file as a constraint."
        )
    text = "\n".join(program.lines())
    if program.has_huge_numbers:
        warnings.append("Solvers take a number of 1e20 or more for infinity.")
    if program.rounded:
        numbers = join_names(list(program.rounded), format_number, most=3)
        warnings.append(f"Solvers read floating point, and cannot hold {numbers} exactly.")
    return text.encode("ascii"), warnings


def _just_below(total: Number) -> Number:
    """A total that a solver can reach in spite of its rounding and ours."""
    return rounded(total * (1 - _MARGIN), 14)


def _is_short(number: Number) -> bool:
    """Whether floating point has all of its digits."""
    return isinstance(number, float) or (is_decimal(number) and len(format_number(number)) <= 17)


def _sum() -> Sum:
    return defaultdict(int)


class _Program:
    def __init__(self, network: Network):
        self._network, self._model = network, CommodityModel(network)
        self.cost, self.value, self.rounded = _sum(), _sum(), dict[Number, None]()
        self.has_huge_numbers = False
        self._rows: list[tuple[str, Sum, str, Number]] = []
        self._bounds: dict[str, tuple[Number, Number]] = {}
        self._legend = [
            "x7 is the flow on arc 7, and r7 that against it; row n3 belongs to node 3."
        ]
        self._loads = defaultdict[int, Sum](_sum)

    def require(self, name: str, terms: Sum, sense: str, bound: Number) -> None:
        if not isinstance(bound, float):
            self._rows.append((name, terms, sense, bound))

    def holds_exactly(self, total: Number) -> bool:
        """Whether the total, and all limits that it could be the sum of, are written in full."""
        limits = (bound for *_, bound in self._rows), *self._bounds.values()
        return _is_short(total) and all(_is_short(each) for part in limits for each in part)

    def route_one_flow(self) -> None:
        network, nodes, arcs = self._network, self._network.node_table, self._network.arc_table
        problem_type, supplies, outflow = (
            network.problem_type,
            network.supplies(),
            defaultdict[int, Sum](_sum),
        )
        for arc, (tail, head) in enumerate(
            zip(arcs.tail.tolist(), arcs.head.tolist(), strict=True)
        ):
            for letter, start, end in (("x", tail, head), ("r", head, tail))[
                : 1 + bool(arcs.undirected[arc])
            ]:
                flow = f"{letter}{arc + 1}"
                self._bounds[flow], self.cost[flow] = (
                    (arcs.lower[arc], arcs.upper[arc]),
                    arcs.cost[arc],
                )
                outflow[start][flow] += 1
                outflow[end][flow] -= 1
                self._loads[self._model.first_exit + start][flow] = 1
                self._loads[self._model.first_entry + end][flow] = 1
        surplus = supplies.sum() if problem_type.is_transportation else 0
        for node in range(len(nodes)):
            role, supply, sense = (
                nodes.role[node] * problem_type.maximises_flow,
                supplies[node],
                "=",
            )
            if role in (Role.SOURCE, Role.SINK) or supply * surplus > 0:
                sense = ">=" if role == Role.SOURCE or supply < 0 else "<="
            self.require(f"n{node + 1}", outflow[node], sense, supply)
            for flow, sign in outflow[node].items() if role == Role.SOURCE else ():
                self.value[flow] += sign
        self._share_limits()

    def route_commodities(self) -> None:
        network, model, arcs = self._network, self._model, self._network.arc_table
        if len(arcs.lower.nonzero()):
            raise InputError("With many commodities, lower bounds must be 0.")
        if model.has_infinite_amounts and network.problem not in TWO_STAGED:
            raise InputError("An amount that must be delivered in full cannot be infinite.")
        self._legend.append("A suffix _2 is for commodity 2.")
        limits, is_zone = defaultdict[int, list[int]](list), network.node_table.no_through
        for move, limit in zip(*(each.tolist() for each in model.members), strict=True):
            limits[move].append(limit)
        for k, supply in enumerate(model.given_supplies):
            outflow = defaultdict[int, Sum](_sum, {node: _sum() for node in supply})
            for move, start, end in self._moves():
                if (is_zone[start] and supply.get(start, 0) <= 0) or (
                    is_zone[end] and supply.get(end, 0) >= 0
                ):
                    continue
                flow, usual = (
                    f"{'xr'[move & 1]}{move // 2 + 1}_{k + 1}",
                    CommodityTerms(INFINITY, arcs.cost[move >> 1]),
                )
                upper, self.cost[flow] = model.own.get(k, {}).get(move >> 1, usual)
                self._bounds[flow], outflow[start][flow], outflow[end][flow] = (0, upper), 1, -1
                for limit in limits[move]:
                    self._loads[limit][flow] = 1
            for node, terms in outflow.items():
                b, name = supply.get(node, 0), f"n{node + 1}_{k + 1}"
                if network.problem not in TWO_STAGED or not b:
                    self.require(name, terms, "=", b)
                    continue
                self.require(name, terms, "<=", max(b, 0))
                self.require(f"{name}_least", terms, ">=", min(b, 0))
                for flow, sign in terms.items() if b > 0 else ():
                    self.value[flow] += sign
        self._share_limits()

    def build_links(self) -> None:
        arcs, needs = self._network.arc_table, self._network.requirement_table
        self._legend.append("y7 is the capacity of link 7. A suffix _2 is for requirement 2.")
        self.cost.update((f"y{arc + 1}", cost) for arc, cost in enumerate(arcs.cost))
        for need in dominating_requirements(self._network):
            outflow = defaultdict[int, Sum](
                _sum, {int(needs.tail[need]): _sum(), int(needs.head[need]): _sum()}
            )
            for arc, (tail, head) in enumerate(
                zip(arcs.tail.tolist(), arcs.head.tolist(), strict=True)
            ):
                load = _sum()
                for letter, start, end in (
                    (("x", tail, head), ("r", head, tail)) if tail != head else ()
                ):
                    flow = f"{letter}{arc + 1}_{need + 1}"
                    outflow[start][flow], outflow[end][flow], load[flow] = 1, -1, 1
                load[f"y{arc + 1}"] = -1
                self.require(f"link{arc + 1}_{need + 1}", load, "<=", 0)
            for node, terms in outflow.items():
                sign = int(node == needs.tail[need]) - int(node == needs.head[need])
                self.require(f"n{node + 1}_{need + 1}", terms, "=", sign * needs.flow[need])

    def lines(self) -> Iterator[str]:
        network, problem_type = self._network, self._network.problem_type
        yield from (f"\\ {line}" for line in (problem_type.title, *self._legend))
        for row, name in enumerate(network.node_table.name, 1):
            yield f"\\ node {row} is {dumps(name[:30], ascii_only=True)}"
        goal, is_most = (self.cost, False) if problem_type.has_costs else (self.value, True)
        if problem_type.has_costs and problem_type.is_single_flow and network.extras.profits:
            goal, is_most = defaultdict(int, {flow: -cost for flow, cost in goal.items()}), True
        yield from (
            "Maximize" if is_most else "Minimize",
            f" goal: {self._spelt_sum(goal)}",
            "Subject To",
        )
        for name, terms, sense, bound in self._rows:
            yield f" {name}: {self._spelt_sum(terms)} {sense} {self._spelt(bound)}"
        yield from ("Bounds", " nothing = 0")
        for flow, (lower, upper) in self._bounds.items():
            if (lower, upper) != (0, INFINITY):
                yield f" {self._spelt(lower)} <= {flow} <= {self._spelt(upper)}"
        yield "End\n"

    def _moves(self) -> Iterator[tuple[int, int, int]]:
        moves = self._model.moves
        return zip(
            moves.tolist(),
            self._model.start[moves].tolist(),
            self._model.end[moves].tolist(),
            strict=True,
        )

    def _share_limits(self) -> None:
        for limit, load in self._loads.items():
            if (upper := self._model.upper[limit]) != INFINITY:
                self.require(f"limit{limit + 1}", load, "<=", upper)

    def _spelt_sum(self, terms: Sum) -> str:
        spelt = [
            f"{'-' if a < 0 else '+'} {self._spelt(max(a, -a))} {name}"
            for name, a in terms.items()
            if a
        ]
        lines = (
            " ".join(spelt[at : at + _TERMS_A_LINE]) for at in range(0, len(spelt), _TERMS_A_LINE)
        )
        return "\n  ".join(lines) or "0 nothing"

    def _spelt(self, number: Number) -> str:
        self.has_huge_numbers |= _INFINITE_TO_SOLVERS <= max(number, -number) < INFINITY
        if _is_short(number):
            return format_number(number)
        self.rounded[number] = None
        return repr(float(number))
