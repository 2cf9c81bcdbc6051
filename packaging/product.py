"""The names that the built program goes by."""

import runpy

from environment import CHECKOUT

TITLE = "Malaria Planner"  # also the windowed program on Windows
NAME = "malaria-planner"  # the folder, and the program that takes commands
VERSION: str = runpy.run_path(str(CHECKOUT / "malaria_planner/base/version.py"))["VERSION"]
ICON = CHECKOUT / "malaria_planner/ui/icon.png"
PACKAGING = CHECKOUT / "packaging"
WORK = CHECKOUT / "build/standalone"
DIST = CHECKOUT / "dist"
LANGUAGES: tuple[str, ...] = runpy.run_path(str(CHECKOUT / "malaria_planner/base/catalogues.py"))["languages"]()
