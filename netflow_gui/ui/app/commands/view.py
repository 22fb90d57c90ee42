"""The commands of the View menu."""

from functools import partial
from typing import TYPE_CHECKING

from netflow_gui.solvers.steps.styles import Detail
from netflow_gui.ui.actions.command import Command, Condition, only_if
from netflow_gui.ui.app.commands.conditions import Conditions
from netflow_gui.ui.common.preferences import TEXT_SIZES

if TYPE_CHECKING:
    from netflow_gui.ui.app.main_window import MainWindow


def commands(window: "MainWindow", when: Conditions) -> dict[str, Command]:
    canvas, preferences = window.canvas, window.preferences

    def switch(
        text: str, description: str, name: str, keys: str = "", visible: Condition | None = None
    ) -> Command:
        run, is_on = partial(preferences.toggle, name), partial(preferences.is_on, name)
        return Command(text, description, run, keys, visible=visible, checked=is_on)

    def detail(name: str) -> Command:
        is_used = when.problem(lambda problem: problem.has_costs or name != Detail.COSTS.value)
        description = f"Show or hide the {name} in the drawing"
        return switch(f"&{name.title()}", description, name, visible=is_used)

    def text_size(name: str) -> Command:
        return Command(
            f"&{name.title()}",
            "Set the font size of the drawing and the steps",
            partial(preferences.choose_text_size, name),
            checked=lambda: preferences.text_size == TEXT_SIZES[name],
        )

    return {
        "zoom-in": Command(
            "Zoom &in",
            "Look closer",
            partial(canvas.zoom_by, 1.25),
            "Ctrl++; Ctrl+=",
            "magnify-plus-outline",
        ),
        "zoom-out": Command(
            "Zoom &out", "See more", partial(canvas.zoom_by, 0.8), "Ctrl+-", "magnify-minus-outline"
        ),
        "fit": Command(
            "&Fit to window",
            "Zoom to show the whole network",
            canvas.fit,
            "F; Ctrl+0",
            "fit-to-screen-outline",
        ),
        "residual": Command(
            "&Residual network",
            "Show how much more can be sent along each arc, and how much taken back",
            canvas.toggle_residual,
            "Ctrl+R",
            "swap-horizontal",
            visible=when.problem(lambda problem: problem.is_single_flow),
            checked=lambda: canvas.shows_residual,
        ),
        **{f"show-{each.value}": detail(each.value) for each in Detail},
        **{f"{name}-text": text_size(name) for name in TEXT_SIZES},
        "columns": Command(
            "&Columns of the table…",
            "Show or hide columns, or add your own",
            window.workspace.open_column_menu,
        ),
        "problem-editor": switch(
            "&Problem's table or plot",
            "Show or hide the editor beside the drawing",
            "board",
            "F7; Ctrl+1",
            only_if(
                lambda: (
                    window.workspace.editors.current is not None or window.presentation.is_active
                ),
                "This problem has no table or plot of its own.",
            ),
        ),
        "tables": Command(
            "&Tables",
            "Open or fold the lists under the drawing",
            window.workspace.toggle_tables,
            "F8; Ctrl+2",
            "chevron-up chevron-down",
            checked=lambda: not window.workspace.tables.is_folded,
        ),
        "side-panel": switch(
            "&Side panel",
            "Show or hide the inspector, the summary and the steps",
            "side_panel",
            "F9; Ctrl+3",
        ),
        "next-panel": Command(
            "Go to the &next panel",
            "Move the keyboard's focus on",
            window.keyboard.next_panel,
            "F3; Ctrl+J",
        ),
        "next-tab": Command(
            "Turn to the next ta&b",
            "Show the next page of the panel that has the focus",
            window.keyboard.next_tab,
            "Ctrl+Tab; Shift+F3",
        ),
        "dark": switch("&Dark theme", "Change between light and dark colours", "dark"),
        "full-screen": Command(
            "F&ull screen",
            "Fill the screen, and keep the panels",
            window.toggle_full_screen,
            "F11; Ctrl+Shift+F",
            checked=window.isFullScreen,
        ),
        "present": Command(
            "Pres&ent",
            "Show only the drawing and the step, large, for a lecture or a projector",
            window.presentation.toggle,
            "F12; Ctrl+Shift+E",
            "presentation",
            enabled=only_if(
                lambda: window.session.practice_controller.practice is None, "End your turn first."
            ),
        ),
    }
