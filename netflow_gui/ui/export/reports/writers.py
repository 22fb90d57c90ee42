"""Writing a report in the format of its suffix."""

from pathlib import Path

from netflow_gui.base.progress import Monitor
from netflow_gui.exports import by_suffix
from netflow_gui.formats.common.atomic_write import write_atomically
from netflow_gui.ui.export.reports import html, latex, pdf
from netflow_gui.ui.export.reports.report import Report

_WRITERS = {
    ".pdf": ("PDF", pdf.write),
    ".html": ("Web page", html.write),
    ".tex": ("LaTeX", latex.write),
}
TITLES = {suffix: title for suffix, (title, _) in _WRITERS.items()}


def save_report(report: Report, path: Path, monitor: Monitor) -> None:
    write_atomically(path, by_suffix(path, _WRITERS)[1](report, monitor))
