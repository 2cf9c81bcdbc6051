"""The names and short phrases that the province's sentences, maps and tables share."""

from __future__ import annotations

from malaria_planner.app.findings.maps import Scale
from malaria_planner.app.tasks.priorities import Aim, ProvinceYear
from malaria_planner.app.tasks.province import Figures, Province
from malaria_planner.base import numbers
from malaria_planner.base.language import _, ngettext, pgettext

AIM_NAMES: dict[Aim, str] = {
    "interrupt": _("Interrupt transmission"),
    "contain": _("Contain imports"),
    "prevent": _("Prevent re-establishment"),
}
SHORT_AIM_NAMES: dict[Aim, str] = {
    "interrupt": pgettext("an area's aim, in one word", "Interrupt"),
    "contain": pgettext("an area's aim, in one word", "Contain"),
    "prevent": pgettext("an area's aim, in one word", "Prevent"),
}


def either(province: Province, local: str, total: str) -> str:
    """The wording for local cases, or that for data which give only totals."""
    return local if province.basis == "local" else total


def cases_name(province: Province) -> str:
    return either(province, _("Local cases"), _("Cases"))


def rate_name(province: Province) -> str:
    return either(province, _("Local cases per 1,000"), _("Cases per 1,000"))


def quiet_name(province: Province) -> str:
    return either(province, _("Years since the last local case"), _("Years since the last case"))


def stratum_names(province: Province) -> list[str]:
    return Scale(province.breaks).labels


def stratum_name(province: Province, stratum: int | None) -> str:
    return _("Unknown") if stratum is None else stratum_names(province)[stratum]


def period_text(found: ProvinceYear) -> str:
    is_partial = found.total.cases is not None and not found.total.whole
    return _("{period} (incomplete)").format(period=found.period) if is_partial else found.period


def count_text(count: float | None) -> str:
    return numbers.UNKNOWN if count is None else numbers.whole(count)


def rate_text(rate: float | None) -> str:
    return numbers.UNKNOWN if rate is None else numbers.rate(rate)


def quiet_text(figures: Figures) -> str:
    if figures.quiet_years is None:
        return numbers.UNKNOWN
    return _("{count} or more").format(count=figures.quiet_years) if figures.never_seen else str(figures.quiet_years)


def change_text(compared: tuple[float, float] | None, last_period: str) -> str:
    """In percent, unless the counts are too small for that to mean much."""
    if compared is None:
        return ""
    before, now = compared
    if before == now:
        return _("The same as in {year}").format(year=last_period)
    if before < 20 or now == 0:
        text = _("Up from {count} in {year}") if now > before else _("Down from {count} in {year}")
        return text.format(count=numbers.whole(before), year=last_period)
    text = _("Up {share} from {year}") if now > before else _("Down {share} from {year}")
    return text.format(share=numbers.percent(abs(now / before - 1)), year=last_period)


def areas_text(count: int) -> str:
    return ngettext("{count} area", "{count} areas", count).format(count=numbers.whole(count))


def level_names(province: Province) -> list[str]:
    def name(count: int) -> str:
        text = ngettext("{count} larger area", "{count} larger areas", count) if count > 1 else _("All together")
        return text.format(count=numbers.whole(count))

    own, *larger = (len(groups) for groups in province.levels)
    return [areas_text(own), *map(name, larger)]
