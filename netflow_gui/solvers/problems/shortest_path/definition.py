"""The shortest-path problem."""

from netflow_gui.base.errors import InputError
from netflow_gui.base.phrases import join_names
from netflow_gui.model.network import Network
from netflow_gui.model.schema import Feature
from netflow_gui.model.tables import Role
from netflow_gui.solvers.problems.definition import ProblemDefinition
from netflow_gui.solvers.problems.shortest_path.view import DISTANCE, draw


def _check_source(network: Network) -> None:
    sources = network.node_table.having(Role.SOURCE)
    if not len(sources):
        raise InputError("No node is a source. Give one node the role source.")
    if len(sources) > 1:
        names = join_names(sources, network.node_name)
        raise InputError(f"Shortest paths start from one source, not {names}.", nodes=sources)


SHORTEST_PATH = ProblemDefinition(
    name="shortest-path",
    title="Shortest path",
    task="Find the distances from the source, and the shortest route to any sink.",
    uses=frozenset({Feature.COST, Feature.TERMINALS, Feature.UPPER}),
    is_shortest_path=True,
    since=2,
    validate=_check_source,
    draw=draw,
    view_columns={"node": (DISTANCE,)},
)
