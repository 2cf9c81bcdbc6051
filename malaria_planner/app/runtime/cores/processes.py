"""Starts, lends and ends worker processes.

They are plain child processes of this same program. `multiprocessing` would run the user's own script again in each.
"""

from __future__ import annotations

import atexit
import contextlib
import os
import subprocess
import sys
import threading
from collections.abc import Mapping, Sequence
from pathlib import Path

from malaria_planner.app.runtime.code_identity import identity
from malaria_planner.app.runtime.cores import messages
from malaria_planner.app.runtime.cores.one_thread import ONE_THREAD
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.base.worker_flag import WORKER_FLAG

CORES_VARIABLE = "MALARIA_PLANNER_CORES"
_MOST_CORES = 4  # so that all processes together stay under 1 GB
_START = (
    "import os, sys; sys.path[:] = sys.argv[1].split(os.pathsep); "
    "from malaria_planner.app.runtime.cores.serving import serve; serve(sys.argv[2:])"
)


def core_count() -> int:
    """How many processes work at once, this one included."""
    if (chosen := os.environ.get(CORES_VARIABLE, "").strip()).isdecimal():
        return max(int(chosen), 1)
    if sys.platform == "linux":
        return min(len(os.sched_getaffinity(0)), _MOST_CORES)
    return min(os.cpu_count() or 1, _MOST_CORES)


class Worker:
    """One thread at a time may use it. Its methods raise OSError or EOFError once it has ended."""

    def __init__(self, preloaded: Sequence[str], environment: Mapping[str, str] | None = None) -> None:
        self.identity, self.is_ready = identity(), False
        flags = 0
        if sys.platform == "win32":
            flags = subprocess.CREATE_NO_WINDOW | subprocess.BELOW_NORMAL_PRIORITY_CLASS
        self._process = subprocess.Popen(
            [*_command(), *preloaded],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            cwd=Path(sys.executable).parent,  # Windows cannot move or delete a folder that a process is in
            env={**os.environ, **ONE_THREAD, **(environment or {}), "PYINSTALLER_RESET_ENVIRONMENT": "1"},
            creationflags=flags,
        )
        assert self._process.stdin and self._process.stdout
        self._calls, self._results = self._process.stdin, self._process.stdout

    @property
    def is_usable(self) -> bool:
        return self._process.poll() is None and self.identity == identity()

    def greeting(self) -> str:
        """Waits for it to start, and gives the identity of its code."""
        if messages.GREETING not in self._results:  # Python's own start-up may print first
            raise EOFError
        return messages.receive(self._results).decode()

    def wait_until_ready(self) -> None:
        if not self.is_ready and self.greeting() != self.identity:
            raise EOFError
        self.is_ready = True

    def answer(self, call: bytes, progress: Progress = SILENT) -> bytes:
        messages.send(self._calls, call)
        while (message := messages.receive(self._results)).startswith(messages.PROGRESS):
            progress.report(*messages.decoded(message.removeprefix(messages.PROGRESS)))
        return message

    def kill(self) -> None:
        """Any thread may call this. It frees the one that is waiting for the worker."""
        self._process.kill()
        self._process.wait()

    def close(self) -> None:
        self.kill()
        for pipe in (self._calls, self._results):
            with contextlib.suppress(OSError):
                pipe.close()


def _command() -> list[str]:
    if getattr(sys, "frozen", False):
        return [sys.executable, WORKER_FLAG]
    if not Path(sys.executable or "").name.lower().startswith("python"):
        raise OSError("Python is running inside another program, which must not be started again.")
    return [sys.executable, "-c", _START, os.pathsep.join(str(Path(folder).absolute()) for folder in sys.path)]


_lock = threading.Lock()
_idle: list[Worker] = []
_lent: set[Worker] = set()


def borrow(most: int, start: bool, preloaded: Sequence[str] = ()) -> list[Worker]:
    """Those that are free, and new ones if `start`. All callers together never get more than the other cores."""
    with _lock:
        for ended in [worker for worker in _idle if not worker.is_usable]:
            _idle.remove(ended)
            ended.close()
        wanted = max(min(most, core_count() - 1 - len(_lent)), 0)
        workers = [_idle.pop() for _each in range(min(wanted, len(_idle)))]
        with contextlib.suppress(OSError):  # where no process may be started, this one does all the work
            while start and len(workers) < wanted:
                workers.append(Worker(preloaded))
        _lent.update(workers)
        return workers


def give_back(worker: Worker) -> None:
    with _lock:
        _lent.discard(worker)
        if worker.is_usable:
            _idle.append(worker)
        else:
            worker.close()


@atexit.register
def end_workers() -> None:
    with _lock:
        for worker in _lent:
            worker.kill()
        while _idle:
            _idle.pop().close()
