"""The plan that came with a network, as the one in a workbook's changing cells does."""

from collections.abc import Iterator

from netflow_gui.base.numbers import Number, rounded, show
from netflow_gui.model.network import Network
from netflow_gui.model.tables import Role

STORED_FLOW = "Stored flow"
"""The title of the user's column that holds it."""


def stored_plan_warnings(
    network: Network, cost: Number | None, value: Number | None
) -> Iterator[str]:
    """Tell if the stored plan is worse than an optimum with that cost or that flow value."""
    if (flows := _stored_flows(network)) is None:
        return
    if network.problem_type.maximises_flow and value is not None:
        word, sign, stored, best = "flow value", -1, -_value(network, flows), -value
    elif cost is not None:
        (word, sign), stored, best = network.extras.money, _cost(network, flows), cost
    else:
        return
    # Solver calculates in floating point, so its plan is only nearly what it stands for.
    if (stored - best) * 10**6 > max(best, -best, 1):
        yield (
            f"The plan stored in the workbook is not optimal: its {word} is "
            f"{show(rounded(sign * stored, 10))}, against {show(rounded(sign * best, 10))}."
        )


def _stored_flows(network: Network) -> list[Number] | None:
    """The stored plan, if every arc has a flow in it."""
    flows = []
    for row in network.arc_table.data:
        if not row or isinstance(flow := row.get(STORED_FLOW, ""), str):
            return None
        flows.append(flow)
    return flows or None


def _cost(network: Network, flows: list[Number]) -> Number:
    arcs, nodes = network.arc_table, network.node_table
    used = [row for row, flow in enumerate(flows) if flow]
    used_nodes = {*arcs.tail[used].tolist(), *arcs.head[used].tolist()}
    variable = sum(flows[row] * (arcs.cost[row] + nodes.cost[int(arcs.tail[row])]) for row in used)
    fixed = [*(arcs.fixed_cost[row] for row in used), *(nodes.fixed_cost[n] for n in used_nodes)]
    return variable + sum(fixed)


def _value(network: Network, flows: list[Number]) -> Number:
    arcs, is_source = network.arc_table, (network.node_table.role == Role.SOURCE).astype(int)
    signs = (is_source[arcs.tail] - is_source[arcs.head]).tolist()
    return sum(sign * flow for sign, flow in zip(signs, flows, strict=True))
