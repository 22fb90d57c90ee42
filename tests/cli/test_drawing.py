"""Figures, worked solutions and exercises, from the command line."""

import html
import re
import shutil
import subprocess
from xml.etree import ElementTree

import pytest
from PIL import Image

from netflow_gui import Arc, Network, Node, load, save, steps
from netflow_gui.cli.main import main
from netflow_gui.model import edits
from netflow_gui.model.problems import PROBLEM_TYPES
from netflow_gui.model.random_networks import RandomSettings, random_network
from netflow_gui.solvers.dispatch.registry import METHODS, methods_for
from netflow_gui.ui.common.resources import RESOURCES
from netflow_gui.ui.export.reports import limits
from tests.benchmarks import families

pytestmark = pytest.mark.usefixtures("qapp")
NAMES = ["R&D_1 50%", "<b>Köln", "Москва {#}"]


@pytest.fixture
def odd(tmp_path):
    nodes = [Node(name, supply=supply) for name, supply in zip(NAMES, (3, 0, -3), strict=True)]
    arcs = [Arc(*NAMES[:2], upper=2, cost=1), Arc(*NAMES[1:], cost=1), Arc(*NAMES[::2], cost=5)]
    save(
        edits.set_extras(Network(nodes, arcs), title="A <i>&</i> B", note="100%"),
        tmp_path / "odd.netflow",
    )
    return tmp_path / "odd.netflow"


def made(command, source, name, *options):
    assert main([command, str(source), "-o", str(source.parent / name), *options]) == 0
    return source.parent / name


def svg_texts(path):
    return [each.text for each in ElementTree.parse(path).findall(".//{*}text")]


def test_an_svg_has_real_text_for_the_network_a_step_and_the_answer(odd):
    for show, mark in (("network", "(2, 1)"), ("0", "γ₁ 6"), ("answer", "π = 5")):
        texts = svg_texts(made("render", odd, "f.svg", "--show", show))
        assert {*NAMES, mark} <= {text.strip() for text in texts if text}


def test_a_parametric_figure_has_its_curve_with_exact_corners(tmp_path):
    nodes = [Node("s", role="source"), Node("m"), Node("t", role="sink")]
    arcs = [Arc("s", "m", upper=1, slope=2), Arc("m", "t", upper=9, slope=-1)]
    save(Network(nodes, arcs, "parametric"), source := tmp_path / "p.netflow")
    assert {"8/3", "19/3", "ε"} <= {*svg_texts(made("render", source, "f.svg"))}
    assert "{19/3}" in made("render", source, "f.tikz").read_text(encoding="utf-8")
    with Image.open(made("render", source, "f.gif")) as film:
        assert film.n_frames > 1


def test_the_print_style_has_no_colour(odd):
    def is_grey(style):
        red, green, blue = (
            Image.open(made("render", odd, "f.png", "--style", style)).convert("RGB").split()
        )
        return red.tobytes() == green.tobytes() == blue.tobytes()

    assert (is_grey("print"), is_grey("light")) == (True, False)


def test_a_gif_has_a_frame_for_each_step(odd):
    with Image.open(made("render", odd, "run.gif")) as animation:
        assert animation.n_frames == len(list(steps(load(odd))))


def test_tikz_names_its_nodes_and_escapes_their_text(odd):
    text = made("render", odd, "f.tikz").read_text(encoding="utf-8")
    assert r"{R\&D\_1 50\%};" in text
    assert r"\textless{}b\textgreater{}Köln" in text
    assert re.search(r"\\draw\[->, flow.*\] \(n1\) -- \(n2\);", text)


@pytest.mark.parametrize("wrong", [["-o", "f.bmp"], ["-o", "f.svg", "--show", "999"]])
def test_what_cannot_be_drawn_is_refused(odd, wrong, capsys, monkeypatch):
    monkeypatch.chdir(odd.parent)
    assert main(["render", str(odd), *wrong]) == 2
    assert re.search(r"no format|no step 999", capsys.readouterr().err)


