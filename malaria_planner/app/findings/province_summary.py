"""The province in key figures, sentences and one chart of its trend."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

from malaria_planner.app.findings.maps import some_names
from malaria_planner.app.findings.province_terms import (
    cases_name,
    change_text,
    count_text,
    either,
    period_text,
    rate_name,
    rate_text,
)
from malaria_planner.app.tasks.priorities import ProvinceYear, Standing
from malaria_planner.app.tasks.province import Figures, History
from malaria_planner.base.language import _, ngettext
from malaria_planner.base.numbers import percent, whole
from malaria_planner.io import palette
from malaria_planner.io.document import Axis, Chart, KeyFigure, KeyFigures, Series

_MOST_NAMED = 3
_YEARS_LOOKED_BACK = 6


def province_figures(found: ProvinceYear) -> KeyFigures:
    province, total = found.province, found.total
    last = province.total.get(found.year - 1, Figures())
    label = either(province, _("Local cases in {year}"), _("Cases in {year}")).format(year=period_text(found))
    change = change_text(total.compared, found.last_period)
    if change and set(total.lacking) != set(last.lacking):
        change = _("{change}. Areas with a gap are left out.").format(change=change)
    figures = [KeyFigure(count_text(total.cases), label, change)]
    is_alike = total.traced == last.traced

    def earlier(value: str, known: bool) -> str:
        return _("{value} in {year}").format(value=value, year=found.last_period) if known and total.whole else ""

    if total.per_1000 is not None:
        before = earlier(rate_text(last.per_1000), is_alike and last.per_1000 is not None)
        figures.append(KeyFigure(rate_text(total.per_1000), rate_name(province), before))
    if province.basis == "local" and total.imported is not None:
        before = earlier(count_text(last.imported), is_alike and last.whole and last.imported is not None)
        figures.append(KeyFigure(whole(total.imported), _("Imported cases"), before))
    value = _("{count} of {all}").format(count=len(found.with_cases), all=len(found.areas))
    count = sum(bool(area.last.cases) for area in found.areas)
    label = either(province, _("Areas with local cases"), _("Areas with cases"))
    return KeyFigures((*figures, KeyFigure(value, label, earlier(str(count), last.whole))))


def where_sentence(found: ProvinceYear) -> str:
    """With why the total is more than the sum of the areas, where it is."""
    moved = found.total.moved - sum(area.now.moved for area in found.areas)
    text = ngettext(
        "The total is the areas' own {own}, plus {count} case that moved between them.",
        "The total is the areas' own {own}, plus {count} cases that moved between them.",
        round(moved),
    ).format(own=whole((found.total.cases or 0) - moved), count=whole(moved))
    return f"{_main_areas(found)} {text}" if moved else _main_areas(found)


def _main_areas(found: ProvinceYear) -> str:
    province, main = found.province, found.main_areas
    if found.total.cases is None:
        return _("There are no returns for {year}.").format(year=found.period)
    if not main:
        text = either(province, _("No local cases were reported in {year}."), _("No cases were reported in {year}."))
        return text.format(year=period_text(found))
    if len(main) == 1:
        text = either(province, _("{area} holds {share} of the local cases."), _("{area} holds {share} of the cases."))
        return text.format(area=main[0].name, share=percent(main[0].share or 0))
    text = either(
        province,
        _("Of the {all} areas, {count} hold {share} of the local cases: {areas}."),
        _("Of the {all} areas, {count} hold {share} of the cases: {areas}."),
    )  # both counts are two or more
    if len(main) == len(found.areas):
        text = either(province, _("The local cases are in {areas}."), _("The cases are in {areas}."))
    named = some_names((f"{area.name} ({percent(area.share or 0)})" for area in main), _MOST_NAMED)
    held = percent(sum(area.share or 0 for area in main))
    return text.format(count=len(main), all=len(found.areas), share=held, areas=named)


def trend_sentence(found: ProvinceYear) -> str:
    """Against the recent low or high, which one year's change can hide. Only years with the same areas count."""
    province, total = found.province, found.province.trend[found.year]
    years = {
        year: figures.cases or 0
        for year, figures in province.trend.items()
        if year < found.year and figures.whole and figures.lacking == total.lacking
    }
    if not years or not total.whole:
        return ""
    now, first = total.cases or 0, min(years)
    text = either(
        province,
        _("Local cases went from {before} in {first} to {now} in {year}."),
        _("Cases went from {before} in {first} to {now} in {year}."),
    )
    sentence = text.format(before=whole(years[first]), first=province.periods[first], now=whole(now), year=found.period)
    recent = [year for year in years if year >= found.year - _YEARS_LOOKED_BACK] or [first]
    low, high = min(recent, key=years.__getitem__), max(recent, key=years.__getitem__)
    if now < years[first] and now > 1.25 * years[low] + 2 * math.sqrt(now):
        turn, text = low, _("But cases have risen since {year}, when there were {count}.")
    elif now > years[first] and 1.25 * now + 2 * math.sqrt(years[high]) < years[high]:
        turn, text = high, _("But cases have fallen since {year}, when there were {count}.")
    else:
        return sentence
    return f"{sentence} {text.format(year=province.periods[turn], count=whole(years[turn]))}"


