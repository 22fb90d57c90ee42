"""Run netflow-gui from a checkout, in a virtual environment that this script makes.

python3 packaging/launch.py [FILE]           open the window
python3 packaging/launch.py test [ARGS...]   run the tests, with pytest's arguments
python3 packaging/launch.py bundle           build a folder that runs without Python
"""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
OLDEST_PYTHON = (3, 11)


def install(target: str) -> None:
    """Install `target` unless this checkout's pyproject.toml has been installed already."""
    recipe = (ROOT / "pyproject.toml").read_bytes() + f"{ROOT} {target}".encode()
    stamp = ENVIRONMENT / f"installed-{hashlib.sha256(recipe).hexdigest()[:16]}"
    if stamp.exists() and PYTHON.exists():
        return
    print(f"Installing into {ENVIRONMENT}. This happens once.", flush=True)
    if not (PYTHON.exists() and any(ENVIRONMENT.glob("installed-*"))):
        make = [sys.executable, "-m", "venv", "--clear", str(ENVIRONMENT)]
        if subprocess.call(make):
            sys.exit("No virtual environment could be made. On Debian, install python3-venv.")
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    # An older wheel is better than a newer release that would need a compiler on this system.
    if subprocess.call([*pip, "--prefer-binary", "--editable", target], cwd=ROOT):
        sys.exit("The installation failed; pip's message is above.")
    stamp.touch()


def main(arguments: "list[str]") -> int:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"netflow-gui needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    if arguments[:1] == ["test"]:
        install(".[test]")
        return subprocess.call([str(PYTHON), "-m", "pytest", *arguments[1:]], cwd=ROOT)
    if arguments == ["bundle"]:
        install(".[bundle]")
        return subprocess.call([str(PYTHON), str(ROOT / "packaging" / "bundle.py")])
    install(".")
    return subprocess.call([str(PYTHON), "-m", "netflow_gui", *arguments])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
