"""Malaria Planner. These few names, the command line and the project file are all that programs may rely on."""

from __future__ import annotations

from os import PathLike
from typing import TYPE_CHECKING, Any

from malaria_planner.base.errors import PlannerError
from malaria_planner.base.version import VERSION as __version__

if TYPE_CHECKING:
    from pandas import DataFrame

__all__ = ["PlannerError", "__version__", "read_cases", "run"]


def run(command: str, *arguments: str | float | PathLike[str]) -> dict[str, Any]:
    """Runs a command, and gives what `--json` would print. Bad input raises PlannerError.

    >>> run("simulate", "kzn", "--set", "K1=0", "--until", 730)["totals"]["imported"]
    0.0
    """
    from malaria_planner.app.commands.main import command_data

    return command_data(command, [str(argument) for argument in arguments])


def read_cases(*arguments: str | float | PathLike[str]) -> DataFrame:
    """The table that `read` understands, indexed by area and year, with NaN for unknown.

    It takes the files and options of that command, and keeps the data checks in `attrs["warnings"]`.
    """
    from pandas import DataFrame

    from malaria_planner.io.cases.table import MEASURES

    found = run("read", *arguments)
    frame = DataFrame(found["rows"], columns=["area", "year", "period", *MEASURES, "incomplete"])
    frame = frame.astype(dict.fromkeys(MEASURES, float)).set_index(["area", "year"])
    frame.attrs["warnings"] = found["warnings"]
    return frame
