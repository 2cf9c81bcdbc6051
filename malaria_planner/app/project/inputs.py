"""The few parts of a project that a task needs. While they stay the same, so does its result."""

from dataclasses import dataclass, field
from datetime import date

from malaria_planner.app.project.budget_settings import BudgetSettings
from malaria_planner.app.project.climate_settings import Month
from malaria_planner.app.project.data_rules import DataSettings
from malaria_planner.app.project.fit_settings import CalibrationSettings
from malaria_planner.app.project.programme_settings import ProgrammeSettings
from malaria_planner.io.cases.table import CaseTable
from malaria_planner.models.declaration import Model


@dataclass(frozen=True)
class FitInputs:
    """What the fit of one area depends on."""

    cases: CaseTable
    area: str
    rules: DataSettings
    model: Model
    settings: CalibrationSettings
    assumed: dict[str, float]  # replace the model's defaults before the fit
    still_coming: date | None = None  # the last day of a period whose returns are not all in
    reported: CaseTable | None = field(default=None, compare=False)  # `cases`, before a species was picked from them


@dataclass(frozen=True)
class BaselineInputs:
    """What a baseline depends on. `source` is the name of a preset, or the area to fit."""

    source: str | FitInputs
    overrides: dict[str, float]
    months: tuple[Month, ...]  # of the climate in use


@dataclass(frozen=True)
class BudgetInputs:
    """What a budget depends on. The baseline's area plays no part."""

    baseline: BaselineInputs
    programme: ProgrammeSettings
    settings: BudgetSettings
