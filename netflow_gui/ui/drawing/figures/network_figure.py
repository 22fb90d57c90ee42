"""The figure of the user's own network: alone, with a starting flow, or with its answer."""

import dataclasses

import numpy as np

from netflow_gui.base.exact_array import ExactArray
from netflow_gui.base.moves import Move
from netflow_gui.base.numbers import show_readable
from netflow_gui.model.network import Network
from netflow_gui.model.tables import Basis
from netflow_gui.solvers.analysis.result_diff import Comparison
from netflow_gui.solvers.analysis.sensitivity.wording import signed
from netflow_gui.solvers.problems.single_flow.messages import cut_sum
from netflow_gui.solvers.results.result import Result
from netflow_gui.solvers.results.solution import Cut, Route
from netflow_gui.solvers.steps.problem_view import fullness_legend, fullness_styles, relative_widths
from netflow_gui.solvers.steps.styles import ArcStyle, Highlight, LegendEntry, Span, Text
from netflow_gui.ui.drawing.figures import notation
from netflow_gui.ui.drawing.figures.figure import Figure, Topology
from netflow_gui.ui.drawing.figures.node_notation import NodeNotation


def network_figure(
    network: Network,
    topology: Topology,
    flows: ExactArray | None = None,
    prices: ExactArray | None = None,
    tolls: ExactArray | None = None,
    outflows: ExactArray | None = None,
) -> Figure:
    arcs, node_notation = network.arc_table, NodeNotation(network, flows, outflows)
    cost_word = network.extras.money.word if network.problem_type.has_costs else ""
    arc_notation = notation.ArcNotation.of(arcs.lower.numerators, arcs.upper.infinite, cost_word)
    amounts = np.zeros(len(arcs)) if flows is None else flows.floats()

    def label(arc: int) -> Text:
        flow = None if flows is None else flows[arc]
        if flow is not None and flow < 0 and arcs.undirected[arc]:
            flow = -flow
        numbers = arc_notation.line(flow, arcs.lower[arc], arcs.upper[arc], arcs.cost[arc])
        terms = notation.terms_line(network, arc, flow)
        return (numbers, terms) if terms else (numbers,)

    def caption(node: int) -> Text:
        lines = [node_notation.amounts_line(node), node_notation.costs_line(node)]
        if prices is not None:
            lines.append(
                notation.price_line(f"π = {show_readable(prices[node])}".replace("= ≈", "≈ "))
            )
        if tolls is not None and tolls[node]:
            lines.append(notation.price_line(f"toll {show_readable(tolls[node])}"))
        return tuple(filter(None, lines))

    keys = [arc_notation.key(flows is not None), *node_notation.keys()]
    keys += notation.terms_keys(network, flows is not None)
    if prices is not None:
        keys.append(notation.price_key("π"))
    if tolls is not None and len(tolls.nonzero()):
        keys.append(
            LegendEntry(notation.price_line("toll"), "added to the arcs out of a full node")
        )
    style = np.where(amounts != 0, ArcStyle.FLOW, ArcStyle.IDLE)
    load = notation.loads(amounts, network)
    if flows is not None and not topology.is_classroom:
        # Where few labels can be read, colour and width must show the bottlenecks and main routes.
        style = fullness_styles(
            amounts != 0, abs(amounts) / np.maximum(arcs.upper.floats(), 1e-300)
        )
        load = relative_widths(amounts, 0)
        keys += fullness_legend(style)
    return Figure(
        topology,
        node_notation.styles(),
        caption,
        arc_style=style,
        load=load,
        dashed=np.zeros(len(arcs), bool),
        arrow=np.where(arcs.undirected, np.sign(amounts), 1),
        label=label,
        legend=tuple(keys),
        numbers=arc_notation.columns,
        ringed=node_notation.used_sites(),
        ring_colour="flow",
    )


