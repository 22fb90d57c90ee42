"""Constraints that are a part of other constraints, as last month's stock is of this month's.

The inner sum becomes a variable of its own, which is an arc from the inner node to the outer one.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence

from netflow_gui.base.numbers import Number, ratio
from netflow_gui.formats.excel_solver.formulas.values import Cell, FormulaError, Linear
from netflow_gui.formats.excel_solver.linear_model import Constraint, LinearModel, Variable


def link_nested(
    model: LinearModel, objective_in_terms_of: Callable[[Sequence[Cell]], Linear]
) -> None:
    pairs = _nested_pairs(model)
    inners = dict.fromkeys(inner for inner, _, _ in pairs)
    # The last month's stock is within no other sum, so its arc leaves the network.
    last_stocks = dict.fromkeys(
        outer
        for _, outer, _ in pairs
        if outer not in inners and outer.constant and outer.lower >= 0 and not outer.must_be_node
    )
    links = dict(enumerate([*inners, *last_stocks], len(model.variables)))
    model.variables += [_link(model, inner) for inner in links.values()]
    _move_costs(model, links, objective_in_terms_of)
    # Outer constraints come first, while their inner ones still have all their terms.
    for key, (inner, outer, factor) in zip(links, pairs, strict=False):
        for term in inner.terms:
            del outer.terms[term]
        outer.terms[key] = factor
        outer.constant -= factor * inner.constant
    for key, inner in links.items():
        inner.terms[key] = -1
        inner.lower = inner.upper = 0


def _link(model: LinearModel, inner: Constraint) -> Variable:
    is_positive = all(
        each > 0 and model.variables[key].lower >= 0 for key, each in inner.terms.items()
    )
    lower = inner.lower
    if is_positive and inner.constant >= 0 and inner.upper >= 0:
        lower = max(lower, 0)
    return Variable(None, lower, inner.upper, definition=Linear(dict(inner.terms), inner.constant))


def _nested_pairs(model: LinearModel) -> list[tuple[Constraint, Constraint, Number]]:
    """Each inner constraint, its outer one, and how many times that holds it. Large ones first."""
    uses = Counter(key for each in model.constraints for key in each.terms)
    by_size = sorted(model.constraints, key=lambda each: len(each.terms))
    unplaced: dict[int, list[Constraint]] = defaultdict(list)
    pairs = []
    for outer in by_size:
        taken = set[int]()
        candidates = [each for key in outer.terms for each in unplaced[key]]
        for inner in sorted(candidates, key=lambda each: -len(each.terms)):
            if taken.isdisjoint(inner.terms) and (factor := _multiple(model, inner, outer)):
                pairs.append((inner, outer, factor))
                taken.update(inner.terms)
                unplaced[min(inner.terms)].remove(inner)
        is_bound = len(outer.terms) == 1 and not outer.constant and not outer.must_be_node
        if not is_bound and any(uses[key] > 1 for key in outer.terms):
            unplaced[min(outer.terms)].append(outer)
    return pairs[::-1]


def _multiple(model: LinearModel, inner: Constraint, outer: Constraint) -> Number:
    """How many times `outer` holds `inner`, or 0 if it does not."""
    if not inner.terms.keys() <= outer.terms.keys():
        return 0
    # A capacity or a fixed cost needs the flow through its node to stay what it is.
    is_plain_sum = (
        inner.is_one_signed
        and not inner.constant
        and all(model.variables[key].lower >= 0 for key in inner.terms)
    )
    if (inner.must_be_node or outer.must_be_node) and not is_plain_sum:
        return 0
    factors = {ratio(outer.terms[key], each) for key, each in inner.terms.items()}
    return factors.pop() if len(factors) == 1 else 0


def _move_costs(
    model: LinearModel,
    links: dict[int, Constraint],
    objective_in_terms_of: Callable[[Sequence[Cell]], Linear],
) -> None:
    """Put what the objective pays for a linked cell, such as a cost of holding stock, on its arc.

    The link equals its sum, so any cost can move from the one to the other without changing a
    plan's total.
    """
    keys = {inner.cell: key for key, inner in links.items() if inner.cell and not inner.is_direct}
    try:
        costs = objective_in_terms_of(list(keys)).terms
    except FormulaError:
        return
    for index, key in enumerate(keys.values(), len(model.variables) - len(links)):
        inner, cost = links[key], costs.get(index, 0)
        model.variables[key].cost += cost
        model.constant -= cost * inner.constant
        for term, coefficient in inner.terms.items():
            model.variables[term].cost -= cost * coefficient
