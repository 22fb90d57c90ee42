"""Any edits, followed by undo, restore the file."""

import random

import pytest
from PySide6.QtCore import QPoint

from netflow_gui import load
from netflow_gui.base.progress import unmonitored
from netflow_gui.formats.project import reader as project_reader
from netflow_gui.formats.project import writer as project_writer
from tests.networks import SAMPLES

KEYS = ["Del", "C", "R", "U", "S", "T", "G", "F", "Down", "Right", "End", "F5", "F6"] + [
    f"Ctrl+{key}" for key in "DCVXLZYR"
]
VALUES = ["", "0", "3", "12", "-2", "0.25", "1/3", "inf", "1e30", "x", "<=9", ">=-2", "1..4"]


def act_at_random(user, rng):
    def anywhere():
        return QPoint(rng.randrange(20, user.canvas.width() - 20), rng.randrange(130, 380))

    def somewhere():
        geometry = user.canvas.scene.geometry
        points = [*geometry.centres, *(geometry.centres + 22j), *geometry.middles]
        pixel = user.pixel(rng.choice(points)) if points else anywhere()
        return (
            pixel
            if user.canvas.childAt(pixel) is None and user.canvas.rect().contains(pixel)
            else anywhere()
        )

    match rng.randrange(7):
        case 0 | 1:
            user.double_click(rng.choice([anywhere, somewhere])())
            user.type("\t".join(rng.choices(VALUES, k=rng.randint(1, 3))) + "\n")
            user.press("Esc")
        case 2 | 3:
            user.drag(rng.choice([anywhere, somewhere, somewhere])(), anywhere(), somewhere())
            user.press("Return", "Esc")
        case _:
            user.click(somewhere())
            user.press(*rng.choices(KEYS, k=2))
    user.wait()


@pytest.mark.parametrize("seed", range(2))
def test_random_edits_undo_and_redo_through_the_same_files(user, seed):
    rng, stack = random.Random(seed), user.document.undo_stack
    user.load(load(SAMPLES / "version-1.netflow"))
    files = {0: user.file_text}

    def note(index):
        files[index] = user.file_text

    stack.indexChanged.connect(note)
    for _ in range(45):
        act_at_random(user, rng)
        assert (
            project_writer.write(project_reader.read(user.file_text, unmonitored))[0]
            == user.file_text
        )
    stack.indexChanged.disconnect(note)
    top = stack.index()
    assert top > 8
    for index in reversed(range(top)):
        user.press("Ctrl+Z")
        assert user.file_text == files[index]
    assert not user.document.is_modified
    stack.setIndex(top)
    assert user.file_text == files[top]
