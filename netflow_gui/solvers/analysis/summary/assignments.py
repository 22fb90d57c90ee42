"""The summary of an assignment, in which every amount is 1 and only the pairs matter."""

import numpy as np

from netflow_gui.base.graph_search import mask
from netflow_gui.base.phrases import join_names, pluralise
from netflow_gui.model.transportation import is_assignment
from netflow_gui.solvers.analysis.summary.section import Items, Section, section_of
from netflow_gui.solvers.analysis.summary.totals import arc_costs
from netflow_gui.solvers.results.result import Result


def assignment_sections(result: Result) -> list[Section]:
    """Empty for any other problem, and if a limit on a cell has split a unit."""
    network, flows = result.network, result.solution.flows
    if flows is None or not is_assignment(network) or (costs := arc_costs(result)) is None:
        return []
    arcs, (word, sign), used = network.arc_table, network.extras.money, flows.nonzero()
    if any(amount != 1 for amount in flows.take(used)):
        return []
    pairs = [
        (Items(arcs=[arc]), (network.arc_name(arc), sign * costs[arc])) for arc in used.tolist()
    ]
    sentence = f"The plan makes {pluralise(len(pairs), 'pair')}."
    is_paired = mask(np.concatenate([arcs.tail[used], arcs.head[used]]), len(network.node_table))
    alone = np.flatnonzero(~is_paired & ~network.node_table.closed).tolist()
    left_out = [(Items([node]), (network.node_name(node),)) for node in alone]
    no_partner = f"There is no partner for {join_names(alone, network.node_name)}." if alone else ""
    return [
        *section_of("Assignments", sentence, ("Pair", word.title()), pairs, word.title()),
        *section_of("Left out", no_partner, ("Name",), left_out),
    ]
