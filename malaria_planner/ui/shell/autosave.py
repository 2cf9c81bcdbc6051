"""Keeps a copy of unsaved work, and finds the copies that a crash left behind."""

import contextlib
import secrets
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer

from malaria_planner.app.runtime.folders import user_folder
from malaria_planner.base.language import _
from malaria_planner.io.project_file import SUFFIX, write_project
from malaria_planner.ui.context import Context, always

_DELAY_MS = 10_000


class Autosave(QObject):
    """Each window has a file of its own, and holds a lock beside it for as long as it runs."""

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._context = context
        self.path = user_folder() / "autosave" / f"{secrets.token_hex(6)}{SUFFIX}"
        with contextlib.suppress(OSError):  # the first autosave then says so
            self.path.parent.mkdir(parents=True, exist_ok=True)
        self._lock = _lock_of(self.path)
        self._lock.tryLock(0)
        self._warned = False
        self._due = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._due.timeout.connect(self.save_now)
        context.project_changed.connect(self._schedule)

    def left_behind(self) -> list[Path]:
        """The newest first."""
        found = []
        with contextlib.suppress(OSError):
            for path in sorted(self.path.parent.glob(f"*{SUFFIX}"), key=lambda path: -path.stat().st_mtime):
                if (lock := _lock_of(path)).tryLock(0):
                    lock.unlock()
                    found.append(path)
        return found

    def adopt(self, recovered: Path) -> None:
        """The recovered copy stays on disk, as this window's own, until its work is saved."""
        with contextlib.suppress(OSError):
            recovered.replace(self.path)

    def save_now(self) -> None:
        session, path = self._context.session, self.path
        project = session.project if session.unsaved else None
        self._context.jobs.run(
            "autosave",
            self,
            lambda _progress: write_project(path, project, keep_previous=False) if project else discard(path),
            lambda _result: None,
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

    def _failed(self, error: Exception) -> None:
        if not self._warned:
            self._warned = True
            message = _("Unsaved work cannot be kept safe automatically, so save often. {reason}")
            self._context.notify(message.format(reason=error), problem=True, holds=always)


def discard(path: Path) -> None:
    with contextlib.suppress(OSError):
        path.unlink(missing_ok=True)


def _lock_of(path: Path) -> QLockFile:
    lock = QLockFile(str(path.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # a lock is stale only when its process has gone
    return lock
