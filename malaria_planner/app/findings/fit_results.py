"""A fit's charts and tables."""

import math
from collections.abc import Callable, Sequence

from malaria_planner.app.findings.fit_sentences import (
    METHOD_NAMES,
    course_sentence,
    fitted_values_sentence,
    method_sentence,
    method_used,
    origins_sentence,
    outbreaks_sentence,
    rc_text,
    surge_label,
    transmission_sentence,
    without_imports_sentence,
    years_text,
)
from malaria_planner.app.findings.fit_warnings import fit_limits, fit_warnings
from malaria_planner.app.findings.quantities import parameter_name, warning_blocks, with_unit
from malaria_planner.app.findings.relapses import no_transmission_figure, relapses_sentence, relapses_tables
from malaria_planner.app.project.fit_settings import Method
from malaria_planner.app.tasks.calibration import Calibration
from malaria_planner.app.tasks.fit_record import is_known
from malaria_planner.app.tasks.relapse_shares import relapses_of
from malaria_planner.base.language import _, pgettext
from malaria_planner.base.numbers import Band, percent, significant, span
from malaria_planner.io import palette
from malaria_planner.io.document import (
    Axis,
    Block,
    Cell,
    Chart,
    Column,
    Format,
    Guide,
    KeyFigure,
    KeyFigures,
    Series,
    Table,
    Text,
)
from malaria_planner.models.steady import fitting_of
from malaria_planner.models.yearly.record import Estimate

_ORIGIN_NAMES = {
    "imported": _("Imported"),
    "local": _("Local"),
    "imported_relapses": _("Local: relapses of imported cases"),
    "introduced": _("Local: introduced"),
    "indigenous": _("Local: indigenous"),
}


def fit_blocks(fit: Calibration, has_seasons: bool = False) -> tuple[Block, ...]:
    """Key figures, one finding and the fit's chart come first. The warnings and the rest follow."""
    note = _(
        "These values are for the mean climate. Runs through the months rescale transmission, so that a year of "
        "seasons gives the same local cases."
    )
    seasons = (Text(note, "note"),) if has_seasons else ()
    leading = _leading_sentence(fit)
    others = (Text(text.text) for text in fit_headlines(fit) if text.text != leading)
    cases, *other_charts = fit_charts(fit)
    return (
        fit_figures(fit),
        Text(leading, "finding"),
        cases,
        *warning_blocks(fit_warnings(fit)),
        *seasons,
        Text(_("More about this fit"), "heading"),
        *others,
        *other_charts,
        *fit_details(fit),
    )


def _leading_sentence(fit: Calibration) -> str:
    """While cases climb, that comes before the promise that they would fade out without imports."""
    if fit.trend and fit.trend.course in ("rising", "jumped", "growing") and fit.estimate.rc.median < 1:
        return course_sentence(fit, fit.trend)
    quiet = fit.shows_no_transmission or fit.only_relapses
    return ("" if quiet else without_imports_sentence(fit)) or transmission_sentence(fit)


def fit_figures(fit: Calibration) -> KeyFigures:
    model, fitting = fit.record.model, fitting_of(fit.record.model)
    # Translators: this and the next labels in lower case stand under a large number.
    rc_label = _("new local cases from each case (Rc)")
    if fit.shows_no_transmission:
        figures = [KeyFigure(f"<{rc_text(fit.implied.highest_rc_without_local_cases)}", rc_label, _("upper bound"))]
    elif fit.only_relapses:
        figures = [no_transmission_figure()]
    elif surge := fit.estimate.last_surge:
        figures = [_banded_figure(surge, surge_label(fit), rc_text)]
    else:
        figures = [_banded_figure(fit.estimate.rc, rc_label, rc_text)]
    if model.arrivals and fit.estimate.last_surge and (last := fit.record.years[-1]).local:
        label = _("of cases were imported in {year}").format(year=fit.period(last.year))
        figures.append(KeyFigure(percent(last.imported / (last.local + last.imported)), label))
    elif model.arrivals and fit.record.average.imported > 0:
        label = _("of cases are imported")
        if fit.method == "yearly":
            label = _("of cases are imported, at today's transmission")
        figures.append(_banded_figure(fit.implied.origins.shares["imported"], label, percent))
    if fit.only_relapses:
        return KeyFigures(tuple(figures))
    if relapses := relapses_of(fit):
        figures.append(_banded_figure(relapses.of_local, _("of local cases are relapses"), percent))
    for name in filter(None, (fitting.transmission[0], fitting.death_rate)):
        parameter = model.parameter[name]
        label, value = (
            with_unit(parameter_name(parameter), parameter.shown_as.unit),
            _parameter_cell(fit.estimate, name),
        )
        if isinstance(value, Band):
            figures.append(_banded_figure(value, label, significant))
        else:
            assumed = significant(parameter.shown_as.shown(fit.setup.parameters[name]))
            figures.append(KeyFigure(assumed, label, _("assumed, not fitted")))
    return KeyFigures(tuple(figures))


