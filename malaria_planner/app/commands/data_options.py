"""The options that say how data files are read."""

import argparse
from collections.abc import Sequence
from pathlib import Path

from malaria_planner.app.project import Project


def add_data_options(parser: argparse.ArgumentParser) -> None:
    """Adds the options."""


def with_data_files(project: Project, paths: Sequence[Path], arguments: argparse.Namespace) -> Project:
    """Applies the options, and adds the files, of which there may be none."""
    if not paths:
        return project
    from malaria_planner.io.cases.reading import read_files

    return project.with_cases(read_files(paths))
