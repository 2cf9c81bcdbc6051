"""The comparison as charts: the reported years, running on into each projection."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from malaria_planner.app.findings.plan_terms import by_season, measure_names, quoted, with_caveats
from malaria_planner.app.tasks.baseline import Baseline
from malaria_planner.app.tasks.comparison import Compared, Comparison
from malaria_planner.base import numbers
from malaria_planner.base.language import _
from malaria_planner.base.numbers import Array
from malaria_planner.io import palette
from malaria_planner.io.document import Axis, Chart, Guide, Panels, Series
from malaria_planner.models.planning.outlook import population

_HEADROOM = 1.5


def year_axis(base: Baseline) -> Axis:
    if base.first_year is not None:
        return Axis(_("Year in which the season starts") if by_season(base) else _("Year"), "years")
    return Axis(_("Year of the plan") if base.setup.model.time.a_year else _("Unit of scaled time"), "years")


def comparison_chart(comparison: Comparison, measure: str = "local", banded: str = "") -> Chart:
    """Every scenario's median, with the band of the one named, as more than one band cannot be read."""
    rows = comparison.rows
    chosen = comparison.row_named(banded)
    series = [
        *_reported(comparison.baseline, measure),
        *(_projected(comparison, r, measure, r is chosen) for r in rows),
    ]
    note = _("Lines are medians. The band holds 90% of the outcomes for {name}.")
    note = note.format(name=quoted(chosen.scenario.name)) if comparison.counts_people else ""
    if measure != "rc" and _ceiling(series):
        highest = numbers.significant(max(band.high for band in chosen.outlook.bands[measure]))
        note += " " + _("It runs off the chart, up to {highest}.").format(highest=highest)
    title = _("{measure} under each scenario, {area}")
    title = title.format(
        measure=measure_names(comparison.baseline.setup.model)[measure], area=comparison.baseline.label
    )
    return _chart(comparison, title, measure, series, with_caveats(note, comparison.baseline, comparison.levers))


def sketched_chart(comparison: Comparison, measure: str, name: str, medians: Array) -> Chart:
    """With that scenario's line moved to a quick guess, and no band."""
    chart = comparison_chart(comparison, measure, name)
    y = tuple(medians.tolist())
    series = tuple(replace(each, y=y, low=(), high=()) if each.low else each for each in chart.series)
    outgrown = chart.y.top is not None and max(y) > chart.y.top
    return replace(chart, series=series, y=replace(chart.y, top=None) if outgrown else chart.y)


def scenario_panels(comparison: Comparison) -> Panels:
    """Each scenario alone, with its band, against business as usual."""
    base, (usual, *rows) = comparison.baseline, comparison.rows
    shared = [*_reported(base, "local"), _projected(comparison, usual, "local", False)]
    charts = tuple(
        _chart(comparison, row.scenario.name, "local", [*shared, _projected(comparison, row, "local", True, "")])
        for row in rows
    )
    note = _("Bands hold 90% of the outcomes.")
    if any(chart.y.top for chart in charts):
        note += " " + _("Where one runs off its chart, the table gives its full height.")
    note = with_caveats(note, base, comparison.levers)
    return Panels(_("The range of local cases under each scenario, {area}").format(area=base.label), charts, note)


def _ceiling(series: Sequence[Series]) -> float | None:
    """A band can be fifty times as high as the lines, and would flatten them."""
    top = _HEADROOM * max(float(np.nanmax(each.y)) for each in series)
    return top if 0 < _HEADROOM * top < max(max(each.high, default=0) for each in series) else None


def _chart(
    comparison: Comparison,
    title: str,
    measure: str,
    series: Sequence[Series],
    note: str = "",
) -> Chart:
    base = comparison.baseline
    name = measure_names(base.setup.model)[measure]
    if measure == "rc":
        label = _("New local cases that one case causes (Rc)")
    else:
        label = _("{measure} a year").format(measure=name) if comparison.counts_people else name
    guides = (Guide("y", 1, _("Rc = 1")),) if measure == "rc" else ()
    y = Axis(label, from_zero=True, top=None if guides else _ceiling(series))
    return Chart(title, year_axis(base), y, tuple(series), guides, note)


def _projected(comparison: Comparison, row: Compared, measure: str, banded: bool, name: str | None = None) -> Series:
    bands = row.outlook.bands[measure]
    return Series(
        row.scenario.name if name is None else name,
        tuple(map(float, comparison.years)),
        tuple(band.median for band in bands),
        row.style,
        "line" if len(bands) > 1 else "points",
        tuple(band.low for band in bands) if banded else (),
        tuple(band.high for band in bands) if banded else (),
    )


def _reported(base: Baseline, measure: str) -> list[Series]:
    if base.calibration is None or measure == "rc":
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
    years = range(min(known), max(known) + 1)
    values = tuple(known.get(year, math.nan) for year in years)
    return [Series(_("Reported"), tuple(map(float, years)), values, palette.OBSERVED, "line and points")]
