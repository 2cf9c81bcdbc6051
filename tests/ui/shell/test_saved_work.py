"""Work is not lost to a second window, a full disk, a virus scanner or a crash."""

import errno
import os
import shutil
from pathlib import Path

import pytest
from PySide6.QtCore import QLockFile

from malaria_planner.app.commands.main import run_command
from malaria_planner.app.project.storage import open_project
from malaria_planner.ui.shell.window import MainWindow


@pytest.fixture
def path(window, tmp_path):
    """A project that has been saved twice, with 1 and then 2 arrivals a day."""
    for arrivals in (1.0, 2.0):
        edit(window, arrivals)
        assert window.files.save_to(tmp_path / "plan.mplan")
    return tmp_path / "plan.mplan"


@pytest.fixture
def second(window):
    made = MainWindow()
    yield made
    made.shut_down()
    made.deleteLater()


def edit(window, arrivals):
    window.context.edit(window.context.project.with_explore(changes={"K1": arrivals}), "edit")


def arrivals_in(path):
    return open_project(path).explore.changes["K1"]


def backup(path):
    return path.with_name("plan.previous.mplan")


def deny_renames(monkeypatch, name, times):
    replace, left = Path.replace, iter(range(times))

    def denied(source, target):
        if Path(target).name == name and next(left, None) is not None:
            raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", denied)
    monkeypatch.setattr("time.sleep", lambda seconds: None)


def left_by_a_crash(window, settle, lock=None):
    edit(window, 9.0)
    window.files.autosave.save_now()
    settle()
    copy = shutil.copy(window.files.autosave.path, window.files.autosave.path.with_stem("left"))
    if lock is not None:
        copy.with_suffix(".lock").write_text(lock)
    return copy


def test_a_second_window_does_not_overwrite_the_first(window, second, path):
    second.files.open(path)
    edit(window, 3.0)
    assert window.files.save()
    edit(second, 4.0)
    assert not second.files.save()
    assert not second.files.save_to(path)
    second.notices.notice.actions["Keep both"]()
    assert [arrivals_in(each) for each in (backup(path), path, path.with_stem("plan (2)"))] == [2, 3, 4]
    assert not second.isWindowModified()


def test_saving_the_same_content_keeps_the_backup(window, path):
    assert window.files.save()
    assert arrivals_in(backup(path)) == 1


def test_a_failed_save_keeps_the_backup(window, path, monkeypatch):
    deny_renames(monkeypatch, path.name, times=99)
    edit(window, 3.0)
    assert not window.files.save()
    assert (arrivals_in(backup(path)), arrivals_in(path)) == (1, 2)


def test_a_rename_that_is_denied_for_a_moment_is_tried_again(window, path, monkeypatch):
    deny_renames(monkeypatch, path.name, times=2)
    edit(window, 3.0)
    assert window.files.save()
    assert arrivals_in(path) == 3


def test_a_backup_that_fails_is_named_and_the_project_is_saved(window, path, monkeypatch):
    deny_renames(monkeypatch, backup(path).name, times=99)
    edit(window, 3.0)
    assert window.files.save()
    assert "plan.previous.mplan was not saved" in window.notices.notice.text
    assert arrivals_in(path) == 3


@pytest.mark.parametrize("lock", ["", "4321\nplanner\nanother-computer\nits-id\nits-boot\n"], ids=["empty", "foreign"])
def test_recovery_is_offered_whatever_an_old_lock_says(window, settle, lock):
    copy = left_by_a_crash(window, settle, lock)
    assert window.files.autosave.left_behind() == [copy]


def test_recovery_is_offered_when_the_disk_is_too_full_for_a_lock(window, settle, monkeypatch):
    copy = left_by_a_crash(window, settle, lock="")
    monkeypatch.setattr(QLockFile, "tryLock", lambda lock, timeout: False)
    assert window.files.autosave.left_behind() == [copy]


def test_a_failed_autosave_is_tried_again(window, qtbot, monkeypatch):
    fsync, full = os.fsync, [OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))]

    def full_at_first(descriptor):
        if full:
            raise full.pop()
        fsync(descriptor)

    monkeypatch.setattr(os, "fsync", full_at_first)
    window.files.autosave._due.setInterval(10)
    edit(window, 5.0)
    qtbot.waitUntil(window.files.autosave.path.exists)
    assert arrivals_in(window.files.autosave.path) == 5


def test_recovered_work_goes_back_to_its_file(window, second, settle, path):
    second.files.recover(left_by_a_crash(window, settle))
    assert second.context.session.path == path
    assert second.files.save()
    assert arrivals_in(path) == 9


def test_recovered_work_does_not_overwrite_a_later_save(window, second, settle, path):
    copy = left_by_a_crash(window, settle)
    edit(window, 3.0)
    window.files.save()
    second.files.recover(copy)
    assert second.context.session.path == path
    assert not second.files.save()
    assert arrivals_in(path) == 3


def test_the_offer_of_recovery_leaves_a_damaged_project_in_view(window, settle, tmp_path):
    left_by_a_crash(window, settle)
    (torn := tmp_path / "torn.mplan").write_text("{")
    window.open_paths([torn])
    window.files.offer_recovery()
    assert "torn.mplan is damaged" in window.notices.notice.text
    assert "Recover it" in window.notices.notice.actions


def test_old_scratch_files_are_cleared_away(window, path):
    folders = path.parent, window.files.autosave.path.parent
    old, theirs = [folder / ".0123abcd.part" for folder in folders], path.with_name("download.part")
    for file in (*old, theirs):
        file.touch()
        os.utime(file, (0, 0))
    (in_use := path.with_name(".4567abcd.part")).touch()
    window.files.offer_recovery()
    window.files.save()
    assert [file.exists() for file in (*old, theirs, in_use)] == [False, False, True, True]


def test_a_name_too_long_for_the_disk_is_explained(window, tmp_path, capsys):
    name = "x" * 300
    assert not window.files.save_to(tmp_path / name)
    assert "too long" in window.notices.notice.text
    assert run_command("report", ["kzn", "--out", str(tmp_path / f"{name}.xlsx")]) == 2
    assert "too long" in capsys.readouterr().err
    assert run_command("simulate", [name]) == 2


def test_the_work_of_a_window_that_is_still_open_is_not_offered(window, second, settle):
    copy = left_by_a_crash(window, settle)
    assert second.files.autosave.left_behind() == [copy]
