"""Starts Malaria Planner from a checkout, in an environment of its own. Needs only Python 3.11 or newer.

    python run.py [FILE... | COMMAND ...]    the window, or a command (--help lists them)
    python run.py test [PYTEST ARGUMENTS]    the tests
    python run.py benchmark [ARGUMENTS]      the benchmarks

This file keeps to syntax that any Python reads, so that an old one gets as far as the message.
"""

import sys

if sys.version_info < (3, 11):  # noqa: UP036
    sys.exit(
        "Malaria Planner needs Python 3.11 or newer, and this is Python " + sys.version.split()[0] + ".\n"
        "Install a newer one from python.org, then run this command with it."
    )

from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent / "packaging"))

from launcher import main

sys.exit(main(sys.argv[1:]))
