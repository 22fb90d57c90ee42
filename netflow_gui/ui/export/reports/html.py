"""A report as one web page that needs no other file."""

import re
from base64 import b64encode
from html import escape

from netflow_gui.base.progress import Monitor
from netflow_gui.solvers.steps.tableau import Cell
from netflow_gui.ui.common.resources import RESOURCES
from netflow_gui.ui.common.theme import LIGHT
from netflow_gui.ui.export.images.export_figure import ExportFigure
from netflow_gui.ui.export.images.writers import DOCUMENT_PIXELS, as_png, as_svg
from netflow_gui.ui.export.reports.report import Report, ReportTable, Section

_BAR_SPACES = 60


def write(report: Report, monitor: Monitor) -> bytes:
    sections = []
    for section in report.sections:
        monitor(f"Writing {section.title}")
        sections.append(_section(section))
    head, tail = (RESOURCES / "report.html").read_text(encoding="utf-8").split("<!-- sections -->")
    fields = {
        "stepped": "stepped" if report.is_stepped else "",
        "title": escape(report.title),
        "subtitle": escape(report.subtitle),
    }
    head = re.sub(r"\{(stepped|title|subtitle)\}", lambda match: fields[match[1]], head)
    return "\n".join([head, *sections, tail]).encode("utf-8", "xmlcharrefreplace")


def table_of(table: ReportTable) -> str:
    """The table as HTML that also suits Qt's rich text, which knows little of style sheets."""
    alignments = table.alignments or ["center"] * len(table.titles)
    lines = [[*map(_title, table.titles, alignments)]]
    lines += [[*map(_cell, row, alignments)] for row in table.rows]
    if table.bars:
        for line, bar in zip(lines, ["<th></th>", *map(_bar, table.bars)], strict=True):
            line.insert(table.bar_column + 1, bar)
    rows = "".join(f"<tr>{''.join(line)}</tr>" for line in lines)
    style = "border-collapse: collapse; border-color: #c4c9d1"
    return f'<table border="1" cellpadding="3" style="{style}">{rows}</table>'


def _unbroken(text: str) -> str:
    """Escape the text, and keep a fraction or a name with an index from wrapping."""
    return (
        escape(text)
        if " " in text or not text
        else f'<span style="white-space: nowrap">{escape(text)}</span>'
    )


def _title(text: str, alignment: str) -> str:
    return f'<th align="{alignment}">{_unbroken(text)}</th>'


def _bar(share: float) -> str:
    """Qt's rich text has no boxes, so the bar is a run of spaces with a background."""
    spaces = "&nbsp;" * round(share * _BAR_SPACES)
    style = f"font-size: 7px; background-color: {LIGHT.flow}; print-color-adjust: exact"
    return f'<td valign="middle"><span style="{style}">{spaces}</span></td>'


def _cell(cell: Cell, alignment: str) -> str:
    terms = escape(f"{cell.corner} {cell.note}".strip())
    text = _unbroken(cell.text) or "&nbsp;"
    if cell.circled:
        text = f"<b>{'' if cell.text.endswith('*') else '◯&nbsp;'}{text}</b>"
    if terms:
        text = f"<small>{terms}</small><br>{text}"
    shade = ""
    if cell.emphasised or cell.is_margin:
        shade = ' bgcolor="#d9dde3"' if cell.emphasised else ' bgcolor="#f2f3f5"'
    rule = ' style="border-bottom: 3px double black"' if cell.is_ruled else ""
    lines = {"row-crossed": cell.is_row_crossed, "column-crossed": cell.is_column_crossed}
    if classes := " ".join(name for name, is_crossed in lines.items() if is_crossed):
        shade += f' class="{classes}"'
    return f'<td align="{alignment}"{shade}{rule}>{text}</td>'


def _caption(text: str) -> str:
    return f'<p class="caption">{escape(text)}</p>' if text else ""


def _picture(figure: ExportFigure) -> str:
    if figure.is_large:
        data = b64encode(as_png(figure, DOCUMENT_PIXELS)).decode()
        return f'<img alt="The network" src="data:image/png;base64,{data}">'
    svg = as_svg(figure).decode()
    return svg[svg.find("<svg") :]


def _section(section: Section) -> str:
    parts = [
        f"<h2>{escape(section.title)}</h2>",
        f"<figure>{_picture(section.figure)}</figure>" if section.figure else "",
        *(f"<p>{escape(paragraph)}</p>" for paragraph in section.paragraphs),
        *(_caption(table.caption) + table_of(table) for table in section.tables),
        *(f"<p>{escape(paragraph)}</p>" for paragraph in section.closing),
    ]
    return "<section>" + "\n".join(parts) + "</section>"
