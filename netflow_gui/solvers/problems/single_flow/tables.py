"""An answer as tables, for the command line and for spreadsheets."""

from collections.abc import Iterator, Sequence
from typing import TypeAlias

import numpy as np

from netflow_gui.base.exact_array import ExactArray, common_scale
from netflow_gui.base.graph_search import mask, smaller_side
from netflow_gui.base.int_arrays import Array, widened
from netflow_gui.base.numbers import Number, ratio
from netflow_gui.model.network import Network
from netflow_gui.model.tables import PairTable
from netflow_gui.solvers.analysis.sensitivity.ranging import Sensitivity
from netflow_gui.solvers.analysis.sensitivity.wording import columns
from netflow_gui.solvers.problems.cut_tree.tree import PricedCut
from netflow_gui.solvers.problems.multicommodity.routes import Routes
from netflow_gui.solvers.results.decomposition import decompose, unit_price
from netflow_gui.solvers.results.result import Result

Table: TypeAlias = dict[str, Sequence[str | Number]]


def answer_tables(result: Result, sensitivity: Sensitivity | None = None) -> dict[str, Table]:
    """By their names, the main one first."""
    network, arcs = result.network, result.network.arc_table
    if result.routing is not None and result.mutual_prices is not None:
        return dict(_routing(result.routing, result.mutual_prices.of_limits)) | _blockers(result)
    if result.blockage is not None:
        return _blockers(result)
    if result.capacities is not None and result.achieved is not None:
        needs = network.requirement_table
        return {
            "Links": _ends(network, arcs)
            | {"Capacity": result.capacities, "Cost": list(arcs.cost)},
            "Requirements": _ends(network, needs)
            | {"Required": list(needs.flow), "Achieved": result.achieved},
        } | (
            {"Cuts": _cuts(network, cuts)} if (cuts := result.design and result.design.cuts) else {}
        )
    if (tree := result.cut_tree) is not None:
        names = network.node_table.name
        ends: Table = {"From": names[tree.parent[1:]].tolist(), "To": names[1:].tolist()}
        return {"Tree": ends | {"Maximal flow": list(tree.flow)[1:]}}
    if result.curve is not None:
        return {
            "Curve": dict(zip(("ε", "Maximal flow"), zip(*result.curve, strict=True), strict=True))
        }
    if result.flows is None and result.boundary is None:
        return {}
    tables = {"Arcs": _arcs(result), "Nodes": _nodes(result)}
    return tables if sensitivity is None else tables | dict(_sensitivity(sensitivity))


def _sensitivity(sensitivity: Sensitivity) -> Iterator[tuple[str, Table]]:
    network, shares = sensitivity.result.network, decompose(sensitivity.result)
    numbers: Table = {"Arc": range(1, len(network.arc_table) + 1)}
    table = numbers | _ends(network, network.arc_table)
    table |= {title: [*map(read, sensitivity.arcs)] for title, read in columns(network).items()}
    yield (
        "Sensitivity",
        table | {"Tied": [("yes" if arc.is_tied else "") for arc in sensitivity.arcs]},
    )
    if rows := sensitivity.bottlenecks:
        kept = (title for title in table if not title.startswith(("Lowest", "Highest")))
        ranked: Table = {title: [table[title][row] for row in rows] for title in kept}
        yield "Bottlenecks", {"Bottleneck": range(1, len(rows) + 1)} | ranked
    yield (
        "Routes",
        {
            "Kind": ["cycle" if route.closed else "route" for _, route in shares],
            "Flow": [amount for amount, _ in shares],
            f"Unit {network.extras.money.word}": [unit_price(network, each) for each in shares],
            "Arcs": [" ".join(f"#{arc + 1}" for arc in route.arcs) for _, route in shares],
            "Through": [" → ".join(map(network.node_name, route.nodes)) for _, route in shares],
        },
    )


def proof_of(result: Result) -> str:
    """Why the answer's picture and tables settle the question."""
    if result.status != "optimal":
        return "The marked part of the picture holds the numbers that show this."
    proofs = {
        (
            "A flow cannot exceed the capacity of any cut, and this flow fills the cut that "
            "is marked."
        ): result.boundary,
        (
            "The reduced cost is cost + π(from) − π(to). Every arc with a positive one is at its "
            "lower bound, and every arc with a negative one is full. So no cycle can lower "
            "the cost."
        ): result.price_column,
        (
            "Weigh each blocking limit by σ. Every route passes a weight of 1 or more, if the rest "
            "is put on supplies, demands and commodities' own limits that are used up. So no more "
            "can be delivered than all these charges, weight × limit, and they add up to this flow."
        ): result.blockage,
        (
            "Only full limits have a price U, and with those prices added every route that is "
            "used is a cheapest one for its commodity. So no other routing costs less."
        ): result.routing,
        (
            "Each requirement is achieved. No link costs less than the prices of the cuts that it "
            "crosses, so every design costs at least the cuts' charges, price × requirement. They "
            "add up to this cost."
        ): result.design,
        (
            "Removing an edge of the tree parts the nodes by a cut of that capacity, and a flow "
            "of that value exists between the edge's ends."
        ): result.cut_tree,
        (
            "On each piece of the curve there is a flow of that value and a cut of that capacity."
        ): result.flow_curve,
    }
    return " ".join(text for text, part in proofs.items() if part is not None)