def _banded_figure(band: Band, label: str, write: Callable[[float], str]) -> KeyFigure:
    return KeyFigure(write(band.median), label, _("90% range {range}").format(range=span(band, write)))


def fit_headlines(fit: Calibration) -> tuple[Text, ...]:
    """The most important first."""
    main = (
        transmission_sentence(fit),
        relapses_sentence(fit),
        origins_sentence(fit),
        without_imports_sentence(fit),
        course_sentence(fit, fit.trend) if fit.trend else "",
    )
    further = (outbreaks_sentence(fit), f"{method_sentence(fit)} {fitted_values_sentence(fit)}")
    return (*(Text(text, "finding") for text in main if text), *(Text(text) for text in further if text))


def fit_charts(fit: Calibration) -> tuple[Chart, ...]:
    return (fitted_cases_chart(fit), rc_chart(fit, fit.yearly)) if fit.yearly else (fitted_cases_chart(fit),)


def fit_details(fit: Calibration) -> tuple[Block, ...]:
    notes = (Text(note, "note") for note in fit_limits(fit))
    return (estimates_table(fit), origins_table(fit), *relapses_tables(fit), years_table(fit), *notes)


def band_series(
    name: str, years: Sequence[int], bands: Sequence[Band], style: palette.Style, shaded: bool = True
) -> Series:
    """A single year is drawn across its width, as a line needs two ends."""
    x = tuple(map(float, years))
    if len(x) == 1:
        x, bands = (x[0] - 0.5, x[0] + 0.5), [*bands, *bands]
    low, high = (tuple(band.low for band in bands), tuple(band.high for band in bands)) if shaded else ((), ())
    return Series(name, x, tuple(band.median for band in bands), style, low=low, high=high)


def fitted_cases_chart(fit: Calibration) -> Chart:
    series = [
        band_series(
            METHOD_NAMES[method],
            [year.year for year in estimate.by_year],
            [year.local for year in estimate.by_year],
            style,
            shaded=estimate is fit.estimate,
        )
        for method, estimate, style in _methods(fit)
    ]
    left_out = [year for year in fit.counts if year.local is not None and year.year not in fit.years]
    if left_out:
        x, y = zip(*((float(year.year), year.local or 0.0) for year in left_out), strict=True)
        series.append(Series(_("Reported, not used"), x, y, palette.UNCLASSIFIED, "points"))
    reported = tuple(fit.record.column("local").tolist())
    series.append(Series(_("Reported"), tuple(map(float, fit.years)), reported, palette.OBSERVED, "points"))
    return Chart(
        _("Local cases in {area}: the model against the data").format(area=fit.area),
        Axis(_("Year"), "years"),
        Axis(_("Local cases a year"), from_zero=True),
        tuple(series),
        note=" ".join((method_used(fit), _("The shaded band is its 90% range."))),
    )


def rc_chart(fit: Calibration, yearly: Estimate) -> Chart:
    years = [year.year for year in yearly.by_year]
    return Chart(
        _("Transmission in {area}, year by year").format(area=fit.area),
        Axis(_("Year"), "years"),
        Axis(_("New local cases from each case (Rc)"), from_zero=True),
        (
            band_series(METHOD_NAMES["steady"], years, [fit.average.rc] * len(years), palette.STEADY_FIT, shaded=False),
            band_series(METHOD_NAMES["yearly"], years, [year.rc for year in yearly.by_year], palette.MODEL),
        ),
        (Guide("y", 1.0, _("Rc = 1")),),
        note=_("Above 1, cases can grow without imports. The shaded band is the 90% range."),
    )


