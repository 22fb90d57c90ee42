"""Deciding which margins hold the supplies and the demands, and which side supplies."""

from collections.abc import Sequence

import numpy as np

from netflow_gui.base.phrases import join_names, quoted
from netflow_gui.formats.tables import vocabulary
from netflow_gui.formats.tables.matrices.groups import Doubt, Findings, Side, SideMargin
from netflow_gui.formats.tables.matrices.margins import AMOUNT_KINDS, LineKind, Matrix, are_close
from netflow_gui.formats.tables.ranges import RoleRange
from netflow_gui.formats.tables.vocabulary import words_in

AMOUNT_ROLES = ("supplies", "demands")


def amount_candidates(side: Side, findings: Findings) -> list[SideMargin]:
    """Return the different margins that may be a side's amounts, the likeliest first.

    A margin that only adds up a matrix gives way to any other, and so does one full of zeros.
    """
    given = [each for each in side.margins if findings.given_role(each.cells) in AMOUNT_ROLES]
    free = [
        each
        for each in side.margins
        if not findings.given_role(each.cells) and not each.margin.is_left_side
    ]
    signed = [each for each in free if each.margin.sign]
    titled = [each for each in free if each.kind in AMOUNT_KINDS and each not in signed]
    stated = [each for each in titled if not each.margin.is_sum]
    untitled = [
        each
        for each in free
        if each.kind in (LineKind.UNKNOWN, LineKind.UNLABELLED, LineKind.TOTAL)
        and not each.margin.is_sum
    ]
    no_totals = [each for each in untitled if each.kind is not LineKind.TOTAL]
    found = given or [*signed, *stated] or titled or no_totals or untitled
    found = [each for each in found if np.nan_to_num(each.values).any()] or found
    distinct: list[SideMargin] = []
    for margin in sorted(
        found, key=lambda each: (not each.margin.sign, np.isnan(each.values).sum())
    ):
        if not any(are_close(abs(margin.values), abs(each.values)) for each in distinct):
            distinct.append(margin)
    return distinct


def is_origin_side(side: Side, findings: Findings) -> int:
    """Return how strongly a side's amounts say that it supplies, or below 0, that it demands."""
    if not (candidates := amount_candidates(side, findings)):
        return 0
    chosen = candidates[0]
    if role := findings.given_role(chosen.cells):
        return 4 if role == "supplies" and not chosen.is_negated else -4
    kinds = {each.kind for each in side.margins if are_close(each.values, chosen.values)}
    if LineKind.SUPPLY in kinds or LineKind.DEMAND in kinds:
        return 3 if LineKind.SUPPLY in kinds else -3
    if LineKind.CAPACITY in kinds:
        return 2
    return {"<=": 1, ">=": -1}.get(chosen.margin.sign, 0)


def choose_amounts(side: Side, role: str, costs: Matrix, findings: Findings) -> None:
    """Record the supplies or demands of a side, and ask about numbers that rival them."""
    candidates = amount_candidates(side, findings)
    if not candidates:
        return
    chosen = candidates[0]
    if len(candidates) > 1:
        answers = {
            f"{kept.cells} are the {role}": [
                RoleRange("ignore", each.cells) for each in candidates if each is not kept
            ]
            for kept in candidates[:6]
        }
        places = join_names([_described(each) for each in candidates])
        findings.doubts.append(Doubt(f"Each of {places} may be the {role}.", answers))
    _add("supplies" if chosen.is_negated else role, chosen, findings)
    is_clear = chosen.kind in AMOUNT_KINDS or chosen.margin.sign
    if not is_clear and not findings.given_role(chosen.cells):
        findings.untitled.append(f"{_described(chosen)} are read as the {role}")
    for other in side.margins:
        if other.margin.matrix is costs and other not in candidates and _may_be_node(other, chosen):
            question = (
                f"{_described(other)} stand beside the costs, and may belong to another node. If "
                "so, give it a name and move it among the others."
            )
            findings.ask_for_role(question, other.cells, ["ignore"])


