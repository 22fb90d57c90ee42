"""The starting basis: the user's own, checked, or one of artificial arcs."""

import dataclasses

import numpy as np

from netflow_gui.base.errors import InputError
from netflow_gui.base.graph_search import Neighbours, UnionFind, components
from netflow_gui.base.int_arrays import Array, int_array, net_outflow
from netflow_gui.base.phrases import join_names, pluralise
from netflow_gui.model.network import Network
from netflow_gui.model.schema import Feature
from netflow_gui.model.tables import Basis, Role
from netflow_gui.solvers.methods.network_simplex.shifted_network import ShiftedNetwork
from netflow_gui.solvers.reduction.reduced_network import ArcKind, NodeKind, ReducedNetwork
from netflow_gui.solvers.reduction.reductions import reduce_to_supplies
from netflow_gui.solvers.results.start_values import from_zero

_TREE = int(Basis.TREE)
_UPPER = int(Basis.UPPER)
_REFUSED = "The starting basis is refused: "


def with_basis(network: Network) -> ReducedNetwork:
    """A reduced network whose `basis` and `flow` are a feasible basic solution."""
    picked = network.arc_table.start_basis
    reduction = reduce_to_supplies(from_zero(network)).replace(network=network)
    if not picked.any():
        return _with_artificial_arcs(reduction)
    basis = np.pad(picked, (0, len(reduction.arcs) - len(picked)))
    return _with_flows(_completed(reduction.with_arcs(basis=basis)))


def root_of(reduction: ReducedNetwork) -> int:
    """The slack node, or else the last of the user's nodes."""
    added = np.flatnonzero(reduction.nodes.kind == int(NodeKind.SLACK))
    return int([*added, *_user_slack_nodes(reduction), len(reduction.network.node_table) - 1][0])


def tree_structure(reduction: ReducedNetwork) -> tuple[Array, Array, Array]:
    """The nodes from the root down, and each one's parent and the arc to it."""
    arcs = reduction.arcs
    count = len(reduction.nodes)
    root = root_of(reduction)
    rows = np.flatnonzero(arcs.basis == _TREE)
    tail, head = arcs.tail[rows], arcs.head[rows]
    if ((tail == root) | (head == root)).all():
        depth = (np.arange(count) != root).astype(np.int8)
    else:
        depth = Neighbours.either_way(tail, head, count).depths(np.array([root]))
    child = np.where(depth[tail] > depth[head], tail, head)
    parent = np.full(count, root)
    parent_arc = np.zeros(count, np.int64)
    parent[child], parent_arc[child] = tail + head - child, rows
    return np.argsort(depth, kind="stable"), parent, parent_arc


def _user_slack_nodes(reduction: ReducedNetwork) -> Array:
    slack = reduction.network.node_table.having(Role.SLACK)
    return slack if Feature.SLACK in reduction.network.problem_type.uses else slack[:0]


def _with_artificial_arcs(reduction: ReducedNetwork) -> ReducedNetwork:
    """Each has no limit, and leads to the root unless its node has a demand.

    So every node can send flow to the root: the tree is strongly feasible.
    """
    if not len(_user_slack_nodes(reduction)):
        reduction, _ = reduction.with_node(NodeKind.SLACK)
    root = root_of(reduction)
    nodes = np.delete(np.arange(len(reduction.nodes)), root)
    supply = ShiftedNetwork.of(reduction).supply[nodes]
    return reduction.with_arcs(flow=reduction.arcs.lower).with_added(
        ArcKind.ARTIFICIAL,
        np.where(supply < 0, root, nodes),
        np.where(supply < 0, nodes, root),
        unlimited=True,
        flow=abs(supply),
        basis=Basis.TREE,
    )


