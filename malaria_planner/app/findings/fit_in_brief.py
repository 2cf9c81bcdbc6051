"""A fit in the few sentences that a director reads. The annex has the full ones."""

from malaria_planner.app.findings.fit_sentences import (
    course_sentence,
    origins_sentence,
    transmission_sentence,
    without_imports_sentence,
)
from malaria_planner.app.findings.fit_warnings import fit_warnings
from malaria_planner.app.findings.relapses import relapse_share_sentence
from malaria_planner.app.tasks.calibration import Calibration
from malaria_planner.base.language import _
from malaria_planner.base.numbers import percent
from malaria_planner.models.steady import fitting_of


def transmission_in_brief(fit: Calibration) -> str:
    """Whether an average year describes the area matters only where the findings rest on one."""
    course = ""
    if (trend := fit.trend) and not fit.shows_no_transmission:
        course = course_sentence(fit, trend)
        if fit.method == "yearly" and trend.course in ("level", "swinging"):
            course = _("Transmission shows no clear rise or fall since {year}.").format(year=fit.period(trend.since))
    return " ".join(filter(None, (transmission_sentence(fit), course, relapse_share_sentence(fit))))


def imports_in_brief(fit: Calibration) -> str:
    last, share = fit.record.years[-1], origins_sentence(fit)
    if share and last.imported and not fit.shows_no_transmission:
        local, imported = last.local, last.imported
        text = _("In {year}, {share} of reported cases were imported.")
        if fit.method == "steady":
            local, imported = fit.record.average.local, fit.record.average.imported
            text = _("In an average year, {share} of reported cases are imported.")
        share = text.format(year=fit.period(last.year), share=percent(imported / (local + imported)))
    return f"{share} {without_imports_sentence(fit)}".strip()


def warnings_in_brief(fit: Calibration) -> list[str]:
    """The first page says nothing of deaths, so it need not say that the data have none."""
    no_deaths = fitting_of(fit.record.model).death_rate and fit.record.average.deaths is None
    on_deaths = fit.average.steady.warnings[:1] if no_deaths else ()
    return [warning for warning in fit_warnings(fit) if warning not in on_deaths]