def test_a_web_page_holds_every_sentence_as_text_and_needs_no_other_file(odd):
    page = made("report", odd, "r.html").read_text(encoding="utf-8")
    assert all(html.escape(step.text) in page for step in steps(load(odd)))
    assert "<h1>A &lt;i&gt;&amp;&lt;/i&gt; B</h1>" in page
    assert not re.search(r"<b>Köln|src=|href=", page)


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs Poppler")
def test_a_pdf_prints_names_as_typed(odd):
    text = subprocess.check_output(
        ["pdftotext", made("report", odd, "r.pdf"), "-"], encoding="utf-8"
    )
    assert all(name in text for name in [*NAMES, "A <i>&</i> B", "The answer and its proof"])


@pytest.mark.skipif(not shutil.which("xelatex"), reason="needs TeX")
def test_the_latex_compiles(odd):
    command = ["xelatex", "-halt-on-error", made("report", odd, "r.tex")]
    run = subprocess.run(command, cwd=odd.parent, capture_output=True, check=False)
    assert (run.returncode, b"Missing character" in run.stdout) == (0, False)


@pytest.mark.parametrize(
    "method", METHODS, ids=lambda method: f"{method.name} {method.problems[0]}"
)
def test_every_method_has_a_worked_solution_in_every_format(tmp_path, method):
    save(
        network := method.as_exercise(random_network(RandomSettings(method.problems[0], 4, 1))),
        source := tmp_path / "n.netflow",
    )
    run = list(steps(network, method.name))
    page, tex, pdf = (
        made("report", source, f"r.{kind}", "--algorithm", method.name).read_bytes()
        for kind in ("html", "tex", "pdf")
    )
    assert page.count(b"<svg") == tex.count(b"% Nodes") >= run[-1].iteration + 2
    assert all(html.escape(step.text).encode() in page for step in run)
    assert (tex.isascii() or b"fontspec[" not in tex, pdf[:4]) == (True, b"%PDF")


@pytest.mark.parametrize(
    ("example", "algorithm", "words", "count"),
    [
        ("gomory-hu-1962", "gomory-hu-dual", "*</span></b>", 5),
        ("gomory-hu-1962", "gomory-hu-primal", "*</span></b>", 5),
        ("gomory-hu-1962", "gomory-hu-primal", "max = 2.5</text>", 1),
        ("trading-a-bridge", "jewell", "The incidence table", 1),
        ("trading-a-bridge", "jewell", ">3 at Forest<", 1),
        ("half-units", "jewell", "Blocking limit", 1),
    ],
)
def test_a_worked_solution_shows_what_decides_each_iteration(
    tmp_path, example, algorithm, words, count
):
    source = shutil.copy(RESOURCES / "examples" / f"{example}.netflow", tmp_path / "n.netflow")
    page = made("report", source, "r.html", "--algorithm", algorithm).read_text(encoding="utf-8")
    assert page.count(words) == count


def test_a_figure_has_its_tableau_and_in_print_a_letter_for_each_commodity(tmp_path):
    source = shutil.copy(RESOURCES / "examples/trading-a-bridge.netflow", tmp_path / "n.netflow")
    options = "--show", "18", "--style", "print"
    texts = svg_texts(made("render", source, "f.svg", *options))
    assert {"2. grain", "4ᵃ", "1ᵇ", "timberᵇ"} <= {each.strip() for each in texts}
    assert "pdflatex" in made("render", source, "f.tex", *options).read_text(encoding="utf-8")


def test_a_long_run_is_shortened_and_says_so(tmp_path):
    save(random_network(RandomSettings("min-cost", 50, 1)), source := tmp_path / "n.netflow")
    text = made("report", source, "r.tex").read_text(encoding="utf-8")
    assert re.search(r"Iterations 30 to \d+ are left out", text)


