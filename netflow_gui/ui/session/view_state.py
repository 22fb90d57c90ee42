"""Which part of an answer is in view: one commodity, one route, or one point of a curve."""

from collections.abc import Callable

from PySide6.QtCore import QObject, Signal

from netflow_gui.base.numbers import Number
from netflow_gui.solvers.problems.definition import definition_of
from netflow_gui.solvers.problems.multicommodity.view import MAX_STRIPES
from netflow_gui.solvers.problems.parametric.solution import curve_of
from netflow_gui.solvers.results.result import Result
from netflow_gui.solvers.steps.problem_view import ProblemView, ViewFocus
from netflow_gui.ui.document.document import Document
from netflow_gui.ui.session.flow_snapshot import FlowSnapshot

_MAX_LAYERED_ROWS = 400


class ViewState(QObject):
    """Holds the user's focus, and draws a problem's own view for it."""

    changed = Signal()
    layer_changed = Signal()

    def __init__(
        self, document: Document, shown_result: Callable[[], Result | None], parent: QObject
    ):
        super().__init__(parent)
        self._document, self._shown_result = document, shown_result
        self._epsilon: Number = 0
        self._layer: int | None = None
        self._wants_layers = False
        self._route: tuple[Result | None, int | None] = None, None
        self._cache: tuple[object, ProblemView | None] = None, None

    @property
    def layer(self) -> int | None:
        """The commodity that is shown alone."""
        network = self._document.network
        count = len(network.extras.commodities) if network.problem_type.has_commodities else 0
        return self._layer if self._layer is not None and self._layer < count else None

    @property
    def can_separate(self) -> bool:
        """Whether the commodities are few and small enough to be drawn each in its own layer."""
        network = self._document.network
        count = len(network.extras.commodities) if network.problem_type.has_commodities else 0
        size = max(len(network.arc_table), len(network.node_table))
        return 0 < count <= MAX_STRIPES and 0 < count * size <= _MAX_LAYERED_ROWS

    @property
    def is_in_layers(self) -> bool:
        return self._wants_layers and self.can_separate

    def show_layer(self, layer: int | None, in_layers: bool = False) -> None:
        """Show one commodity, or with None all: together, or `in_layers` with their feeders."""
        if (layer, in_layers) != (self._layer, self._wants_layers):
            self._layer, self._wants_layers = layer, in_layers
            self.layer_changed.emit()
            self.changed.emit()

    @property
    def epsilon(self) -> Number:
        """The point of a curve that is shown."""
        curve = curve_of(self._shown_result())
        return min(self._epsilon, curve.knots[-1]) if curve else 0

    def set_epsilon(self, epsilon: Number) -> None:
        self._epsilon = max(epsilon, 0)
        self.changed.emit()

    def highlight_route(self, route: int | None) -> None:
        self._route = self._shown_result(), route
        self.changed.emit()

    def reset(self) -> None:
        self._epsilon = 0
        self.show_layer(None)

    def view(self, snapshot: FlowSnapshot | None) -> ProblemView | None:
        """The view of the shown result, or else of the step. None for a single flow."""
        network = self._document.network
        result = self._shown_result()
        chosen = self._document.selection
        if (draw := definition_of(network).draw) is None:
            return None
        if result is None and snapshot is not None:
            whole = snapshot.view
            return (
                whole if whole is None or whole.layer is None else self._cached(whole, whole.layer)
            )
        picked = chosen.nodes[:3].tolist(), chosen.requirements[:100].tolist()
        route = self._route[1] if self._route[0] is result else None
        focus = ViewFocus(*picked, self.epsilon, self.layer, route)
        solution = result.solution if result else None
        return self._cached(
            (network, result, focus),
            lambda layer: draw(network, solution, focus._replace(commodity=layer)),
        )

    def _cached(
        self, subject: object, draw: Callable[[int | None], ProblemView]
    ) -> ProblemView | None:
        """`draw` gives the view of one commodity, or of all."""
        if self._cache[0] != (identity := (subject, self.layer, self.is_in_layers)):
            view = draw(self.layer)
            if self.is_in_layers:
                count = len(self._document.network.extras.commodities)
                view = view.replace(layers=[*map(draw, range(count))])
            self._cache = identity, view
        return self._cache[1]
