"""Columns of numbers that have no role, although the problem seems to need them."""

from collections.abc import Sequence

from netflow_gui.base.phrases import join_names
from netflow_gui.formats.common.import_options import ImportOptions
from netflow_gui.formats.tables import vocabulary
from netflow_gui.formats.tables.cells import is_value
from netflow_gui.formats.tables.column_roles import (
    AMOUNT_ROLES,
    COST_ROLES,
    DATA,
    MISLEADING,
    chosen_role,
    is_money,
    role_in_words,
)
from netflow_gui.formats.tables.lists.columns import (
    ask_about_column,
    column_key,
    column_name,
    is_index,
)
from netflow_gui.formats.tables.sheet import Region, TableLayout
from netflow_gui.formats.tables.vocabulary import words_in
from netflow_gui.model.network import Network

_SAMPLE = 200
_NO_QUANTITY = frozenset({"id", "no", "nr", "number", "code", "zip", "phone", "year", "index"})
_LIMITS = vocabulary.CAPACITY | vocabulary.UPPER
_INCOME = vocabulary.PROFIT | vocabulary.MERIT | {"price", "prices"}
_RESULTS = frozenset({"total", "reduced", "shadow", "flow", "flows"})


def unused_numbers(region: Region) -> list[int]:
    """Return the columns without a role that hold quantities, as opposed to text or ids."""
    columns = []
    for column, role in enumerate(region.roles):
        title = region.titles[column]
        is_code = words_in(title) & _NO_QUANTITY and not may_raise_question(title)
        if role or is_index(region, column) or is_code:
            continue
        # A graph's attributes are all marked as numbers, so their spelling must decide.
        cells = [str(cell) for cell in region.cells(column, _SAMPLE) if cell]
        is_beside_list = not title and 2 * len(cells) < len(region.body[:_SAMPLE])
        if 2 * sum(map(is_value, cells)) > len(cells) and not is_beside_list:
            columns.append(column)
    return columns


def may_raise_question(title: str) -> bool:
    """Whether numbers under this title would be asked about, if they had no role."""
    telling = _LIMITS | vocabulary.FIXED | vocabulary.SUPPLY | vocabulary.DEMAND
    return is_money(title) or bool(words_in(title) & telling)


def offer_of_attributes(layout: TableLayout) -> list[str]:
    """Say how a graph's unused numbers can become the capacities or costs that it lacks."""
    arcs = layout.region("arc")
    if arcs is None or not (columns := unused_numbers(arcs)):
        return []
    lacking = [] if "upper" in arcs.roles else ["capacity"]
    lacking += [] if COST_ROLES & {*arcs.roles} else ["cost"]
    if not lacking:
        return []
    names = join_names([column_name(arcs, column) for column in columns], most=4)
    what = " or ".join(lacking)
    return [
        f"The arcs have no {what}, and have numbers in {names}. To use one of them, choose its "
        f"role in the window, or add --column NAME={lacking[0]}."
    ]


def check_all_is_read(layout: TableLayout, network: Network, options: ImportOptions) -> None:
    """Ask about unused numbers that look like costs or amounts, since they change the optimum."""
    arcs, nodes = layout.region("arc"), layout.region("node")
    table = network.node_table
    limits = [end for row in table.ranged_rows.tolist() for end in table.supply_range(row)]
    limits += table.supply.take(table.supply.nonzero())
    has_amounts = any(limits) or bool(network.extras.commodities)
    if arcs and has_amounts:
        _check_costs(arcs, options)
    if nodes and not table.role.any() and not network.extras.commodities and not layout.is_graph:
        is_one_sided = any(limits) and (min(limits) >= 0 or max(limits) <= 0)
        is_lacking = is_one_sided or not (has_amounts or AMOUNT_ROLES & {*nodes.roles})
        _check_amounts(nodes, is_lacking, options)


def _check_costs(arcs: Region, options: ImportOptions) -> None:
    has_costs = bool(COST_ROLES & {*arcs.roles})
    if not has_costs and "gain" in arcs.roles:
        column = arcs.roles.index("gain")
        if not chosen_role("arc", arcs.titles, column, options):
            roles = ("gain", "profit")
            _ask(arcs, column, "may be factors on the flow or profits", roles, options)
    for column in unused_numbers(arcs):
        words = words_in(arcs.titles[column])
        if words & _RESULTS and (has_costs or not words & vocabulary.COST):
            continue
        if not has_costs and not words & vocabulary.PLAN:
            reason = "are not used, and the arcs have no costs"
            _ask(arcs, column, reason, ("cost", "upper", DATA), options)
        if words & vocabulary.COST and words & vocabulary.FIXED:
            _ask(arcs, column, "look like fixed costs", ("fixed_cost", DATA), options)
        if words & vocabulary.COST and not _was_chosen(arcs, COST_ROLES, options):
            _ask(arcs, column, "look like costs too", ("cost", DATA), options)
        if words & vocabulary.CAPACITY and "upper" not in arcs.roles:
            _ask(arcs, column, "look like capacities", ("upper", DATA), options)


def _check_amounts(nodes: Region, is_lacking: bool, options: ImportOptions) -> None:
    for column in unused_numbers(nodes):
        words = words_in(nodes.titles[column])
        if words & vocabulary.TOTAL and not is_lacking:
            continue
        if words & vocabulary.FIXED:
            _ask(nodes, column, "look like fixed costs", ("fixed_cost", DATA), options)
        if words & vocabulary.COST or (is_money(nodes.titles[column]) and not words & _INCOME):
            _ask(nodes, column, "look like costs", ("cost", "fixed_cost", DATA), options)
        supply = "supply_max" if words & _LIMITS else "supply"
        if words & vocabulary.SUPPLY and {"supply", supply}.isdisjoint(nodes.roles):
            _ask(nodes, column, "look like supplies", (supply, DATA), options)
        if words & vocabulary.DEMAND and "demand" not in nodes.roles:
            _ask(nodes, column, "look like demands", ("demand", DATA), options)
        if is_lacking:
            reason = "are not used, and supplies or demands are missing"
            _ask(nodes, column, reason, (supply, "demand", DATA), options)
        if words & _LIMITS and not words & MISLEADING:
            _ask(nodes, column, "look like capacities", ("capacity", DATA), options)


def _was_chosen(region: Region, roles: frozenset[str], options: ImportOptions) -> bool:
    columns = range(len(region.titles))
    return any(chosen_role(region.kind, region.titles, at, options) in roles for at in columns)


def _ask(
    region: Region, column: int, reason: str, roles: Sequence[str], options: ImportOptions
) -> None:
    # Only the column tells which of several joined sheets the place is on.
    place, key = region.sheet.place(max(region.header, 0), column), column_key(region, column)
    question = f"{place}: the numbers in {column_name(region, column)} {reason}."
    answers = {_answer(role): {key: role} for role in roles}
    raise ask_about_column(question, region, column, options, answers)


def _answer(role: str) -> str:
    return "Keep them as my own column" if role == DATA else f"Use them as {role_in_words(role)}"
