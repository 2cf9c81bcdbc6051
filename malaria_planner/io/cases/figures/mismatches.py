"""What happens where the figures that were read do not come to the file's own totals: the user is asked."""

from __future__ import annotations

import itertools
from collections import defaultdict
from collections.abc import Iterable, Sequence

from malaria_planner.base.language import _, ngettext
from malaria_planner.base.numbers import whole
from malaria_planner.io.cases.cells.number_text import read_number
from malaria_planner.io.cases.cells.periods import Period
from malaria_planner.io.cases.figures.figure import Figure
from malaria_planner.io.cases.figures.table_totals import TotalComparison
from malaria_planner.io.cases.import_log import ImportLog, TotalCheck
from malaria_planner.io.cases.layout.account import Reason
from malaria_planner.io.cases.layout.layout import Layout, ReadAgain
from malaria_planner.io.cases.options import ImportQuestion
from malaria_planner.io.cases.table import Measure, Problem

_Year = tuple[str, Period, Measure]
_FEWEST_TO_TELL = 50  # cases; a smaller area may equal the sum of its neighbours by chance
_AS_READ = _("Use the figures as read, and not the total")
_AS_STATED = _("Use the file's total for the whole year")


def totals_sentence(checks: Sequence[TotalCheck]) -> str:
    """The first total that differs, or else the largest, and how the others fare."""
    if not checks:
        return ""
    wrong = [check for check in checks if not check.agrees]
    shown = wrong[0] if wrong else max(checks, key=lambda check: check.stated)
    # Translators: the total that the file states, and the sum of the figures that were read.
    first = _("Your file's total {stated}, read {read} ({place}).")
    first = first.format(stated=whole(shown.stated), read=whole(shown.read), place=shown.place)
    if len(checks) == 1:
        return first
    if not wrong:
        text = ngettext("{count} total agrees.", "All {count} totals agree.", len(checks))
        return " ".join((first, text.format(count=whole(len(checks)))))
    text = ngettext("{wrong} of {count} totals differs.", "{wrong} of {count} totals differ.", len(wrong))
    return " ".join((first, text.format(wrong=whole(len(wrong)), count=whole(len(checks)))))


def ask_about_totals(wrong: Sequence[TotalCheck], choices: dict[str, str], log: ImportLog) -> str:
    """The answer holds for these very numbers, so that next year's mismatch is asked about afresh."""
    first = wrong[0]
    text = _("{place} gives a total of {stated}, but the figures read come to {read}.")
    text = text.format(place=first.place, stated=whole(first.stated), read=whole(first.read))
    ending = _("Which is right?") if len(choices) > 1 else _("Check the file, or go on with the figures as read.")
    key = f"totals:{log.scope()}:{first.stated:.0f}-{first.read:.0f}"
    return log.ask(ImportQuestion(key, f"{text} {ending}", choices))


def _year_of(area: str, period: Period | None, measure: Measure) -> _Year | None:
    return (area, Period(period.year, label=period.label), measure) if period and period.unit != "year" else None


