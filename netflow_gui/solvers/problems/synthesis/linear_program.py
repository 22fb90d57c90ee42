"""Network synthesis as a linear program, with one flow for each dominating requirement."""

from collections import defaultdict

from netflow_gui.base.linear_program import LinearProgram, Terms, no_terms
from netflow_gui.model.edits.pair_edits import dominating_requirements
from netflow_gui.model.network import Network
from netflow_gui.solvers.problems.definition import Solve
from netflow_gui.solvers.problems.formulation import empty_program


def linear_program(network: Network, _solve: Solve) -> LinearProgram:
    program, arcs, needs = empty_program(network), network.arc_table, network.requirement_table
    program.legend.append("y7 is the capacity of link 7. A suffix _2 is for requirement 2.")
    program.objective.update((f"y{arc + 1}", cost) for arc, cost in enumerate(arcs.cost))
    ends = list(zip(arcs.tail.tolist(), arcs.head.tolist(), strict=True))
    for need in dominating_requirements(network):
        source, sink = int(needs.tail[need]), int(needs.head[need])
        outflow = defaultdict[int, Terms](no_terms, {source: no_terms(), sink: no_terms()})
        for arc, (tail, head) in enumerate(ends):
            load = no_terms()
            if tail != head:
                for letter, start, end in (("x", tail, head), ("r", head, tail)):
                    flow = f"{letter}{arc + 1}_{need + 1}"
                    outflow[start][flow], outflow[end][flow], load[flow] = 1, -1, 1
            load[f"y{arc + 1}"] = -1
            program.require(f"link{arc + 1}_{need + 1}", load, "<=", 0)
        supplies = {source: needs.flow[need], sink: -needs.flow[need]}
        for node, terms in outflow.items():
            program.require(f"n{node + 1}_{need + 1}", terms, "=", supplies.get(node, 0))
    return program
