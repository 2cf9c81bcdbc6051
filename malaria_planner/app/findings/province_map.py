"""The province's map, in each of its colourings. The classes are the same in every year."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

from malaria_planner.app.findings.fit_sentences import rc_text
from malaria_planner.app.findings.maps import MapValue, Scale, map_or_bars
from malaria_planner.app.findings.province_terms import (
    AIM_NAMES,
    cases_name,
    change_text,
    count_text,
    either,
    period_text,
    quiet_name,
    quiet_text,
    rate_name,
    rate_text,
    stratum_name,
)
from malaria_planner.app.project.province_settings import Colouring
from malaria_planner.app.tasks.atlas import Atlas
from malaria_planner.app.tasks.priorities import CHANGES, ProvinceYear, Standing
from malaria_planner.app.tasks.province import Province
from malaria_planner.base.language import _, pgettext
from malaria_planner.base.numbers import percent, whole, with_span
from malaria_planner.io import palette
from malaria_planner.io.document import AreaMap, Axis, MapClass, RankChart

_SHARE_BREAKS = (0.25, 0.5, 0.75)
_RC_BREAKS = (0.25, 0.5, 0.75, 1.0)
_QUIET_BREAKS = (1, 2, 3, 5)


@dataclass(frozen=True)
class _Scheme:
    """`read` gives an area's class and value, and `write` that value in words."""

    classes: tuple[MapClass, ...]
    read: Callable[[Standing], tuple[int | None, float | None]]
    write: Callable[[Standing], str]
    axis: Axis


@lru_cache(maxsize=4)  # this and each scheme look at every year, which a slider must not wait for
def colourings(province: Province) -> dict[Colouring, str]:
    """Those that these data can give, by name."""
    figures = [one for history in province.areas.values() for one in history.values()]
    is_split, has_rates = province.basis == "local", any(one.per_1000 is not None for one in figures)
    names: dict[Colouring, str | None] = {
        "cases": cases_name(province),
        "all_cases": _("All cases") if is_split else None,
        "per_1000": rate_name(province) if has_rates else None,
        "stratum": _("Stratum") if has_rates else None,
        "imported": _("Share imported") if is_split else None,
        "change": _("Change from the year before") if len(province.periods) > 1 else None,
        "quiet_years": quiet_name(province),
        "rc": _("Transmission (Rc)") if is_split and province.level == 0 else None,
    }
    return {key: name for key, name in names.items() if name}


def province_map(found: ProvinceYear, atlas: Atlas, colouring: Colouring) -> AreaMap | RankChart:
    """A colouring that the data cannot give falls back on the cases."""
    name, scheme = _named_scheme(found.province, colouring)
    if atlas.outlines:  # the areas with the most cases are named, whatever the colours show
        readings = [MapValue(area.name, scheme.read(area)[0], area.now.cases) for area in found.areas]
    else:
        readings = [MapValue(area.name, *scheme.read(area), written=scheme.write(area)) for area in found.areas]
    title = _("{measure}, {year}").format(measure=name, year=period_text(found))
    unknown = _("Not fitted") if colouring == "rc" and "rc" in colourings(found.province) else _("Unknown")
    return map_or_bars(atlas, title, scheme.classes, readings, scheme.axis, unknown=unknown)


@lru_cache(maxsize=16)
def _named_scheme(province: Province, colouring: Colouring) -> tuple[str, _Scheme]:
    names = colourings(province)
    colouring = colouring if colouring in names else "cases"
    name = names[colouring]
    figures = [one for history in province.areas.values() for one in history.values()]
    match colouring:
        case "cases" | "all_cases":
            measure = "cases" if colouring == "cases" else "total"
            return name, _scaled(Scale.of_counts(getattr(one, measure) for one in figures), measure, count_text, name)
        case "per_1000":
            return name, _scaled(Scale.of_rates(one.per_1000 for one in figures), "per_1000", rate_text, name)
        case "stratum":
            title = either(province, _("Stratum (local cases per 1,000)"), _("Stratum (cases per 1,000)"))
            return title, _Scheme(
                Scale(province.breaks).classes,
                lambda area: (area.now.stratum, area.now.per_1000),
                lambda area: rate_text(area.now.per_1000),
                Axis(rate_name(province)),
            )
        case "imported":
            return name, _imported_shares()
        case "change":
            return name, _changes(province)
        case "quiet_years":
            return name, _quiet_years(name)
        case "rc":
            title = _("New local cases from each case (Rc)")
            return title, _receptivity(title)


