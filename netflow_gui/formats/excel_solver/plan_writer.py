"""Writing a plan into a copy of the workbook that its model came from.

Only the cells that change are rewritten. A library that loads and saves the whole workbook would
drop its charts, shapes and macros.
"""

import html
import io
import re
import zipfile
from collections.abc import Mapping, Sequence

from netflow_gui.base.errors import InputError
from netflow_gui.base.numbers import Number
from netflow_gui.base.phrases import join_names
from netflow_gui.base.progress import Monitor
from netflow_gui.formats.excel_solver.cell_columns import cell_values
from netflow_gui.formats.excel_solver.formulas.cells import WorkbookCells
from netflow_gui.formats.excel_solver.formulas.evaluator import Evaluator
from netflow_gui.formats.excel_solver.formulas.values import Cell, FormulaError, Scalar, known
from netflow_gui.formats.excel_solver.stored_model import (
    StoredModel,
    changing_areas,
    sheets_with_models,
)
from netflow_gui.formats.tables.spreadsheets.xlsx_cells import CELL, column_index
from netflow_gui.formats.tables.spreadsheets.xlsx_package import XlsxPackage
from netflow_gui.formats.tables.workbook import open_xlsx
from netflow_gui.model.network import Network

_ROW = re.compile(rb'(<row r="([0-9]+)"[^<>]*?)(?:/>|>(.*?)</row>)', re.DOTALL)
_FORMULA = re.compile(rb"<f\b[^<>]*?(?:/>|>[^<]*</f>)")
_SHEET_DATA = re.compile(rb"<sheetData\s*(?:/>|>(.*)</sheetData>)", re.DOTALL)


def write_plan(
    data: bytes, network: Network, flows: Sequence[Number], monitor: Monitor
) -> tuple[bytes, list[str]]:
    """Return the workbook `data` with the flows in its changing cells, and warnings."""
    if not (values := cell_values(network, flows)):
        raise InputError("The network was not read from a Solver model, so its arcs have no cells.")
    if (package := open_xlsx(data)) is None:
        raise InputError("A plan can only be written into an .xlsx or .xlsm workbook.")
    workbook = WorkbookCells(package, monitor)
    stored = _model_with(workbook, set(values))
    plan = [values.get(cell.full_address, 0) for cell in stored.cells]
    warnings = []
    if broken := stored.broken_constraints(plan):
        warnings.append(
            "The network and the workbook no longer agree, and only the plan is written. It breaks "
            f"the workbook's {join_names(broken, most=4)}."
        )
    changes: dict[Cell, Scalar] = dict(zip(stored.cells, plan, strict=True))
    results = _results(workbook, changes)
    blank = [cell.full_address for cell, value in results.items() if value is None]
    if blank:
        warnings.append(
            "These formulas have no value in the copy until a spreadsheet program opens it: "
            f"{join_names(blank, most=4)}."
        )
    if any(name.startswith("_xmlsignatures/") for name in package.archive.names):
        warnings.append("The workbook's digital signature does not hold for the copy.")
    return _repacked(package, changes | results, needs_calculation=bool(blank)), warnings


def _model_with(workbook: WorkbookCells, addresses: set[str]) -> StoredModel:
    for sheet in sheets_with_models(workbook):
        areas = changing_areas(workbook, sheet)
        workbook.charge(sum(area.size for area in areas))
        if addresses <= {cell.full_address for area in areas for cell in area.cells()}:
            return StoredModel(workbook, sheet)
    raise InputError(
        "The workbook has no Solver model with the changing cells that the arcs name, such as "
        f"{min(addresses)}. Choose the workbook that the network was read from."
    )


def _results(workbook: WorkbookCells, plan: Mapping[Cell, Scalar]) -> dict[Cell, Scalar]:
    """The new value of each formula that the plan reaches, or None if it is not known."""
    evaluator, results = Evaluator(workbook, plan), dict[Cell, Scalar]()
    for sheet in workbook.package.sheets:
        if b"</f>" not in workbook.package.sheet_xml(sheet):
            continue
        for cell in workbook.formulas(sheet):
            if evaluator.is_dependent(cell):
                try:
                    results[cell] = known(evaluator.value(cell))
                except FormulaError:
                    results[cell] = None
    return results


def _repacked(
    package: XlsxPackage, changes: Mapping[Cell, Scalar], needs_calculation: bool
) -> bytes:
    parts = {}
    for sheet in {cell.sheet for cell in changes}:
        rows: dict[int, dict[Cell, Scalar]] = {}
        for cell, value in changes.items():
            if cell.sheet == sheet:
                rows.setdefault(cell.row + 1, {})[cell] = value
        parts[package.sheets[sheet].part] = _patched_sheet(package.sheet_xml(sheet), rows)
    if needs_calculation and not package.is_uncalculated:
        parts[package.workbook_part] = _with_calculation(
            package.archive.part(package.workbook_part)
        )
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name in dict.fromkeys(package.archive.names):
            archive.writestr(name, parts.get(name) or package.archive.part(name))
    return file.getvalue()


def _with_calculation(xml: bytes) -> bytes:
    """Ask the program that opens the workbook to calculate it."""
    xml = re.sub(rb' fullCalcOnLoad="\w+"', b"", xml)
    xml, count = re.subn(rb"<(\w+:)?calcPr\b", rb'\g<0> fullCalcOnLoad="1"', xml)
    if count:
        return xml
    return re.sub(rb"</(\w+:|)definedNames>", rb'\g<0><\1calcPr fullCalcOnLoad="1"/>', xml)


def _patched_sheet(xml: bytes, changes: Mapping[int, Mapping[Cell, Scalar]]) -> bytes:
    """Blank changing cells, and even their rows, may be missing from the XML."""
    found = _SHEET_DATA.search(xml)
    assert found is not None
    matches = {int(match[2]): match for match in _ROW.finditer(found[1] or b"")}
    rows = {number: match[0] for number, match in matches.items()}
    for number, cells in changes.items():
        start, content = b'<row r="%d"' % number, b""
        if match := matches.get(number):
            start, content = re.sub(rb' spans="[^"]*"', b"", match[1]), match[3] or b""
        rows[number] = b"%s>%s</row>" % (start, _patched_cells(content, cells))
    body = b"".join(rows[number] for number in sorted(rows))
    return b"%s<sheetData>%s</sheetData>%s" % (xml[: found.start()], body, xml[found.end() :])


def _patched_cells(xml: bytes, changes: Mapping[Cell, Scalar]) -> bytes:
    cells = {column_index(match[1]): match[0] for match in CELL.finditer(xml)}
    for cell, value in changes.items():
        old = cells.get(cell.column, b"<c>")
        attributes = re.sub(rb' (r|t|vm)="[^"]*"|/$', b"", old[len(b"<c") : old.index(b">")])
        formula = match[0] if (match := _FORMULA.search(old)) else b""
        kind, text = _spelt(value)
        cells[cell.column] = b'<c r="%s"%s%s>%s%s</c>' % (
            cell.address.encode(),
            attributes,
            kind.encode(),
            formula,
            text.encode(),
        )
    return b"".join(cells[column] for column in sorted(cells))


def _spelt(value: Scalar) -> tuple[str, str]:
    """The attribute that gives a cell's type, and the element that holds its value."""
    if (plain := known(value)) is None:
        return "", ""
    if isinstance(plain, str):
        return ' t="str"', f"<v>{html.escape(plain)}</v>"
    if isinstance(plain, bool):
        return ' t="b"', f"<v>{int(plain)}</v>"
    return "", f"<v>{plain if isinstance(plain, int) else float(plain)}</v>"
