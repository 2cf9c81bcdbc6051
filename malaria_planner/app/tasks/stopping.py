"""The danger of stopping: transmission and cases without today's vector control, if nothing is done in response."""

from dataclasses import dataclass, replace

import numpy as np

from malaria_planner.app.runtime.memo import Memo
from malaria_planner.app.tasks.plan_start import PlanStart
from malaria_planner.base.numbers import Band
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.models.ensemble import Ensemble, Projection
from malaria_planner.models.interventions.intervention import Intervention
from malaria_planner.models.planning.actions import package_actions

STOPPING_YEARS = 3


@dataclass(frozen=True)
class Course:
    """Reported local cases in each year and in all, and the deaths in all."""

    rc: Band
    chance_above_one: float
    yearly: tuple[Band, ...]
    local: Band
    deaths: Band | None


@dataclass(frozen=True)
class Stopping:
    """`kept` is business as usual."""

    start: PlanStart
    stopped: tuple[Intervention, ...]
    kept: Course
    without: Course


_found: Memo[Stopping | None] = Memo(4)


def danger_of_stopping(start: PlanStart, progress: Progress = SILENT) -> Stopping | None:
    """None where there is no vector control to stop."""
    return _found.get(start, lambda: _stopping(start, progress), progress)


def _stopping(start: PlanStart, progress: Progress) -> Stopping | None:
    usual = start.situation
    known = usual.effects.interventions.values()
    stopped = tuple(each for each in known if each.vector_control and usual.today.central(each) > 0)
    if not stopped or not start.by_programme:
        return None
    unanswered = replace(usual, ensemble=_with_no_response(start))
    stopping = start.levers(package_actions({each.name: 0.0 for each in stopped}))
    courses = []
    for place, (situation, levers) in enumerate(((usual, ()), (unanswered, stopping))):
        rc = start.rc * situation.transmission_ratio(levers)
        projection = situation.run(levers, STOPPING_YEARS, progress.part(place / 2, (place + 1) / 2))
        local = projection.reported("local")
        yearly = tuple(map(Band.of, local))
        courses.append(Course(Band.of(rc), float(np.mean(rc > 1)), yearly, Band.of(local.sum(0)), _deaths(projection)))
    return Stopping(start, stopped, *courses)


def _with_no_response(start: PlanStart) -> Ensemble:
    """A year-by-year fit projects that programmes meet outbreaks. Here they do not."""
    ensemble, fit = start.baseline.ensemble, start.baseline.calibration
    return replace(ensemble, drift=fit.estimate.unanswered.drift) if fit else ensemble


def _deaths(projection: Projection) -> Band | None:
    return Band.of(projection.reported("deaths").sum(axis=0)) if "deaths" in projection.expected else None
