"""Candidate links with their costs, requirements as a layer of ties, and a design."""

from collections.abc import Callable, Collection, Sequence

import numpy as np

from netflow_gui.base.int_arrays import Array
from netflow_gui.base.numbers import brief
from netflow_gui.model.network import Network
from netflow_gui.model.pair_edits import dominating_requirements
from netflow_gui.solvers.problems.cut_tree.view import with_cut_between
from netflow_gui.solvers.results.result import Result
from netflow_gui.solvers.steps.problem_view import Focus, Sketch, Tie, shares, words
from netflow_gui.solvers.steps.styles import ArcStyle, Key, Span, Text

MOST_TIES = 21
"""More requirements than this would hide the links, so only those that matter are drawn."""

_MOST_IDLE_LABELS = 30


def draw(network: Network, result: Result | None, focus: Focus) -> Sketch:
    needs, design = network.requirement_table, result and result.design
    rows, meaning = list(range(len(needs))), "requirement"
    picked = [*focus.requirements[:MOST_TIES], *((result and result.unmet) or ())[:MOST_TIES]]
    if len(needs) > MOST_TIES:
        dominating = [] if design else dominating_requirements(network)
        rows = sorted({*dominating[: 3 * MOST_TIES], *picked})
        meaning = f"dominating requirements, of {len(needs):,}"
    ties = [requirement_tie(network, row) for row in rows]
    if result is None or not design:
        unmet = set((result and result.unmet) or ())
        ties = [t._replace(style=ArcStyle.WRONG) if t.requirement in unmet else t for t in ties]
        return with_ties(candidates(network), ties, meaning)
    built, tree = design.capacities, design.tree

    def met(tie: Tie) -> Tie:
        achieved = Span(f" ≤ {brief(tree.between(tie.tail, tie.head))}")
        return tie._replace(text=((*tie.text[0], achieved),))

    sketch = design_sketch(network, built.floats(), lambda arc: brief(built[arc]))
    sketch = with_ties(sketch, list(map(met, ties)), "requirement ≤ flow achieved").replace(
        readings={
            "Capacity": built.__getitem__,
            "Achieved": lambda row: tree.between(int(needs.tail[row]), int(needs.head[row])),
        }
    )
    ends = list(focus.nodes)
    if len(focus.requirements) == 1 and not ends:
        ends = [int(end[focus.requirements[0]]) for end in (needs.tail, needs.head)]
    if len(set(ends)) != 2:
        return sketch
    cut = with_cut_between(sketch, network, built, tree, *ends)
    is_built = built.numerators != 0
    crossed = [arc for arc in cut.crossed if is_built[arc]]
    return cut.replace(style=np.where(is_built, cut.style, sketch.style), crossed=crossed)


def requirement_tie(network: Network, row: int) -> Tie:
    needs = network.requirement_table
    text = words(brief(needs.flow[row]), ink="need")
    return Tie(int(needs.tail[row]), int(needs.head[row]), text, requirement=row)


def with_ties(sketch: Sketch, ties: Sequence[Tie], meaning: str) -> Sketch:
    keys = [Key("dashed", meaning, "need")] if ties else []
    return sketch.replace(ties=ties, legend=(*sketch.legend, *keys))


def candidates(network: Network, dropped: Collection[int] = ()) -> Sketch:
    cost, count = network.arc_table.cost, len(network.arc_table)
    style = np.full(count, ArcStyle.IDLE)
    style[list(dropped)] = ArcStyle.FAINT
    return Sketch(
        label=lambda arc: () if arc in dropped else ((Span(brief(cost[arc]), "ink"),),),
        legend=(Key("line", "link, with its unit cost", "idle"),),
        load=np.zeros(count),
        style=style,
        arrow=np.zeros(count),
    )


def design_sketch(
    network: Network, amounts: Array, capacity: Callable[[int], str], dropped: Collection[int] = ()
) -> Sketch:
    """Links of no capacity recede, and lose their labels when there are many."""
    bare, cost = candidates(network, dropped), network.arc_table.cost
    is_crowded = len(amounts) - len(dropped) > _MOST_IDLE_LABELS

    def label(arc: int) -> Text:
        if arc in dropped or (is_crowded and not amounts[arc]):
            return ()
        ink = "wrong" if amounts[arc] < 0 else "flow" if amounts[arc] else "muted"
        return words(capacity(arc), f" ({brief(cost[arc])})", ink)

    idle = ArcStyle.FAINT if is_crowded else bare.style
    return bare.replace(
        label=label,
        legend=(
            Key(words("capacity", " (unit cost)")[0], ""),
            *([Key("heavy", "negative for now", "wrong")] if (amounts < 0).any() else []),
        ),
        load=shares(np.maximum(amounts, 0), network.requirement_table.flow.floats().max(initial=0)),
        style=np.select([amounts > 0, amounts < 0], [ArcStyle.FLOW, ArcStyle.WRONG], idle),
    )
