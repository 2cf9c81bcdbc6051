"""What a target takes, in sentences, a table and a map."""

import math

import numpy as np

from malaria_planner.app.findings.elimination import chance_text, never_certain
from malaria_planner.app.findings.interventions import changes_text, level_text, money, spraying_request
from malaria_planner.app.findings.plan_terms import (
    measure_names,
    setting_amount,
    settings_text,
    timing_text,
    with_caveats,
    year_name,
)
from malaria_planner.app.tasks.targets import Answer, Search, TargetQuestion, TradeOff
from malaria_planner.base import numbers
from malaria_planner.base.language import _, ngettext, quoted
from malaria_planner.io import palette
from malaria_planner.io.document import Axis, Cell, Column, Format, HeatMap, KeyFigure, KeyFigures, Series, Table, Text
from malaria_planner.models.declaration import Model
from malaria_planner.models.levers import Lever
from malaria_planner.models.planning.scenario import Scenario, TargetKind
from malaria_planner.models.planning.search import TargetReading

_KINDS: dict[TargetKind, str] = {
    "elimination": _("Three years with no indigenous case"),
    "indigenous": _("Indigenous cases a year under"),
    "local": _("Local cases a year under"),
    "per_1000": _("Cases per 1,000 people under"),
}
USUAL_LIMITS: dict[TargetKind, float] = {"elimination": 1, "indigenous": 5, "local": 10, "per_1000": 1}


def target_kinds(model: Model) -> dict[TargetKind, str]:
    return {kind: name for kind, name in _KINDS.items() if kind != "indigenous" or kind in model.tallies}


def target_sentence(asked: TargetQuestion) -> str:
    target = asked.target
    texts = {
        "elimination": _("The target is three years with no indigenous case by {year}, at least {chance} likely."),
        "indigenous": _("The target is indigenous cases under {limit} in {year}, at least {chance} likely."),
        "local": _("The target is local cases under {limit} in {year}, at least {chance} likely."),
        "per_1000": _("The target is cases under {limit} per 1,000 people in {year}, at least {chance} likely."),
    }
    return texts[target.kind].format(
        chance=numbers.percent(target.chance),
        limit=numbers.significant(target.limit, 6),
        year=year_name(asked.baseline, asked.year),
    )


def answer_blocks(found: Search) -> tuple[Text | Table, ...]:
    table = (answer_table(found),) if any(answer.needed for answer in found.answers) else ()
    start = found.question.start
    return *answer_sentences(found), *table, *(spraying_request(start) if table and start.by_programme else ())


def answer_figures(found: Search) -> tuple[KeyFigures, ...]:
    """Where things stand, beside the best answer and its cost. None where the target is met already."""
    asked, answers = found.question, [found.combined] if found.combined else found.reaching
    if found.as_it_is.met or not answers:
        return ()
    best, column = min(answers, key=lambda each: math.inf if each.cost is None else each.cost), _reading_column(asked)
    label = _("{measure}, {year}").format(measure=column.heading, year=year_name(asked.baseline, asked.year))
    name = _combination_name(found) if best is found.combined else best.applied.lever.label
    figures = [
        KeyFigure(column.write(_reading_cell(asked, found.as_it_is)), label, asked.scenario.name),
        KeyFigure(column.write(_reading_cell(asked, best.reading)), label, name),
    ]
    if best.cost and best.cost > 0 and asked.start.programme.knows_spraying:
        figures.append(KeyFigure(money(best.cost, asked.prices), _("more a year"), name))
    return (KeyFigures(tuple(figures)),)


def _reading_cell(asked: TargetQuestion, reading: TargetReading) -> float:
    return never_certain(reading.value) if asked.target.kind == "elimination" else reading.value


def answer_sentences(found: Search) -> list[Text]:
    asked, reaching = found.question, found.reaching
    ways = "; ".join(_way(asked, answer) for answer in reaching)
    rest = [_as_things_stand(found)]
    if found.as_it_is.met:
        answer = rest.pop()
    elif found.combined:
        answer = _combination_sentence(found, found.combined)
        if reaching:
            rest.insert(0, _("This would also be enough by itself: {ways}.").format(ways=ways))
    elif not reaching:
        answer = _("No single lever reaches it. It would take several together, or longer.")
    elif len(reaching) > 1:
        answer = _("Any one of these reaches it: {ways}.").format(ways=ways)
    else:
        answer = _("This reaches it: {way}.").format(way=ways)
    sentences = [target_sentence(asked), answer]
    if asked.scenario.actions and not found.as_it_is.met:
        sentences.insert(1, _("The search starts from {name}.").format(name=quoted(asked.scenario.name)))
    levers = (*asked.start.levers(asked.scenario.actions), *(each.applied for each in reaching))
    finding = Text(with_caveats(" ".join(sentences), asked.baseline, levers), "finding")
    return [finding, Text(" ".join(rest))] if rest else [finding]


def _as_things_stand(found: Search) -> str:
    asked, met = found.question, found.as_it_is.met
    if asked.scenario.actions:
        verdict = _("{name} meets the target.") if met else _("{name} misses the target.")
    else:
        verdict = _("Business as usual meets the target.") if met else _("Business as usual misses the target.")
    return f"{verdict.format(name=quoted(asked.scenario.name))} {_reading_sentence(asked, found.as_it_is)}"


