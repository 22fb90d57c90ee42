"""Proposing the ranges of a file that holds matrices, or saying what is in doubt."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np

from netflow_gui.base.phrases import join_names
from netflow_gui.base.progress import Monitor
from netflow_gui.formats.tables import vocabulary
from netflow_gui.formats.tables.matrices import amounts
from netflow_gui.formats.tables.matrices.blocks import Block, find_blocks, is_numbering
from netflow_gui.formats.tables.matrices.groups import Doubt, Findings, Group, Side, group_matrices
from netflow_gui.formats.tables.matrices.margins import (
    AMOUNT_KINDS,
    Corner,
    Margin,
    Matrix,
    are_close,
    split_block,
)
from netflow_gui.formats.tables.matrices.matrix_roles import (
    LIMIT_ROLES,
    PRICE_ROLES,
    choose_roles,
    heading_role,
)
from netflow_gui.formats.tables.ranges import ROUTE_ROLES, RoleRange
from netflow_gui.formats.tables.sheet import Sheet
from netflow_gui.formats.tables.vocabulary import words_in

_MAX_GROUPS = 30


class MatrixDetector:
    """Finds the blocks of some sheets once, and tries several ways to read them."""

    def __init__(self, sheets: Sequence[Sheet], given: Sequence[RoleRange], monitor: Monitor):
        self._blocks = [block for sheet in sheets for block in find_blocks(sheet, monitor)]
        self._given = given

    def transportation(self, is_forced: bool) -> Findings | None:
        """Return the reading with costs, supplies and demands, if the sheets have all three.

        If it `is_forced`, the last row and column are the amounts for lack of better ones.
        """
        corners = [Corner.KEEP, Corner.IF_EVIDENT, *([Corner.ALWAYS] if is_forced else [])]
        for corner in corners:
            groups, margins = self._groups(self._blocks, corner)
            if networks := _networks(groups, Findings(self._given)):
                return self._read(networks, groups, margins)
        return self._with_outer_amounts(is_forced)

    def costs_alone(self) -> tuple[Findings, bool] | None:
        """Return the reading without amounts, and whether it is clearly an assignment."""
        groups, margins = self._groups(self._blocks, Corner.KEEP)
        if not (groups := self._given_groups(groups) or groups):
            return None
        group = max(groups, key=lambda each: len(each.sides[0]) * len(each.sides[1]))
        findings = Findings(self._given)
        _add_matrices(group, group.sides[0], findings)
        _check_unread([group], groups, margins, findings)
        return findings, _is_assignment(group, findings, is_alone=len(self._blocks) == 1)

    def _groups(self, blocks: Sequence[Block], corner: Corner) -> tuple[list[Group], list[Margin]]:
        parts = [split_block(block, corner) for block in blocks]
        margins = [margin for _, own in parts for margin in own]
        matrices = [matrix for matrix, _ in parts if matrix and not matrix.block.sheet.file]
        return group_matrices(matrices[: 4 * _MAX_GROUPS], margins)[:_MAX_GROUPS], margins

    def _given_groups(self, groups: Sequence[Group]) -> list[Group]:
        role_of = Findings(self._given).given_role
        return [g for g in groups if any(role_of(m.cells) in ROUTE_ROLES for m in g.matrices)]

    def _read(
        self, networks: list[list[Group]], groups: list[Group], margins: list[Margin]
    ) -> Findings:
        pointed_at = [each for each in networks if self._given_groups(each)]
        readings = [_read_network(each, Findings(self._given)) for each in pointed_at or networks]
        findings = readings[0]
        if len(readings) > 1:
            prices = [[at for at in each.ranges if at.role in PRICE_ROLES] for each in readings]
            answers = {f"Read {join_names([at.cells for at in own])}": own for own in prices}
            places = join_names([own[0].cells for own in prices if own])
            findings.doubts.insert(0, Doubt(f"{places} belong to different problems.", answers))
        elif not pointed_at:
            _check_unread(networks[0], groups, margins, findings)
        return findings

    def _with_outer_amounts(self, is_forced: bool) -> Findings | None:
        """Try a first row and column of numbers as the amounts, instead of as names."""
        for block in self._blocks:
            matrix = split_block(block, Corner.KEEP)[0]
            if matrix is None or min(block.header, block.label_column) < 0:
                continue
            axes = matrix.rows, matrix.columns
            totals = [axis.values(axis.label_line).sum() for axis in axes]
            if np.isnan(totals).any() or all(is_numbering(a.cells(a.label_line)) for a in axes):
                continue
            ranges = [RoleRange("costs", matrix.cells)]
            for role, axis in zip(amounts.AMOUNT_ROLES, axes, strict=True):
                ranges.append(RoleRange(role, axis.range_of([axis.label_line])))
            unlabelled = replace(block, header=-1, label_column=-1)
            bare = Matrix(*(replace(axis, block=unlabelled) for axis in axes))
            findings = Findings(self._given)
            group = group_matrices([bare], [])[0]
            _add_matrices(group, group.sides[0], findings)
            for each in ranges[1:]:
                findings.add(*each)
            places = f"{ranges[1].cells} and {ranges[2].cells}"
            if is_forced or (are_close(*totals) and len(self._blocks) == 1):
                findings.notes.append(f"{places} are read as the supplies and the demands.")
            else:
                answers = {"They are supplies and demands": [*findings.ranges]}
                question = f"{places} may be names, or supplies and demands."
                findings.doubts.append(Doubt(question, answers))
            return findings
        return None


def _shares_nodes(side: Side, group: Group) -> bool:
    return any({*side.keys} & {*other.keys} - {""} for other in group.sides)


def _is_inner(side: Side, group: Group, groups: Sequence[Group]) -> bool:
    """Whether all nodes of a side are also on the sides of other groups."""
    elsewhere = {key for each in groups if each is not group for s in each.sides for key in s.keys}
    return bool(side.keys) and elsewhere.issuperset(side.keys)


def _networks(groups: list[Group], findings: Findings) -> list[list[Group]]:
    """Return the sets of groups that make a network with supplies and demands.

    A set has several groups if there is a matrix for each stage, as from plants to depots and
    from depots to customers.
    """

    def is_served(side: Side, group: Group) -> bool:
        other = group.sides[side is group.sides[0]]
        if candidates := amounts.amount_candidates(side, findings):
            return not np.isnan(candidates[0].values).all() or candidates[0].kind in AMOUNT_KINDS
        # With the same nodes on both sides, one list of net supplies serves both.
        has_net = any((each.values < 0).any() for each in other.margins)
        return _is_inner(side, group, kept) or (has_net and {*side.keys} <= {*other.keys})

    kept = [group for group in groups if not _limits_another(group, groups)]
    while unserved := [g for g in kept if not all(is_served(side, g) for side in g.sides)]:
        kept = [group for group in kept if group not in unserved]
    networks: list[list[Group]] = []
    for group in kept:
        linked = [n for n in networks if any(_are_stages(group, other) for other in n)]
        networks = [each for each in networks if each not in linked]
        networks.append([*(other for each in linked for other in each), group])
    return [
        network
        for network in networks
        if any(amounts.amount_candidates(side, findings) for g in network for side in g.sides)
    ]


def _overlap(one: Group, other: Group) -> bool:
    """Whether two groups have routes in common."""
    return any(
        all({*mine.keys} & {*theirs.keys} for mine, theirs in zip(one.sides, sides, strict=True))
        for sides in (other.sides, other.sides[::-1])
    )


def _are_stages(one: Group, other: Group) -> bool:
    return any(_shares_nodes(side, other) for side in one.sides) and not _overlap(one, other)


def _limits_another(group: Group, groups: Sequence[Group]) -> bool:
    """Whether a group only has limits, for some of the routes of another."""
    has_only_limits = all(heading_role(each)[0] in LIMIT_ROLES for each in group.matrices)
    return has_only_limits and any(_overlap(group, each) for each in groups if each is not group)


def _read_network(network: list[Group], findings: Findings) -> Findings:
    origins = _origin_sides(network, findings)
    costs = [_add_matrices(group, origins[group], findings) for group in network]
    for group, matrix in zip(network, costs, strict=True):
        for side in group.sides:
            is_origin = side is origins[group]
            opposite = {
                key
                for other in network
                for each in other.sides
                if other is not group and (each is origins[other]) != is_origin
                for key in each.keys
            }
            if side.keys and opposite.issuperset(side.keys):
                amounts.choose_capacities(side, findings)
            else:
                amounts.choose_amounts(side, amounts.AMOUNT_ROLES[not is_origin], matrix, findings)
            amounts.check_other_margins(side, findings)
    sides = [side for group in network for side in group.sides]
    amounts.check_unknown_titles(sides, findings)
    amounts.check_other_names(sides, findings)
    sheets = {each.block.sheet.key for each in costs}
    stands_alone = any(
        sorted(amounts.is_origin_side(side, findings) for side in group.sides) in ([-3, 3], [-3, 2])
        for group in network
    )
    if len(sheets) > 1 and stands_alone and not findings.given:
        places = join_names([each.cells for each in costs])
        question = f"{places} may be stages of one network, or different problems."
        findings.doubts.insert(0, Doubt(question, {"They are one network": [*findings.ranges]}))
    return findings


def _origin_sides(network: list[Group], findings: Findings) -> dict[Group, Side]:
    """Return the side that each group's routes leave. Without evidence it is the rows."""
    origins: dict[Group, Side] = {}
    for group in network:
        first, second = (amounts.is_origin_side(side, findings) for side in group.sides)
        if len(network) > 1:
            # A depot's capacity does not make it an origin.
            first, second = (
                0 if score == 2 and _is_inner(side, group, network) else score
                for score, side in zip((first, second), group.sides, strict=True)
            )
        if first != second:
            origins[group] = group.sides[first < second]
        elif abs(first) == 3:
            cells = [amounts.amount_candidates(side, findings)[0].cells for side in group.sides]
            what = amounts.AMOUNT_ROLES[first < 0]
            answers = {f"{each} are the supplies": [RoleRange("supplies", each)] for each in cells}
            findings.doubts.append(Doubt(f"Both {join_names(cells)} look like {what}.", answers))
    for _ in network:
        for pair in combinations(network, 2):
            for known, unknown in (pair, pair[::-1]):
                if known in origins and unknown not in origins:
                    origins |= _following(known, origins[known], unknown)
    if len(network) > 1 and len(origins) < len(network):
        cells = [group.matrices[0].cells for group in network]
        findings.doubts.append(Doubt(f"It is unclear which way {join_names(cells)} lead.", {}))
    return {group: origins.get(group, group.sides[0]) for group in network}


