"""Seeded random use of the whole window. NETFLOW_ACTIONS=5000 makes a long run of it."""

import gc
import os
import random
from functools import partial

import numpy as np
import pytest
from PySide6.QtCore import QEvent, QObject, QPoint, QThread
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QComboBox,
    QDialog,
    QLineEdit,
    QTabWidget,
)

from netflow_gui import solve
from netflow_gui.model.random_networks import RandomSettings, random_network
from netflow_gui.ui.common.resources import examples
from netflow_gui.ui.document.selection import Selection, table_of
from netflow_gui.ui.document.user_columns import add_column
from tests.ui.document.test_undo import VALUES, act_at_random

ACTIONS = int(os.environ.get("NETFLOW_ACTIONS", "130"))
RUN_KEYS = [*"]WLPBQV", "F3", "F4", "F5", "F5", "F6", "Ctrl+R", "Ctrl+Z", "Shift+F5"]
RUN_KEYS += ["Right", "Shift+Right", "Left", "End", "Home"]


def visible(user, kind):
    return [
        each for each in user.window.findChildren(kind) if each.isVisible() and each.isEnabled()
    ]


def plan_at_random(user, rng):
    """Type into one of the inspector's boxes, or use one of the planner's commands."""
    kind = rng.choice(["node", "arc"])
    if count := len(table_of(user.network, kind)):
        user.document.select(Selection.of(kind, [rng.randrange(count)]))
    boxes = [box for box in user.window.workspace.inspector.inputs.values() if box.isVisible()]
    if (boxes := [box for box in boxes if isinstance(box, QLineEdit)]) and rng.random() < 0.7:
        rng.choice(boxes).setFocus()
        user.press("Ctrl+A")
        user.type(rng.choice(VALUES) + "\n")
    else:
        user.window.commands[rng.choice(["closed", "whole-units", "bundle"])].trigger()
    user.wait()


def edit_columns_at_random(user, rng):
    """Add a column of the user's, or choose an entry of a header's menu that asks nothing."""
    table, menu = rng.choice(list(user.window.workspace.column_menus.items()))
    menu.fill(rng.randrange(len(table.items.columns)))
    actions = [each for each in menu.actions() if each.text() and "…" not in each.text()]
    if actions and rng.random() < 0.5:
        rng.choice(actions).trigger()
    else:
        user.document.apply("Add", partial(add_column, kind=table.items.kind, title="Notes"))


def act(user, rng):
    if user.window.presentation.is_active:
        user.refocus()
        user.press(*rng.choices(RUN_KEYS, k=4), "Esc")
        user.refocus()
    match rng.randrange(17):
        case 0:
            user.window.open_controller.open_example(rng.choice(examples()))
        case 1 if rng.random() < 0.3:
            problem = user.network.problem
            user.load(
                random_network(
                    RandomSettings(
                        problem, 70 if user.network.problem_type.is_single_flow else 5, 1
                    )
                )
            )
        case 2 | 3:
            act_at_random(user, rng)
        case 4:
            if (box := rng.choice(visible(user, QComboBox))).count():
                user.choose(box, box.itemText(rng.randrange(box.count())))
        case 5:
            tabs = rng.choice(visible(user, QTabWidget))
            user.tab(
                tabs,
                rng.choice([tabs.tabText(i) for i in range(tabs.count()) if tabs.isTabVisible(i)]),
            )
        case 6:
            button = rng.choice(
                [b for b in visible(user, QAbstractButton) if not b.text().endswith("…")]
            )
            user.click(button.rect().center(), widget=button)
        case 7 if user.window.playback_bar.isVisible():
            slider = user.window.playback_bar.slider
            user.click(QPoint(rng.randrange(slider.width()), slider.height() // 2), widget=slider)
        case 8:
            for _ in range(rng.randrange(6)):
                user.session.practice_controller.show()
            user.wait()
        case 9 | 10:
            plan_at_random(user, rng)
        case 11:
            edit_columns_at_random(user, rng)
        case _:
            user.canvas.setFocus()
            user.press(*rng.choices(RUN_KEYS, k=2))


def live_objects(user):
    user.window.open_controller.new()
    user.wait()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    # Qt 6.8 makes a combo box's list on first use, which would look like a leak.
    for box in user.window.findChildren(QComboBox):
        box.view()
    gc.collect()
    assert not user.window.findChildren(QThread)
    return len(gc.get_objects()), len(user.window.findChildren(QObject))


@pytest.mark.parametrize("seed", range(2 + ACTIONS // 1000))
def test_random_use_shows_only_true_answers_and_leaves_nothing_behind(user, seed):
    # The count of objects must include those that earlier tests have frozen.
    gc.unfreeze()
    rng, answers, sizes = random.Random(seed), 0, []
    user.window.save_controller.may_discard = lambda: True
    for turn in range(4):
        user.open_example(rng.choice(examples()).file)
        if turn == 1:
            user.load(random_network(RandomSettings("min-cost-extended", 6, seed)))
        for _ in range(ACTIONS // 4):
            act(user, rng)
            assert not visible(user, QDialog)
            if (result := user.session.result) and result.status != "stopped":
                assert result.cost == solve(user.network).cost
                answers += 1
        sizes.append(live_objects(user))
    print(sizes)
    assert answers > 5
    # One round may import a library, but a leak would show in all.
    assert (np.median(np.diff(sizes, axis=0) / sizes[0], axis=0) < 0.02).all()
    # The fixture closes the window in mid-run.
    user.open_example(examples()[0].file)
    user.press("F5")
