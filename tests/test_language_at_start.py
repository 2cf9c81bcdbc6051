"""A process has one language, so no text may be translated before the entry point has chosen it."""

import os
import subprocess
import sys

import pytest

from malaria_planner.app.runtime.preferences import Preferences, save_preferences


@pytest.mark.parametrize("chosen_by", ["option", "menu", "system"])
def test_a_new_process_speaks_the_chosen_language(chosen_by, tmp_path, monkeypatch):
    monkeypatch.setenv("MALARIA_PLANNER_HOME", str(tmp_path))
    variables = os.environ | {"LANGUAGE": "es" if chosen_by == "system" else "en"}
    variables.pop("MALARIA_PLANNER_LANGUAGE", None)
    if chosen_by == "menu":
        save_preferences(Preferences(language="es"))
    option = ["--language", "es"] if chosen_by == "option" else []
    command = [sys.executable, "-m", "malaria_planner", "--help", *option]
    assert subprocess.check_output(command, env=variables, encoding="utf-8").startswith("Uso:")
