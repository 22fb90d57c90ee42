"""Seeded random use of the whole window.

NETFLOW_ACTIONS=5000 makes a long run of it, which also writes files. NETFLOW_SEED moves the seeds.
"""

import gc
import os
import random

import numpy as np
import pytest
from PySide6.QtCore import QEvent, QObject, QThread
from PySide6.QtWidgets import QApplication, QComboBox, QGraphicsView

from netflow_gui import solve
from netflow_gui.base.progress import unmonitored
from netflow_gui.formats.project import reader as project_reader
from netflow_gui.formats.project import writer as project_writer
from netflow_gui.model.random_networks import RandomSettings, random_network
from netflow_gui.ui.common.resources import examples
from netflow_gui.ui.drawing.scene import text
from tests.ui.app.random_user import RandomUser

ACTIONS = int(os.environ.get("NETFLOW_ACTIONS", "130"))
FIRST_SEED = int(os.environ.get("NETFLOW_SEED", "0"))


def live_objects(user):
    user.window.save_controller.may_discard = lambda: True
    user.window.open_controller.new()
    del user.window.save_controller.may_discard
    user.wait()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    # Qt 6.8 makes a combo box's list on first use, which would look like a leak.
    for box in user.window.findChildren(QComboBox):
        box.view()
    # These caches have a limit, but go on filling through a long run.
    for cache in vars(text).values():
        if hasattr(cache, "cache_clear"):
            cache.cache_clear()
    gc.collect()
    assert not user.window.findChildren(QThread)
    # Plots are built on first use too, so each counts as one object.
    plots = user.window.findChildren(QGraphicsView)
    parts = sum(len(plot.findChildren(QObject)) for plot in plots)
    # pytest-qt keeps each of Qt's warnings.
    objects = sum(type(each).__module__ != "pytestqt.logging" for each in gc.get_objects())
    return objects, len(user.window.findChildren(QObject)) - parts


@pytest.mark.parametrize("seed", range(FIRST_SEED, FIRST_SEED + 2 + ACTIONS // 1000))
def test_random_use_shows_only_true_answers_and_leaves_nothing_behind(user, seed, tmp_path):
    # The count of objects must include those that earlier tests have frozen.
    gc.unfreeze()
    rng, answers, sizes = random.Random(seed), 0, []
    random_user = RandomUser(user, rng, tmp_path, exports=ACTIONS > 200)
    solved = saved = None
    for turn in range(4):
        user.open_example(rng.choice(examples()).file)
        if turn == 1:
            user.load(random_network(RandomSettings("min-cost-extended", 6, seed)))
        for _ in range(ACTIONS // 4):
            random_user.act()
            if user.network is not saved:
                saved, file = user.network, user.file_text
                assert project_writer.write(project_reader.read(file, unmonitored))[0] == file
            if (result := user.session.result) and result.status != "stopped":
                if user.network is not solved:
                    solved, expected = user.network, solve(user.network)
                assert result.cost == expected.cost
                answers += 1
        sizes.append(live_objects(user))
    print(sizes, "never run:", [name for name, count in random_user.runs.items() if not count])
    assert answers > 5
    # Some rounds import a library or build a panel, but a leak would show in all.
    # PySide keeps a wrapper for each widget of a closed dialog that the random user has looked at.
    allowed = 0.01 * np.array(sizes[0]) + (ACTIONS, 0)
    assert (np.diff(sizes, axis=0).min(axis=0) < allowed).all()
    # The fixture closes the window in mid-run.
    user.open_example(examples()[0].file)
    user.press("F5")
