"""What if this fails? The effect of closing each node or arc that the answer uses."""

import dataclasses
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from typing import Literal, NamedTuple

import numpy as np

from netflow_gui.base.errors import InputError
from netflow_gui.base.numbers import INFINITY, Number, ratio
from netflow_gui.base.phrases import join_names
from netflow_gui.base.progress import Monitor
from netflow_gui.model import edits
from netflow_gui.model.closures import without_closed
from netflow_gui.model.commodity_model import CommodityModel
from netflow_gui.model.edits import unused_name
from netflow_gui.model.network import Network
from netflow_gui.model.records import Arc, Node
from netflow_gui.model.schema import Feature
from netflow_gui.model.supply_ranges import supply_columns
from netflow_gui.model.tables import Role
from netflow_gui.solvers.analysis.sensitivity.effect import effect_between
from netflow_gui.solvers.analysis.summary.section import Items, Section, section_of
from netflow_gui.solvers.dispatch import runner
from netflow_gui.solvers.problems.multicommodity.definition import MULTI_COMMODITY_MAX
from netflow_gui.solvers.problems.single_flow.definition import MIN_COST
from netflow_gui.solvers.results.result import Result
from netflow_gui.solvers.results.totals import all_ranges, node_loads


class Failure(NamedTuple):
    """The effect of closing one node or arc."""

    row: int
    extra_cost: Number | None
    """None if the problem has no costs, or if no plan delivers as much as before."""
    shortfall: Number | None
    """How much less can be delivered. None if there is no feasible plan for another reason."""

    @property
    def severity(self) -> tuple[Number, Number]:
        return INFINITY if self.shortfall is None else self.shortfall, self.extra_cost or 0


def why_no_failures(result: Result) -> str:
    """The reason that failures cannot be tried on this result, or nothing."""
    if result.status != "optimal":
        return "Failures are measured against an optimal answer, and there is none."
    if result.cost is None and result.value is None:
        return (
            f"“{result.network.problem_type.title}” has no single total that a failure would "
            "change."
        )
    return ""


def rows_to_try(result: Result, kind: Literal["node", "arc"]) -> list[int]:
    """The arcs that carry something, or the nodes that send something on or lie on the route."""
    loads, arcs = result.solution.arc_loads(0), result.network.arc_table
    if loads is None:
        route = result.solution.route
        assert route is not None
        return list(route.arcs if kind == "arc" else route.nodes[1:-1])
    used = loads.nonzero()
    if kind == "arc":
        return used.tolist()
    if result.network.problem_type.has_links or result.network.problem_type.has_commodities:
        return np.union1d(arcs.tail[used], arcs.head[used][arcs.undirected[used]]).tolist()
    return node_loads(result.solution.network, loads)[0].nonzero().tolist()


def try_failures(
    result: Result, kind: Literal["node", "arc"], monitor: Monitor
) -> Iterator[Failure]:
    """One at a time, each solved from the result's basis. `worst_first` orders them."""
    if reason := why_no_failures(result):
        raise InputError(reason)
    network, rows = result.network, rows_to_try(result, kind)
    for place, row in enumerate(rows, 1):
        report = partial(_report_as, f"Closing {kind} {place:,} of {len(rows):,}", monitor)
        closed = edits.set_closed(network, *(([row], []) if kind == "node" else ([], [row])), True)
        yield Failure(row, *_effect(result, closed, report))


def worst_first(failures: Iterable[Failure]) -> list[Failure]:
    return sorted(failures, key=lambda failure: failure.severity, reverse=True)


