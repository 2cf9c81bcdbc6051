"""What run.py does: keeps .venv in step with pyproject.toml, then hands over to the program, tests or benchmarks."""

import json
import os
import subprocess
import sys
import tomllib
from dataclasses import dataclass
from pathlib import Path

import environment
import qt_libraries
from environment import CHECKOUT, SetupError, say

FOLDER = CHECKOUT / ".venv"


@dataclass(frozen=True)
class Job:
    python_arguments: list[str]
    extra: str | None = None
    folder: Path | None = None  # None stays where the user is, so that their relative paths hold


def job_for(arguments: list[str]) -> Job:
    match arguments:
        case ["test", *rest]:
            # Each worker loads Qt and SciPy, so more than a few do not pay. A later -n wins.
            return Job(["-m", "pytest", "-n", "auto", "--maxprocesses=4", *rest], "test", CHECKOUT)
        case ["benchmark", *rest]:
            return Job(["-m", "tests.benchmarks", *rest], "benchmark", CHECKOUT)
    return Job(["-P", "-m", "malaria_planner", *arguments])


def prepare(folder: Path, checkout: Path, extra: str | None) -> None:
    """Touches the network only when the environment lacks something that this job needs."""
    record = folder / "installed.json"
    made_for = [sys.platform, sys.version, str(checkout)]
    try:
        state = json.loads(record.read_text(encoding="utf-8"))
    except (OSError, ValueError):
        state = {}
    if state.get("made_for") != made_for or not environment.python_in(folder).exists():
        say(f"Making the environment {folder}...")
        environment.create(folder)
        state = {"made_for": made_for, "requirements": []}
        record.write_text(json.dumps(state), encoding="utf-8")

    project = tomllib.loads((checkout / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    needed = {*project["dependencies"], *(project["optional-dependencies"][extra] if extra else ())}
    if not needed <= set(state["requirements"]):
        say("Installing libraries. This happens once, and takes a few minutes...")
        environment.install(folder, "--editable", f"{checkout}[{extra}]" if extra else checkout)
        state["requirements"] = sorted(needed.union(state["requirements"]))
        record.write_text(json.dumps(state), encoding="utf-8")


def main(arguments: list[str]) -> int:
    job = job_for(arguments)
    try:
        prepare(FOLDER, CHECKOUT, job.extra)
        variables = qt_libraries.provide(FOLDER)
        command = [str(environment.python_in(FOLDER)), *job.python_arguments]
        if job.extra is None:
            variables["MALARIA_PLANNER_COMMAND"] = _as_typed()
        if job.folder:
            os.chdir(job.folder)
        if os.name == "nt":  # where exec would give the prompt back at once, and lose the exit status
            return subprocess.run(command, env=variables).returncode
        os.execve(command[0], command, variables)
    except SetupError as error:
        say(str(error))
        return 1
    except KeyboardInterrupt:
        return 130


def _as_typed() -> str:
    script = sys.argv[0]
    python = Path(sys.orig_argv[0]).name.removesuffix(".exe")
    return f'{python} "{script}"' if " " in script else f"{python} {script}"
