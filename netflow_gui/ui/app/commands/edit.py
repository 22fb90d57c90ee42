"""The commands of the Edit menu, and the tools."""

from functools import partial
from typing import TYPE_CHECKING

from netflow_gui.ui.actions.command import Command, only_if
from netflow_gui.ui.app.commands.conditions import Conditions
from netflow_gui.ui.tools.tool import ARC, NODE, REQUIREMENT, SELECT, Tool

if TYPE_CHECKING:
    from netflow_gui.ui.app.main_window import MainWindow


def commands(window: "MainWindow", when: Conditions) -> dict[str, Command]:
    edit, editor, stack = window.editing, window.editor, window.document.undo_stack

    def tool(text: str, description: str, tool: Tool, keys: str, icon: str) -> Command:
        run = partial(editor.use_tool, tool)
        return Command(text, description, run, keys, icon, checked=lambda: editor.tool is tool)

    return {
        "undo": Command(
            "&Undo",
            "Take back the last edit",
            stack.undo,
            "Ctrl+Z",
            "undo",
            enabled=only_if(stack.canUndo, "There is nothing to undo."),
        ),
        "redo": Command(
            "&Redo",
            "Make the undone edit again",
            stack.redo,
            "Ctrl+Shift+Z; Ctrl+Y",
            "redo",
            enabled=only_if(stack.canRedo, "There is nothing to redo."),
        ),
        "cut": Command(
            "Cu&t",
            "Move the selection to the clipboard",
            edit.cut,
            "Ctrl+X",
            "content-cut",
            enabled=when.selection,
        ),
        "copy": Command(
            "&Copy",
            "Put the selection on the clipboard",
            edit.copy,
            "Ctrl+C",
            "content-copy",
            enabled=when.selection,
        ),
        "copy-figure": Command(
            "Copy the fi&gure",
            "Put a picture of the drawing on the clipboard",
            window.figure_exporter.copy_figure,
            "Ctrl+Shift+C",
        ),
        "paste": Command(
            "&Paste",
            "Add nodes and arcs, or a spreadsheet's cells, from the clipboard",
            edit.paste,
            "Ctrl+V",
            "content-paste",
        ),
        "duplicate": Command(
            "Dup&licate",
            "Add a copy of the selected nodes, or parallel arcs",
            edit.duplicate,
            "Ctrl+D",
            enabled=when.selection,
        ),
        "delete": Command(
            "&Delete",
            "Remove the selection",
            edit.delete,
            "Del; Backspace",
            "delete-outline",
            enabled=lambda: when.selection() if editor.annotations.selected is None else "",
        ),
        "select-all": Command(
            "Select &all", "Select every node and arc", edit.select_all, "Ctrl+A"
        ),
        "find": Command(
            "&Find",
            "Search for a node by its name, or for a value in your own columns",
            window.workspace.search_bar.begin,
            "Ctrl+F",
            "magnify",
        ),
        "select-tool": tool(
            "&Select",
            "Select and move things with the mouse",
            SELECT,
            "V",
            "cursor-default-outline",
        ),
        "node-tool": tool("&Node", "Add a node with each click", NODE, "N", "plus-circle-outline"),
        "arc-tool": tool(
            "&Arc", "Draw arcs by dragging from node to node", ARC, "A", "arrow-top-right-thin"
        ),
        "requirement-tool": Command(
            "Re&quirement",
            "Drag from node to node to require a flow between them",
            lambda: editor.use_tool(SELECT if editor.tool is REQUIREMENT else REQUIREMENT),
            "Q",
            "vector-curve",
            visible=when.problem(lambda problem: problem.has_requirements),
            checked=lambda: editor.tool is REQUIREMENT,
        ),
    }
