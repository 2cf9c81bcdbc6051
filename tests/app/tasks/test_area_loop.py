"""The loop over areas: with other cores, with stored fits, and with neither."""

import shutil
from dataclasses import replace

import numpy as np
import pytest

from malaria_planner.app.runtime.cores import processes
from malaria_planner.app.runtime.memo import forget_all
from malaria_planner.app.runtime.store import stored
from malaria_planner.app.runtime.store.entries import store_folder
from malaria_planner.app.tasks.all_areas import each_area, fit_all_areas
from malaria_planner.app.tasks.calibration import calibrate
from malaria_planner.base.progress import Cancelled, Progress
from tests.app.fit_projects import project_of, rows

INPUTS = project_of(
    *(
        rows(name, local=[size, 30, 25, 40, 20], imported=[50, 40, size, 45, 60])
        for name, size in (("A", 9), ("B", 70))
    ),
    rows("Empty", local=[0] * 5, imported=[0] * 5),
    *(rows(name, local=[5, size, 2, 0, 1], imported=[8, 9, 7, size, 6]) for name, size in (("F", 3), ("G", 12))),
    method="yearly",
).fit_inputs


@pytest.fixture
def worked_out_here(monkeypatch):
    """The functions that this process ran, as against reading their results or leaving them to a worker."""
    ran, usual = [], stored._worked_out
    monkeypatch.setattr(
        stored, "_worked_out", lambda function, *rest: (ran.append(function), usual(function, *rest))[1]
    )
    forget_all()
    return ran


def draws(one, progress):
    fit = calibrate(one, progress)
    return np.vstack([fit.ensemble.state, fit.ensemble.drift["a"], fit.average.ensemble.scatter["local"]])


def test_the_numbers_are_the_same_with_two_cores_with_one_and_from_the_store(two_cores, worked_out_here, monkeypatch):
    shared, skipped = each_area(INPUTS, draws)
    with_help = len(worked_out_here)
    assert [area.area for area in skipped] == ["Empty"]

    forget_all()
    worked_out_here.clear()
    from_store = each_area(INPUTS, draws)
    assert len(worked_out_here) == 1  # only the area that has no fit

    forget_all()
    worked_out_here.clear()
    shutil.rmtree(store_folder())
    monkeypatch.setenv(processes.CORES_VARIABLE, "1")
    alone = each_area(INPUTS, draws)
    assert with_help < len(worked_out_here) == 9
    for found, left_out in (from_store, alone):
        assert np.array_equal(found, shared)
        assert left_out == skipped


def test_a_cancelled_loop_keeps_the_fits_that_it_finished(worked_out_here):
    progress, heard = Progress(), []
    with pytest.raises(Cancelled):
        fit_all_areas(INPUTS, progress, lambda summary: (heard.append(summary.area), progress.cancel()))
    assert heard == ["A"]
    forget_all()
    calibrate(replace(INPUTS, area="A"))
    assert len(worked_out_here) == 2
