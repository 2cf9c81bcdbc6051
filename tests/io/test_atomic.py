import errno
import os
import subprocess
import sys

import pytest

from malaria_planner.io.atomic import WriteError, write_file


@pytest.mark.parametrize(
    ("code", "cause"),
    [(errno.ENOSPC, "disk is full"), (errno.EACCES, "open in another program"), (errno.EROFS, "folder .* read-only")],
)
def test_a_failed_write_names_its_cause_and_leaves_the_old_file(tmp_path, monkeypatch, code, cause):
    path = tmp_path / "plan.pdf"
    path.write_bytes(b"old")

    def fail(descriptor):
        raise OSError(code, os.strerror(code))

    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(WriteError, match=cause):
        write_file(path, b"new")
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [b"old"]


def test_a_missing_folder_is_named(tmp_path):
    with pytest.raises(WriteError, match="does not exist"):
        write_file(tmp_path / "gone" / "plan.pdf", b"new")


@pytest.mark.parametrize(("fatal_write", "left"), [(1, b"saved"), (2, b"new")])
def test_dying_during_a_save_leaves_a_whole_file(tmp_path, fatal_write, left):
    path = tmp_path / "work.mplan"
    path.write_bytes(b"saved")
    script = f"""
import itertools, os, pathlib, sys
from malaria_planner.io.project_file import write_project
writes = itertools.count(1)
os.fsync = lambda descriptor: next(writes) == {fatal_write} and os._exit(9)
write_project(pathlib.Path(sys.argv[1]), b"new")
"""
    assert subprocess.run([sys.executable, "-c", script, path], check=False).returncode == 9
    assert path.read_bytes() == left
