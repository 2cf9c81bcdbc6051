"""The comparison in sentences and tables."""

import numpy as np

from malaria_planner.app.findings.fit_warnings import baseline_warnings
from malaria_planner.app.findings.plan_terms import measure_names, quoted, with_caveats, year_name, years_name
from malaria_planner.app.findings.quantities import warning_blocks
from malaria_planner.app.tasks.comparison import Compared, Comparison
from malaria_planner.base import numbers
from malaria_planner.base.language import _, listed
from malaria_planner.base.numbers import Band
from malaria_planner.io.document import Cell, Column, Format, Table, Text
from malaria_planner.models import checks
from malaria_planner.models.planning.actions import in_order

_CASES = ("local", "imported")
_NOTICEABLE = 0.5  # cases or deaths, over the whole plan
_BAND_TAIL = 0.05
_FURTHER = 1.05  # times an Rc that is above 1 already
_ADDED_RISK = 0.1  # a rise in the chance that Rc is above 1 that deserves a warning


def outcome_sentence(comparison: Comparison, row: Compared) -> str:
    usual = comparison.rows[0]
    own, against = row.outlook.bands["local"][-1], usual.outlook.bands["local"][-1]
    values = {"name": quoted(row.scenario.name), "year": year_name(comparison.baseline, comparison.horizon)}
    if not comparison.counts_people:
        sentence = _("{name}: new infections in {year} come to {share} of the population.")
        return sentence.format(share=numbers.significant(own.median), **values)
    if row is usual:
        return _("With business as usual, {outcome}.").format(outcome=_local_cases(own, values["year"]))
    averted = Band.of(comparison.averted(row, *_CASES))
    if max(abs(averted.low), abs(averted.high)) < _NOTICEABLE:
        return _("{name} makes no noticeable difference to cases by {year}.").format(**values)
    if abs(averted.median) < _NOTICEABLE:
        sentence = _("{name} most likely makes little difference by {year}. In a bad run of years it {effect}.")
        effect = _("averts up to {cases} cases") if averted.high > -averted.low else _("adds up to {cases} cases")
        return sentence.format(effect=effect.format(cases=numbers.cases(max(averted.high, -averted.low))), **values)
    if against.median:
        opening = _("With {name}, {outcome}, against {median} with business as usual.")
    elif against.high:
        opening = _("With {name}, {outcome}; business as usual gives up to {high}.")
    else:
        opening = _("With {name}, {outcome}; business as usual gives none.")
    figures = {"median": numbers.cases(against.median), "high": numbers.cases(against.high)}
    opening = opening.format(outcome=_local_cases(own, values["year"]), **figures, **values)
    return f"{opening} {_averted_sentence(comparison, row)}"


def _local_cases(band: Band, year: str) -> str:
    if band.median:
        text = _("local cases in {year} would be about {cases}")
    elif band.high:
        text = _("there would most likely be no local case in {year} (but up to {high})")
    else:
        text = _("there would very likely be no local case in {year}")
    return text.format(year=year, cases=numbers.with_span(band), high=numbers.cases(band.high))


def _averted_sentence(comparison: Comparison, row: Compared) -> str:
    cases, deaths = comparison.averted(row, *_CASES), comparison.averted(row, "deaths")
    sign = -1 if np.median(cases) < 0 else 1
    sentence = _("Cases averted over {years}: {cases}") if sign > 0 else _("Extra cases over {years}: {cases}")
    if sign * np.median(deaths) >= _NOTICEABLE:
        sentence += _("; deaths averted: {deaths}") if sign > 0 else _("; extra deaths: {deaths}")
    if (cost := cost_per_case(comparison, row)) is not None:
        sentence += _("; cost for each case averted: {cost}")
    return (sentence + ".").format(
        years=years_name(comparison.baseline, 1, comparison.horizon),
        cases=numbers.with_span(Band.of(sign * cases)),
        deaths=numbers.cases(sign * float(np.median(deaths))),
        cost=numbers.cases(cost.median) if cost else "",
    )


def cost_per_case(comparison: Comparison, row: Compared) -> Band | None:
    """None where there is no cost, or nothing is averted. The median alone where the band reaches no benefit."""
    cost, averted = comparison.cost(row), Band.of(comparison.averted(row, *_CASES))
    if cost is None or averted.median < _NOTICEABLE:
        return None
    middle = cost / averted.median
    return Band(middle, cost / averted.high, cost / averted.low) if averted.low > 0 else Band(middle, middle, middle)