def failure_sections(
    result: Result,
    kind: Literal["node", "arc"],
    failures: Iterable[Failure],
    *,
    is_complete: bool = True,
) -> list[Section]:
    """The failures that leave a shortfall, and then those that the plan can get round.

    Unless all have been tried, no sentence claims that every failure can be borne.
    """
    network, (word, sign) = result.network, result.network.extras.money
    name = network.node_name if kind == "node" else network.arc_name
    critical: list[tuple[Items, Sequence[str | Number]]] = []
    bearable: list[tuple[Items, Sequence[str | Number]]] = []
    for row, extra, short in worst_first(failures):
        items = Items([row]) if kind == "node" else Items(arcs=[row])
        if short != 0:
            critical.append((items, (name(row), "no plan" if short is None else short)))
        else:
            bearable.append((items, (name(row), "" if extra is None else extra)))
    needed = join_names([str(cells[0]) for _, cells in critical], most=4) if critical else ""
    sentence = "The plan can get round each of these."
    if is_complete and not critical:
        sentence = f"No single {kind} is needed to deliver as much as now."
    loss = "Extra cost" if sign > 0 else f"Lost {word}"
    return section_of(
        "Critical",
        f"The plan cannot do without {needed}.",
        (kind.title(), "Shortfall"),
        critical,
        "Shortfall",
    ) + section_of("Replaceable", sentence, (kind.title(), loss), bearable, loss)


def _report_as(text: str, monitor: Monitor, _activity: str) -> None:
    monitor(text)


def _effect(
    result: Result, closed: Network, monitor: Monitor
) -> tuple[Number | None, Number | None]:
    problem = closed.problem_type
    if problem.maximises_flow and not all(
        len(without_closed(closed).node_table.having(role)) for role in (Role.SOURCE, Role.SINK)
    ):
        return None, result.value
    other = runner.solve_again(closed, result, monitor)
    if other.status != "optimal":
        return None, _shortfall(result, closed, monitor) or None
    if lost := ratio(_delivered(result) - _delivered(other), 1):
        return None, lost
    return None if result.cost is None else effect_between(result, other).cost, 0


def _delivered(result: Result) -> Number:
    """In the problems that deliver as much as they can. It is 0 in the others."""
    if result.network.problem_type.is_transportation and result.solution.flows is not None:
        return result.solution.flows.sum()
    return result.value or 0


def _shortfall(result: Result, closed: Network, monitor: Monitor) -> Number | None:
    """How much of what must be delivered cannot be, if the supplies count as limits."""
    problem = closed.problem_type
    if problem.has_commodities:
        most = runner.solve_again(closed.replace(problem=MULTI_COMMODITY_MAX.name), None, monitor)
        return (
            None
            if most.value is None
            else ratio(CommodityModel(result.network).wanted - most.value, 1)
        )
    if not problem.has_supplies:
        return None
    supplies = result.solution.network.supplies()
    is_demand = (supplies.numerators < 0) & (closed.node_table.role != Role.SLACK)
    wanted = _delivered(result) or -supplies.take(np.flatnonzero(is_demand)).sum()
    most = runner.solve_again(_delivering_the_most(closed), None, monitor)
    return None if most.cost is None else ratio(wanted + most.cost, 1)


def _delivering_the_most(network: Network) -> Network:
    """A network whose least cost is minus the most of the required demand that can be met."""
    problem = MIN_COST.name if network.problem_type.is_transportation else network.problem
    ranges, supplies = all_ranges(network), network.supplies()
    nodes = [
        dataclasses.replace(
            node,
            cost=0,
            fixed_cost=0,
            role=None,
            **supply_columns(min(least - min(b, 0), 0), max(most, 0)),
        )
        for node, b, (least, most) in zip(
            network.nodes, supplies, _with_free_slack(network, ranges), strict=True
        )
    ]
    market = unused_name("market", set(network.node_table.name))
    arcs = [dataclasses.replace(arc, cost=0, fixed_cost=0) for arc in network.arcs]
    is_slack = network.node_table.role == Role.SLACK
    arcs += [
        Arc(node.name, market, upper=-b, cost=-1)
        for node, b, slack in zip(nodes, supplies, is_slack, strict=True)
        if b < 0 and not slack
    ]
    nodes.append(Node(market, supply_min=-INFINITY))
    return Network(nodes, arcs, problem, commodities=network.commodities, bundles=network.bundles)


def _with_free_slack(
    network: Network, ranges: list[tuple[Number, Number]]
) -> list[tuple[Number, Number]]:
    is_slack = (network.node_table.role == Role.SLACK) & network.problem_type.heeds(Feature.SLACK)
    return [
        (-INFINITY, INFINITY) if slack else ends
        for ends, slack in zip(ranges, is_slack, strict=True)
    ]
