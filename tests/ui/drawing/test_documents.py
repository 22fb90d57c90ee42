"""Tableaux as they are drawn in documents, and the breaking of pages."""

import random

import pytest

from netflow_gui import Arc, Network, Node
from netflow_gui.base.progress import unmonitored
from netflow_gui.cli.main import main
from netflow_gui.model import edits
from netflow_gui.model.records import Annotation
from netflow_gui.solvers.dispatch import runner
from netflow_gui.solvers.steps.tableau import Cell, Tableau
from netflow_gui.solvers.teaching.timeline import recorded
from netflow_gui.ui.common.resources import RESOURCES
from netflow_gui.ui.common.theme import LIGHT
from netflow_gui.ui.drawing.painting.tableau_chart import tableau_chart
from netflow_gui.ui.export.reports.page_breaks import Block, pages_of
from netflow_gui.ui.export.reports.worked_solution import worked_solution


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


def test_a_drawn_title_heads_a_worked_solution_and_is_not_in_its_pictures(qapp):
    nodes = [Node("s", supply=1, x=0, y=0), Node("t", supply=-1, x=200, y=0)]
    texts = Annotation("Oil", 100, -80, is_title=True), Annotation("by pipe", 100, 80)
    network = edits.set_extras(Network(nodes, [Arc("s", "t")]), annotations=texts)
    timeline = recorded(runner.begin(network, "out-of-kilter"), unmonitored)
    report = worked_solution(network, timeline, "oil", LIGHT, unmonitored)
    drawn = {text.lines for each in report.sections for text in each.figure.scene.annotations}
    assert (report.title, drawn) == ("Oil", {("by pipe",)})


def test_a_curve_that_has_no_points_yet_is_left_out_of_a_figure(qapp, tmp_path):
    example, path = RESOURCES / "examples" / "shifting-capacity.netflow", tmp_path / "a.svg"
    assert main(["render", str(example), "--show", "0", "-o", str(path)]) == 0
    assert "Dam" in path.read_text(encoding="utf-8")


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
