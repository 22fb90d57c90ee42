"""Kernels are compiled by another process, into a cache that survives damage and stays small."""

import hashlib
import os
import time

import numpy as np
import pytest

from netflow_gui.base.progress import Cancelled, unmonitored
from netflow_gui.solvers import precompile
from netflow_gui.solvers.backends import compiler, compiler_process, kernel_cache
from netflow_gui.solvers.backends.fingerprint import fingerprint
from netflow_gui.solvers.backends.kernel_cache import cache_folder
from netflow_gui.solvers.backends.machine_code import TypedKernel
from netflow_gui.solvers.methods.network_simplex import fast_moves, tree

DAY = 24 * 60 * 60
OLD_FOLDERS = ("a" * 16, 40), ("b" * 16, 2), ("of-my-own", 40)


@pytest.fixture(autouse=True)
def own_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(compiler, "_compiled", {})
    cache_folder.cache_clear()
    yield
    cache_folder.cache_clear()


def increment(number):
    return number + 1


def first(values):
    return values[0]


def needs_compiling():
    """Run the kernel as a new process would."""
    compiler._compiled.clear()
    reports = []
    assert compiler.compiled(increment, (1,), reports.append)(1) == 2
    return compiler.COMPILING in reports


DAMAGES = {
    "emptied": lambda data: b"",
    "cut short": lambda data: data[: len(data) // 2],
    "zeroed in its machine code": lambda data: data[:200] + bytes(400) + data[600:],
    "text with a checksum": lambda data: hashlib.sha256(b"No pickle").digest() + b"No pickle",
}


@pytest.mark.parametrize("damage", DAMAGES)
def test_a_damaged_file_is_replaced(damage):
    assert needs_compiling()
    [path] = cache_folder().iterdir()
    path.write_bytes(DAMAGES[damage](path.read_bytes()))
    assert (needs_compiling(), needs_compiling()) == (True, False)


def test_a_file_that_cannot_be_read_or_replaced_is_done_without():
    assert needs_compiling()
    [path] = cache_folder().iterdir()
    path.unlink()
    path.mkdir()
    assert needs_compiling()
    assert list(cache_folder().iterdir()) == [path]


def test_a_cache_that_cannot_be_written_is_done_without(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "file" / "cache"))
    monkeypatch.delenv(compiler_process.SWITCH)
    assert (needs_compiling(), cache_folder()) == (True, None)


def test_each_type_of_argument_has_its_own_code():
    for values in (np.array([1]), np.array([0.5]), np.arange(4)[::2]):
        function = compiler.compiled(first, (values,), unmonitored)
        assert function(values) == values[0]
        assert len(function.signatures) == 1
    assert len(list(cache_folder().iterdir())) == 3


def test_shipped_kernels_need_no_compiling(tmp_path, monkeypatch):
    typed = TypedKernel.of(increment, (1,))
    monkeypatch.setattr(kernel_cache, "SHIPPED", tmp_path)
    kernel_cache.write(tmp_path / typed._shipped_name, typed.compile()[1])
    assert not needs_compiling()


@pytest.mark.parametrize(
    ("module", "name", "value", "matters"),
    [
        (fast_moves, "_NODE_EFFORT", 5, True),
        (tree, "find_cycle", increment, True),
        (tree, "NONE", -7, True),
        (tree, "build_thread", increment, False),
    ],
)
def test_a_kernel_is_stale_once_anything_that_it_uses_changes(
    module, name, value, matters, monkeypatch
):
    before = fingerprint.__wrapped__(fast_moves.advance)
    monkeypatch.setattr(module, name, value)
    assert (fingerprint.__wrapped__(fast_moves.advance) != before) == matters


def test_only_what_is_unused_for_a_month_is_removed(tmp_path):
    def file(path, days_ago):
        path.parent.mkdir(exist_ok=True)
        kernel_cache.write(path, b"code")
        for each in (path, path.parent):
            os.utime(each, (time.time() - days_ago * DAY,) * 2)
        return path

    old_versions = [file(tmp_path / f"kernels-{name}" / "a", days) for name, days in OLD_FOLDERS]
    read, unread = file(cache_folder() / "read", 0), file(cache_folder() / "unread", 40)
    os.utime(read, (0, 0))
    assert kernel_cache.read(read) == b"code"
    assert needs_compiling()
    assert [path.exists() for path in (read, unread)] == [True, False]
    assert [path.exists() for path in old_versions] == [False, True, True]


@pytest.fixture
def process(monkeypatch):
    monkeypatch.delenv(compiler_process.SWITCH)
    monkeypatch.setattr(compiler, "_awaited", {})
    monkeypatch.setattr(compiler, "_process", compiler_process.CompilerProcess())
    yield compiler._process
    compiler._process.close()


def test_the_wait_for_the_compilers_process_can_be_cancelled_and_resumed(process, monkeypatch):
    def cancel(activity):
        if activity == compiler.COMPILING:
            raise Cancelled

    monkeypatch.delattr(TypedKernel, "compile")
    with pytest.raises(Cancelled):
        compiler.compiled(increment, (1,), cancel)
    assert (needs_compiling(), needs_compiling()) == (True, False)
    # Without its parent, it finishes its orders and ends.
    values = np.array([7])
    assert compiler.compiled_if_ready(first, (values,), unmonitored) is None
    process._process.stdin.close()
    assert process._process.wait(120) == 0
    assert compiler.compiled_if_ready(first, (values,), unmonitored)(values) == 7


def test_a_compilers_process_that_dies_is_done_without(process):
    assert compiler.compiled_if_ready(increment, (1,), unmonitored) is None
    process._process.kill()
    assert (needs_compiling(), needs_compiling()) == (True, False)


def test_precompiling_starts_only_until_it_has_finished(monkeypatch):
    started = []
    monkeypatch.setattr(compiler_process, "start", started.append)
    precompile.start()
    precompile._finished_mark().touch()
    precompile.start()
    assert started == [precompile.__name__]


def test_only_one_process_compiles_in_the_background():
    assert [kernel_cache.claim_background_work() for _ in range(2)] == [True, False]
