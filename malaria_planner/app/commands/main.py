"""Reads the command line, runs one command, and prints its outcome."""

import argparse
import importlib
import json
import sys
from collections.abc import Sequence
from typing import Any, NoReturn

from malaria_planner.app.commands.names import BAD_INPUT, COMMANDS
from malaria_planner.app.commands.outcome import Outcome, plain
from malaria_planner.app.log import explain_unexpected
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.io.reports.text import blocks_text


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise PlannerError(_("{problem}\nSee “{program} --help”.").format(problem=message, program=self.prog))


def command_parser(name: str, description: str) -> argparse.ArgumentParser:
    parser = _Parser(f"malaria-planner {name}", description=description, allow_abbrev=False)
    parser.add_argument("--json", action="store_true", help=_("print one JSON object and nothing else"))
    return parser


def command_data(name: str, words: Sequence[str]) -> dict[str, Any]:
    data: dict[str, Any] = plain(_outcome(name, ["--json", *words])[0].data)
    return data


def run_command(name: str, words: Sequence[str]) -> int:
    """Gives the exit status."""
    try:
        outcome, as_json = _outcome(name, words)
        text = json.dumps(plain(outcome.data), allow_nan=False) if as_json else blocks_text(outcome.blocks)
    except PlannerError as error:
        print(error, file=sys.stderr)
        return BAD_INPUT
    except Exception as error:
        print(explain_unexpected(error), file=sys.stderr)
        return 1
    print(text)
    return 0


def _outcome(name: str, words: Sequence[str]) -> tuple[Outcome, bool]:
    if name not in COMMANDS:
        message = _("There is no command “{name}”. Choose from: {names}.")
        raise PlannerError(message.format(name=name, names=", ".join(COMMANDS)))
    module = importlib.import_module(f"{__package__}.{name}")
    parser = command_parser(name, COMMANDS[name])
    module.add_arguments(parser)
    arguments = parser.parse_intermixed_args(words)
    return module.run(arguments), arguments.json
