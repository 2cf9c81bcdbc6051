"""Fits an area again under other assumptions."""

from collections.abc import Iterator
from contextlib import closing, suppress
from dataclasses import dataclass, replace
from typing import Any, Literal, TypeAlias

from malaria_planner.app.project.data_rules import UNCLASSIFIED_RULES
from malaria_planner.app.project.fit_settings import LEAST_DETECTED
from malaria_planner.app.project.inputs import FitInputs
from malaria_planner.app.runtime.memo import Memo
from malaria_planner.app.runtime.store.stored import as_ready
from malaria_planner.app.tasks.assumable import recovery_parameter
from malaria_planner.app.tasks.calibration import Calibration, calibrate, fits_needed
from malaria_planner.app.tasks.relapse_shares import treatment_extremes
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.numbers import Band
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.models.steady import fitting_of
from malaria_planner.models.yearly.trend import Course

Assumed: TypeAlias = Literal[
    "as_assumed", "local_detected", "imported_detected", "both_detected", "infectious_time", "treatment", "unclassified"
]
_RECOVERY_FACTORS = {"shorter": 3, "longer": 2 / 3}


@dataclass(frozen=True)
class Alternative:
    """The inputs of a fit, with one kind of assumption changed."""

    kind: Assumed
    inputs: FitInputs
    detail: str = ""  # tells the alternatives of one kind apart

    @property
    def id(self) -> str:
        return "-".join(filter(None, (self.kind, self.detail))).replace("_", "-")


@dataclass(frozen=True)
class Variant:
    alternative: Alternative
    rc: Band
    transmission: float
    imported_share: float  # of infections, detected or not
    course: Course | None


@dataclass(frozen=True)
class Robustness:
    fit: Calibration
    variants: tuple[Variant, ...]  # the first is as assumed
    without_answer: tuple[Alternative, ...]


_results: Memo[Robustness] = Memo(4)


def robustness(inputs: FitInputs, progress: Progress = SILENT) -> Robustness:
    return _results.get(inputs, lambda: _refit(inputs, progress), progress)


def _refit(inputs: FitInputs, progress: Progress) -> Robustness:
    fit = calibrate(inputs, progress.part(0, 0.1))
    others = list(_alternatives(replace(inputs, settings=replace(inputs.settings, method=fit.method)), fit))
    steps = len(others) + 1
    found: dict[int, Variant] = {}
    with closing(as_ready([fits_needed(other.inputs) for other in others], progress)) as places:
        for done, place in enumerate(places, 1):
            part = progress.part(done / steps, (done + 1) / steps, _("Trying other assumptions"))
            with suppress(PlannerError):
                found[place] = _variant(others[place], calibrate(others[place].inputs, part))
    variants = (_variant(Alternative("as_assumed", inputs), fit), *(found[place] for place in sorted(found)))
    return Robustness(fit, variants, tuple(other for place, other in enumerate(others) if place not in found))


def _alternatives(inputs: FitInputs, fit: Calibration) -> Iterator[Alternative]:
    settings = inputs.settings
    local, imported = (
        max(share / 2, LEAST_DETECTED) for share in (settings.detected_local, settings.detected_imported)
    )

    def detecting(kind: Assumed, **shares: Any) -> Alternative:
        return Alternative(kind, replace(inputs, settings=replace(settings, **shares)))

    yield detecting("local_detected", detected_local=local)
    if fit.record.average.imported > 0 and inputs.model.arrivals:
        yield detecting("imported_detected", detected_imported=imported)
        yield detecting("both_detected", detected_local=local, detected_imported=imported)
    recovery = recovery_parameter(inputs.model).name
    for time, factor in _RECOVERY_FACTORS.items():
        assumed = inputs.assumed | {recovery: fit.setup.parameters[recovery] * factor}
        yield Alternative("infectious_time", replace(inputs, assumed=assumed), time)
    for level, values in treatment_extremes(inputs.model).items():
        if values:
            yield Alternative("treatment", replace(inputs, assumed=inputs.assumed | values), level)
    if any(row.unclassified for row in inputs.cases.rows_of(inputs.area)):
        for rule in UNCLASSIFIED_RULES:
            if rule != inputs.rules.unclassified:
                yield Alternative("unclassified", replace(inputs, rules=replace(inputs.rules, unclassified=rule)), rule)


def _variant(alternative: Alternative, fit: Calibration) -> Variant:
    return Variant(
        alternative,
        fit.estimate.rc,
        fit.setup.parameters[fitting_of(fit.record.model).transmission[0]],
        fit.record.assumptions.imported_share_of_infections(fit.record.average),
        fit.trend.course if fit.trend and fit.method == "yearly" else None,
    )