def _combination_sentence(found: Search, combined: Answer) -> str:
    asked = found.question
    if not combined.reading.met:
        return " ".join((_("Even all interventions together fall short."), _reading_sentence(asked, combined.reading)))
    if found.is_cheapest:
        text = _("No one step by the programme reaches it. This is the cheapest combination that does: {together}.")
    elif _work_elsewhere(asked, combined):
        text = _("The programme alone cannot reach it. It takes all that the programme can do, plus this: {elsewhere}.")
    else:
        text = _("No one step by the programme reaches it. All of these together do: {together}.")
    return text.format(together=_way(asked, combined), elsewhere=_work_elsewhere(asked, combined))


def _work_elsewhere(asked: TargetQuestion, answer: Answer) -> str:
    start = asked.start
    return changes_text(start, (a for a in answer.levers if (each := start.intervention(a)) and each.elsewhere))


def _way(asked: TargetQuestion, answer: Answer) -> str:
    lever = answer.applied.lever
    if lever.intervention:
        return changes_text(asked.start, answer.levers)
    setting = setting_amount(answer.applied.main_setting, lever.main.shown_as)
    return (lever.doing or _("setting “{name}” to {value}")).format(name=lever.main.label, value=setting)


def kept_answers(found: Search) -> list[Scenario]:
    """The answers that are worth keeping, as scenarios. Their names hold for any area."""
    asked, scenarios = found.question, []
    for answer in (*found.reaching, *filter(None, [found.combined])):
        each = asked.start.intervention(answer.applied)
        way = level_text(each, answer.applied.main_setting) if each else _way(asked, answer)
        if answer is found.combined:
            name = _combination_name(found)
        elif asked.scenario.actions:
            name = _("{scenario} ({change})").format(scenario=asked.scenario.name, change=way)
        else:
            name = _("Plan: {changes}").format(changes=way)
        scenarios.append(Scenario(name, answer.actions))
    return scenarios


def _combination_name(found: Search) -> str:
    return _("Cheapest combination") if found.is_cheapest else _("All together")


def _reading_sentence(asked: TargetQuestion, reading: TargetReading) -> str:
    if asked.target.kind == "elimination":
        return _("The chance is then {chance}.").format(chance=chance_text(reading.value))
    # The reading is the count that is not passed with the target's chance. At an even chance, that is the median.
    is_limit = asked.target.chance > 0.5
    if asked.target.kind == "per_1000":
        text = _("Expect up to {rate} per 1,000.") if is_limit else _("Expect about {rate} per 1,000.")
        return text.format(rate=numbers.significant(reading.value))
    if not (count := round(reading.value)):
        return _("Expect no case.")
    if is_limit:
        text = ngettext("Expect up to {count} case.", "Expect up to {count} cases.", count)
    else:
        text = ngettext("Expect about {count} case.", "Expect about {count} cases.", count)
    return text.format(count=numbers.cases(count))


def _reading_column(asked: TargetQuestion) -> Column:
    target = asked.target
    if target.kind == "elimination":
        return Column(_("Chance of elimination"), Format.PERCENT)
    name = measure_names(asked.baseline.setup.model)[target.kind]
    return Column(name, Format.NUMBER if target.kind == "per_1000" else Format.COUNT)


def answer_table(found: Search) -> Table:
    asked, base, start = found.question, found.question.baseline, found.question.start

    def row(answer: Answer) -> tuple[Cell, ...]:
        applied, reading = answer.applied, answer.reading
        name, setting = applied.lever.label, _way(asked, answer)
        if answer is found.combined:
            name = _combination_name(found)
        elif not answer.needed:
            setting = _("not needed")
        elif applied.main_setting == asked.neutral(applied.lever):
            setting = _("does not help")
        elif not reading.met:
            highest = setting_amount(applied.main_setting, applied.lever.main.shown_as)
            setting = _("not enough, even at {value}").format(value=highest)
        value = _reading_cell(asked, reading)
        if start.by_programme:
            return name, setting, value, _("no price") if answer.cost is None and answer.needed else answer.cost
        given = [settings_text(applied, applied.lever.settings[1:]), timing_text(base, applied)]
        return name, setting, value, ". ".join(filter(None, given))

    note = _("Each is tried alone, on top of {name}.").format(name=quoted(asked.scenario.name))
    if asked.target.kind != "elimination":
        chance = numbers.percent(asked.target.chance)
        note += " " + _("The chance of no more cases than shown is {chance}.").format(chance=chance)
    if start.by_programme:
        last = Column(_("Extra cost a year ({currency})").format(currency=asked.prices.currency), Format.CASES)
    else:
        last = Column(_("Other settings"))
    levers = (*start.levers(asked.scenario.actions), *(answer.applied for answer in found.answers))
    return Table(
        _("What it takes to reach the target"),
        (Column(_("Action")), Column(_("What it takes")), _reading_column(asked), last),
        tuple(map(row, (*filter(None, [found.combined]), *found.answers))),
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
    elif met.any() and target.kind == "elimination":
        note = _("Pairs of settings on the line, or on its darker side, meet the target.")
    elif met.any():
        note = _("Pairs of settings on the line, or on its paler side, meet the target.")
    else:
        note = _("No pair of settings here meets the target.")
    note = " ".join((target_sentence(asked), note, _("The map is approximate: check a pair by making it a scenario.")))
    today = ((_placed(across, asked.today(across)),), (_placed(up, asked.today(up)),))
    levers = (*asked.start.levers(asked.scenario.actions), trade.across, trade.up)
    return HeatMap(
        _("Two levers together, to reach the target"),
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
