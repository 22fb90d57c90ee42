"""The commands of the Arrange menu, which tidy and colour a figure."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from netflow_gui.base.int_arrays import Array
from netflow_gui.base.phrases import pluralise
from netflow_gui.layout.align import Axis, aligned, aligned_by_edges, distributed, on_grid
from netflow_gui.layout.layered import layered
from netflow_gui.layout.spring import spring
from netflow_gui.model import edits
from netflow_gui.model.network import Network
from netflow_gui.model.tables import Colour
from netflow_gui.ui.actions.command import Command, only_if
from netflow_gui.ui.app.commands.conditions import Conditions
from netflow_gui.ui.canvas.canvas import GRID
from netflow_gui.ui.document.document import Document
from netflow_gui.ui.drawing.figures.decorations import PALETTE

if TYPE_CHECKING:
    from netflow_gui.ui.app.main_window import MainWindow


def commands(window: "MainWindow", when: Conditions) -> dict[str, Command]:
    edit, editor, document = window.editing, window.editor, window.document
    preferences = window.preferences

    def moving(
        text: str, how: str, icon: str, least: int, place: Callable[[Array], Array]
    ) -> Command:
        run = partial(_move_selected, document, text.replace("&", ""), place)
        has_enough = only_if(
            lambda: len(document.selection.nodes) >= least,
            f"Select at least {pluralise(least, 'node')} first.",
        )
        return Command(text, f"Put the selected nodes {how}", run, icon=icon, enabled=has_enough)

    def colouring(colour: Colour) -> Command:
        return Command(
            colour.name.title() if colour else "No colour",
            "Highlight the selected nodes and arcs"
            if colour
            else "Take the highlight off the selection",
            partial(_colour_selected, document, colour),
            icon="circle" if colour else "circle-off-outline",
            icon_colour=PALETTE.get(colour, "foreground"),
            enabled=when.nodes_or_arcs,
        )

    def by_edges(side: int, positions: Array) -> Array:
        flats = editor.canvas.scene.geometry.flats[document.selection.nodes]
        return aligned_by_edges(positions, side * flats.round())

    def add_text() -> None:
        point = editor.last_point
        editor.annotations.add_text(editor.canvas.middle if point is None else point)

    return {
        "layered": Command(
            "Lay out in &layers",
            "Tidy the drawing with an automatic layout from supply to demand",
            partial(edit.lay_out, layered),
            "Ctrl+L",
        ),
        "spring": Command(
            "Lay out by &springs",
            "Tidy the drawing with a force-directed layout",
            partial(edit.lay_out, spring),
            "Ctrl+Shift+L",
        ),
        "align-row": moving(
            "Align in a &row",
            "on a horizontal line",
            "align-vertical-center",
            2,
            partial(aligned, axis=Axis.ACROSS),
        ),
        "align-column": moving(
            "Align in a &column",
            "on a vertical line",
            "align-horizontal-center",
            2,
            partial(aligned, axis=Axis.DOWN),
        ),
        "align-left": moving(
            "Align l&eft edges",
            "in a column, flush left",
            "align-horizontal-left",
            2,
            partial(by_edges, -1),
        ),
        "align-right": moving(
            "Align ri&ght edges",
            "in a column, flush right",
            "align-horizontal-right",
            2,
            partial(by_edges, 1),
        ),
        "distribute-across": moving(
            "Distribute &across",
            "at even horizontal spaces",
            "distribute-horizontal-center",
            3,
            partial(distributed, axis=Axis.ACROSS),
        ),
        "distribute-down": moving(
            "Distribute &down",
            "at even vertical spaces",
            "distribute-vertical-center",
            3,
            partial(distributed, axis=Axis.DOWN),
        ),
        "move-to-grid": moving(
            "&Move onto the grid",
            "on the nearest points of the grid",
            "grid",
            1,
            partial(on_grid, gap=GRID),
        ),
        "snap": Command(
            "Snap to &grid",
            "Keep nodes on the grid while they are added and dragged",
            partial(preferences.toggle, "snap"),
            "G",
            checked=partial(preferences.is_on, "snap"),
        ),
        "straighten": Command(
            "Reset curve a&nd label",
            "Straighten the selected arcs, and place their labels automatically",
            edit.straighten,
            enabled=when.arcs,
        ),
        **{f"colour-{each.name.lower()}": colouring(each) for each in Colour},
        "add-text": Command(
            "Add a te&xt", "Write a note on the drawing", add_text, "X", "format-text"
        ),
        "add-title": Command(
            "Add a &title",
            "Write a heading above the drawing",
            editor.annotations.add_title,
            icon="format-title",
        ),
        "edit-text": Command(
            "&Edit the text",
            "Change the selected note or heading",
            editor.annotations.type_selected,
            icon="pencil-outline",
            visible=only_if(
                lambda: editor.annotations.selected is not None,
                "Click a text in the drawing first.",
            ),
        ),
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
