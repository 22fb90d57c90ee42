"""A plan with fixed costs has no prices. With its choice of sites taken as given, it has."""

import numpy as np

from netflow_gui.base.progress import Monitor
from netflow_gui.model import edits
from netflow_gui.model.schema import Feature
from netflow_gui.solvers.dispatch import runner
from netflow_gui.solvers.results.result import Result
from netflow_gui.solvers.results.totals import node_loads

CAVEAT = " Prices of one more unit suppose that the same sites stay open."


def with_sites_fixed(result: Result, monitor: Monitor) -> Result:
    """The answer once all that has a fixed cost is either paid for or closed.

    It has the same rows. An answer that has no such choice is returned as it is.
    """
    network, flows = result.network, result.solution.flows
    if not network.problem_type.heeds(Feature.FIXED_COST) or network.whole_units:
        return result
    sites, lanes = (table.fixed_cost.nonzero() for table in (network.node_table, network.arc_table))
    if result.status != "optimal" or flows is None or not len(sites) + len(lanes):
        return result
    leaving, entering = node_loads(result.solution.network, flows)
    unused = np.setdiff1d(sites, np.union1d(leaving.nonzero(), entering.nonzero()))
    network = edits.set_closed(network, unused, np.setdiff1d(lanes, flows.nonzero()), True)
    network = edits.set_arcs(edits.set_nodes(network, sites, fixed_cost=0), lanes, fixed_cost=0)
    if not (network.extras.bundles or len(network.arc_table.filled_rows("gain"))):
        network = network.replace(problem="min-cost")
    return runner.solve_again(network, None, monitor)
