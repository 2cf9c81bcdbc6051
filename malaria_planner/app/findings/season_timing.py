"""The usual year, and what it means for the timing of spraying and screening."""

from __future__ import annotations

from malaria_planner.app.findings.period_names import cases_label, month_ends, run_of_months
from malaria_planner.app.findings.quantities import floats
from malaria_planner.app.tasks.area_season import Season
from malaria_planner.base import numbers
from malaria_planner.base.dates import month_name
from malaria_planner.base.language import _, ngettext
from malaria_planner.io import palette
from malaria_planner.io.document import Axis, Block, Chart, KeyFigure, KeyFigures, Series, Text
from malaria_planner.models.surveillance.period_grid import MONTHS_A_YEAR
from malaria_planner.models.surveillance.usual_year import SEASON_CASES_NEEDED, SEASON_MONTHS_NEEDED, UsualYear

_MILD = 2  # times the lowest month
_LONGEST_RAIN_LEAD = 4  # months; a longer one is no sign that the rain brings the cases


def season_blocks(season: Season, together: Season | None = None) -> tuple[Block, ...]:
    """`together` is the season of all areas, which guides an area that shows none of its own."""
    guide = together if together and together.clear and not season.clear else None
    headline = season_sentence(season)
    if guide:
        headline = " ".join((headline, _("Plan by the season of all areas together.")))
    plan = guide or season
    advice = (
        Text(sentence)
        for sentence in (_spraying_sentence(plan), _screening_sentence(plan), _rain_sentence(plan))
        if sentence
    )
    return (
        *_figures(plan, borrowed=guide is not None),
        Text(headline, "finding"),
        *_chart(season if season.cases else plan),
        *advice,
    )


def season_sentence(season: Season) -> str:
    if clear := season.clear:
        sentences = [peak_sentence(clear)]
        if max(clear.shares) < _MILD * min(clear.shares):
            sentences.append(_("The season is mild: cases go on all year."))
        if clear.second_peak:
            sentences.append(_("There is a second peak ({months}).").format(months=run_of_months(clear.second_peak)))
        return " ".join([*sentences, *_imports_sentence(season)])
    if season.cases:
        text = _("{area} has no clear season.") if season.area else _("There is no clear season.")
        reason = _("The high months differ little from the others, or change from year to year.")
        return f"{text.format(area=season.area)} {reason}"
    if season.months_known < SEASON_MONTHS_NEEDED:
        text = _("Finding the season needs {needed} months of returns, and the data have {known}.")
        return text.format(needed=SEASON_MONTHS_NEEDED, known=season.months_known)
    if season.cases_known < SEASON_CASES_NEEDED:
        text = _("Finding the season needs at least {needed} cases, and the data have {known}.")
        return text.format(needed=SEASON_CASES_NEEDED, known=numbers.whole(season.cases_known))
    return _("The season cannot be found, because too many returns are missing or recent cases are too few.")


def peak_sentence(year: UsualYear) -> str:
    is_one = len(year.peak) == 1
    text = _("Cases usually peak in {first}.") if is_one else _("Cases usually peak from {first} to {last}.")
    return text.format(**month_ends(year.peak))


def spray_by_sentence(season: Season) -> str:
    text = _("Finish spraying by the end of {month}.")
    return "" if season.spray_by is None else text.format(month=month_name(season.spray_by + 1))


def _spraying_sentence(season: Season) -> str:
    if not season.clear:
        return ""
    text = _("The spray must last from {first} to {last}, because transmission rises about a month before cases do.")
    sentences = [spray_by_sentence(season), text.format(**month_ends(season.transmission_months))]
    return " ".join(
        [*sentences, *([_("The second peak may need a second round.")] if season.clear.second_peak else [])]
    )


def _imports_sentence(season: Season) -> list[str]:
    if (lead := season.imports_lead) is None:
        return []
    if lead > 0:
        text = ngettext(
            "Imported cases come about {count} month before local ones.",
            "Imported cases come about {count} months before local ones.",
            lead,
        )
    elif lead:
        text = _("Imported cases come after local ones, so they do not seem to start the season.")
    else:
        text = _("Imported cases rise at the same time as local ones, not before them.")
    return [text.format(count=lead)]


