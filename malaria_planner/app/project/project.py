"""Everything that the user entered. Results are never stored: they follow from this, with fixed seeds."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Any

from malaria_planner.app.project.analysis_settings import AnalysisSettings
from malaria_planner.app.project.budget_settings import BudgetSettings
from malaria_planner.app.project.climate_settings import ClimateSettings, mean_climate, months_in_use
from malaria_planner.app.project.data_rules import DataSettings
from malaria_planner.app.project.explore_settings import Basis, ExploreSettings
from malaria_planner.app.project.fit_settings import CalibrationSettings, Method
from malaria_planner.app.project.fitted_cases import cases_to_fit
from malaria_planner.app.project.inputs import BaselineInputs, BudgetInputs, FitInputs
from malaria_planner.app.project.months_settings import MonthsSettings, PeriodInputs
from malaria_planner.app.project.plan_settings import PlanSettings
from malaria_planner.app.project.programme_settings import ProgrammeSettings
from malaria_planner.app.project.province_settings import ProvinceSettings
from malaria_planner.app.project.report_settings import ReportSettings
from malaria_planner.base.fields import AreaName
from malaria_planner.io.boundaries.shapes import Boundaries
from malaria_planner.io.cases.species_shares import Fitted
from malaria_planner.io.cases.table import CaseTable
from malaria_planner.models import catalogue
from malaria_planner.models.declaration import Model
from malaria_planner.models.interventions.effects import with_model_coverage


@dataclass(frozen=True)
class Project:
    """Its fields, and theirs, are the project file's format."""

    cases: CaseTable = field(default_factory=CaseTable)
    area: AreaName = ""
    model_name: str = field(default_factory=lambda: catalogue.main_model().name)
    preset: str = ""  # empty to start from the area's data, where there are any
    overrides: dict[str, float] = field(default_factory=dict)  # replace the baseline's values at time 0
    data: DataSettings = field(default_factory=DataSettings)
    calibration: CalibrationSettings = field(default_factory=CalibrationSettings)
    climate: ClimateSettings = field(default_factory=ClimateSettings)
    explorations: dict[Basis, ExploreSettings] = field(default_factory=dict)
    analysis: AnalysisSettings = field(default_factory=AnalysisSettings)
    programme: ProgrammeSettings = field(default_factory=ProgrammeSettings)
    plan: PlanSettings = field(default_factory=PlanSettings)
    boundaries: Boundaries = field(default_factory=Boundaries)
    province: ProvinceSettings = field(default_factory=ProvinceSettings)
    budget: BudgetSettings = field(default_factory=BudgetSettings)
    months: MonthsSettings = field(default_factory=MonthsSettings)
    report: ReportSettings = field(default_factory=ReportSettings)

    @classmethod
    def of_preset(cls, name: str) -> Project:
        return cls(model_name=catalogue.find_preset(name)[0].name, preset=name)

    @property
    def model(self) -> Model:
        return catalogue.find_model(self.model_name)

    @property
    def preset_in_use(self) -> str:
        """Empty where the baseline is fitted to the area's data."""
        fitted = self.cases.rows and self.model.fitting
        return self.preset or ("" if fitted else self.model.presets[0].name)

    @property
    def basis(self) -> str:
        """Names the baseline. A value changed for one area or preset would mean nothing for another."""
        return self.preset_in_use or f"{self.model_name} for {self.area}"

    @property
    def explore(self) -> ExploreSettings:
        return self.explorations.get(self.basis) or ExploreSettings()

    @property
    def assumed(self) -> dict[str, float]:
        """What replaces the model's defaults before a fit."""
        climate = mean_climate(months_in_use(self.climate, self.model), self.model)
        return self.calibration.assumed.get(self.model_name, {}) | climate

    @property
    def fit_inputs(self) -> FitInputs:
        cases, coming = cases_to_fit(self.cases, self.calibration.species, self.model), self.months.still_coming
        return FitInputs(cases, self.area, self.data, self.model, self.calibration, self.assumed, coming, self.cases)

    @property
    def baseline_inputs(self) -> BaselineInputs:
        months = months_in_use(self.climate, self.model)
        return BaselineInputs(self.preset_in_use or self.fit_inputs, self.overrides, months)

    @property
    def province_inputs(self) -> BaselineInputs:
        """For work on all areas, which the choice of an area or a preset does not change."""
        return replace(self.baseline_inputs, source=replace(self.fit_inputs, area=""))

    @property
    def budget_inputs(self) -> BudgetInputs:
        values = self.model.defaults | self.assumed | self.overrides
        general = with_model_coverage(self.programme.general, self.model, values)
        return BudgetInputs(self.province_inputs, replace(self.programme, general=general), self.budget)

    def with_budget(self, **changes: Any) -> Project:
        return replace(self, budget=replace(self.budget, **changes))

    @property
    def period_inputs(self) -> PeriodInputs:
        return PeriodInputs(self.cases, self.data.unclassified, self.months.still_coming)

    def with_method(self, method: Method | None) -> Project:
        return replace(self, calibration=replace(self.calibration, method=method))

    def with_species(self, species: Fitted | None) -> Project:
        return replace(self, calibration=replace(self.calibration, species=species))

    def with_cases(self, cases: CaseTable) -> Project:
        """Keeps the chosen area where it is still there. New data replace a preset as the baseline."""
        areas = cases.areas
        return replace(self, cases=cases, area=self.area if self.area in areas else next(iter(areas), ""), preset="")

    def with_model(self, name: str) -> Project:
        return self if name == self.model_name else replace(self, model_name=name, preset="", overrides={})

    def with_explore(self, **changes: Any) -> Project:
        explorations = self.explorations | {self.basis: replace(self.explore, **changes)}
        return replace(
            self, explorations={key: kept for key, kept in explorations.items() if kept != ExploreSettings()}
        )

    def with_assumed(self, values: dict[str, float]) -> Project:
        assumed = {name: kept for name, kept in (self.calibration.assumed | {self.model_name: values}).items() if kept}
        return replace(self, calibration=replace(self.calibration, assumed=assumed))
