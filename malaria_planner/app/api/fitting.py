"""`calibrate`: fits a model to one area's cases, or to every area's."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace
from os import PathLike
from typing import TYPE_CHECKING, Any, Literal, Unpack, cast, overload

import numpy as np

from malaria_planner.app.api.arguments import checked_share, checked_values
from malaria_planner.app.api.result import Result, frame_of, frame_of_columns
from malaria_planner.app.api.sources import AnySource, OpenedSource, SourceOptions, open_source
from malaria_planner.app.findings.area_fits import area_fits_blocks
from malaria_planner.app.findings.fit_sentences import method_used
from malaria_planner.app.findings.fit_warnings import fit_warnings
from malaria_planner.app.findings.other_assumptions import alternative_name, other_assumption_blocks
from malaria_planner.app.project import Project
from malaria_planner.app.project.area_lookup import find_area
from malaria_planner.app.project.fit_settings import LEAST_SHARES, Method
from malaria_planner.app.project.inputs import FitInputs
from malaria_planner.app.project.storage import save_project
from malaria_planner.app.reports.calibration import calibration_blocks
from malaria_planner.app.tasks import calibration
from malaria_planner.app.tasks.all_areas import AllAreas, Skipped, each_area, fit_all_areas
from malaria_planner.app.tasks.calibration import Calibration, why_not_yearly
from malaria_planner.app.tasks.relapse_shares import relapses_of
from malaria_planner.app.tasks.robustness import Robustness, robustness
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.numbers import Band
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.io.document import Block, Text

if TYPE_CHECKING:
    from pandas import DataFrame


class FitOptions(SourceOptions, total=False):
    changes: Mapping[str, float] | None  # replace the model's defaults before the fit
    detected_local: float | None
    detected_imported: float | None
    infectious_import_share: float | None


@dataclass(frozen=True, eq=False, repr=False)
class FitResult(Result):
    _project: Project
    _fit: Calibration
    _robustness: Robustness | None = None

    @property
    def area(self) -> str:
        return self._fit.area

    @property
    def method(self) -> Method:
        return self._fit.method

    @property
    def years(self) -> tuple[int, ...]:
        return self._fit.years

    @property
    def parameters(self) -> dict[str, float]:
        """The central value of every parameter."""
        return {
            name: float(value) for name, value in self._fit.record.model.resolve(self._fit.setup.parameters).items()
        }

    @property
    def Rc(self) -> float:
        return float(self._fit.record.model.rc(self._fit.setup.parameters))

    @property
    def R0(self) -> float:
        return self._fit.record.model.r0(self._fit.setup.parameters)

    @property
    def bands(self) -> dict[str, Band]:
        """For Rc and each fitted parameter."""
        return {"Rc": self._fit.estimate.rc, **self._fit.estimate.parameters}

    @property
    def draws(self) -> DataFrame:
        """Rc and the fitted parameters, with a row for each draw."""
        ensemble = self._fit.ensemble
        drawn = {name: ensemble.parameters[name] for name in self._fit.fitted}
        rc = ensemble.model.rc(ensemble.parameters)
        return frame_of_columns({"draw": np.arange(ensemble.draws), "Rc": rc, **drawn}, ["draw"])

    def to_frame(self) -> DataFrame:
        """The reported and fitted local cases and Rc, by year."""
        return frame_of(self._by_year(), ["year"])

    def _by_year(self) -> list[dict[str, Any]]:
        years = self._fit.estimate.by_year
        return [{"year": year.year, "observed": year.observed, "fitted": year.local, "Rc": year.rc} for year in years]

    def _data(self) -> dict[str, Any]:
        fit, model = self._fit, self._fit.record.model
        equilibrium = model.equilibria(fit.setup.parameters)[-1].state
        data = {
            "area": self.area,
            "model": model.name,
            "method": self.method,
            "species": fit.species.chosen or "all",
            "years": self.years,
            "observed": asdict(fit.record.average),
            "parameters": self.parameters,
            "R0": self.R0,
            "Rc": self.Rc,
            "equilibrium": {name: equilibrium[name] for name in model.compartment},
            "bands": self.bands,
        }
        if fit.method == "yearly" and fit.trend:
            data |= {"by_year": self._by_year(), "course": fit.trend.course, "recommended": fit.recommended}
        if relapses := relapses_of(fit):
            data["relapses"] = asdict(relapses) | {"explain_all": fit.only_relapses}
        if self._robustness:
            data["assumptions"] = [
                {
                    "id": variant.alternative.id,
                    "assumption": alternative_name(variant.alternative),
                    "Rc": variant.rc,
                    "imported_share": variant.imported_share,
                }
                for variant in self._robustness.variants
            ]
        return data

    def _blocks(self) -> tuple[Block, ...]:
        others = other_assumption_blocks(self._robustness) if self._robustness else ()
        return (Text(method_used(self._fit)), *calibration_blocks(self._project), *others)

    def _warnings(self) -> list[str]:
        return fit_warnings(self._fit)


@dataclass(frozen=True, eq=False, repr=False)
class AreaFitsResult(Result):
    """Draws take much memory, so only the figures of each area are kept. `fit(area)` gives one in full."""

    _project: Project
    _described: tuple[dict[str, Any], ...]
    _skipped: tuple[Skipped, ...]

    @property
    def areas(self) -> tuple[str, ...]:
        return tuple(each["area"] for each in self._described)

    @property
    def skipped(self) -> dict[str, str]:
        """The reason, for each area that could not be fitted."""
        return {each.area: each.reason for each in self._skipped}

    def fit(self, area: str) -> FitResult:
        project = replace(self._project, area=find_area(self._project.cases, area))
        return FitResult(project, calibration.calibrate(project.fit_inputs))

    def to_frame(self) -> DataFrame:
        """The average year's cases, Rc and the fitted parameters, by area."""
        records = (
            {"area": each["area"], "method": each["method"], **each["observed"]}
            | {name: Band(**band) for name, band in each["bands"].items()}
            for each in self._described
        )
        return frame_of(records, ["area"])

    def _data(self) -> dict[str, Any]:
        return {"areas": self._described, "skipped": [asdict(area) for area in self._skipped]}

    def _blocks(self) -> tuple[Block, ...]:
        fitted = (each for each in fit_all_areas(self._project.fit_inputs).fitted if each.area in self.areas)
        return area_fits_blocks(AllAreas(tuple(fitted), self._skipped))


