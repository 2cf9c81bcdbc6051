"""How stored rates are shown: durations as days, arrivals as cases a year."""

import math
from dataclasses import dataclass

from malaria_planner.base.language import _
from malaria_planner.base.numbers import DAYS_A_YEAR


@dataclass(frozen=True)
class TimeUnit:
    name: str  # plural, for axes and messages
    a_year: float | None  # None where time is scaled and has no calendar
    longest_run: float


# Translators: this and "weeks" are the {unit} in texts such as "Time is in {unit}".
DAYS = TimeUnit(_("days"), DAYS_A_YEAR, 200 * DAYS_A_YEAR)
WEEKS = TimeUnit(_("weeks"), 52, 200 * 52)
SCALED_TIME = TimeUnit(_("units of scaled time"), None, 1000)


@dataclass(frozen=True)
class Display:
    """Shown is `scale × stored`, or `scale / stored` where a rate is shown as a duration."""

    unit: str = ""
    scale: float = 1.0
    inverse: bool = False

    def shown(self, stored: float) -> float:
        if self.inverse:
            return self.scale / stored if stored else math.inf
        return stored * self.scale

    def stored(self, shown: float) -> float:
        return self.shown(shown) if self.inverse else shown / self.scale


PLAIN = Display()
PERCENT = Display("%", 100)
TIMES = Display("×")
A_DAY = Display(_("a day"))
A_WEEK = Display(_("a week"))
DAILY_AS_YEARLY = Display(_("a year"), DAYS_A_YEAR)
WEEKLY_AS_YEARLY = Display(_("a year"), 52)
DAILY_AS_DAYS = Display(_("days"), inverse=True)
DAILY_AS_YEARS = Display(_("years"), 1 / DAYS_A_YEAR, inverse=True)
WEEKLY_AS_DAYS = Display(_("days"), 7, inverse=True)
WEEKLY_AS_YEARS = Display(_("years"), 1 / 52, inverse=True)
