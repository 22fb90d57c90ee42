"""The textbook's two phases, on a tree."""

import math

import numpy as np

from netflow_gui.base.int_arrays import Array, int_array
from netflow_gui.model.tables import Basis
from netflow_gui.solvers.backends.engine import Engine
from netflow_gui.solvers.methods.network_simplex.basis import root_of, tree_structure
from netflow_gui.solvers.methods.network_simplex.pivot_rules import RULES, Pricing
from netflow_gui.solvers.methods.network_simplex.shifted_network import (
    ShiftedNetwork,
    empty_tree,
    flows_of,
)
from netflow_gui.solvers.methods.network_simplex.tree import build_thread, set_prices
from netflow_gui.solvers.reduction.reduced_network import ArcKind, NodeKind

_MIN_CANDIDATES = 3
_SETTING_UP = "Setting up the basis"


class Phases:
    """The state of the two-phase method. `reduction` has the current phase's costs and bounds."""

    def __init__(self, shifted: ShiftedNetwork, rule: str, engine: Engine):
        self._given = shifted.reduction
        self._engine = engine
        arcs = shifted.reduction.arcs
        count = len(shifted.reduction.nodes)
        self.flow_bound = shifted.flow_bound
        self.root = root_of(shifted.reduction)
        self.artificial = arcs.kind == int(ArcKind.ARTIFICIAL)
        self.has_phase_1 = bool(self.artificial.any())
        self.reduction = self._given
        if self.has_phase_1:
            unit = np.repeat(int_array([self._given.cost_scale]), len(arcs))
            self.reduction = self._given.with_arcs(cost=np.where(self.artificial, unit, 0))
        real_arcs = len(arcs) - int(self.artificial.sum())
        candidates = engine.zeros(max(_MIN_CANDIDATES, math.isqrt(real_arcs) // 2))
        self.pricing = Pricing(RULES.index(rule), real_arcs, count, candidates, engine.zeros(4))
        self._build_thread(shifted.capacities())

    def flows(self) -> Array:
        return flows_of(self.tree, self._engine, self.root) + self._given.arcs.lower

    def begin_phase_2(self) -> None:
        """The real costs return. Artificial arcs that are still basic must stay without flow.

        At an added slack node they all lead to it, so no cycle can use them, and they keep the
        tree strongly feasible. At the user's slack node, or after a person's choice of leaving
        arcs, they get capacity 0.
        """
        tree = self.tree
        engine = self._engine
        arcs = self._given.arcs
        self.reduction = self._given
        tree.cost[:] = engine.numbers(
            np.where(np.asarray(tree.mirrored, bool), -arcs.cost, arcs.cost)
        )
        artificial_children = np.flatnonzero(self.artificial[engine.array(tree.parent_arc)])
        leads_away = (
            engine.array(tree.residual_up)[artificial_children[artificial_children != self.root]]
            == 0
        ).any()
        if self._given.nodes.kind[self.root] != NodeKind.SLACK or leads_away:
            self.reduction = self._given.with_arcs(unlimited=arcs.unlimited & ~self.artificial)
            for node in artificial_children.tolist():
                tree.residual_up[node] = tree.residual_down[node] = 0
        engine.call(set_prices, tree, self.root)

    def _build_thread(self, capacity: Array) -> None:
        arcs, engine = self.reduction.arcs, self._engine
        engine.monitor(_SETTING_UP)
        order, parent, above = tree_structure(self.reduction)
        engine.monitor(_SETTING_UP)
        full = np.flatnonzero(arcs.basis == int(Basis.UPPER))
        children = order[1:]
        tail = arcs.tail.copy()
        head = arcs.head.copy()
        cost = arcs.cost.copy()
        tree = self.tree = empty_tree(engine, tail, head, cost, capacity, full, len(order))
        engine.monitor(_SETTING_UP)
        flow = (arcs.flow - arcs.lower)[above[children]]
        spare = capacity[above[children]] - flow
        points_up = tail[above[children]] == children
        rooms = np.zeros((2, len(order)), spare.dtype)
        rooms[:, children] = np.where(points_up, [spare, flow], [flow, spare])
        tree.parent[:], tree.parent_arc[:] = engine.indices(parent), engine.indices(above)
        tree.residual_up[:], tree.residual_down[:] = map(engine.numbers, rooms)
        engine.monitor(_SETTING_UP)
        engine.call(build_thread, tree, engine.indices(order))
