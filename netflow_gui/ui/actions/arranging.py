"""The commands of the Arrange menu, which tidy and colour a figure."""

from collections.abc import Callable
from functools import partial

from netflow_gui.base.int_arrays import Array
from netflow_gui.layout.align import Axis, aligned, distributed, on_grid
from netflow_gui.model import edits
from netflow_gui.model.network import Network
from netflow_gui.model.tables import Colour
from netflow_gui.ui.actions.actions import Command
from netflow_gui.ui.canvas.canvas import GRID
from netflow_gui.ui.document.document import Document
from netflow_gui.ui.drawing.figures.decorations import PALETTE
from netflow_gui.ui.tools.canvas_editor import CanvasEditor


def arrange_commands(editor: CanvasEditor) -> dict[str, Command]:
    document = editor.canvas.document

    def moving(text: str, icon: str, least: int, place: Callable[[Array], Array]) -> Command:
        run = partial(_move_selected, document, text, place)
        return Command(text, run, "", icon, lambda: len(document.selection.nodes) >= least)

    def colouring(colour: Colour) -> Command:
        return Command(
            colour.name.title() if colour else "No colour",
            partial(_colour_selected, document, colour),
            icon="circle" if colour else "circle-off-outline",
            icon_colour=PALETTE.get(colour, "foreground"),
            enabled=lambda: len(document.selection.nodes) or len(document.selection.arcs),
        )

    def add_text() -> None:
        point = editor.last_point
        editor.annotations.add_text(editor.canvas.middle if point is None else point)

    return {
        "align-row": moving(
            "Align in a row", "align-vertical-center", 2, partial(aligned, axis=Axis.ACROSS)
        ),
        "align-column": moving(
            "Align in a column", "align-horizontal-center", 2, partial(aligned, axis=Axis.DOWN)
        ),
        "distribute-across": moving(
            "Distribute across",
            "distribute-horizontal-center",
            3,
            partial(distributed, axis=Axis.ACROSS),
        ),
        "distribute-down": moving(
            "Distribute down", "distribute-vertical-center", 3, partial(distributed, axis=Axis.DOWN)
        ),
        "move-to-grid": moving("Move onto the grid", "grid", 1, partial(on_grid, gap=GRID)),
        **{f"colour-{each.name.lower()}": colouring(each) for each in Colour},
        "add-text": Command("Add a text", add_text, "X", "format-text"),
        "edit-text": Command(
            "Edit the text",
            editor.annotations.type_selected,
            icon="pencil-outline",
            enabled=lambda: editor.annotations.selected is not None,
        ),
        "add-title": Command("Add a title", editor.annotations.add_title, icon="format-title"),
    }


def _move_selected(document: Document, title: str, place: Callable[[Array], Array]) -> None:
    rows = document.selection.nodes
    positions = place(document.committed.node_table.positions[rows])
    document.apply(title, partial(edits.move_nodes, rows=rows, positions=positions))


def _colour_selected(document: Document, colour: Colour) -> None:
    chosen = document.selection

    def coloured(network: Network) -> Network:
        network = edits.set_nodes(network, chosen.nodes, colour=colour)
        return edits.set_arcs(network, chosen.arcs, colour=colour)

    document.apply("Set colour", coloured)
