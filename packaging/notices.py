"""Collect the licences that the stand-alone folder must carry, from the installed packages."""

import re
import shutil
import sys
import sysconfig
from importlib import metadata
from pathlib import Path

from packaging.requirements import Requirement

HERE = Path(__file__).resolve().parent
_LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)


def write_notices(folder: Path) -> None:
    """Fill a new folder with a page of notices and the text of every licence."""
    shutil.copytree(HERE / "licenses", folder)
    shutil.copy(HERE.parent / "LICENSE", folder)
    shutil.copy(_python_licence(), folder / "Python.txt")
    lines = ["", "## Python packages", "", "| Package | Version | Licence |", "|---|---|---|"]
    for package in dependencies("netflow-gui"):
        lines.append(f"| {package.name} | {package.version} | {_licence_name(package)} |")
        _copy_licence_files(package, folder / package.name)
    with (folder / "README.md").open("a", encoding="utf-8") as page:
        page.write("\n".join(lines) + "\n")


def dependencies(name: str) -> list[metadata.Distribution]:
    """Return all that a package needs on this system, directly or not, without its extras."""
    found: dict[str, metadata.Distribution] = {}
    waiting = [metadata.distribution(name)]
    while waiting:
        for requirement in map(Requirement, waiting.pop().requires or []):
            if requirement.marker and not requirement.marker.evaluate({"extra": ""}):
                continue
            package = metadata.distribution(requirement.name)
            if package.name not in found:
                found[package.name] = package
                waiting.append(package)
    return sorted(found.values(), key=lambda package: package.name.lower())


def _licence_name(package: metadata.Distribution) -> str:
    """Packages state it in one of three fields, and some put the whole text in `License`."""
    fields = package.metadata
    names = [*fields.get_all("License-Expression", []), *fields.get_all("License", [])]
    for classifier in fields.get_all("Classifier", []):
        if classifier.startswith("License ::"):
            names.append(classifier.rpartition(" :: ")[2])
    return next((name for name in names if name and "\n" not in name), "See its licence files")


def _copy_licence_files(package: metadata.Distribution, folder: Path) -> None:
    for file in package.files or []:
        if _LICENCE_FILE.search(str(file)) and file.suffix not in (".py", ".pyc"):
            # The first part is the package's own folder, which `folder` replaces.
            target = folder.joinpath(*file.parts[1:])
            target.parent.mkdir(parents=True, exist_ok=True)
            target.write_bytes(file.read_binary())


def _python_licence() -> Path:
    for folder in (sysconfig.get_path("stdlib"), sys.base_prefix):
        if (path := Path(folder) / "LICENSE.txt").exists():
            return path
    sys.exit("This Python has no LICENSE.txt to ship. Build the folder with another installation.")
