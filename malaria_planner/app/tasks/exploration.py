"""The baseline and the user's changes to it, each run forward."""

from dataclasses import dataclass, replace
from functools import cached_property

from malaria_planner.app.project.explore_settings import ExploreSettings
from malaria_planner.app.runtime.memo import Memo
from malaria_planner.app.tasks.baseline import Baseline
from malaria_planner.app.tasks.climate_schedule import changed_with_climate
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.models import checks
from malaria_planner.models.solver import Run, Setup, at_equilibrium, simulate

_POINTS = 121
_POINTS_A_MONTH = 3
_MOST_POINTS = 1201


@dataclass(frozen=True)
class Trial:
    """`reference` is the baseline from the chosen start, and `setup` is that with the user's changes."""

    baseline: Baseline
    reference: Setup
    setup: Setup
    until: float

    @cached_property
    def changes(self) -> dict[str, float]:
        before = self.reference.parameters
        return {name: value for name, value in self.setup.parameters.items() if value != before.get(name)}


@dataclass(frozen=True)
class Exploration:
    trial: Trial
    reference: Run
    run: Run


_references: Memo[Run] = Memo(4)


def set_up_trial(base: Baseline, settings: ExploreSettings) -> Trial:
    until = base.until if settings.until is None else settings.until
    checks.check_duration(base.setup.model, until)
    reference = replace(_started(base.setup, settings), constant_outflow=settings.constant_outflow)
    return Trial(base, reference, changed_with_climate(reference, settings.changes, until), until)


def explore(base: Baseline, settings: ExploreSettings, progress: Progress = SILENT) -> Exploration:
    trial = set_up_trial(base, settings)
    months = sum(change.time < trial.until for change in trial.reference.schedule)
    points = min(max(_POINTS, _POINTS_A_MONTH * months + 1), _MOST_POINTS)
    key = (trial.baseline, replace(settings, changes={}))
    reference = _references.get(key, lambda: simulate(trial.reference, trial.until, points, progress), progress)
    run = simulate(trial.setup, trial.until, points, progress) if trial.changes else reference
    return Exploration(trial, reference, run)


def _started(setup: Setup, settings: ExploreSettings) -> Setup:
    if settings.start == "equilibrium":
        return replace(setup, start=at_equilibrium(setup.model, setup.parameters).start)
    if settings.start == "typed":
        checks.check_state(setup.model, settings.typed_start)
        usual = {name: setup.start.get(name, 0.0) for name in setup.model.compartment}
        return replace(setup, start=usual | settings.typed_start)
    return setup
