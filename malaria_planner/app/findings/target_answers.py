"""What a target takes, in sentences, a table and a map."""

import numpy as np

from malaria_planner.app.findings.elimination import chance_text, never_certain
from malaria_planner.app.findings.plan_terms import (
    measure_names,
    quoted,
    setting_amount,
    settings_text,
    timing_text,
    with_caveats,
    year_name,
)
from malaria_planner.app.tasks.comparison import applied_levers
from malaria_planner.app.tasks.targets import Answer, Search, TargetQuestion, TradeOff
from malaria_planner.base import numbers
from malaria_planner.base.language import _, ngettext
from malaria_planner.io import palette
from malaria_planner.io.document import Axis, Column, Format, HeatMap, Series, Table, Text
from malaria_planner.models.declaration import Model
from malaria_planner.models.levers import Lever
from malaria_planner.models.planning.scenario import Scenario, TargetKind
from malaria_planner.models.planning.search import Reading

_KINDS: dict[TargetKind, str] = {
    "elimination": _("Three years with no indigenous case"),
    "indigenous": _("Indigenous cases a year under"),
    "local": _("Local cases a year under"),
    "per_1000": _("Cases per 1,000 people under"),
}
USUAL_LIMITS: dict[TargetKind, float] = {"elimination": 1, "indigenous": 5, "local": 10, "per_1000": 1}


def target_kinds(model: Model) -> dict[TargetKind, str]:
    return {kind: name for kind, name in _KINDS.items() if kind != "indigenous" or kind in model.tallies}


def target_text(asked: TargetQuestion) -> str:
    target = asked.target
    texts = {
        "elimination": _("three years with no indigenous case by {year} (at least {chance} likely)"),
        "indigenous": _("indigenous cases under {limit} in {year} (at least {chance} likely)"),
        "local": _("local cases under {limit} in {year} (at least {chance} likely)"),
        "per_1000": _("cases under {limit} per 1,000 people in {year} (at least {chance} likely)"),
    }
    return texts[target.kind].format(
        chance=numbers.percent(target.chance),
        limit=numbers.significant(target.limit, 6),
        year=year_name(asked.baseline, asked.year),
    )


def answer_blocks(found: Search) -> tuple[Text | Table, ...]:
    table = (answer_table(found),) if any(answer.needed for answer in found.answers) else ()
    return *answer_sentences(found), *table


def answer_sentences(found: Search) -> list[Text]:
    asked, base = found.question, found.question.baseline
    start = quoted(asked.scenario.name) if asked.scenario.actions else _("business as usual")
    values = {"target": target_text(asked), "start": start, "reading": _reading_text(asked, found.as_it_is)}
    reaching = found.reaching
    if found.as_it_is.met:
        sentence = _("The target of {target} is met with {start}, which gives {reading}.")
    elif not reaching:
        sentence = _("No single lever, added to {start}, reaches {target}. It would take several together, or longer.")
    elif asked.scenario.actions:
        sentence = _("To reach {target}, on top of {start}, it would take {ways}.")
    else:
        sentence = _("To reach {target}, it would take {ways}.")
    ways = _(", or ").join(map(_way, reaching))
    levers = (*applied_levers(base, asked.scenario.actions), *(answer.applied for answer in reaching))
    texts = [Text(with_caveats(sentence.format(ways=ways, **values), base, levers), "finding")]
    if not found.as_it_is.met:
        texts.append(Text(_("As things stand, {start} gives {reading}.").format(**values)))
    return texts


def _way(answer: Answer) -> str:
    lever = answer.applied.lever
    setting = setting_amount(answer.found.setting, lever.main.shown_as)
    return (lever.doing or _("setting “{name}” to {value}")).format(name=lever.main.label, value=setting)


def answer_scenario(found: Search, answer: Answer) -> Scenario:
    start, way = found.question.scenario, _way(answer)
    name = _("{start}, {way}").format(start=start.name, way=way) if start.actions else _capitalised(way)
    return Scenario(name, answer.actions)


def _capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def _reading_text(asked: TargetQuestion, reading: Reading) -> str:
    if asked.target.kind == "elimination":
        return _("a chance of {chance}").format(chance=chance_text(reading.value))
    if asked.target.kind == "per_1000":
        amount = _("{rate} per 1,000").format(rate=numbers.significant(reading.value))
    elif count := round(reading.value):
        amount = ngettext("{count} case", "{count} cases", count).format(count=numbers.whole(count))
    else:
        return _("no case")
    # The reading is the count that is not passed with the target's chance. At an even chance, that is the median.
    return (_("up to {amount}") if asked.target.chance > 0.5 else _("about {amount}")).format(amount=amount)


