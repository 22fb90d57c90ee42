"""The command ends quietly when the reader of its output has gone."""

import errno
import io
import sys

import pytest

from netflow_gui.cli.main import main
from netflow_gui.cli.pipes import is_closed_pipe
from netflow_gui.ui.common.resources import RESOURCES


@pytest.mark.parametrize("options", [[], ["--steps"], ["--json"]])
@pytest.mark.parametrize(("platform", "code"), [("linux", errno.EPIPE), ("win32", errno.EINVAL)])
def test_a_closed_pipe_ends_the_command_quietly(
    platform, code, options, tmp_path, monkeypatch, capsys
):
    class ClosedPipe(io.TextIOWrapper):
        def write(self, text):
            raise OSError(code, "The pipe is closed")

    with ClosedPipe((tmp_path / "output").open("wb")) as pipe, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", pipe)
        patch.setattr(sys, "platform", platform)
        status = main(["solve", str(RESOURCES / "examples" / "mill-to-shop.netflow"), *options])
    assert (status, capsys.readouterr().err) == (141, "")


@pytest.mark.parametrize(("platform", "filename"), [("linux", None), ("win32", "what?.csv")])
def test_another_invalid_argument_is_no_closed_pipe(platform, filename, monkeypatch):
    monkeypatch.setattr(sys, "platform", platform)
    assert not is_closed_pipe(OSError(errno.EINVAL, "Invalid argument", filename))
