"""Writing a plan into a copy of its workbook."""

import zipfile

import openpyxl
import pytest
from openpyxl.chart import BarChart

from netflow_gui import InputError, load, save, save_plan, solve
from netflow_gui.cli.main import main
from netflow_gui.model import edits
from tests.formats.excel_solver.sheets import book_of
from tests.formats.excel_solver.test_reader import shipping


@pytest.fixture
def original(tmp_path):
    book = shipping(cells={"F1": '=IF(D9<200,"<cheap>","dear")'})
    book.active["B7"].number_format = "0.0"
    book.active.add_chart(BarChart(), "H1")
    book.save(tmp_path / "shipping.xlsx")
    return tmp_path / "shipping.xlsx"


def plan_in(path):
    page = openpyxl.load_workbook(path, data_only=True).active
    return [page[address].value for address in ("B7", "C7", "B8", "C8", "D9", "F1")]


def test_the_copy_has_the_plan_its_totals_and_all_else_as_it_was(original):
    before, copy = original.read_bytes(), original.with_name("copy.xlsx")
    assert main(["solve", str(original), "--write-plan", str(copy)]) == 0
    assert plan_in(copy) == [20, 5, 0, 25, 185, "<cheap>"]
    page = openpyxl.load_workbook(copy).active
    assert (page["B7"].number_format, page["D7"].value) == ("0.0", "=SUM(B7:C7)")
    with zipfile.ZipFile(original) as old, zipfile.ZipFile(copy) as new:
        changed = [name for name in old.namelist() if old.read(name) != new.read(name)]
    assert changed == ["xl/worksheets/sheet1.xml"]
    assert original.read_bytes() == before
    assert solve(load(copy)).warnings == []


def test_the_cells_survive_edits_and_saving(original):
    project, copy = original.with_name("edited.netflow"), original.with_name("copy.xlsx")
    network = edits.set_arcs(load(original), [2], cost=0)
    save(edits.set_nodes(network, [0], name="Old mill"), project)
    assert (
        main(["solve", str(project), "--workbook", str(original), "--write-plan", str(copy)]) == 0
    )
    assert plan_in(copy)[:4] == [0, 25, 20, 5]


def test_a_plan_that_the_workbook_does_not_allow_is_warned_of(original):
    network = edits.set_nodes(load(original), [1], supply=40)
    (warning,) = save_plan(solve(network), original, original.with_name("copy.xlsx"))
    assert warning.endswith("It breaks the workbook's D8 <= D3.")


def test_a_formula_that_cannot_be_worked_out_is_left_for_the_spreadsheet_program(tmp_path):
    shipping(cells={"F1": "=SQRT(D9)"}).save(path := tmp_path / "root.xlsx")
    (warning,) = save_plan(solve(load(path)), path, tmp_path / "copy.xlsx")
    assert warning.endswith("opens it: Sheet!F1.")
    assert plan_in(tmp_path / "copy.xlsx")[4:] == [185, None]


def test_nothing_is_written_over_the_original_or_into_another_workbook(original):
    result, other = solve(load(original)), original.with_name("other.xlsx")
    book_of([[1, "=A1"]], "A1", "B1", []).save(other)
    infeasible = solve(edits.set_arcs(result.network, [0, 2], upper=0))
    for answer, workbook, name, message in (
        (result, original, original.name, "never written over"),
        (result, original, "copy.xlsm", "must end in .xlsx"),
        (result, other, "copy.xlsx", "no Solver model with .* Sheet!B7"),
        (infeasible, original, "copy.xlsx", "no plan to write"),
    ):
        with pytest.raises(InputError, match=message):
            save_plan(answer, workbook, original.with_name(name))
    assert {path.name for path in original.parent.iterdir()} == {original.name, other.name}
