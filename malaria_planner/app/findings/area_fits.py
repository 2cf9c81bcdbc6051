"""The fits of many areas in one table, and the areas that could not be fitted."""

import re
from collections import defaultdict
from collections.abc import Sequence

from malaria_planner.app.findings.fit_sentences import METHOD_NAMES, years_text
from malaria_planner.app.findings.maps import some_names
from malaria_planner.app.tasks.all_areas import AllAreas, Skipped
from malaria_planner.base.language import _, pgettext
from malaria_planner.io.document import Block, Column, Format, Table, Text
from malaria_planner.models.yearly.trend import Course

COURSE_NAMES: dict[Course | None, str] = {
    "rising": _("Getting worse"),
    "falling": _("Getting better"),
    "jumped": _("Cases jumped"),
    "growing": _("Cases rising"),
    "shrinking": _("Cases falling"),
    "stopped": pgettext("transmission", "Stopped"),
    "absent": pgettext("transmission", "None seen"),
    "swinging": _("Up and down"),
    "level": pgettext("transmission", "Steady"),
    None: _("Not known"),
}


def area_fits_blocks(found: AllAreas) -> tuple[Block, ...]:
    rows = tuple(
        (a.area, a.local, a.imported, a.rc, COURSE_NAMES[a.course], years_text(*a.periods), METHOD_NAMES[a.method])
        for a in sorted(found.fitted, key=lambda area: (-area.local, -area.imported))
    )
    columns = (
        Column(_("Area")),
        Column(_("Local a year"), Format.CASES),
        Column(_("Imported a year"), Format.CASES),
        Column(_("Rc (90% range)"), Format.DECIMAL),
        Column(_("Transmission")),
        Column(_("Years")),
        Column(_("Method")),
    )
    note = _(
        "Rc is the number of new local cases that each case causes. Where the method is year by year, Rc is "
        "today's level and cases are the mean of the last three years. Telling which way transmission is going "
        "takes five years of data."
    )
    table = Table(_("The fit of each area, from the most local cases to the fewest"), columns, rows, note)
    return table if rows else Text(_("No area could be fitted."), "warning"), *map(
        Text, skipped_sentences(found.skipped)
    )


def skipped_sentences(skipped: Sequence[Skipped], most_named: int = 30) -> list[str]:
    """One for each cause."""
    names = defaultdict(list)
    for area in skipped:
        names[_cause(area)].append(area.area)
    text = _("The model could not be fitted to {areas}. {reason}")
    return [text.format(areas=some_names(areas, most_named), reason=reason) for reason, areas in names.items()]


def skipped_blocks(skipped: Sequence[Skipped], title: str) -> tuple[Block, ...]:
    rows = tuple((area.area, _cause(area)) for area in skipped)
    return (Table(title, (Column(_("Area")), Column(_("Reason"))), rows),) if rows else ()


def _cause(area: Skipped) -> str:
    """The reason's first sentence. The fix is given where that area is calibrated by itself."""
    return re.split(r"(?<=\.) ", area.reason)[0]
