"""A calibration's findings in plain sentences. Each can stand alone."""

from collections.abc import Sequence
from dataclasses import replace

from malaria_planner.app.findings.relapses import only_relapses_sentence
from malaria_planner.app.project.fit_settings import Method
from malaria_planner.app.tasks.calibration import Calibration, why_not_yearly
from malaria_planner.app.tasks.implications import CaseSplit, fate_without_imports
from malaria_planner.base.language import _, listed, ngettext
from malaria_planner.base.numbers import cases, decimal, percent, significant, span, whole
from malaria_planner.models.yearly.trend import (
    Trend,
    outbreak_years,
    years_in_one_direction,
    years_without_local_cases,
)

METHOD_NAMES: dict[Method, str] = {"steady": _("Average year"), "yearly": _("Year by year")}

_TOO_CLOSE = 0.15  # to an even chance


def rc_text(rc: float) -> str:
    """Two places, or three where two would show a small Rc as none."""
    return decimal(rc, 3 if 0 < rc < 0.0195 else 2)


def years_text(first: str, last: str) -> str:
    return first if first == last else _("{first} to {last}").format(first=first, last=last)


def surge_label(fit: Calibration) -> str:
    return _("new local cases from each case (Rc) in {year}").format(year=fit.period(fit.years[-1]))


def transmission_sentence(fit: Calibration) -> str:
    rc, latest = fit.estimate.rc, fit.estimate.by_year[-1].rc.median
    if fit.shows_no_transmission:
        quiet = years_without_local_cases(fit.record)
        message = ngettext(
            "There is no sign of local transmission in {area}: no local case in the last year of data. "
            "Each case causes fewer than {bound} new local cases (Rc, upper bound).",
            "There is no sign of local transmission in {area}: no local case in the last {count} years of data. "
            "Each case causes fewer than {bound} new local cases (Rc, upper bound).",
            quiet,
        )
        bound = fit.implied.highest_rc_without_local_cases
        return message.format(area=fit.area, count=quiet, bound=rc_text(bound))
    if fit.only_relapses:
        return only_relapses_sentence(fit)
    if surge := fit.estimate.last_surge:
        message = _(
            "In {year}, each case in {area} caused about {latest} new local cases (Rc; 90% range {range}). "
            "That is above its underlying level of {rc}."
        )
        year, spread = fit.period(fit.years[-1]), span(surge, rc_text)
        return message.format(area=fit.area, year=year, latest=rc_text(latest), range=spread, rc=rc_text(rc.median))
    if fit.method == "yearly":
        message = _("As of {year}, each case in {area} causes about {rc} new local cases (Rc; 90% range {range}).")
        if latest > max(1, rc.median) and rc_text(latest) != rc_text(rc.median):
            message += " " + _("That is the underlying level: in {year} itself it reached {latest}.")
    else:
        message = _("In an average year in {area} each case causes {rc} new local cases (Rc; 90% range {range}).")
    return message.format(
        area=fit.area,
        year=fit.period(fit.years[-1]),
        rc=rc_text(rc.median),
        range=span(rc, rc_text),
        latest=rc_text(latest),
    )


def _ends_in_outbreak(fit: Calibration) -> bool:
    """The last year's own Rc was above 1, and the underlying level does not show it."""
    return fit.estimate.by_year[-1].rc.median > 1 > fit.estimate.rc.median


