"""Turning constraints into what a network says without a node: bounds, ranges and capacities."""

import math
from collections.abc import Mapping
from fractions import Fraction

from netflow_gui.base.errors import InputError
from netflow_gui.base.numbers import INFINITY, Number, ratio
from netflow_gui.formats.excel_solver.formulas.values import magnitude
from netflow_gui.formats.excel_solver.linear_model import Constraint, LinearModel, Variable

Pattern = frozenset[tuple[int, Number]]


def scaled(number: Number, factor: Number) -> Number:
    """The product, where `number` may be infinite."""
    if isinstance(number, float):
        return number if factor > 0 else -number
    return ratio(number * factor, 1)


def rescale(constraint: Constraint, factor: Number) -> None:
    constraint.terms = {key: scaled(each, factor) for key, each in constraint.terms.items()}
    constraint.constant = scaled(constraint.constant, factor)
    constraint.capacity = scaled(constraint.capacity, magnitude(factor))
    ends = scaled(constraint.lower, factor), scaled(constraint.upper, factor)
    constraint.lower, constraint.upper = sorted(ends)


def pattern_of(terms: Mapping[int, Number]) -> tuple[Pattern, Number]:
    """What all multiples of the terms have in common, and which multiple of it they are."""
    factor = terms[min(terms)]
    return frozenset((key, ratio(each, factor)) for key, each in terms.items()), factor


def apply_bound(model: LinearModel, constraint: Constraint) -> None:
    """Make a constraint with one term a part of its variable's bounds."""
    ((key, coefficient),) = constraint.terms.items()
    variable = model.variables[key]
    lower, upper = sorted(scaled(each, 1 / Fraction(coefficient)) for each in constraint.limits)
    variable.lower, variable.upper = max(variable.lower, lower), min(variable.upper, upper)
    if variable.integrality:
        variable.lower, variable.upper = _rounded_inward(variable.lower, variable.upper)
    if variable.lower > variable.upper:
        raise InputError(
            f"The Solver model has no solution: the constraint {constraint.text} contradicts the "
            "other bounds of its changing cell."
        )


def absorb_bounds(model: LinearModel) -> None:
    """Make bounds of the constraints on one changing cell.

    A formula with one term may be a node with one arc. So it stays, unless it is an inequality on
    a variable that could otherwise be negative.
    """
    kept = []
    for each in model.constraints:
        is_single = len(each.terms) == 1 and not each.must_be_node
        may_give_sign = (
            is_single and each.lower != each.upper and model.variables[min(each.terms)].lower < 0
        )
        if is_single and (each.is_direct or may_give_sign):
            apply_bound(model, each)
        else:
            kept.append(each)
    model.constraints = kept


def drop_idle_terms(model: LinearModel) -> None:
    """Remove the variables that must be 0, and the constraints that then say nothing."""
    for each in model.constraints:
        each.terms = {
            k: value for k, value in each.terms.items() if not is_idle(model.variables[k])
        }
    model.constraints = [
        each
        for each in model.constraints
        if each.terms or not each.limits[0] <= 0 <= each.limits[1]
    ]


def is_idle(variable: Variable) -> bool:
    return variable.lower == variable.upper == 0


def normalise(model: LinearModel) -> None:
    """Divide out a factor that all terms share, and round the limits of a sum of integers."""
    for each in model.constraints:
        if len(sizes := set(map(magnitude, each.terms.values()))) != 1:
            continue
        sign = 1 if each.side(1) else -1
        rescale(each, sign / Fraction(sizes.pop()))
        if all(model.variables[key].integrality for key in each.terms):
            lower, upper = _rounded_inward(*each.limits)
            if lower <= upper:
                each.lower, each.upper = lower + each.constant, upper + each.constant


def merge_ranges(model: LinearModel) -> None:
    """Join constraints on the same sum, such as a least and a greatest demand."""
    first: dict[Pattern, tuple[Constraint, Number]] = {}
    kept = []
    for each in model.constraints:
        # One arc may be the only one at both of its ends.
        if len(each.terms) > 1 and not each.must_be_node:
            pattern, factor = pattern_of(each.terms)
            other, other_factor = first.setdefault(pattern, (each, factor))
            if other is not each and _narrow(other, each, ratio(other_factor, factor)):
                continue
        kept.append(each)
    model.constraints = kept


def _narrow(constraint: Constraint, other: Constraint, factor: Number) -> bool:
    """Two limits that contradict each other stay apart, so that the answer can explain it."""
    lower, upper = sorted(scaled(each, factor) + constraint.constant for each in other.limits)
    lower, upper = max(lower, constraint.lower), min(upper, constraint.upper)
    if lower <= upper:
        constraint.lower, constraint.upper = lower, upper
    return lower <= upper


def find_node_capacities(model: LinearModel) -> None:
    """Make a limit on all that enters or leaves a balanced node that node's capacity."""
    sides: dict[Pattern, tuple[Constraint, Number]] = {}
    for each in model.constraints:
        is_forward = all(model.variables[key].lower >= 0 for key in each.terms)
        if each.limits == (0, 0) and is_forward and not each.is_one_signed:
            for sign in (1, -1):
                pattern, factor = pattern_of(each.side(sign))
                sides[pattern] = each, factor
    kept = []
    for each in model.constraints:
        if len(each.terms) > 1 and not each.must_be_node:
            pattern, factor = pattern_of(each.terms)
            if pattern in sides:
                node, node_factor = sides[pattern]
                least, most = sorted(scaled(end, ratio(node_factor, factor)) for end in each.limits)
                if least <= 0 <= most:
                    node.capacity = min(node.capacity, most)
                    continue
        kept.append(each)
    model.constraints = kept


def _rounded_inward(lower: Number, upper: Number) -> tuple[Number, Number]:
    return (
        lower if lower == -INFINITY else math.ceil(lower),
        upper if upper == INFINITY else math.floor(upper),
    )
