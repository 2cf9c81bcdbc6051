"""The province's tables: its areas in order, their strata, and the areas with no cases."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence

from malaria_planner.app.findings.maps import some_names
from malaria_planner.app.findings.province_terms import (
    AIM_NAMES,
    SHORT_AIM_NAMES,
    cases_name,
    count_text,
    either,
    period_text,
    quiet_name,
    quiet_text,
    rate_name,
    stratum_name,
    stratum_names,
)
from malaria_planner.app.tasks.priorities import ProvinceYear, Standing
from malaria_planner.base.language import _, ngettext, pgettext
from malaria_planner.base.numbers import whole
from malaria_planner.io.document import Cell, Column, Format, Table
from malaria_planner.io.graded import Graded
from malaria_planner.io.sparkline import Sparkline

_YEARS_IN_A_TREND = 10
_MOST_UNRANKED = 30
_QUIET_GROUPS = (1, 2, 3, 5)

COMPACT = ("cases", "last", "trend", "rate", "imported", "rc", "aim")
RANKED = ("cases", "last", "trend", "rate", "imported", "rc_range", "short_aim")
FULL = ("cases", "share", "last", "trend", "rate", "stratum", "quiet", "imported", "import_rate", "rc_range", "aim")
PRINTED = ("cases", "share", "last", "rate", "imported", "rc_range", "aim")
INDICATORS = ("cases", "rate", "stratum", "quiet", "imported", "import_rate", "deaths", "population")


def areas_table(found: ProvinceYear, keys: Sequence[str], areas: Sequence[Standing] | None = None) -> Table:
    """A column that is unknown for every area is left out."""
    province, areas = found.province, found.areas if areas is None else areas
    years = [year for year in province.periods if found.year - _YEARS_IN_A_TREND < year <= found.year]

    def trend(area: Standing) -> Cell:
        values = [area.history[year].cases if area.history[year].whole else None for year in years]
        return Sparkline(values) if sum(value is not None for value in values) > 2 else None

    def quiet(area: Standing) -> Cell:
        years = area.now.quiet_years
        return Graded(quiet_text(area.now), years) if years and area.now.never_seen else years

    offered: dict[str, tuple[str, Format, Callable[[Standing], Cell]]] = {
        "cases": (cases_name(province), Format.COUNT, lambda area: area.now.cases),
        "share": (pgettext("of the province's cases", "Share"), Format.PERCENT, lambda area: area.share),
        "last": (_("In {year}").format(year=found.last_period), Format.COUNT, lambda area: area.last.cases),
        "trend": (_("Since {year}").format(year=province.periods[years[0]]), Format.TEXT, trend),
        "rate": (_("Per 1,000"), Format.RATE, lambda area: area.now.per_1000),
        "stratum": (
            _("Stratum"),
            Format.TEXT,
            lambda area: (
                None if area.now.stratum is None else Graded(stratum_name(province, area.now.stratum), area.now.stratum)
            ),
        ),
        "quiet": (quiet_name(province), Format.COUNT, quiet),
        "imported": (_("Imported"), Format.COUNT, lambda area: area.now.imported),
        "import_rate": (_("Imported per 1,000"), Format.RATE, lambda area: area.now.imported_per_1000),
        "rc": (_("Rc"), Format.DECIMAL, lambda area: area.rc and area.rc.median),
        "rc_range": (_("Rc (90% range)"), Format.DECIMAL, lambda area: area.rc),
        "deaths": (_("Deaths"), Format.COUNT, lambda area: area.now.deaths),
        "population": (_("Population at risk"), Format.COUNT, lambda area: area.now.population),
        "aim": (_("Aim"), Format.TEXT, lambda area: area.aim and AIM_NAMES[area.aim]),
        "short_aim": (_("Aim"), Format.TEXT, lambda area: area.aim and SHORT_AIM_NAMES[area.aim]),
    }
    cells = {key: [offered[key][2](area) for area in areas] for key in keys}
    kept = [key for key in keys if key == "cases" or any(cell is not None for cell in cells[key])]
    if province.basis == "total":
        kept = [key for key in kept if key not in ("aim", "short_aim")]
    return Table(
        _("The areas in {year}, by what is at stake").format(year=period_text(found)),
        (Column(_("Area")), *(Column(*offered[key][:2]) for key in kept)),
        tuple(zip((area.name for area in areas), *(cells[key] for key in kept), strict=True)),
    )


def unranked_sentence(found: ProvinceYear) -> str:
    """Areas whose cases are unknown, which are neither ranked nor quiet."""
    names = [area.name for area in found.areas if area.now.cases is None]
    text = either(
        found.province,
        _("Not ranked, because the local cases are unknown: {areas}."),
        _("Not ranked, because the cases are unknown: {areas}."),
    )
    return text.format(areas=some_names(names, _MOST_UNRANKED)) if names else ""


def aims_note() -> str:
    return _(
        "Rc is the number of new local cases that each case causes, with single years smoothed out, unless it surged. "
        "The aim is to interrupt transmission where Rc is 0.5 or more, or at least half of the cases are local. "
        "Elsewhere it is to contain imports. Where there were no local cases, it is to prevent re-establishment."
    )


def strata_table(found: ProvinceYear) -> Table:
    province = found.province
    before = Counter(area.last.stratum for area in found.areas)
    has_last = any(area.last.stratum is not None for area in found.areas)
    rows = []
    for stratum in (*reversed(range(len(stratum_names(province)))), None):
        areas = [area for area in found.areas if area.now.stratum == stratum]
        if areas or stratum is not None or (has_last and before[None]):
            people = [area.now.population for area in areas if area.now.population is not None]
            cases = [area.now.cases for area in areas if area.now.cases is not None]
            sums = (sum(known) if known or not areas else None for known in (cases, people))
            rows.append((stratum_name(province, stratum), len(areas), *[before[stratum]] * has_last, *sums))
    headings = (
        _("Areas in {year}").format(year=found.period),
        *[_("Areas in {year}").format(year=found.last_period)] * has_last,
        cases_name(province),
        _("Population at risk"),
    )
    return Table(
        _("Areas in each stratum"),
        (Column(rate_name(province)), *(Column(heading, Format.COUNT) for heading in headings)),
        tuple(rows),
    )


def moves_sentences(found: ProvinceYear, most_named: int) -> list[str]:
    """Which areas changed stratum."""
    if not any(None not in (area.now.stratum, area.last.stratum) for area in found.areas):
        return []
    up = [area.name for area in found.areas if area.stratum_step > 0]
    down = [area.name for area in found.areas if area.stratum_step < 0]
    higher = ngettext(
        "{count} area moved to a higher stratum: {areas}.", "{count} areas moved to a higher stratum: {areas}.", len(up)
    )
    lower = ngettext(
        "{count} area moved to a lower stratum: {areas}.", "{count} areas moved to a lower stratum: {areas}.", len(down)
    )
    moves = [
        text.format(count=len(a), areas=some_names(a, most_named)) for text, a in ((higher, up), (lower, down)) if a
    ]
    return moves or [_("No area changed stratum since {year}.").format(year=found.last_period)]


def quiet_areas_table(found: ProvinceYear) -> Table | None:
    """All areas with no cases, in a row for each length of time that they have had none."""
    labels = ("1", "2", _("3 or 4"), _("5 or more"), _("Not known"))
    groups: defaultdict[int, list[Standing]] = defaultdict(list)
    for area in sorted(found.areas, key=lambda area: (-(area.now.imported or 0), area.name)):
        if area.now.cases == 0:
            years = area.now.quiet_years
            groups[sum(years >= least for least in _QUIET_GROUPS) - 1 if years else len(_QUIET_GROUPS)].append(area)

    def named(area: Standing) -> str:
        return f"{area.name} ({count_text(area.now.imported)})" if area.now.imported else area.name

    title = either(
        found.province, _("Areas with no local cases reported in {year}"), _("Areas with no cases reported in {year}")
    )
    rows = tuple((labels[at], whole(len(groups[at])), ", ".join(map(named, groups[at]))) for at in sorted(groups))
    has_imports = any(area.now.imported for areas in groups.values() for area in areas)
    note = _("Imported cases are in brackets. The more there are, the greater the risk that transmission returns.")
    columns = (Column(_("Years with none")), Column(_("Areas")), Column(_("Names")))
    return Table(title.format(year=found.period), columns, rows, note * has_imports) if rows else None
