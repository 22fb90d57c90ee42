"""The tools. Each says which gesture a press begins, by what is under the pointer."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from PySide6.QtCore import Qt

from netflow_gui.ui.common.shortcuts import with_native_keys
from netflow_gui.ui.tools.background_gestures import PlaceNode, RubberBand
from netflow_gui.ui.tools.drag_value import DragValue
from netflow_gui.ui.tools.draw_arc import DrawArc, DrawRequirement
from netflow_gui.ui.tools.gesture import Editor, Gesture, Pointer
from netflow_gui.ui.tools.pick_basis import PickBasis
from netflow_gui.ui.tools.reshaping import BendArc, MoveLabel, MoveNodes


class Binding(NamedTuple):
    """The gesture that a press begins on one kind of item, with its cursor and its hint."""

    gesture: Callable[[Editor, Pointer, Any], Gesture]
    cursor: Qt.CursorShape
    hint: str


@dataclass(frozen=True)
class Tool:
    """A mode of the mouse, such as selecting or drawing arcs."""

    hint: str
    bindings: Mapping[str, Binding]
    """By what is under the pointer: "background", a part of an item, or a selectable item."""


_Cursor = Qt.CursorShape
_DRAW = Binding(
    DrawArc, _Cursor.CrossCursor, "Drag to another node to draw an arc, or out and back for a loop."
)
_SELECTING = {
    "background": Binding(
        RubberBand,
        _Cursor.ArrowCursor,
        with_native_keys(
            "Double-click to add a node. Drag to select. Space+drag pans; Ctrl+wheel zooms."
        ),
    ),
    "node": Binding(
        MoveNodes,
        _Cursor.SizeAllCursor,
        "Drag to move; drag from the rim to draw an arc. Double-click to type its values.",
    ),
    "rim": _DRAW,
    "arc": Binding(
        BendArc, _Cursor.PointingHandCursor, "Drag to bend. Double-click to type its values."
    ),
    "label": Binding(
        MoveLabel,
        _Cursor.PointingHandCursor,
        "Drag to move the label. Double-click to type its values.",
    ),
    "requirement": Binding(
        Gesture, _Cursor.PointingHandCursor, "Double-click to type the requirement."
    ),
    "pair": Binding(Gesture, _Cursor.PointingHandCursor, "Click to pick its two nodes."),
    "fixed": Binding(Gesture, _Cursor.ArrowCursor, "The method has added this to the drawing."),
}

SELECT = Tool(_SELECTING["background"].hint, _SELECTING)
_PLACE = Binding(PlaceNode, _Cursor.CrossCursor, "Click to add a node.")
_PICK = Binding(
    PickBasis,
    _Cursor.PointingHandCursor,
    "Click an arc for the basis tree, again for its upper bound, and again to clear it.",
)
NODE = Tool(_PLACE.hint, _SELECTING | {"background": _PLACE})
ARC = Tool(_DRAW.hint, _SELECTING | {"node": _DRAW})
_REQUIRE = Binding(
    DrawRequirement,
    _Cursor.CrossCursor,
    "Drag from one node to another to require a flow between them.",
)
REQUIREMENT = Tool(
    _REQUIRE.hint,
    _SELECTING
    | {
        "node": _REQUIRE,
        "rim": _REQUIRE,
        "background": _SELECTING["background"]._replace(hint=_REQUIRE.hint),
    },
)
BASIS = Tool(
    _PICK.hint,
    _SELECTING
    | {
        "arc": _PICK,
        "label": _PICK,
        "background": _SELECTING["background"]._replace(hint=_PICK.hint),
    },
)

_TRY = Binding(
    DragValue,
    _Cursor.SizeVerCursor,
    "Drag a number, an arc or a node up or down, and the optimum follows.",
)
WHAT_IF = Tool(
    _TRY.hint,
    _SELECTING
    | dict.fromkeys(("node", "rim", "arc", "label", "requirement"), _TRY)
    | {"background": _SELECTING["background"]._replace(hint=_TRY.hint)},
)
ANNOTATION = Binding(
    Gesture, _Cursor.SizeAllCursor, "Drag to move the text. Double-click to type it."
)
ANSWERING = Binding(
    Gesture,
    _Cursor.PointingHandCursor,
    "Answer the question in the side panel. Press Your turn again to end the practice.",
)
