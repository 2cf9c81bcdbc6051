"""Every area at once: where imports drive malaria, where local transmission does, and which way each is going."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

from malaria_planner.app.calibration import sentences
from malaria_planner.app.calibration.calibrate import METHOD_NAMES, Calibration, calibrate, calibration_inputs
from malaria_planner.app.calibration.records import area_counts, assumptions_of
from malaria_planner.app.calibration.settings import Method
from malaria_planner.app.memo import Memo
from malaria_planner.app.project import Project
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _, listed
from malaria_planner.base.numbers import Band
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.io import palette
from malaria_planner.io.document import Axis, Block, Chart, Column, Format, Guide, Series, Table, Text
from malaria_planner.models.checks import check_values
from malaria_planner.models.steady import fitting_of
from malaria_planner.models.yearly.trend import Course

Result = TypeVar("Result")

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
_WORSE: tuple[Course, ...] = ("rising", "jumped", "growing")
_GROUPS: tuple[tuple[str, tuple[Course | None, ...], palette.Style], ...] = (
    (_("Getting worse"), _WORSE, palette.LOCAL),
    (_("No clear change"), ("swinging", "level"), palette.BASELINE),
    (_("Not known"), (None,), replace(palette.UNCLASSIFIED, marker="s")),
    (_("Getting better"), ("falling", "shrinking"), replace(palette.MODEL, marker="^")),
    (_("No local cases now"), ("stopped", "absent"), replace(palette.alternative(1), marker="D")),
)
_RECENT_YEARS = 3
_MOST_NAMED = 6
_FEWEST_IMPORTS_DRAWN = 0.3  # a log axis has no zero
_NEARLY_SUSTAINED = 0.9


@dataclass(frozen=True)
class Skipped:
    area: str
    reason: str


@dataclass(frozen=True)
class AreaSummary:
    area: str
    years: str
    method: Method
    local: float
    imported: float
    rc: Band
    course: Course | None
    no_transmission: bool

    @classmethod
    def of(cls, fit: Calibration) -> "AreaSummary":
        recent = replace(fit.record, years=fit.record.years[-_RECENT_YEARS:])
        counts = (recent if fit.method == "yearly" else fit.record).average
        return cls(
            fit.area,
            sentences.years_text(fit),
            fit.method,
            counts.local,
            counts.imported,
            fit.estimate.rc,
            fit.trend.course if fit.trend else None,
            sentences.shows_no_transmission(fit),
        )

    @property
    def import_driven(self) -> bool:
        return not self.no_transmission and self.rc.median < 0.5 and self.imported > self.local

    @property
    def driver(self) -> str:
        if self.no_transmission:
            return _("Imports only") if self.imported else _("No cases")
        if self.rc.median >= _NEARLY_SUSTAINED or self.local >= _NEARLY_SUSTAINED * (self.local + self.imported):
            return _("Local transmission")
        return _("Mostly imports") if self.import_driven else _("Both")


@dataclass(frozen=True)
class AllAreas:
    fitted: tuple[AreaSummary, ...]
    skipped: tuple[Skipped, ...]


def each_area(
    project: Project, work: Callable[[Project, Progress], Result], progress: Progress = SILENT
) -> tuple[tuple[Result, ...], tuple[Skipped, ...]]:
    """An area that fails is listed with its reason and stops nothing. What would fail for all is raised once."""
    area_counts(project)
    fitting_of(project.model)
    check_values(project.model, assumptions_of(project).values)
    results, skipped = [], []
    by_area = project.cases.by_area()
    for done, (area, rows) in enumerate(by_area.items()):
        message = _("{area} ({number} of {count})").format(area=area, number=done + 1, count=len(by_area))
        part = progress.part(done / len(by_area), (done + 1) / len(by_area), message)
        part.report(0)
        try:
            results.append(work(replace(project, area=area, cases=replace(project.cases, rows=tuple(rows))), part))
        except PlannerError as error:
            skipped.append(Skipped(area, str(error)))
    return tuple(results), tuple(skipped)


_all_areas: Memo[AllAreas] = Memo(2)


def all_areas_inputs(project: Project) -> object:
    return calibration_inputs(replace(project, area=""))


def all_areas(project: Project, progress: Progress = SILENT) -> AllAreas:
    def summary(one: Project, part: Progress) -> AreaSummary:
        return AreaSummary.of(calibrate(one, part, compare=True))

    return _all_areas.get(all_areas_inputs(project), lambda: AllAreas(*each_area(project, summary, progress)), progress)


def all_areas_blocks(project: Project, progress: Progress = SILENT) -> tuple[Block, ...]:
    return blocks_of(all_areas(project, progress))


def blocks_of(found: AllAreas) -> tuple[Block, ...]:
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
            [a for a in active if a.rc.median >= _NEARLY_SUSTAINED],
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
            (a.area, a.rc, COURSE_NAMES[a.course], a.driver, a.local, a.imported, a.years, METHOD_NAMES[a.method])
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
