"""The commands of the Solve menu."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from netflow_gui.ui.actions.command import Command, only_if
from netflow_gui.ui.app.commands.conditions import Conditions
from netflow_gui.ui.panels.scenarios.dialogs import ask_for_scenario
from netflow_gui.ui.session.solve_settings import Start
from netflow_gui.ui.tools.tool import BASIS, SELECT, WHAT_IF

if TYPE_CHECKING:
    from netflow_gui.ui.app.main_window import MainWindow


def commands(window: "MainWindow", when: Conditions) -> dict[str, Command]:
    session, editor = window.session, window.editor

    def pick_basis() -> None:
        session.stop()
        session.settings.choose(session.settings.algorithm, Start.TYPED)
        editor.use_tool(SELECT if editor.tool is BASIS else BASIS)

    def try_values() -> None:
        is_entering = editor.tool is not WHAT_IF
        session.set_live(is_entering)
        editor.use_tool(WHAT_IF if is_entering else SELECT)

    def can_pin() -> object:
        return session.baseline.pinned or (session.result and session.result.status == "optimal")

    return {
        "solve": Command(
            "&Solve",
            "Find the optimal answer at once",
            session.solve,
            "F6; Ctrl+Return",
            "check-bold",
        ),
        "animate": Command(
            "&Animate",
            "Watch the method run, step by step",
            session.animate,
            "F5; Ctrl+Shift+Return",
            "play",
            visible=when.steps,
        ),
        "practise": Command(
            "&Your turn",
            "Practise the method by hand, with each choice checked",
            window.toggle_practice,
            "F4; Ctrl+Shift+T",
            "school-outline",
            visible=when.steps,
            checked=lambda: session.practice_controller.practice,
        ),
        "stop": Command(
            "S&top",
            "Cancel the run, or clear the answer",
            session.halt,
            "Shift+F5; Ctrl+.",
            "stop",
            enabled=only_if(lambda: session.is_active, "Nothing is running."),
        ),
        **_playback(window, when),
        "basis-tool": Command(
            "Pick a &basis",
            "Click the arcs of the spanning tree that the simplex method starts from",
            pick_basis,
            "B",
            "file-tree",
            visible=only_if(
                lambda: "start_basis" in session.settings.start_columns,
                "Choose the network simplex method first.",
            ),
            checked=lambda: editor.tool is BASIS,
        ),
        "compare": Command(
            "&Compare methods…",
            "Run every algorithm that fits, and count their iterations",
            window.teaching.compare,
            icon="chart-multiple",
            visible=when.steps,
        ),
        "what-if-tool": Command(
            "&What if",
            "Drag a cost, a capacity or a supply, and watch the answer follow",
            try_values,
            "W",
            "gesture-swipe-vertical",
            checked=lambda: editor.tool is WHAT_IF,
        ),
        "live": Command(
            "Solve after e&very edit",
            "Keep the answer up to date automatically",
            lambda: session.set_live(not session.is_live),
            "L",
            checked=lambda: session.is_live,
        ),
        "pin": Command(
            "P&in the answer",
            "Keep this answer as the baseline to compare later ones with",
            session.toggle_pin,
            "P",
            enabled=only_if(can_pin, "Find an optimal answer first."),
            checked=lambda: session.baseline.pinned,
        ),
        "new-scenario": Command(
            "New scenari&o…",
            "Keep a named set of changes, to compare with the base network",
            partial(ask_for_scenario, window, window.workspace.scenarios),
            icon="source-branch",
        ),
    }


def _playback(window: "MainWindow", when: Conditions) -> dict[str, Command]:
    player = window.session.player
    is_running = only_if(lambda: player.timeline, "Press Animate first.")
    is_begun = only_if(lambda: player.index > 0, "The run is at its start.")
    goes_on = only_if(lambda: not player.is_at_end, "The run is at its end.")

    def back(
        text: str, where: str, run: Callable[[], object], keys: str, icon: str = ""
    ) -> Command:
        return Command(
            text,
            f"Rewind the run {where}",
            run,
            keys,
            icon,
            visible=when.steps,
            enabled=lambda: is_running() or is_begun(),
        )

    def on(text: str, where: str, run: Callable[[], object], keys: str, icon: str = "") -> Command:
        return Command(
            text,
            f"Advance the run {where}",
            run,
            keys,
            icon,
            visible=when.steps,
            enabled=lambda: is_running() or goes_on(),
        )

    def speed(text: str, change: int, keys: str) -> Command:
        return Command(
            text,
            "Change the animation's speed",
            lambda: window.playback_bar.change_speed(change),
            keys,
            visible=when.steps,
        )

    return {
        "forward": on(
            "Step &forward", "to the next step", player.forward, "Right; PgDown", "chevron-right"
        ),
        "back": back(
            "Step &back", "to the previous step", player.back, "Left; PgUp", "chevron-left"
        ),
        "forward-iteration": on(
            "&Next iteration", "by a whole iteration", partial(player.forward, True), "Shift+Right"
        ),
        "back-iteration": back(
            "&Previous iteration", "by a whole iteration", partial(player.back, True), "Shift+Left"
        ),
        "first": back(
            "Go to the &start",
            "to its first step",
            partial(player.seek, 0),
            "Home; Ctrl+Left",
            "page-first",
        ),
        "last": on(
            "Go to the &end", "to its last step", player.jump_to_end, "End; Ctrl+Right", "page-last"
        ),
        "slower": speed("S&lower", -1, "["),
        "faster": speed("Faste&r", +1, "]"),
    }
