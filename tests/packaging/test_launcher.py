import ast
import os
import runpy
import sys

import environment
import launcher
import pytest
import qt_libraries
from environment import CHECKOUT, SetupError

PROJECT = '[project]\ndependencies = [{}]\n[project.optional-dependencies]\ntest = ["pytest"]\n'


@pytest.fixture
def checkout(tmp_path):
    folder = tmp_path / "checkout"
    folder.mkdir()
    (folder / "pyproject.toml").write_text(PROJECT.format('"numpy"'))
    return folder


@pytest.fixture
def steps(monkeypatch):
    """What the launcher asked of venv and pip, in order."""
    asked = []

    def create(folder):
        asked.append("create")
        environment.python_in(folder).parent.mkdir(parents=True, exist_ok=True)
        environment.python_in(folder).touch()

    monkeypatch.setattr(environment, "create", create)
    monkeypatch.setattr(environment, "install", lambda folder, *words: asked.append(os.path.split(words[-1])[1]))
    return asked


def test_only_the_first_start_and_a_new_extra_need_the_network(checkout, steps):
    for extra in (None, None, "test", None, "test"):
        launcher.prepare(checkout / ".venv", checkout, extra)
    assert steps == ["create", "checkout", "checkout[test]"]


def test_a_new_dependency_is_installed(checkout, steps):
    launcher.prepare(checkout / ".venv", checkout, None)
    (checkout / "pyproject.toml").write_text(PROJECT.format('"numpy", "scipy"'))
    launcher.prepare(checkout / ".venv", checkout, None)
    assert steps == ["create", "checkout", "checkout"]


def test_a_moved_checkout_gets_a_new_environment(checkout, steps):
    launcher.prepare(checkout / ".venv", checkout, None)
    moved = checkout.rename(checkout.with_name("moved"))
    launcher.prepare(moved / ".venv", moved, None)
    assert steps == ["create", "checkout", "create", "moved"]


def test_a_failed_install_is_tried_again(checkout, steps, monkeypatch):
    def fail(*words):
        raise SetupError("no network")

    with monkeypatch.context() as offline, pytest.raises(SetupError):
        offline.setattr(environment, "install", fail)
        launcher.prepare(checkout / ".venv", checkout, None)
    launcher.prepare(checkout / ".venv", checkout, None)
    assert steps == ["create", "checkout"]


def test_arguments_are_passed_on():
    program = launcher.job_for(["read", "my cases.xlsx"])
    assert program.python_arguments[-3:] == ["malaria_planner", "read", "my cases.xlsx"]
    assert (program.extra, program.folder) == (None, None)
    tests = launcher.job_for(["test", "-k", "plan"])
    assert (tests.python_arguments[-2:], tests.extra, tests.folder) == (["-k", "plan"], "test", CHECKOUT)
    assert launcher.job_for(["benchmark", "x"]).python_arguments == ["-m", "tests.benchmarks", "x"]


@pytest.mark.parametrize(
    ("output", "expected"),
    [
        ("after connection broken by 'NewConnectionError'\nERROR: No matching distribution", "no network"),
        ("after connection broken by 'SSLError([SSL: CERTIFICATE_VERIFY_FAILED])'", "PIP_CERT"),
        ("ERROR: [Errno 28] No space left on device", "No space left"),
    ],
)
def test_a_pip_failure_is_explained(output, expected):
    assert expected in environment.explain_pip_failure(output)


def test_a_python_without_venv_is_told_the_fix(tmp_path, monkeypatch):
    monkeypatch.setattr(environment, "find_spec", lambda name: None)
    with pytest.raises(SetupError, match="python3-venv"):
        environment.create(tmp_path)


def test_an_old_python_gets_a_message(monkeypatch):
    ast.parse((CHECKOUT / "run.py").read_text(encoding="ascii"), feature_version=(3, 4))
    with monkeypatch.context() as old, pytest.raises(SystemExit, match=r"3\.11 or newer"):
        old.setattr(sys, "version_info", (3, 10, 0))
        runpy.run_path(str(CHECKOUT / "run.py"))


@pytest.mark.parametrize(
    ("manager", "expected"),
    [
        ("apt-get", "sudo apt-get install libxcb-cursor0"),
        ("dnf", "sudo dnf install -y 'libxcb-cursor.so.0()(64bit)'"),
        ("pacman", "libxcb-cursor.so.0"),
    ],
)
def test_advice_on_missing_libraries_suits_the_system(manager, expected, monkeypatch):
    monkeypatch.setattr(qt_libraries.shutil, "which", lambda name: name == manager)
    assert expected in qt_libraries.advice(["libxcb-cursor.so.0"])
