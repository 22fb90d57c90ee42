"""Deciding which matrix of a group holds the costs, and what the others hold.

The numbers count first: a plan adds up to the supplies and demands, and the money spent is the
product of a plan and the costs. Headings decide what the numbers leave open.
"""

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from netflow_gui.base.phrases import join_names, quoted
from netflow_gui.formats.tables import vocabulary
from netflow_gui.formats.tables.cells import CURRENCY_SIGN
from netflow_gui.formats.tables.matrices.blocks import CellType, cell_type
from netflow_gui.formats.tables.matrices.groups import Doubt, Findings, Group
from netflow_gui.formats.tables.matrices.margins import AMOUNT_KINDS, Matrix, are_close
from netflow_gui.formats.tables.ranges import ROUTE_ROLES, RoleRange
from netflow_gui.formats.tables.sheet import UnstoredFormula
from netflow_gui.formats.tables.vocabulary import words_in

PRICE_ROLES = ("costs", "profits")
LIMIT_ROLES = ("capacities", "lower-bounds", "fixed-costs")

_PLAN, _SPENT, _DISTANCES = "plan", "spent", "distances"
_MAX_COMPARED = 8
_HIGHEST = vocabulary.UPPER | {"highest", "greatest", "largest"}
_OBJECTIVE = vocabulary.PROFIT | vocabulary.MERIT | {"objective"}


def heading_role(matrix: Matrix) -> tuple[str, str]:
    """Return what the nearest telling heading calls a matrix, and that heading."""
    tab = matrix.block.sheet.title
    # A tab called "Capacities" names its matrix, but one called "Capacity planning" does not.
    is_telling = len(words_in(tab)) == 1 or _role_in(tab) in PRICE_ROLES or _is_of_routes(tab)
    for heading in (*matrix.block.headings, tab if is_telling else ""):
        if role := _role_in(heading):
            return role, heading
    first = matrix.columns.cells(matrix.rows.lines[0])
    return ("costs" if any(map(CURRENCY_SIGN.search, first)) else ""), ""


def _is_of_routes(heading: str) -> bool:
    return bool(words_in(heading) & {"route", "routes", "lane", "lanes", "arc", "arcs"})


def _role_in(heading: str) -> str:
    words = words_in(heading)
    if words & vocabulary.FIXED:
        return "fixed-costs"
    # "Least-cost plan" and "Costs of the plan" head no unit costs.
    if words & {"plan", "solution"} and not words & {"unit", "per"}:
        return _PLAN
    for role, known in (
        ("profits", vocabulary.PROFIT),
        ("costs", vocabulary.COST | vocabulary.RATE),
        (_DISTANCES, vocabulary.DISTANCE if not words & vocabulary.CAPACITY else frozenset()),
        ("lower-bounds", vocabulary.LOWER),
        ("capacities", vocabulary.CAPACITY | vocabulary.UPPER),
        (_PLAN, vocabulary.PLAN),
    ):
        if words & known:
            return role
    in_units = words_in(heading, with_units=True) & (vocabulary.COST | vocabulary.RATE)
    return "costs" if in_units or CURRENCY_SIGN.search(heading) else ""


def choose_roles(group: Group, findings: Findings) -> dict[Matrix, str]:
    """Return the matrices of a group that are read, with their roles. The costs come first."""
    given = {matrix: findings.given_role(matrix.cells) for matrix in group.matrices}
    roles = {matrix: given[matrix] or _evident_role(group, matrix) for matrix in group.matrices}
    for matrix in _products(group):
        roles[matrix] = given[matrix] or _SPENT
    chosen = [matrix for matrix in roles if given[matrix] in PRICE_ROLES]
    candidates = chosen or _candidates(group, roles)
    if not candidates:
        candidates = [_only_choice(group, roles, findings)]
    costs = candidates[0]
    if not chosen:
        if len(candidates) > 1:
            _ask_which_are_costs(candidates, findings)
        roles[costs] = _costs_or_profits(costs, findings)
    for matrix, role in roles.items():
        if matrix not in candidates and role in ("", _DISTANCES):
            _check_unread(group, matrix, costs, role, findings)
    limits = {matrix: role for matrix, role in roles.items() if role in LIMIT_ROLES}
    for one, other in combinations(limits, 2):
        if limits[one] == limits[other]:
            answers = {
                f"Use {kept.cells}": [RoleRange("ignore", dropped.cells)]
                for kept, dropped in ((one, other), (other, one))
            }
            question = f"Both {one.cells} and {other.cells} may be the {limits[one]}."
            findings.doubts.append(Doubt(question, answers))
    if len(roles) > 1 + len(limits):
        findings.notes.append(
            f"The {roles[costs]} are read from row {costs.rows.lines[0] + 1} on, in {costs.cells}."
        )
    return {costs: roles[costs]} | limits


