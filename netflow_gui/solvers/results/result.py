"""An answer, in terms of the user's network."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, TypeAlias

from netflow_gui.base.exact_array import ExactArray, common_scale
from netflow_gui.base.int_arrays import Array, net_outflow
from netflow_gui.base.numbers import Number
from netflow_gui.model.network import Network
from netflow_gui.solvers.problems.cut_tree.tree import Curve, CutTree, Design
from netflow_gui.solvers.problems.multicommodity.routes import Blockage, Prices, Routes
from netflow_gui.solvers.reduction.warm_start import WarmStart

Status: TypeAlias = Literal["optimal", "infeasible", "unbounded", "feasible"]
"""Only a run that the user stops in the window ends as "feasible"."""


@dataclass(frozen=True, eq=False)
class Cut:
    """A set of nodes and the limits around it. Its arrays hold rows, in order.

    In a minimal cut the set is the source side. In an infeasible network it must send more than
    can leave it, or, if `inward`, receive more than can reach it.
    """

    side: Array
    arcs: Array
    """The arcs whose upper bounds limit the flow."""
    full_nodes: Array
    """The nodes whose capacities limit it."""
    forced_arcs: Array
    """The arcs that cross the other way with a positive lower bound."""
    capacity: Number
    """The upper bounds and node capacities, less the lower bounds."""
    inward: bool = False
    tied: bool = False
    """Whether another cut has the same capacity."""


@dataclass(frozen=True)
class Route:
    """A path or cycle: `arcs[i]` leads from `nodes[i]` to `nodes[i + 1]`."""

    nodes: tuple[int, ...]
    arcs: tuple[int, ...]

    @property
    def closed(self) -> bool:
        return self.nodes[0] == self.nodes[-1]


@dataclass(frozen=True)
class Remedy:
    title: str
    apply: Callable[[Network], Network]
    is_new_document: bool = False


@dataclass(frozen=True, eq=False)
class Result:
    """An answer that its certificate has proved. What does not apply is None."""

    network: Network = field(repr=False)
    algorithm: str
    status: Status
    message: str = ""
    warnings: list[str] = field(default_factory=list)
    cost: Number | None = None
    value: Number | None = None
    flow_column: ExactArray | None = field(default=None, repr=False)
    price_column: ExactArray | None = field(default=None, repr=False)
    toll_column: ExactArray | None = field(default=None, repr=False)
    boundary: Cut | None = field(default=None, repr=False)
    route: Route | None = field(default=None, repr=False)
    remedy: Remedy | None = field(default=None, repr=False)
    design: Design | None = field(default=None, repr=False)
    cut_tree: CutTree | None = field(default=None, repr=False)
    flow_curve: Curve | None = field(default=None, repr=False)
    unmet: list[int] | None = field(default=None, repr=False)
    """The requirements that no links can meet."""
    routing: Routes | None = field(default=None, repr=False)
    mutual_prices: Prices | None = field(default=None, repr=False)
    blockage: Blockage | None = field(default=None, repr=False)
    carried: Number | None = field(default=None, repr=False)
    """The most that fits, where the commodities do not all."""
    is_exact: bool | None = field(default=None, repr=False)
    """For a routing. Every other answer is exact."""
    warm_start: WarmStart | None = field(default=None, repr=False)

    @property
    def problem(self) -> str:
        return self.network.problem

    @cached_property
    def flows(self) -> list[Number] | None:
        """One for each arc; negative against an undirected arc's direction."""
        return None if self.flow_column is None else list(self.flow_column)

    @property
    def profit(self) -> Number | None:
        """The cost's negative, in a network whose costs stand for profits."""
        is_profit = self.network.extras.profits and self.network.problem_type.is_single_flow
        return -self.cost if self.cost is not None and is_profit else None

    @cached_property
    def remainders(self) -> dict[str, Number] | None:
        """In a transportation problem: what origins keep, and (negative) what destinations lack."""
        network, flows = self.network, self.flow_column
        if flows is None or not network.problem_type.is_transportation:
            return None
        arcs, supply = network.arc_table, network.supplies()
        if supply.sum() == 0:
            return {}
        scale = common_scale(flows, supply)
        shipped = net_outflow(arcs.tail, arcs.head, flows.over(scale), len(supply))
        left = ExactArray(supply.over(scale) - shipped, scale)
        return {network.node_name(row): left[row] for row in left.nonzero()}

    @cached_property
    def prices(self) -> dict[str, Number] | None:
        if self.price_column is None:
            return None
        return dict(zip(self.network.node_table.name, self.price_column, strict=True))

    @cached_property
    def tolls(self) -> dict[str, Number] | None:
        """For each node whose capacity has a price, what that adds to the arcs that leave it."""
        if self.toll_column is None:
            return None
        tolls = self.toll_column
        return {self.network.node_name(row): tolls[row] for row in tolls.nonzero()}

    @cached_property
    def cut(self) -> dict[str, object] | None:
        """The minimal cut, or the set that proves infeasibility, as in the JSON answer."""
        if self.boundary is None:
            return None
        cut, name = self.boundary, self.network.node_name
        return {
            "nodes": [name(row) for row in cut.side],
            "arcs": cut.arcs.tolist(),
            "full_nodes": [name(row) for row in cut.full_nodes],
            "capacity": cut.capacity,
            **({"tied": cut.tied} if self.status == "optimal" else {"inward": cut.inward}),
        }

    @cached_property
    def capacities(self) -> list[Number] | None:
        return None if self.design is None else list(self.design.capacities)

    @cached_property
    def achieved(self) -> list[Number] | None:
        """For each requirement, the maximal flow that the design allows between its nodes."""
        if self.design is None:
            return None
        needs = self.network.requirement_table
        return list(map(self.design.tree.between, needs.tail.tolist(), needs.head.tolist()))

    @cached_property
    def tree(self) -> list[dict[str, object]] | None:
        if self.cut_tree is None:
            return None
        name, parent, flow = self.network.node_name, self.cut_tree.parent, self.cut_tree.flow
        return [
            {"between": [name(parent[edge]), name(edge)], "flow": flow[edge]}
            for edge in range(1, len(parent))
        ]

    @property
    def curve(self) -> list[list[Number]] | None:
        return None if self.flow_curve is None else list(map(list, self.flow_curve.corners))

    @cached_property
    def commodity_flows(self) -> dict[str, dict[str, Number]] | None:
        if self.routing is None:
            return None
        flows: list[dict[str, Number]] = [{} for _ in self.network.extras.commodities]
        for arc in range(len(self.network.arc_table)):
            for commodity, flow in self.routing.commodity_flows.users(arc).items():
                flows[commodity][str(arc)] = flow
        names = (each.name for each in self.network.extras.commodities)
        return dict(zip(names, flows, strict=True))

    @cached_property
    def routes(self) -> dict[str, list[dict[str, object]]] | None:
        if (routing := self.routing) is None:
            return None
        names = [each.name for each in self.network.extras.commodities]
        routes: dict[str, list[dict[str, object]]] = {name: [] for name in names}
        for route, commodity in enumerate(routing.commodity.tolist()):
            nodes = [self.network.node_name(node) for node in routing.nodes_of(route)]
            arcs = (routing.moves_of(route) >> 1).tolist()
            routes[names[commodity]].append(
                {"flow": routing.amount[route], "nodes": nodes, "arcs": arcs}
            )
        return routes

    @cached_property
    def limit_prices(self) -> dict[str, dict[str, Number]] | None:
        """The price U of each shared limit that has one."""
        if self.routing is None or self.mutual_prices is None:
            return None
        prices = self.mutual_prices.of_limits
        named: dict[str, dict[str, Number]] = {"arcs": {}, "bundles": {}, "nodes": {}}
        for limit in prices.nonzero().tolist():
            kind, key = self.routing.model.limit_key(limit)
            named[kind][str(key)] = named[kind].get(str(key), 0) + prices[limit]
        return named

    @cached_property
    def blocking(self) -> dict[str, list[object]] | None:
        """The limits that keep more of the commodities from being carried."""
        if self.blockage is None:
            return None
        keys = [*map(self.blockage.routes.model.limit_key, self.blockage.limits)]
        keys += [("arcs", arc) for _, arc in self.blockage.own_limits]
        kinds = ("arcs", "bundles", "nodes")
        return {kind: [key for each, key in dict.fromkeys(keys) if each == kind] for kind in kinds}

    @property
    def cycle(self) -> list[int] | None:
        """The arcs of a negative cycle without a limit."""
        return list(self.route.arcs) if self.route and self.route.closed else None

    @property
    def path(self) -> list[int] | None:
        """The arcs of a path without a limit from a source to a sink."""
        return list(self.route.arcs) if self.route and not self.route.closed else None
