import errno
import os
import subprocess
import sys

import pytest

from netflow_gui.formats.common.atomic_write import write_atomically


def test_a_failed_save_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch):
    def full_disk(_file):
        raise OSError(errno.ENOSPC, "No space left on device")

    path = tmp_path / "plan.netflow"
    path.write_bytes(b"old")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(OSError, match="No space"):
        write_atomically(path, b"new")
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [b"old"]


@pytest.mark.skipif(os.name == "nt", reason="links and modes are POSIX's")
def test_links_and_modes_are_kept(tmp_path):
    path, link = tmp_path / "plan.netflow", tmp_path / "link.netflow"
    path.write_bytes(b"old")
    path.chmod(0o640)
    link.symlink_to(path)
    write_atomically(link, b"new")
    assert (link.is_symlink(), path.read_bytes()) == (True, b"new")
    assert path.stat().st_mode & 0o777 == 0o640


def test_a_kill_in_mid_save_leaves_the_old_file_whole(tmp_path):
    (path := tmp_path / "plan.netflow").write_bytes(b"old")
    program = (
        "import os, sys, netflow_gui as n; os.fsync = lambda _: os._exit(9);"
        "n.save(n.Network(), sys.argv[1])"
    )
    assert subprocess.run([sys.executable, "-c", program, path], check=False).returncode == 9
    assert path.read_bytes() == b"old"
    [draft] = tmp_path.glob("*.tmp")
    write_atomically(path, b"new")
    assert draft.exists(), "a recent draft may be that of a save on another computer"
    os.utime(draft, (0, 0))
    write_atomically(path, b"newer")
    assert list(tmp_path.iterdir()) == [path]


def test_the_users_own_files_are_never_taken_for_drafts(tmp_path):
    names = {"plan.tmp", ".netflow-notes.tmp", ".netflow-0123456789ab.tmp.bak"}
    for name in names:
        (tmp_path / name).touch()
        os.utime(tmp_path / name, (0, 0))
    write_atomically(tmp_path / "plan", b"new")
    assert {path.name for path in tmp_path.iterdir()} == {"plan", *names}


def test_a_stalled_save_keeps_its_draft(tmp_path, monkeypatch):
    def save_another_meanwhile(_file):
        monkeypatch.undo()
        [draft] = tmp_path.iterdir()
        os.utime(draft, (0, 0))
        write_atomically(tmp_path / "other", b"other")

    monkeypatch.setattr(os, "fsync", save_another_meanwhile)
    write_atomically(tmp_path / "plan", b"plan")
    assert sorted(path.read_bytes() for path in tmp_path.iterdir()) == [b"other", b"plan"]


@pytest.mark.skipif(os.name == "nt" or os.geteuid() == 0, reason="modes do not bind this user")
def test_a_read_only_folder_keeps_its_file(tmp_path):
    (path := tmp_path / "plan.netflow").write_bytes(b"old")
    tmp_path.chmod(0o555)
    with pytest.raises(PermissionError):
        write_atomically(path, b"new")
    tmp_path.chmod(0o755)
    assert path.read_bytes() == b"old"
