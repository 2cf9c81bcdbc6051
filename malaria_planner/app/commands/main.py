"""Reads the command line, runs one command, and prints its result."""

import argparse
import importlib
import inspect
import json
import sys
from collections.abc import Callable, Sequence
from typing import Any, NoReturn

from malaria_planner.app.api.result import Result
from malaria_planner.app.api.sources import is_frame
from malaria_planner.app.commands.argparse_words import translate_argparse
from malaria_planner.app.commands.names import BAD_INPUT, COMMANDS
from malaria_planner.app.runtime.language_choice import LANGUAGE_OPTION
from malaria_planner.app.runtime.log import explain_unexpected
from malaria_planner.base.catalogues import languages
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise PlannerError(_("{problem}\nSee “{program} --help”.").format(problem=message, program=self.prog))


def command_parser(name: str, description: str) -> argparse.ArgumentParser:
    translate_argparse()
    parser = _Parser(f"malaria-planner {name}", description=description, allow_abbrev=False)
    parser.add_argument("--json", action="store_true", help=_("print one JSON object and nothing else"))
    parser.add_argument(LANGUAGE_OPTION, choices=languages(), help=_("the language of summaries and reports"))
    return parser


def command_result(name: str, arguments: Sequence[object]) -> Result:
    """Runs a command for a script. A pandas table may stand in the place of a file."""
    tables = {f"\0table {place}": each for place, each in enumerate(arguments) if is_frame(each)}
    words = [f"\0table {place}" if is_frame(each) else str(each) for place, each in enumerate(arguments)]
    run, keywords, _as_json = _parsed(name, words)
    if tables:
        keywords["source"] = [tables.get(word, word) for word in keywords.get("source", ())]
    return run(**keywords)


def run_command(name: str, words: Sequence[str]) -> int:
    """Gives the exit status."""
    try:
        run, keywords, as_json = _parsed(name, words)
        result = run(**keywords)
        text = json.dumps(result.to_dict(), allow_nan=False) if as_json else result.summary()
    except PlannerError as error:
        print(error, file=sys.stderr)
        return BAD_INPUT
    except Exception as error:
        print(explain_unexpected(error), file=sys.stderr)
        return 1
    print(text)
    return 0


def _parsed(name: str, words: Sequence[str]) -> tuple[Callable[..., Result], dict[str, Any], bool]:
    """The command's function, its keywords, and whether JSON is wanted."""
    if name not in COMMANDS:
        message = _("There is no command “{name}”. Choose from: {names}.")
        raise PlannerError(message.format(name=name, names=", ".join(COMMANDS)))
    module = importlib.import_module(f"{__package__}.{name}")
    parser = command_parser(name, COMMANDS[name])
    module.add_arguments(parser)
    keywords = vars(parser.parse_intermixed_args(words))
    as_json = keywords.pop("json")
    if "language" not in inspect.signature(module.run).parameters:
        del keywords["language"]  # the entry point has already chosen the summary's language
    return module.run, keywords, as_json
