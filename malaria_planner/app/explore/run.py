"""The baseline and the user's changes to it, each run forward."""

from dataclasses import dataclass, replace

from malaria_planner.app.baseline import Baseline, baseline, baseline_inputs
from malaria_planner.app.explore import climate
from malaria_planner.app.explore.settings import ExploreSettings
from malaria_planner.app.memo import Memo
from malaria_planner.app.project import Project
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.models import checks
from malaria_planner.models.solver import Run, Setup, at_equilibrium, simulate

_POINTS = 121
_POINTS_A_MONTH = 3
_MOST_POINTS = 1201


@dataclass(frozen=True)
class Question:
    """`reference` is the baseline from the chosen start, and `setup` is that with the user's changes."""

    baseline: Baseline
    reference: Setup
    setup: Setup
    until: float

    @property
    def changes(self) -> dict[str, float]:
        before = self.reference.parameters
        return {name: value for name, value in self.setup.parameters.items() if value != before.get(name)}


@dataclass(frozen=True)
class Exploration:
    question: Question
    reference: Run
    run: Run


_references: Memo[Run] = Memo(4)


def explore_inputs(project: Project) -> object:
    """While this stays the same, so do the question and its runs."""
    return baseline_inputs(project), project.explore


def question(project: Project, progress: Progress = SILENT) -> Question:
    base, settings = baseline(project, progress), project.explore
    until = base.until if settings.until is None else settings.until
    checks.check_duration(base.setup.model, until)
    reference = replace(_started(base.setup, settings), constant_outflow=settings.constant_outflow)
    return Question(base, reference, climate.changed(reference, settings.changes, until), until)


def explore(project: Project, progress: Progress = SILENT) -> Exploration:
    asked = question(project, progress)
    months = sum(change.time < asked.until for change in asked.reference.schedule)
    points = min(max(_POINTS, _POINTS_A_MONTH * months + 1), _MOST_POINTS)
    key = (asked.baseline, replace(project.explore, changes={}))
    reference = _references.get(key, lambda: simulate(asked.reference, asked.until, points, progress), progress)
    run = simulate(asked.setup, asked.until, points, progress) if asked.changes else reference
    return Exploration(asked, reference, run)


def _started(setup: Setup, settings: ExploreSettings) -> Setup:
    if settings.start == "equilibrium":
        return replace(setup, start=at_equilibrium(setup.model, setup.parameters).start)
    if settings.start == "typed":
        checks.check_state(setup.model, settings.typed_start)
        usual = {name: setup.start.get(name, 0.0) for name in setup.model.compartment}
        return replace(setup, start=usual | settings.typed_start)
    return setup
