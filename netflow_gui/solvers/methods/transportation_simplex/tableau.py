"""The transportation tableau, with the amounts, the penalties, and u and v in its margins."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

from netflow_gui.solvers.methods.cost_matrix import table_with_margins
from netflow_gui.solvers.methods.transportation_simplex.plan import Plan
from netflow_gui.solvers.reduction.reduced_network import ReducedNetwork
from netflow_gui.solvers.steps.step import ArcMark, RunState, Step
from netflow_gui.solvers.steps.tableau import Cell, Tableau

_STARTING = "Cost in the corner, basic cells circled, and what is left in the margins."
_PIVOTING = "Cost in the corner, (c − u − v) in brackets, basic cells circled."


@dataclass(frozen=True)
class Workings:
    """What the tableau shows at one step, besides the real cells' flows and marks."""

    plan: Plan
    """Only what never changes is read from it."""
    artificial: Mapping[tuple[int, int], int]
    """The flow of each basic artificial cell, by its row and column."""
    left: Sequence[int] = ()
    crossed: Collection[int] = ()
    penalties: Mapping[int, int] | None = None
    prices: Sequence[int] = ()
    loop: Sequence[int] = ()


def show_cost(plan: Plan, value: int) -> str:
    multiple, rest = plan.split_m(value)
    if not multiple:
        return plan.reduction.show_price(rest)
    m_part = {1: "M", -1: "−M"}.get(multiple, f"{multiple}M".replace("-", "−"))
    sign = "+" if rest > 0 else "−"
    return f"{m_part} {sign} {plan.reduction.show_price(abs(rest))}" if rest else m_part


def tableau(reduction: ReducedNetwork, state: RunState, step: Step) -> Tableau:
    workings: Workings = step.workings or Workings(Plan(reduction), {})
    plan, prices, amount = workings.plan, workings.prices, reduction.show_amount
    signs = {move >> 1: "−" if move & 1 else "+" for move in workings.loop}
    artificial_signs = {plan.ends[c]: sign for c, sign in signs.items() if plan.is_artificial(c)}
    marked = {*signs, step.arc, *step.decisive_arcs}

    def route(row: int, column: int) -> Cell:
        """Parallel routes show their flow together, and the terms of the one that matters now."""
        parallel = plan.cells_at.get((row, column), [])
        flow = sum(state.flows[arc] for arc in parallel)
        if (row, column) in workings.artificial:
            sign, extra = artificial_signs.get((row, column), ""), workings.artificial[row, column]
            corner = f"M, beside {amount(flow)}" if flow else "M"
            return Cell(amount(extra), bool(sign), corner=corner, note=sign, circled=True)
        if not parallel:
            return Cell("–", faint=True)
        arc = min(parallel, key=lambda a: (a not in marked, state.marks[a] != ArcMark.HEAVY))
        is_basic = state.marks[arc] == ArcMark.HEAVY
        note = signs.get(arc, "")
        if prices and not is_basic and not note:
            note = f"({show_cost(plan, plan.cost[arc] + prices[row] - prices[column])})"
        limit = "" if reduction.arcs.unlimited[arc] else f" (≤{amount(reduction.upper_of(arc))})"
        return Cell(
            amount(flow) if flow or is_basic else "",
            emphasised=arc in marked,
            corner=reduction.show_price(plan.cost[arc]) + limit,
            note=note,
            circled=is_basic,
            arc=arc,
        )

    def body(at_row: int, at_column: int) -> Cell:
        row, column = plan.rows[at_row], plan.columns[at_column]
        return route(row, column)._replace(
            is_row_crossed=row in workings.crossed, is_column_crossed=column in workings.crossed
        )

    def total(lines: list[int], place: int) -> Cell:
        whole = abs(int(reduction.nodes.supply[lines[place]]))
        left = workings.left[lines[place]] if workings.left else whole
        return Cell(amount(whole), note="" if left == whole else f"{amount(left)} left")

    def dual(lines: list[int], sign: int, place: int) -> Cell:
        return Cell(show_cost(plan, sign * prices[lines[place]]) if prices else "")

    def penalty(lines: list[int], place: int) -> Cell:
        penalties = workings.penalties or {}
        if (value := penalties.get(lines[place])) is None:
            return Cell("")
        return Cell(show_cost(plan, value), emphasised=value == max(penalties.values()))

    right = {"Supply": partial(total, plan.rows)}
    below = {"Demand": partial(total, plan.columns)}
    if workings.penalties is None:
        right["u"], below["v"] = partial(dual, plan.rows, -1), partial(dual, plan.columns, 1)
    else:
        right["Penalty"] = partial(penalty, plan.rows)
        below["Penalty"] = partial(penalty, plan.columns)
    titles = [*map(reduction.node_name, plan.rows)], [*map(reduction.node_name, plan.columns)]
    caption = _STARTING if workings.left else _PIVOTING
    return table_with_margins(titles, body, right, below, caption)
