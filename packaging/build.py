"""Builds dist/malaria-planner for this system, in a clean environment of pinned versions. See docs/building.md."""

import argparse
import shutil
import subprocess
import sys
from pathlib import Path

import environment
import qt_libraries
from environment import CHECKOUT, SetupError, say
from product import DIST, PACKAGING, WORK

CONSTRAINTS = PACKAGING / "constraints.txt"


def copy_source() -> Path:
    """setuptools reuses what an earlier run left beside the source, deleted modules included. A copy has none."""
    copy = WORK / "source"
    for folder in ("malaria_planner", "docs"):
        shutil.copytree(CHECKOUT / folder, copy / folder, ignore=shutil.ignore_patterns("__pycache__"))
    for file in ("pyproject.toml", "setup.py", "README.md"):
        shutil.copy(CHECKOUT / file, copy)
    return copy


def main() -> int:
    argparse.ArgumentParser(description=__doc__).parse_args()
    for folder in (WORK, DIST):
        if folder.exists():
            shutil.rmtree(folder)
    folder = WORK / "environment"
    say("Making a clean environment...")
    environment.create(folder)
    environment.install(folder, "--no-compile", "--constraint", CONSTRAINTS, copy_source(), "pyinstaller")
    variables = qt_libraries.provide(folder)
    if sys.platform == "linux" and qt_libraries.missing(variables):
        raise SetupError("The program would lack the libraries named above.")
    variables.pop("PYTHONPATH", None)
    return subprocess.run([environment.python_in(folder), PACKAGING / "freeze.py"], env=variables).returncode


if __name__ == "__main__":
    try:
        sys.exit(main())
    except SetupError as error:
        sys.exit(f"The build failed. {error}")
