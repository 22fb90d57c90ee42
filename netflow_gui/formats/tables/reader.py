"""From the layout of a file to its network, with the problem that it states or suggests."""

from netflow_gui.base.errors import InputError
from netflow_gui.base.numbers import INFINITY, Number, not_negative, parse_number, show
from netflow_gui.base.phrases import join_names, pluralise, quoted
from netflow_gui.base.progress import Monitor
from netflow_gui.formats.common.import_options import ImportOptions
from netflow_gui.formats.tables.cells import parse_flag
from netflow_gui.formats.tables.column_roles import DATA, IGNORE, ROLES, matches
from netflow_gui.formats.tables.lists.joining import row_keys
from netflow_gui.formats.tables.lists.reader import read_lists
from netflow_gui.formats.tables.lists.supplies import with_capacities_as_supplies
from netflow_gui.formats.tables.lists.unread import check_all_is_read
from netflow_gui.formats.tables.matrices.reader import read_matrices
from netflow_gui.formats.tables.sheet import TableLayout
from netflow_gui.formats.tables.vocabulary import title_key
from netflow_gui.model import edits
from netflow_gui.model.network import Network
from netflow_gui.model.problems import problem_type_named
from netflow_gui.model.schema import Feature
from netflow_gui.model.tables import Role
from netflow_gui.model.transportation import origin_mask
from netflow_gui.model.unused_data import data_held

NO_SUPPLIES = "No node has a supply or a demand. Give a node table, or mark a source and a sink."

_EXTENDED = frozenset({Feature.GAIN, Feature.FIXED_COST, Feature.WHOLE_UNITS})


def network_of(layout: TableLayout, options: ImportOptions, monitor: Monitor) -> Network:
    """Read the cells that a layout points at. A layout that has a question raises it."""
    if layout.question:
        raise layout.question
    _check_column_options(layout, options)
    if layout.region("transportation"):
        network = read_matrices(layout.sheets, layout.ranges, options, monitor)
        if network.problem == "min-cost":
            network = network.replace(problem=likely_problem(network))
        return network.replace(reading_notes=(*layout.notes, *network.reading_notes))
    if layout.region("arc") is None:
        raise InputError(
            "This is a list of nodes. Open the list of arcs, and give this as its node table."
        )
    network = _with_settings(read_lists(layout, options, monitor), layout.settings)
    if "problem" in layout.settings:
        return network.replace(problem=problem_type_named(layout.settings["problem"]).name)
    _check_one_row_per_arc(layout)
    if not layout.is_graph:
        network = with_capacities_as_supplies(network)
    check_all_is_read(layout, network, options)
    if _is_transportation_list(layout, network):
        return network.replace(problem="transportation")
    return with_likely_problem(network.replace(reading_notes=(*network.reading_notes, NO_SUPPLIES)))


def _with_settings(network: Network, settings: dict[str, str]) -> Network:
    if "epsilon" in settings:
        network = edits.set_extras(network, epsilon=not_negative(parse_number(settings["epsilon"])))
    if "whole_units" in settings:
        network = edits.set_extras(network, whole_units=parse_flag(settings["whole_units"]))
    return network


def _is_transportation_list(layout: TableLayout, network: Network) -> bool:
    """Whether an arc list is a transportation table in long form, with the amounts in each row."""
    nodes, arcs, region = network.node_table, network.arc_table, layout.regions[0]
    if not {"supply", "demand"} <= {*region.roles} or likely_problem(network) != "min-cost":
        return False
    is_plain = not (len(nodes.ranged_rows) or len(nodes.cost.nonzero()) or arcs.undirected.any())
    return is_plain and {*arcs.tail.tolist()}.isdisjoint(arcs.head.tolist())


def _check_one_row_per_arc(layout: TableLayout) -> None:
    """Refuse an arc list with a row for each commodity, which would become parallel arcs."""
    arcs = layout.regions[0]
    for column, title in enumerate(arcs.titles):
        if title_key(title) in ("commodity", "product") and not arcs.roles[column]:
            ends = [key for key in row_keys(arcs) if all(key)]
            has_amounts = len(layout.regions) > 1 or "demand" in arcs.roles
            if has_amounts and len({*ends}) < len(ends) and len({*arcs.cells(column)} - {""}) > 1:
                raise InputError(
                    f"{arcs.sheet.place(arcs.header, column, title)}: the arcs have a row for each "
                    "commodity. Give each arc one row, with columns such as “cost: salt”."
                )