def rc_warnings(comparison: Comparison) -> list[Text]:
    usual, *rows = comparison.rows
    base, warnings = comparison.baseline, []
    usual_rc, usual_risk = (
        np.median(usual.outlook.projection.rc, axis=1),
        (usual.outlook.projection.rc > 1).mean(axis=1),
    )
    if usual_rc[0] > 1:
        # Only years in which business as usual is above 1 count: a fall that it shares is not a lever's doing.
        below = [
            quoted(row.scenario.name)
            for row in rows
            if (np.median(row.outlook.projection.rc, axis=1)[usual_rc > 1] < 1).any()
        ]
        warning = _(
            "Rc is {rc} in {year} with business as usual. Above 1, transmission can go on even with no imports."
        )
        remedy = _("It falls below 1 with {names}.") if below else _("No scenario here brings it below 1 by itself.")
        figures = {"rc": _above_one(usual_rc[0]), "year": year_name(base, 1), "names": listed(below)}
        warnings.append(f"{warning} {remedy}".format(**figures))
    for row in rows:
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
                name=quoted(row.scenario.name),
                rc=_above_one(rc[year]),
                year=year_name(base, year + 1),
                usual=numbers.percent(usual_risk[year]),
                risk=numbers.percent(risk[year]),
            )
        )
    return [Text(warning, "warning") for warning in warnings]


def _above_one(rc: float) -> str:
    return _("just over 1") if rc < 1.005 else numbers.significant(rc)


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
        found += [Text(f"{quoted(row.scenario.name)}: {caution}", "warning") for caution in new]
    return found


def last_year_table(comparison: Comparison) -> Table:
    base = comparison.baseline
    measures = measure_names(base.setup.model)
    formats = {"rc": Format.DECIMAL, "per_1000": Format.DECIMAL}
    usual_format = Format.CASES if comparison.counts_people else Format.NUMBER
    note = _("Medians, with the central 90% in brackets.") if comparison.counts_people else ""
    if "per_1000" in measures:
        note += " " + _("Cases per 1,000 are local and imported together, for today's population at risk.")
    if base.ensemble.schedule:
        note += " " + _("Rc is the mean of its value in each month's climate.")
    return Table(
        _("Each scenario in {year}").format(year=year_name(base, comparison.horizon)),
        (Column(_("Scenario")), *(Column(name, formats.get(key, usual_format)) for key, name in measures.items())),
        tuple((row.scenario.name, *(row.outlook.bands[key][-1] for key in measures)) for row in comparison.rows),
        with_caveats(note, base, comparison.levers),
    )


def averted_table(comparison: Comparison) -> Table:
    base, usual = comparison.baseline, comparison.rows[0]
    headings = _("Local cases"), _("Deaths"), _("Cases averted"), _("Deaths averted")

    def cells(row: Compared) -> tuple[Cell, ...]:
        averted = [None if row is usual else Band.of(comparison.averted(row, *of)) for of in (_CASES, ("deaths",))]
        return row.scenario.name, row.outlook.totals["local"], row.outlook.totals["deaths"], *averted

    note = _("Cases averted are local and imported together; a negative number means more than with business as usual.")
    return Table(
        _("Totals over {years}").format(years=years_name(base, 1, comparison.horizon)),
        (Column(_("Scenario")), *(Column(heading, Format.CASES) for heading in headings)),
        tuple(map(cells, comparison.rows)),
        with_caveats(note, base, comparison.levers),
    )


def cost_table(comparison: Comparison) -> Table:
    base, rows = comparison.baseline, [row for row in comparison.rows if row.scenario.yearly_cost is not None]
    note = _("In the currency typed, paid in each year in which a lever acts, with no discounting.")
    return Table(
        _("Costs over {years}").format(years=years_name(base, 1, comparison.horizon)),
        (
            Column(_("Scenario")),
            Column(_("Cost a year"), Format.COUNT),
            Column(_("Cost in all"), Format.COUNT),
            Column(_("Cost for each case averted"), Format.CASES),
        ),
        tuple(
            (
                row.scenario.name,
                row.scenario.yearly_cost,
                comparison.cost(row),
                cost_per_case(comparison, row) or _("averts none"),
            )
            for row in rows
        ),
        with_caveats(note, base, (applied for row in rows for applied in row.outlook.levers)),
    )


def outcome_tables(comparison: Comparison) -> tuple[Table, ...]:
    totals = (averted_table(comparison), cost_table(comparison)) if comparison.counts_people else ()
    return last_year_table(comparison), *(table for table in totals if table.rows)


def plan_warnings(comparison: Comparison) -> tuple[Text, ...]:
    return *rc_warnings(comparison), *scenario_cautions(comparison)