def _scaled(scale: Scale, measure: str, write: Callable[[float | None], str], name: str) -> _Scheme:
    def read(area: Standing) -> tuple[int | None, float | None]:
        value = getattr(area.now, measure)
        return scale.group(value), value

    return _Scheme(scale.classes, read, lambda area: write(getattr(area.now, measure)), Axis(name))


def _imported_shares() -> _Scheme:
    def read(area: Standing) -> tuple[int | None, float | None]:
        if (share := area.now.imported_share) is None:
            return 0 if area.now.local == area.now.imported == 0 else None, None
        return 1 + bisect_right(_SHARE_BREAKS, share), share

    def write(area: Standing) -> str:
        return percent(area.now.imported_share or 0)

    labels = (_("No cases"), *Scale(_SHARE_BREAKS).labelled(percent)[1:])
    shades = (palette.NONE_SHADE, *palette.ramp(4, palette.BLUES))
    return _Scheme(tuple(map(MapClass, labels, shades)), read, write, Axis(_("Share imported"), "percent"))


def _changes(province: Province) -> _Scheme:
    def read(area: Standing) -> tuple[int | None, float | None]:
        if area.change is None:
            return None, None
        return len(CHANGES) if area.now.compared == (0, 0) else CHANGES.index(area.change), area.rise

    def write(area: Standing) -> str:
        return f"+{whole(area.rise)}" if area.rise > 0 else whole(area.rise)

    lower, higher = pgettext("cases, against last year", "Lower"), pgettext("cases, against last year", "Higher")
    labels = (_("Half or less"), lower, _("No clear change"), higher, _("Double or more"), _("None in either year"))
    axis = Axis(either(province, _("Change in local cases"), _("Change in cases")))
    return _Scheme(tuple(map(MapClass, labels, (*palette.CHANGE_SHADES, palette.NONE_SHADE))), read, write, axis)


def _quiet_years(name: str) -> _Scheme:
    def read(area: Standing) -> tuple[int | None, float | None]:
        years = area.now.quiet_years
        return None if years is None else bisect_right(_QUIET_BREAKS, years), years

    labels = (_("Cases this year"), _("1 year"), _("2 years"), _("3 or 4 years"), _("5 years or more"))
    classes = tuple(map(MapClass, labels, (*palette.ramp(5)[3::-1], palette.NONE_SHADE)))
    return _Scheme(classes, read, lambda area: quiet_text(area.now), Axis(name))


def _receptivity(name: str) -> _Scheme:
    def read(area: Standing) -> tuple[int | None, float | None]:
        if area.now.stratum == 0:  # with no case to measure it by, Rc is little more than the fit's assumption
            return 0, None
        if area.rc is None:
            return None, None
        return 1 + bisect_right(_RC_BREAKS, area.rc.median), area.rc.median

    def write(area: Standing) -> str:
        return with_span(area.rc, rc_text) if area.rc else ""

    none, *others = Scale(_RC_BREAKS).classes
    return _Scheme((MapClass(_("No local cases"), none.shade), *others), read, write, Axis(name))


def figures_text(found: ProvinceYear, name: str) -> str:
    """Shown under the pointer. It is written only then, as writing all areas' would hold up the slider."""
    area = next(area for area in found.areas if area.name == name)
    province, now = found.province, area.now
    cases = count_text(now.cases) if now.cases is not None else _("Unknown")
    lines = {
        cases_name(province): _("{count} (incomplete)").format(count=cases)
        if now.cases is not None and not now.whole
        else cases,
        pgettext("from last year", "Change"): change_text(now.compared, found.last_period),
        _("All cases"): now.total is not None and now.cases is None and whole(now.total),
        rate_name(province): now.per_1000 and rate_text(now.per_1000),
        _("Stratum"): now.stratum and stratum_name(province, now.stratum),
        quiet_name(province): now.quiet_years and quiet_text(now),
        _("Imported cases"): now.imported is not None and whole(now.imported),
        _("Share imported"): now.imported_share is not None and percent(now.imported_share),
        _("Rc"): area.rc and with_span(area.rc, rc_text),
        _("Aim"): area.aim and AIM_NAMES[area.aim],
    }
    line = _("{label}: {value}")
    return "\n".join(line.format(label=label, value=value) for label, value in lines.items() if value)