def _screening_sentence(season: Season) -> str:
    imported, months = season.imported, season.screening_months
    if not imported or not months:
        return _("Imported cases have no clear season either, so no month is best for screening.") if imported else ""
    if not imported.is_clear:
        text = _(
            "Imported cases have no clear season. Screening travellers pays most when a case is most likely to be "
            "passed on ({months})."
        )
    elif not season.clear:
        text = _("Screening travellers finds most when imports are high ({months}). That time brings {share} of them.")
    elif set(months) & set(imported.high_season):
        text = _(
            "Screening travellers pays most when imports are high and likely to be passed on ({months}). "
            "That time brings {share} of them."
        )
    else:
        text = _(
            "Screening travellers finds most when imports are high ({arriving}). But it prevents most when a case is "
            "most likely to be passed on ({months})."
        )
    return text.format(
        months=run_of_months(months),
        share=numbers.percent(imported.share_in(months)),
        arriving=run_of_months(imported.high_season),
    )


def _rain_sentence(season: Season) -> str:
    if not season.rain or not season.rain.year.is_clear:
        return ""
    peak = season.rain.year.peak
    wettest = _("Rainfall peaks in {first}.") if len(peak) == 1 else _("Rainfall peaks from {first} to {last}.")
    wettest = wettest.format(**month_ends(peak))
    if (lead := season.rain_leads) is None or not 0 <= lead <= _LONGEST_RAIN_LEAD:
        return " ".join((wettest, _("Cases do not follow the rain closely."))) if season.clear else wettest
    follows = ngettext(
        "Cases follow the rain by about {count} month.", "Cases follow the rain by about {count} months.", lead
    )
    return " ".join((wettest, follows.format(count=lead) if lead else _("Cases rise with the rain.")))


def _figures(season: Season, borrowed: bool) -> tuple[KeyFigures, ...]:
    if not season.clear or season.spray_by is None:
        return ()
    peak, whose = season.clear.peak, _("From all areas together") if borrowed else ""
    share = _("{share} of a year's cases").format(share=numbers.percent(season.clear.share_in(peak)))
    figures = [
        KeyFigure(run_of_months(peak, short=True), _("Peak months"), whose or share),
        KeyFigure(
            month_name(season.spray_by + 1, short=True),
            _("Last month for spraying"),
            whose,
        ),
    ]
    if months := season.screening_months:
        figures.append(KeyFigure(run_of_months(months, short=True), _("Screening pays most"), whose))
    return (KeyFigures(tuple(figures)),)


def _chart(season: Season) -> tuple[Chart, ...]:
    if not season.cases:
        return ()
    order = [(season.year_start - 1 + month) % MONTHS_A_YEAR for month in range(MONTHS_A_YEAR)]
    x, notes = floats(range(MONTHS_A_YEAR)), [_("The trend is taken out, and an epidemic year counts like any other.")]
    shares = floats(season.cases.shares[month] for month in order)
    series = [Series(cases_label(season.are_local), x, shares, palette.LOCAL, "bars")]
    lines = [(_("Imported cases"), season.imported, palette.IMPORTED)]
    if season.rain:
        lines.append((_("Rainfall"), season.rain.year, palette.alternative(1)))
        if not season.rain.is_own and (places := season.rain.places) != ("",):
            several = ngettext(
                "The rainfall is the mean of {count} place.", "The rainfall is the mean of {count} places.", len(places)
            )
            text = several if len(places) > 1 else _("The rainfall is that of {place}.")
            notes.append(text.format(place=places[0], count=len(places)))
    series += [
        Series(name, x, floats(year.shares[month] for month in order), style, "line and points")
        for name, year, style in lines
        if year
    ]
    title = _("The usual year in {area}").format(area=season.area) if season.area else _("The usual year")
    months = Axis(_("Month"), names=tuple(month_name(month + 1, short=True) for month in order))
    y = Axis(_("Share of the year"), "percent", from_zero=True)
    return (Chart(title, months, y, tuple(series), note=" ".join(notes)),)
