"""Malaria Planner. These few names, the command line and the project file are all that programs may rely on."""

from __future__ import annotations

import importlib
from os import PathLike
from typing import TYPE_CHECKING, Any

from malaria_planner.base.errors import PlannerError
from malaria_planner.base.version import VERSION as __version__

if TYPE_CHECKING:
    from pandas import DataFrame

    from malaria_planner.app.api.alerting import alerts, bulletin
    from malaria_planner.app.api.analysing import analyse
    from malaria_planner.app.api.area_listing import areas
    from malaria_planner.app.api.backtesting import backtest
    from malaria_planner.app.api.budgeting import budget
    from malaria_planner.app.api.fitting import calibrate
    from malaria_planner.app.api.infection_origins import origins
    from malaria_planner.app.api.outlooks import outlook
    from malaria_planner.app.api.planning import plan
    from malaria_planner.app.api.reporting import report
    from malaria_planner.app.api.simulation import simulate

__all__ = [
    "PlannerError",
    "__version__",
    "alerts",
    "analyse",
    "areas",
    "backtest",
    "budget",
    "bulletin",
    "calibrate",
    "origins",
    "outlook",
    "plan",
    "read_cases",
    "report",
    "run",
    "simulate",
]

# Each function's module in `app.api`. It is loaded on first use, so that the window opens quickly.
_MODULES = {
    "alerts": "alerting",
    "analyse": "analysing",
    "areas": "area_listing",
    "backtest": "backtesting",
    "budget": "budgeting",
    "bulletin": "alerting",
    "calibrate": "fitting",
    "origins": "infection_origins",
    "outlook": "outlooks",
    "plan": "planning",
    "report": "reporting",
    "simulate": "simulation",
}


def run(command: str, *arguments: str | float | PathLike[str] | DataFrame) -> dict[str, Any]:
    """Runs a command, and gives what `--json` would print. Bad input raises PlannerError.

    >>> run("simulate", "kzn", "--set", "K1=0", "--until", 730)["totals"]["imported"]
    0.0
    """
    from malaria_planner.app.commands.main import command_result

    return command_result(command, arguments).to_dict()


def read_cases(*arguments: str | float | PathLike[str] | DataFrame, **options: Any) -> DataFrame:
    """The table that `read` understands, indexed by area and year, with NaN for unknown.

    It takes files or pandas tables, with that command's options as keywords or as words of the command line.
    The data checks are in `attrs["warnings"]`.
    """
    from malaria_planner.app.api.arguments import for_python
    from malaria_planner.app.api.case_tables import read
    from malaria_planner.app.commands.main import command_result

    has_words = any(isinstance(each, str) and each.startswith("--") for each in arguments)
    if has_words and options:
        raise TypeError("give the options either as keywords or as words, not both")
    return (command_result("read", arguments) if has_words else for_python(read)(arguments, **options)).to_frame()


def __dir__() -> list[str]:
    return __all__


if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name not in _MODULES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from malaria_planner.app.api.arguments import for_python

        return for_python(getattr(importlib.import_module(f"{__name__}.app.api.{_MODULES[name]}"), name))