@pytest.mark.parametrize("problem", [name for name in PROBLEM_TYPES if methods_for(name)])
def test_exercises_differ_keep_to_their_range_and_replace_nothing(tmp_path, problem, capsys):
    command = [
        "exercises",
        str(tmp_path / "set"),
        "--problem",
        problem,
        "--count",
        "2",
        "--nodes",
        "5",
    ]
    assert main([*command, "--iterations", "2", "8", "--format", "tex"]) == 0
    one, other = (load(tmp_path / "set" / f"exercise-{n}.netflow") for n in (1, 2))
    assert (one.arcs != other.arcs, other.extras.title) == (True, "Exercise 2")
    assert all(2 <= list(steps(each))[-1].iteration <= 8 for each in (one, other))
    assert "answer" not in (tmp_path / "set" / "problems.tex").read_text(encoding="utf-8")
    assert (tmp_path / "set" / "solutions.tex").read_text(encoding="utf-8").count("its proof") == 2
    assert main([*command, "--iterations", "2", "8"]) == 2
    assert "is there already" in capsys.readouterr().err


def test_an_impossible_range_says_what_is_usual(tmp_path, capsys):
    assert (
        main(["exercises", str(tmp_path), "--problem", "max-flow", "--iterations", "50", "60"]) == 2
    )
    assert "With 6 nodes they take" in capsys.readouterr().err


@pytest.fixture
def large(tmp_path, monkeypatch):
    """A network that is too large for vectors, and whose run is too long to be kept."""
    monkeypatch.setattr(limits, "_LARGE_RECORDING_BYTES", 100_000)
    save(families.grid(1500).network("min-cost"), tmp_path / "large.netflow")
    return tmp_path / "large.netflow"


def test_the_report_of_a_large_network_is_small_and_says_what_it_leaves_out(large):
    page, tex, pdf = (
        made("report", large, f"r.{kind}").read_bytes() for kind in ("html", "tex", "pdf")
    )
    assert max(map(len, (page, tex, pdf))) < 3_000_000
    assert (page.count(b"<svg"), page.count(b"<img"), pdf.count(b"/Subtype /Image")) == (0, 2, 2)
    for text in (page, tex):
        assert b"the pictures of the steps are left out" in text
        assert b"too many to keep" in text
    assert tex.count(b"too large for TeX") == 2


def test_the_animation_of_a_large_network_has_fewer_frames(large, monkeypatch, capsys):
    monkeypatch.setattr(limits, "_MAX_ANIMATION_ITEMS", 10_000)
    with Image.open(made("render", large, "run.gif")) as animation:
        assert 1 < animation.n_frames <= 6
        assert f"shows {animation.n_frames} of the" in capsys.readouterr().err


def test_exercises_share_one_limit_on_pictures(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "_MAX_DOCUMENT_ITEMS", 60)
    assert main(["exercises", str(tmp_path), "--count", "3", "--format", "html"]) == 0
    page = (tmp_path / "solutions.html").read_text(encoding="utf-8")
    # Each exercise keeps the pictures of its problem, its first step and its answer.
    assert (page.count("<svg"), page.count("left out from here on")) == (9, 3)


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs poppler")
def test_slides_are_sixteen_to_nine_with_a_page_and_a_sentence_for_each_step(odd):
    slides = made("render", odd, "slides.pdf", "--show", "run")
    assert re.search(rb"/MediaBox \[0 0 960(\.0+)? 540(\.0+)?\]", slides.read_bytes())
    *pages, _ = subprocess.check_output(["pdftotext", slides, "-"], encoding="utf-8").split("\f")
    for page, step in zip(pages, steps(load(odd)), strict=True):
        assert step.text.split()[0] in page
    assert all(name in pages[-1] for name in NAMES)


def test_a_gif_has_the_size_that_is_asked_for(odd):
    with Image.open(made("render", odd, "run.gif", "--size", "640x360")) as animation:
        assert animation.size == (640, 360)
