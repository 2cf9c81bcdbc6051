"""The areas in one year, in order of what is at stake: where the cases are, what is worse, and what each needs."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import Literal, TypeAlias

from malaria_planner.app.tasks.all_areas import AreaSummary
from malaria_planner.app.tasks.province import Figures, History, Province
from malaria_planner.base.numbers import Band

Aim: TypeAlias = Literal["interrupt", "contain", "prevent"]
Change: TypeAlias = Literal["halved", "lower", "same", "higher", "doubled"]

CHANGES: tuple[Change, ...] = ("halved", "lower", "same", "higher", "doubled")
_OWN_TRANSMISSION = 0.5  # from this Rc, an imported case leads to at least one local case in all: Rc / (1 - Rc)
_LEAST_CHANGE = 1.2
_MOST_OF_THE_CASES = 0.8
_NEARLY_ALL_CASES = 0.95
_MOST_DESCRIBED = 8
_MOST_SURGES_DESCRIBED = 3
_FEW_AREAS = 8
_WORTH_A_PAGE = 10  # cases
_RECENT_YEARS = 3


@dataclass(frozen=True)
class Standing:
    """One area in the chosen year."""

    name: str
    history: History
    now: Figures
    last: Figures
    share: float | None  # of all the areas' cases
    rc: Band | None
    aim: Aim | None

    @property
    def change(self) -> Change | None:
        return change_of(self.now.compared)

    @property
    def returned(self) -> bool:
        """It has cases again, after a whole year with none."""
        return bool(self.now.cases and self.last.quiet_years)

    @property
    def rise(self) -> float:
        return self.now.compared[1] - self.now.compared[0] if self.now.compared else 0

    @property
    def stratum_step(self) -> int:
        return 0 if self.now.stratum is None or self.last.stratum is None else self.now.stratum - self.last.stratum


@dataclass(frozen=True, eq=False)
class ProvinceYear:
    province: Province
    year: int
    areas: tuple[Standing, ...]  # the most at stake first

    @property
    def total(self) -> Figures:
        return self.province.total[self.year]

    @property
    def period(self) -> str:
        return self.province.periods[self.year]

    @property
    def last_period(self) -> str:
        return self.province.periods.get(self.year - 1, "")

    @property
    def running_year(self) -> int | None:
        """The year after this one, if it is the last and its returns are still coming in."""
        year, province = self.year + 1, self.province
        is_running = year == max(province.periods) and self.year == province.usual_year
        return year if is_running and not province.total[year].whole and province.total[year].cases else None

    @property
    def with_cases(self) -> list[Standing]:
        return [area for area in self.areas if area.now.cases]

    @property
    def main_areas(self) -> list[Standing]:
        return self._holding(_MOST_OF_THE_CASES)

    @property
    def worse(self) -> list[Standing]:
        """Those with a clear rise, the largest first."""
        return sorted((area for area in self.areas if area.change in ("higher", "doubled")), key=lambda a: -a.rise)

    @property
    def surging(self) -> list[Standing]:
        """Those whose cases have doubled, and by more than a few."""
        return [area for area in self.worse if area.change == "doubled" and area.rise >= _WORTH_A_PAGE]

    @property
    def described(self) -> list[Standing]:
        """Those that matter enough for half a page: they hold nearly all the cases, or are clearly worse."""
        if len(self.with_cases) <= _FEW_AREAS and len(self.areas) <= _FEW_AREAS:
            return self.with_cases
        rising = [area for area in self.worse if area.rise >= _WORTH_A_PAGE]
        large = [area for area in self._holding(_NEARLY_ALL_CASES) if (area.now.cases or 0) >= _WORTH_A_PAGE]
        first = (*self.main_areas[: _MOST_DESCRIBED // 2], *self.surging[:_MOST_SURGES_DESCRIBED], *large, *rising)
        names = list(dict.fromkeys(area.name for area in first))[:_MOST_DESCRIBED]
        return [area for area in self.areas if area.name in names]

    def aiming_to(self, aim: Aim) -> list[Standing]:
        """Where there is no transmission to stop, the areas with the most imports come first."""
        found = [area for area in self.areas if area.aim == aim]
        return sorted(found, key=lambda area: -(area.now.imported or 0)) if aim == "prevent" else found

    def _holding(self, share: float) -> list[Standing]:
        """The fewest areas that hold this share of the cases."""
        before = accumulate((area.share or 0 for area in self.with_cases), initial=0.0)
        return [area for area, held in zip(self.with_cases, before, strict=False) if held < share - 1e-9]


def province_year(province: Province, year: int | None, fits: Sequence[AreaSummary] = ()) -> ProvinceYear:
    """`fits` are those that are ready. Larger areas have none, as only the areas themselves are fitted."""
    year = province.year_or_usual(year)
    fitted, nothing = {fit.area: fit for fit in fits}, Figures()
    everywhere = sum(history[year].cases or 0 for history in province.areas.values())

    def standing(name: str, history: History) -> Standing:
        now, members = history[year], province.members[name]
        rc = fitted[members[0]].rc_by_year.get(year) if len(members) == 1 and members[0] in fitted else None
        rc = rc if now.local or now.imported else None  # with no case at all, a fit only repeats its assumptions
        share = now.cases / everywhere if now.cases is not None and everywhere else None
        return Standing(name, history, now, history.get(year - 1, nothing), share, rc, _aim(now, rc))

    areas = [standing(name, history) for name, history in province.areas.items()]
    return ProvinceYear(province, year, tuple(sorted(areas, key=lambda area: _order(area.history, year))))


def _order(history: Mapping[int, Figures], year: int) -> tuple[float, ...]:
    """By this year's cases, then by imports, which are the risk of a return, then by the cases of recent years."""
    now = history[year]
    recent = sum(history[each].cases or 0 for each in range(year - _RECENT_YEARS + 1, year) if each in history)
    stake = now.cases if now.cases is not None else now.total if now.total is not None else -1
    return -stake, -(now.imported or 0), -recent


def _aim(now: Figures, rc: Band | None) -> Aim | None:
    """In a steady year Rc equals the local share of the cases, so either can show that local spread matters most."""
    if now.stratum == 0:
        return "prevent"
    if not now.local or now.imported_share is None:
        return None
    return "interrupt" if max(1 - now.imported_share, rc.median if rc else 0) >= _OWN_TRANSMISSION else "contain"


def change_of(compared: tuple[float, float] | None) -> Change | None:
    """A change is clear if it is a fifth or more, and over two standard deviations of Poisson counts: 2 √(a + b)."""
    if compared is None:
        return None
    low, high = sorted(compared)
    if high - low <= 2 * math.sqrt(low + high) or high < _LEAST_CHANGE * low:
        return "same"
    if compared[1] > compared[0]:
        return "doubled" if high >= 2 * low else "higher"
    return "halved" if high >= 2 * low else "lower"
