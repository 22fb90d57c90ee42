"""The menus offer what the problem can use, and the search finds everything."""

import re
from pathlib import Path

import pytest
from PySide6.QtWidgets import QApplication

from netflow_gui import Network, Node
from netflow_gui.ui.actions.search import matches
from netflow_gui.ui.actions.search_popup import SearchPopup
from netflow_gui.ui.app.commands import commands
from netflow_gui.ui.app.search_entries import search_entries

ROOT = Path(__file__).parents[3]


def offered(menu):
    menu.aboutToShow.emit()
    return [each.iconText() for each in menu.actions() if each.isVisible() and each.text()]


def tabs_of(tabs):
    return [tabs.tabText(index) for index in range(tabs.count()) if tabs.isTabVisible(index)]


def search(user, words):
    user.press("Ctrl+Shift+P")
    user.type(words)
    return QApplication.activePopupWidget()


def test_the_window_hides_what_the_problem_cannot_use(drawn):
    window, menus = drawn.window, drawn.window.menus.by_name
    special = {
        "Source",
        "Slack node",
        "Reverse arc",
        "Add origin",
        "Link all pairs",
        "Bundle the arcs",
    }
    for problem, expected in {
        "Maximum flow": {"Source", "Reverse arc"},
        "Transportation": {"Add origin", "Reverse arc"},
        "Network synthesis": {"Link all pairs"},
        "Minimum cost": {"Slack node", "Reverse arc"},
        "Minimum cost, extended": {"Slack node", "Reverse arc", "Bundle the arcs"},
    }.items():
        drawn.choose(window.problem_bar.problem, problem)
        assert special & {*offered(menus["network"])} == expected
    assert offered(menus["solve"])[:3] == ["Solve", "Stop", "What if"]
    assert not window.problem_bar.method.isVisible()
    drawn.press("Ctrl+Z")
    assert offered(menus["solve"])[:4] == ["Solve", "Animate", "Your turn", "Step through"]
    drawn.load(Network([Node("s"), Node("t")]))
    assert "Source" in offered(menus["network"])


def test_the_tabs_of_an_answer_come_with_it_and_outlast_an_edit(drawn):
    tables = drawn.window.workspace.tables
    assert tabs_of(tables) == ["Arcs", "Nodes"]
    drawn.solve()
    drawn.tab(tables, "Sensitivity")
    drawn.click(drawn.label(0))
    drawn.press("R")
    assert tables.tabText(tables.currentIndex()) == "Sensitivity"
    drawn.choose(drawn.window.problem_bar.problem, "Minimum cost, extended")
    assert "Sensitivity" not in tabs_of(tables)
    drawn.load(drawn.network.replace(problem="min-cost"))
    assert (tabs_of(tables), tables.currentIndex()) == (["Arcs", "Nodes"], 0)


def test_the_search_works_by_keys_alone(drawn):
    assert not drawn.window.findChildren(SearchPopup)
    popup = search(drawn, "reverse\n")
    best = popup.found[0]
    assert (best.title, best.place, best.keys) == ("Reverse arc", "Network", "R")
    assert popup.isVisible() and best.why_unavailable == "Select an arc first."
    drawn.press("Esc")
    assert drawn.document.undo_stack.count() == 0

    popup = search(drawn, "no such thing\n")
    assert popup.nothing.isVisible()
    drawn.press("Esc")

    second = search(drawn, "simplex method").found[0].title
    drawn.press("Down", "Up", "Return")
    assert drawn.window.problem_bar.method.currentText() == second

    assert "“Maximum flow”" in search(drawn, "dinic").found[0].why_unavailable
    drawn.press("Ctrl+A")
    drawn.type("maximum flow\n")
    assert drawn.network.problem == "max-flow"

    search(drawn, "zoom")
    zoom = drawn.canvas.viewport.zoom
    drawn.press("Down", "Return")
    assert drawn.canvas.viewport.zoom == pytest.approx(0.8 * zoom)

    drawn.window.save_controller.may_discard = lambda: True
    search(drawn, "example taking flow\n")
    drawn.wait()
    assert drawn.network.extras.title == "Taking flow back"


def test_the_search_finds_everything_by_its_name_and_by_other_words(user):
    assert {*user.window.menus.places} == {*commands(user.window)}
    entries = search_entries(user.window)
    for entry in entries:
        assert entry in matches(entries, f"{entry.place} {entry.title}")[:3]
    for words, title in {
        "lay spr": "Lay out by springs",
        "practice": "Your turn",
        "maximize profits": "Maximise profit",
        "color green": "Green",
        "PNG": "Figure…",
        "import csv": "Open…",
        "integer": "Whole units",
        "rename a node": "Edit name and values",
        "solve": "Solve",
    }.items():
        assert matches(entries, words)[0].title == title


def test_every_menu_path_in_the_manual_and_the_messages_is_true(user):
    paths = {
        f"{entry.place} > {entry.title}".removesuffix("…") for entry in search_entries(user.window)
    }
    paths.add("Help > Search for a command")
    menus = {*user.window.menus.places.values(), "File > Open recent"}
    files = [ROOT / "README.md", *ROOT.glob("docs/*.md"), *ROOT.glob("netflow_gui/ui/**/*.py")]
    wrong = []
    for file in files:
        text = " ".join(file.read_text(encoding="utf-8").replace("*", "").split())
        for found in re.finditer(
            r"\b(File|Edit|View|Network|Arrange|Solve|Examples|Help) > ", text
        ):
            rest = text[found.start() :]
            is_menu = any(
                rest.startswith(menu) and not rest.startswith(f"{menu} >") for menu in menus
            )
            if not is_menu and not rest.startswith(tuple(paths)):
                wrong.append((file.name, rest[:50]))
    assert wrong == []


def test_searching_twice_for_a_command_does_not_undo_it(drawn):
    drawn.press("Ctrl+A")
    search(drawn, "align row\n")
    assert drawn.document.undo_stack.count() == 1
    found = search(drawn, "align row").found
    assert not any(entry.title.startswith("Undo") for entry in found)
    drawn.press("Esc")


def test_searching_for_a_rule_chooses_it_with_its_method(user):
    user.open_example("quarries")
    search(user, "vogel\n")
    settings = user.session.settings
    assert (settings.algorithm, settings.rule) == ("transportation-simplex", "vogel")
