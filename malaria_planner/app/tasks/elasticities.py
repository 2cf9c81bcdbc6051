"""Works out how far each parameter moves R0 and the local cases."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial

from malaria_planner.app.runtime.memo import Memo
from malaria_planner.app.tasks.climate_schedule import changed_with_climate
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.models.analysis.sensitivity import case_elasticities, r0_elasticities
from malaria_planner.models.solver import Setup

_remembered: Memo[dict[str, float]] = Memo(4)


@dataclass(frozen=True)
class Elasticities:
    """The percentage change in a result when one parameter is 1% higher. There are none for a result of zero."""

    setup: Setup
    until: float
    of_r0: Mapping[str, float]
    of_cases: Mapping[str, float]


def elasticities(setup: Setup, until: float, progress: Progress = SILENT) -> Elasticities:
    change = partial(changed_with_climate, until=until)
    of_cases = _remembered.get((setup, until), lambda: case_elasticities(setup, until, progress, change), progress)
    return Elasticities(setup, until, r0_elasticities(setup.model, setup.parameters), of_cases)
