"""Writes the danger of stopping today's vector control."""

from malaria_planner.app.findings.elimination import chance_text, never_certain
from malaria_planner.app.findings.fit_sentences import rc_text
from malaria_planner.app.findings.interventions import spraying_request, targeting_note
from malaria_planner.app.findings.plan_terms import years_name
from malaria_planner.app.findings.relapses import only_relapses_warning
from malaria_planner.app.findings.scenario_charts import year_axis
from malaria_planner.app.tasks.plan_start import PlanStart
from malaria_planner.app.tasks.stopping import STOPPING_YEARS, Course, Stopping
from malaria_planner.base import numbers
from malaria_planner.base.language import _, listed
from malaria_planner.io import palette
from malaria_planner.io.document import Axis, Block, Chart, Column, Format, KeyFigure, KeyFigures, Series, Table, Text

_KEPT, _STOPPED = _("Today's control goes on"), _("Vector control stops")
_HEADROOM = 2.0
_EPIDEMIC = 10  # times the median: an upper end beyond it is an epidemic, whose size the model cannot tell


def stopping_blocks(found: Stopping) -> tuple[Block, ...]:
    if unknown := unknown_danger(found.start):
        return (Text(unknown, "finding"),)
    limit = _(
        "Here nothing is done in response, and the protection ends at once. Nets would in fact wear out over some "
        "years."
    )
    return (
        _figures(found),
        Text(stopping_sentence(found), "finding"),
        *spraying_request(found.start),
        _chart(found),
        _table(found),
        Text(" ".join([limit, *targeting_note(found.start)]), "note"),
    )


def nothing_to_stop(start: PlanStart) -> Text:
    if start.by_programme:
        return Text(_("Today's programme has no vector control, so there is none to stop."))
    if start.situation.effects.interventions:
        return Text(_("This needs today's programme. Enter the share of people in sprayed homes."))
    return Text(_("This model has no vector control with a measured effect."))


def unknown_danger(start: PlanStart) -> str:
    """A fitted Rc near zero stays near zero whatever is stopped, which must not be read as safety."""
    fit = start.baseline.calibration
    if fit and fit.shows_no_transmission:
        return _(
            "With no local cases, the data cannot show what would happen without vector control. Malaria can return "
            "where control stops. To test that, give an Rc on the Plan page."
        )
    return only_relapses_warning(fit) if fit else ""


def stopping_sentence(found: Stopping) -> str:
    if unknown := unknown_danger(found.start):
        return unknown
    kept, without = found.kept, found.without
    rise = _(
        "Without today's vector control, Rc would rise from {today} to {rc}. The chance that it is above 1 is {chance}."
    )
    if without.local.high < 1:
        cases = _("There would still very likely be no local case.")
    elif without.local.high > _EPIDEMIC * without.local.median and without.chance_above_one >= 0.05:
        cases = _(
            "With no response, local cases in {years} would be about {median} instead of {usual}, and far more in an "
            "epidemic."
        )
    else:
        cases = _("With no response, local cases in {years} would be about {cases} instead of {usual}.")
    return f"{rise} {cases}".format(
        median=numbers.cases(without.local.median),
        today=rc_text(kept.rc.median),
        rc=numbers.with_span(without.rc, rc_text),
        chance=chance_text(without.chance_above_one),
        years=_years(found),
        cases=numbers.with_span(without.local),
        usual=numbers.cases(kept.local.median),
    )


def _years(found: Stopping) -> str:
    return years_name(found.start.baseline, 1, STOPPING_YEARS)


def _figures(found: Stopping) -> KeyFigures:
    kept, without, today = found.kept, found.without, _("{value} if control goes on")
    return KeyFigures(
        (
            KeyFigure(
                rc_text(without.rc.median), _("Rc without vector control"), today.format(value=rc_text(kept.rc.median))
            ),
            KeyFigure(
                chance_text(without.chance_above_one),
                _("chance that Rc is above 1"),
                today.format(value=chance_text(kept.chance_above_one)),
            ),
            KeyFigure(
                numbers.cases(without.local.median),
                _("local cases, {years}").format(years=_years(found)),
                today.format(value=numbers.cases(kept.local.median)),
            ),
        )
    )


def _chart(found: Stopping) -> Chart:
    base = found.start.baseline
    years = tuple(float((base.first_year or 1) + year) for year in range(STOPPING_YEARS))
    kept, without = ([band.median for band in course.yearly] for course in (found.kept, found.without))
    low, high = zip(*((band.low, band.high) for band in found.without.yearly), strict=True)
    series = (
        Series(_KEPT, years, tuple(kept), palette.BASELINE, "line and points"),
        Series(_STOPPED, years, tuple(without), palette.LOCAL, "line and points", low, high),
    )
    top, note = _HEADROOM * max(without), _("Lines are medians. The band holds 90% of the outcomes.")
    if runs_off := 0 < top < max(high):
        note += " " + _("It runs off the chart, up to {highest}.").format(highest=numbers.cases(max(high)))
    y = Axis(_("Local cases a year"), from_zero=True, top=top if runs_off else None)
    title = _("Local cases if vector control stops, {area}").format(area=base.label)
    return Chart(title, year_axis(base), y, series, note=note)


def _table(found: Stopping) -> Table:
    courses: dict[str, Course] = {_KEPT: found.kept, _STOPPED: found.without}
    has_deaths = found.kept.deaths is not None
    return Table(
        _("With and without vector control, {years}").format(years=_years(found)),
        (
            Column(_("Programme")),
            Column(_("Rc"), Format.DECIMAL),
            Column(_("Chance that Rc is above 1"), Format.PERCENT),
            Column(_("Local cases"), Format.CASES),
            *[Column(_("Deaths"), Format.CASES)] * has_deaths,
        ),
        tuple(
            (name, c.rc, never_certain(c.chance_above_one), c.local, *[c.deaths] * has_deaths)
            for name, c in courses.items()
        ),
        _("Stopped here: {names}.").format(names=listed(each.label for each in found.stopped)),
    )
