"""Shows how well the fit would have predicted past years."""

import math
from collections.abc import Sequence

from malaria_planner.app.findings.area_fits import skipped_blocks
from malaria_planner.app.findings.fit_results import band_series
from malaria_planner.app.findings.quantities import warning_blocks
from malaria_planner.app.project.fit_settings import Method
from malaria_planner.app.tasks.all_areas import Skipped
from malaria_planner.app.tasks.area_backtests import Backtest
from malaria_planner.base.language import _, listed, ngettext, pgettext
from malaria_planner.base.numbers import decimal, percent, whole
from malaria_planner.io import palette
from malaria_planner.io.document import Axis, Block, Chart, Column, Format, KeyFigure, KeyFigures, Series, Table, Text
from malaria_planner.models.yearly.backtest import Score

_TOO_CLOSE_TO_CALL = 0.01
_FEW_FORECASTS = 5
_ROOM_ABOVE = 2.5
_HOW = _(
    "Each forecast uses only the years before it and that year's imports. The error is the mean of "
    "|ln(1 + forecast) − ln(1 + reported)|: 0.1 is about 10% out, and 0.7 is out by a factor of two."
)
_COMPARISONS: dict[Method, dict[int, str]] = {
    "yearly": {
        1: _("{area}: the year-by-year fit predicted past years better than “the same as last year”."),
        0: _("{area}: the year-by-year fit predicted past years as well as “the same as last year”."),
        -1: _("{area}: the year-by-year fit predicted past years worse than “the same as last year”."),
    },
    "steady": {
        1: _("{area}: the average year predicted past years better than “the same as last year”."),
        0: _("{area}: the average year predicted past years as well as “the same as last year”."),
        -1: _("{area}: the average year predicted past years worse than “the same as last year”."),
    },
}


def area_backtest_blocks(test: Backtest) -> tuple[Block, ...]:
    return (
        *_verdict(Score.of(test.forecasts), test.method, test.area),
        *warning_blocks(backtest_warnings([test])),
        _chart(test),
        _table(test),
    )


def many_backtests_blocks(tests: Sequence[Backtest], skipped: Sequence[Skipped]) -> tuple[Block, ...]:
    score = Score.of([forecast for test in tests for forecast in test.forecasts])
    scores = [(test.area, Score.of(test.forecasts)) for test in tests]
    table = Table(
        _("Forecasts of past years, by area"),
        (
            Column(_("Area")),
            Column(_("Years forecast"), Format.COUNT),
            Column(_("Error"), Format.DECIMAL),
            Column(_("Error of “same as last year”"), Format.DECIMAL),
            Column(_("The model did")),
            Column(_("Inside the 90% range"), Format.PERCENT),
        ),
        tuple(
            (area, s.forecasts, s.error, s.same_as_last_year, _standing(s), s.inside_band / s.forecasts)
            for area, s in scores
        ),
        note=_HOW,
    )
    return (
        *_verdict(score, tests[0].method, _("All areas together")),
        *warning_blocks(backtest_warnings(tests)),
        table,
        *skipped_blocks(skipped, _("Areas that could not be checked")),
    )


def backtest_warnings(tests: Sequence[Backtest]) -> list[str]:
    areas = [test.area for test in tests if not test.has_population]
    message = ngettext(
        "{areas} has no population at risk, so it is taken to be too large for immunity to matter.",
        "{areas} have no population at risk, so they are taken to be too large for immunity to matter.",
        len(areas),
    )
    return [message.format(areas=listed(areas))] if areas else []


def _lead(score: Score) -> int:
    """1 where the model beat "the same as last year", -1 where it lost."""
    gain = score.same_as_last_year - score.error
    return 0 if abs(gain) < _TOO_CLOSE_TO_CALL else 1 if gain > 0 else -1


def _standing(score: Score) -> str:
    return {
        1: pgettext("how the model did", "Better"),
        0: pgettext("how the model did", "As well"),
        -1: pgettext("how the model did", "Worse"),
    }[_lead(score)]


def _verdict(score: Score, method: Method, area: str) -> tuple[Block, ...]:
    said = [_COMPARISONS[method][_lead(score)].format(area=area)]
    if score.forecasts < _FEW_FORECASTS:
        said.append(_("So few years are a weak test."))
    if _lead(score) < 0:
        said.append(_("Use the model to compare options, and last year's count as the guide to next year's."))
    held = ngettext("{inside} of {count} forecast", "{inside} of {count} forecasts", score.forecasts)
    figures = (
        _miss(score.error, _("times too high or too low: the model's usual miss")),
        _miss(score.same_as_last_year, _("times too high or too low: the usual miss of “the same as last year”")),
        KeyFigure(
            percent(score.inside_band / score.forecasts),
            _("of years were inside the model's 90% range"),
            held.format(inside=whole(score.inside_band), count=whole(score.forecasts)),
        ),
    )
    return KeyFigures(figures), Text(" ".join(said), "finding")


def _miss(error: float, label: str) -> KeyFigure:
    return KeyFigure(decimal(math.exp(error), 2), label, _("error {error}").format(error=decimal(error, 3)))


def _chart(test: Backtest) -> Chart:
    years = [forecast.year for forecast in test.forecasts]
    x = tuple(map(float, years))
    name = _("Forecast (year by year)") if test.method == "yearly" else _("Forecast (average year)")
    top = _ROOM_ABOVE * max(1.0, *(max(f.observed, f.local.median, f.year_before) for f in test.forecasts))
    cut = max(forecast.local.high for forecast in test.forecasts) > top
    note = _("The shaded band is the forecast's 90% range.")
    style = palette.MODEL if test.method == "yearly" else palette.STEADY_FIT
    return Chart(
        _("Local cases in {area}: forecasts against what happened").format(area=test.area),
        Axis(_("Year"), "years"),
        Axis(_("Local cases a year"), from_zero=True, top=top if cut else None),
        (
            band_series(name, years, [forecast.local for forecast in test.forecasts], style),
            Series(
                _("Same as last year"),
                x,
                tuple(f.year_before for f in test.forecasts),
                palette.BASELINE,
                "line and points",
            ),
            Series(_("Reported"), x, tuple(f.observed for f in test.forecasts), palette.OBSERVED, "points"),
        ),
        note=" ".join((note, _("It runs off the top of the chart."))) if cut else note,
    )


def _table(test: Backtest) -> Table:
    return Table(
        _("Forecasts of past years for {area}").format(area=test.area),
        (
            Column(_("Year")),
            Column(_("Reported"), Format.COUNT),
            Column(_("Forecast (90% range)"), Format.CASES),
            Column(_("Same as last year"), Format.COUNT),
            Column(_("Inside the range")),
        ),
        tuple(
            (period, f.observed, f.local, f.year_before, _("Yes") if f.held else _("No"))
            for period, f in zip(test.periods, test.forecasts, strict=True)
        ),
        note=_HOW,
    )
