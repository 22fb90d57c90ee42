"""Real networks are drawn as a map is: readable at any zoom, with labels that give way."""

import dataclasses
import itertools
import re
import xml.etree.ElementTree as ET

import numpy as np
import pytest
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest

from netflow_gui import save, solve
from netflow_gui.cli.main import main
from netflow_gui.model.random_networks import RandomSettings, random_network
from netflow_gui.solvers.steps.styles import ArcStyle, Span
from netflow_gui.ui.common.theme import LIGHT
from netflow_gui.ui.drawing.figures.figure_factory import FigureFactory
from netflow_gui.ui.drawing.painting.hover import hover_texts, neighbourhood
from netflow_gui.ui.drawing.painting.outline_map import map_colours
from netflow_gui.ui.drawing.scene.label_placement import TextKey
from netflow_gui.ui.drawing.scene.scene import Scene, fitted
from netflow_gui.ui.drawing.scene.text import NAME_SIZE, TEXT_SIZE
from tests.networks import towns
from tests.ui.session.test_running import words


def germany(seed, count=60):
    east, north = np.random.default_rng(seed).uniform((7, 47.8), (14, 53.5), (count, 2)).T
    return towns(east + 1j * north)


def solved_scene(network):
    return fitted(Scene(FigureFactory().plain(network, solve(network))), 1050 + 570j, 1.6)


def render(network, path, *options):
    save(network, source := path.with_suffix(".netflow"))
    return main(["render", str(source), "-o", str(path), *options])


def test_a_caption_that_grows_in_an_overview_moves_no_name(qapp):
    scene = solved_scene(germany(0))
    view, figure = scene.bounds(), scene.figure

    def places(kind):
        scene.texts_in(view)
        positions = scene.texts.placement.positions
        return {key: each.centre for key, each in positions.items() if key.kind == kind}

    names, captions = places("name"), places("caption")
    longer = ((Span("+1,000,000", bold=True),),)
    scene = scene.showing(dataclasses.replace(figure, caption=lambda _node: longer))
    assert (places("name") == names, places("caption") == captions) == (True, False)


def test_names_in_a_crowd_keep_a_gap_and_stay_within_the_fitted_view(qapp):
    scene = fitted(Scene(FigureFactory().plain(germany(0), None)), 500 + 330j, 1.6)
    bounds = scene.bounds()
    names = [each for each in scene.texts_in(bounds) if each.key.kind == "name"]
    assert len(names) > 30
    for one, other in itertools.combinations(names, 2):
        apart, reach = one.centre - other.centre, one.half + other.half
        if abs(apart.imag) < reach.imag - 1 / scene.zoom:
            assert (abs(apart.real) - reach.real) * scene.zoom > 5
    assert all(bounds.top < each.centre.imag < bounds.bottom for each in names)


@pytest.mark.parametrize("seed", range(3))
def test_an_svg_of_sixty_towns_names_nine_in_ten_at_eleven_pixels(qapp, tmp_path, seed):
    network = germany(seed)
    assert render(network, tmp_path / "a.svg", "--size", "1050x600", "--show", "network") == 0
    root, readable = ET.parse(tmp_path / "a.svg").getroot(), set()
    assert root.get("viewBox") == "0 0 1050 600"
    for group in root.iterfind(".//{*}g[@transform]"):
        scale, _, _, _, left, top = map(float, re.findall(r"[-\d.e]+", group.get("transform")))
        for text in group.iterfind("{*}text"):
            x, y = left + scale * float(text.get("x")), top + scale * float(text.get("y"))
            if scale * float(text.get("font-size")) >= 11 and 0 < x < 1050 and 0 < y < 600:
                readable.add(text.text)
    assert len(readable & set(network.node_table.name)) >= 54


