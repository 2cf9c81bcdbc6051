"""Worker threads. A task is a plain function that takes a Progress; the newest request wins."""

import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

from malaria_planner.app.runtime.log import explain_unexpected
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.progress import Cancelled, Progress

Task: TypeAlias = Callable[[Progress], Any]

_SECONDS_BETWEEN_REPORTS = 0.05


@dataclass(frozen=True)
class Event:
    """`value` is the result, a PlannerError, or a fraction and a message."""

    request: int
    kind: Literal["result", "error", "progress"]
    value: Any


class Lane:
    """One thread that runs one task at a time. `deliver` is called in that thread."""

    def __init__(self, name: str, deliver: Callable[[Event], None]) -> None:
        self._deliver = deliver
        self._executor = ThreadPoolExecutor(1, f"planner {name}")
        self._progress = Progress()

    def submit(self, request: int, task: Task) -> None:
        self.cancel()
        reported = 0.0

        def report(fraction: float, message: str) -> None:
            nonlocal reported
            if (now := time.monotonic()) - reported > _SECONDS_BETWEEN_REPORTS:
                reported = now
                self._deliver(Event(request, "progress", (fraction, message)))

        self._progress = Progress(report)
        self._executor.submit(self._run, request, task, self._progress)

    def cancel(self) -> None:
        self._progress.cancel()

    def join(self) -> None:
        self._executor.shutdown(wait=True, cancel_futures=True)

    def _run(self, request: int, task: Task, progress: Progress) -> None:
        try:
            progress.check()
            event = Event(request, "result", task(progress))
        except Cancelled:
            return
        except PlannerError as error:
            # Its traceback and causes would keep the task's data alive.
            error.__cause__ = error.__context__ = None
            event = Event(request, "error", error.with_traceback(None))
        except Exception as error:
            event = Event(request, "error", PlannerError(explain_unexpected(error)))
        self._deliver(event)
