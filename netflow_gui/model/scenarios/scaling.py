"""Scaling many numbers by one factor.

A scenario keeps the factor, so that it follows later changes to the base.
"""

from netflow_gui.base.errors import InputError
from netflow_gui.base.numbers import INFINITY, Number, ratio
from netflow_gui.model.edits import Rows, set_extras
from netflow_gui.model.network import Network
from netflow_gui.model.records import Commodity
from netflow_gui.model.scenarios import record_changes, row_changes
from netflow_gui.model.validation import check_rules


def scale_values(network: Network, nodes: Rows, arcs: Rows, column: str, factor: Number) -> Network:
    """Multiply "supply", "cost", "capacity" or "fixed_cost" of the nodes and arcs."""
    _check(factor)
    node_columns = {"supply": ["supply", "supply_min", "supply_max"]}.get(column, [column])
    arc_columns = {"supply": [], "capacity": ["upper"]}.get(column, [column])
    name = network.scenario
    node_table = row_changes.scaled(network.node_table, nodes, node_columns, factor, name)
    arc_table = row_changes.scaled(network.arc_table, arcs, arc_columns, factor, name)
    check_rules(node_table, arc_table)
    return network.replace(node_table=node_table, arc_table=arc_table)


def scale_requirements(network: Network, rows: Rows, factor: Number) -> Network:
    _check(factor)
    table = row_changes.scaled(network.requirement_table, rows, ["flow"], factor, network.scenario)
    return network.replace(requirement_table=table)


def scale_commodities(network: Network, nodes: Rows, sign: int, factor: Number) -> Network:
    """Multiply the commodities' supplies at the nodes, or their demands if `sign` is -1.

    A commodity whose totals agree keeps them so: its other side changes in proportion.
    """
    _check(factor)
    names = set(map(network.node_name, nodes))

    def scaled(commodity: Commodity) -> Commodity:
        amounts = {node: sign * b for node, b in commodity.supply.items()}
        factors = {node: factor for node, b in amounts.items() if b > 0 and node in names}
        if not factors:
            return commodity
        if sum(amounts.values()) == 0:
            total = sum(b for b in amounts.values() if b > 0)
            growth = (factor - 1) * sum(amounts[node] for node in factors)
            factors |= {node: ratio(total + growth, total) for node, b in amounts.items() if b < 0}
        return record_changes.scaled(commodity, factors, network.scenario)

    return set_extras(network, commodities=tuple(map(scaled, network.extras.commodities)))


def _check(factor: Number) -> None:
    if not 0 <= factor < INFINITY:
        raise InputError("A value cannot fall by more than 100%, or rise without end.")