def settle_totals(found: list[TotalComparison], figures: list[Figure], layout: Layout, log: ImportLog) -> list[Figure]:
    """The table's figures, as the user's answers leave them."""
    layout.account.rows |= {each.row: Reason.TOTAL for each in found}
    _ask_about_nameless(layout, log)
    log.totals += [each.check for each in found]
    wrong = [each for each in found if not each.check.agrees]
    subtotals = _areas_that_sum_others(figures)
    if wrong:
        of_years = [each for each in wrong if _is_of_one_year(each)]
        choices = {}
        if subtotals and not layout.answers.subtotals:
            choices["subtotals"] = _("Leave out the rows that add up others: {areas}").format(areas=_few(subtotals))
        if Reason.REPEAT in layout.account.cells.values() and not layout.answers.adds_repeats:
            choices["add"] = _("Add up the rows that repeat an area and period")
        choices["read"] = _AS_READ
        if of_years and log.options.year_start == 1:
            choices["stated"] = _AS_STATED
        answer = ask_about_totals([each.check for each in wrong], choices, log)
        if answer in ("subtotals", "add") and answer in choices:
            layout.answers.subtotals |= set(subtotals if answer == "subtotals" else ())
            layout.answers.adds_repeats |= answer == "add"
            raise ReadAgain
        if answer == "stated" and answer in choices:
            figures = [*figures, *_stated_years(of_years, figures)]
    cases = [figure for figure in figures if figure.measure != "population"] if subtotals else []
    if subtotals and not wrong and 3 * _sum(each for each in cases if each.area in subtotals) > _sum(cases):
        _offer_to_leave_out(subtotals, layout, log)
    for area in subtotals:
        text = _("{place}: its figures equal the sum of others beside it, so do not add it to those.")
        log.report(Problem(text.format(place=layout.block.sheet.place), area), "subtotal")
    return figures


def _is_of_one_year(total: TotalComparison) -> bool:
    """Whether it sums several parts of one area's year."""
    years = {_year_of(*key) for key in total.keys}
    return len(total.keys) > 1 and len(years) == 1 and None not in years


def _offer_to_leave_out(subtotals: list[str], layout: Layout, log: ImportLog) -> None:
    text = _("{place} has rows that add up other rows: {areas}. Should they be areas of their own?")
    text = text.format(place=layout.block.sheet.place, areas=_few(subtotals))
    choices = {"keep": _("Yes, keep them"), "leave": _("No, leave them out")}
    answer = log.ask(ImportQuestion(f"subtotals:{log.scope()}", text, choices, default="keep"))
    if answer == "leave" and not layout.answers.subtotals.issuperset(subtotals):
        layout.answers.subtotals.update(subtotals)
        raise ReadAgain


def _few(names: list[str]) -> str:
    return ", ".join(names[:6]) + (", …" if len(names) > 6 else "")


def _ask_about_nameless(layout: Layout, log: ImportLog) -> None:
    sheet, area = layout.block.sheet, next(iter(layout.having("area")), None)
    rows = (row for row, reason in layout.account.rows.items() if reason is Reason.NO_AREA)
    row = next((row for row in rows if any(read_number(sheet.cell(row, c.index)) for c in layout.counts)), None)
    if row is None or area is None:
        return
    place = sheet.source(row, area.index)
    text = _("{place}: this row names no area, and is not the total of the others. What is it?")
    choices = {
        "none": _("Leave such rows out"),
        "above": _("It belongs to the area above it"),
        "unknown": _("Cases whose area is not known"),
    }
    answer = log.ask(ImportQuestion(f"no-area:{log.scope()}", text.format(place=place), choices))
    if answer != "none" and not layout.answers.without_area:
        layout.answers.without_area = answer
        raise ReadAgain
    log.report(Problem(_("{place}: this row names no area, so it was left out.").format(place=place)))


def _stated_years(wrong: list[TotalComparison], figures: list[Figure]) -> Iterable[Figure]:
    more: defaultdict[_Year | None, float] = defaultdict(float)
    for each in wrong:
        more[_year_of(*next(iter(each.keys)))] += each.check.stated - each.check.read
    for year, parts in _parts_of_years(figures).items():
        if year in more:
            yield Figure(*year, _sum(parts) + more[year], parts[0].place)


def _sum(figures: Iterable[Figure]) -> float:
    return sum(figure.value or 0.0 for figure in figures)


def _parts_of_years(figures: Iterable[Figure]) -> dict[_Year, list[Figure]]:
    """For each year, its parts of one kind: the months, say, and not the quarters as well."""
    kinds: defaultdict[_Year, defaultdict[tuple[str, int], dict[Period, Figure]]]
    kinds = defaultdict(lambda: defaultdict(dict))
    for figure in figures:
        if figure.period and figure.value is not None and (year := _year_of(*figure[:3])):
            kinds[year][figure.period.unit, figure.period.length].setdefault(figure.period, figure)
    return {year: max((list(each.values()) for each in found.values()), key=_share) for year, found in kinds.items()}