def worse_sentence(found: ProvinceYear) -> str:
    province = found.province
    if not any(area.now.compared for area in found.areas):
        return ""
    worse = found.worse
    if worse:
        text = either(
            province,
            _("Local cases rose clearly from {year} in {areas}."),
            _("Cases rose clearly from {year} in {areas}."),
        )
        opening = text.format(year=found.last_period, areas=some_names(map(_with_counts, worse), _MOST_NAMED))
    else:
        opening = _("No area had a clear rise from {year}.").format(year=found.last_period)
    returned = [area for area in found.areas if area.returned]
    if all(area in worse[:_MOST_NAMED] for area in returned):
        return opening
    text = either(
        province,
        _("After a year or more with none, local cases came back in {areas}."),
        _("After a year or more with none, cases came back in {areas}."),
    )
    named = some_names((f"{area.name} ({count_text(area.now.cases)})" for area in returned), _MOST_NAMED)
    return f"{opening} {text.format(areas=named)}"


def so_far_sentence(found: ProvinceYear) -> str:
    """An outbreak of the year in progress must not hide behind the last whole year."""
    if (year := found.running_year) is None:
        return ""
    sentence = so_far_count(found, found.province.total)
    excess = {
        f"{area.name} ({count_text(area.history[year].cases)})": (area.history[year].cases or 0) - (area.now.cases or 0)
        for area in found.areas
        if area.now.whole
    }
    if not (ahead := sorted((name for name in excess if excess[name] > 0), key=lambda name: -excess[name])):
        return sentence
    text = _("There are already more than in all of {year} in {areas}.")
    return f"{sentence} {text.format(year=found.period, areas=some_names(ahead, _MOST_NAMED))}"


def so_far_count(found: ProvinceYear, history: History) -> str:
    if (year := found.running_year) is None or not (cases := history[year].cases):
        return ""
    count = round(cases)
    text = either(
        found.province,
        ngettext("{year} has had {count} local case so far.", "{year} has had {count} local cases so far.", count),
        ngettext("{year} has had {count} case so far.", "{year} has had {count} cases so far.", count),
    )
    return text.format(year=found.province.periods[year], count=whole(cases))


def _with_counts(area: Standing) -> str:
    text = _("{area} ({before} to {now})")
    return text.format(area=area.name, before=count_text(area.last.cases), now=count_text(area.now.cases))


def first_steps(found: ProvinceYear) -> list[str]:
    """One sentence for each aim that some area has, the one with the most cases first, and one for sharp rises."""
    if found.province.basis == "total":
        text = _("Start with {areas}. Record which cases are local and which imported, to tell what each area needs.")
        return [text.format(areas=_first(found.main_areas)), *_investigations(found)] if found.main_areas else []
    steps = []
    if areas := found.aiming_to("interrupt"):
        text = _("Interrupt transmission first in {areas}, with vector control and prompt treatment.")
        steps.append((_held(areas), text.format(areas=_first(areas))))
    if areas := found.aiming_to("contain"):
        text = _("Contain imports in {areas}: find and treat imported cases early, and follow each one up.")
        steps.append((_held(areas), text.format(areas=_first(areas))))
    if areas := found.aiming_to("prevent"):
        steps.append((0.0, _prevention(areas)))
    ordered = [text for _share, text in sorted(steps, key=lambda step: -step[0])]
    return [*ordered[:1], *_investigations(found), *ordered[1:]]


def _prevention(areas: Sequence[Standing]) -> str:
    if len(areas) == 1:
        return _("Prevent re-establishment in {area}, which had no local cases.").format(area=areas[0].name)
    text = ngettext(
        "Prevent re-establishment in the {count} area with no local cases.",
        "Prevent re-establishment in the {count} areas with no local cases.",
        len(areas),
    ).format(count=whole(len(areas)))
    if not (imported := areas[0].now.imported):
        return text
    most = ngettext(
        "Start with {area}, which had {count} imported case.",
        "Start with {area}, which had {count} imported cases.",
        round(imported),
    )
    return f"{text} {most.format(area=areas[0].name, count=whole(imported))}"


def _investigations(found: ProvinceYear) -> list[str]:
    names = some_names((area.name for area in found.surging), _MOST_NAMED)
    return [_("Investigate the sharp rise in cases in {areas}.").format(areas=names)] if names else []


