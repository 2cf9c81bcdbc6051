"""Where the program keeps its own files. Nothing is written beside the program."""

import os
from pathlib import Path

import platformdirs


def user_folder() -> Path:
    """For preferences, the log and autosaves. MALARIA_PLANNER_HOME moves it, to a memory stick for instance."""
    chosen = os.environ.get("MALARIA_PLANNER_HOME")
    return Path(chosen) if chosen else platformdirs.user_data_path("Malaria Planner", appauthor=False)
