"""What a tooltip on the canvas says of a node, an arc or a requirement."""

from netflow_gui.base.numbers import show, show_readable
from netflow_gui.model.network import Network
from netflow_gui.solvers.results.result import Result
from netflow_gui.solvers.results.totals import node_loads
from netflow_gui.ui.document.fields import is_rare
from netflow_gui.ui.drawing.scene.scene import Hit
from netflow_gui.ui.session.result_columns import users_of
from netflow_gui.ui.session.solve_session import SolveSession


def tooltip_text(network: Network, session: SolveSession, hit: Hit) -> str:
    """The item's values, the user's own columns and what passes it, as plain text."""
    fields = [field for field in session.fields(hit.kind, ()) if not is_rare(field, network)]
    values = [(field.title, field.text(network, hit.origin)) for field in fields]
    if hit.kind != "requirement":
        table = network.node_table if hit.is_node else network.arc_table
        for title, value in (table.data[hit.origin] or {}).items():
            values.append((title, value if isinstance(value, str) else show(value)))
    if hit.is_node and session.result is not None:
        values += _throughput(session.result, hit.origin)
    lines = [f"{title}: {text}" for title, text in dict.fromkeys(values) if text]
    if hit.kind == "arc":
        lines += users_of(session.view, hit.origin)
    return "\n".join(lines)


def _throughput(result: Result, node: int) -> list[tuple[str, str]]:
    if (flows := result.solution.flows) is None or result.network.problem_type.has_commodities:
        return []
    leaving, entering = node_loads(result.solution.network, flows)
    amounts = {"Flow in": entering[node], "Flow out": leaving[node]}
    return [(title, show_readable(amount)) for title, amount in amounts.items() if amount]
