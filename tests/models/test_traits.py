import numpy as np
import pytest

from malaria_planner.models import catalogue
from malaria_planner.models.analysis.equilibria import steady_states
from malaria_planner.models.batch import advance
from malaria_planner.models.declaration import TIME_INFECTIOUS
from malaria_planner.models.solver import simulate

FITTED = [model for model in catalogue.models().values() if model.fitting]


@pytest.mark.parametrize("model", FITTED, ids=lambda model: model.name)
def test_time_infectious_is_the_area_under_the_infectious_class_and_is_not_shown(model):
    setup = catalogue.preset_setup(model.presets[0].name)
    run = simulate(setup, 20, 2001)
    moved = advance(model, setup.parameters, setup.start_vector[:, None], 20)
    infectious = model.all_infectious(run.series)
    area = np.sum(np.diff(run.time) * (infectious[1:] + infectious[:-1]) / 2)
    assert moved.totals[TIME_INFECTIOUS] == pytest.approx(area, rel=1e-4)
    assert TIME_INFECTIOUS not in run.totals


def test_equilibria_have_fixed_ids():
    setup = catalogue.preset_setup("climate").changed({"p": 0, "q": 0})
    found = steady_states(setup.model, setup.parameters)
    assert [one.id for one in found] == ["without-mosquitoes", "disease-free", "endemic"]


def test_only_malaria_models_speak_of_relapses():
    for model in catalogue.models().values():
        assert model.leaves_out
        assert model.disease.is_malaria or not any("relapse" in sentence for sentence in model.leaves_out)
