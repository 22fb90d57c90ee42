"""From a survey to its network, with the problem that it states or suggests."""

from netflow_gui.base.errors import InputError
from netflow_gui.base.numbers import not_negative, parse_number
from netflow_gui.base.phrases import join_names, quoted
from netflow_gui.base.progress import Monitor
from netflow_gui.formats.common.import_options import ImportOptions
from netflow_gui.formats.tables.column_roles import IGNORE, ROLES, matches
from netflow_gui.formats.tables.lists import reader as lists
from netflow_gui.formats.tables.matrices import reader as transportation
from netflow_gui.formats.tables.sheet import TableLayout
from netflow_gui.model import edits
from netflow_gui.model.network import Network
from netflow_gui.model.problems import problem_type_named
from netflow_gui.model.tables import Role

NO_SUPPLIES = "No node has a supply or a demand. Give a node table, or mark a source and a sink."


def network_of(layout: TableLayout, options: ImportOptions, monitor: Monitor) -> Network:
    _check_columns(layout, options)
    if table := layout.region("transportation"):
        network = transportation.network_of(table, options, monitor)
        return network.replace(reading_notes=(*layout.notes, *network.reading_notes))
    if layout.region("arc") is None:
        raise InputError(
            "This is a list of nodes. Open the list of arcs, and give this as its node table."
        )
    network = lists.network_of(layout, options, monitor)
    if "epsilon" in layout.settings:
        network = edits.set_extras(
            network, epsilon=not_negative(parse_number(layout.settings["epsilon"]))
        )
    if "problem" in layout.settings:
        return network.replace(problem=problem_type_named(layout.settings["problem"]).name)
    return with_likely_problem(network.replace(reading_notes=(*network.reading_notes, NO_SUPPLIES)))


def with_likely_problem(network: Network) -> Network:
    """For a network whose file states none, which it shows by the warning that it may then lose."""
    if NO_SUPPLIES not in network.reading_notes:
        return network
    nodes = network.node_table
    is_posed = len(nodes.supply.nonzero()) or likely_problem(network) != "min-cost"
    notes = tuple(note for note in network.reading_notes if note != NO_SUPPLIES or not is_posed)
    return network.replace(problem=likely_problem(network), reading_notes=notes)


def likely_problem(network: Network) -> str:
    nodes, arcs = network.node_table, network.arc_table
    has_terminals = len(nodes.having(Role.SOURCE)) and len(nodes.having(Role.SINK))
    if len(nodes.supply.nonzero()) or not has_terminals:
        return "min-cost"
    if len(arcs.slope.nonzero()):
        return "parametric"
    return "min-cost-max-flow" if len(arcs.cost.nonzero()) else "max-flow"


def _check_columns(layout: TableLayout, options: ImportOptions) -> None:
    known = [*dict.fromkeys([*ROLES["arc"], *ROLES["node"], IGNORE])]
    for key, role in options.columns.items():
        if role not in (*known, "node"):
            raise InputError(
                f"{quoted(role)} is no role of a column. They are {join_names(known, most=30)}."
            )
        columns = (
            (region, place)
            for whole in layout.regions
            for region in (whole, *whole.joined_from)
            for place in range(len(region.titles))
        )
        if not any(
            matches(key, region.kind, region.titles, place) and region.roles[place]
            for region, place in columns
        ):
            titles = join_names(
                [quoted(t) for region in layout.regions for t in region.titles if t], most=20
            )
            raise InputError(
                f"There is no column {quoted(key)} that can be “{role}”. The titles are {titles}."
            )
