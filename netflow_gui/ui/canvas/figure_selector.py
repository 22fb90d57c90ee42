"""Choosing the figure for what the document and the run hold now."""

import dataclasses

import numpy as np

from netflow_gui.model.network import Network
from netflow_gui.solvers.methods.labelling.moves import as_path
from netflow_gui.solvers.steps.questions import Question
from netflow_gui.solvers.steps.styles import ArcStyle, Glow, Key, Span
from netflow_gui.ui.drawing.figures.figure import Figure, NodeStyle
from netflow_gui.ui.drawing.figures.figure_factory import Figures
from netflow_gui.ui.drawing.figures.network_figure import (
    basis_figure,
    moves_of,
    network_figure,
    with_changes,
)
from netflow_gui.ui.drawing.figures.residual_figure import residual_arcs, residual_figure
from netflow_gui.ui.drawing.figures.topology import residual_skeleton
from netflow_gui.ui.session.arc_filter import Lens
from netflow_gui.ui.session.flow_snapshot import Moment
from netflow_gui.ui.session.solve_session import Solving, Start


class Depiction:
    def __init__(self, solving: Solving, lens: Lens):
        self._solving, self._lens, self._figures = solving, lens, Figures()
        self.shows_residual = False

    def figure(self, network: Network) -> Figure:
        figure, lens = self._whole(network), self._lens
        if (comparison := self._solving.comparison) and not self.shows_residual:
            figure = with_changes(figure, comparison)
        if lens.route is not None and not self.shows_residual:
            figure = dataclasses.replace(figure, flowing=moves_of(network, lens.route))
        if (question := self._solving.coach.question) is not None:
            figure = self._with_draft(figure, question)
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

    def _with_draft(self, figure: Figure, question: Question) -> Figure:
        coach, replace = self._solving.coach, dataclasses.replace
        if (ways := question.ways) is not None:
            behind = ways.nodes(coach.draft) or (
                ways.starts if coach.start is None else [coach.start]
            )
            glows = tuple(glow for glow in figure.glows if glow.ink != "path")
            return replace(
                figure,
                flowing=as_path(coach.draft),
                ringed=behind,
                ring_ink="path",
                shaded=(),
                glows=glows,
            )
        if question.form == "nodes":
            return replace(figure, shaded=coach.draft, shade_ink="cut")
        if question.arc is not None:
            return replace(figure, glows=(Glow([question.arc], "focus", 0.5),), flowing=())
        return replace(figure, flowing=as_path(question.path)) if question.path else figure

    def _whole(self, network: Network) -> Figure:
        solving, player, figures = self._solving, self._solving.player, self._figures
        if (sketch := solving.sketch) is not None:
            before = player.previous.sketch if player.previous and player.blend < 1 else None
            return figures.sketched(network, sketch, solving.result, before, player.blend)
        if self.shows_residual:
            return self._residual(network)
        if solving.result is None and player.moment and player.timeline:
            return figures.of_step(
                network, player.timeline.stage, player.moment, player.previous, player.blend
            )
        if solving.result is not None or solving.start == Start.ZERO:
            return figures.plain(network, solving.result)
        skeleton = figures.own_skeleton(network)
        if "start_basis" in solving.start_columns:
            return basis_figure(network, skeleton)
        start = solving.snapshot()
        prices = start.node_table.start_price if "start_price" in solving.start_columns else None
        return network_figure(network, skeleton, start.arc_table.start_flow, prices)

    def _residual(self, network: Network) -> Figure:
        solving = self._solving
        moment = solving.moment or self._figures.keep(
            "start", (network, solving.start), lambda: Moment.at_start(solving.snapshot())
        )
        whole, (forward, backward) = (
            self._figures.stage_skeleton(network, moment.stage),
            residual_arcs(moment),
        )
        identity = (whole, forward.tobytes(), backward.tobytes())
        skeleton = self._figures.keep(
            "residual", identity, lambda: residual_skeleton(whole, forward, backward)
        )
        figure, result = residual_figure(moment, skeleton), solving.result
        if result is None or result.boundary is None:
            return figure
        side = np.flatnonzero(np.isin(skeleton.node_origin, result.boundary.side)).tolist()
        ink = "cut" if result.status == "optimal" else "wrong"
        return dataclasses.replace(figure, shaded=side, shade_ink=ink)
