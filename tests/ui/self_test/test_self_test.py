import json
import os
import subprocess
import sys

import pytest

from malaria_planner.io.cases.grid.opening import ENDINGS
from malaria_planner.models.catalogue import models
from malaria_planner.ui.self_test import imports, run, science
from malaria_planner.ui.self_test.driver import Check

# Python reports every socket to the hook, and Qt has none without its network module.
WATCHED_FOR_SOCKETS = """
import sys
used = []
sys.addaudithook(lambda event, arguments: event.startswith(("socket.", "urllib.")) and used.append(event))
from malaria_planner.__main__ import main
status = main(["self-test", "--json"])
assert set(used) <= {"socket.gethostname"}, used
assert "PySide6.QtNetwork" not in sys.modules
sys.exit(status)
"""


def test_the_command_passes_with_no_screen_or_network_and_leaves_nothing_behind(tmp_path, private_user_folder):
    variables = {name: value for name, value in os.environ.items() if name not in ("DISPLAY", "QT_QPA_PLATFORM")}
    variables |= dict.fromkeys(("TMPDIR", "TEMP"), str(tmp_path))
    command = [sys.executable, "-c", WATCHED_FOR_SOCKETS]
    done = subprocess.run(command, env=variables, capture_output=True, encoding="utf-8")
    report = json.loads(done.stdout)
    assert [check for check in report["checks"] if not check["passed"]] == []
    assert (done.returncode, report["ok"], len(report["checks"])) == (0, True, len(run.all_checks())), done.stderr
    assert [*tmp_path.iterdir(), *private_user_folder.iterdir()] == []


def test_every_format_and_model_has_a_check():
    names = " ".join(check.name for check in run.all_checks())
    same_as = {".xlsm": ".xlsx", ".txt": ".csv"}
    assert all(f"Import {same_as.get(ending, ending)}" in names for ending in ENDINGS)
    assert all(model.title in names for model in models().values())


def break_a_worker(driver):
    driver.window.context.save_file(driver.folder / "x", lambda progress: 1 / 0, print)


@pytest.mark.parametrize(
    ("fault", "expected"),
    [
        (break_a_worker, "ZeroDivisionError"),
        (lambda driver: imports.import_file(driver, driver.folder / "gone.csv"), "does not exist"),
        (lambda driver: science.expect_near("Ih", 8.7, 8.655), "Ih: found 8.7, expected 8.655"),
    ],
)
def test_a_fault_fails_its_own_check_alone(fault, expected, qapp, monkeypatch, capsys):
    monkeypatch.setattr(run, "all_checks", lambda: [Check("Faulty", fault), Check("Sound", lambda driver: None)])
    assert run.run_self_test(as_json=False) == 1
    printed = capsys.readouterr().out
    assert printed.startswith("FAILED Faulty: ")
    assert expected in printed
    assert printed.endswith("ok     Sound\n1 passed, 1 failed\n")
