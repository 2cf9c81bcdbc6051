"""Compares the fitted areas in sentences, a chart and a table."""

import re
from collections.abc import Sequence
from dataclasses import replace

from malaria_planner.app.findings.fit_sentences import METHOD_NAMES, years_text
from malaria_planner.app.tasks.all_areas import NEARLY_SUSTAINED, AllAreas, AreaSummary, Driver, Skipped
from malaria_planner.base.language import _, listed
from malaria_planner.io import palette
from malaria_planner.io.document import Axis, Block, Chart, Column, Format, Guide, Series, Table, Text
from malaria_planner.models.yearly.trend import Course

COURSE_NAMES: dict[Course | None, str] = {
    "rising": _("Getting worse"),
    "falling": _("Getting better"),
    "jumped": _("Cases jumped"),
    "growing": _("Cases rising"),
    "shrinking": _("Cases falling"),
    "stopped": _("Stopped"),
    "absent": _("None seen"),
    "swinging": _("Up and down"),
    "level": _("Steady"),
    None: _("Not known"),
}
_DRIVER_NAMES: dict[Driver, str] = {
    "no cases": _("No cases"),
    "imports only": _("Imports only"),
    "mostly imports": _("Mostly imports"),
    "both": _("Both"),
    "local": _("Local transmission"),
}
_WORSE: tuple[Course, ...] = ("rising", "jumped", "growing")
_GROUPS: tuple[tuple[str, tuple[Course | None, ...], palette.Style], ...] = (
    (_("Getting worse"), _WORSE, palette.LOCAL),
    (_("No clear change"), ("swinging", "level"), palette.BASELINE),
    (_("Not known"), (None,), replace(palette.UNCLASSIFIED, marker="s")),
    (_("Getting better"), ("falling", "shrinking"), replace(palette.MODEL, marker="^")),
    (_("No local cases now"), ("stopped", "absent"), replace(palette.alternative(1), marker="D")),
)
_MOST_NAMED = 6
_FEWEST_IMPORTS_DRAWN = 0.3  # a log axis has no zero


def area_ranking_blocks(found: AllAreas) -> tuple[Block, ...]:
    ranked = sorted(found.fitted, key=lambda area: -area.rc.median)
    blocks: list[Block] = [Text(text, "finding") for text in _findings(ranked)]
    if ranked:
        blocks += [_chart(ranked), _table(ranked)]
    else:
        blocks.append(Text(_("No area could be fitted."), "warning"))
    return (*blocks, *skipped_blocks(found.skipped, _("Areas that could not be fitted")))


def skipped_blocks(skipped: Sequence[Skipped], title: str) -> tuple[Block, ...]:
    """Each reason's first sentence, the cause. The mend is given where that area is calibrated by itself."""
    rows = tuple((area.area, re.split(r"(?<=\.) ", area.reason)[0]) for area in skipped)
    return (Table(title, (Column(_("Area")), Column(_("Reason"))), rows),) if rows else ()


def _findings(ranked: Sequence[AreaSummary]) -> list[str]:
    active = [area for area in ranked if not area.no_transmission]
    groups = (
        (_("Transmission is getting worse in {areas}."), [a for a in ranked if a.course == "rising"]),
        (_("Local cases jumped in the last year in {areas}."), [a for a in ranked if a.course == "jumped"]),
        (_("Local cases are rising year after year in {areas}."), [a for a in ranked if a.course == "growing"]),
        (_("Transmission is getting better in {areas}."), [a for a in ranked if a.course == "falling"]),
        (_("Local cases are falling year after year in {areas}."), [a for a in ranked if a.course == "shrinking"]),
        (
            _("Local transmission sustains itself, or nearly, in {areas}: cutting imports may not be enough there."),
            [a for a in active if a.rc.median >= NEARLY_SUSTAINED],
        ),
        (
            _("Imports drive most cases in {areas}."),
            sorted((a for a in active if a.import_driven), key=lambda area: -area.imported),
        ),
        (_("There is no sign of local transmission now in {areas}."), [a for a in ranked if a.no_transmission]),
    )
    found = [message.format(areas=_named(areas)) for message, areas in groups if areas]
    courses = {area.course for area in ranked}
    if courses - {None} and courses.isdisjoint(_WORSE):
        found.insert(0, _("No area shows a clear rise in transmission."))
    return found


def _named(areas: Sequence[AreaSummary]) -> str:
    names = [area.area for area in areas]
    if len(names) > _MOST_NAMED:
        names[_MOST_NAMED - 1 :] = [_("{count} other areas").format(count=len(names) - _MOST_NAMED + 1)]
    return listed(names)


def _table(ranked: Sequence[AreaSummary]) -> Table:
    return Table(
        _("All areas, from the most local transmission to the least"),
        (
            Column(_("Area")),
            Column(_("Rc (90% range)"), Format.DECIMAL),
            Column(_("Transmission")),
            Column(_("Driven by")),
            Column(_("Local a year"), Format.CASES),
            Column(_("Imported a year"), Format.CASES),
            Column(_("Years")),
            Column(_("Method")),
        ),
        tuple(
            (
                a.area,
                a.rc,
                COURSE_NAMES[a.course],
                _DRIVER_NAMES[a.driver],
                a.local,
                a.imported,
                years_text(*a.periods),
                METHOD_NAMES[a.method],
            )
            for a in ranked
        ),
        note=_(
            "Rc is the number of new local cases that each case causes. Where the method is year by year, Rc is "
            "today's level and cases are the mean of the last three years. Telling which way transmission is going "
            "takes five years of data."
        ),
    )


def _chart(ranked: Sequence[AreaSummary]) -> Chart:
    series = [
        Series(
            name,
            tuple(max(area.imported, _FEWEST_IMPORTS_DRAWN) for area in areas),
            tuple(area.rc.median for area in areas),
            style,
            "points",
            labels=tuple(area.area for area in areas),
        )
        for name, courses, style in _GROUPS
        if (areas := [area for area in ranked if area.course in courses])
    ]
    note = _("Higher up, local transmission matters more. Further right, more cases are imported.")
    if any(area.imported < _FEWEST_IMPORTS_DRAWN for area in ranked):
        note += " " + _("Areas with no imports are drawn at the left edge.")
    return Chart(
        _("Imports against local transmission, by area"),
        Axis(_("Imported cases a year"), "log"),
        Axis(_("New local cases from each case (Rc)"), from_zero=True),
        tuple(series),
        (Guide("y", 1.0, _("Rc = 1")),),
        note=note,
    )
