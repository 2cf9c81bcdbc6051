"""The chance of elimination in sentences, charts and tables."""

import math
from collections.abc import Sequence
from typing import Literal, TypeAlias

import numpy as np

from malaria_planner.app.findings.plan_terms import row_name, with_caveats, year_name
from malaria_planner.app.findings.scenario_charts import year_axis
from malaria_planner.app.tasks.comparison import Chances, Compared, Comparison
from malaria_planner.base import numbers
from malaria_planner.base.language import _, quoted
from malaria_planner.io.document import Axis, Chart, Column, Format, Guide, KeyFigure, KeyFigures, Series, Table, Text
from malaria_planner.models.planning.projecting import population

Event: TypeAlias = Literal["no_indigenous", "no_local"]

EVENTS: dict[Event, str] = {
    "no_indigenous": _("Three years running with no indigenous case"),
    "no_local": _("A year with no local case"),
}
SHORT_EVENTS: dict[Event, str] = {"no_indigenous": _("Elimination"), "no_local": _("No local case")}
_LIKELY, _NEARLY_SURE = 0.5, 0.9
_BY_CHANCE = 0.1
_MANY_INFECTED = 0.01  # of the people, in a year


def no_chances(comparison: Comparison, found: Sequence[Chances]) -> str:
    """Why no chance can be given, or nothing where one can."""
    if not comparison.counts_people:
        return _("This model works in shares, not people, so it has no last case and no chance of elimination.")
    if all(chances.no_local[-1] is None for chances in found):
        return _("Transmission is too intense here to treat cases as chance events, so no chance is given.")
    return ""


def chance_sentence(comparison: Comparison, row: Compared, chances: Chances) -> str:
    base, last = comparison.baseline, chances.no_indigenous[-1]
    values = {
        "name": quoted(row_name(comparison, row)),
        "year": year_name(base, comparison.horizon),
    }
    if last is None:
        if (no_local := chances.no_local[-1]) is None:
            return _("With {name}, transmission is too intense to give a chance of elimination.").format(**values)
        sentence = _("With {name}, the chance of no local case in {year} is {chance}. Elimination takes three years.")
        return sentence.format(chance=chance_text(no_local), **values)
    likely, sure = chances.first_year_past(_LIKELY), chances.first_year_past(_NEARLY_SURE)
    sentence = _("With {name}, the chance of three years running with no indigenous case is {chance} in {year}.")
    if likely and last < (_NEARLY_SURE if sure else _LIKELY):
        sentence += " " + (
            _("It is over 90% in {sure}, but falls later.")
            if sure
            else _("It is over 50% in {likely}, but falls later.")
        )
    elif likely and sure:
        sentence += " " + (
            _("It passes 90% in {sure}.") if likely == sure else _("It passes 50% in {likely} and 90% in {sure}.")
        )
    elif likely:
        sentence += " " + _("It passes 50% in {likely}, but does not reach 90%.")
    years = {"likely": year_name(base, likely or 1), "sure": year_name(base, sure or 1)}
    return sentence.format(chance=chance_text(last), **values, **years)


def chance_figures(comparison: Comparison, chances: Chances, usual: Chances) -> tuple[KeyFigures, ...]:
    year, beside = year_name(comparison.baseline, comparison.horizon), _("{chance} with business as usual")
    events = (
        (_("chance of elimination in {year}"), chances.no_indigenous[-1], usual.no_indigenous[-1]),
        (_("chance of no local case in {year}"), chances.no_local[-1], usual.no_local[-1]),
    )
    figures = tuple(
        KeyFigure(
            chance_text(own),
            label.format(year=year),
            "" if chances is usual or other is None else beside.format(chance=chance_text(other)),
        )
        for label, own, other in events
        if own is not None
    )
    return (KeyFigures(figures),) if figures else ()


def chance_text(chance: float) -> str:
    return numbers.percent(never_certain(chance))


def never_certain(chance: float) -> float:
    """Keeps a chance from being written as 0% or 100%."""
    return min(max(chance, 1e-9), 1 - 1e-9)


