"""Describes what was read from files, and what importing it would change."""

from __future__ import annotations

from collections.abc import Sequence

from malaria_planner.app.findings.interventions import programmes_table
from malaria_planner.app.findings.reported_cases import measures_in, period_name
from malaria_planner.app.project.importing import ImportDraft
from malaria_planner.app.project.programme_settings import ALL_AREAS
from malaria_planner.base.language import _, ngettext
from malaria_planner.base.numbers import whole
from malaria_planner.io.cases.merging import ChangedValue
from malaria_planner.io.cases.species_shares import has_species
from malaria_planner.io.cases.table import MEASURE_NAMES, CaseTable
from malaria_planner.io.climate import ClimateSeries
from malaria_planner.io.document import Column, Format, Table, Text
from malaria_planner.models.interventions.standard import STANDARD


def import_summary(found: ImportDraft) -> str:
    if found.failure:
        return _("Nothing can be imported yet. Select a column of your file to say what it holds, or fix the file.")
    if not found.is_ready:
        return _("The file can be read in more than one way. Please answer below; your answer is remembered.")
    areas, years = found.incoming.areas, [row.year for row in found.incoming.rows]
    sentences = []
    if years:
        several = ngettext("{count} area", "{count} areas", len(areas))
        text = _("{areas}, {years}. Figures found: {measures}.")
        sentences.append(
            text.format(
                measures=", ".join(MEASURE_NAMES[measure] for measure in measures_in(found.incoming.rows)),
                areas=areas[0] if len(areas) == 1 else several.format(count=whole(len(areas))),
                years=_("{first} to {last}").format(first=min(years), last=max(years))
                if len(set(years)) > 1
                else years[0],
            )
        )
    if has_species(found.incoming):
        sentences.append(_("Cases by species are kept too."))
    if count := len(found.programmes.keys() - {ALL_AREAS}):
        text = ngettext(
            "Today's programme is given for {count} area.", "Today's programme is given for {count} areas.", count
        )
        sentences.append(text.format(count=whole(count)))
    elif found.programmes:
        sentences.append(_("Today's programme is given for all areas at once."))
    if found.changes is not None and (years or not found.programmes):
        altered = sum(change.old is not None for change in found.changes)
        text = _("New values: {new}. Changed values: {altered}.")
        sentences.append(text.format(new=whole(len(found.changes) - altered), altered=whole(altered)))
    return " ".join(sentences)


_MOST_CHANGES_LISTED = 200


def imported_programme_table(found: ImportDraft) -> Table:
    return programmes_table({area or _("All areas"): own for area, own in found.programmes.items()}, STANDARD.values())


def whole_table(table: CaseTable) -> Table:
    measures = measures_in(table.rows)
    return Table(
        _("The table as understood"),
        (Column(_("Area")), Column(_("Year")), *(Column(MEASURE_NAMES[measure], Format.COUNT) for measure in measures)),
        tuple(
            (row.area, period_name(row), *map(row.value, measures)) for rows in table.by_area().values() for row in rows
        ),
    )


def import_changes_table(changes: Sequence[ChangedValue]) -> Table:
    """Altered values come before new ones."""
    listed = sorted(changes, key=lambda change: change.old is None)[:_MOST_CHANGES_LISTED]
    return Table(
        _("What this import changes"),
        (
            Column(_("Area")),
            Column(_("Year"), Format.YEAR),
            Column(_("What is counted")),
            Column(_("Now"), Format.COUNT),
            Column(_("Afterwards"), Format.COUNT),
        ),
        tuple((each.area, each.year, MEASURE_NAMES[each.measure], each.old, each.new) for each in listed),
        _("Changes not listed: {count}.").format(count=whole(len(changes) - len(listed)))
        if len(changes) > len(listed)
        else "",
    )


def climate_file_blocks(series: tuple[ClimateSeries, ...]) -> tuple[Text, Table]:
    columns = (
        Column(_("Area")),
        Column(_("Month")),
        Column(_("Temperature (°C)"), Format.DECIMAL),
        Column(_("Rainfall (mm a day)"), Format.DECIMAL),
    )
    rows = tuple(
        (each.area, f"{month.year}-{month.month:02}", month.temperature, month.rainfall)
        for each in series
        for month in each.months
    )
    text = _("{file} holds monthly climate data, not malaria cases. The climate model can use it.")
    return Text(text.format(file=series[0].file)), Table(
        _("Climate by month"), columns, rows, " ".join(series[0].notes)
    )
