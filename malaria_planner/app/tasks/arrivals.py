"""Finds how many infected arrivals would explain a number of local cases."""

from dataclasses import dataclass

from malaria_planner.app.runtime.memo import Memo
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.models.analysis.inverse import ImportsNeeded, imports_needed, residents
from malaria_planner.models.solver import Run, Setup, simulate


@dataclass(frozen=True)
class ArrivalsExplanation:
    local_a_year: float
    needed: ImportsNeeded
    present_run: Run
    needed_run: Run
    residents: float


_remembered: Memo[ArrivalsExplanation] = Memo(4)


def explain_by_arrivals(
    setup: Setup, local_a_year: float, until: float, progress: Progress = SILENT
) -> ArrivalsExplanation:
    """Raises PlannerError, with the reason, where no number of arrivals explains the cases."""

    def work_out() -> ArrivalsExplanation:
        needed = imports_needed(setup, local_a_year, until, progress)
        present_run, needed_run = (simulate(one, until, progress=progress) for one in (setup, needed.setup))
        return ArrivalsExplanation(local_a_year, needed, present_run, needed_run, residents(setup))

    return _remembered.get((setup, local_a_year, until), work_out, progress)
