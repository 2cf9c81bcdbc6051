import queue
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from malaria_planner.app.runtime.log import log_path
from malaria_planner.app.runtime.memo import Memo
from malaria_planner.app.runtime.workers import Event, Lane
from malaria_planner.base.progress import Cancelled, Progress


def test_the_newest_request_wins():
    events, started = queue.Queue(), threading.Event()
    lane = Lane("test", events.put)

    def endless(progress):
        started.set()
        while True:
            progress.check()

    lane.submit(1, endless)
    started.wait()
    lane.submit(2, lambda progress: "done")
    assert events.get(timeout=30) == Event(2, "result", "done")
    lane.join()
    assert events.empty()


def test_an_unexpected_error_is_calm_and_logged_without_its_text():
    events, patient = queue.Queue(), "Maria Sitoe"
    lane = Lane("test", events.put)
    lane.submit(1, lambda progress: int(patient))
    event = events.get(timeout=30)
    lane.join()
    assert event.kind == "error"
    assert "can still save" in str(event.value)
    assert "ValueError" in log_path().read_text()
    assert patient not in log_path().read_text() + str(event.value)


def test_threads_that_ask_for_the_same_thing_compute_it_once():
    memo, calls = Memo(2), []
    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(lambda _: memo.get({"key": 1}, lambda: calls.append(1) or object()), range(20)))
    assert len(calls) == 1
    assert all(result is results[0] for result in results)


def test_cancelled_work_is_not_remembered():
    memo, progress = Memo(2), Progress()
    progress.cancel()
    with pytest.raises(Cancelled):
        memo.get("key", progress.check)
    assert memo.get("key", lambda: 5) == 5
