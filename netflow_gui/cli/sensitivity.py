"""What `--sensitivity` and `--vary` add to an answer."""

from collections.abc import Iterator
from typing import Any

from netflow_gui.base.errors import InputError
from netflow_gui.base.numbers import format_number
from netflow_gui.base.progress import unmonitored
from netflow_gui.solvers.analysis.sensitivity import curves
from netflow_gui.solvers.analysis.sensitivity.ranging import Sensitivity
from netflow_gui.solvers.analysis.summary.text import aligned
from netflow_gui.solvers.results.decomposition import decompose
from netflow_gui.solvers.results.result import Result


def sensitivity_fields(sensitivity: Sensitivity) -> dict[str, Any]:
    result, name = sensitivity.result, sensitivity.result.network.node_name
    arcs = [
        {
            "cost_range": [arc.lowest_cost, arc.highest_cost],
            "more": arc.more._asdict(),
            "less": None if arc.less is None else arc.less._asdict(),
            "tied": arc.is_tied,
        }
        for arc in sensitivity.arcs
    ]
    routes = [
        {"flow": amount, "nodes": [*map(name, route.nodes)], "arcs": list(route.arcs)}
        for amount, route in decompose(result)
    ]
    found = {"unique": sensitivity.is_unique, "bottlenecks": sensitivity.bottlenecks}
    nodes = {
        name(row): {
            "cost_range": [node.lowest_cost, node.highest_cost],
            "more": None if node.more is None else node.more._asdict(),
            "less": None if node.less is None else node.less._asdict(),
        }
        for row, node in sensitivity.nodes.items()
    }
    return found | ({"nodes": nodes} if nodes else {}) | {"arcs": arcs, "routes": routes}


def curves_of(result: Result, number: int) -> dict[str, curves.Polyline]:
    """`number` counts the arcs from 1, as messages and tables do."""
    if not 1 <= number <= (count := len(result.network.arc_table)):
        raise InputError(f"--vary: there is no arc {number}. They are numbered 1 to {count:,}.")
    found = {"capacity": curves.against_capacity(result, number - 1, unmonitored)}
    if result.network.problem_type.has_costs:
        found["cost"] = curves.against_cost(result, number - 1, unmonitored)
    return found


def curve_lines(result: Result, number: int, found: dict[str, curves.Polyline]) -> Iterator[str]:
    network, (word, sign) = result.network, result.network.extras.money
    for name, (corners, before, after) in found.items():
        is_value = name == "capacity" and network.problem_type.maximises_flow
        across, up = sign if name == "cost" else 1, 1 if is_value else sign
        titles = (
            f"{(word if name == 'cost' else name).title()} of {network.arc_name(number - 1)}",
            "Flow value" if is_value else f"Total {word}",
        )
        points = sorted((across * x, up * y) for x, y in corners)
        left, right = [
            "there is no optimum"
            if slope is None
            else f"the slope is {format_number(across * up * slope)}"
            for slope in (before, after)
        ][::across]
        yield ""
        yield from aligned(dict(zip(titles, zip(*points, strict=True), strict=True)))
        yield f"To the left {left}; to the right {right}."
