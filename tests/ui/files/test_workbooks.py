"""Solver workbooks and templates in the window."""

from netflow_gui import load, save, solve
from tests.formats.excel_solver.test_plan_writer import plan_in
from tests.formats.excel_solver.test_reader import shipping


def test_the_plan_is_written_back_once_a_solver_model_is_solved(drawn, tmp_path):
    command = drawn.window.commands["export-plan"]
    drawn.solve()
    assert not command.isEnabled()
    shipping().save(path := tmp_path / "shipping.xlsx")
    drawn.window.open_controller.open(path)
    drawn.wait()
    drawn.solve()
    drawn.with_dialogs(command.trigger, tmp_path / "copy")
    assert plan_in(tmp_path / "copy.xlsx")[:5] == [20, 5, 0, 25, 185]


def test_a_project_asks_for_its_workbook(user, tmp_path):
    shipping().save(path := tmp_path / "shipping.xlsx")
    save(load(path), project := tmp_path / "kept.netflow")
    user.window.open_controller.open(project)
    user.wait()
    user.solve()
    user.with_dialogs(user.window.commands["export-plan"].trigger, path, tmp_path / "copy")
    assert plan_in(tmp_path / "copy.xlsx")[4] == 185


def test_a_template_is_written_and_opened(user, tmp_path):
    user.with_dialogs(user.window.commands["template-depots"].trigger, tmp_path / "mine")
    assert user.solve().cost == solve(load(tmp_path / "mine.xlsx")).cost == 1130