@overload
def calibrate(
    source: AnySource,
    *,
    all_areas: Literal[False] = False,
    assumptions: bool = False,
    save: str | PathLike[str] | None = None,
    **options: Unpack[FitOptions],
) -> FitResult: ...
@overload
def calibrate(
    source: AnySource,
    *,
    all_areas: Literal[True],
    save: str | PathLike[str] | None = None,
    **options: Unpack[FitOptions],
) -> AreaFitsResult: ...
def calibrate(
    source: AnySource,
    *,
    all_areas: bool = False,
    assumptions: bool = False,
    save: str | PathLike[str] | None = None,
    **options: Unpack[FitOptions],
) -> FitResult | AreaFitsResult:
    """Fits transmission and the death rate. Data files get the average-year fit unless `method` is "yearly"."""
    if all_areas and (options.get("area") or assumptions):
        raise PlannerError(_("--area and --assumptions are for one area. Leave them out, or leave out --all-areas."))
    project, notes = open_to_fit(source, options, "steady", one_area=not all_areas)

    def fit(inputs: FitInputs, progress: Progress = SILENT) -> Calibration:
        """The window falls back on the average year, but a script must get the method that it asked for."""
        found = calibration.calibrate(inputs, progress)
        if options.get("method") == "yearly" and not found.yearly:
            reason = why_not_yearly(found.record, requested=True)
            raise PlannerError(_("{reason} Use --method steady.").format(reason=reason))
        return found

    result: FitResult | AreaFitsResult
    if all_areas:
        found = each_area(project.fit_inputs, lambda one, progress: FitResult(project, fit(one, progress)).to_dict())
        result = AreaFitsResult(project, *found, notes=notes)
    else:
        others = robustness(project.fit_inputs) if assumptions else None
        result = FitResult(project, fit(project.fit_inputs), others, notes=notes)
    if save:
        saved = save_project(replace(project, preset=""), save)
        result = replace(result, notes=(*notes, saved.warning)) if saved.warning else result
    return result


def open_to_fit(source: AnySource, options: FitOptions, method: Method | None, one_area: bool) -> OpenedSource:
    others: dict[str, Any] = dict(options)
    changes = checked_values("--set", others.pop("changes", None))
    shares: dict[str, Any] = {
        name: checked_share("--" + name.replace("_", "-"), share, least)
        for name, least in LEAST_SHARES.items()
        if (share := others.pop(name, None)) is not None
    }
    project, notes = open_source(source, cast(SourceOptions, others), method, one_area)
    if not project.cases.rows:
        raise PlannerError(_("There are no case data in SOURCE. Give data files."))
    project = replace(project, calibration=replace(project.calibration, **shares))
    return OpenedSource(project.with_assumed(project.calibration.assumed.get(project.model_name, {}) | changes), notes)
