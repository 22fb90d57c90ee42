"""The steps of section 2, with which both algorithms begin."""

from collections.abc import Iterator
from functools import partial

from netflow_gui.base.moves import Move
from netflow_gui.base.numbers import Number, show, show_short
from netflow_gui.base.phrases import format_route, format_sum, join_names, pluralise
from netflow_gui.model.edits.pair_edits import by_size
from netflow_gui.solvers.methods.gomory_hu_synthesis.preprocessing import (
    PairRequirement,
    Preprocessing,
)
from netflow_gui.solvers.problems.synthesis.view import (
    MAX_EXTRA_EDGES,
    candidates,
    requirement_edge,
    with_extra_edges,
)
from netflow_gui.solvers.steps.problem_view import ExtraEdge, ProblemView, value_label
from netflow_gui.solvers.steps.step import COST, Step
from netflow_gui.solvers.steps.styles import ArcStyle, Highlight, LegendEntry
from netflow_gui.solvers.steps.tableau import Cell, Tableau

LINES = ("grow the dominating requirement tree", "drop the unreasonable links")
_TREE, _LINKS = range(2)


def pair_extra_edge(
    requirement: PairRequirement, style: ArcStyle = ArcStyle.EXTRA_EDGE
) -> ExtraEdge:
    colour = "limit" if style == ArcStyle.EXTRA_EDGE else "muted"
    return ExtraEdge(
        requirement.one,
        requirement.other,
        value_label(show_short(requirement.flow), colour=colour),
        style,
    )