def _share(parts: list[Figure]) -> float:
    """Of the year, that these cover."""
    periods = [figure.period for figure in parts if figure.period]
    return sum((each.length or 1) / {"months": 12, "week": 52}.get(each.unit, 365) for each in periods)


def _whole_years(figures: Iterable[Figure]) -> dict[_Year, Figure]:
    return {
        (figure.area, figure.period._replace(partial=False), figure.measure): figure
        for figure in figures
        if figure.period and figure.period.unit == "year" and figure.measure != "population"
        if figure.value is not None
    }


def settle_years_and_parts(figures: list[Figure], log: ImportLog) -> list[Figure]:
    """Checks each figure for a whole year against the months or weeks that the file also gives for it."""
    if not (years := _whole_years(figures)):
        return figures
    wrong: dict[TotalCheck, Figure] = {}
    for year, parts in _parts_of_years(figures).items():
        if (total := years.get(year)) is None:
            continue
        check = TotalCheck(str(total.place), total.value or 0.0, _sum(parts))
        is_only_some = _share(parts) < 0.999 and check.read < check.stated
        if check.agrees or not is_only_some or total.place.sheet is parts[0].place.sheet:
            log.totals.append(check)
            wrong |= {} if check.agrees else {check: total}
    if not wrong:
        return figures
    choices = {"stated": _AS_STATED, "read": _AS_READ}
    is_too_small = any(check.stated < check.read for check in wrong)
    answer = ask_about_totals(list(wrong), dict(reversed(choices.items())) if is_too_small else choices, log)
    dropped = {id(figure) for figure in wrong.values()} if answer == "read" else set()
    return [figure for figure in figures if id(figure) not in dropped]


def check_summary(summary: list[Figure], figures: list[Figure], log: ImportLog) -> None:
    """Checks a table of totals for all areas, on a sheet or in a block of its own, against the areas that were read."""

    def by_year(found: list[Figure]) -> dict[tuple[Period, Measure], list[Figure]]:
        years = _parts_of_years(found) | {year: [figure] for year, figure in _whole_years(found).items()}
        sums: defaultdict[tuple[Period, Measure], list[Figure]] = defaultdict(list)
        for (_area, period, measure), parts in years.items():
            sums[period, measure] += parts if measure != "population" else []
        return sums

    read = by_year(figures)
    checks = [
        TotalCheck(str(stated[0].place), _sum(stated), _sum(read[year]))
        for year, stated in by_year(summary).items()
        if stated and read.get(year)
    ]
    log.totals += checks
    if wrong := [check for check in checks if not check.agrees]:
        ask_about_totals(wrong, {"read": _AS_READ}, log)


def _areas_that_sum_others(figures: list[Figure]) -> list[str]:
    """Those whose every figure is the sum of two or more areas that stand just before or just after them."""
    values: defaultdict[str, dict[tuple[Period | None, Measure], float]] = defaultdict(dict)
    for figure in figures:
        if figure.value and figure.measure != "population":
            values[figure.area][figure.period, figure.measure] = figure.value
    areas, sums = list(values), [sum(each.values()) for each in values.values()]
    running = [0.0, *itertools.accumulate(sums)]
    ends = {total: at for at, total in enumerate(running)}
    found = []
    for at, area in enumerate(areas):
        before, after = ends.get(running[at] - sums[at], at), ends.get(running[at + 1] + sums[at], at)
        for others in (areas[before:at], areas[at + 1 : after]):
            is_telling = len(others) > 1 and sums[at] >= _FEWEST_TO_TELL and len(values[area]) + len(others) > 3
            if is_telling and all(
                value == sum(values[other].get(key, 0) for other in others) for key, value in values[area].items()
            ):
                found.append(area)
                break
    return found
