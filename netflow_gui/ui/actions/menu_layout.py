"""The commands in each menu. A dash is a separator, and "@name" is a submenu or a widget.

A command that the problem has no use for hides itself, so the lists name all that may appear.
"""

from netflow_gui.formats.templates import TEMPLATES
from netflow_gui.model.tables import Colour

MENUS = {
    "file": (
        "&File",
        "@new open @recent gallery - reload remap - save save-as @export - quit",
    ),
    "edit": (
        "&Edit",
        "undo redo - cut copy copy-figure paste duplicate delete - select-all find - @tool",
    ),
    "view": (
        "&View",
        "zoom-in zoom-out fit - residual @labels @text-size columns - "
        "@panels dark - full-screen present",
    ),
    "network": (
        "&Network",
        "add-node add-arc add-origin add-destination add-commodity link-all - "
        "values scale closed - source sink slack reverse undirected - bundle unbundle ban - "
        "profits whole-units describe",
    ),
    "arrange": (
        "&Arrange",
        "layered spring - @align snap straighten - @colour add-text add-title edit-text",
    ),
    "solve": (
        "&Solve",
        "solve animate practise @steps stop - what-if-tool live pin new-scenario - "
        "basis-tool compare",
    ),
    "help": ("&Help", "search help - about"),
}
SUBMENUS = {
    "new": ("&New", "new new-transportation new-assignment new-trunking new-random - @workbook"),
    "workbook": ("Excel &workbook", " ".join(f"template-{name}" for name in TEMPLATES)),
    "recent": ("Open &recent", ""),
    "export": (
        "&Export",
        "export-answer export-summary export-plan export-network - "
        "export-figure export-run export-report exercises - print",
    ),
    "tool": ("&Mouse tool", "select-tool node-tool arc-tool requirement-tool"),
    "labels": ("&Labels show", "show-bounds show-costs show-prices"),
    "text-size": ("Te&xt size", "small-text normal-text large-text huge-text"),
    "panels": ("&Panels", "problem-editor tables side-panel - next-panel next-tab"),
    "align": (
        "Al&ign",
        "align-row align-column align-left align-right - "
        "distribute-across distribute-down - move-to-grid",
    ),
    "colour": ("C&olour", " ".join(f"colour-{each.name.lower()}" for each in Colour)),
    "steps": (
        "Step throu&gh",
        "forward back - forward-iteration back-iteration - first last - slower faster",
    ),
}

TOOLBAR = (
    "select-tool node-tool arc-tool - undo redo - @problem-bar solve animate practise what-if-tool"
)
ICONS_ONLY = "undo redo"
GALLERY_BUTTONS = "new new-transportation open"
VIEW_BUTTONS = "fit residual present"
PLAYBACK = "first back animate forward last stop"
WHILE_PRESENTING = (
    "present animate solve first back forward last back-iteration forward-iteration slower faster "
    "zoom-in zoom-out fit residual problem-editor undo redo quit"
)

SELECTION_MENU = (
    "values edit-text closed - source sink slack reverse undirected - bundle unbundle ban - "
    "@align @colour straighten - cut copy duplicate delete"
)
"""A context menu leaves out what does not apply to the selection."""
BACKGROUND_MENU = "add-node add-text paste select-all - layered spring fit - copy-figure"
