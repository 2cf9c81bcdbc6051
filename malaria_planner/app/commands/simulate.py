"""The options of `simulate`."""

import argparse

from malaria_planner.app.api.simulation import simulate
from malaria_planner.app.commands.options import add_run

run = simulate


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_run(parser)
