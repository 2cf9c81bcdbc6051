"""Progress and cancellation for work that may run in a worker thread."""

from __future__ import annotations

import threading
from collections.abc import Callable


class Cancelled(Exception):
    """Raised inside a task, at its next progress report, once it has been cancelled."""


class Progress:
    """Handed to every long task, which calls `report` often."""

    def __init__(self, listener: Callable[[float, str], None] | None = None) -> None:
        self._listener = listener
        self._cancelled = threading.Event()

    def report(self, fraction: float, message: str = "") -> None:
        self.check()
        if self._listener:
            self._listener(fraction, message)

    def check(self) -> None:
        if self.cancelled:
            raise Cancelled

    def cancel(self) -> None:
        self._cancelled.set()

    @property
    def cancelled(self) -> bool:
        return self._cancelled.is_set()

    def part(self, start: float, end: float, message: str = "") -> Progress:
        """A sub-task whose 0 to 1 covers `start` to `end` of this one. Its `message` replaces the sub-task's."""
        part = Progress(lambda fraction, text: self.report(start + fraction * (end - start), message or text))
        part._cancelled = self._cancelled
        return part


SILENT = Progress()
