"""How far the findings move with what had to be assumed, and which of them do not."""

from collections.abc import Iterator, Sequence

from malaria_planner.app.findings.area_fits import COURSE_NAMES
from malaria_planner.app.findings.fit_sentences import rc_text
from malaria_planner.app.project.data_rules import UnclassifiedRule
from malaria_planner.app.tasks.assumable import recovery_parameter
from malaria_planner.app.tasks.implications import Fate, fate_without_imports
from malaria_planner.app.tasks.robustness import Alternative, Robustness
from malaria_planner.base.language import _, listed, quoted
from malaria_planner.base.numbers import percent, significant
from malaria_planner.io.document import Block, Cell, Column, Format, Table, Text
from malaria_planner.models.steady import fitting_of

_RULE_NAMES: dict[UnclassifiedRule, str] = {
    "proportional": _("Unclassified cases shared out"),
    "local": _("Unclassified cases all local"),
    "imported": _("Unclassified cases all imported"),
    "drop": _("Unclassified cases left out"),
}
_FATE_NAMES: dict[Fate, str] = {
    "fades": _("Fades out"),
    "probably fades": _("Probably fades"),
    "probably persists": _("Probably persists"),
    "persists": _("Persists"),
}
_HARDLY_MOVES = 0.1  # of Rc


def alternative_name(alternative: Alternative) -> str:
    inputs = alternative.inputs
    if alternative.kind == "unclassified":
        return _RULE_NAMES[inputs.rules.unclassified]
    if alternative.kind == "treatment":
        return _("No prompt treatment") if alternative.detail == "none" else _("The best treatment")
    if alternative.kind == "infectious_time":
        recovery = recovery_parameter(inputs.model)
        time = significant(recovery.shown_as.shown(inputs.assumed[recovery.name]))
        return _("Infectious for {time} {unit}").format(time=time, unit=recovery.shown_as.unit)
    name = {
        "as_assumed": _("As assumed"),
        "local_detected": _("{local} of local infections detected"),
        "imported_detected": _("{imported} of imported infections detected"),
        "both_detected": _("{local} of local and {imported} of imported detected"),
    }[alternative.kind]
    return name.format(
        local=percent(inputs.settings.detected_local), imported=percent(inputs.settings.detected_imported)
    )


def other_assumption_blocks(found: Robustness) -> tuple[Block, ...]:
    blocks: list[Block] = [Text(_rc_sentence(found), "finding"), *map(Text, _what_holds(found))]
    if found.without_answer:
        blocks.append(
            Text(_("No fit exists with: {changes}.").format(changes=_labels(found.without_answer)), "warning")
        )
    return (*blocks, _table(found))


def _labels(alternatives: Sequence[Alternative]) -> str:
    return listed(quoted(alternative_name(each)) for each in alternatives)


def _rc_sentence(found: Robustness) -> str:
    lowest, *_others, highest = sorted(variant.rc.median for variant in (*found.variants, found.variants[0]))
    if found.fit.only_relapses and not highest:
        message = _("Relapses alone explain the local cases in {area} under every other assumption tried.")
    elif rc_text(lowest) == rc_text(highest):
        message = _("Rc in {area} stays at {low} under every other assumption tried.")
    else:
        message = _("Under the other assumptions tried, Rc in {area} lies between {low} and {high}.")
    return message.format(area=found.fit.area, low=rc_text(lowest), high=rc_text(highest))


def _what_holds(found: Robustness) -> Iterator[str]:
    assumed, *others = found.variants
    still = [v.alternative for v in others if abs(v.rc.median - assumed.rc.median) <= _HARDLY_MOVES * assumed.rc.median]
    if still and len(still) < len(others):
        yield _("Rc moves by less than a tenth with: {changes}.").format(changes=_labels(still))
    if found.fit.record.model.arrivals:
        if crossing := [v.alternative for v in others if (v.rc.median < 1) != (assumed.rc.median < 1)]:
            message = _("Moves: whether cases would fade out without imports. The answer changes with: {changes}.")
            yield message.format(changes=_labels(crossing))
        elif assumed.rc.median < 1:
            yield _(
                "Does not move: the central Rc stays below 1. "
                "Without imports, cases would fade out while today's control goes on."
            )
        else:
            yield _("Does not move: the central Rc stays above 1, so cases would persist without imports.")
    if assumed.course:
        if turning := [v.alternative for v in others if v.course != assumed.course]:
            message = _("Moves: the course of transmission (“{course}”). It reads differently with: {changes}.")
            yield message.format(course=COURSE_NAMES[assumed.course], changes=_labels(turning))
        else:
            yield _("Does not move: the course of transmission (“{course}”).").format(
                course=COURSE_NAMES[assumed.course]
            )


def _table(found: Robustness) -> Table:
    model = found.fit.record.model
    symbol = model.parameter[fitting_of(model).transmission[0]].symbol
    columns: list[tuple[Column, list[Cell]]] = [
        (Column(_("Assumption")), [alternative_name(v.alternative) for v in found.variants]),
        (Column(_("Rc (90% range)"), Format.DECIMAL), [v.rc for v in found.variants]),
        (Column(symbol, Format.NUMBER), [v.transmission for v in found.variants]),
    ]
    if model.arrivals:
        fates: list[Cell] = [_FATE_NAMES[fate_without_imports(v.rc)] for v in found.variants]
        columns.append((Column(_("Imported share"), Format.PERCENT), [v.imported_share for v in found.variants]))
        columns.append((Column(_("Without imports")), fates))
    if found.variants[0].course:
        columns.append((Column(_("Transmission")), [COURSE_NAMES[v.course] for v in found.variants]))
    return Table(
        _("How far the findings for {area} move with the assumptions").format(area=found.fit.area),
        tuple(column for column, _cells in columns),
        tuple(zip(*(cells for _column, cells in columns), strict=True)),
        note=_(
            "Each row is a fresh fit with one change. The imported share is of all infections in the years used, "
            "detected or not."
        ),
    )