def _completed(reduction: ReducedNetwork) -> ReducedNetwork:
    """The picked arcs, and those of the reductions that are needed to make a spanning tree."""
    arcs = reduction.arcs
    basis = reduction.arcs.basis.copy()
    joined = UnionFind(len(reduction.nodes))

    def joins(arc: int) -> bool:
        return joined.union(int(arcs.tail[arc]), int(arcs.head[arc]))

    through = np.flatnonzero(arcs.kind == int(ArcKind.THROUGH))
    picked = np.flatnonzero(basis == _TREE)
    for arc in [*through.tolist(), *picked.tolist()]:
        if not joins(arc):
            raise _refusal(
                reduction, f"{reduction.arc_name(arc)} closes a cycle, so it is no tree.", [arc]
            )
    basis[through] = _TREE
    for arc in np.flatnonzero(arcs.is_added).tolist():
        basis[arc] = _TREE if joins(arc) else 0
    tree = basis == _TREE
    piece = components(arcs.tail[tree], arcs.head[tree], len(reduction.nodes))
    piece = piece[: len(reduction.network.node_table)]
    if len(apart := np.flatnonzero(piece != piece[root_of(reduction)])):
        names = join_names(apart.tolist(), reduction.network.node_name)
        root = reduction.node_name(root_of(reduction))
        lacking = pluralise(len(np.unique(piece)) - 1, "more tree arc")
        raise InputError(
            f"{_REFUSED}it does not join {names} to {root}. Pick {lacking}.", nodes=apart
        )
    return reduction.with_arcs(basis=basis)


def _with_flows(reduction: ReducedNetwork) -> ReducedNetwork:
    """The only flows that the basis allows, worked out from the leaves by (5)."""
    arcs = reduction.arcs
    if len(unlimited := np.flatnonzero((arcs.basis == _UPPER) & arcs.unlimited)):
        raise _refusal(
            reduction,
            f"{reduction.arc_name(unlimited[0])} has no upper bound to be at.",
            unlimited[:1],
        )
    flows = np.where(arcs.basis == _UPPER, arcs.upper, arcs.lower)
    left = (
        reduction.nodes.supply - net_outflow(arcs.tail, arcs.head, flows, len(reduction.nodes))
    ).tolist()
    flow = flows.tolist()
    basis = arcs.basis.copy()
    mirrors = np.flatnonzero(arcs.kind == int(ArcKind.MIRROR))
    mirror_of = dict(zip(arcs.origin[mirrors].tolist(), mirrors.tolist(), strict=True))
    order, parent, parent_arc = tree_structure(reduction)
    for node in order[:0:-1].tolist():
        arc = int(parent_arc[node])
        amount = left[node] if arcs.tail[arc] == node else -left[node]
        other = mirror_of.get(arc, arc)
        if amount < 0 and (arcs.tail[other], arcs.head[other]) == (arcs.head[arc], arcs.tail[arc]):
            basis[arc], basis[other], arc, amount = Basis.LOWER, _TREE, other, -amount
        flow[arc] += amount
        left[parent[node]] += left[node]
        if not arcs.lower[arc] <= flow[arc] <= reduction.upper_of(arc):
            raise _refusal(reduction, _out_of_bounds(reduction, arc, flow[arc]), [arc])
    return reduction.replace(arcs=dataclasses.replace(arcs, flow=int_array(flow), basis=basis))


def _out_of_bounds(reduction: ReducedNetwork, arc: int, flow: int) -> str:
    lower = int(reduction.arcs.lower[arc])
    side = "below its lower" if flow < lower else "above its upper"
    bound = lower if flow < lower else reduction.upper_of(arc)
    return (
        f"it is a tree, but not feasible. {reduction.arc_name(arc)} would have to carry "
        f"{reduction.show_amount(flow)}, {side} bound {reduction.show_amount(bound)}."
    )


def _refusal(reduction: ReducedNetwork, reason: str, arcs: Array | list[int]) -> InputError:
    own = [arc for arc in arcs if arc < len(reduction.network.arc_table)]
    return InputError(_REFUSED + reason, arcs=own)
