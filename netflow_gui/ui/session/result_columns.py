"""The columns of the tables that show what a method has found, and cannot be typed in."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from netflow_gui.base.exact_array import ExactArray
from netflow_gui.base.int_arrays import Array
from netflow_gui.base.numbers import magnitude, show, show_short
from netflow_gui.model.network import Network
from netflow_gui.solvers.problems.definition import definition_of
from netflow_gui.solvers.reduction.kilter import out_of_kilter
from netflow_gui.solvers.steps.problem_view import ProblemView
from netflow_gui.ui.document.selection import Kind
from netflow_gui.ui.session.analysis_controller import AnalysisController
from netflow_gui.ui.session.flow_snapshot import FlowSnapshot
from netflow_gui.ui.session.plan_columns import Reader, plan_titles


@dataclass(frozen=True)
class SnapshotColumn:
    """A column that shows the flows or prices of the current snapshot."""

    title: str
    text: Callable[[FlowSnapshot, int], str]
    sort_key: Callable[[FlowSnapshot], Array]
    """A key for each row of the reduced network, whose first rows are the user's."""
    is_priced: bool = True


@dataclass(frozen=True)
class ResultColumn:
    """A column whose values come from a comparison, a problem's view or an analysis."""

    title: str

    def reader(self, analysis: AnalysisController) -> Reader | None:
        return analysis.column_reader(self.title)

    def text(self, analysis: AnalysisController, row: int) -> str:
        read = self.reader(analysis)
        return show(read(row)) if read else ""

    def order(self, analysis: AnalysisController, count: int) -> Array:
        return np.array(sorted(range(count), key=self.reader(analysis) or int), np.int64)


class PlanColumn(ResultColumn):
    """A column that is read straight from the solution."""

    def reader(self, analysis: AnalysisController) -> Reader | None:
        return analysis.plan_reader(self.title)


def users_of(view: ProblemView | None, arc: int, most: int = 12) -> list[str]:
    """A line for each commodity on the arc, the greatest first."""
    if view is None or view.users is None:
        return []
    users = sorted(view.users(arc).items(), key=lambda user: min(user[1], -user[1]))
    lines = [
        f"{name}: {show_short(magnitude(flow))}" + (" (against)" if flow < 0 else "")
        for name, flow in users[:most]
    ]
    return lines + ([f"and {len(users) - most:,} more"] if len(users) > most else [])


def _flow_text(snapshot: FlowSnapshot, arc: int) -> str:
    return "?" if arc in snapshot.unknowns.flows else show(snapshot.user_flows[arc])


def _reduced_cost_text(snapshot: FlowSnapshot, arc: int) -> str:
    is_known = snapshot.has_reduced_cost(arc)
    return snapshot.reduction.show_price(snapshot.reduced[arc]) if is_known else "?"


def _price_text(snapshot: FlowSnapshot, node: int) -> str:
    is_unknown = node in snapshot.unknowns.prices
    return "?" if is_unknown else snapshot.reduction.show_price(snapshot.prices[node])


def _kilter_text(snapshot: FlowSnapshot, arc: int) -> str:
    state, number = snapshot.kilter(arc)
    if snapshot.is_quiz:
        return "?"
    return f"{state.symbol} {show(number)}" if state.is_out else state.symbol


def _kilter_rank(snapshot: FlowSnapshot) -> Array:
    out = np.flatnonzero(out_of_kilter(snapshot.reduction, snapshot.flows, snapshot.reduced))
    ranks = np.zeros(len(snapshot.flows), np.int64)
    ranks[out[ExactArray.of(snapshot.kilter(arc)[1] for arc in out.tolist()).order()]] = (
        1 + np.arange(len(out))
    )
    return ranks


_KILTER = SnapshotColumn("Kilter", _kilter_text, _kilter_rank)
_SNAPSHOT_COLUMNS: dict[Kind, tuple[SnapshotColumn, ...]] = {
    "arc": (
        SnapshotColumn(
            "Flow",
            _flow_text,
            lambda snapshot: snapshot.user_flows.numerators,
            is_priced=False,
        ),
        SnapshotColumn(
            "Reduced cost",
            _reduced_cost_text,
            lambda snapshot: snapshot.reduced,
        ),
    ),
    "node": (
        SnapshotColumn(
            "Price",
            _price_text,
            lambda snapshot: snapshot.prices,
        ),
    ),
}


def result_columns_for(
    kind: Kind, network: Network, step: FlowSnapshot | None, layer: int | None
) -> Sequence[SnapshotColumn | ResultColumn]:
    """The columns for this network, and for the method if one of its steps is shown."""
    columns: list[SnapshotColumn | ResultColumn] = [*map(PlanColumn, plan_titles(kind, network))]
    if network.problem_type.is_single_flow:
        has_prices = network.problem_type.has_costs or (step is not None and step.has_prices)
        usual = _SNAPSHOT_COLUMNS.get(kind, ())
        columns += [column for column in usual if has_prices or not column.is_priced]
        if kind == "arc" and step is not None and step.notation.has_kilter_states:
            columns.append(_KILTER)
    else:
        titles = definition_of(network).view_columns.get(kind, ())
        # With all commodities in view, the flow is the load.
        columns += [ResultColumn(each) for each in titles if each != "Load" or layer is not None]
    return columns
