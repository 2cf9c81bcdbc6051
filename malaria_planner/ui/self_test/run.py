"""Runs the checks in a scratch folder, and reports them."""

import json
import os
import sys
import tempfile
import time
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from pathlib import Path

from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.version import VERSION
from malaria_planner.io.lettering import font_file
from malaria_planner.ui.self_test import allocation, exports, imports, province, science, surveillance
from malaria_planner.ui.self_test.driver import Check, CheckFailed, Driver


@dataclass(frozen=True)
class Verdict:
    name: str
    passed: bool
    problem: str | None
    seconds: float


def all_checks() -> list[Check]:
    return [
        check for part in (imports, province, surveillance, science, allocation, exports) for check in part.checks()
    ]


def run_self_test(as_json: bool) -> int:
    """Gives the exit status."""
    verdicts = []
    with _scratch_folder() as folder, Driver(folder) as driver:
        for check in all_checks():
            verdicts.append(verdict := _judge(check, driver))
            if not as_json:
                mark = _("ok") if verdict.passed else _("FAILED")
                print(f"{mark:<6} {verdict.name}" + (f": {verdict.problem}" if verdict.problem else ""), flush=True)
    failed = sum(not verdict.passed for verdict in verdicts)
    if as_json:
        print(json.dumps({"version": VERSION, "ok": not failed, "checks": [asdict(each) for each in verdicts]}))
    else:
        print(_("{passed} passed, {failed} failed").format(passed=len(verdicts) - failed, failed=failed))
    return 1 if failed else 0


def _judge(check: Check, driver: Driver) -> Verdict:
    start, problem = time.perf_counter(), None
    try:
        driver.start_afresh()
        check.run(driver)
        driver.settle()
    except (CheckFailed, PlannerError) as error:
        problem = str(error)
    except Exception as error:
        traceback.print_exc()
        problem = f"{type(error).__name__}: {error}"
    return Verdict(check.name, problem is None, problem, round(time.perf_counter() - start, 2))


@contextmanager
def _scratch_folder() -> Iterator[Path]:
    """Its name has a space and an accent, as many users' folders do."""
    before = dict(os.environ)
    with tempfile.TemporaryDirectory(prefix="essai à part ", ignore_cleanup_errors=True) as name:
        os.environ.update(MALARIA_PLANNER_HOME=str(Path(name, "settings")), QT_QPA_PLATFORM="offscreen")
        if sys.platform == "win32":  # where Qt, off screen, finds no fonts by itself
            os.environ["QT_QPA_FONTDIR"] = str(font_file().parent)
        try:
            yield Path(name)
        finally:
            os.environ.clear()
            os.environ.update(before)
