"""Choosing the figure for the present state of the document and of the run."""

import dataclasses
from collections.abc import Set

import numpy as np

from netflow_gui.base.moves import as_path
from netflow_gui.model.network import Network
from netflow_gui.solvers.steps.questions import PracticeQuestion
from netflow_gui.solvers.steps.styles import ArcStyle, Detail, Highlight, LegendEntry, Span
from netflow_gui.ui.drawing.figures.figure import Figure, NodeStyle
from netflow_gui.ui.drawing.figures.figure_factory import FigureFactory
from netflow_gui.ui.drawing.figures.hidden_details import without_details
from netflow_gui.ui.drawing.figures.network_figure import (
    basis_figure,
    moves_of,
    network_figure,
    with_changes,
)
from netflow_gui.ui.drawing.figures.residual_figure import residual_arcs, residual_figure
from netflow_gui.ui.drawing.figures.topology import residual_topology
from netflow_gui.ui.session.arc_filter import ArcFilter
from netflow_gui.ui.session.flow_snapshot import FlowSnapshot
from netflow_gui.ui.session.solve_session import SolveSession
from netflow_gui.ui.session.solve_settings import Start


class FigureSelector:
    """Picks the figure to show, and adds the comparison, the practice answer and the filter."""

    def __init__(self, session: SolveSession, arc_filter: ArcFilter):
        self._session, self._arc_filter, self._figures = session, arc_filter, FigureFactory()
        self.hidden_details: Set[Detail] = frozenset()
        self.shows_residual = self._run_wants_residual = False

    def follow_run(self) -> None:
        """Turn to the residual network for a method that works on it, but never in practice."""
        session, snapshot = self._session, self._session.player.snapshot
        is_wanted = bool(snapshot and snapshot.notation.is_on_residual and session.result is None)
        if is_wanted != self._run_wants_residual:
            self.shows_residual = self._run_wants_residual = is_wanted
        self.shows_residual &= session.practice_controller.practice is None

    def figure(self, network: Network) -> Figure:
        figure = without_details(self._whole(network), self.hidden_details)
        arc_filter = self._arc_filter
        if (comparison := self._session.comparison) and not self.shows_residual:
            figure = with_changes(figure, comparison)
        if arc_filter.route is not None and not self.shows_residual:
            figure = dataclasses.replace(figure, flowing=moves_of(network, arc_filter.route))
        if (question := self._session.practice_controller.question) is not None:
            figure = self._with_draft(figure, question)
        if arc_filter.arcs is None or (nodes := arc_filter.nodes) is None:
            return figure
        # What a method has added has the origin -1, and stays.
        arcs = np.append(arc_filter.arcs, True)[figure.topology.arc_origin]
        nodes = np.append(nodes, True)[figure.topology.node_origin] | figure.topology.is_small
        return dataclasses.replace(
            figure,
            arc_style=np.where(arcs, figure.arc_style, ArcStyle.HIDDEN),
            node_style=np.where(nodes, figure.node_style, NodeStyle.HIDDEN),
            legend=(
                *figure.legend,
                LegendEntry((Span("Showing", "foreground", True),), arc_filter.filter.lower()),
            ),
        )

    def _with_draft(self, figure: Figure, question: PracticeQuestion) -> Figure:
        """The figure with the answer that the user has picked so far in practice."""
        practice_controller, replace = self._session.practice_controller, dataclasses.replace
        if (ways := question.path_rules) is not None:
            behind = ways.nodes(practice_controller.draft) or (
                ways.starts if practice_controller.start is None else [practice_controller.start]
            )
            highlights = tuple(each for each in figure.highlights if each.colour != "path")
            return replace(
                figure,
                flowing=as_path(practice_controller.draft),
                ringed=behind,
                ring_colour="path",
                shaded=(),
                highlights=highlights,
            )
        if question.form == "nodes":
            return replace(figure, shaded=practice_controller.draft, shade_colour="cut")
        if question.arc is not None:
            return replace(
                figure, highlights=(Highlight([question.arc], "focus", 0.5),), flowing=()
            )
        return replace(figure, flowing=as_path(question.path)) if question.path else figure

    def _whole(self, network: Network) -> Figure:
        session, player, figures = self._session, self._session.player, self._figures
        if (view := session.view) is not None:
            before = player.previous.view if player.previous and player.blend < 1 else None
            return figures.with_view(network, view, session.result, before, player.blend)
        if self.shows_residual:
            return figures.with_closed(network, self._residual(network))
        if session.result is None and player.snapshot and player.timeline:
            return figures.of_step(
                network, player.timeline.reduction, player.snapshot, player.previous, player.blend
            )
        if session.result is not None or session.settings.start == Start.ZERO:
            return figures.plain(network, session.result)
        topology = figures.own_topology(network)
        if "start_basis" in session.settings.start_columns:
            return figures.with_closed(network, basis_figure(network, topology))
        start = session.settings.starting_network()
        prices = (
            start.node_table.start_price
            if "start_price" in session.settings.start_columns
            else None
        )
        figure = network_figure(network, topology, start.arc_table.start_flow, prices)
        return figures.with_closed(network, figure)

    def _residual(self, network: Network) -> Figure:
        session = self._session
        snapshot = session.snapshot or self._figures.cached(
            "start",
            (network, session.settings.start),
            lambda: FlowSnapshot.at_start(session.settings.starting_network()),
        )
        whole = self._figures.reduction_topology(network, snapshot.reduction)
        forward, backward = residual_arcs(snapshot)
        identity = (whole, forward.tobytes(), backward.tobytes())
        topology = self._figures.cached(
            "residual", identity, lambda: residual_topology(whole, forward, backward)
        )
        figure, result = residual_figure(snapshot, topology), session.result
        if result is None or result.solution.cut is None:
            return figure
        side = np.flatnonzero(np.isin(topology.node_origin, result.solution.cut.side)).tolist()
        colour = "cut" if result.status == "optimal" else "wrong"
        return dataclasses.replace(figure, shaded=side, shade_colour=colour)