def with_likely_problem(network: Network) -> Network:
    """Choose the problem of a network whose file states none, as `NO_SUPPLIES` in its notes shows.

    That note is removed if the network turns out to pose a problem.
    """
    if NO_SUPPLIES not in network.reading_notes:
        return network
    nodes, problem = network.node_table, likely_problem(network)
    has_amounts = len(nodes.supply.nonzero()) or len(nodes.ranged_rows)
    if has_amounts or not problem_type_named(problem).has_supplies:
        notes = tuple(note for note in network.reading_notes if note != NO_SUPPLIES)
        return network.replace(problem=problem, reading_notes=notes)
    return network.replace(problem=problem)


def likely_problem(network: Network) -> str:
    """Return the name of the problem that a network's data suggests."""
    nodes, arcs, commodities = network.node_table, network.arc_table, network.extras.commodities
    if commodities:
        amounts = [abs(amount) for each in commodities for amount in each.supply.values()]
        return "multi-commodity-max" if INFINITY in amounts else "multi-commodity"
    if len(network.requirement_table):
        return "synthesis"
    has_terminals = len(nodes.having(Role.SOURCE)) and len(nodes.having(Role.SINK))
    if len(nodes.supply.nonzero()) or len(nodes.ranged_rows) or not has_terminals:
        is_extended = any(data_held(network, ignoring=frozenset(Feature) - _EXTENDED))
        return "min-cost-extended" if is_extended else "min-cost"
    if len(arcs.slope.nonzero()):
        return "parametric"
    return "min-cost-max-flow" if len(arcs.cost.nonzero()) else "max-flow"


def summary(network: Network) -> str:
    """Say in one line what has been read, so that the user can check it against the sheet.

    >>> from netflow_gui.model.transportation import blank_table
    >>> summary(blank_table(3, 40))
    '3 origins, 3 destinations, supply 120, demand 120'
    """
    nodes = network.node_table
    if network.problem_type.is_transportation:
        origins = int(origin_mask(network).sum()) if len(nodes) else 0
        parts = [pluralise(origins, "origin"), pluralise(len(nodes) - origins, "destination")]
    else:
        parts = [pluralise(len(nodes), "node"), pluralise(len(network.arc_table), "arc")]
    rows = {*nodes.supply.nonzero().tolist(), *nodes.ranged_rows.tolist()}
    if ranges := [nodes.supply_range(row) for row in rows]:
        parts.append(f"supply {_total([(max(low, 0), max(high, 0)) for low, high in ranges])}")
        parts.append(f"demand {_total([(max(-high, 0), max(-low, 0)) for low, high in ranges])}")
    if count := len(network.extras.commodities):
        parts.append("1 commodity" if count == 1 else f"{count:,} commodities")
    if count := len(network.requirement_table):
        parts.append(pluralise(count, "requirement"))
    return ", ".join(parts)


def _total(ranges: list[tuple[Number, Number]]) -> str:
    least, most = (sum(ends[end] for ends in ranges) for end in (0, 1))
    if least == most:
        return show(least)
    if most == INFINITY:
        return f"at least {show(least)}"
    return f"{show(least)} to {show(most)}" if least else f"up to {show(most)}"


def _check_column_options(layout: TableLayout, options: ImportOptions) -> None:
    known = [*dict.fromkeys([*(role for own in ROLES.values() for role in own), DATA, IGNORE])]
    regions = [each for region in layout.regions for each in (region, *region.joined_from)]
    for key, role in options.columns.items():
        if role not in (*known, "node"):
            roles = join_names(known, most=len(known))
            raise InputError(f"{quoted(role)} is no role of a column. They are {roles}.")
        if not any(
            matches(key, region.kind, region.titles, column) and region.roles[column]
            for region in regions
            for column in range(len(region.titles))
        ):
            titles = [quoted(title) for each in layout.regions for title in each.titles if title]
            advice = "A matrix takes ranges instead."
            advice = f"The titles are {join_names(titles, most=20)}." if titles else advice
            raise InputError(f"There is no column {quoted(key)} that can be “{role}”. {advice}")
