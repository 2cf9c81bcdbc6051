"""Writes a plan's years, measures and levers."""

from collections.abc import Iterable, Sequence

from malaria_planner.app.findings.fit_sentences import METHOD_NAMES
from malaria_planner.app.tasks.baseline import Baseline
from malaria_planner.app.tasks.comparison import Compared, Comparison
from malaria_planner.app.tasks.plan_start import GivenBaseline
from malaria_planner.base import numbers
from malaria_planner.base.language import _, labelled, listed, ngettext, quoted
from malaria_planner.io.document import Text
from malaria_planner.models import checks
from malaria_planner.models.declaration import Model
from malaria_planner.models.levers import Setting
from malaria_planner.models.planning.actions import AppliedLever, caveats
from malaria_planner.models.units import Display

_MEASURES = {
    "local": _("Local cases"),
    "indigenous": _("Indigenous cases"),
    "imported": _("Imported cases"),
    "deaths": _("Deaths"),
    "per_1000": _("Cases per 1,000"),
    "rc": _("Rc"),
}


def measure_names(model: Model) -> dict[str, str]:
    """What can be compared for this model, with its name."""
    if model.fitting is None:
        return {"local": _("New infections, as a share of people"), "rc": _MEASURES["rc"]}
    counted = {*model.tallies, "per_1000", "rc"} - (set() if model.arrivals else {"imported"})
    return {measure: name for measure, name in _MEASURES.items() if measure in counted}


def by_season(base: Baseline) -> bool:
    return base.calibration is not None and "/" in base.calibration.counts[-1].period


def year_name(base: Baseline, year: int) -> str:
    """`year` counts from 1. Where the data are by season, so is the plan."""
    if base.first_year is None:
        # Translators: these stand where a calendar year would, as in "10 cases in year 3".
        return (_("year {number}") if base.setup.model.time.a_year else _("period {number}")).format(number=year)
    starts = base.first_year + year - 1
    return f"{starts}/{(starts + 1) % 100:02}" if by_season(base) else str(starts)


def years_name(base: Baseline, first: int, last: int) -> str:
    if first == last:
        return year_name(base, first)
    if base.first_year is None and base.setup.model.time.a_year:
        # Translators: this stands where calendar years would, as in "10 cases in years 1 to 3".
        return _("years {first} to {last}").format(first=first, last=last)
    return _("{first} to {last}").format(first=year_name(base, first), last=year_name(base, last))


def near_years_name(comparison: Comparison) -> str:
    return years_name(comparison.baseline, 1, comparison.near_years)


def row_name(comparison: Comparison, row: Compared) -> str:
    """For a real area, a scenario whose effect was not measured says so wherever it is named."""
    name, levers = row.scenario.name, [applied.lever for applied in row.outlook.levers]
    if comparison.start.by_programme and caveats(comparison.start.model, levers):
        return _("{name} (papers' constants)").format(name=name)
    if comparison.start.by_programme and any(lever.nominal for lever in levers):
        return _("{name} (example effect)").format(name=name)
    return name


def _given_start(base: GivenBaseline) -> str:
    if base.given.like and base.given.rc is None:
        text = _("{area} is planned with the Rc of {others}. Imported cases a year: {imported}.")
    else:
        text = _("{area} is planned with the Rc that you gave, taken as certain. Imported cases a year: {imported}.")
    return text.format(area=base.label, others=listed(base.given.like), imported=numbers.cases(base.imported))


def starting_point(base: Baseline) -> str:
    if isinstance(base, GivenBaseline):
        return _given_start(base)
    if (fit := base.calibration) is None:
        text = _("This starts from the preset {name}, not from your data.")
        if base.setup.model.fitting:
            text += " " + _("Its ranges show chance alone.")
        return text.format(name=quoted(base.label))
    text = _(
        "Business as usual keeps today's programme, from the fit for {area} ({method}, data to {year}). "
        "All scenarios use the same simulations, so differences come from the scenarios alone."
    )
    if fit.record.so_far:
        note = _("{year} is already under way. Its cases so far are counted in, and no scenario changes them.")
        text += " " + note.format(year=year_name(base, 1))
    return text.format(area=base.label, method=METHOD_NAMES[fit.method], year=year_name(base, 0))


def setting_amount(stored: float, shown_as: Display) -> str:
    shown = numbers.significant(shown_as.shown(stored))
    return _("{number}%").format(number=shown) if shown_as.unit == "%" else f"{shown} {shown_as.unit}".strip()


def settings_text(applied: AppliedLever, settings: Sequence[Setting]) -> str:
    return "; ".join(labelled(s.label, setting_amount(float(applied.settings[s.name]), s.shown_as)) for s in settings)


def timing_text(base: Baseline, applied: AppliedLever) -> str:
    action = applied.action
    if action.last_year is None:
        years = _("From {year}").format(year=year_name(base, action.first_year))
    elif action.last_year < action.first_year:
        return _("Over before it starts, so it has no effect")
    else:
        years = years_name(base, action.first_year, action.last_year)
    if not action.phase_in:
        return years
    phased = ngettext("Phased in over {count} year", "Phased in over {count} years", action.phase_in)
    return f"{years}. {phased.format(count=action.phase_in)}"


def effect_lines(base: Baseline, applied: AppliedLever, named: bool = True) -> list[str]:
    """What this lever alone, in full, does to today's parameters."""
    model = base.setup.model
    today, known = model.resolve(base.setup.parameters), checks.settable(model)
    moved = applied.moved(model, base.setup.parameters)
    lines = [
        (_("{label} ({symbol}): {before} → {after}") if named else "{before} → {after}").format(
            label=known[name].label,
            symbol=known[name].symbol,
            before=numbers.significant(known[name].shown_as.shown(today[name])),
            after=setting_amount(float(moved[name]), known[name].shown_as),
        )
        for name in applied.lever.moves
        if moved[name] != today[name]
    ]
    unchanged = listed([known[name].symbol for name in applied.lever.moves])
    return lines or [_("Leaves {symbols} as today").format(symbols=unchanged)]


def caveat_notes(base: Baseline, levers: Iterable[AppliedLever]) -> list[Text]:
    return [Text(note, "note") for note in caveats(base.setup.model, (applied.lever for applied in levers))]


def with_caveats(sentence: str, base: Baseline, levers: Iterable[AppliedLever]) -> str:
    """For a sentence, or a chart's note, that may be shown alone."""
    return " ".join([sentence, *(note.text for note in caveat_notes(base, levers))]).strip()
