"""A fit's warnings and limits. Every page, command and report takes them from here."""

from collections.abc import Sequence

from malaria_planner.app.findings.fit_sentences import rc_text
from malaria_planner.app.findings.relapses import only_relapses_warning, staying_note
from malaria_planner.app.findings.species_notes import species_fitted, species_limits, wrong_species
from malaria_planner.app.tasks.baseline import Baseline
from malaria_planner.app.tasks.calibration import Calibration, why_not_yearly
from malaria_planner.app.tasks.fit_record import is_known
from malaria_planner.app.tasks.implications import YEARS_HELD
from malaria_planner.base.language import _, listed, ngettext
from malaria_planner.base.numbers import cases, percent, significant, whole
from malaria_planner.models.checks import settable
from malaria_planner.models.steady import fitting_of
from malaria_planner.models.yearly.fit import LEAST_YEARS
from malaria_planner.models.yearly.trend import expected_so_far, near_average


def _incomplete_years(fit: Calibration) -> list[str]:
    """Incomplete years, whether left out or put back in."""
    running = fit.record.so_far.year if fit.record.so_far and fit.method == "yearly" else None
    partial = [year for year in fit.counts if year.incomplete and is_known(year) and year.year != running]
    left_out = ", ".join(year.period for year in partial if year.year not in fit.years)
    put_back = ", ".join(year.period for year in partial if year.year in fit.years)
    notes = [_("Left out because the returns are incomplete: {years}.").format(years=left_out)] if left_out else []
    if put_back:
        notes.append(_("Used although the returns are incomplete, so cases run low: {years}.").format(years=put_back))
    return notes


_MANY_CASES = 20
_COMMON = 10  # local cases a year per 1,000 people
_CLIMB = 1.5


def fit_warnings(fit: Calibration) -> list[str]:
    """The gravest first."""
    found = (
        species_fitted(fit),
        outbreak_assumption(fit),
        borrowed_climate(fit),
        wrong_species(fit),
        only_relapses_warning(fit),
        _poor_fit(fit),
        _year_in_progress(fit),
        _sudden_zero(fit),
        _common(fit),
        _without_a_source(fit),
        _few_years(fit),
        *fit.average.steady.warnings,
        *_incomplete_years(fit),
        _method_obstacle(fit),
    )
    return list(filter(None, found))


def warnings_of_areas(fits: Sequence[Calibration]) -> tuple[list[str], dict[str, list[str]]]:
    """For fits that are shown together, and not run forward: the warnings that several share, and each area's own."""
    summed_up = {
        _common: _(
            "Malaria is common in {areas}, with 10 or more local cases per 1,000 people. The model suits low "
            "transmission, so Rc is rough there."
        ),
        borrowed_climate: _("No climate was given for {areas}, so the fit takes the paper's."),
        only_relapses_warning: _(
            "Relapses alone can explain the local cases in {areas}. That does not prove that there is no "
            "transmission there. Investigate the local cases before you cut vector control."
        ),
        _poor_fit: _("The model fits the cases poorly in {areas}. Open each on the Calibrate page to see why."),
    }
    shared, left_out = [], {warning(fit) for fit in fits for warning in (outbreak_assumption, _year_in_progress)}
    for fit in fits:  # neither the death rate nor a year still in progress is shown
        no_deaths = fitting_of(fit.record.model).death_rate and fit.record.average.deaths is None
        left_out |= set(fit.average.steady.warnings[:1] if no_deaths else ())
        left_out |= set(
            _incomplete_years(fit) if all(y.year > fit.years[-1] for y in fit.counts if y.incomplete) else ()
        )
    for warning, text in summed_up.items():
        if len(found := [(fit.area, said) for fit in fits if (said := warning(fit))]) > 1:
            shared.append(text.format(areas=listed(area for area, _said in found)))
            left_out |= {said for _area, said in found}
    areas_of: dict[str, list[str]] = {}
    for fit in fits:
        for said in fit_warnings(fit):
            areas_of.setdefault(said, []).append(fit.area)
    own: dict[str, list[str]] = {}
    for said, areas in areas_of.items():
        if said in left_out:
            continue
        if len(areas) == 1:
            own.setdefault(areas[0], []).append(said)
        else:
            shared.append(
                said
                if len(areas) == len(fits)
                else _("For {areas}: {warning}").format(areas=listed(areas), warning=said)
            )
    return shared, own


def baseline_warnings(base: Baseline) -> list[str]:
    """For everything that is run forward from a baseline."""
    return [*(fit_warnings(base.calibration) if base.calibration else ()), *season_notes(base)]


def season_notes(base: Baseline) -> list[str]:
    note = _(
        "Transmission was fitted at the mean climate, then multiplied by {scale} "
        "so that a year of seasons gives the same local cases."
    )
    return [] if base.season_scale is None else [note.format(scale=significant(base.season_scale, 2))]


def _method_obstacle(fit: Calibration) -> str:
    if fit.chosen == "yearly" and (obstacle := why_not_yearly(fit.record, requested=True)):
        return _("{reason} The average year is used instead.").format(reason=obstacle)
    if fit.yearly and len(fit.years) < LEAST_YEARS:
        return _("With fewer than five years, the year-by-year fit rests mostly on its assumptions.")
    return ""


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
    if not fit.record.model.low_transmission_only or (rate := 1000 * last.local / last.population) < _COMMON:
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
    held = fit.implied.local_at_todays_rc
    if held[-1] < _CLIMB * held[0]:
        return ""
    message = _(
        "Projections assume that this outbreak is met as others have been, so that Rc comes down within a few years. "
        "If Rc stayed at {rc}, there would be about {count} local cases a year after {years} years."
    )
    return message.format(rc=rc_text(fit.estimate.rc.median), count=cases(held[-1]), years=YEARS_HELD)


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


def _year_in_progress(fit: Calibration) -> str:
    """The yearly fit uses its months. The average year does not, which matters where they are unusual."""
    if not (so_far := fit.record.so_far):
        return ""
    names = {"year": fit.period(so_far.year), "months": so_far.months, "count": whole(so_far.local)}
    if fit.method == "yearly":
        message = ngettext(
            "{year} is not over. Its local cases so far ({count} in {months} month) guide the projections, "
            "but not today's Rc.",
            "{year} is not over. Its local cases so far ({count} in {months} months) guide the projections, "
            "but not today's Rc.",
            so_far.months,
        )
        return message.format(**names)
    if (expected := expected_so_far(fit.record)) is None:
        return ""
    message = _(
        "Local cases so far in {year} are {count}, where the average year gives about {expected}. "
        "Choose the year-by-year fit, which uses these months."
    )
    return message.format(expected=whole(expected), **names)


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


def fit_limits(fit: Calibration) -> list[str]:
    model, assumed = fit.record.model, fit.record.assumptions
    notes = list(filter(None, (staying_note(fit), *species_limits(fit), *fitting_of(model).caveats)))
    if fit.method == "yearly":
        notes.append(
            _(
                "Today's Rc is the underlying level, with single good and bad years smoothed out. Projections carry "
                "a fading part of the recent trend forward. They assume that the programme goes on as it is, and "
                "responds to a bad year."
            )
        )
        if fit.record.neighbours:
            notes.append(_("The other areas in the data help to judge how steady this one is, and where it is going."))
    elif model.arrivals and fit.record.average.imported > 0:
        notes.append(
            _("With imports, an average year always gives an Rc below 1. Only a year-by-year fit can see an outbreak.")
            if model.has_relapses
            else _(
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
