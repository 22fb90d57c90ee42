"""The commands of the File and Help menus."""

from functools import partial
from typing import TYPE_CHECKING

from netflow_gui.formats.excel_solver.cell_columns import has_cells
from netflow_gui.formats.templates import TEMPLATES
from netflow_gui.model.edits.trunking import blank_trunking
from netflow_gui.solvers.methods import hungarian
from netflow_gui.ui.actions.command import Command, only_if
from netflow_gui.ui.app import help_pages
from netflow_gui.ui.app.commands.conditions import Conditions
from netflow_gui.ui.panels.problem_editors.transportation_editor import TransportationEditor
from netflow_gui.ui.session.solve_settings import Start

if TYPE_CHECKING:
    from netflow_gui.ui.app.main_window import MainWindow


def commands(window: "MainWindow", when: Conditions) -> dict[str, Command]:
    files, saving = window.open_controller, window.save_controller
    has_source = only_if(
        lambda: files.reloader.has_source, "This network was not read from a table or a graph file."
    )

    def new_table(size: int, amount: int) -> bool:
        if is_made := files.new_table(size, amount):
            window.workspace.editors.of_class(TransportationEditor).focus_first_cell()
        return is_made

    def new_assignment() -> None:
        if new_table(4, 1):
            window.session.settings.choose(hungarian.METHOD.name, Start.ZERO)

    return {
        "new": Command(
            "&Empty network",
            "Start a new drawing",
            files.new,
            "Ctrl+N",
            "file-outline",
            button_text="New network",
        ),
        "new-transportation": Command(
            "&Transportation problem",
            "Type costs, supplies and demands into a new table",
            partial(new_table, 3, 10),
            "Ctrl+T",
            "table",
            button_text="New transportation problem",
        ),
        "new-assignment": Command(
            "&Assignment problem",
            "Type the costs of matching people and jobs into a new table",
            new_assignment,
        ),
        "new-trunking": Command(
            "Tr&unking problem",
            "Type or open the trunks needed between offices, and their channels",
            lambda: files.new(blank_trunking()),
        ),
        "new-random": Command(
            "&Random network…",
            "Generate a problem of any kind and size",
            files.ask_for_random,
            "Ctrl+Shift+N",
            "dice-5-outline",
        ),
        **{
            f"template-{name}": Command(
                f"{each.title}…",
                "Write an Excel template to fill in",
                partial(files.new_workbook, name),
            )
            for name, each in TEMPLATES.items()
        },
        "open": Command(
            "&Open…",
            "Load a project, or import an Excel workbook, a CSV table, a DIMACS file or a graph",
            files.choose_and_open,
            "Ctrl+O",
            "folder-open-outline",
        ),
        "gallery": Command(
            "Open an e&xample",
            "Show the gallery of examples",
            window.show_gallery,
            "Ctrl+G",
            "view-grid-outline",
        ),
        "reload": Command(
            "Re&load from source",
            "Refresh the numbers from the imported file",
            files.reloader.reload,
            "Ctrl+Shift+R",
            "refresh",
            visible=has_source,
        ),
        "remap": Command(
            "Show the sour&ce's cells…",
            "See or change how the imported file's columns are read",
            files.reloader.remap,
            visible=has_source,
        ),
        "save": Command(
            "&Save", "Write the project", saving.save, "Ctrl+S", "content-save-outline"
        ),
        "save-as": Command(
            "Save &as…", "Write the project under another name", saving.save_as, "Ctrl+Shift+S"
        ),
        **_exports(window, when),
        "quit": Command("&Quit", "Exit the program", window.close, "Ctrl+Q"),
        "search": Command(
            "&Search for a command…",
            "Find a command, a problem, a method or an example by any word",
            window.search_commands,
            "Ctrl+Shift+P",
            "text-search",
        ),
        "help": Command(
            "The &method, mouse and keys",
            "Explain the method's symbols, and list the gestures and keyboard shortcuts",
            window.show_help,
            "F1; Ctrl+/",
            "help-circle-outline",
        ),
        "about": Command(
            "&About netflow-gui", "Show the version", partial(help_pages.show_about, window)
        ),
    }


def _exports(window: "MainWindow", when: Conditions) -> dict[str, Command]:
    data, figures, preferences = window.data_exporter, window.figure_exporter, window.preferences
    return {
        "export-figure": Command(
            "&Figure…",
            "Save the drawing as a picture: a PNG image, SVG, PDF, or TikZ for LaTeX",
            figures.figure,
            "Ctrl+E",
            "image-outline",
        ),
        "export-run": Command(
            "&Run as slides or a GIF…",
            "Save the method's steps as PDF slides or an animation",
            figures.animation,
            visible=when.steps,
        ),
        "export-report": Command(
            "&Worked solution…",
            "Write out each iteration as PDF, HTML or LaTeX",
            figures.report,
            visible=when.steps,
        ),
        "exercises": Command(
            "E&xercises…",
            "Make random homework problems with their solution sheets",
            figures.exercises,
            visible=when.steps,
        ),
        "print": Command(
            "In &black and white",
            "Export pictures without colour, for printing",
            partial(preferences.toggle, "print"),
            checked=partial(preferences.is_on, "print"),
        ),
        "export-answer": Command(
            "&Answer as a table…",
            "Save the flows as an Excel workbook, CSV or JSON",
            data.answer,
            enabled=when.answer,
        ),
        "export-summary": Command(
            "S&hort report…",
            "Save the answer's summary and picture as PDF or HTML",
            figures.summary,
            enabled=when.answer,
        ),
        "export-plan": Command(
            "&Plan into a copy of the Solver workbook…",
            "Write the flows into the changing cells of Excel's Solver",
            data.plan,
            visible=only_if(
                lambda: has_cells(window.document.network),
                "This network was not read from a Solver workbook.",
            ),
            enabled=only_if(lambda: data.can_write_plan, "Solve first."),
        ),
        "export-network": Command(
            "&Network or linear program…",
            "Convert the problem to a table, DIMACS, GraphML or an LP file",
            data.network,
        ),
    }
