"""Tableaux as they are drawn in documents, and the breaking of pages."""

import random

import pytest

from netflow_gui.cli.main import main
from netflow_gui.solvers.steps.tableau import Cell, Tableau
from netflow_gui.ui.common.resources import RESOURCES
from netflow_gui.ui.drawing.painting.tableau_chart import tableau_chart
from netflow_gui.ui.export.reports.page_breaks import Block, pages_of


def test_covering_lines_run_through_the_numbers_of_their_row_and_column(qapp):
    def cell(row, column):
        return Cell(f"{row}{column}", is_row_crossed=row == 0, is_column_crossed=column == 2)

    chart = tableau_chart(Tableau(3, 3, "r{}".format, "c{}".format, cell))
    middles = {sum(each.points) / 2 for each in chart.strokes if each.colour == "cut"}
    covered = {line[0].text for line, centre in chart.texts if centre in middles}
    assert covered == {"00", "01", "02", "12", "22"}


@pytest.mark.parametrize(
    ("suffix", "mark"), [(".html", 'class="row-crossed'), (".tex", "black!35")]
)
def test_a_worked_assignment_has_its_covering_lines(qapp, tmp_path, suffix, mark):
    example, path = RESOURCES / "examples" / "covering-zeros.netflow", tmp_path / f"a{suffix}"
    assert main(["report", str(example), "--algorithm", "hungarian", "-o", str(path)]) == 0
    assert mark in path.read_text(encoding="utf-8")


@pytest.mark.parametrize("seed", range(5))
def test_pages_are_full_and_no_heading_ends_one(seed):
    rng, blocks = random.Random(seed), []
    for _ in range(20):
        heights = [rng.uniform(20, 70) for _ in range(rng.randint(1, 4))]
        blocks.append(Block(print, 40, 40, 56, holds_next=True, begins_section=True))
        blocks += [Block(print, each, each, each) for each in heights]
        blocks.append(Block(print, 250, 320, 410))
    pages = list(pages_of(blocks, 1000))
    assert [block for page in pages for block, _ in page] == blocks
    for page in pages[:-1]:
        assert 900 < sum(height for _, height in page) < 1000.001
        assert not page[-1][0].holds_next
        assert all(block.least - 1e-6 < height < block.most + 1e-6 for block, height in page)
