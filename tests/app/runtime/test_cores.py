import itertools
import os
import subprocess
import sys
import threading
from functools import partial
from pathlib import Path
from types import SimpleNamespace

import pytest

from malaria_planner.app.runtime.cores import processes, sharing
from malaria_planner.app.runtime.cores.own_process import in_own_process
from malaria_planner.app.runtime.cores.sharing import on_all_cores
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.progress import Cancelled, Progress
from malaria_planner.base.worker_flag import WORKER_FLAG
from tests.app.runtime import calls

ROOT = Path(__file__).parents[3]


def feeders():
    return [thread for thread in threading.enumerate() if "feeder" in thread.name]


def test_both_processes_work_and_the_results_keep_their_order(two_cores):
    squares, makers = zip(*on_all_cores(calls.square_and_process, range(8)), strict=True)
    assert squares == (0, 1, 4, 9, 16, 25, 36, 49)
    assert len(set(makers)) == 2
    assert two_cores.is_usable
    assert not feeders()


def test_quick_work_starts_no_process(monkeypatch):
    monkeypatch.setenv(processes.CORES_VARIABLE, "4")
    clock = itertools.count(step=0.001)  # a busy machine must not make the work seem slow
    monkeypatch.setattr(sharing, "time", SimpleNamespace(perf_counter=lambda: next(clock)))
    monkeypatch.setattr(processes, "Worker", lambda *_arguments: pytest.fail("a worker was started"))
    assert on_all_cores(lambda number, _progress: -number, range(500)) == [-number for number in range(500)]


def test_a_worker_that_dies_loses_nothing(two_cores):
    assert on_all_cores(calls.ends_any_other_process, [os.getpid()] * 4) == ["done here"] * 4
    assert not two_cores.is_usable


def test_waiting_leaves_all_to_a_worker_for_as_long_as_there_is_one(two_cores):
    for count in (1, 5):
        assert os.getpid() not in dict(on_all_cores(calls.square_and_process, range(count), wait=True)).values()
    assert on_all_cores(calls.ends_any_other_process, [os.getpid()] * 3, wait=True) == ["done here"] * 3
    assert on_all_cores(calls.square_and_process, [2], wait=True) == [(4, os.getpid())]


def test_calls_that_cannot_be_sent_are_made_here(two_cores):
    found = on_all_cores(lambda number, progress: calls.square_and_process(number, progress), range(4))
    assert found == [(number**2, os.getpid()) for number in range(4)]


def test_where_no_process_can_be_started_this_one_does_the_work(monkeypatch, tmp_path):
    monkeypatch.setenv(processes.CORES_VARIABLE, "2")
    monkeypatch.setattr(sharing, "WORTH_STARTING", 0)
    monkeypatch.setattr(sys, "executable", str(tmp_path / "python-that-is-missing"))
    assert on_all_cores(calls.square_and_process, range(4)) == [(number**2, os.getpid()) for number in range(4)]


def test_an_error_is_raised_here(two_cores):
    with pytest.raises(PlannerError, match="refused for 7"):
        on_all_cores(calls.refuses_in_any_process, [7, 7, 7])
    assert not feeders()


def test_cancelling_ends_a_busy_worker(two_cores):
    progress = Progress()
    (timer := threading.Timer(0.5, progress.cancel)).start()
    with pytest.raises(Cancelled):
        on_all_cores(calls.slow_in_any_other_process, [os.getpid()] * 3, progress)
    timer.join()
    assert not two_cores.is_usable
    assert not feeders()


def test_callers_together_get_no_more_than_the_other_cores(two_cores):
    assert processes.borrow(5, start=True) == [two_cores]
    assert processes.borrow(5, start=True) == []
    processes.give_back(two_cores)


def test_a_worker_of_another_region_is_not_used(two_cores, monkeypatch):
    monkeypatch.setenv("MALARIA_PLANNER_REGION", "fr_FR")
    assert processes.borrow(1, start=False) == []


def test_the_standalone_programs_flag_starts_a_worker(monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    monkeypatch.setattr(processes, "_command", lambda: [sys.executable, "-m", "malaria_planner", WORKER_FLAG])
    assert in_own_process(partial(calls.variable, "PYTHONPATH"), {}) == str(ROOT)


def test_a_script_with_no_main_guard_runs_once(tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        "from malaria_planner.app.runtime.cores import processes, sharing\n"
        "from tests.app.runtime.calls import square_and_process\n"
        "print('ran', flush=True)\n"
        "(worker,) = processes.borrow(1, start=True); worker.wait_until_ready(); processes.give_back(worker)\n"
        "print(len({pid for _, pid in sharing.on_all_cores(square_and_process, range(6))}))\n"
    )
    environment = os.environ | {"PYTHONPATH": str(ROOT), processes.CORES_VARIABLE: "2"}
    lines = subprocess.check_output([sys.executable, script], env=environment, text=True).splitlines()
    assert (lines.count("ran"), lines[-1]) == (1, "2")


def test_a_worker_ends_when_its_program_does(two_cores):
    two_cores._calls.close()  # as the system does for a program that crashes
    assert two_cores._process.wait(timeout=15) == 0


def test_a_process_of_its_own_has_its_settings_and_reports_progress():
    heard = []
    progress = Progress(lambda *report: heard.append(report))
    assert in_own_process(partial(calls.variable, "ONLY_THERE"), {"ONLY_THERE": "yes"}, progress) == "yes"
    assert heard == [(0.5, "half way")]


def test_a_process_of_its_own_passes_on_its_error_and_can_be_cancelled():
    with pytest.raises(PlannerError, match="refused for 3"):
        in_own_process(partial(calls.refuses_in_any_process, 3), {})
    (progress := Progress()).cancel()
    with pytest.raises(Cancelled):
        in_own_process(partial(calls.slow_in_any_other_process, 0), {}, progress)
