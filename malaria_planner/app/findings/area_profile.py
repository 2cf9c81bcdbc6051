"""Half a page on one area of the province: what happened, what it calls for, and a chart."""

from __future__ import annotations

from dataclasses import replace

from malaria_planner.app.findings.fit_results import rc_chart
from malaria_planner.app.findings.fit_sentences import rc_text
from malaria_planner.app.findings.province_summary import so_far_count, trend_chart
from malaria_planner.app.findings.province_terms import (
    cases_name,
    change_text,
    count_text,
    rate_name,
    rate_text,
    stratum_name,
)
from malaria_planner.app.tasks.calibration import Calibration
from malaria_planner.app.tasks.priorities import ProvinceYear, Standing
from malaria_planner.base.language import _, ngettext
from malaria_planner.base.numbers import percent, span, whole
from malaria_planner.io.document import Block, KeyFigure, KeyFigures, Panels, Text

_MANY_IMPORTS = 0.2  # of an area's cases


def area_profile(
    found: ProvinceYear, area: Standing, fit: Calibration | None, warnings: list[str], shares_out: bool
) -> list[Block]:
    """`shares_out` says that the fit divides unclassified cases between local and imported."""
    note = ""
    title = _("Cases and transmission in {area}") if fit and fit.yearly else _("Cases in {area}")
    charts = [replace(trend_chart(found, area.history, _("Reported cases") if fit and fit.yearly else ""), note="")]
    if fit and fit.yearly:
        if shares_out and any(figures.much_unclassified for figures in area.history.values()):
            note = _("For Rc, unclassified cases are shared out between local and imported.")
        rc = rc_chart(fit, fit.yearly)
        unnamed = tuple(replace(series, name="") for series in rc.series[-1:])
        charts.append(
            replace(
                rc, title=_("Each year's own Rc, with its 90% range"), y=replace(rc.y, label=_("Rc")), series=unnamed
            )
        )
    return [
        Text(area.name, "heading"),
        _figures(found, area, fit),
        *([Text(reading)] if (reading := area_reading(found, area)) else []),
        *(Text(text, "warning") for text in warnings),
        Panels(title.format(area=area.name), tuple(charts), note),
    ]


def area_reading(found: ProvinceYear, area: Standing) -> str:
    """What it calls for and why, and any news. Empty where the data cannot tell."""
    aim = _aim(area) if found.province.basis == "local" else ""
    return " ".join(filter(None, (aim, _news(found, area), so_far_count(found, area.history))))


def _figures(found: ProvinceYear, area: Standing, fit: Calibration | None) -> KeyFigures:
    province, now = found.province, area.now
    figures = [KeyFigure(count_text(now.cases), cases_name(province), change_text(now.compared, found.last_period))]
    if now.per_1000 is not None:
        before = _("{value} in {year}").format(value=rate_text(area.last.per_1000), year=found.last_period)
        figures.append(
            KeyFigure(rate_text(now.per_1000), rate_name(province), before * (area.last.per_1000 is not None))
        )
    if now.imported is not None and now.imported_share is not None:
        detail = _("{share} of classified cases") if now.unclassified else _("{share} of the area's cases")
        detail = detail.format(share=percent(now.imported_share))
        figures.append(KeyFigure(whole(now.imported), _("Imported cases"), detail))
    if area.rc:
        detail = _("90% range {range}").format(range=span(area.rc, rc_text))
        label = _("Rc in an average year") if fit and fit.method == "steady" else _("Rc in {year}")
        figures.append(KeyFigure(rc_text(area.rc.median), label.format(year=found.period), detail))
    if len(figures) < 4 and area.share is not None:
        figures.append(KeyFigure(percent(area.share), _("Share of the province")))
    return KeyFigures(tuple(figures))


def _news(found: ProvinceYear, area: Standing) -> str:
    if area.returned:
        years = area.last.quiet_years or 0
        return ngettext(
            "Cases came back after {count} year with none.", "Cases came back after {count} years with none.", years
        ).format(count=years)
    if area.stratum_step:
        text = (
            _("The area moved up to the stratum “{stratum}”.")
            if area.stratum_step > 0
            else _("The area moved down to the stratum “{stratum}”.")
        )
        return text.format(stratum=stratum_name(found.province, area.now.stratum))
    return ""


def _aim(area: Standing) -> str:
    if area.aim is None:
        return ""
    if area.aim == "prevent" and area.now.imported:
        return _(
            "Prevent re-establishment. There were no local cases, but imported ones keep coming. "
            "Find, treat and follow up each one."
        )
    if area.aim == "prevent":
        return _(
            "Prevent re-establishment. There were no local cases. Keep testing, so that a new case is found early."
        )
    if area.aim == "contain":
        return _(
            "Contain imports. Chains of local cases are short, and imported cases keep starting new ones. "
            "Find and treat imported cases early, and follow each one up."
        )
    if area.rc and area.rc.high >= 1:
        return _(
            "Interrupt transmission. Malaria may keep itself going here, even with no imports. "
            "Vector control and prompt treatment come first."
        )
    if (imported := area.now.imported_share or 0) > 0.5:
        return _(
            "Interrupt transmission. Imported cases start long local chains, so vector control and prompt treatment "
            "come first. Fewer imports would help too."
        )
    if imported >= _MANY_IMPORTS:
        return _(
            "Interrupt transmission. Half or more of the cases are local. Put vector control and prompt treatment "
            "first. Fewer imports would help too."
        )
    return _(
        "Interrupt transmission. Half or more of the cases are local. Put vector control and prompt treatment first."
    )