@pytest.mark.parametrize("factor", [0.3, 1, 2, 4, 12])
def test_at_any_zoom_texts_are_readable_and_cover_neither_each_other_nor_nodes(qapp, factor):
    scene = solved_scene(germany(0, 40))
    scene = scene.at_zoom(scene.zoom * factor)
    texts, sizes = scene.texts_in(scene.bounds()), scene.sizes
    assert len(texts) > 10
    assert 11 <= TEXT_SIZE * sizes.text_scale * scene.zoom <= 21
    assert 11 <= NAME_SIZE * sizes.name_scale * scene.zoom <= 23
    boxes = [(text.centre, text.half - (2 + 0.5j) * sizes.text_scale) for text in texts]
    nodes = list(zip(scene.shapes.centres, scene.shapes.halves * 0.85, strict=True))
    pairs = [*itertools.combinations(boxes, 2), *itertools.product(boxes, nodes)]
    for (centre, half), (other, other_half) in pairs:
        apart, needed = centre - other, (half + other_half) * 0.999
        assert abs(apart.real) >= needed.real or abs(apart.imag) >= needed.imag


def test_a_crowded_view_names_the_source_and_whatever_is_selected(qapp):
    scene = solved_scene(germany(1))
    scene = scene.at_zoom(scene.zoom / 3)
    named = {text.node for text in scene.texts_in(scene.bounds()) if text.key.kind == "name"}
    assert 0 in named
    unnamed = min(set(range(60)) - named)
    first = scene.texts_in(scene.bounds(), [TextKey("caption", unnamed)])[0]
    assert scene.figure.topology.names[unnamed] in words(first.text)


def test_colour_shows_how_full_an_arc_is_and_width_its_flow(qapp):
    network = random_network(RandomSettings("min-cost", 60, 1))
    result = solve(network)
    figure, flows = FigureFactory().plain(network, result), result.solution.flows.floats()
    share = flows / network.arc_table.upper.floats()
    assert (figure.arc_style == ArcStyle.FULL).tolist() == (share == 1).tolist()
    assert (figure.arc_style == ArcStyle.IDLE).tolist() == (share == 0).tolist()
    assert figure.load.tolist() == (flows / flows.max()).tolist()


def test_the_sea_is_tinted_and_the_land_is_not(qapp, tmp_path):
    network = towns(np.array([-9.14 + 38.72j, -0.13 + 51.51j, 12.5 + 41.9j, 21.01 + 52.23j]))
    render(network, tmp_path / "a.png", "--size", "700x500", "--show", "network")
    image = QImage(str(tmp_path / "a.png"))
    assert image.size().toTuple() == (700, 500)
    colours = {image.pixelColor(x, y).name() for x in range(0, 700, 20) for y in range(0, 480, 20)}
    assert {map_colours(LIGHT)[0].name(), LIGHT.background} <= colours
    # The Atlantic lies in the top left corner.
    assert image.pixelColor(5, 5).name() == map_colours(LIGHT)[0].name()


@pytest.mark.parametrize("size", ["600", "0x600", "600x-1", "99999x600", "ax5"])
def test_a_size_that_is_none_is_refused(tmp_path, capsys, size):
    with pytest.raises(SystemExit):
        render(germany(0, 5), tmp_path / "a.svg", f"--size={size}")
    assert "such as 1050x600" in capsys.readouterr().err


def test_pointing_at_a_dot_shows_its_numbers_and_a_click_on_its_name_selects_it(user):
    user.load(germany(0, 40))
    name, before = user.network.node_name(0), user.look()
    QTest.mouseMove(user.window.windowHandle(), user.canvas.mapTo(user.window, user.node(name)))
    assert user.look() != before
    scene, arcs = user.canvas.scene, user.network.arc_table
    hit = user.canvas.hit(user.node(name).toPointF())
    assert neighbourhood(scene, hit)[1].tolist() == [0, *arcs.head[arcs.tail == 0].tolist()]
    assert [words([line]) for line in hover_texts(scene, hit)[-1].text] == [name, "+39"]
    text = next(each for each in scene.texts.drawn if each.key == TextKey("name", 0))
    user.click(user.pixel(text.centre))
    assert user.selected == ([name], [])


def test_a_layout_takes_the_map_away_and_keeps_the_answer(user):
    user.load(towns(np.array([-9.14 + 38.72j, -0.13 + 51.51j, 12.5 + 41.9j, 21.01 + 52.23j])))
    result = user.solve()
    user.press("Ctrl+L")
    user.wait()
    assert (user.canvas.scene.figure.topology.map_frame, user.session.result) == (None, result)
    user.press("Ctrl+Z")
    assert user.canvas.scene.figure.topology.map_frame is not None
