"""The tables beside the layers: the potentials, the labels, and the incidence table."""

from collections.abc import Callable, Mapping

from netflow_gui.base.numbers import Number, magnitude, show, show_short
from netflow_gui.solvers.methods.jewell.incidence import Constraint, IncidenceTable
from netflow_gui.solvers.methods.jewell.layers import Chain, Duals, Layers
from netflow_gui.solvers.methods.jewell.moves import Labels
from netflow_gui.solvers.methods.jewell.wording import Wording
from netflow_gui.solvers.steps.tableau import Cell, Tableau


def potential_table(layers: Layers, duals: Duals, rates: Duals | None) -> Tableau:
    def cell(layer: int, node: int) -> Cell:
        rate = rates.potentials[layer][node] if rates else 0
        text = show_short(duals.potentials[layer][node])
        if rate:
            factor = "" if rate in (1, -1) else show_short(magnitude(rate))
            text += f" {'+' if rate > 0 else '−'} {factor}θ"
        return Cell(text, emphasised=bool(rate))

    caption = "The potentials V + σ·θ." if rates else "The potentials V, a column for each layer."
    return _by_node_and_layer(layers, cell, caption)


def label_table(layers: Layers, labels: Mapping[int, Labels]) -> Tableau:
    words = Wording(layers)

    def cell(layer: int, node: int) -> Cell:
        label = labels.get(layer, {}).get(node)
        return Cell(words.label(label)[1:-1] if label else "", emphasised=label is not None)

    caption = "The labels: from which node / how much / with (+) or against (−) the branch."
    return _by_node_and_layer(layers, cell, caption)


def incidence_tableau(
    layers: Layers,
    table: IncidenceTable,
    goal: str,
    last_row: int | None = None,
    amounts: Mapping[Chain, Number] | None = None,
) -> Tableau:
    """The table while it is filled in down to `last_row`, or whole, or solved with `amounts`."""
    words, count = Wording(layers), len(table.chains)

    def title(constraint: Constraint) -> str:
        if isinstance(constraint.subject, int):
            return words.limit(constraint.subject).removeprefix("the ")
        layer, edge = constraint.subject
        name = words.branch(layers.branches[layer][edge >> 1]).removeprefix("the ")
        return f"L{'⁺⁻'[edge & 1]} {name}"

    def cell(row: int, column: int) -> Cell:
        if row == count:
            limits = [f"{each.relation} {show(each.bound)}" for each in table.constraints]
            return Cell([*limits, "max", "", ""][column], is_margin=True)
        entries = [*(each.entries[row] for each in table.constraints), table.gains[row]]
        texts = [("+" if entry > 0 else "") + show(entry) for entry in entries]
        amount = "?" if amounts is None else show(amounts.get(table.chains[row], 0))
        text = [*texts, show(table.bounds[row]), amount][column]
        is_marked = row == last_row or table.chains[row] in (amounts or ())
        is_filled = last_row is None or row <= last_row
        return Cell(text if is_filled else "", is_marked, text == "0", is_ruled=row == count - 1)

    names = [f"{row}. {words.layer(c.layer)}" for row, c in enumerate(table.chains, 1)]
    return Tableau(
        count + 1,
        len(table.constraints) + 3,
        [*names, "Σ × δ"].__getitem__,
        [*map(title, table.constraints), goal, "δ ≤", "δ"].__getitem__,
        cell,
        f"The incidence table: what a unit on each chain or loop adds to the limits and to {goal}.",
        (-1 if last_row is None else last_row, -1),
    )


def _by_node_and_layer(layers: Layers, cell: Callable[[int, int], Cell], caption: str) -> Tableau:
    words, nodes = Wording(layers), [layers.source, *range(layers.source), layers.sink]
    return Tableau(
        len(nodes),
        len(layers.branches),
        lambda row: words.node(nodes[row]),
        words.layer,
        lambda row, layer: cell(layer, nodes[row])._replace(is_margin=nodes[row] >= layers.source),
        caption,
    )
