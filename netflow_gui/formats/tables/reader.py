"""From a survey to its network, with the problem that it states or suggests."""

from netflow_gui.base.errors import InputError
from netflow_gui.base.numbers import not_negative, parse_number
from netflow_gui.base.phrases import join_names, quoted
from netflow_gui.base.progress import Monitor
from netflow_gui.formats.common.import_options import Choices
from netflow_gui.formats.tables import lists, transportation
from netflow_gui.formats.tables.column_roles import IGNORE, ROLES, matches
from netflow_gui.formats.tables.sheet import Survey
from netflow_gui.model import edits
from netflow_gui.model.network import Network
from netflow_gui.model.problems import problem_type_named
from netflow_gui.model.tables import Role

NO_SUPPLIES = "No node has a supply or a demand. Give a node table, or mark a source and a sink."


def network_of(survey: Survey, choices: Choices, monitor: Monitor) -> Network:
    _check_columns(survey, choices)
    if table := survey.part("transportation"):
        network = transportation.network_of(table, choices, monitor)
        return network.replace(reading_notes=(*survey.notes, *network.reading_notes))
    if survey.part("arc") is None:
        raise InputError(
            "This is a list of nodes. Open the list of arcs, and give this as its node table."
        )
    network = lists.network_of(survey, choices, monitor)
    if "epsilon" in survey.settings:
        network = edits.set_extras(
            network, epsilon=not_negative(parse_number(survey.settings["epsilon"]))
        )
    if "problem" in survey.settings:
        return network.replace(problem=problem_type_named(survey.settings["problem"]).name)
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


def _check_columns(survey: Survey, choices: Choices) -> None:
    known = [*dict.fromkeys([*ROLES["arc"], *ROLES["node"], IGNORE])]
    for key, role in choices.columns.items():
        if role not in (*known, "node"):
            raise InputError(
                f"{quoted(role)} is no role of a column. They are {join_names(known, most=30)}."
            )
        columns = (
            (part, place)
            for whole in survey.parts
            for part in (whole, *whole.joined_from)
            for place in range(len(part.titles))
        )
        if not any(
            matches(key, part.kind, part.titles, place) and part.roles[place]
            for part, place in columns
        ):
            titles = join_names(
                [quoted(t) for part in survey.parts for t in part.titles if t], most=20
            )
            raise InputError(
                f"There is no column {quoted(key)} that can be “{role}”. The titles are {titles}."
            )
