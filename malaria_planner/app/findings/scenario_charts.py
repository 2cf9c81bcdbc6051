"""The comparison as charts: the reported years, running on into each projection."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from malaria_planner.app.findings.plan_terms import by_season, measure_names, row_name, with_caveats
from malaria_planner.app.tasks.baseline import Baseline
from malaria_planner.app.tasks.comparison import CHANGE, NEAR_YEARS, Compared, Comparison
from malaria_planner.base import numbers
from malaria_planner.base.language import _, listed, quoted
from malaria_planner.base.numbers import Array, Band
from malaria_planner.io import palette
from malaria_planner.io.document import Axis, Chart, Guide, Series
from malaria_planner.models.planning.projecting import population

_HEADROOM = 1.25
_MOST_RISE = 1.6  # times business as usual, up to which the chart follows a scenario that is not the chosen one
_MOST_PAST = 2.5  # the same for the reported years
_REPORTED_YEARS = 4
_AS_USUAL = Band(1, 1, 1)
_YEARLY = {
    "local": _("Local cases a year"),
    "indigenous": _("Indigenous cases a year"),
    "imported": _("Imported cases a year"),
    "deaths": _("Deaths a year"),
    "per_1000": _("Cases per 1,000 a year"),
}


def year_axis(base: Baseline) -> Axis:
    if base.first_year is not None:
        return Axis(_("Year in which the season starts") if by_season(base) else _("Year"), "years")
    return Axis(_("Year of the plan") if base.setup.model.time.a_year else _("Unit of scaled time"), "years")


def charted_measures(comparison: Comparison) -> dict[str, str]:
    """What a chart of this comparison can show, the clearest first."""
    names, usual = measure_names(comparison.start.model), comparison.rows[0]
    is_paired = comparison.counts_people and len(comparison.rows) > 1 and comparison.total(usual, "local").median > 0
    return {CHANGE: _("Change in local cases"), **names} if is_paired else names


def comparison_chart(comparison: Comparison, measure: str = "local", banded: str = "") -> Chart:
    """Every scenario's median, with the band of the one named, as more than one band cannot be read."""
    base, chosen = comparison.baseline, comparison.row_named(banded)
    lines = [_projected(comparison, row, measure, row is chosen) for row in comparison.rows]
    reported = _reported(base, measure)
    top = None if measure == "rc" else _ceiling(lines, reported, lines[comparison.rows.index(chosen)])
    note = _("Lines are medians. The band holds 90% of the outcomes for {name}.")
    notes = [note.format(name=quoted(row_name(comparison, chosen)))] if comparison.counts_people else []
    if top and (off := [quoted(each.name) for each in lines if max(each.y) > top]):
        notes.append(_("Off the chart: {names}.").format(names=listed(off)))
    if top and reported and (peak := float(np.nanmax(reported[0].y))) > top:
        notes.append(
            _("Reported figures run off the chart, up to {highest}.").format(highest=numbers.significant(peak))
        )
    if measure == CHANGE:
        title = _("Local cases against business as usual, {area}").format(area=base.label)
    else:
        title = _("{measure}: each scenario, {area}")
        title = title.format(measure=measure_names(comparison.start.model)[measure], area=base.label)
    note = with_caveats(" ".join(notes), base, comparison.levers)
    return _chart(comparison, title, measure, [*reported, *lines], top, note)


def sketched_chart(comparison: Comparison, measure: str, name: str, medians: Array) -> Chart:
    """With that scenario's line moved to a quick guess, and no band."""
    chart = comparison_chart(comparison, measure, name)
    y = (*([_AS_USUAL.median] if measure == CHANGE else []), *medians.tolist())
    series = tuple(replace(each, y=y, low=(), high=()) if each.low else each for each in chart.series)
    highest = max(y[:NEAR_YEARS])
    outgrown = chart.y.top is not None and highest > chart.y.top
    return replace(chart, series=series, y=replace(chart.y, top=_HEADROOM * highest) if outgrown else chart.y)


def _ceiling(lines: Sequence[Series], reported: Sequence[Series], chosen: Series) -> float | None:
    """An old peak, a band or a scenario that runs away can be fifty times as high as the rest, and flatten them.

    So the chart is fitted to business as usual, the last reported year, and the chosen scenario's first years.
    """
    usual = float(np.nanmax(lines[0].y))
    modest = (min(max(each.y), _MOST_RISE * usual) for each in lines)
    past = (max(min(float(np.nanmax(each.y)), _MOST_PAST * usual), each.y[-1]) for each in reported)
    top = _HEADROOM * max(*modest, *chosen.y[:NEAR_YEARS], *past, 0.0)
    highest = max(float(np.nanmax([*each.y, *each.high])) for each in (*reported, *lines))
    return top if 0 < top < highest else None


def _chart(
    comparison: Comparison, title: str, measure: str, series: Sequence[Series], top: float | None, note: str
) -> Chart:
    guides = (Guide("y", 1, _("Rc = 1")),) if measure == "rc" else ()
    if measure == CHANGE:
        y = Axis(_("Business as usual is 100%"), "percent", from_zero=True, top=top)
    elif measure == "rc":
        y = Axis(_("New local cases that one case causes (Rc)"), from_zero=True)
    else:
        names = _YEARLY if comparison.counts_people else measure_names(comparison.start.model)
        y = Axis(names[measure], from_zero=True, top=top)
    return Chart(title, year_axis(comparison.baseline), y, tuple(series), guides, note)


def _projected(comparison: Comparison, row: Compared, measure: str, banded: bool) -> Series:
    if measure == CHANGE:
        # Each line leaves from the year before the plan, so that one which runs off the chart is seen to go.
        ratios = (comparison.local_ratio(row, year, year) for year in range(1, comparison.horizon + 1))
        bands = tuple(ratio or _AS_USUAL for ratio in (None, *ratios))
    else:
        bands = row.outlook.bands[measure]
    return Series(
        row_name(comparison, row),
        tuple(map(float, range(comparison.years.stop - len(bands), comparison.years.stop))),
        tuple(band.median for band in bands),
        row.style,
        "line" if len(bands) > 1 else "points",
        tuple(band.low for band in bands) if banded else (),
        tuple(band.high for band in bands) if banded else (),
    )


def _reported(base: Baseline, measure: str) -> list[Series]:
    if base.calibration is None or measure in ("rc", CHANGE):
        return []
    known = {}
    for year in base.calibration.counts:
        if measure != "per_1000":
            value = getattr(year, measure)
        elif year.local is None or year.imported is None:
            value = None
        else:
            people = year.population or population(base.setup.model, base.setup.start)
            value = (year.local + year.imported) * 1000 / people
        if value is not None and not year.incomplete:
            known[year.year] = float(value)
    if not known:
        return []
    years = range(min(year for year in known if year > max(known) - _REPORTED_YEARS), max(known) + 1)
    values = tuple(known.get(year, math.nan) for year in years)
    return [Series(_("Reported"), tuple(map(float, years)), values, palette.OBSERVED, "line and points")]