def origins_sentence(fit: Calibration) -> str:
    """Empty where the model has no imports to speak of."""
    if not fit.record.model.arrivals:
        return ""
    if fit.record.average.imported == 0:
        return _("No imported cases were reported, so all cases come from local transmission.")
    if fit.shows_no_transmission:
        quiet = fit.record.years[-years_without_local_cases(fit.record) :]
        message = _("Every case in {area} from {first} onwards was imported.")
        return message.format(area=fit.area, first=fit.period(quiet[0].year)) if any(y.imported for y in quiet) else ""
    found = fit.implied.origins
    shares = found.shares
    if fit.method == "yearly":
        opening = _("At today's transmission, {share} of cases are imported (90% range {range}).")
    else:
        opening = _("In an average year, {share} of cases are imported (90% range {range}).")
    opening = opening.format(share=percent(shares["imported"].median), range=span(shares["imported"], percent))
    rest = _(
        "Local cases make up the rest: {introduced} introduced (caught locally from an imported case) and {indigenous} "
        "indigenous (caught from a local case)."
    )
    if "imported_relapses" in shares:
        rest = _(
            "Local cases make up the rest: {imported_relapses} relapses of imported cases, {introduced} introduced "
            "(caught locally from an imported case) and {indigenous} indigenous (caught from a local case, or "
            "its relapse)."
        )
    rest = (
        rest.format(**{name: percent(band.median) for name, band in shares.items()})
        if "introduced" in shares and not fit.only_relapses
        else ""
    )
    return " ".join(filter(None, (_latest_share(fit), opening, rest, _share_of_infections(fit, found))))


def _latest_share(fit: Calibration) -> str:
    """What was seen comes before what is projected."""
    last = fit.record.years[-1]
    if fit.method != "yearly" or not (total := last.local + last.imported):
        return ""
    message = _("In {year}, {share} of reported cases were imported.")
    return message.format(year=fit.period(last.year), share=percent(last.imported / total))


def _share_of_infections(fit: Calibration, found: CaseSplit) -> str:
    assumed = fit.record.assumptions
    if assumed.detected_local == assumed.detected_imported:
        return ""
    reported = replace(fit.record.average, local=found.cases["local"].median, imported=found.cases["imported"].median)
    share = assumed.imported_share_of_infections(reported)
    return _("Of all infections, detected or not, {share} are imported.").format(share=percent(share))


def without_imports_sentence(fit: Calibration) -> str:
    model = fit.record.model
    if not model.arrivals:
        return ""
    disease = model.disease.name
    fate = fate_without_imports(fit.estimate.rc)
    if fit.shows_no_transmission:
        return _("Without imports there would be no cases, as long as today's control is kept up.")
    if fit.record.average.imported == 0:
        return _("With no imports to cut, what happens next depends on local transmission alone.")
    if fit.only_relapses:
        return _("Without imports, local cases would end as the last relapses pass, while today's control goes on.")
    if _ends_in_outbreak(fit):
        message = _("It is too soon to say whether {disease} would fade out without imports: Rc was above 1 in {year}.")
        return message.format(disease=disease, year=fit.period(fit.years[-1]))
    chance = fit.implied.chance_rc_below_one
    if abs(chance - 0.5) < _TOO_CLOSE:
        message = _(
            "It is too close to call whether {disease} would fade out without imports: the chance that Rc is "
            "below 1 is {chance}."
        )
        return message.format(disease=disease, chance=percent(chance))
    verdict = {
        "fades": _("Without imports, {disease} would fade out, but only while today's control goes on."),
        "probably fades": _(
            "Without imports, {disease} would probably fade out, but only while today's control goes on. "
            "The chance that Rc is below 1 is {chance}."
        ),
        "probably persists": _(
            "Without imports, {disease} would probably persist (the chance that Rc is below 1 is {chance}): "
            "local transmission must fall too."
        ),
        "persists": _(
            "Without imports, {disease} would persist: local transmission sustains itself and must fall too."
        ),
    }[fate].format(disease=disease, chance=percent(chance))
    return verdict if fit.estimate.rc.median >= 1 else f"{verdict} {_pace(fit.implied.local_without_imports.tolist())}"


def _pace(local: Sequence[float]) -> str:
    below_one = next((year for year, count in enumerate(local, 1) if count < 1), None)
    if below_one is None:
        message = _(
            "It would be slow: at the central estimate there would still be "
            "{count} local cases a year after {years} years."
        )
        return message.format(count=cases(local[-1]), years=len(local))
    message = ngettext(
        "At the central estimate, local cases would be below one a year from the first year.",
        "At the central estimate, local cases would fall below one a year in about {years} years.",
        below_one,
    )
    return message.format(years=below_one)


