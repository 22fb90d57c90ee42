"""Choosing the figure for what the document and the run hold now."""

import dataclasses
import operator
from collections.abc import Callable
from typing import Any

import numpy as np

from netflow_gui.model.network import Network
from netflow_gui.solvers.signs import ArcStyle, Key, Span
from netflow_gui.solvers.sketch import Sketch
from netflow_gui.solvers.stage import Stage
from netflow_gui.ui.canvas.figure import Figure, NodeStyle, Skeleton
from netflow_gui.ui.canvas.network_figure import (
    basis_figure,
    moves_of,
    network_figure,
    result_figure,
    with_changes,
    with_reason,
)
from netflow_gui.ui.canvas.residual_figure import residual_arcs, residual_figure
from netflow_gui.ui.canvas.skeletons import (
    network_skeleton,
    residual_skeleton,
    stage_skeleton,
    tied_skeleton,
)
from netflow_gui.ui.canvas.sketch_figure import sketch_figure, tie_places
from netflow_gui.ui.canvas.step_figure import step_figure
from netflow_gui.ui.lens import Lens
from netflow_gui.ui.run.moment import Moment
from netflow_gui.ui.run.solving import Solving, Start


class _Drawing:
    """Equal for networks that share every column that a skeleton is made from."""

    def __init__(self, network: Network):
        nodes, arcs = network.node_table, network.arc_table
        places = arcs.bend, arcs.label_along, arcs.label_aside
        self._columns = nodes.x, nodes.y, nodes.name, arcs.tail, arcs.head, *places

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Drawing) and all(map(operator.is_, self._columns, other._columns))


class Depiction:
    """It hands out the same skeleton for as long as it can, so that the scene keeps its work."""

    def __init__(self, solving: Solving, lens: Lens):
        self._solving, self._lens = solving, lens
        self._kept: dict[str, tuple[tuple[Any, ...], Any]] = {}
        self.shows_residual = False

    def figure(self, network: Network) -> Figure:
        figure, lens = self._whole(network), self._lens
        if (comparison := self._solving.comparison) and not self.shows_residual:
            figure = with_changes(figure, comparison)
        if lens.route is not None and not self.shows_residual:
            figure = dataclasses.replace(figure, flowing=moves_of(network, lens.route))
        if lens.arcs is None or (nodes := lens.nodes) is None:
            return figure
        # What a method has added has the origin -1, and stays.
        arcs = np.append(lens.arcs, True)[figure.skeleton.arc_origin]
        nodes = np.append(nodes, True)[figure.skeleton.node_origin] | figure.skeleton.is_small
        return dataclasses.replace(
            figure,
            arc_style=np.where(arcs, figure.arc_style, ArcStyle.HIDDEN),
            node_style=np.where(nodes, figure.node_style, NodeStyle.HIDDEN),
            legend=(*figure.legend, Key((Span("Showing", "ink", True),), lens.filter.lower())),
        )

    def _whole(self, network: Network) -> Figure:
        solving, player = self._solving, self._solving.player
        if (sketch := solving.sketch) is not None:
            return self._sketched(sketch, network)
        if self.shows_residual:
            return self._residual(network)
        if solving.result is None and player.moment and player.timeline:
            skeleton = self._on_stage(player.timeline.stage, network)
            return step_figure(player.moment, skeleton, player.previous, player.blend)
        skeleton = self._keep("own", (_Drawing(network),), lambda: network_skeleton(network))
        if solving.result is not None:
            return result_figure(solving.result, skeleton)
        if solving.start == Start.ZERO:
            return network_figure(network, skeleton)
        if "start_basis" in solving.start_columns:
            return basis_figure(network, skeleton)
        start = solving.snapshot()
        prices = start.node_table.start_price if "start_price" in solving.start_columns else None
        return network_figure(network, skeleton, start.arc_table.start_flow, prices)

    def _sketched(self, sketch: Sketch, network: Network) -> Figure:
        player, result = self._solving.player, self._solving.result
        ties = tie_places(sketch.ties), sketch.ties_beside
        skeleton = self._keep(
            "tied", (_Drawing(network), ties), lambda: tied_skeleton(network, *ties)
        )
        before = player.previous.sketch if player.previous and player.blend < 1 else None
        figure = sketch_figure(sketch, network, skeleton, before, player.blend)
        return figure if result is None else with_reason(figure, result)

    def _residual(self, network: Network) -> Figure:
        solving = self._solving
        moment = solving.moment or self._keep(
            "start", (network, solving.start), lambda: Moment.at_start(solving.snapshot())
        )
        whole, (forward, backward) = self._on_stage(moment.stage, network), residual_arcs(moment)
        identity = (whole, forward.tobytes(), backward.tobytes())
        skeleton = self._keep(
            "residual", identity, lambda: residual_skeleton(whole, forward, backward)
        )
        figure, result = residual_figure(moment, skeleton), solving.result
        if result is None or result.boundary is None:
            return figure
        side = np.flatnonzero(np.isin(skeleton.node_origin, result.boundary.side)).tolist()
        ink = "cut" if result.status == "optimal" else "wrong"
        return dataclasses.replace(figure, shaded=side, shade_ink=ink)

    def _on_stage(self, stage: Stage, network: Network) -> Skeleton:
        return self._keep("stage", (stage, network), lambda: stage_skeleton(stage, network))

    def _keep(self, slot: str, identity: tuple[Any, ...], make: Callable[[], Any]) -> Any:
        if slot not in self._kept or self._kept[slot][0] != identity:
            self._kept[slot] = identity, make()
        return self._kept[slot][1]
