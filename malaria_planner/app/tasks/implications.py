"""What a fit implies: where its cases come from, and what would happen without imports."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, TypeAlias

import numpy as np

from malaria_planner.base.numbers import Array, Band
from malaria_planner.models.ensemble import Ensemble, project
from malaria_planner.models.yearly.record import Estimate, Record
from malaria_planner.models.yearly.trend import years_without_local_cases

Fate: TypeAlias = Literal["fades", "probably fades", "probably persists", "persists"]

YEARS_FOLLOWED = 20
YEARS_HELD = 3
_LEAST_BOUND = 0.001
_NONE_IN_95_OF_100 = 3.0  # a Poisson mean above this gives a zero less than one time in twenty


@dataclass(frozen=True)
class CaseSplit:
    """Reported cases in a year at the fitted level of transmission, by tally, and each one's share of all cases."""

    cases: Mapping[str, Band]
    shares: Mapping[str, Band]
    of_local: Mapping[str, Band]  # each one's share of the local cases


class Implications:
    """Each is worked out when first asked for."""

    def __init__(self, record: Record, estimate: Estimate) -> None:
        self._record, self._estimate = record, estimate
        self._central = replace(Ensemble.certain(estimate.setup), detected=estimate.ensemble.detected)

    @cached_property
    def origins(self) -> CaseSplit:
        both = self._central, self._estimate.ensemble
        central, drawn = (_first_year(replace(ensemble, drift={}, scatter={}, counted={})) for ensemble in both)
        of_all, of_local = (
            _bands(_shares(central, whole), _shares(drawn, whole)) for whole in (("local", "imported"), ("local",))
        )
        return CaseSplit(_bands(central, drawn), of_all, of_local)

    @cached_property
    def local_without_imports(self) -> Array:
        """Local cases in each year after imports stop, at the central estimate."""
        stopped = {**self._central.parameters, **dict.fromkeys(self._record.import_parameters, 0.0)}
        return project(replace(self._central, parameters=stopped), YEARS_FOLLOWED).mean_reported("local")[:, 0]

    @cached_property
    def local_at_todays_rc(self) -> Array:
        """Local cases in each of the next years, if Rc stays at its central estimate."""
        return project(self._central, YEARS_HELD).mean_reported("local")[:, 0]

    @cached_property
    def chance_rc_below_one(self) -> float:
        return float(np.mean(np.asarray(self._record.model.rc(self._estimate.ensemble.parameters)) < 1))

    @cached_property
    def highest_rc_without_local_cases(self) -> float:
        """The fit's upper end, or the bound that the last years' imports give by themselves where that is higher."""
        record, assumed = self._record, self._record.assumptions
        imported = record.column("imported")[len(record.years) - years_without_local_cases(record) :].sum()
        chances = imported / assumed.detected_imported * assumed.detected_local
        return float(max(self._estimate.rc.high, _NONE_IN_95_OF_100 / (chances + _NONE_IN_95_OF_100), _LEAST_BOUND))


def fate_without_imports(rc: Band) -> Fate:
    if rc.median < 1:
        return "fades" if rc.high < 1 else "probably fades"
    return "persists" if rc.low >= 1 else "probably persists"


def _first_year(ensemble: Ensemble) -> dict[str, Array]:
    projection = project(ensemble, 1)
    return {name: projection.mean_reported(name)[0] for name in ensemble.model.tallies if name != "deaths"}


def _bands(central: Mapping[str, Array], drawn: Mapping[str, Array]) -> dict[str, Band]:
    ends = {name: (float(central[name][0]), Band.of(drawn[name])) for name in central}
    return {name: Band(one, min(one, band.low), max(one, band.high)) for name, (one, band) in ends.items()}


def _shares(cases: Mapping[str, Array], whole: tuple[str, ...]) -> dict[str, Array]:
    total = np.maximum(sum(cases.get(name, 0.0) for name in whole), 1e-300)
    return {name: count / total for name, count in cases.items()}
