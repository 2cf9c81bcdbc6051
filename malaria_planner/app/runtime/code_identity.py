"""Tells one version of the program's calculations from another."""

import hashlib
import platform
import sys
from functools import cache
from pathlib import Path

import numpy as np
import scipy

from malaria_planner.base.language import current_language
from malaria_planner.base.region import current_region
from malaria_planner.base.version import VERSION


def identity() -> str:
    """The same in two processes only if they give the same results, warnings included."""
    return f"{_code_digest()} {current_language()} {current_region()}"


@cache
def _code_digest() -> str:
    digest = hashlib.sha256(f"{VERSION} {sys.version} {platform.machine()}".encode())
    digest.update(f"{np.__version__} {scipy.__version__}".encode())
    for path in _code_files():
        digest.update(path.read_bytes())
    return digest.hexdigest()


def _code_files() -> list[Path]:
    if getattr(sys, "frozen", False):
        return [Path(sys.executable)]  # it holds all the compiled modules
    package = Path(__file__).parents[2]
    folders = ("base", "models", "app/runtime", "app/tasks")
    return sorted(path for folder in folders for path in (package / folder).rglob("*.py"))