def _held(areas: Sequence[Standing]) -> float:
    return sum(area.share or 0 for area in areas)


def _first(areas: Sequence[Standing]) -> str:
    """Beside an area with thousands of cases, one with a handful does not come first."""
    large = [area.name for area in areas[:_MOST_NAMED] if (area.share or 0) >= (areas[0].share or 0) / 20]
    return some_names(large)


def province_warnings(found: ProvinceYear) -> list[str]:
    """What makes the totals too low."""
    return [*_gap_warnings(found), *_unclassified_warnings(found)]


def _unclassified_warnings(found: ProvinceYear) -> list[str]:
    total = found.total
    if found.province.basis != "local" or not total.much_unclassified:
        return []
    count = total.unclassified or 0
    text = ngettext(
        "{count} more case ({share} of all) is unclassified, so local or imported cases are higher than shown.",
        "{count} more cases ({share} of all) are unclassified, so local or imported cases are higher than shown.",
        round(count),
    )
    return [text.format(count=whole(count), share=percent(count / (total.total or count)))]


def _gap_warnings(found: ProvinceYear) -> list[str]:
    lacking, level = found.total.lacking, found.province.levels[0]
    if len(level) == 1 and found.total.cases is not None and not found.total.whole:
        lacking = tuple(level)
    if len(lacking) == len(level):
        text = _("The returns for {year} are incomplete, so its counts are too low, and it has no rates or strata.")
        return [text.format(year=found.period)] if found.total.cases is not None else []
    text = either(
        found.province,
        _("Local cases for {year} are unknown or incomplete in {areas}, so the totals may be too low."),
        _("Cases for {year} are unknown or incomplete in {areas}, so the totals may be too low."),
    )
    return [text.format(year=found.period, areas=some_names(lacking))] if lacking else []


def province_notes(found: ProvinceYear) -> list[str]:
    """How the figures were arrived at, where that is not plain."""
    province, total, notes = found.province, found.total, []
    if province.basis == "total":
        notes.append(_("The data do not say which cases are local, so all cases are counted."))
    if total.moved:
        notes.append(_("A case that moved between two areas is imported where it was found, and local in their total."))
    if total.unclassified and province.basis == "local" and not total.much_unclassified:
        text = ngettext(
            "{count} unclassified case is counted as neither local nor imported.",
            "{count} unclassified cases are counted as neither local nor imported.",
            round(total.unclassified),
        )
        notes.append(text.format(count=whole(total.unclassified)))
    if province.assumed_split:
        notes.append(_("Where only a total is known, it is split by the imported share that you gave."))
    if unrated := [area.name for area in found.areas if area.now.cases and area.now.population is None]:
        text = _("With no population, there is no rate or stratum for {areas}.")
        notes.append(text.format(areas=some_names(unrated)))
    if found.year in province.filled_population:
        notes.append(_("Some populations are taken from the nearest years."))
    if province.left_out:
        text = _("Left out, so that no case is counted twice: {areas}.")
        notes.append(text.format(areas=some_names(province.left_out)))
    return notes


def total_trend_chart(found: ProvinceYear) -> Chart:
    province = found.province
    chart = trend_chart(found, province.trend, _("Cases a year in all areas"))
    if province.trend is province.total:
        return chart
    note = _("Some years have no places of infection, so the trend counts cases that moved between areas as imported.")
    return replace(chart, note=f"{chart.note} {note}".strip())


def trend_chart(found: ProvinceYear, history: History, title: str) -> Chart:
    """A year still in progress would look like a fall, so it is drawn only when it is the chosen one."""
    province = found.province
    history = {year: figures for year, figures in history.items() if year <= max(found.year, province.usual_year)}

    def bars(name: str, measure: str, style: palette.Style) -> Series:
        values = (getattr(figures, measure) for figures in history.values())
        return Series(name, tuple(history), tuple(math.nan if v is None else v for v in values), style, "bars")

    series = [bars(cases_name(province), "cases", palette.LOCAL)]
    if province.basis == "local":
        series += [
            bars(_("Imported"), "imported", palette.IMPORTED),
            bars(_("Unclassified"), "unclassified", palette.UNCLASSIFIED),
        ]
    partial = [province.periods[year] for year, one in history.items() if one.cases is not None and not one.whole]
    is_seasons = any(period != str(year) for year, period in province.periods.items())
    return Chart(
        title,
        Axis(_("Year in which the season starts") if is_seasons else _("Year"), "years"),
        Axis(_("Cases a year"), from_zero=True),
        (series[0], *(one for one in series[1:] if any(value > 0 for value in one.y))),
        note=_("Incomplete: {years}.").format(years=", ".join(partial)) if partial else "",
    )
