"""How far the findings move with what had to be assumed, and which of them do not."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from malaria_planner.app.calibration import outlook
from malaria_planner.app.calibration.areas import COURSE_NAMES
from malaria_planner.app.calibration.assumable import recovery_parameter
from malaria_planner.app.calibration.calibrate import Calibration, calibrate, calibration_inputs, with_method
from malaria_planner.app.calibration.records import LEAST_DETECTED
from malaria_planner.app.calibration.sentences import rc_text
from malaria_planner.app.data.settings import UNCLASSIFIED_RULES, UnclassifiedRule
from malaria_planner.app.memo import Memo
from malaria_planner.app.project import Project
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _, listed
from malaria_planner.base.numbers import Band, percent, significant
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.io.document import Block, Cell, Column, Format, Table, Text
from malaria_planner.models.steady import fitting_of

_RULE_NAMES: dict[UnclassifiedRule, str] = {
    "proportional": _("Unclassified cases shared out"),
    "local": _("Unclassified cases all local"),
    "imported": _("Unclassified cases all imported"),
    "drop": _("Unclassified cases left out"),
}
_FATE_NAMES: dict[outlook.Fate, str] = {
    "fades": _("Fades out"),
    "probably fades": _("Probably fades"),
    "probably persists": _("Probably persists"),
    "persists": _("Persists"),
}
_HARDLY_MOVES = 0.1  # of Rc


@dataclass(frozen=True)
class Variant:
    label: str
    rc: Band
    transmission: float
    imported_share: float  # of infections, detected or not
    course: str


@dataclass(frozen=True)
class Robustness:
    fit: Calibration
    variants: tuple[Variant, ...]  # the first is as assumed
    without_answer: tuple[str, ...]


_results: Memo[Robustness] = Memo(4)


def robustness(project: Project, progress: Progress = SILENT) -> Robustness:
    return _results.get(calibration_inputs(project), lambda: _refit(project, progress), progress)


def _refit(project: Project, progress: Progress) -> Robustness:
    fit = calibrate(project, progress.part(0, 0.1))
    changes = list(_changes(with_method(project, fit.method), fit))
    variants, without_answer = [_variant(_("As assumed"), fit)], []
    for done, (label, changed) in enumerate(changes, 1):
        part = progress.part(done / (len(changes) + 1), (done + 1) / (len(changes) + 1), label)
        try:
            variants.append(_variant(label, calibrate(changed, part)))
        except PlannerError:
            without_answer.append(label)
    return Robustness(fit, tuple(variants), tuple(without_answer))


def _changes(project: Project, fit: Calibration) -> Iterator[tuple[str, Project]]:
    settings, model = project.calibration, project.model
    local, imported = (
        max(share / 2, LEAST_DETECTED) for share in (settings.detected_local, settings.detected_imported)
    )
    detections = [(_("{local} of local infections detected"), local, settings.detected_imported)]
    if fit.record.average.imported > 0 and model.arrivals:
        detections.append((_("{imported} of imported infections detected"), settings.detected_local, imported))
        detections.append((_("{local} of local and {imported} of imported detected"), local, imported))
    for label, of_local, of_imported in detections:
        changed = replace(settings, detected_local=of_local, detected_imported=of_imported)
        yield (
            label.format(local=percent(of_local), imported=percent(of_imported)),
            replace(project, calibration=changed),
        )

    recovery, own = recovery_parameter(model), settings.assumed.get(model.name, {})
    for factor in (3, 2 / 3):
        rate = fit.setup.parameters[recovery.name] * factor
        label = _("Infectious for {time} {unit}")
        label = label.format(time=significant(recovery.shown_as.shown(rate)), unit=recovery.shown_as.unit)
        yield label, project.with_assumed(own | {recovery.name: rate})

    if any(row.unclassified for row in project.cases.rows_of(project.area)):
        for rule in UNCLASSIFIED_RULES:
            if rule != project.data.unclassified:
                yield _RULE_NAMES[rule], replace(project, data=replace(project.data, unclassified=rule))


def _variant(label: str, fit: Calibration) -> Variant:
    return Variant(
        label,
        fit.estimate.rc,
        fit.setup.parameters[fitting_of(fit.record.model).transmission[0]],
        fit.record.assumptions.imported_share_of_infections(fit.record.average),
        COURSE_NAMES[fit.trend.course] if fit.trend and fit.method == "yearly" else "",
    )


def robustness_blocks(project: Project, progress: Progress = SILENT) -> tuple[Block, ...]:
    found = robustness(project, progress)
    blocks: list[Block] = [Text(_rc_sentence(found), "finding"), *map(Text, _what_holds(found))]
    if found.without_answer:
        blocks.append(
            Text(_("No fit exists with: {changes}.").format(changes=_labels(found.without_answer)), "warning")
        )
    return (*blocks, _table(found))


def _labels(labels: Sequence[str]) -> str:
    return listed(f"“{label}”" for label in labels)


def _rc_sentence(found: Robustness) -> str:
    lowest, *_others, highest = sorted(variant.rc.median for variant in (*found.variants, found.variants[0]))
    if rc_text(lowest) == rc_text(highest):
        message = _("Rc in {area} stays at {low} under every other assumption tried.")
    else:
        message = _("Under the other assumptions tried, Rc in {area} lies between {low} and {high}.")
    return message.format(area=found.fit.area, low=rc_text(lowest), high=rc_text(highest))


def _what_holds(found: Robustness) -> Iterator[str]:
    assumed, *others = found.variants
    still = [v.label for v in others if abs(v.rc.median - assumed.rc.median) <= _HARDLY_MOVES * assumed.rc.median]
    if still and len(still) < len(others):
        yield _("Rc moves by less than a tenth with: {changes}.").format(changes=_labels(still))
    if found.fit.record.model.arrivals:
        if crossing := [v.label for v in others if (v.rc.median < 1) != (assumed.rc.median < 1)]:
            message = _("Moves: whether cases would fade out without imports. The answer changes with: {changes}.")
            yield message.format(changes=_labels(crossing))
        elif assumed.rc.median < 1:
            yield _("Does not move: the central Rc stays below 1, so cases would fade out without imports.")
        else:
            yield _("Does not move: the central Rc stays above 1, so cases would persist without imports.")
    if assumed.course:
        if turning := [v.label for v in others if v.course != assumed.course]:
            message = _("Moves: the course of transmission (“{course}”). It reads differently with: {changes}.")
            yield message.format(course=assumed.course, changes=_labels(turning))
        else:
            yield _("Does not move: the course of transmission (“{course}”).").format(course=assumed.course)


def _table(found: Robustness) -> Table:
    model = found.fit.record.model
    symbol = model.parameter[fitting_of(model).transmission[0]].symbol
    columns: list[tuple[Column, list[Cell]]] = [
        (Column(_("Assumption")), [v.label for v in found.variants]),
        (Column(_("Rc (90% range)"), Format.DECIMAL), [v.rc for v in found.variants]),
        (Column(symbol, Format.NUMBER), [v.transmission for v in found.variants]),
    ]
    if model.arrivals:
        fates: list[Cell] = [_FATE_NAMES[outlook.fate_without_imports(v.rc)] for v in found.variants]
        columns.append((Column(_("Imported share"), Format.PERCENT), [v.imported_share for v in found.variants]))
        columns.append((Column(_("Without imports")), fates))
    if found.variants[0].course:
        columns.append((Column(_("Transmission")), [v.course for v in found.variants]))
    return Table(
        _("How far the findings for {area} move with the assumptions").format(area=found.fit.area),
        tuple(column for column, _cells in columns),
        tuple(zip(*(cells for _column, cells in columns), strict=True)),
        note=_(
            "Each row is a fresh fit with one change. The imported share is of all infections in the years used, "
            "detected or not."
        ),
    )
