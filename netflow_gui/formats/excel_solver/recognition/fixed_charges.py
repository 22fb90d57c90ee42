"""Reading binary cells that open an arc, a node or more capacity as fixed costs."""

from collections import defaultdict

from netflow_gui.base.numbers import INFINITY, Number
from netflow_gui.formats.excel_solver.formulas.values import Linear
from netflow_gui.formats.excel_solver.linear_model import Constraint, LinearModel
from netflow_gui.formats.excel_solver.recognition.simplify import rescale


def find_fixed_charges(model: LinearModel) -> None:
    """A switch is a binary variable that costs something and only ever loosens its constraints."""
    uses: dict[int, list[Constraint]] = defaultdict(list)
    for constraint in model.constraints:
        for key in constraint.terms:
            uses[key].append(constraint)
    for key, variable in enumerate(model.variables):
        own = uses[key]
        if not variable.is_binary or not own:
            continue
        if variable.lower == variable.upper:
            if all(_loosens(each, key) for each in own):
                _substitute(own, key, int(variable.lower))
        elif variable.cost >= 0 and all(_loosens(each, key) for each in own):
            if all(_forces_zero(model, each, key) for each in own):
                _charge_flows(model, key, own, uses)
            elif len(own) == 1 and not all(model.variables[k].is_binary for k in own[0].terms):
                _charge_added_capacity(model, key, own[0])


def _loosens(constraint: Constraint, key: int) -> bool:
    if constraint.terms[key] < 0:
        return constraint.lower == -INFINITY
    return constraint.upper == INFINITY


def _forces_zero(model: LinearModel, constraint: Constraint, key: int) -> bool:
    """Whether the constraint has the form "a sum of flows ≤ a multiple of the switch"."""
    sign = 1 if constraint.terms[key] < 0 else -1
    flows = constraint.side(sign)
    return (
        0 in constraint.limits
        and 0 < len(flows) == len(constraint.terms) - 1
        and all(model.variables[flow].lower >= 0 for flow in flows)
    )


def _substitute(constraints: list[Constraint], key: int, value: int) -> None:
    for each in constraints:
        shift = each.terms.pop(key) * value
        each.lower, each.upper = each.lower - shift, each.upper - shift


def _charge_flows(
    model: LinearModel, key: int, own: list[Constraint], uses: dict[int, list[Constraint]]
) -> None:
    """Move the switch's cost to the arc or the node that carries the flows which it allows."""
    switch = model.variables[key]
    _substitute(own, key, 1)
    flows = {flow for each in own for flow in each.terms}
    first = model.variables[min(flows)]
    if len(flows) == 1 and first.switch is None:
        first.fixed_cost, first.switch = switch.cost, switch.cell
    else:
        nodes = [each for each in uses[min(flows)] if _carries_only(model, each, flows)]
        # A balance is the node itself, while a sum over one of its sides is only its capacity.
        node = min(nodes, key=lambda each: each.is_one_signed, default=None)
        if node is None:
            terms: dict[int, Number] = dict.fromkeys(sorted(flows), 1)
            node = Constraint(terms, 0, INFINITY, own[0].text, cell=switch.cell)
            model.constraints.append(node)
        node.fixed_cost, node.switch = switch.cost, switch.cell
    switch.cost = switch.upper = 0


def _carries_only(model: LinearModel, constraint: Constraint, flows: set[int]) -> bool:
    """Whether the constraint's node is unused exactly if these flows are all 0."""
    if constraint.switch or any(model.variables[key].lower < 0 for key in constraint.terms):
        return False
    lower, upper = constraint.limits
    if constraint.side(1).keys() == flows:
        return lower >= 0 or constraint.is_one_signed
    return constraint.side(-1).keys() == flows and (upper <= 0 or constraint.is_one_signed)


def _charge_added_capacity(model: LinearModel, key: int, constraint: Constraint) -> None:
    """The switch becomes an arc that brings up to the added amount, at a fixed cost."""
    switch = model.variables[key]
    if constraint.terms[key] > 0:
        rescale(constraint, -1)
    switch.upper, constraint.terms[key] = -constraint.terms[key], -1
    switch.definition = Linear({key: switch.upper})
    switch.fixed_cost, switch.switch = switch.cost, switch.cell
    switch.cost, switch.cell, switch.integrality = 0, None, ""
