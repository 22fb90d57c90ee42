"""The one table of commands, from which the menus, the toolbar and the shortcuts are built."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from netflow_gui.formats.templates import TEMPLATES
from netflow_gui.layout.layered import layered
from netflow_gui.layout.spring import spring
from netflow_gui.model import edits
from netflow_gui.model.schema import Feature
from netflow_gui.model.tables import Role
from netflow_gui.solvers.steps.styles import Detail
from netflow_gui.ui.actions.actions import Command
from netflow_gui.ui.actions.arranging import arrange_commands
from netflow_gui.ui.app import help_pages
from netflow_gui.ui.common.preferences import TEXT_SIZES
from netflow_gui.ui.document.extension import extra_features
from netflow_gui.ui.panels.problem_editors.commodity_editor import CommodityEditor
from netflow_gui.ui.panels.scenarios.dialogs import ask_for_scaling, ask_for_scenario
from netflow_gui.ui.session.solve_settings import Start
from netflow_gui.ui.tools.tool import ARC, BASIS, NODE, REQUIREMENT, SELECT, WHAT_IF, Tool

if TYPE_CHECKING:
    from netflow_gui.ui.app.main_window import MainWindow

_NEED_STEPS = ("animate", "play", "practise", "compare", "export-run", "export-report", "exercises")


def commands(window: "MainWindow") -> dict[str, Command]:
    table = {**_file(window), **_edit(window), **_view(window), **_solve(window)}
    table |= arrange_commands(window.editor)
    for name in _NEED_STEPS:
        table[name] = replace(
            table[name], why_disabled=lambda: window.session.settings.why_no_steps
        )
    return table


def _file(window: "MainWindow") -> dict[str, Command]:
    files = window.open_controller
    reloader = files.reloader
    save_controller = window.save_controller
    data_exporter = window.data_exporter
    figure_exporter = window.figure_exporter
    return {
        "new": Command("&New", files.new, "Ctrl+N", "file-outline"),
        "new-transportation": Command(
            "New &transportation problem", partial(files.new_table, 3, 10), "Ctrl+T", "table"
        ),
        "new-assignment": Command("New assi&gnment problem", partial(files.new_table, 4, 1)),
        "new-random": Command(
            "New ran&dom network…", files.ask_for_random, "Ctrl+Shift+N", "dice-5-outline"
        ),
        **{
            f"template-{name}": Command(f"{each.title}…", partial(files.new_workbook, name))
            for name, each in TEMPLATES.items()
        },
        "open": Command("&Open…", files.choose_and_open, "Ctrl+O", "folder-open-outline"),
        "save": Command("&Save", save_controller.save, "Ctrl+S", "content-save-outline"),
        "save-as": Command("Save &as…", save_controller.save_as, "Ctrl+Shift+S"),
        "remap": Command(
            "Show the sour&ce's cells…", reloader.remap, enabled=lambda: reloader.has_source
        ),
        "reload": Command(
            "Re&load from source",
            reloader.reload,
            "Ctrl+Shift+R",
            "refresh",
            lambda: reloader.has_source,
        ),
        "export-network": Command("&Network or linear program…", data_exporter.network),
        "export-answer": Command(
            "&Answer as a table…", data_exporter.answer, enabled=lambda: window.session.result
        ),
        "export-plan": Command(
            "&Plan into a copy of the Solver workbook…",
            data_exporter.plan,
            enabled=lambda: data_exporter.can_write_plan,
        ),
        "export-summary": Command(
            "S&hort report…", figure_exporter.summary, enabled=lambda: window.session.result
        ),
        "gallery": Command("&Gallery", window.show_gallery, "Ctrl+G", "view-grid-outline"),
        "quit": Command("&Quit", window.close, "Ctrl+Q"),
        "help": Command(
            "The &method, mouse and keys", window.show_help, "F1; Ctrl+/", "help-circle-outline"
        ),
        "export-figure": Command("&Figure…", figure_exporter.figure, "Ctrl+E", "image-outline"),
        "copy-figure": Command("Copy the figure", figure_exporter.copy_figure, "Ctrl+Shift+C"),
        "export-run": Command("&Run as slides or a GIF…", figure_exporter.animation),
        "export-report": Command("&Worked solution…", figure_exporter.report),
        "exercises": Command("Make e&xercises…", figure_exporter.exercises),
        "about": Command("&About netflow-gui", partial(help_pages.show_about, window)),
    }


def _edit(window: "MainWindow") -> dict[str, Command]:
    edit, document, stack = window.editing, window.document, window.document.undo_stack

    def on_any(text: str, run: Callable[[], object], keys: str, icon: str = "") -> Command:
        return Command(text, run, keys, icon, lambda: len(document.selection))

    def on_arcs(
        text: str,
        run: Callable[[], object],
        keys: str = "",
        checked: Callable[[], bool] | None = None,
    ) -> Command:
        return Command(text, run, keys, "", lambda: len(document.selection.arcs), checked)

    def can_use(feature: Feature) -> bool:
        problem = document.network.problem_type
        return problem.heeds(feature) or feature in extra_features(problem)

    def line(text: str, is_origin: bool, icon: str) -> Command:
        run = partial(edit.add_line, is_origin)
        return Command(text, run, "", icon, lambda: document.network.problem_type.is_transportation)

    def role(text: str, role: Role, keys: str = "") -> Command:
        run, checked = partial(edit.toggle_role, role), partial(edit.has_role, role)
        return Command(text, run, keys, "", lambda: len(document.selection.nodes), checked)

    return {
        "undo": Command("&Undo", stack.undo, "Ctrl+Z", "undo", stack.canUndo),
        "redo": Command("&Redo", stack.redo, "Ctrl+Shift+Z; Ctrl+Y", "redo", stack.canRedo),
        "cut": on_any("Cu&t", edit.cut, "Ctrl+X", "content-cut"),
        "copy": on_any("&Copy", edit.copy, "Ctrl+C", "content-copy"),
        "paste": Command("&Paste", edit.paste, "Ctrl+V", "content-paste"),
        "duplicate": on_any("Dup&licate", edit.duplicate, "Ctrl+D"),
        "delete": Command(
            "&Delete",
            edit.delete,
            "Del; Backspace",
            "delete-outline",
            lambda: len(document.selection) or window.editor.annotations.selected is not None,
        ),
        "select-all": Command("Select &all", edit.select_all, "Ctrl+A"),
        "describe": Command("Title and note…", window.teaching.describe, icon="text-box-outline"),
        "find": Command("&Find", window.find_node, "Ctrl+F", "magnify"),
        "add-node": Command("Add a &node", edit.add_node, "Ins; I"),
        "add-arc": Command(
            "Add an arc…", edit.add_arc, "J", enabled=lambda: len(document.network.node_table)
        ),
        "values": Command(
            "Edit name and &values",
            window.editor.type_selected,
            "F2; Ctrl+I",
            "pencil-outline",
            lambda: len(document.selection) == 1,
        ),
        "source": role("&Source", Role.SOURCE, "S"),
        "sink": role("Sin&k", Role.SINK, "T"),
        "slack": role("Slack n&ode", Role.SLACK),
        "closed": Command(
            "Closed",
            edit.toggle_closed,
            "C; Ctrl+K",
            enabled=lambda: len(document.selection.nodes) or len(document.selection.arcs),
            checked=edit.is_closed,
        ),
        "whole-units": Command(
            "&Whole units",
            edit.toggle_whole_units,
            enabled=lambda: document.network.whole_units or can_use(Feature.WHOLE_UNITS),
            checked=lambda: document.network.whole_units,
        ),
        "scale": Command("Scale by a percentage…", partial(ask_for_scaling, window, document)),
        "columns": Command("Columns of the table…", window.open_column_menu),
        "reverse": on_arcs("R&everse arc", edit.reverse, "R"),
        "undirected": on_arcs("Und&irected", edit.toggle_undirected, "U", edit.is_undirected),
        "add-origin": line("Add ori&gin", True, "table-row-plus-after"),
        "add-destination": line("Add destination", False, "table-column-plus-after"),
        "profits": Command(
            "&Maximise profit",
            partial(document.apply, "Swap costs and profits", edits.swap_costs_and_profits),
            icon="checkbox-blank-outline checkbox-marked",
            enabled=lambda: (
                document.network.problem_type.has_costs
                and document.network.problem_type.is_single_flow
            ),
            checked=lambda: document.network.extras.profits,
        ),
        "add-commodity": Command(
            "Add commodity",
            window.workspace.editors.of_class(CommodityEditor).add,
            icon="plus",
            enabled=lambda: document.network.problem_type.has_commodities,
        ),
        "bundle": Command(
            "Bundle the arcs",
            lambda: window.workspace.type_last_bundle() if edit.make_bundle() else None,
            icon="link-variant",
            enabled=lambda: (
                document.network.problem_type.heeds(Feature.BUNDLES)
                and len(document.selection.arcs)
            ),
        ),
        "unbundle": Command(
            "Take out of bundles",
            edit.leave_bundles,
            enabled=lambda: (
                document.network.arc_table.bundles[document.selection.arcs].astype(bool).any()
            ),
        ),
        "ban": Command(
            "Ban the commodity shown",
            lambda: edit.toggle_ban(window.session.view_state.layer),
            enabled=lambda: (
                window.session.view_state.layer is not None and len(document.selection.arcs)
            ),
            checked=lambda: edit.is_banned(window.session.view_state.layer),
        ),
        "link-all": Command(
            "Link all; cost = distance",
            edit.link_all_pairs,
            icon="hexagram-outline",
            enabled=lambda: document.network.problem_type.has_requirements,
        ),
        "straighten": on_arcs("Reset curve and la&bel", edit.straighten),
    }


def _view(window: "MainWindow") -> dict[str, Command]:
    canvas = window.canvas
    editor = window.editor
    edit = window.editing
    preferences = window.preferences

    session = window.session

    def tool(text: str, tool: Tool, keys: str, icon: str) -> Command:
        return Command(
            text, partial(editor.use_tool, tool), keys, icon, checked=lambda: editor.tool is tool
        )

    def pick_basis() -> None:
        session.stop()
        session.settings.choose(session.settings.algorithm, Start.TYPED)
        editor.use_tool(SELECT if editor.tool is BASIS else BASIS)

    def try_values() -> None:
        is_entering = editor.tool is not WHAT_IF
        session.set_live(is_entering)
        editor.use_tool(WHAT_IF if is_entering else SELECT)

    def switch(text: str, name: str, keys: str = "", icon: str = "") -> Command:
        return Command(
            text,
            partial(preferences.toggle, name),
            keys,
            icon,
            checked=partial(preferences.is_on, name),
        )

    def text_size(name: str) -> Command:
        return Command(
            f"&{name.title()}",
            partial(preferences.choose_text_size, name),
            checked=lambda: preferences.text_size == TEXT_SIZES[name],
        )

    return {
        "select-tool": tool("&Select", SELECT, "V", "cursor-default-outline"),
        "node-tool": tool("&Node", NODE, "N", "plus-circle-outline"),
        "arc-tool": tool("&Arc", ARC, "A", "arrow-top-right-thin"),
        "requirement-tool": Command(
            "Re&quirement",
            lambda: editor.use_tool(SELECT if editor.tool is REQUIREMENT else REQUIREMENT),
            "Q",
            "vector-curve",
            lambda: window.document.network.problem_type.has_requirements,
            lambda: editor.tool is REQUIREMENT,
        ),
        "basis-tool": Command(
            "Pick a &basis",
            pick_basis,
            "B",
            "file-tree",
            lambda: "start_basis" in session.settings.start_columns,
            lambda: editor.tool is BASIS,
        ),
        "what-if-tool": Command(
            "&What if",
            try_values,
            "W",
            "gesture-swipe-vertical",
            checked=lambda: editor.tool is WHAT_IF,
        ),
        "zoom-in": Command(
            "Zoom &in", partial(canvas.zoom_by, 1.25), "Ctrl++; Ctrl+=", "magnify-plus-outline"
        ),
        "zoom-out": Command(
            "Zoom &out", partial(canvas.zoom_by, 0.8), "Ctrl+-", "magnify-minus-outline"
        ),
        "fit": Command("&Fit to window", canvas.fit, "F; Ctrl+0", "fit-to-screen-outline"),
        "layered": Command("Lay out in &layers", partial(edit.lay_out, layered), "Ctrl+L"),
        "spring": Command("Lay out by s&prings", partial(edit.lay_out, spring), "Ctrl+Shift+L"),
        "snap": switch("Snap to &grid", "snap", "G"),
        "residual": Command(
            "&Residual network",
            canvas.toggle_residual,
            "Ctrl+R",
            "swap-horizontal",
            lambda: window.document.network.problem_type.is_single_flow,
            lambda: canvas.shows_residual,
        ),
        "next-panel": Command("Go to the next pane&l", window.keyboard.next_panel, "F3; Ctrl+J"),
        "next-tab": Command("Turn to the next tab", window.keyboard.next_tab, "Ctrl+Tab; Shift+F3"),
        "side-panel": switch("Si&de panel", "side_panel", "F9; Ctrl+3"),
        "tables": switch("&Tables", "tables", "F8; Ctrl+2"),
        "problem-editor": switch("The problem's own table or plot", "board", "F7; Ctrl+1"),
        "full-screen": Command(
            "F&ull screen",
            window.toggle_full_screen,
            "F11; Ctrl+Shift+F",
            checked=window.isFullScreen,
        ),
        **{f"show-{each.value}": switch(f"&{each.value.title()}", each.value) for each in Detail},
        **{f"{name}-text": text_size(name) for name in TEXT_SIZES},
        "present": Command(
            "Pres&ent",
            window.presentation.toggle,
            "F12; Ctrl+Shift+P",
            "presentation",
            lambda: session.practice_controller.practice is None,
        ),
        "print": switch("In &black and white", "print"),
        "dark": switch("Dar&k theme", "dark"),
    }


def _solve(window: "MainWindow") -> dict[str, Command]:
    session, player = window.session, window.session.player

    def going_back(text: str, run: Callable[[], object], keys: str, icon: str = "") -> Command:
        return Command(text, run, keys, icon, lambda: player.index > 0)

    def going_on(text: str, run: Callable[[], object], keys: str, icon: str = "") -> Command:
        return Command(text, run, keys, icon, lambda: player.timeline and not player.is_at_end)

    return {
        "animate": Command("&Animate", session.animate, "F5; Ctrl+Shift+Return", "play"),
        "play": Command("Play or pause", session.animate, icon="play"),
        "solve": Command("&Solve", session.solve, "F6; Ctrl+Return", "check-bold"),
        "practise": Command(
            "&Your turn",
            window.toggle_practice,
            "F4; Ctrl+Shift+T",
            "school-outline",
            checked=lambda: session.practice_controller.practice,
        ),
        "compare": Command("&Compare methods…", window.teaching.compare, icon="chart-multiple"),
        "stop": Command(
            "S&top", session.halt, "Shift+F5; Ctrl+.", "stop", lambda: session.is_active
        ),
        "live": Command(
            "Solve after e&very edit",
            lambda: session.set_live(not session.is_live),
            "L",
            checked=lambda: session.is_live,
        ),
        "pin": Command(
            "P&in the answer",
            session.toggle_pin,
            "P",
            "",
            lambda: (
                session.baseline.pinned or (session.result and session.result.status == "optimal")
            ),
            lambda: session.baseline.pinned,
        ),
        "new-scenario": Command(
            "New scenari&o…",
            partial(ask_for_scenario, window, window.workspace.scenarios),
            icon="source-branch",
        ),
        "first": going_back(
            "Go to the sta&rt", partial(player.seek, 0), "Home; Ctrl+Left", "page-first"
        ),
        "back": going_back("Step &back", player.back, "Left; PgUp", "chevron-left"),
        "forward": going_on("Step &forward", player.forward, "Right; PgDown", "chevron-right"),
        "last": going_on("Go to the &end", player.jump_to_end, "End; Ctrl+Right", "page-last"),
        "back-iteration": going_back(
            "&Previous iteration", partial(player.back, True), "Shift+Left"
        ),
        "forward-iteration": going_on(
            "&Next iteration", partial(player.forward, True), "Shift+Right"
        ),
        "slower": Command("S&lower", lambda: window.playback_bar.change_speed(-1), "["),
        "faster": Command("Faste&r", lambda: window.playback_bar.change_speed(+1), "]"),
    }
