import numpy as np
import pytest

from malaria_planner.base.errors import PlannerError
from malaria_planner.models import checks
from malaria_planner.models.analysis.sweep import r0_grid, sweep, usual_range
from malaria_planner.models.catalogue import preset_setup, presets


def test_a_sweep_of_imports_gives_the_reference_runs():
    found = sweep(preset_setup("kzn"), "K1", [0, 240 / 365, 480 / 365], 730)
    assert [point.run.series["Ih"][-1] for point in found.points] == pytest.approx([8.6553961, 138.46929, 268.28274])
    assert found.thresholds == ()


def test_it_finds_where_r0_passes_one():
    found = sweep(preset_setup("measles"), "v", [0.5, 0.9, 1.0], 52)
    assert found.thresholds == pytest.approx([1 - 0.25 / 5.1560815])


def test_impossible_values_are_left_out_with_their_reason():
    found = sweep(preset_setup("climate"), "p", [0.0, 0.5, 0.9, 1.0], 10)
    assert [point.value for point in found.points] == [0.0, 0.5]
    assert ["add up to more than 100%" in reason for reason in found.refusals] == [True]
    with pytest.raises(PlannerError, match="more than 100%"):
        sweep(preset_setup("climate"), "p", [0.9, 1.0], 10)


@pytest.mark.parametrize("preset", presets())
def test_every_parameter_has_a_possible_range_around_its_value(preset):
    setup = preset_setup(preset)
    for name, parameter in setup.model.parameter.items():
        ends = usual_range(setup.model, setup.parameters, name)
        first, last = (parameter.shown_as.shown(end) for end in ends)
        assert first <= parameter.shown_as.shown(setup.parameters[name]) <= last
        assert first < last
        for end in ends:
            checks.check_value(parameter, end)


def test_the_grid_holds_r0_for_each_pair():
    setup, temperatures, rains = preset_setup("climate"), np.array([12.0, 20, 25]), np.array([10.0, 60])
    grid = r0_grid(setup.model, setup.parameters, ("temperature", temperatures), ("rainfall", rains))
    assert grid[0, 1] == pytest.approx(setup.model.r0({**setup.parameters, "temperature": 20, "rainfall": 10}))
    assert (grid > 0).tolist() == [[False, True, True], [False, False, False]]
