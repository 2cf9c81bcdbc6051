"""What a fit implies: where its cases come from, and what would happen without imports."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

import numpy as np

from malaria_planner.app.calibration.calibrate import Calibration
from malaria_planner.base.numbers import Array, Band
from malaria_planner.models.ensemble import Ensemble, project
from malaria_planner.models.yearly.trend import years_without_local_cases

Fate: TypeAlias = Literal["fades", "probably fades", "probably persists", "persists"]

YEARS_FOLLOWED = 20
_NONE_IN_95_OF_100 = 3.0  # a Poisson mean above this gives a zero less than one time in twenty


@dataclass(frozen=True)
class Origins:
    """Reported cases in a year at the fitted level of transmission, by tally, and each one's share of all cases."""

    cases: Mapping[str, Band]
    shares: Mapping[str, Band]


def origins(fit: Calibration) -> Origins:
    central, drawn = (_first_year(replace(e, drift={}, scatter={})) for e in (_central(fit), fit.ensemble))

    def bands(middle: Mapping[str, Array], spread: Mapping[str, Array]) -> dict[str, Band]:
        ends = {name: (float(middle[name][0]), Band.of(spread[name])) for name in middle}
        return {name: Band(one, min(one, band.low), max(one, band.high)) for name, (one, band) in ends.items()}

    def shares(cases: Mapping[str, Array]) -> dict[str, Array]:
        total = np.maximum(cases["local"] + cases.get("imported", 0.0), 1e-300)
        return {name: count / total for name, count in cases.items()}

    return Origins(bands(central, drawn), bands(shares(central), shares(drawn)))


def fate_without_imports(rc: Band) -> Fate:
    if rc.median < 1:
        return "fades" if rc.high < 1 else "probably fades"
    return "persists" if rc.low >= 1 else "probably persists"


def local_cases_without_imports(fit: Calibration) -> Array:
    """For each year after imports stop, at the central estimate."""
    central = _central(fit)
    stopped = {**central.parameters, **dict.fromkeys(fit.record.import_parameters, 0.0)}
    return project(replace(central, parameters=stopped), YEARS_FOLLOWED).mean_reported("local")[:, 0]


def local_cases_at_todays_rc(fit: Calibration, years: int) -> Array:
    return project(_central(fit), years).mean_reported("local")[:, 0]


def highest_rc_without_local_cases(fit: Calibration) -> float:
    """The fit's upper end, or the bound that the last years' imports give by themselves where that is higher."""
    record, assumed = fit.record, fit.record.assumptions
    imported = record.column("imported")[len(record.years) - years_without_local_cases(record) :].sum()
    chances = imported / assumed.detected_imported * assumed.detected_local
    return max(fit.estimate.rc.high, _NONE_IN_95_OF_100 / (chances + _NONE_IN_95_OF_100))


def _central(fit: Calibration) -> Ensemble:
    return replace(Ensemble.certain(fit.setup), detected=fit.ensemble.detected)


def _first_year(ensemble: Ensemble) -> dict[str, Array]:
    projection = project(ensemble, 1)
    return {name: projection.mean_reported(name)[0] for name in ensemble.model.tallies if name != "deaths"}
