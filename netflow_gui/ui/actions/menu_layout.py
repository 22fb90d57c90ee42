"""The commands in each menu. A dash is a separator, and "@name" is a submenu or a widget."""

from netflow_gui.formats.templates import TEMPLATES
from netflow_gui.model.tables import Colour

MENUS = {
    "&File": "new new-transportation new-assignment new-random @templates - open @recent - "
    "reload remap - save save-as @export exercises - quit",
    "&Edit": "undo redo - cut copy copy-figure paste duplicate delete select-all "
    "find describe @arrange - add-node add-arc values closed scale - "
    "source sink slack - reverse undirected straighten - add-origin add-destination profits "
    "whole-units link-all - add-commodity bundle unbundle ban",
    "&View": "select-tool node-tool arc-tool requirement-tool basis-tool what-if-tool - "
    "zoom-in zoom-out fit - "
    "layered spring snap - residual @labels @text-size - "
    "next-panel next-tab side-panel tables columns problem-editor full-screen present dark",
    "&Solve": "animate solve practise compare stop - live pin new-scenario - "
    "first back forward last - "
    "back-iteration forward-iteration - slower faster",
    "E&xamples": "gallery - @examples",
    "&Help": "help about",
}
TOOLBAR = (
    "select-tool node-tool arc-tool - undo redo - @problem-bar animate solve practise what-if-tool"
)
EXPORT_MENU = (
    "export-figure export-run export-report print - "
    "export-network export-answer export-summary export-plan"
)
TEMPLATE_MENU = " ".join(f"template-{name}" for name in TEMPLATES)
LABELS_MENU = "show-bounds show-costs show-prices"
TEXT_SIZE_MENU = "small-text normal-text large-text huge-text"
GALLERY_BUTTONS = "new open new-transportation"
ARRANGE_MENU = (
    "align-row align-column distribute-across distribute-down move-to-grid - "
    + " ".join(f"colour-{each.name.lower()}" for each in Colour)
    + " - add-text add-title edit-text"
)
VIEW_BUTTONS = "fit residual present"
WHILE_PRESENTING = (
    "present animate solve first back forward last back-iteration forward-iteration slower faster "
    "zoom-in zoom-out fit residual problem-editor undo redo quit"
)
PLAYBACK = "first back play forward last stop"
BUNDLE_ARC_MENU = (
    "values closed - reverse undirected straighten - bundle unbundle - "
    "@arrange - cut copy duplicate delete"
)
COMMODITY_ARC_MENU = (
    "values closed - reverse undirected straighten - bundle unbundle ban - "
    "@arrange - cut copy duplicate delete"
)
REQUIREMENT_MENU = "values delete"
NODE_MENU = "values closed - source sink slack - @arrange - cut copy duplicate delete"
ARC_MENU = "values closed - reverse undirected straighten - @arrange - cut copy duplicate delete"
MIXED_MENU = "closed - reverse undirected straighten - @arrange - cut copy duplicate delete"
ANNOTATION_MENU = "edit-text delete"
BACKGROUND_MENU = (
    "add-node add-text add-title paste select-all - layered spring fit - copy-figure export-figure"
)
