"""Shares a list of calls between this thread and worker processes.

Unless told to, this thread never waits for a worker to start. It takes over any call that a worker fails at. So the
results are the same with any number of workers, and with none. A call must depend only on its arguments, and its
function must be one that other processes can import by name.
"""

from __future__ import annotations

import contextlib
import inspect
import pickle
import queue
import threading
import time
from collections import deque
from collections.abc import Callable, Generator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, Generic, TypeVar

from malaria_planner.app.runtime.cores import messages, processes
from malaria_planner.base.progress import SILENT, Progress

Item = TypeVar("Item")
Result = TypeVar("Result")

WORTH_STARTING = 1.0  # seconds of work left; a worker takes about half of that to start
_WORTH_SENDING = 0.01  # seconds for one call
_SECONDS_BETWEEN_CHECKS = 0.05
_MOST_UNREAD = 3  # results for each worker, which bounds the memory that they take


@dataclass(frozen=True)
class Done(Generic[Result]):
    """What a worker found."""

    result: Result


def on_all_cores(
    function: Callable[[Item, Progress], Result], items: Sequence[Item], progress: Progress = SILENT, wait: bool = False
) -> list[Result]:
    """`function(item, progress)` for each item, in their order. Fix other arguments with `functools.partial`.

    With `wait`, a worker that is there already gets them all: for when it has loaded what this process has not.
    """
    results: dict[int, Result] = {}
    calls = {index: partial(function, item) for index, item in enumerate(items)}
    with contextlib.closing(share_out(calls, progress, wait)) as turns:
        for index, done in turns:
            part = progress.part(len(results) / len(items), (len(results) + 1) / len(items))
            part.report(0)
            results[index] = done.result if done else function(items[index], part)
    return [results[index] for index in calls]


def share_out(
    calls: Mapping[int, Callable[[Progress], Result]], progress: Progress, wait: bool = False
) -> Generator[tuple[int, Done[Result] | None], None, None]:
    """Gives each call's key once: with a worker's result, or with None for the caller to do that work now.

    Close it when leaving early. That ends the workers that are busy.
    """
    waiting, left = deque(calls), len(calls)
    answers: queue.SimpleQueue[tuple[int, bytes, _Feeder]] = queue.SimpleQueue()
    feeders: list[_Feeder] = []

    def engage(start: bool) -> None:
        wanted = len(waiting) - (not wait) - len(feeders)
        workers = processes.borrow(wanted, start, _modules_of(calls[next(iter(calls))]))
        feeders.extend(_Feeder(worker, calls, waiting, answers) for worker in workers)

    try:
        if left > (not wait):
            engage(start=False)
        while left:
            progress.check()
            takes_part = not (wait and any(feeder.is_alive() for feeder in feeders))
            if takes_part and answers.empty() and (own := _next(waiting.popleft)) is not None:
                began = time.perf_counter()
                yield own, None
                took = time.perf_counter() - began
                if took > _WORTH_SENDING and took * len(waiting) > WORTH_STARTING:
                    engage(start=True)
            else:
                try:
                    key, answer, feeder = answers.get(timeout=_SECONDS_BETWEEN_CHECKS)
                except queue.Empty:
                    continue
                feeder.room.release()
                yield key, None if answer == messages.FAILED else Done(messages.decoded(answer))
            left -= 1
    finally:
        waiting.clear()
        for feeder in feeders:
            feeder.finish()


def start_worker(*modules: str) -> None:
    """For a long job that will share out a few short ones: a worker loads these modules meanwhile."""
    for worker in processes.borrow(1, True, modules):
        processes.give_back(worker)


def _modules_of(call: Any) -> list[str]:
    """The program's modules that hold the functions of a call. A worker loads them before it takes any."""
    if isinstance(call, partial):
        return _modules_of([call.func, *call.args])
    if isinstance(call, list):
        return [module for part in call for module in _modules_of(part)]
    return [call.__module__] if inspect.isfunction(call) and call.__module__.startswith("malaria_planner.") else []


def _next(take: Callable[[], int]) -> int | None:
    try:
        return take()
    except IndexError:
        return None


class _Feeder:
    """The thread that keeps one worker busy. Pipes cannot be polled on Windows."""

    def __init__(
        self,
        worker: processes.Worker,
        calls: Mapping[int, Callable[[Progress], Any]],
        waiting: deque[int],
        answers: queue.SimpleQueue[tuple[int, bytes, _Feeder]],
    ) -> None:
        self._worker, self._calls, self._waiting, self._answers = worker, calls, waiting, answers
        self._is_busy, self._taking = False, threading.Lock()
        self.room = threading.Semaphore(_MOST_UNREAD)
        self._thread = threading.Thread(target=self._feed, name="planner worker feeder", daemon=True)
        self._thread.start()

    def is_alive(self) -> bool:
        return self._thread.is_alive()

    def finish(self) -> None:
        """Once nothing is waiting. A worker that is idle is kept for the next job."""
        with self._taking:
            if self._is_busy or not self._worker.is_ready:
                self._worker.kill()
        self.room.release()
        self._thread.join()
        processes.give_back(self._worker)

    def _feed(self) -> None:
        try:
            self._worker.wait_until_ready()
        except (OSError, EOFError):
            self._worker.kill()
            return
        while self.room.acquire() and self._worker.is_usable and (key := self._take()) is not None:
            answer = messages.FAILED
            try:
                answer = self._worker.answer(messages.encoded(self._calls[key]))
            except (pickle.PicklingError, AttributeError, TypeError, RuntimeError):
                return  # these calls cannot be sent, or another thread is changing what they hold
            except (OSError, EOFError):
                self._worker.kill()
            finally:
                self._is_busy = False
                self._answers.put((key, answer, self))

    def _take(self) -> int | None:
        with self._taking:
            key = _next(self._waiting.popleft)
            self._is_busy = key is not None
            return key
