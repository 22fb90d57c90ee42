"""The columns of the tables that show what a method has found, and cannot be typed in."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from netflow_gui.base.exact_array import Exact
from netflow_gui.base.int_arrays import Array
from netflow_gui.base.numbers import brief, show, show_roughly_too
from netflow_gui.model.network import Network
from netflow_gui.solvers.reduction.kilter import out_of_kilter
from netflow_gui.solvers.steps.problem_view import Sketch
from netflow_gui.ui.document.selection import Kind
from netflow_gui.ui.session.analysis_controller import Insight
from netflow_gui.ui.session.flow_snapshot import Moment


@dataclass(frozen=True)
class Readout:
    title: str
    text: Callable[[Moment, int], str]
    sort_key: Callable[[Moment], Array]
    """For the stage's rows, which begin with the user's."""
    is_priced: bool = True


@dataclass(frozen=True)
class Reading:
    """A column that a sketch or a study fills."""

    title: str

    def text(self, insight: Insight, row: int) -> str:
        read = insight.reading(self.title)
        return show_roughly_too(read(row)) if read else ""

    def order(self, insight: Insight, count: int) -> Array:
        return np.array(sorted(range(count), key=insight.reading(self.title) or int), np.int64)


_READINGS: dict[tuple[str, Kind], tuple[str, ...]] = {
    ("synthesis", "arc"): ("Capacity",),
    ("synthesis", "requirement"): ("Achieved",),
    ("parametric", "arc"): ("Capacity at ε", "Flow"),
    ("multi-commodity", "arc"): ("Flow", "Load", "Price U"),
    ("multi-commodity-max", "arc"): ("Flow", "Load", "Price U"),
}


def users_of(sketch: Sketch | None, arc: int, most: int = 12) -> list[str]:
    """A line for each commodity on the arc, the greatest first."""
    if sketch is None or sketch.traffic is None:
        return []
    commodities = sketch.traffic.sharing.network.extras.commodities
    users = sorted(sketch.traffic.users(arc).items(), key=lambda user: min(user[1], -user[1]))
    lines = [
        f"{commodities[k].name}: {brief(max(flow, -flow))}" + (" (against)" if flow < 0 else "")
        for k, flow in users[:most]
    ]
    return lines + ([f"and {len(users) - most:,} more"] if len(users) > most else [])


def _kilter_text(moment: Moment, arc: int) -> str:
    state, number = moment.kilter(arc)
    if moment.is_quiz:
        return "?"
    return f"{state.symbol} {show(number)}" if state.is_out else state.symbol


def _kilter_rank(moment: Moment) -> Array:
    out = np.flatnonzero(out_of_kilter(moment.stage, moment.flows, moment.reduced))
    ranks = np.zeros(len(moment.flows), np.int64)
    ranks[out[Exact.of(moment.kilter(arc)[1] for arc in out.tolist()).order()]] = 1 + np.arange(
        len(out)
    )
    return ranks


_READOUTS: dict[Kind, tuple[Readout, ...]] = {
    "arc": (
        Readout(
            "Flow",
            lambda moment, arc: show(moment.user_flows[arc]),
            lambda moment: moment.user_flows.numerators,
            is_priced=False,
        ),
        Readout(
            "Reduced cost",
            lambda moment, arc: moment.stage.show_price(moment.reduced[arc]),
            lambda moment: moment.reduced,
        ),
        Readout("Kilter", _kilter_text, _kilter_rank),
    ),
    "node": (
        Readout(
            "Price",
            lambda moment, node: moment.stage.show_price(moment.prices[node]),
            lambda moment: moment.prices,
        ),
    ),
}


def readouts_for(
    kind: Kind, network: Network, method_has_prices: bool
) -> Sequence[Readout | Reading]:
    if not network.question.is_one_flow or kind not in _READOUTS:
        return [Reading(title) for title in _READINGS.get((network.problem, kind), ())]
    has_prices = network.question.has_costs or method_has_prices
    return [readout for readout in _READOUTS[kind] if has_prices or not readout.is_priced]
