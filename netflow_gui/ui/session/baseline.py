"""The answer that later ones are compared with: the pinned one, the base's, or the last."""

from netflow_gui.solvers.analysis.result_diff import Comparison
from netflow_gui.solvers.results.result import Result
from netflow_gui.ui.document.document import Change


class Baseline:
    """Chooses the earlier answer of a comparison, and caches the comparison."""

    def __init__(self) -> None:
        self.pinned: Result | None = None
        self.of_base: Result | None = None
        """The answer without the scenario that is in view."""
        self.before_edit: Result | None = None
        self._is_mid_drag = False
        self._kept: Comparison | None = None

    def note(self, change: Change, last_answer: Result | None) -> None:
        """Remember the answer from before an edit. A whole drag counts as one edit."""
        if change.is_new_document:
            self.pinned = self.before_edit = self._kept = None
        elif change.alters_answer and not self._is_mid_drag:
            self.before_edit = last_answer
        self._is_mid_drag = change.is_preview and (self._is_mid_drag or change.alters_answer)

    def against(self, new: Result | None, is_live: bool) -> Comparison | None:
        of_base = self.of_base if new and new.network.scenario else None
        old = self.pinned or of_base or (self.before_edit if is_live else None)
        if old is None or new is None or old.solution is new.solution:
            return None
        if new.status != "optimal" or new.problem != old.problem:
            return None
        # A cut tree or a curve has no total, and "no change" would be untrue.
        if new.cost is None and new.value is None:
            return None
        title = "the pinned answer" if self.pinned else "the base" if of_base else "the last answer"
        kept = self._kept
        if kept is None or (kept.old, kept.new, kept.old_title) != (old, new, title):
            self._kept = Comparison(old, new, title)
        return self._kept
