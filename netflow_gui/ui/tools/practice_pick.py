"""In practice, a click on the drawing answers the question."""

from netflow_gui.ui.drawing.scene.scene import Hit
from netflow_gui.ui.session.practice_controller import Coach
from netflow_gui.ui.tools.gesture import Editor, Gesture, Pointer


class Answer(Gesture):
    """A hand that slips a little still means the click."""

    def __init__(self, coach: Coach, editor: Editor, press: Pointer, hit: Hit):
        super().__init__(editor, press, hit)
        self._coach, self._picked = coach, hit

    def click(self) -> None:
        # A sketch may draw a node twice. A stage has rows that are not the user's.
        is_sketch, hit = not self.document.network.question.is_one_flow, self._picked
        if hit.is_node:
            self._coach.pick_node(hit.origin if is_sketch else hit.row)
        elif hit.kind == "arc":
            self._coach.pick_arc(hit.row)

    def drop(self, pointer: Pointer) -> None:
        self.click()