def _ends(network: Network, table: PairTable) -> Table:
    names = network.node_table.name
    return {"From": names[table.tail].tolist(), "To": names[table.head].tolist()}


def _blockers(result: Result) -> dict[str, Table]:
    if result.blockage is None or not (limits := result.blockage.limits):
        return {}
    routes, rates = result.blockage.routes, result.blockage.rates
    upper = [routes.model.upper[limit] for limit in limits]
    rows: list[tuple[str | Number, ...]] = [
        (routes.model.limit_name(limit), most, rate, ratio(rate * most, 1))
        for limit, most, rate in zip(limits, upper, rates, strict=True)
    ]
    rest = routes.amount.sum() - sum(rate * most for rate, most in zip(rates, upper, strict=True))
    if rest and result.is_exact:
        rows.append(("supplies, demands and own limits", "", "", ratio(rest, 1)))
    titles = "Blocking limit", "Upper", "σ", "Charge"
    return {"Blockers": dict(zip(titles, zip(*rows, strict=True), strict=True))}


def _cuts(network: Network, cuts: Sequence[PricedCut]) -> Table:
    required = [cut.requirement(network) for cut in cuts]
    return {
        "Cut round": [", ".join(map(network.node_name, smaller_side(cut.side))) for cut in cuts],
        "Required": required,
        "Price": [cut.price for cut in cuts],
        "Charge": [cut.price * flow for cut, flow in zip(cuts, required, strict=True)],
    }


def _marks(rows: Array, count: int) -> list[str]:
    return ["yes" * each for each in mask(rows, count).tolist()]


def _arcs(result: Result) -> Table:
    network, arcs = result.network, result.network.arc_table
    table = _ends(network, arcs) | ({} if result.flows is None else {"Flow": result.flows})
    table |= {"Lower": list(arcs.lower), "Upper": list(arcs.upper)}
    if network.problem_type.has_costs:
        word, sign = network.extras.money
        table[word.title()] = list(arcs.cost if sign > 0 else -arcs.cost)
    if (reduced := reduced_costs(result)) is not None:
        table["Reduced cost"] = list(reduced)
    if result.boundary:
        table["In cut"] = _marks(result.boundary.arcs, len(arcs))
    return table


def reduced_costs(result: Result) -> ExactArray | None:
    """For an undirected arc, in the direction of its flow."""
    prices, tolls, flows = result.price_column, result.toll_column, result.flow_column
    if prices is None or tolls is None or flows is None:
        return None
    arcs, is_against = result.network.arc_table, flows.numerators < 0
    scale = common_scale(prices, tolls, arcs.cost)
    price, toll, cost = (widened(each.over(scale), 4) for each in (prices, tolls, arcs.cost))
    start, end = np.where(is_against, [arcs.head, arcs.tail], [arcs.tail, arcs.head])
    return ExactArray(cost + (price + toll)[start] - price[end], scale)


def _nodes(result: Result) -> Table:
    names = result.network.node_table.name.tolist()
    table: Table = {"Node": names}
    if "supply" in result.network.problem_type.uses:
        table["Supply"] = list(result.network.supplies())
    for title, values in (
        ("Left over", result.remainders),
        ("Price", result.prices),
        ("Toll", result.tolls),
    ):
        if values:
            table[title] = [values.get(name, 0) for name in names]
    if cut := result.boundary:
        table["Source side" if result.status == "optimal" else "At fault"] = _marks(
            cut.side, len(names)
        )
        table |= {"In cut": _marks(cut.full_nodes, len(names))} if len(cut.full_nodes) else {}
    return table


def _routing(routes: Routes, prices: ExactArray) -> Iterator[tuple[str, Table]]:
    model, network, loads = routes.model, routes.model.network, routes.commodity_flows.loads
    commodities = network.extras.commodities

    def shared(limits: Array) -> Table:
        values = {"Load": loads, "Upper": model.upper, "Price U": prices}
        return {title: list(column.take(limits)) for title, column in values.items()}

    yield (
        "Routes",
        {
            "Commodity": [commodities[each].name for each in routes.commodity.tolist()],
            "Flow": list(routes.amount),
            "Route": [
                " → ".join(map(network.node_name, routes.nodes_of(r))) for r in range(len(routes))
            ],
        },
    )
    yield "Arcs", _ends(network, network.arc_table) | shared(np.arange(model.first_bundle))
    others = model.first_bundle + np.flatnonzero(~model.upper.infinite[model.first_bundle :])
    if len(others):
        yield "Limits", {"Limit": [*map(model.limit_name, others.tolist())], **shared(others)}
