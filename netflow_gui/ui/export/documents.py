"""Writing a paper in the format of its suffix."""

from pathlib import Path

from netflow_gui.exports import by_suffix
from netflow_gui.formats.disk import write_atomically
from netflow_gui.model.progress import Monitor
from netflow_gui.ui.export import html_paper, latex_paper, pdf_paper
from netflow_gui.ui.export.paper import Paper

_WRITERS = {
    ".pdf": ("PDF", pdf_paper.write),
    ".html": ("Web page", html_paper.write),
    ".tex": ("LaTeX", latex_paper.write),
}
TITLES = {suffix: title for suffix, (title, _) in _WRITERS.items()}


def save_paper(paper: Paper, path: Path, monitor: Monitor) -> None:
    write_atomically(path, by_suffix(path, _WRITERS)[1](paper, monitor))
