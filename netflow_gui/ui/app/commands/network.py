"""The commands of the Network menu, which change the problem's data."""

from functools import partial
from typing import TYPE_CHECKING

from netflow_gui.model import edits
from netflow_gui.model.network import Network
from netflow_gui.model.problems import ProblemType
from netflow_gui.model.schema import Feature
from netflow_gui.model.tables import Role
from netflow_gui.ui.actions.command import Command, Condition, only_if
from netflow_gui.ui.app.commands.conditions import Conditions
from netflow_gui.ui.document.extension import extra_features
from netflow_gui.ui.panels.problem_editors.commodity_editor import CommodityEditor
from netflow_gui.ui.panels.scenarios.dialogs import ask_for_scaling

if TYPE_CHECKING:
    from netflow_gui.ui.app.main_window import MainWindow


def commands(window: "MainWindow", when: Conditions) -> dict[str, Command]:
    edit, document = window.editing, window.document
    has_directions = only_if(
        lambda: not document.network.problem_type.has_links, "Links have no direction."
    )
    return {
        "add-node": Command(
            "Add a &node", "Put a vertex at the pointer or in the middle", edit.add_node, "Ins; I"
        ),
        "add-arc": Command(
            "Add an &arc…",
            "Join two nodes by an edge or a lane, choosing them by name",
            edit.add_arc,
            "J",
            enabled=only_if(lambda: len(document.network.node_table), "Add a node first."),
        ),
        "values": Command(
            "Edit name and &values",
            "Rename a node, or type a supply, a capacity or a cost in place",
            window.editor.type_selected,
            "F2; Ctrl+I",
            "pencil-outline",
            enabled=only_if(lambda: len(document.selection) == 1, "Select one node or arc first."),
        ),
        "scale": Command(
            "Scale by a &percentage…",
            "Raise or lower many demands, supplies, costs or capacities at once",
            partial(ask_for_scaling, window, document),
        ),
        "closed": Command(
            "Clos&ed",
            "Close or reopen the selection; a closed item keeps its numbers but carries nothing",
            edit.toggle_closed,
            "C; Ctrl+K",
            enabled=when.nodes_or_arcs,
            checked=edit.is_closed,
        ),
        "reverse": Command(
            "&Reverse arc",
            "Flip the direction of the selected arcs",
            edit.reverse,
            "R",
            visible=has_directions,
            enabled=when.arcs,
        ),
        "undirected": Command(
            "&Undirected",
            "Let the selected arcs carry flow both ways",
            edit.toggle_undirected,
            "U",
            visible=has_directions,
            enabled=when.arcs,
            checked=edit.is_undirected,
        ),
        "describe": Command(
            "T&itle and note…",
            "Describe the problem, for the side panel and the worked solution",
            window.teaching.describe,
            icon="text-box-outline",
        ),
        **_roles(window, when),
        **_for_some_problems(window, when),
    }


def _roles(window: "MainWindow", when: Conditions) -> dict[str, Command]:
    edit, document = window.editing, window.document

    def role(text: str, description: str, role: Role, keys: str, is_used: Condition) -> Command:
        return Command(
            text,
            description,
            partial(edit.toggle_role, role),
            keys,
            # A mark that another problem has left can always be taken off.
            visible=lambda: "" if edit.has_role(role) else is_used(),
            enabled=when.nodes,
            checked=partial(edit.has_role, role),
        )

    has_terminals = only_if(
        lambda: _may_have_terminals(document.network),
        "This problem has no sources and sinks. Maximum flows and shortest paths do.",
    )
    has_slack = when.problem(lambda problem: problem.heeds(Feature.SLACK))
    return {
        "source": role(
            "&Source", "Mark where the flow or the path starts", Role.SOURCE, "S", has_terminals
        ),
        "sink": role(
            "Sin&k",
            "Mark the target, where the flow or the path ends",
            Role.SINK,
            "T",
            has_terminals,
        ),
        "slack": role(
            "Slack node",
            "Let this dummy node balance supply and demand",
            Role.SLACK,
            "",
            has_slack,
        ),
    }


def _may_have_terminals(network: Network) -> bool:
    """A drawing without supplies may be meant for a maximum flow, which Solve then offers."""
    problem, nodes = network.problem_type, network.node_table
    has_amounts = nodes.supply.numerators.any() or len(nodes.ranged_rows)
    return problem.has_terminals or (problem.heeds(Feature.SLACK) and not has_amounts)


def _for_some_problems(window: "MainWindow", when: Conditions) -> dict[str, Command]:
    edit, document, view_state = window.editing, window.document, window.session.view_state
    is_table = when.problem(lambda problem: problem.is_transportation)
    has_commodities = when.problem(lambda problem: problem.has_commodities)
    counts_units = when.problem(_may_count_units)
    is_bundled = only_if(
        lambda: document.network.arc_table.bundles[document.selection.arcs].astype(bool).any(),
        "Select an arc of a bundle first.",
    )
    shows_one = only_if(lambda: view_state.layer is not None, "Show one commodity alone first.")

    def add_commodity() -> None:
        window.workspace.side.show_editor()
        window.workspace.editors.of_class(CommodityEditor).add()

    return {
        "add-origin": Command(
            "Add ori&gin",
            "Add a row to the transportation table",
            partial(edit.add_line, True),
            icon="table-row-plus-after",
            visible=is_table,
        ),
        "add-destination": Command(
            "Add &destination",
            "Add a column to the transportation table",
            partial(edit.add_line, False),
            icon="table-column-plus-after",
            visible=is_table,
        ),
        "add-commodity": Command(
            "Add &commodity",
            "Add a product with its own supplies and demands",
            add_commodity,
            icon="plus",
            visible=has_commodities,
        ),
        "link-all": Command(
            "&Link all pairs",
            "Add the missing links, and give every link its drawn length as its cost",
            edit.link_all_pairs,
            icon="hexagram-outline",
            visible=when.problem(lambda problem: problem.has_requirements),
        ),
        "bundle": Command(
            "&Bundle the arcs",
            "Put one shared limit on the total flow of the selected arcs",
            lambda: window.workspace.type_last_bundle() if edit.make_bundle() else None,
            icon="link-variant",
            visible=when.problem(lambda problem: problem.heeds(Feature.BUNDLES)),
            enabled=when.arcs,
        ),
        "unbundle": Command(
            "Take out o&f bundles",
            "Free the selected arcs from their shared limits",
            edit.leave_bundles,
            visible=only_if(lambda: document.network.extras.bundles, "There are no bundles."),
            enabled=is_bundled,
        ),
        "ban": Command(
            "Ban the commodit&y shown",
            "Forbid this commodity on the selected arcs",
            lambda: edit.toggle_ban(view_state.layer),
            visible=has_commodities,
            enabled=lambda: shows_one() or when.arcs(),
            checked=lambda: edit.is_banned(view_state.layer),
        ),
        "profits": Command(
            "&Maximise profit",
            "Read the costs as profits",
            partial(document.apply, "Swap costs and profits", edits.swap_costs_and_profits),
            icon="checkbox-blank-outline checkbox-marked",
            visible=when.problem(lambda problem: problem.has_costs and problem.is_single_flow),
            checked=lambda: document.network.extras.profits,
        ),
        "whole-units": Command(
            "&Whole units",
            "Make every flow an integer",
            edit.toggle_whole_units,
            visible=lambda: "" if document.network.whole_units else counts_units(),
            checked=lambda: document.network.whole_units,
        ),
    }


def _may_count_units(problem: ProblemType) -> bool:
    return problem.heeds(Feature.WHOLE_UNITS) or Feature.WHOLE_UNITS in extra_features(problem)
