"""In practice, a click on the drawing answers the question."""

from netflow_gui.ui.drawing.scene.scene import Hit
from netflow_gui.ui.session.practice_controller import PracticeController
from netflow_gui.ui.tools.gesture import Editor, Gesture, Pointer


class PickAnswer(Gesture):
    """Picks the node or arc as the answer. A short drag counts as a click."""

    def __init__(
        self, practice_controller: PracticeController, editor: Editor, press: Pointer, hit: Hit
    ):
        super().__init__(editor, press, hit)
        self._practice_controller, self._picked = practice_controller, hit

    def click(self) -> None:
        # A view may draw a node twice. A reduced network has rows that are not the user's.
        is_view, hit = not self.document.network.problem_type.is_single_flow, self._picked
        if hit.is_node:
            self._practice_controller.pick_node(hit.origin if is_view else hit.row)
        elif hit.kind == "arc":
            self._practice_controller.pick_arc(hit.row)

    def drop(self, pointer: Pointer) -> None:
        self.click()
