"""The entry point: a command if one is named, otherwise the window."""

import io
import os
import sys
from collections.abc import Sequence
from os.path import lexists
from pathlib import Path

from malaria_planner.app.runtime.cores.one_thread import use_one_thread
from malaria_planner.app.runtime.garbage import collect_garbage_seldom
from malaria_planner.app.runtime.language_choice import LANGUAGE_OPTION, check_language, settle_language, split_language
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.version import VERSION
from malaria_planner.base.worker_flag import WORKER_FLAG

_SELF_TEST = "self-test"


def main(argv: Sequence[str] | None = None) -> int:
    use_one_thread()
    if argv is None:  # the process is ours alone
        collect_garbage_seldom()
    words = list(sys.argv[1:] if argv is None else argv)
    if words[:1] == [WORKER_FLAG]:
        from malaria_planner.app.runtime.cores.serving import serve

        return serve(words[1:])
    settle_language(words)
    from malaria_planner.app.commands.names import BAD_INPUT  # only now, since its texts are translated as it loads

    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")  # piped output on Windows cannot hold δ
    try:
        return _dispatch(words)
    except PlannerError as error:
        print(error, file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0


def _dispatch(words: list[str]) -> int:
    from malaria_planner.app.commands.names import COMMANDS

    language, words = split_language(words)
    chosen = [] if language is None else [LANGUAGE_OPTION, check_language(language)]
    if words[:1] == ["--json"] and len(words) > 1:
        words[:2] = words[1], words[0]
    first = words[0] if words else ""
    if first in COMMANDS:
        from malaria_planner.app.commands.main import run_command

        return run_command(first, [*chosen, *words[1:]])
    if first == _SELF_TEST:
        from malaria_planner.app.commands.main import command_parser
        from malaria_planner.ui.self_test import run_self_test

        return run_self_test(command_parser(first, _descriptions()[first]).parse_args(words[1:]).json)
    if first in ("-h", "--help", "--version"):
        print(f"Malaria Planner {VERSION}" if first == "--version" else _usage())
        return 0
    if strange := [word for word in words if not Path(word).suffix and not lexists(word)]:
        raise PlannerError(_("“{word}” is neither a command nor a file.").format(word=strange[0]) + f"\n\n{_usage()}")
    if not _has_screen():
        message = _(
            "There is no screen here, so the window cannot open. This writes a report without one:\n\n"
            "    {program} report kzn --out report.pdf\n\n"
            "Put your own data files in place of kzn, or see {program} --help."
        )
        raise PlannerError(message.format(program=_program()))
    from malaria_planner.ui.application import run_window

    return run_window([Path(word) for word in words])


def _has_screen() -> bool:
    names = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    return sys.platform in ("win32", "darwin") or any(os.environ.get(name) for name in names)


def _program() -> str:
    return os.environ.get("MALARIA_PLANNER_COMMAND", "malaria-planner")


def _descriptions() -> dict[str, str]:
    from malaria_planner.app.commands.names import COMMANDS

    return COMMANDS | {_SELF_TEST: _("check this copy by driving its window off screen")}


def _usage() -> str:
    opening = _(
        "Usage: {program} [FILE...]   opens the window, on a project or on data files\n"
        "       {program} COMMAND --help\n\n"
        "Commands:"
    )
    lines = (f"  {name:<11}{description}" for name, description in _descriptions().items())
    return "\n".join([opening.format(program=_program()), *lines])


if __name__ == "__main__":
    sys.exit(main())