def chance_chart(comparison: Comparison, found: Sequence[Chances], event: Event = "no_indigenous") -> Chart:
    base = comparison.baseline
    series = tuple(
        Series(
            row_name(comparison, row),
            tuple(map(float, comparison.years)),
            tuple(math.nan if chance is None else chance for chance in getattr(chances, event)),
            row.style,
            "line and points",
        )
        for row, chances in zip(comparison.rows, found, strict=True)
    )
    if event == "no_local":
        title, note = _("Chance of a year with no local case, {area}"), ""
    else:
        title = _("Chance of three years running with no indigenous case, {area}")
        note = _("Each point is for the three years that end with that one.")
    return Chart(
        title.format(area=base.label),
        year_axis(base),
        Axis(_("Chance"), "percent", from_zero=True),
        series,
        (Guide("y", _LIKELY), Guide("y", _NEARLY_SURE)),
        with_caveats(note + " " + _("Level lines mark 50% and 90%."), base, comparison.levers),
    )


def chance_table(comparison: Comparison, found: Sequence[Chances]) -> Table:
    base = comparison.baseline
    last = year_name(base, comparison.horizon)

    def passes(chances: Chances, level: float) -> str | None:
        if chances.no_indigenous[-1] is None:
            return None
        year = chances.first_year_past(level)
        return year_name(base, year) if year else _("not by {year}").format(year=last)

    columns = (
        Column(_("Scenario")),
        Column(_("No local case in {year}").format(year=last), Format.PERCENT),
        Column(_("Elimination in {year}").format(year=last), Format.PERCENT),
        Column(_("Elimination passes 50%")),
        Column(_("Elimination passes 90%")),
    )
    rows = tuple(
        (
            row_name(comparison, row),
            _cell(c.no_local[-1]),
            _cell(c.no_indigenous[-1]),
            passes(c, _LIKELY),
            passes(c, _NEARLY_SURE),
        )
        for row, c in zip(comparison.rows, found, strict=True)
    )
    note = _(
        "Elimination here is three years running with no indigenous case, which is a local case caught from another "
        "local case. Cases caught directly from an imported case do not count against it."
    )
    if base.setup.model.has_relapses:
        note += " " + _("The relapse of a local case counts as indigenous, but that of an imported case does not.")
    return Table(_("Chance of elimination"), columns, rows, with_caveats(note, base, comparison.levers))


def yearly_chance_table(comparison: Comparison, row: Compared, chances: Chances) -> Table:
    base = comparison.baseline
    return Table(
        _("Chances year by year: {name}").format(name=row_name(comparison, row)),
        (Column(_("Year")), *(Column(EVENTS[event], Format.PERCENT) for event in ("no_local", "no_indigenous"))),
        tuple(
            (year_name(base, year), *map(_cell, pair))
            for year, pair in enumerate(zip(chances.no_local, chances.no_indigenous, strict=True), 1)
        ),
        with_caveats("", base, row.outlook.levers),
    )


def chance_limits(comparison: Comparison, found: Sequence[Chances]) -> list[Text]:
    base = comparison.baseline
    if base.ensemble.draws > 1:
        uncertainty = _("The chances include the uncertainty of the calibration.")
    else:
        uncertainty = _("The chances take the parameters as certain.")
    assumed = _(
        "They count infections whether or not they are reported, and assume that travellers arrive one by one and "
        "that risk is even across the area."
    )
    slower = _("Hot spots, relapses and long infections without symptoms make elimination slower.")
    if base.setup.model.has_relapses:
        slower = _("Hot spots and long infections without symptoms make elimination slower. Relapses are counted.")
    notes = [Text(f"{uncertainty} {assumed} {slower}", "note")]
    infections = np.median(comparison.rows[0].outlook.projection.expected["local"][0])
    if infections > _MANY_INFECTED * population(base.setup.model, base.setup.start):
        warning = _(
            "More than 1 person in 100 is infected here each year. The chances treat infections as independent, "
            "which holds only near elimination, so take them as rough."
        )
        notes.insert(0, Text(warning, "warning"))
    usual = comparison.rows[0].outlook.bands
    if usual["rc"][-1].median > 1 and usual["local"][-1].low > 0 and (found[0].no_local[-1] or 0) > _BY_CHANCE:
        warning = _(
            "So few are infected that infection may die out by chance, though Rc is above 1. The projected cases "
            "are what follows if it does not, and one new import could restart it."
        )
        notes.insert(0, Text(warning, "warning"))
    return notes


def _cell(chance: float | None) -> float | None:
    return None if chance is None else never_certain(chance)
