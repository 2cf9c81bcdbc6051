"""The weeks, months or quarters as they were reported."""

from collections.abc import Sequence

from malaria_planner.base.language import _
from malaria_planner.io.cases.table import MEASURE_NAMES, MEASURES
from malaria_planner.io.cases.timeline import PeriodRow
from malaria_planner.io.document import Column, Format, Table


def periods_table(periods: Sequence[tuple[str, PeriodRow]]) -> Table:
    measures = [each for each in MEASURES if any(period.values[each] is not None for _area, period in periods)]
    counts = (Column(MEASURE_NAMES[measure], Format.COUNT) for measure in measures)
    return Table(
        _("The periods as reported"),
        (Column(_("Area")), Column(_("From")), Column(_("To")), *counts),
        tuple(
            (
                area,
                period.start.isoformat() if period.start else str(period.year),
                period.end.isoformat() if period.end else str(period.year + 1),
                *(period.values[measure] for measure in measures),
            )
            for area, period in periods
        ),
    )
