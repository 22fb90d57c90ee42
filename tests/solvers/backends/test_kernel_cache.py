"""The cache of compiled kernels survives damage, and does not grow for ever."""

import errno
import os
import time

import pytest
from numba.core.caching import IndexDataCacheFile

from netflow_gui.solvers.backends import compiler
from netflow_gui.solvers.backends.kernel_cache import cache_folder

DAY = 24 * 60 * 60


@pytest.fixture(autouse=True)
def own_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(compiler, "_compiled", {})
    cache_folder.cache_clear()
    yield
    cache_folder.cache_clear()


def increment(number):
    return number + 1


def needs_compiling():
    """Run the kernel as a new process would."""
    compiler._compiled.clear()
    reports = []
    assert compiler.compiled(increment, (1,), reports.append)(1) == 2
    return compiler.COMPILING in reports


DAMAGES = {
    "emptied": lambda data: b"",
    "cut short": lambda data: data[: len(data) // 2],
    "zeroed": lambda data: bytes(len(data)),
    "text": lambda data: b"This is no pickle.",
}


@pytest.mark.parametrize("suffix", ["nbi", "nbc", "sha256"])
@pytest.mark.parametrize("damage", DAMAGES)
def test_a_damaged_file_is_replaced(suffix, damage):
    assert needs_compiling()
    [path] = cache_folder().glob(f"*.{suffix}")
    path.write_bytes(DAMAGES[damage](path.read_bytes()))
    assert (needs_compiling(), needs_compiling()) == (True, False)


def test_damaged_machine_code_in_a_valid_pickle_is_never_loaded():
    assert needs_compiling()
    [path] = cache_folder().glob("*.nbc")
    data = path.read_bytes()
    path.write_bytes(data[:200] + bytes(400) + data[600:])
    assert (needs_compiling(), needs_compiling()) == (True, False)


def test_an_index_that_cannot_be_read_or_removed_is_done_without():
    assert needs_compiling()
    [path] = cache_folder().glob("*.nbi")
    path.unlink()
    path.mkdir()
    assert needs_compiling()


def test_a_full_disk_costs_only_one_compilation(monkeypatch):
    saves = []

    def save(*arguments):
        saves.append(arguments)
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(IndexDataCacheFile, "save", save)
    assert (needs_compiling(), len(saves)) == (True, 1)


def test_a_cache_that_cannot_be_written_is_done_without(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "file" / "cache"))
    assert (needs_compiling(), cache_folder()) == (True, None)


def test_only_caches_unused_for_a_month_are_removed(tmp_path):
    def folder(name, dated_days_ago, read_days_ago):
        (path := tmp_path / name).mkdir()
        (path / "kernel.nbi").touch()
        now = time.time()
        os.utime(path / "kernel.nbi", (now - read_days_ago * DAY, now - 90 * DAY))
        os.utime(path, (now, now - dated_days_ago * DAY))
        return path

    folder(f"kernels-{'a' * 16}", 40, 40)
    kept = {
        folder(f"kernels-{'b' * 16}", 2, 40),
        folder(f"kernels-{'c' * 16}", 40, 2),
        folder("kernels-of-my-own", 40, 40),
    }
    own = cache_folder()
    assert set(tmp_path.iterdir()) == {own, *kept}


def test_using_a_cache_renews_its_date():
    os.utime(cache_folder(), (0, 0))
    cache_folder.cache_clear()
    assert cache_folder().stat().st_mtime > DAY