def course_sentence(fit: Calibration, trend: Trend) -> str:
    """Whether an average year describes the area."""
    local = fit.record.column("local")
    run = fit.record.years[-years_in_one_direction(fit.record) :]
    last_case = next((year.year for year in reversed(fit.record.years) if year.local > 0), trend.since)
    message = {
        "absent": _("An average year describes {area}: no year has had a local case."),
        "level": _("An average year describes {area} well: transmission is neither rising nor falling."),
        "stopped": _(
            "Transmission in {area} has fallen to nothing since the last local case in {last}, so an average year "
            "does not describe it."
        ),
        "rising": _(
            "Transmission in {area} is rising: the underlying Rc went from {before} in {since} to {now} in {end}."
        ),
        "falling": _(
            "Transmission in {area} is falling: the underlying Rc went from {before} in {since} to {now} in {end}."
        ),
        "jumped": _(
            "Local cases in {area} jumped to {latest} in {end}, so an average year does not describe it. "
            "It is too soon to say whether transmission will stay higher."
        ),
        "growing": _(
            "Local cases in {area} have risen year after year, from {run_start} in {run_since} to {latest} in {end}. "
            "The underlying Rc is not clearly different from that of {since}."
        ),
        "shrinking": _(
            "Local cases in {area} have fallen year after year, from {run_start} in {run_since} to {latest} in {end}. "
            "The underlying Rc is not clearly different from that of {since}."
        ),
        "swinging": _(
            "Transmission in {area} shows no clear rise or fall since {since}, but an average year describes it "
            "poorly: local cases have ranged from {fewest} to {most} a year."
        ),
    }[trend.course]
    return message.format(
        area=fit.area,
        last=fit.period(last_case),
        since=fit.period(trend.since),
        end=fit.period(fit.years[-1]),
        before=rc_text(trend.before),
        now=rc_text(trend.now),
        fewest=whole(local.min()),
        most=whole(local.max()),
        run_since=fit.period(run[0].year),
        run_start=whole(run[0].local),
        latest=whole(run[-1].local),
    )


def outbreaks_sentence(fit: Calibration) -> str:
    """Empty where there were none, and where Rc above 1 is the area's usual state."""
    if not fit.yearly or not (years := outbreak_years(fit.yearly)):
        return ""
    named = listed(f"{fit.period(year.year)} ({rc_text(year.rc.median)})" for year in years)
    return _("Rc was clearly above 1 in {years}: transmission then could grow without imports.").format(years=named)


def method_used(fit: Calibration) -> str:
    sentence = {
        "steady": _("These findings use the average-year fit ({years})."),
        "yearly": _("These findings use the year-by-year fit ({years})."),
    }[fit.method]
    return sentence.format(years=years_text(*fit.periods))


def method_sentence(fit: Calibration) -> str:
    if not fit.yearly:
        obstacle = why_not_yearly(fit.record)
        return " ".join((obstacle, _("Plans start from the average year."))).strip()
    if fit.method != fit.recommended:
        return {
            "steady": _("The year-by-year fit is recommended here, but these findings use the average year."),
            "yearly": _("The average year is recommended here, but these findings use the year-by-year fit."),
        }[fit.method]
    return {
        "steady": _("Plans start from the average year, the published method, which is recommended for these data."),
        "yearly": _(
            "Plans start from the year-by-year fit, which is recommended here as it follows where transmission is now."
        ),
    }[fit.method]


def fitted_values_sentence(fit: Calibration) -> str:
    model, parameters = fit.record.model, fit.setup.parameters
    values = [f"{model.parameter[name].symbol} = {significant(parameters[name], 4)}" for name in fit.fitted]
    return _("It gives {values}.").format(values=listed([*values, f"R₀ = {rc_text(model.r0(parameters))}"]))
