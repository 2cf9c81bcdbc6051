"""The example in the docs is a whole model, and one new file is all that it takes."""

import json
import re
import sys
from pathlib import Path

import pytest

from malaria_planner.app.commands.main import run_command
from malaria_planner.app.project import Project
from malaria_planner.app.reports.exploring import structure_topic
from malaria_planner.models import catalogue, library
from tests.models import test_properties as properties

DOCS = Path(__file__).parents[2] / "docs"


def forget_the_catalogue():
    catalogue.models.cache_clear()
    catalogue.presets.cache_clear()


@pytest.fixture
def added(tmp_path, monkeypatch):
    page = (DOCS / "adding-a-model.md").read_text(encoding="utf-8")
    (tmp_path / "sirs.py").write_text(re.search(r"```python\n(.*?)```", page, re.DOTALL)[1], encoding="utf-8")
    monkeypatch.setattr(library, "__path__", [*library.__path__, str(tmp_path)])
    forget_the_catalogue()
    yield catalogue.models()["sirs"]
    forget_the_catalogue()
    catalogue.preset_setup.cache_clear()
    del sys.modules[f"{library.__name__}.sirs"]


def test_the_example_has_the_properties_of_a_model(added):
    properties.test_equilibria_have_zero_residual(added)
    properties.test_r0_is_the_spectral_radius_of_the_next_generation_matrix(added)
    properties.test_without_imports_the_disease_dies_out_exactly_when_r0_is_below_one(added)
    properties.test_a_steady_fit_gives_back_its_data(added)


def test_the_example_is_run_analysed_and_drawn(added, capsys):
    for command in ("simulate", "analyse"):
        assert run_command(command, ["sirs", "--json"]) == 0
        assert json.loads(capsys.readouterr().out)["R0"] == pytest.approx(0.03 / (1 / 20 + 1 / 21_900 + 1e-4))
    diagram = structure_topic(Project.of_preset("sirs"))[0]
    assert r"\omega\, R" in [arrow.formula for arrow in diagram.arrows]
