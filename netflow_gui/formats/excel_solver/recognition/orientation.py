"""Deciding which way the arcs point. Either way gives the same plans, but only one reads rightly.

Afterwards a positive term is a flow that leaves its node, and a negative one a flow that enters.
"""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from fractions import Fraction

from netflow_gui.base.numbers import INFINITY, Number
from netflow_gui.formats.excel_solver.formulas.values import Cell
from netflow_gui.formats.excel_solver.linear_model import Constraint, LinearModel
from netflow_gui.formats.excel_solver.recognition.labels import ArcLabels, Labels
from netflow_gui.formats.excel_solver.recognition.simplify import rescale

_SUPPLY = re.compile("suppl|capac|availab|inventory|offer|oferta|offre|angebot|kapaz", re.I)
_DEMAND = re.compile("demand|requir|need|order|nachfrage|bedarf", re.I)


def orient(
    model: LinearModel,
    nodes: Sequence[Constraint],
    names: Mapping[Constraint, str],
    arc_labels: Mapping[Cell, ArcLabels],
    labels: Labels,
) -> None:
    """Turn one component if the evidence is against it. Each kind only breaks ties of the last."""
    evidence = (
        _unit_tails(nodes),
        _labelled_ends(model, nodes, names, arc_labels, is_listed=True),
        sum(_titled_amount(node, labels) for node in nodes),
        sum({_inequality(node) for node in nodes}),
        _paid_inflows(model, nodes),
        _labelled_ends(model, nodes, names, arc_labels, is_listed=False),
        labels.rows_against_columns(model, nodes),
        next(iter(nodes[0].terms.values()), 1),
    )
    direction = -1 if next(each for each in evidence if each) < 0 else 1
    for node in nodes:
        # If all that leaves a node has one coefficient, its constraint is in other units.
        sizes = set(node.side(direction).values())
        rescale(node, direction / Fraction(sizes.pop() if len(sizes) == 1 else 1))


def _sign(number: Number) -> int:
    return (number > 0) - (number < 0)


def _unit_tails(nodes: Sequence[Constraint]) -> int:
    """Flow counts at an arc's tail, so the tails should be where the coefficients are 1."""
    return -sum(_sign(each) for node in nodes for each in node.terms.values() if abs(each) != 1)


def _labelled_ends(
    model: LinearModel,
    nodes: Sequence[Constraint],
    names: Mapping[Constraint, str],
    arc_labels: Mapping[Cell, ArcLabels],
    is_listed: bool,
) -> int:
    votes = 0
    for node in nodes:
        for key, coefficient in node.terms.items():
            cell = model.variables[key].cell
            if cell and (ends := arc_labels.get(cell)) and ends.is_listed == is_listed:
                agreement = (names[node] == ends.tail) - (names[node] == ends.head)
                votes += agreement * _sign(coefficient)
    return votes


def _titled_amount(node: Constraint, labels: Labels) -> int:
    """An amount under "Supply" should leave its node, and one under "Demand" should enter."""
    titles = " ".join(text for cell in node.limit_cells for text in labels.around(cell))
    meaning = bool(_SUPPLY.search(titles)) - bool(_DEMAND.search(titles))
    return meaning * sum(_sign(end) for end in set(node.limits) if abs(end) != INFINITY)


def _inequality(node: Constraint) -> int:
    """An amount that is a greatest one is usually a supply, and a least one a demand."""
    lower, upper = node.limits
    amount = upper if lower == -INFINITY else lower
    # In an assignment, either side may be the one that is limited to 1.
    return 0 if amount in (-1, 0, 1) else (lower == -INFINITY) - (upper == INFINITY)


def _paid_inflows(model: LinearModel, nodes: Sequence[Constraint]) -> int:
    """What is bought comes from outside the network, and what is sold leaves it."""
    ends = Counter(key for node in nodes for key in node.terms)
    return -sum(
        _sign(coefficient) * _sign(model.variables[key].cost)
        for node in nodes
        for key, coefficient in node.terms.items()
        if ends[key] == 1 and not node.is_one_signed
    )