def _evident_role(group: Group, matrix: Matrix) -> str:
    role, heading = heading_role(matrix)
    # The heading of a lone matrix is often about its margins, as "Capacity and demand" is.
    is_of_margins = words_in(heading) & (vocabulary.SUPPLY | vocabulary.DEMAND | {"plant"})
    if len(group.matrices) == 1 and (role != "capacities" or is_of_margins):
        role = "" if role in (*LIMIT_ROLES, _PLAN) else role
    if _is_empty(matrix) or (role not in LIMIT_ROLES and is_plan(group, matrix)):
        return _PLAN
    return role


def _is_empty(matrix: Matrix) -> bool:
    return not any(any(matrix.columns.cells(row)) for row in matrix.rows.lines)


def is_plan(group: Group, matrix: Matrix) -> bool:
    """Whether a matrix meets the amounts on one side exactly, and keeps within the others."""
    values = group.values_of(matrix)
    if min(values.shape) < 2 and len(group.matrices) == 1:
        return False
    meets, keeps = [], []
    for side, sums in zip(group.sides, (values.sum(axis=1), values.sum(axis=0)), strict=True):
        amounts = [
            abs(np.nan_to_num(each.values))
            for each in side.margins
            if each.kind in AMOUNT_KINDS or each.margin.sign
        ]
        meets.append(any(are_close(sums, each) for each in amounts))
        keeps.append(any((sums <= each + 1e-6).all() for each in amounts))
    if len(group.matrices) == 1:
        return all(meets)
    margins = [each.margin for side in group.sides for each in side.margins]
    is_constrained = any(m.matrix is matrix and m.is_left_side and m.is_sum for m in margins)
    return is_constrained or (any(meets) and all(keeps))


def _has_totals(group: Group, matrix: Matrix) -> bool:
    margins = [each.margin for side in group.sides for each in side.margins]
    return any(each.matrix is matrix and each.is_sum for each in margins)


def _resembles_plan(group: Group, matrix: Matrix) -> bool:
    """Whether a matrix has only zeros and ones, or as few routes in use as an optimal plan.

    Blanks alone show nothing, since they may also be forbidden routes.
    """
    values = group.values_of(matrix)
    is_sparse = np.count_nonzero(values) < min(sum(values.shape), values.size - 2)
    has_zeros = (matrix.values == 0).any() or _has_totals(group, matrix)
    return bool(np.isin(values, (0, 1)).all() or (is_sparse and has_zeros))


def _products(group: Group) -> Iterator[Matrix]:
    """Yield the matrices that are a plan times another matrix, cell by cell."""
    values = {matrix: group.values_of(matrix) for matrix in group.matrices[:_MAX_COMPARED]}
    for matrix, product in values.items() if len(values) > 2 else ():
        first = matrix.rows.cell(matrix.rows.lines[0], matrix.columns.lines[0])
        others = [each for each in values if each is not matrix]
        factors = combinations([at for at in others if not are_close(values[at], product)], 2)
        if (isinstance(first, UnstoredFormula) and "*" in first) or any(
            are_close(values[one] * values[other], product)
            and product.any()
            and any(is_plan(group, each) or _resembles_plan(group, each) for each in (one, other))
            for one, other in factors
        ):
            yield matrix


def _candidates(group: Group, roles: dict[Matrix, str]) -> list[Matrix]:
    """Return the different matrices that are the likeliest to be the costs."""
    for wanted in (PRICE_ROLES, (_DISTANCES, "")):
        found = [matrix for matrix, role in roles.items() if role in wanted]
        if wanted == PRICE_ROLES and all(_resembles_plan(group, each) for each in found):
            # A heading such as "Total cost" must not outweigh a full matrix beside it.
            untitled = [matrix for matrix, role in roles.items() if role in ("", _DISTANCES)]
            found += [each for each in untitled if found and not _resembles_plan(group, each)]
        dense = [each for each in found if group.values_of(each).all()]
        if wanted != PRICE_ROLES or len(dense) == 1:
            found = [each for each in found if not _resembles_plan(group, each)] or found
        distinct: list[Matrix] = []
        for matrix in found:
            if not any(are_close(group.values_of(matrix), group.values_of(at)) for at in distinct):
                distinct.append(matrix)
        if distinct:
            return distinct
    # "Shipping plan" may head the whole sheet, and so stand above the costs.
    plans = [matrix for matrix, role in roles.items() if role == _PLAN]
    return [each for each in plans if not is_plan(group, each) and not _resembles_plan(group, each)]