def _may_be_node(other: SideMargin, chosen: SideMargin) -> bool:
    """Whether a line beside the costs has an amount of its own, in a margin that crosses it."""
    margin = other.margin
    if other.kind not in (LineKind.UNKNOWN, LineKind.UNLABELLED) or margin.is_sum or margin.sign:
        return False
    if margin.is_left_side or are_close(other.values, chosen.values):
        return False
    block, axis = margin.axis.block, margin.axis
    crossing = {*(block.rows if axis.is_rows else block.columns)} - {*axis.lines}
    return any(axis.cell(line, margin.line) for line in crossing)


def choose_capacities(side: Side, findings: Findings) -> None:
    """Record the capacities of nodes that flow only passes through."""
    found = [each for each in amount_candidates(side, findings) if np.nan_to_num(each.values).any()]
    for margin in found:
        if len(found) == 1 and margin.kind is LineKind.CAPACITY:
            _add("node-capacities", margin, findings)
        elif not findings.given_role(margin.cells):
            question = f"{_described(margin)} belong to nodes that flow passes through."
            findings.ask_for_role(question, margin.cells, ("node-capacities", "ignore"))


def check_other_margins(side: Side, findings: Findings) -> None:
    """Ask about margins that would change the optimum if they were read."""
    for each in side.margins:
        margin = each.margin
        if findings.given_role(each.cells):
            findings.add_names("names", margin.axis, each.lines)
        elif margin.is_sum or margin.is_left_side or margin.sign:
            continue
        elif each.kind is LineKind.COST and np.nan_to_num(each.values).any():
            is_fixed = words_in(margin.label) & vocabulary.FIXED
            roles: Sequence[str] = ("node-fixed-costs" if is_fixed else "node-costs", "ignore")
            question = f"{_described(each)} look like money, and are no part of the matrix."
            findings.ask_for_role(question, each.cells, roles)
        elif each.kind is LineKind.MINIMUM:
            question = (
                f"{_described(each)} look like least amounts. To use them, write each supply or "
                "demand as a range such as 20..80."
            )
            findings.ask_for_role(question, each.cells, ["ignore"])


def check_unknown_titles(sides: Sequence[Side], findings: Findings) -> None:
    """Ask about amounts that only an empty corner suggests, since that may be a forbidden route."""
    chosen = [each for side in sides for each in amount_candidates(side, findings)[:1]]
    if len(chosen) != 2 or are_close(*(np.nansum(each.values) for each in chosen)):
        return
    if all(
        each.kind is LineKind.UNKNOWN
        and each.margin.matrix
        and not (each.margin.sign or findings.given_role(each.cells))
        for each in chosen
    ):
        question = f"{join_names(chosen, _described)} may be supplies and demands, or more costs."
        findings.doubts.append(Doubt(question, {"They are amounts": [*findings.ranges]}))


def check_other_names(sides: Sequence[Side], findings: Findings) -> None:
    """Ask about a supply or demand whose name has no row or column of costs."""
    chosen = [each.margin for side in sides for each in amount_candidates(side, findings)[:1]]
    for margin in dict.fromkeys(chosen):
        axis = margin.axis
        read = {
            at
            for side in sides
            for each in side.margins
            if each.margin is margin
            for at in each.lines
        }
        known = {key for side in sides for key in side.keys}
        for line, key, value in zip(axis.lines, axis.keys, margin.values, strict=False):
            if line not in read and key not in known and np.nan_to_num(value):
                cell, name = axis.range_of([margin.line], [line]), axis.cell(line, axis.label_line)
                question = f"{cell} is an amount for {quoted(name)}, which has no costs."
                findings.ask_for_role(question, cell, ["ignore"])


def _add(role: str, margin: SideMargin, findings: Findings) -> None:
    findings.add(role, margin.cells)
    findings.add_names("names", margin.margin.axis, margin.lines)


def _described(margin: SideMargin) -> str:
    label = margin.margin.label
    return f"{margin.cells} ({quoted(label)})" if label else str(margin.cells)
