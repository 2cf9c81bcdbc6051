"""What a reader should bear in mind about a calibration."""

from malaria_planner.app.calibration.calibrate import Calibration, why_not_yearly
from malaria_planner.app.calibration.outlook import local_cases_at_todays_rc
from malaria_planner.app.calibration.sentences import rc_text
from malaria_planner.base.language import _, listed
from malaria_planner.base.numbers import cases, percent, significant, whole
from malaria_planner.models.checks import settable
from malaria_planner.models.yearly.fit import LEAST_YEARS
from malaria_planner.models.yearly.trend import near_average

_MANY_CASES = 20
_COMMON = 10  # local cases a year per 1,000 people
_YEARS_HELD, _CLIMB = 3, 1.5


def warnings(fit: Calibration) -> list[str]:
    """The gravest first."""
    return list(filter(None, (*for_projections(fit), _without_a_source(fit), _few_years(fit), *fit.warnings)))


def for_projections(fit: Calibration) -> list[str]:
    """Those that belong beside anything that is run forward from the fit."""
    found = (outbreak_assumption(fit), borrowed_climate(fit), _poor_fit(fit), _sudden_zero(fit), _common(fit))
    return list(filter(None, found))


def borrowed_climate(fit: Calibration) -> str:
    model = fit.record.model
    if not model.monthly or set(model.monthly) & fit.record.assumptions.values.keys():
        return ""
    shown = ((model.parameter[name].shown_as, fit.setup.parameters[name]) for name in model.monthly)
    message = _(
        "No climate was given for {area}, so the fit takes the paper's: {climate}. "
        "Enter the area's own months on the Explore page before you rely on it."
    )
    return message.format(area=fit.area, climate=listed(f"{significant(how.shown(v))} {how.unit}" for how, v in shown))


def _common(fit: Calibration) -> str:
    last = fit.record.years[-1]
    if not fit.record.model.by_mosquito or (rate := 1000 * last.local / last.population) < _COMMON:
        return ""
    message = _(
        "{area} had {rate} local cases per 1,000 people in {year}. The model suits low transmission: where malaria is "
        "common, immunity and infections without symptoms make its findings rough."
    )
    return message.format(area=fit.area, rate=cases(rate), year=fit.period(last.year))


def _few_years(fit: Calibration) -> str:
    if fit.yearly or len(fit.years) >= LEAST_YEARS:
        return ""
    return _(
        "It takes five separate years of data to tell whether transmission is rising or falling. "
        "These findings assume that it stays as it was."
    )


def outbreak_assumption(fit: Calibration) -> str:
    """Empty unless cases would climb at today's Rc. It belongs beside every projection, which lets that Rc fall."""
    if fit.method != "yearly" or fit.estimate.rc.median <= 1:
        return ""
    held = local_cases_at_todays_rc(fit, _YEARS_HELD)
    if held[-1] < _CLIMB * held[0]:
        return ""
    message = _(
        "Projections assume that this outbreak is met as others have been, so that Rc comes down within a few years. "
        "If Rc stayed at {rc}, there would be about {count} local cases a year after {years} years."
    )
    return message.format(rc=rc_text(fit.estimate.rc.median), count=cases(held[-1]), years=_YEARS_HELD)


def _poor_fit(fit: Calibration) -> str:
    """Empty where the method in use follows the data."""
    if fit.method == "steady":
        if near_average(fit.record):
            return ""
        local = fit.record.column("local")
        message = _(
            "The average year fits poorly: local cases ranged from {fewest} to {most} a year, against an average of "
            "{mean}. Treat projections from it with caution."
        )
        if not why_not_yearly(fit.record):
            message += " " + _("The year-by-year fit follows such changes.")
        return message.format(fewest=whole(local.min()), most=whole(local.max()), mean=whole(fit.record.average.local))
    missed = [
        fit.period(year.year)
        for year in fit.estimate.by_year
        if year.observed is not None and not year.local.low <= round(year.observed) <= year.local.high
    ]
    message = _(
        "The model cannot follow the local cases reported for {years}. Check those figures and the population, or "
        "leave out a year whose reporting changed."
    )
    return message.format(years=listed(missed)) if missed else ""


def _sudden_zero(fit: Calibration) -> str:
    """The yearly fit believes a last year with no cases, which may only be a year with no returns."""
    years = fit.record.years
    if fit.method != "yearly" or years[-1].local > 0 or years[-2].local < _MANY_CASES:
        return ""
    message = _(
        "Local cases fell from {before} to none in {year}, and the fit takes transmission to have stopped. "
        "If that year's returns are missing or were classified differently, leave it out."
    )
    return message.format(before=whole(years[-2].local), year=fit.period(years[-1].year))


def _without_a_source(fit: Calibration) -> str:
    if fit.method != "steady" or not fit.record.model.arrivals or fit.record.average.imported > 0:
        return ""
    return _(
        "With no imports, an average year needs an Rc of at least 1 to keep any cases going, however few. "
        "If some cases were in fact imported, Rc is lower than shown."
    )


def limits(fit: Calibration) -> list[str]:
    model, assumed, notes = fit.record.model, fit.record.assumptions, []
    if model.by_mosquito:
        notes.append(_("The biting rate depends on the number of mosquitoes assumed. Rc does not."))
    if fit.method == "yearly":
        notes.append(
            _(
                "Today's Rc is the underlying level, with single good and bad years smoothed out. Projections carry "
                "a fading part of the recent trend forward. They assume that the programme goes on as it is, and "
                "responds to a bad year."
            )
        )
    elif model.arrivals and fit.record.average.imported > 0:
        notes.append(
            _(
                "With imports, an average year gives an Rc close to the local share of cases, so it is below 1 almost "
                "by construction. Only a year-by-year fit can see an outbreak."
            )
        )
    if len(fit.years) == 1:
        notes.append(_("One year cannot show how much years differ, so the ranges assume a variation of about 30%."))
    if assumed.values:
        known = settable(model)
        values = (f"{known[name].symbol} = {significant(value, 4)}" for name, value in assumed.values.items())
        notes.append(_("Set before the fit, in place of the usual values: {values}.").format(values=listed(values)))
    if assumed.some_undetected:
        message = _(
            "The fit assumes that {local} of local and {imported} of imported infections are detected. "
            "Cases are shown as they would be reported."
        )
        notes.append(message.format(local=percent(assumed.detected_local), imported=percent(assumed.detected_imported)))
    return notes