def estimates_table(fit: Calibration) -> Table:
    model, fitting = fit.record.model, fitting_of(fit.record.model)
    estimates = [estimate for _method, estimate, _style in _methods(fit)]
    rows: list[tuple[Cell, ...]] = [(_("New local cases from each case (Rc)"), *(e.rc for e in estimates))]
    if model.by_mosquito:
        roots = (Band(*map(math.sqrt, (e.rc.median, e.rc.low, e.rc.high))) for e in estimates)
        rows.append((_("The papers' R₀, the root of Rc"), *roots))
    for name in filter(None, (*fitting.transmission, fitting.death_rate)):
        parameter = model.parameter[name]
        label = ", ".join(filter(None, (f"{parameter.label} ({parameter.symbol})", parameter.shown_as.unit)))
        rows.append((label, *(_parameter_cell(estimate, name) for estimate in estimates)))
    headings = {"steady": METHOD_NAMES["steady"], "yearly": _("Year by year: today's level")}
    return Table(
        _("Fitted values for {area}, {years}").format(area=fit.area, years=years_text(*fit.periods)),
        (
            Column(_("Quantity")),
            *(Column(headings[method], Format.NUMBER) for method, _estimate, _style in _methods(fit)),
        ),
        tuple(rows),
        note=_("90% ranges are in brackets."),
    )


def origins_table(fit: Calibration) -> Table:
    found = fit.implied.origins
    if fit.method == "yearly":
        title = _("Where next year's cases in {area} would come from, at today's transmission")
    else:
        title = _("Where cases in {area} come from, in an average year")
    names = [
        name for name in _ORIGIN_NAMES if name in found.cases and (name != "imported" or fit.record.model.arrivals)
    ]
    return Table(
        title.format(area=fit.area),
        (Column(_("Origin")), Column(_("Cases a year"), Format.CASES), Column(_("Share"), Format.PERCENT)),
        tuple((_ORIGIN_NAMES[name], found.cases[name], found.shares[name]) for name in names),
    )


def years_table(fit: Calibration) -> Table:
    fitted = {year.year: year for year in fit.estimate.by_year}
    rc = {year.year: year.rc for year in fit.yearly.by_year} if fit.yearly else {}
    columns = (
        Column(_("Year")),
        Column(_("Imported"), Format.COUNT),
        Column(_("Local"), Format.COUNT),
        Column(_("Local, fitted"), Format.CASES),
        *([Column(_("Rc that year"), Format.DECIMAL)] if rc else []),
        Column(pgettext("a year, in a fit", "Used")),
    )
    rows = tuple(
        (
            year.period,
            year.imported,
            year.local,
            fitted[year.year].local if year.year in fitted else None,
            *([rc.get(year.year)] if rc else []),
            _("Yes")
            if year.year in fit.years
            else pgettext("a year, in a fit", "Left out")
            if is_known(year)
            else _("Counts missing"),
        )
        for year in fit.counts
        if year.local is not None or year.imported is not None
    )
    return Table(_("Each year in {area}, reported and fitted").format(area=fit.area), columns, rows)


def _methods(fit: Calibration) -> list[tuple[Method, Estimate, palette.Style]]:
    steady: list[tuple[Method, Estimate, palette.Style]] = [("steady", fit.average, palette.STEADY_FIT)]
    return [*steady, ("yearly", fit.yearly, palette.MODEL)] if fit.yearly else steady


def _parameter_cell(estimate: Estimate, name: str) -> Cell:
    shown = estimate.setup.model.parameter[name].shown_as.shown
    if name not in estimate.parameters:
        return _("{value} (assumed)").format(value=significant(shown(estimate.setup.parameters[name])))
    band = estimate.parameters[name]
    return Band(shown(band.median), *sorted((shown(band.low), shown(band.high))))
