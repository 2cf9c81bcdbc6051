"""Warnings and notes that go with a comparison of scenarios."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from malaria_planner.app.findings.fit_warnings import baseline_warnings
from malaria_planner.app.findings.interventions import rests_on_spraying, spraying_request, treatment_request
from malaria_planner.app.findings.plan_terms import row_name, year_name
from malaria_planner.app.findings.quantities import warning_blocks
from malaria_planner.app.findings.stopping_danger import unknown_danger
from malaria_planner.app.tasks.comparison import Compared, Comparison
from malaria_planner.base import numbers
from malaria_planner.base.language import _, labelled, listed, quoted
from malaria_planner.io.document import Text
from malaria_planner.models import checks
from malaria_planner.models.planning.actions import in_order

_BAND_TAIL = 0.05
_FURTHER = 1.05  # times an Rc that is above 1 already
_ADDED_RISK = 0.1  # a rise in the chance that Rc is above 1 that deserves a warning


def plan_warnings(comparison: Comparison) -> tuple[Text, ...]:
    """For a document, in which stopping vector control is a finding of its own."""
    others = replace(comparison, rows=tuple(row for row in comparison.rows if not comparison.only_stops(row)))
    found = (*rc_warnings(others), *programme_warnings(comparison, comparison.rows), *scenario_cautions(comparison))
    return tuple(dict.fromkeys(found))


def programme_warnings(comparison: Comparison, rows: Sequence[Compared]) -> list[Text]:
    """What these scenarios need to know about today's programme."""
    start, levers = comparison.start, [applied for row in rows for applied in row.outlook.levers]
    found = list(spraying_request(start) if rests_on_spraying(start, levers) else ())
    found += treatment_request(start, levers)
    if any(map(comparison.only_stops, rows)) and (unknown := unknown_danger(start)):
        found.insert(0, Text(unknown, "warning"))
    for each in dict.fromkeys(filter(None, map(start.intervention, levers))):
        if not start.situation.today.allows(each):
            text = _("{name}: no effect here, as the area is not marked as having few, fixed breeding sites.")
            found.append(Text(text.format(name=each.label), "warning"))
    return found


def rc_warnings(comparison: Comparison, only: Compared | None = None) -> list[Text]:
    """Of business as usual, and of every scenario or `only` that one."""
    usual, *rows = comparison.rows
    base, warnings = comparison.baseline, []
    usual_rc, usual_risk = (
        np.median(usual.outlook.projection.rc, axis=1),
        (usual.outlook.projection.rc > 1).mean(axis=1),
    )
    if usual_rc[0] > 1:
        # Only years in which business as usual is above 1 count: a fall that it shares is not a lever's doing.
        below = [
            quoted(row_name(comparison, row))
            for row in rows
            if (np.median(row.outlook.projection.rc, axis=1)[usual_rc > 1] < 1).any()
        ]
        warning = _(
            "Rc is {rc} in {year} with business as usual. Above 1, transmission can go on even with no imports."
        )
        remedy = _("It falls below 1 with {names}.") if below else _("No scenario here brings it below 1 by itself.")
        figures = {"rc": _above_one(usual_rc[0]), "year": year_name(base, 1), "names": listed(below)}
        warnings.append(f"{warning} {remedy}".format(**figures))
    for row in (row for row in rows if only in (None, row)):
        rc, risk = np.median(row.outlook.projection.rc, axis=1), (row.outlook.projection.rc > 1).mean(axis=1)
        if (further := (usual_rc > 1) & (rc >= _FURTHER * usual_rc)).any():
            year = int(np.where(further, rc, 0).argmax())
            warning = _("{name} takes Rc further above 1, to {rc} in {year}.")
        elif (crossed := (rc > 1) & (usual_rc <= 1)).any():
            year = int(crossed.argmax())
            warning = _("{name} takes Rc above 1, to {rc} in {year}: outbreaks would grow even with no imports.")
            if usual_rc[0] > 1:
                warning = _("{name} keeps Rc above 1 for longer: it is still {rc} in {year}.")
        elif (added := np.where(rc <= 1, risk - usual_risk, 0)).max() >= _ADDED_RISK:
            year = int(added.argmax())
            warning = _("{name} raises the chance that Rc is above 1 in {year} from {usual} to {risk}.")
        else:
            continue
        warnings.append(
            warning.format(
                name=quoted(row_name(comparison, row)),
                rc=_above_one(rc[year]),
                year=year_name(base, year + 1),
                usual=numbers.percent(usual_risk[year]),
                risk=numbers.percent(risk[year]),
            )
        )
    return [Text(warning, "warning") for warning in warnings]


def _above_one(rc: float) -> str:
    """Never rounded down to 1."""
    return numbers.significant(max(rc, 1.01))


def response_notes(comparison: Comparison) -> list[Text]:
    """Why a scenario that stops spraying can have fewer cases than the danger of stopping."""
    if not (comparison.baseline.ensemble.drift and any(map(comparison.only_stops, comparison.rows))):
        return []
    note = _("Scenarios assume that the programme still responds to outbreaks. With no response, stopping is worse.")
    return [Text(note, "note")]


def range_notes(comparison: Comparison) -> list[Text]:
    """Why the upper ends are so high, where they are."""
    rc = comparison.rows[0].outlook.projection.rc[-1]
    if not (comparison.baseline.ensemble.drift and _BAND_TAIL <= (risk := float((rc > 1).mean())) < 0.5):
        return []
    note = _(
        "The ranges widen because transmission can drift, as it has before. With business as usual the chance that "
        "Rc is above 1 in {year} is {risk}, and those simulations hold large outbreaks."
    )
    year = year_name(comparison.baseline, comparison.horizon)
    return [Text(note.format(year=year, risk=numbers.percent(risk)), "note")]


def scenario_cautions(comparison: Comparison) -> list[Text]:
    """Doubts about the fit, and where a scenario leaves the range that its model was made for."""
    setup = comparison.baseline.setup
    found = list(warning_blocks(baseline_warnings(comparison.baseline)))
    already = checks.cautions(setup.model, setup.parameters)
    for row in comparison.rows[1:]:
        parameters = dict(setup.parameters)
        for applied in in_order(row.outlook.levers):
            parameters = {name: float(value) for name, value in applied.moved(setup.model, parameters).items()}
        new = [caution for caution in checks.cautions(setup.model, parameters) if caution not in already]
        found += [Text(labelled(quoted(row_name(comparison, row)), caution), "warning") for caution in new]
    return found
