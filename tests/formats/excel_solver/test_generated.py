"""Generated workbooks have the optimum that HiGHS finds for the model which they spell."""

import random

import openpyxl
import pytest

from netflow_gui import InputError, load, save_plan, solve
from tests.formats.excel_solver import generators
from tests.formats.excel_solver.sheets import ModelSheet


def check(generate, seed, folder):
    """Return whether the model has an optimum."""
    generate(sheet := ModelSheet(random.Random(seed)))
    sheet.book.save(path := folder / "model.xlsx")
    result, expected = solve(load(path)), sheet.optimum()
    assert (result.status == "optimal") == (expected is not None), seed
    if expected is None:
        return False
    found = next(each for each in (result.profit, result.value, result.cost) if each is not None)
    assert float(found) == pytest.approx(expected, abs=1e-5), seed
    if not result.network.arcs:
        return False
    copy = folder / "copy.xlsx"
    assert save_plan(result, path, copy) == [], seed
    page = openpyxl.load_workbook(copy, data_only=True).active
    assert page[sheet.objective.text].value == pytest.approx(expected, abs=1e-5), seed
    return True


@pytest.mark.parametrize("generate", generators.NETWORKS)
def test_the_objective_is_solvers_own_and_the_plan_is_written_back(generate, tmp_path):
    assert sum(check(generate, seed, tmp_path) for seed in range(6)) >= 3


def test_any_linear_model_is_solved_rightly_or_refused(tmp_path):
    solved = refused = 0
    for seed in range(40):
        try:
            solved += check(generators.any_matrix, seed, tmp_path)
        except InputError as error:
            assert "the constraint" in str(error), seed
            refused += 1
    assert solved > 5 and refused > 5
