"""The one Qt object that carries results from worker threads back to the window."""

from __future__ import annotations

import gc
import importlib
import itertools
import sys
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Qt, QTimer, Signal
from shiboken6 import isValid

from malaria_planner.app.runtime.workers import Event, Lane
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.progress import Progress

Result = TypeVar("Result")

# How long a busy worker may keep the window waiting for the interpreter, at each of its many calls into Qt.
_SWITCH_SECONDS = 0.0002


@dataclass(frozen=True)
class _Waiting:
    lane: str
    owner: QObject
    on_result: Callable[[Any], object]
    on_error: Callable[[PlannerError], object]
    on_progress: Callable[[float, str], object] | None


class Jobs(QObject):
    """A task must hold no Qt object. Its callbacks run in the window's thread, while their owner lives."""

    _arrived = Signal(object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._lanes: dict[str, Lane] = {}
        self._waiting: dict[int, _Waiting] = {}
        self._requests = itertools.count()
        self._closed = False
        self._arrived.connect(self._hand_over, Qt.ConnectionType.QueuedConnection)
        sys.setswitchinterval(_SWITCH_SECONDS)
        if sys.platform == "win32":
            # It waits for the interpreter while it holds Windows' loader lock, which in a worker can hang the window.
            importlib.import_module("matplotlib.ft2font")
        # A collection that started in a worker could destroy Qt objects there, and crash.
        gc.disable()
        self._collector = QTimer(self, interval=250)  # often, so that each pause is short
        self._collector.timeout.connect(self._collect)
        self._collector.start()

    def run(
        self,
        lane: str,
        owner: QObject,
        task: Callable[[Progress], Result],
        on_result: Callable[[Result], object],
        on_error: Callable[[PlannerError], object],
        on_progress: Callable[[float, str], object] | None = None,
    ) -> None:
        """Cancels what the lane was doing. Nothing more is heard of a cancelled task."""
        if self._closed:
            return
        self.cancel(lane)
        if lane not in self._lanes:
            self._lanes[lane] = Lane(lane, self._arrived.emit)
        request = next(self._requests)
        self._waiting[request] = _Waiting(lane, owner, on_result, on_error, on_progress)
        self._lanes[lane].submit(request, task)

    def cancel(self, lane: str) -> None:
        self._waiting = {request: job for request, job in self._waiting.items() if job.lane != lane}
        if lane in self._lanes:
            self._lanes[lane].cancel()

    def busy(self, lane: str | None = None) -> bool:
        """Whether that lane, or any, has a result to come."""
        return any(lane in (None, job.lane) for job in self._waiting.values())

    def spare_lane(self, kind: str) -> str:
        """For a task that must not cancel others of its kind."""
        return next(name for number in itertools.count() if not self.busy(name := f"{kind} {number}"))

    def close(self) -> None:
        self._closed = True
        self._collector.stop()
        for name in self._lanes:
            self.cancel(name)
        for lane in self._lanes.values():
            lane.join()
        self._lanes.clear()

    def _hand_over(self, event: Event) -> None:
        job = self._waiting.get(event.request) if event.kind == "progress" else self._waiting.pop(event.request, None)
        if job is None or not isValid(job.owner):
            return
        if event.kind == "result":
            job.on_result(event.value)
        elif event.kind == "error":
            job.on_error(event.value)
        elif job.on_progress:
            job.on_progress(*event.value)

    def _collect(self) -> None:
        """As Python would, but the slow full collection waits until nothing is running."""
        young, middle, old = gc.get_count()
        if old >= 20 and not self.busy():
            gc.collect()
        elif young > 700:
            gc.collect(1 if middle >= 5 else 0)