def basis_figure(network: Network, topology: Topology) -> Figure:
    """The network with the starting basis that has been picked so far."""
    figure, basis = network_figure(network, topology), network.arc_table.start_basis
    in_tree, is_full = basis == int(Basis.TREE), basis == int(Basis.UPPER)
    count = f"basis: {np.count_nonzero(in_tree)} of {len(network.node_table) - 1} arcs"
    return dataclasses.replace(
        figure,
        arc_style=np.select([in_tree, is_full], [ArcStyle.HEAVY, ArcStyle.FLOW], ArcStyle.IDLE),
        load=np.where(in_tree, notation.HEAVY_LOAD, 0),
        dashed=is_full,
        legend=(
            *figure.legend,
            LegendEntry("heavy", count),
            LegendEntry("dashed", "at upper bound", "flow"),
        ),
    )


def result_figure(result: Result, topology: Topology) -> Figure:
    solution = result.solution
    columns = solution.flows, solution.prices, solution.tolls, solution.net_outflows()
    return with_certificate(network_figure(result.network, topology, *columns), result)


def with_certificate(figure: Figure, result: Result) -> Figure:
    """The figure with the answer's cut or route."""
    if result.solution.route is not None and result.status == "unbounded":
        return _with_route(figure, result.network, result.solution.route)
    return figure if result.solution.cut is None else _with_cut(figure, result, result.solution.cut)


def with_changes(figure: Figure, comparison: Comparison) -> Figure:
    """The figure with the differences from an earlier answer marked."""
    if (changes := comparison.changes) is None or not len(changed := changes.nonzero()):
        return figure
    gains = comparison.gains

    def label(arc: int) -> Text:
        text = figure.label(arc)
        if arc >= len(changes) or not changes[arc]:
            return text
        return (*text, (Span(signed(changes[arc]), "path" if gains[arc] else "cut", bold=True),))

    highlights, legend = [*figure.highlights], [*figure.legend]
    for arcs, word, colour in (
        (changed[gains[changed]], "more", "path"),
        (changed[~gains[changed]], "less", "cut"),
    ):
        if len(arcs):
            highlights.append(Highlight(arcs.tolist(), colour, 0.4))
            legend.append(LegendEntry("highlight", f"{word} than {comparison.old_title}", colour))
    return dataclasses.replace(
        figure, label=label, highlights=tuple(highlights), legend=tuple(legend)
    )


def moves_of(network: Network, route: Route) -> list[Move]:
    tail = network.arc_table.tail
    return [Move(arc, tail[arc] == at) for arc, at in zip(route.arcs, route.nodes, strict=False)]


def _with_cut(figure: Figure, result: Result, cut: Cut) -> Figure:
    colour = "cut" if result.status == "optimal" else "wrong"
    style = figure.arc_style.copy()
    style[cut.arcs] = ArcStyle.CUT if result.status == "optimal" else ArcStyle.WRONG
    if result.status == "optimal":
        meanings = "source side", f"minimum cut: {cut_sum(result.network, cut)}"
    else:
        meanings = "the nodes at fault", f"all that can {'reach' if cut.inward else 'leave'} them"
    keys = [LegendEntry("shade", meanings[0], colour)]
    if len(cut.arcs):
        keys.append(LegendEntry("cut", meanings[1], colour))
    if len(cut.full_nodes):
        keys.append(LegendEntry("ring", "full node, in the cut", colour))
    if len(cut.forced_arcs):
        keys.append(LegendEntry("highlight", "crosses back with a lower bound", colour))
    return dataclasses.replace(
        figure,
        arc_style=style,
        crossed=cut.arcs.tolist(),
        highlights=(Highlight(cut.forced_arcs.tolist(), colour, 0.35),),
        shaded=cut.side.tolist(),
        shade_colour=colour,
        ringed=cut.full_nodes.tolist(),
        ring_colour=colour,
        legend=(*figure.legend, *keys),
    )


def _with_route(figure: Figure, network: Network, route: Route) -> Figure:
    style = figure.arc_style.copy()
    style[list(route.arcs)] = ArcStyle.WRONG
    key = LegendEntry("flowing", f"{'cycle' if route.closed else 'path'} without a limit", "wrong")
    return dataclasses.replace(
        figure,
        arc_style=style,
        flowing=moves_of(network, route),
        flowing_colour="wrong",
        legend=(*figure.legend, key),
    )
