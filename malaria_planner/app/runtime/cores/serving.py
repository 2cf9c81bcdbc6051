"""The life of a worker process: it takes calls from one pipe and puts their results down another."""

import contextlib
import importlib
import math
import os
import sys
import threading
import time
from collections.abc import Sequence
from typing import IO

from malaria_planner.app.runtime.code_identity import identity
from malaria_planner.app.runtime.cores import messages
from malaria_planner.app.runtime.garbage import collect_garbage_seldom
from malaria_planner.base.progress import Progress

IDLE_SECONDS = 20.0
_SECONDS_BETWEEN_REPORTS = 0.1


def serve(preloaded: Sequence[str] = ()) -> int:
    """Ends when the program that started it does, or after a while with nothing to do."""
    with (
        contextlib.suppress(EOFError, OSError),
        os.fdopen(os.dup(0), "rb") as calls,
        os.fdopen(os.dup(1), "wb") as results,
    ):
        # Whatever a library prints must not get among the results.
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
        if sys.platform != "win32":
            os.nice(5)  # the window comes first
        collect_garbage_seldom()
        for module in preloaded:
            importlib.import_module(module)
        results.write(b"\n" + messages.GREETING)
        messages.send(results, identity().encode())
        while True:
            (idle := threading.Timer(IDLE_SECONDS, os._exit, [0])).start()
            try:
                call = messages.receive(calls)
            finally:
                idle.cancel()
            messages.send(results, _answer(call, results))
    return 0


def _answer(call: bytes, results: IO[bytes]) -> bytes:
    reported = -math.inf

    def report(fraction: float, text: str) -> None:
        """This also fails, and so ends the call, once the program has gone."""
        nonlocal reported
        if (now := time.monotonic()) - reported > _SECONDS_BETWEEN_REPORTS:
            reported = now
            messages.send(results, messages.PROGRESS + messages.encoded((fraction, text)))

    try:
        return messages.encoded(messages.decoded(call)(Progress(report)))
    except Exception:  # the program then makes the call itself, and gets the error with its whole traceback
        return messages.FAILED
