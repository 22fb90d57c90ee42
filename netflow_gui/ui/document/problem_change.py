"""Choosing another problem for the open network."""

from PySide6.QtWidgets import QInputDialog, QWidget

from netflow_gui.formats.tables.lists.lengths import length_titles, with_lengths
from netflow_gui.model.problems import PROBLEM_TYPES
from netflow_gui.ui.document.document import Document


def change_problem(parent: QWidget, document: Document, problem: str) -> None:
    """Shortest paths in a network without costs take the user's column of distances."""
    network, title = document.committed, ""
    if PROBLEM_TYPES[problem].is_shortest_path and (titles := length_titles(network)):
        title = titles[0]
        if len(titles) > 1:
            question = "Which column holds the lengths?"
            title, is_chosen = QInputDialog.getItem(parent, "Lengths", question, titles, 0, False)
            title = title if is_chosen else ""
    document.apply(
        "Change problem",
        lambda old: (with_lengths(old, title) if title else old).replace(problem=problem),
    )
