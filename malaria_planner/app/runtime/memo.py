"""Remembers the results of slow, pure use cases, so that any page or report can simply ask for them."""

from __future__ import annotations

import threading
import weakref
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

from malaria_planner.base.progress import SILENT, Progress

Result = TypeVar("Result")


@dataclass(eq=False)
class _Entry:
    key: object
    working: threading.Lock = field(default_factory=threading.Lock)
    result: Any = None
    done: bool = False


class Memo(Generic[Result]):
    """Keys are compared with ==, so they may hold dicts but no arrays. The least recently used go first."""

    def __init__(self, size: int) -> None:
        self._size = size
        self._entries: list[_Entry] = []
        self._lock = threading.Lock()
        _memos.add(self)

    def get(self, key: object, compute: Callable[[], Result], progress: Progress = SILENT) -> Result:
        """A thread that wants what another is computing waits for it, and can be cancelled meanwhile."""
        entry = self._entry(key)
        while not entry.working.acquire(timeout=0.05):
            progress.check()
        try:
            if not entry.done:
                entry.result, entry.done = compute(), True
            result: Result = entry.result
            return result
        finally:
            entry.working.release()

    def holds(self, key: object) -> bool:
        with self._lock:
            return any(entry.done and entry.key == key for entry in self._entries)

    def clear(self) -> None:
        with self._lock:
            self._entries.clear()

    def _entry(self, key: object) -> _Entry:
        with self._lock:
            entry = next((entry for entry in self._entries if entry.key == key), None) or _Entry(key)
            self._entries = [entry, *(other for other in self._entries if other is not entry)][: self._size]
            return entry


_memos: weakref.WeakSet[Memo[Any]] = weakref.WeakSet()


def forget_all() -> None:
    for memo in list(_memos):
        memo.clear()
