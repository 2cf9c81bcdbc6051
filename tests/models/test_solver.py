import math
from dataclasses import replace

import pytest
from scipy.integrate import ODEintWarning

from malaria_planner.base.errors import PlannerError
from malaria_planner.base.progress import Cancelled, Progress
from malaria_planner.models import solver
from malaria_planner.models.catalogue import preset_setup
from malaria_planner.models.solver import Change, simulate


def test_latent_people_decay_exponentially_without_transmission_or_imports():
    setup = preset_setup("kzn").changed({"a": 0, "K1": 0})
    rate = setup.parameters["rho_h"] + setup.parameters["mu"]
    assert simulate(setup, 100).series["Eh"][-1] == pytest.approx(setup.start["Eh"] * math.exp(-100 * rate), rel=1e-6)


def test_a_brief_change_is_not_stridden_over():
    pulse = (Change(1000, {"K1": 5000}), Change(1000.1, {}))
    run = simulate(replace(preset_setup("kzn").changed({"K1": 0}), schedule=pulse), 3650)
    assert run.totals["imported"] == pytest.approx(500)


def test_the_published_outflow_can_empty_the_recovered_and_says_so():
    doubled = preset_setup("kzn").changed({"K1": 920 / 365})
    published = simulate(replace(doubled, constant_outflow=True), 730, points=731)
    assert published.series["R"].min() == pytest.approx(-1.1, abs=0.05)
    assert "goes negative" in published.warnings[0]
    assert simulate(doubled, 730).series["R"].min() > 100


def test_a_failed_solve_raises_rather_than_giving_plausible_numbers(monkeypatch):
    monkeypatch.setattr(solver, "_TRIES", ((0.0, 2),))
    with pytest.warns(ODEintWarning), pytest.raises(PlannerError, match="could not be solved"):
        simulate(preset_setup("kzn").changed({"K1": 0}), 3650)


def test_a_run_can_be_cancelled():
    progress = Progress()
    progress.cancel()
    with pytest.raises(Cancelled):
        simulate(preset_setup("kzn"), 365, progress=progress)
