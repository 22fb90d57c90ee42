"""A design as a solution, or the requirements that no links can meet."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from netflow_gui.base.exact_array import ExactArray
from netflow_gui.base.graph_search import smaller_side
from netflow_gui.base.numbers import Number, show, show_with_decimal
from netflow_gui.base.phrases import join_names, pluralise
from netflow_gui.base.progress import Monitor
from netflow_gui.model import edits
from netflow_gui.model.network import Network
from netflow_gui.model.records import Extras
from netflow_gui.model.tables import ArcTable, NodeTable, RequirementTable
from netflow_gui.solvers.problems.cut_tree.proof import certify_tree
from netflow_gui.solvers.problems.single_flow.tables import flow_tables
from netflow_gui.solvers.problems.synthesis.design import Design, PricedCut
from netflow_gui.solvers.problems.synthesis.proof import certify_design, certify_unmet
from netflow_gui.solvers.results.solution import (
    Fields,
    Remedy,
    Solution,
    Table,
    end_columns,
)


@dataclass(frozen=True, eq=False, kw_only=True)
class DesignSolution(Solution):
    """A design. Without priced cuts it is only feasible."""

    design: Design
    cost: Number = 0

    def check(self, monitor: Monitor) -> None:
        design = self.design
        certify_tree(self.network, design.capacities, design.tree, design.witness, monitor)
        certify_design(self.network, design, self.cost)

    def message(self) -> str:
        links, cuts = pluralise(len(self.design.capacities.nonzero()), "link"), self.design.cuts
        summary = f"cost {show_with_decimal(self.cost)} on {links}"
        if cuts is None:
            return (
                f"Stopped early: {summary}. It meets every requirement, but is not proved optimal."
            )
        if not len(self.network.requirement_table):
            return (
                "Nothing to build: there is no requirement, so the cost is 0. Give the flow that "
                "two nodes need between them."
            )
        return f"Optimal: {summary}, proved by the prices of {pluralise(len(cuts), 'cut')}."

    def remedies(self) -> list[Remedy]:
        if not len((built := self.design.capacities).nonzero()):
            return []
        return [Remedy("Open the design", partial(designed_network, built=built), True)]

    def explain_proof(self) -> str:
        return (
            "Each requirement is achieved. No link costs less than the prices of the cuts that it "
            "crosses, so every design costs at least the cuts' charges, price × requirement. They "
            "add up to this cost."
        )

    def tables(self) -> dict[str, Table]:
        network, design = self.network.as_given, self.design
        arcs, needs = network.arc_table, network.requirement_table
        links: Table = {"Capacity": list(design.capacities), "Cost": list(arcs.cost)}
        flows: Table = {"Required": list(needs.flow), "Achieved": self._achieved()}
        tables = {
            "Links": end_columns(network, arcs) | links,
            "Requirements": end_columns(network, needs) | flows,
        }
        return tables | {"Cuts": _cuts(network, design.cuts)} if design.cuts else tables

    def arc_loads(self, epsilon: Number) -> ExactArray:
        return self.design.capacities

    def fields(self) -> Fields:
        return {
            **super().fields(),
            "capacities": lambda: list(self.design.capacities),
            "achieved": self._achieved,
        }

    def _achieved(self) -> list[Number]:
        """For each requirement, the maximum flow that the design allows between its nodes."""
        needs = self.network.requirement_table
        return list(map(self.design.tree.between, needs.tail.tolist(), needs.head.tolist()))


@dataclass(frozen=True, eq=False, kw_only=True)
class UnmetRequirements(Solution):
    """Requirements whose nodes no links connect. The cut separates those of the first."""

    unmet: list[int]

    def check(self, monitor: Monitor) -> None:
        assert self.cut is not None
        certify_unmet(self.network, self.cut, self.unmet[0])

    def message(self) -> str:
        assert self.cut is not None
        network, (first, *others) = self.network, self.unmet
        message = (
            f"Infeasible: {network.requirement_name(first)} requires "
            f"{show(network.requirement_table.flow[first])}, but no link joins "
            f"{network.set_name(self.cut.side)} to the other nodes."
        )
        if others:
            names = join_names(others, network.requirement_name, most=4)
            message += f" Nor can any links meet {names}."
        return message

    def tables(self) -> dict[str, Table]:
        return flow_tables(self, None)

    def fields(self) -> Fields:
        return {**super().fields(), "unmet": lambda: self.unmet}


def designed_network(network: Network, built: ExactArray) -> Network:
    """The links that are built, with their capacities, as a problem of all pairs' flows."""
    nodes, arcs = network.node_table, network.arc_table
    kept = {name: arcs.column(name) for name in ("tail", "head", "bend")}
    design = network.replace(
        problem="cut-tree",
        node_table=NodeTable.create(len(nodes), name=nodes.name, x=nodes.x, y=nodes.y),
        arc_table=ArcTable.create(len(arcs), upper=built, undirected=[True] * len(arcs), **kept),
        requirement_table=RequirementTable.create(0),
        extras=Extras(map_frame=network.extras.map_frame),
    )
    return edits.delete(design, [], np.flatnonzero(built.numerators == 0))


def _cuts(network: Network, cuts: Sequence[PricedCut]) -> Table:
    required = [cut.requirement(network) for cut in cuts]
    return {
        "Cut round": [", ".join(map(network.node_name, smaller_side(cut.side))) for cut in cuts],
        "Required": required,
        "Price": [cut.price for cut in cuts],
        "Charge": [cut.price * flow for cut, flow in zip(cuts, required, strict=True)],
    }