def _following(known: Group, origin: Side, group: Group) -> dict[Group, Side]:
    """Nodes that one stage leads to are the origins of the next, and the other way round."""
    for index, side in enumerate(group.sides):
        if _shares_nodes(side, known):
            are_origins_there = {*side.keys} & {*origin.keys}
            return {group: group.sides[1 - index if are_origins_there else index]}
    return {}


def _add_matrices(group: Group, origins: Side, findings: Findings) -> Matrix:
    """Record the matrices of a group that are read, with their names. Return the costs."""
    roles = choose_roles(group, findings)
    for matrix, role in roles.items():
        findings.add(role, matrix.cells)
        findings.ranges += [RoleRange("ignore", cells) for cells in matrix.gaps()]
        for side, axis in zip(group.sides, group.axes_of(matrix), strict=True):
            findings.add_names("origins" if side is origins else "destinations", axis)
    return next(iter(roles))


def _check_unread(
    network: list[Group], groups: list[Group], margins: list[Margin], findings: Findings
) -> None:
    """Read limits that cover only some routes, and ask about other numbers that may matter."""
    sheets = [matrix.block.sheet for group in network for matrix in group.matrices]
    for group in (each for each in groups if each not in network):
        for matrix in group.matrices:
            role = findings.given_role(matrix.cells) or heading_role(matrix)[0]
            if np.isnan(matrix.values).all():
                continue
            if _limits_another(group, network):
                findings.add(role, matrix.cells)
                findings.add_names("names", matrix.rows)
                findings.add_names("names", matrix.columns)
            elif role in ROUTE_ROLES and any(
                _shares_nodes(side, other) for side in group.sides for other in network
            ):
                question = f"{matrix.cells} look like {role}, but their names fit only in part."
                findings.ask_for_role(question, matrix.cells, ["ignore"])
    attached = {m.margin for group in network for side in group.sides for m in side.margins}
    for margin in _stray_amounts(margins, attached):
        if margin.axis.block.sheet.file or any(margin.axis.block.sheet is each for each in sheets):
            cells = margin.axis.range_of([margin.line])
            question = f"{cells} look like supplies or demands, but fit no side of the costs."
            if not findings.given_role(cells):
                findings.ask_for_role(question, cells, ["ignore"])


