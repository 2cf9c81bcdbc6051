"""Malaria Planner. These few names, the command line and the project file are all that programs may rely on."""

from os import PathLike
from typing import Any

from malaria_planner.base.errors import PlannerError
from malaria_planner.base.version import VERSION as __version__

__all__ = ["PlannerError", "__version__", "run"]


def run(command: str, *arguments: str | float | PathLike[str]) -> dict[str, Any]:
    """Runs a command, and gives what `--json` would print. Bad input raises PlannerError.

    >>> run("simulate", "kzn", "--set", "K1=0", "--until", 730)["totals"]["imported"]
    0.0
    """
    from malaria_planner.app.commands.main import command_data

    return command_data(command, [str(argument) for argument in arguments])
