"""Opening a workbook: by the Solver model that it stores, or else by its tables."""

from dataclasses import dataclass, replace

from netflow_gui.base.errors import InputError
from netflow_gui.base.phrases import join_names, pluralise, quoted
from netflow_gui.formats.common.import_options import ImportOptions, ask_to_choose
from netflow_gui.formats.common.source import Source
from netflow_gui.formats.excel_solver.cell_columns import CELL
from netflow_gui.formats.excel_solver.formulas.cells import WorkbookCells
from netflow_gui.formats.excel_solver.recognition.builder import build_network
from netflow_gui.formats.excel_solver.stored_model import StoredModel, sheets_with_models
from netflow_gui.formats.tables import detect_tables, workbook
from netflow_gui.formats.tables.sheet import TableLayout
from netflow_gui.formats.tables.spreadsheets import ods
from netflow_gui.formats.tables.spreadsheets.archive import Archive, reporting_damage
from netflow_gui.model.network import Network

_CHANGING_CELLS = "solver_adj"
_NOT_READ = (
    "The workbook stores a Solver model, which can only be read from .xlsx or .xlsm. Its cells are "
    "read as tables instead. Save it as .xlsx in Excel to have the model read."
)
_DELETED = "The workbook's Solver model has lost its changing cells, and is not read."


@dataclass(frozen=True)
class SolverLayout(TableLayout):
    """A workbook that is read by its Solver model. It has either a network or a question."""

    network: Network | None = None

    def read(self) -> Network:
        if self.network is None:
            raise self.question or AssertionError
        return self.network


def detect_layout(source: Source) -> TableLayout:
    options, package = source.options, workbook.open_xlsx(source.data)
    if package is None:
        return _tables(source, _NOT_READ if _mentions_a_model(source.data) else "")
    cells = WorkbookCells(package, source.monitor)
    if _asks_for_tables(options):
        return _tables(source)
    if not (titles := sheets_with_models(cells)):
        has_names = any(name == _CHANGING_CELLS for _, name in cells.names)
        return _tables(source, _DELETED if has_names else "")
    if options.sheet is not None:
        titles = [title for title in titles if title.casefold() == options.sheet.casefold()]
        if not titles:
            return _tables(source)
    # The sheets with a model come first, so that the window shows one of them.
    sheets = workbook.read_sheets(source.data, source.monitor)
    layout = SolverLayout([], sorted(sheets, key=lambda sheet: sheet.title not in titles))
    if len(titles) > 1:
        question = f"The workbook has {pluralise(len(titles), 'Solver model')}. Which one is meant?"
        answers = {f"the model on sheet {quoted(title)}": title for title in titles}
        return replace(layout, question=ask_to_choose(question, options, "sheet", answers))
    try:
        return replace(layout, network=read_model(cells, titles[0]))
    except InputError as error:
        return replace(layout, question=error.at(f"Sheet {quoted(titles[0])}"))


def read_model(cells: WorkbookCells, sheet: str) -> Network:
    stored = StoredModel(cells, sheet)
    network = build_network(stored)
    notes = [*stored.notes, *network.reading_notes]
    if free := _free_routes(stored, network):
        word = network.extras.money.word
        notes.append(
            f"A {word} that is blank or text counts as 0, as in Solver, and does not close its "
            f"route: {join_names(free, most=4)}."
        )
    if any(stored.plan) and (broken := stored.broken_constraints(stored.plan)):
        notes.append(f"The plan stored in the workbook breaks {join_names(broken, most=4)}.")
    return network.replace(reading_notes=tuple(notes))


def _free_routes(stored: StoredModel, network: Network) -> list[str]:
    if not stored.unpriced or not network.problem_type.has_costs:
        return []
    addresses = {cell.full_address: cell.address for cell in stored.unpriced}
    arcs = network.arc_table
    return [
        f"{network.arc_name(row)} ({addresses[data[CELL]]})"
        for row, data in enumerate(arcs.data)
        if data and data.get(CELL) in addresses and arcs.upper[row]
    ]


def _asks_for_tables(options: ImportOptions) -> bool:
    """Whoever says where the tables are wants them read, and not the model."""
    placed = (options.nodes, options.node_sheet, options.columns, options.ranges, options.table)
    return any(placed) or options.header_row is not None


def _tables(source: Source, note: str = "") -> TableLayout:
    layout = detect_tables.detect_layout(source)
    return replace(layout, notes=[note, *layout.notes]) if note else layout


def _mentions_a_model(data: bytes) -> bool:
    """Whether an .xls or .ods file has Solver's names."""
    if data.startswith(b"PK"):
        with reporting_damage():
            data = Archive(data).part(ods.CONTENT)
    return any(_CHANGING_CELLS.encode(each) in data for each in ("ascii", "utf-16-le"))