def _only_choice(group: Group, roles: dict[Matrix, str], findings: Findings) -> Matrix:
    """Ask about a group in which nothing looks like costs."""
    matrix = max(roles, key=lambda each: (not _is_empty(each), roles[each] == _PLAN))
    if roles[matrix] in LIMIT_ROLES and findings.given_role(matrix.cells):
        return matrix
    if _is_empty(matrix):
        reason = "is empty"
    elif is_plan(group, matrix):
        reason = "adds up to the supplies and demands, as a plan does"
    else:
        reason = f"is headed {quoted(heading_role(matrix)[1])}"
    question = f"No costs were found: {matrix.cells} {reason}."
    findings.ask_for_role(question, matrix.cells, PRICE_ROLES)
    return matrix


def _ask_which_are_costs(candidates: list[Matrix], findings: Findings) -> None:
    answers = {}
    for matrix in candidates[:_MAX_COMPARED]:
        role = "profits" if heading_role(matrix)[0] == "profits" else "costs"
        others = [RoleRange("ignore", each.cells) for each in candidates if each is not matrix]
        answers[f"{matrix.cells} are the {role}"] = [RoleRange(role, matrix.cells), *others]
    places = join_names([str(matrix.cells) for matrix in candidates])
    findings.doubts.append(Doubt(f"Each of {places} may be the costs.", answers))


def _check_unread(
    group: Group, matrix: Matrix, costs: Matrix, role: str, findings: Findings
) -> None:
    """Ask about a further matrix, unless it is plainly of no concern to the optimum."""
    if are_close(group.values_of(matrix), group.values_of(costs)):
        return
    if role == _DISTANCES:
        heading = words_in(heading_role(costs)[1], with_units=True)
        if not heading & {"mile", "km", "kilometre", "kilometer", "hour"}:
            return
    elif _resembles_plan(group, matrix) or _has_totals(group, matrix):
        return
    question = f"{matrix.cells} has a number for each route, and it is unclear what they are."
    findings.ask_for_role(question, matrix.cells, ("capacities", "fixed-costs", "ignore"))


def _costs_or_profits(matrix: Matrix, findings: Findings) -> str:
    """Decide by the matrix's heading, and by what the rest of the sheet says of the objective."""
    if (given := findings.given_role(matrix.cells)) in ROUTE_ROLES:
        return given
    role, heading = heading_role(matrix)
    texts = [text for text in _texts_around(matrix) if words_in(text, with_units=True)]
    highest = next((text for text in texts if _says_maximise(text)), "")
    lowest = next((text for text in texts if _says_minimise(text)), "")
    labels = (text for text in texts if len(words_in(text)) <= 3)
    profit = next((text for text in labels if words_in(text) & vocabulary.PROFIT), "")
    merit = next((text for text in matrix.block.headings if words_in(text) & vocabulary.MERIT), "")
    says_costs = role == _DISTANCES or words_in(heading) & (vocabulary.COST | vocabulary.RATE)
    if role == "profits":
        evidence, is_clear = heading, not says_costs and not (lowest and not highest)
    elif highest:
        evidence, is_clear = highest, not says_costs and not lowest
    elif says_costs or lowest or not (profit or merit):
        return "costs"
    else:
        evidence, is_clear = profit or merit, False
    if says_costs and lowest and role != "profits":
        return "costs"
    if is_clear:
        findings.notes.append(
            f"Going by {quoted(evidence)}, the cells are profits, and are maximised."
        )
        return "profits"
    question = f"Going by {quoted(evidence)}, {matrix.cells} may be costs or profits."
    findings.ask_for_role(question, matrix.cells, PRICE_ROLES)
    return "costs"


def _texts_around(matrix: Matrix) -> Iterator[str]:
    """Yield the sheet's texts, apart from the matrix and its names."""
    sheet, cells = matrix.block.sheet, matrix.cells
    for row, texts in enumerate(sheet.rows):
        is_inside = row in cells.rows or row == matrix.block.header
        for text in texts[cells.columns.stop :] if is_inside else texts:
            if cell_type(text) is CellType.TEXT:
                yield text
    yield from matrix.block.headings


def _says_maximise(text: str) -> bool:
    words = words_in(text, with_units=True)
    return bool(words & vocabulary.MAXIMISE or (words & _HIGHEST and words & _OBJECTIVE))


def _says_minimise(text: str) -> bool:
    words = words_in(text, with_units=True)
    is_objective = words & (vocabulary.COST | {"objective"})
    return bool(words & vocabulary.MINIMISE or (words & vocabulary.LOWER and is_objective))
