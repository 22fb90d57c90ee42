"""The stand-alone folder carries the licence of everything in it."""

import runpy
from importlib import metadata
from pathlib import Path

import netflow_gui

NOTICES = Path(__file__).parent.parent / "packaging" / "notices.py"


def test_every_dependency_is_listed_with_its_licence_text(tmp_path):
    notices, folder = runpy.run_path(str(NOTICES)), tmp_path / "licenses"
    notices["write_notices"](folder)
    page = (folder / "README.md").read_text("utf-8")
    names = {package.name for package in notices["dependencies"]("netflow-gui")}
    assert {"numpy", "llvmlite", "shiboken6"} <= names
    assert "pytest" not in names
    for name in names:
        row = next(line for line in page.splitlines() if line.startswith(f"| {name} |"))
        # Qt's wheels have no licence files, so the project supplies the LGPL.
        assert "LGPL" in row or any((folder / name).iterdir()), name
    assert "GNU LESSER GENERAL PUBLIC LICENSE" in (folder / "LGPL-3.0.txt").read_text("utf-8")
    assert "PYTHON SOFTWARE FOUNDATION" in (folder / "Python.txt").read_text("utf-8")


def test_the_version_is_that_of_the_installed_package():
    assert netflow_gui.__version__ == metadata.version("netflow-gui")
