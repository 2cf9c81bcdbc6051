"""Keeps a copy of unsaved work, and finds the copies that a crash left behind."""

import contextlib
import secrets
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer

from malaria_planner.app.project.storage import save_recovery_copy
from malaria_planner.app.runtime.folders import user_folder
from malaria_planner.base.language import _
from malaria_planner.io.atomic import remove_abandoned
from malaria_planner.io.project_file import SUFFIX
from malaria_planner.ui.context import Context

_DELAY_MS = 10_000


class Autosave(QObject):
    """Each window has a file of its own, and holds a lock beside it for as long as it runs."""

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._context = context
        self.path = user_folder() / "autosave" / f"{secrets.token_hex(6)}{SUFFIX}"
        self._lock = _lock_of(self.path)
        self._claim()
        self._warned = False
        self._due = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._due.timeout.connect(self.save_now)
        context.project_changed.connect(self._schedule)

    def left_behind(self) -> list[Path]:
        """The newest first. Scratch files and locks that belong to no window are cleared away."""
        folder = self.path.parent
        remove_abandoned(folder)
        found: dict[Path, float] = {}
        with contextlib.suppress(OSError):
            in_use = {self.path.stem} | {lock.stem for lock in list(folder.glob("*.lock")) if _is_held(lock)}
            for path in folder.glob(f"*{SUFFIX}"):
                with contextlib.suppress(OSError):  # another window may just have taken it
                    found |= {} if path.stem in in_use else {path: path.stat().st_mtime}
        return sorted(found, key=lambda path: -found[path])

    def adopt(self, recovered: Path) -> None:
        """The recovered copy stays on disk, as this window's own, until its work is saved."""
        with contextlib.suppress(OSError):
            recovered.replace(self.path)

    def save_now(self) -> None:
        session, path = self._context.session, self.path
        project, original = session.project if session.unsaved else None, session.original
        self._claim()
        self._context.jobs.run(
            "autosave",
            self,
            lambda _progress: save_recovery_copy(project, path, original) if project else discard(path),
            self._succeeded,
            self._failed,
        )

    def close(self) -> None:
        """Call once the workers have stopped."""
        self._due.stop()
        discard(self.path)
        self._lock.unlock()

    def _schedule(self) -> None:
        if not self._context.session.unsaved:
            self._due.stop()
            self.save_now()
        elif not self._due.isActive():
            self._due.start()

    def _claim(self) -> None:
        """Tried before every autosave, as the disk may have been full or missing at first."""
        if not self._lock.isLocked():
            with contextlib.suppress(OSError):  # the autosave then says so
                self.path.parent.mkdir(parents=True, exist_ok=True)
            self._lock.tryLock(0)

    def _succeeded(self, _result: None) -> None:
        self._warned = False

    def _failed(self, error: Exception) -> None:
        self._due.start()
        if not self._warned:
            self._warned = True
            message = _("Unsaved work cannot be kept safe automatically, so save often. {reason}")
            self._context.notify(message.format(reason=error), problem=True, holds=lambda: self._warned)


def discard(path: Path) -> None:
    with contextlib.suppress(OSError):
        path.unlink(missing_ok=True)


def _is_held(lock: Path) -> bool:
    """Qt removes a lock only if no running program holds it, whatever it says inside. That needs no free space."""
    unheld = _lock_of(lock)
    if unheld.removeStaleLockFile():
        return False
    if unheld.tryLock(0):  # on a drive without locks of its own, Qt goes by the process that the file names
        unheld.unlock()
        return False
    return True


def _lock_of(path: Path) -> QLockFile:
    lock = QLockFile(str(path.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # a lock is stale only when its process has gone
    return lock
