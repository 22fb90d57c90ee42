"""A report as a LaTeX article, with its pictures in TikZ."""

from collections.abc import Iterator

from netflow_gui.base.progress import Monitor
from netflow_gui.solvers.steps.tableau import Cell
from netflow_gui.ui.drawing.painting.chart import Chart
from netflow_gui.ui.export.images import tikz
from netflow_gui.ui.export.images.latex_text import document, escaped
from netflow_gui.ui.export.reports.report import Report, ReportTable, Section

_ROWS_A_BLOCK = 35
_POINTS = 0.7
_PREAMBLE = r"""\usepackage[margin=2cm]{geometry}
\setlength{\parindent}{0pt}
\setlength{\parskip}{3pt}
\newsavebox{\held}
% Centres its content, and shrinks it if it is wider than the text or nearly as tall.
\newenvironment{fitted}{\begin{lrbox}{\held}}{\end{lrbox}%
  \ifdim\wd\held>\linewidth\sbox{\held}{\resizebox{\linewidth}{!}{\usebox{\held}}}\fi
  \ifdim\ht\held>0.8\textheight\sbox{\held}{\resizebox{!}{0.8\textheight}{\usebox{\held}}}\fi
  \begin{center}\usebox{\held}\end{center}}
\newcommand{\circled}[1]{\tikz[baseline]\node[draw, rounded corners=5pt, anchor=base,
  inner sep=1.5pt, minimum size=11pt]{\vphantom{0}#1};}
\renewcommand{\arraystretch}{1.3}
"""


def write(report: Report, monitor: Monitor) -> bytes:
    lines = [rf"\section*{{\LARGE {escaped(report.title)}}}", escaped(report.subtitle)]
    for index, section in enumerate(report.sections):
        monitor(f"Writing {section.title}")
        if section.begins_page and index > 0:
            lines.append(r"\clearpage")
        lines += _section(section)
    return document(
        "[a4paper]{article}", "\n".join(lines) + "\n", f"{tikz.LIBRARIES}\n{_PREAMBLE}"
    ).encode("utf-8", "replace")


def _section(section: Section) -> Iterator[str]:
    yield f"\n\\subsection*{{{escaped(section.title)}}}"
    if section.figure and (section.figure.is_large or not tikz.can_draw(section.figure)):
        yield "The picture is left out, because it is too large for TeX. The PDF report has it.\n"
    elif section.figure:
        yield r"\begin{fitted}%"
        yield tikz.picture(section.figure, loads_libraries=False) + r"\end{fitted}"
    yield from (f"{escaped(paragraph)}\n" for paragraph in section.paragraphs)
    for table in section.tables:
        yield from _table(table)
    yield from (f"{escaped(paragraph)}\n" for paragraph in section.closing)


def _table(table: ReportTable) -> Iterator[str]:
    for begin in range(0, len(table.rows), _ROWS_A_BLOCK):
        caption = rf"\emph{{{escaped(table.caption)}}}" if begin == 0 else ""
        yield r"\begin{minipage}{\linewidth}" + caption
        if table.chart and table.has_covering_lines:
            picture = _chart_picture(table.chart)
            yield rf"\begin{{fitted}}{picture}\end{{fitted}}\end{{minipage}}\par\medskip"
            return
        yield rf"\begin{{fitted}}\begin{{tabular}}{{{'c' * len(table.titles)}}}\hline"
        yield " & ".join(map(escaped, table.titles)) + r" \\ \hline"
        for row in table.rows[begin : begin + _ROWS_A_BLOCK]:
            ending = r" \\ \hline\hline" if row[-1].is_ruled else r" \\"
            yield " & ".join(map(_cell, row)) + ending
        yield r"\hline\end{tabular}\end{fitted}\end{minipage}\par\medskip"


def _chart_picture(chart: Chart) -> str:
    """A tableau in black and grey. Lines cannot be drawn through a `tabular`."""

    def at(point: complex) -> str:
        return f"({point.real:.1f},{point.imag:.1f})"

    lines = [rf"\begin{{tikzpicture}}[x={_POINTS}pt, y=-{_POINTS}pt, font=\small]"]
    for each in chart.strokes:
        black = round(100 * each.strength * (0.5 if each.colour in ("idle", "path") else 1))
        pen = f"black!{black}, line width={each.width * _POINTS:.1f}pt"
        lines.append(rf"\draw[{pen}] {' -- '.join(map(at, each.points))};")
    for line, centre in chart.texts:
        text = escaped("".join(span.text for span in line))
        lines.append(rf"\node[inner sep=0pt] at {at(centre)} {{{text}}};")
    return "\n".join([*lines, r"\end{tikzpicture}"])


def _cell(cell: Cell) -> str:
    corner, note = (
        (rf"\textsuperscript{{{escaped(p)}}}" if p else "") for p in (cell.corner, cell.note)
    )
    text = rf"\textbf{{{escaped(cell.text)}}}" if cell.emphasised else escaped(cell.text)
    return " ".join(filter(None, [corner, rf"\circled{{{text}}}" if cell.circled else text, note]))
