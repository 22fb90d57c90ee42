"""The figures of a network, for the canvas and for exports alike."""

import operator
from collections.abc import Callable
from typing import Any

from netflow_gui.model.network import Network
from netflow_gui.solvers.reduction.reduced_network import Stage
from netflow_gui.solvers.results.result import Result
from netflow_gui.solvers.steps.problem_view import Sketch
from netflow_gui.ui.drawing.figures.figure import Figure, Skeleton
from netflow_gui.ui.drawing.figures.network_figure import network_figure, result_figure, with_reason
from netflow_gui.ui.drawing.figures.problem_view_figure import sketch_figure, tie_places
from netflow_gui.ui.drawing.figures.step_figure import step_figure
from netflow_gui.ui.drawing.figures.topology import network_skeleton, stage_skeleton, tied_skeleton
from netflow_gui.ui.session.flow_snapshot import Moment


class _Drawing:
    """Equal for networks that share every column that a skeleton is made from."""

    def __init__(self, network: Network):
        nodes, arcs = network.node_table, network.arc_table
        places = arcs.bend, arcs.label_along, arcs.label_aside
        self._columns = nodes.x, nodes.y, nodes.name, arcs.tail, arcs.head, *places

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Drawing) and all(map(operator.is_, self._columns, other._columns))


class Figures:
    """It hands out the same skeleton for as long as it can, so that a scene keeps its work."""

    def __init__(self) -> None:
        self._kept: dict[str, tuple[tuple[Any, ...], Any]] = {}

    def plain(self, network: Network, result: Result | None) -> Figure:
        skeleton = self.own_skeleton(network)
        return result_figure(result, skeleton) if result else network_figure(network, skeleton)

    def of_step(
        self,
        network: Network,
        stage: Stage,
        moment: Moment,
        before: Moment | None = None,
        blend: float = 1,
    ) -> Figure:
        return step_figure(moment, self.stage_skeleton(network, stage), before, blend)

    def sketched(
        self,
        network: Network,
        sketch: Sketch,
        result: Result | None,
        before: Sketch | None = None,
        blend: float = 1,
    ) -> Figure:
        ties = tie_places(sketch.ties), sketch.ties_beside
        skeleton = self.keep(
            "tied", (_Drawing(network), ties), lambda: tied_skeleton(network, *ties)
        )
        figure = sketch_figure(sketch, network, skeleton, before, blend)
        return figure if result is None else with_reason(figure, result)

    def own_skeleton(self, network: Network) -> Skeleton:
        return self.keep("own", (_Drawing(network),), lambda: network_skeleton(network))

    def stage_skeleton(self, network: Network, stage: Stage) -> Skeleton:
        return self.keep("stage", (stage, network), lambda: stage_skeleton(stage, network))

    def keep(self, slot: str, identity: tuple[Any, ...], make: Callable[[], Any]) -> Any:
        if slot not in self._kept or self._kept[slot][0] != identity:
            self._kept[slot] = identity, make()
        return self._kept[slot][1]