class PreprocessingSteps:
    """Describes the preprocessing as steps."""

    def __init__(self, prepared: Preprocessing):
        self._prepared = prepared
        self._network = prepared.network
        requirements = prepared.network.requirement_table
        self._asked: dict[frozenset[int], Number] = {}
        for row in reversed(by_size(prepared.network)):
            pair = frozenset((int(requirements.tail[row]), int(requirements.head[row])))
            self._asked[pair] = requirements.flow[row]

    def steps(self, first_cost: Number) -> Iterator[Step]:
        prepared, network = self._prepared, self._network
        text = (
            f"Buy capacity on {pluralise(len(prepared.ends), 'candidate link')} so that each of "
            f"{pluralise(len(self._asked), 'requirement')} can flow on its own. Only a maximum "
            "spanning tree of the requirements matters."
        )
        yield Step(
            "start", text, _TREE, 0, view=partial(self._tree_view, 0), measures={COST: first_cost}
        )
        for size, requirement in enumerate(prepared.first_tree, 1):
            text = (
                f"Take {network.pair_name(requirement.one, requirement.other)}, which requires "
                f"{show(requirement.flow)}: the greatest requirement left that closes no loop in "
                "the tree."
            )
            is_last = size == len(prepared.first_tree)
            yield Step("tree", text, _TREE, 0, view=partial(self._tree_view, size), is_key=is_last)
        if raised := [
            pair for pair, flow in prepared.raised.items() if flow > self._asked.get(pair, 0)
        ]:
            text = (
                "A pair gets the least requirement on its path in the tree, at no further cost. "
                f"That raises {join_names(raised, self._describe_raise, most=5)}."
            )
            yield Step("raise", text, _TREE, 0, view=partial(self._raised, raised))
        for count, (link, path) in enumerate(prepared.unreasonable.items()):
            view = partial(self._unreasonable_view, count, link, path)
            text = self._describe_unreasonable(link, path)
            is_last = count + 1 == len(prepared.unreasonable)
            yield Step("unreasonable", text, _LINKS, 0, view=view, is_key=is_last)
        if {requirement.pair for requirement in prepared.tree} != {
            requirement.pair for requirement in prepared.first_tree
        }:
            pairs = join_names(
                prepared.tree, lambda requirement: network.pair_name(*requirement[:2]), most=5
            )
            text = f"Other trees now dominate too. Take the one whose pairs lie closest: {pairs}."
            view = partial(self._with_tree, prepared.tree, len(prepared.unreasonable))
            yield Step("other tree", text, _LINKS, 0, view=view)

    def _describe_raise(self, pair: frozenset[int]) -> str:
        return f"{self._network.pair_name(*sorted(pair))} to {show(self._prepared.raised[pair])}"

    def _describe_unreasonable(self, link: int, path: list[Move]) -> str:
        prepared, network = self._prepared, self._network
        if not path:
            return f"{network.arc_name(link)} is a loop, which crosses no cut. It drops out."
        costs = [prepared.costs[move.arc] for move in path]
        names = format_route(
            [*map(network.node_name, prepared.nodes_along(prepared.ends[link][0], path))]
        )
        return (
            f"{network.arc_name(link)} costs {show(prepared.costs[link])}, and the path {names} "
            f"costs {format_sum([*map(show, costs)], show(sum(costs)))}. It is unreasonable, and "
            "drops out."
        )

    def _tree_view(self, size: int) -> ProblemView:
        prepared = self._prepared
        count = len(self._network.requirement_table)
        rows = list(range(count)) if count <= MAX_EXTRA_EDGES else prepared.tree_rows[:size]
        taken = set(prepared.tree_rows[:size])
        extra_edges = [requirement_edge(self._network, row) for row in rows]
        extra_edges = [
            t._replace(load=0.5, dashed=False) if t.requirement in taken else t for t in extra_edges
        ]
        newest = [len(prepared.ends) + rows.index(row) for row in prepared.tree_rows[:size][-1:]]
        view = with_extra_edges(candidates(self._network), extra_edges, "requirement")
        return view.replace(
            highlights=(Highlight(newest, "focus", 0.5),),
            legend=(*view.legend, LegendEntry("heavy", "dominating tree", "limit")),
            tableau=self._table(
                self._asked, {requirement.pair for requirement in prepared.first_tree[:size]}
            ),
        )

    def _raised(self, raised: list[frozenset[int]]) -> ProblemView:
        prepared = self._prepared
        view = self._with_tree(prepared.first_tree, 0)
        extra_edges = [
            ExtraEdge(
                min(pair),
                max(pair),
                value_label(f"({show_short(prepared.raised[pair])})", colour="limit"),
            )
            for pair in (raised if len(prepared.raised) <= MAX_EXTRA_EDGES else ())
        ]
        if extra_edges:
            view = with_extra_edges(view, [*view.extra_edges, *extra_edges], "(raised)")
        return view.replace(tableau=self._table(prepared.raised, set(raised)))

    def _unreasonable_view(self, count: int, link: int, path: list[Move]) -> ProblemView:
        view = self._with_tree([], count)
        view.style[link] = ArcStyle.WRONG
        keys = (
            LegendEntry("line", "unreasonable", "wrong"),
            LegendEntry("flowing", "the path that beats it", "path"),
        )
        return view.replace(flowing=path, legend=(*view.legend, *keys))

    def _with_tree(self, tree: list[PairRequirement], dropped: int) -> ProblemView:
        view = candidates(self._network, set(list(self._prepared.unreasonable)[:dropped]))
        return view.replace(
            extra_edges=[
                pair_extra_edge(requirement)._replace(load=0.5, dashed=False)
                for requirement in tree
            ],
            legend=(
                *view.legend,
                *([LegendEntry("heavy", "dominating tree", "limit")] if tree else []),
            ),
            tableau=self._table(self._prepared.raised, {requirement.pair for requirement in tree}),
        )

    def _table(
        self, flows: dict[frozenset[int], Number], emphasised: set[frozenset[int]]
    ) -> Tableau:
        def cell(row: int, column: int) -> Cell:
            pair = frozenset((row, column))
            if row == column:
                return Cell("", is_margin=True)
            return Cell(show(flows.get(pair, 0)), pair in emphasised, faint=pair not in flows)

        count = len(self._network.node_table)
        name = self._network.node_name
        return Tableau(count, count, name, name, cell, caption="The requirements r.")
