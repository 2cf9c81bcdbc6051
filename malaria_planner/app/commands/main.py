"""Reads the command line, runs one command, and prints its outcome."""

import argparse
import importlib
import json
import sys
from collections.abc import Sequence

from malaria_planner.app.commands.names import COMMANDS
from malaria_planner.app.commands.outcome import Outcome, plain
from malaria_planner.app.log import explain_unexpected
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.io.reports.text import blocks_text

BAD_INPUT = 2


def command_parser(name: str, description: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(f"malaria-planner {name}", description=description, allow_abbrev=False)
    parser.add_argument("--json", action="store_true", help=_("print one JSON object and nothing else"))
    return parser


def run_command(name: str, words: Sequence[str]) -> int:
    """Gives the exit status."""
    module = importlib.import_module(f"{__package__}.{name}")
    parser = command_parser(name, COMMANDS[name])
    module.add_arguments(parser)
    try:
        arguments = parser.parse_intermixed_args(words)
    except SystemExit as stop:
        return int(stop.code or 0)
    try:
        outcome: Outcome = module.run(arguments)
    except PlannerError as error:
        print(error, file=sys.stderr)
        return BAD_INPUT
    except Exception as error:
        print(explain_unexpected(error), file=sys.stderr)
        return 1
    print(json.dumps(plain(outcome.data), allow_nan=False) if arguments.json else blocks_text(outcome.blocks))
    return 0