def _reading_column(asked: TargetQuestion) -> Column:
    target = asked.target
    if target.kind == "elimination":
        return Column(_("Chance of elimination"), Format.PERCENT)
    name = measure_names(asked.baseline.setup.model)[target.kind]
    return Column(name, Format.NUMBER if target.kind == "per_1000" else Format.COUNT)


def answer_table(found: Search) -> Table:
    asked, base = found.question, found.question.baseline

    def row(answer: Answer) -> tuple[str, str, float, str]:
        applied, reading = answer.applied, answer.found.reading
        setting = _capitalised(_way(answer))
        if not answer.needed:
            setting = _("Not needed")
        elif answer.found.setting == asked.neutral(applied.lever):
            setting = _("Does not help")
        elif not reading.met:
            setting = _("Cannot, even at {value}").format(
                value=setting_amount(answer.found.setting, applied.lever.main.shown_as)
            )
        given = [settings_text(applied, applied.lever.settings[1:]), timing_text(base, applied)]
        value = never_certain(reading.value) if asked.target.kind == "elimination" else reading.value
        return applied.lever.label, setting, value, ". ".join(filter(None, given))

    note = _("Each lever is tried alone, on top of {name}.").format(name=quoted(asked.scenario.name))
    if asked.target.kind != "elimination":
        note += " " + _("The chance of no more cases than shown is {chance}.").format(
            chance=numbers.percent(asked.target.chance)
        )
    levers = (*applied_levers(base, asked.scenario.actions), *(answer.applied for answer in found.answers))
    return Table(
        _("What each lever needs to reach {target}").format(target=target_text(asked)),
        (Column(_("Lever")), Column(_("Smallest setting")), _reading_column(asked), Column(_("Other settings"))),
        tuple(map(row, found.answers)),
        with_caveats(note, base, levers),
    )


def trade_off_map(trade: TradeOff) -> HeatMap:
    asked, base, target = trade.question, trade.question.baseline, trade.question.target
    across, up = trade.across.lever, trade.up.lever
    heading = _reading_column(asked).heading
    if target.kind == "elimination":
        z, z_axis, contour = trade.readings, Axis(heading, "percent"), target.chance
        met = z >= contour
    else:
        z, z_axis, contour = np.maximum(trade.readings, target.limit / 10), Axis(heading, "log"), target.limit
        met = z <= contour
    if met.all():
        note = _("Every pair of settings here meets the target.")
    elif met.any():
        side = _("darker") if target.kind == "elimination" else _("paler")
        note = _("Pairs of settings on the line, or on its {side} side, meet the target.").format(side=side)
    else:
        note = _("No pair of settings here meets the target.")
    note += " " + _("The map is approximate: check a pair by making it a scenario.")
    today = ((_placed(across, asked.neutral(across)),), (_placed(up, asked.neutral(up)),))
    levers = (*applied_levers(base, asked.scenario.actions), trade.across, trade.up)
    return HeatMap(
        _("Two levers together, to reach {target}").format(target=target_text(asked)),
        _axis(across),
        _axis(up),
        z_axis,
        _spread(across, trade.xs, z.shape[1]),
        _spread(up, trade.ys, z.shape[0]),
        tuple(map(tuple, z.tolist())),
        contour,
        _("Target"),
        Series(_("Today"), *today, palette.OBSERVED, "points", labels=(_("Today"),)),
        with_caveats(note, base, levers),
    )


def _axis(lever: Lever) -> Axis:
    unit = lever.main.shown_as.unit
    if unit == "%":
        return Axis(lever.main.label, "percent")
    return Axis(f"{lever.main.label} ({unit})" if unit else lever.main.label)


def _spread(lever: Lever, ends: tuple[float, float], points: int) -> tuple[float, ...]:
    return tuple(np.linspace(_placed(lever, ends[0]), _placed(lever, ends[1]), points).tolist())


def _placed(lever: Lever, stored: float) -> float:
    shown_as = lever.main.shown_as
    return float(stored if shown_as.unit == "%" else shown_as.shown(stored))