def _stray_amounts(margins: list[Margin], attached: set[Margin]) -> Iterator[Margin]:
    for margin in margins:
        is_list = len(margin.axis.lines) > 1 or margin.axis.block.sheet.file
        if margin not in attached and margin.kind in AMOUNT_KINDS and is_list:
            yield from [] if margin.is_sum else [margin]


def _is_assignment(group: Group, findings: Findings, is_alone: bool) -> bool:
    """Whether costs without amounts are clearly meant to pair each row with one column."""
    rows, columns = group.sides
    if any(amounts.amount_candidates(side, findings) for side in group.sides):
        return False
    block = group.matrices[0].block
    labels = [
        cell for axis in (rows.axes[0], columns.axes[0]) for cell in axis.cells(axis.label_line)
    ]
    texts = [*block.headings, block.sheet.title, *labels]
    words = frozenset().union(*map(words_in, texts))
    has_plan = any({*np.unique(group.values_of(each))} == {0, 1} for each in group.matrices[1:])
    if has_plan or words & vocabulary.ASSIGNMENT:
        return True
    has_own_names = rows.keys and columns.keys and {*rows.keys}.isdisjoint(columns.keys)
    is_square = len(rows) == len(columns) > 2 and len({*rows.keys}) == len(rows)
    return bool(is_alone and is_square and has_own_names and not words & vocabulary.TRANSPORT)
