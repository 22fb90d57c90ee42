"""The textbook's two phases, on a tree."""

import math

import numpy as np

from netflow_gui.base.int_arrays import Array, int_array
from netflow_gui.model.tables import Basis
from netflow_gui.solvers.backends.engine import Engine
from netflow_gui.solvers.methods.network_simplex.basis import root_of, rooted
from netflow_gui.solvers.methods.network_simplex.pivot_rules import RULES, Pricing
from netflow_gui.solvers.methods.network_simplex.shifted_network import Shifted, bare_tree, flows_of
from netflow_gui.solvers.methods.network_simplex.tree import plant, set_prices
from netflow_gui.solvers.reduction.reduced_network import ArcKind, NodeKind

_SHORTEST_LIST = 3
_PLANTING = "Setting up the basis"


class Phases:
    """`reduction` has the costs and bounds of the current phase."""

    def __init__(self, shifted: Shifted, rule: str, engine: Engine):
        self._given, self._engine = shifted.reduction, engine
        arcs, count = shifted.reduction.arcs, len(shifted.reduction.nodes)
        self.most_flow, self.root = shifted.most_flow, root_of(shifted.reduction)
        self.artificial = arcs.kind == int(ArcKind.ARTIFICIAL)
        self.has_phase_1 = bool(self.artificial.any())
        self.reduction = self._given
        if self.has_phase_1:
            unit = np.repeat(int_array([self._given.cost_scale]), len(arcs))
            self.reduction = self._given.with_arcs(cost=np.where(self.artificial, unit, 0))
        real = len(arcs) - int(self.artificial.sum())
        candidates = engine.zeros(max(_SHORTEST_LIST, math.isqrt(real) // 2))
        self.pricing = Pricing(RULES.index(rule), real, count, candidates, engine.zeros(4))
        self._plant(shifted.capacities())

    def flows(self) -> Array:
        return flows_of(self.tree, self._engine, self.root) + self._given.arcs.lower

    def begin_phase_2(self) -> None:
        """The real costs return. Artificial arcs that are still basic must stay without flow.

        At an added slack node they all lead to it, so no cycle can use them, and they keep the
        tree strongly feasible. At the user's slack node, or after a person's choice of leaving
        arcs, they get capacity 0.
        """
        tree, engine, arcs = self.tree, self._engine, self._given.arcs
        self.reduction = self._given
        tree.cost[:] = engine.numbers(
            np.where(np.asarray(tree.mirrored, bool), -arcs.cost, arcs.cost)
        )
        hung = np.flatnonzero(self.artificial[engine.array(tree.arc_above)])
        leads_away = (engine.array(tree.room_up)[hung[hung != self.root]] == 0).any()
        if self._given.nodes.kind[self.root] != NodeKind.SLACK or leads_away:
            self.reduction = self._given.with_arcs(unlimited=arcs.unlimited & ~self.artificial)
            for node in hung.tolist():
                tree.room_up[node] = tree.room_down[node] = 0
        engine.call(set_prices, tree, self.root)

    def _plant(self, capacity: Array) -> None:
        arcs, engine = self.reduction.arcs, self._engine
        engine.monitor(_PLANTING)
        order, parent, above = rooted(self.reduction)
        engine.monitor(_PLANTING)
        full, children = np.flatnonzero(arcs.basis == int(Basis.UPPER)), order[1:]
        tail, head, cost = arcs.tail.copy(), arcs.head.copy(), arcs.cost.copy()
        tree = self.tree = bare_tree(engine, tail, head, cost, capacity, full, len(order))
        engine.monitor(_PLANTING)
        flow = (arcs.flow - arcs.lower)[above[children]]
        spare, points_up = capacity[above[children]] - flow, tail[above[children]] == children
        rooms = np.zeros((2, len(order)), spare.dtype)
        rooms[:, children] = np.where(points_up, [spare, flow], [flow, spare])
        tree.parent[:], tree.arc_above[:] = engine.indices(parent), engine.indices(above)
        tree.room_up[:], tree.room_down[:] = map(engine.numbers, rooms)
        engine.monitor(_PLANTING)
        engine.call(plant, tree, engine.indices(order))
