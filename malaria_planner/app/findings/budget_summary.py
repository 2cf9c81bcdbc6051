"""A budget's key figures, its sentences and its warnings."""

import math

from malaria_planner.app.findings.area_links import links_text, out_of_step_text, unknown_spraying_text
from malaria_planner.app.findings.budget_terms import in_money, interventions, period
from malaria_planner.app.findings.maps import some_names
from malaria_planner.app.findings.province_outcomes import change_range, change_words
from malaria_planner.app.tasks.budget import Budget
from malaria_planner.app.tasks.budget_curve import CHANGE, AreaChoice, Outcome
from malaria_planner.base.language import _, listed, ngettext
from malaria_planner.base.numbers import Band, cases, decimal, percent, significant
from malaria_planner.io.document import KeyFigure, KeyFigures, Text
from malaria_planner.models.budget.sureness import FIRM
from malaria_planner.models.interventions.standard import FOLLOW_UP

NOTABLE_RISE = 0.05  # in the chance that Rc is above 1
_MOST_OF_THE_MONEY = 0.6


def key_figures(budget: Budget) -> KeyFigures:
    plan, today = budget.outcome, budget.today
    expected = KeyFigure(
        cases(plan.cases),
        _("local cases expected, {period}").format(period=period(budget)),
        _("{cases} with today's programme").format(cases=cases(today.cases)),
    )
    cost = KeyFigure(
        in_money(budget, plan.cost), _("a year"), _("{cost} today").format(cost=in_money(budget, today.cost))
    )
    if plan.free is None or today.free is None:
        return KeyFigures((_gain_figure(budget), expected, cost))
    free = KeyFigure(
        _("{free} of {count}").format(free=decimal(plan.free, 1), count=len(budget.areas)),
        _("areas expected to be free"),
        _("{free} with today's programme").format(free=decimal(today.free, 1)),
    )
    return KeyFigures((free, expected, cost))


def _gain_figure(budget: Budget) -> KeyFigure:
    change = budget.outcome.cases / budget.today.cases - 1 if budget.today.cases else 0.0
    if budget.gain:
        share = budget.gain.share
        detail = change_range(Band(-share.median, -share.high, -share.low)) if share.low != share.high else ""
    else:
        detail = _("a quick estimate, being checked")
    return KeyFigure(change_words(change), _("local cases, against today's programme"), detail)


def headline(budget: Budget) -> Text:
    if budget.shortfall:
        return Text(shortfall_text(budget), "warning")
    if not any(area.changes for area in budget.areas) and not budget.funded_abroad:
        return Text(_("No allowed change does better than today's programme with this amount."), "finding")
    sentences = [_where_the_money_goes(budget)] if len(budget.areas) > 1 else []
    if len(budget.areas) == 1:
        sentences.append(_one_area(budget))
    if budget.funded_abroad:
        sentences.append(_("Pay for the work in {sources}.").format(sources=some_names(budget.funded_abroad)))
    if (left := budget.amount - budget.outcome.cost) > 0.05 * budget.amount:
        text = _("{amount} is left over: it is not enough for a further step, or nothing more is allowed.")
        sentences.append(text.format(amount=in_money(budget, left)))
    return Text(" ".join(sentences), "finding")


def _one_area(budget: Budget) -> str:
    (area,) = budget.areas
    changes = [
        interventions(budget)[name].change.format(before=percent(area.today.package[name]), after=percent(share))
        for name, share in area.changes.items()
    ]
    return _("The best use of the money: {changes}.").format(changes=listed(changes)) if changes else ""


def _where_the_money_goes(budget: Budget) -> str:
    whole, main, share = sum(area.cost for area in budget.areas) or 1.0, [], 0.0
    for area in sorted(budget.areas, key=lambda area: -area.cost)[:3]:
        if share < _MOST_OF_THE_MONEY:
            main.append(area)
            share += area.cost / whole
    text = _("Spend {share} of the money in {areas}, where {burden} of the cases would be.").format(
        share=percent(share),
        areas=listed(area.area for area in main),
        burden=percent(sum(area.today.cases for area in main) / (budget.today.cases or 1.0)),
    )
    rises = [area.cost > area.today.cost for area in budget.areas if area.changes]
    more, less = rises.count(True), rises.count(False)
    gain = ngettext("{count} area gets more than today.", "{count} areas get more than today.", more)
    lose = ngettext("{count} gets less.", "{count} get less.", less)
    if not more:
        lose = ngettext("{count} area gets less than today.", "{count} areas get less than today.", less)
    return " ".join([text, *(each.format(count=count) for each, count in ((gain, more), (lose, less)) if count)])


def shortfall_text(budget: Budget) -> str:
    return _(
        "The amount is {shortfall} short. Treating the cases, the fixed choices and floors, and what may not change "
        "cost at least {least} a year. Raise the amount, free a choice, or allow more interventions to change."
    ).format(shortfall=in_money(budget, max(budget.shortfall, 1), 12), least=in_money(budget, budget.outcome.cost, 12))


def other_amounts(budget: Budget) -> list[str]:
    """What a cut would cost, and what more would buy."""
    change, less, more = percent(CHANGE), budget.with_less, budget.with_more
    if budget.shortfall:
        return []
    if less is None:
        cut = _("A cut of {change} would not pay for treatment and the fixed choices.").format(change=change)
    elif less.free is None:
        cut = _("A cut of {change} would add {cases} cases.").format(change=change, cases=_apart(less, budget.outcome))
    else:
        cut = _("With {change} less, {free} areas would be free.").format(change=change, free=decimal(less.free, 1))
    if more is None:
        return [cut]
    if more.free is None:
        rise = _("{change} more would prevent {cases}.").format(change=change, cases=_apart(budget.outcome, more))
    else:
        rise = _("With {change} more, {free} would be.").format(change=change, free=decimal(more.free, 1))
    return [cut, rise]


def _apart(worse: Outcome, better: Outcome) -> str:
    return cases(float(f"{max(worse.cases - better.cases, 0):.2g}"))


def target_text(budget: Budget) -> str:
    answer, years = budget.target, budget.settings.years
    target = significant(answer.target, 6)
    if answer.amount is not None:
        if answer.outcome.free is None:
            text = _("To average {target} local cases a year takes at least {amount} a year.")
        else:
            text = _("To expect {target} areas free takes at least {amount} a year.")
        return text.format(target=target, amount=in_money(budget, answer.amount))
    if answer.outcome.free is None:
        text = _("No amount brings local cases down to {target} a year. The allowed interventions can reach {best}.")
        return text.format(target=target, best=cases(answer.outcome.cases / years))
    text = _("No amount makes {target} areas free. The allowed interventions can reach {best}.")
    return text.format(target=target, best=decimal(answer.outcome.free, 1))


def risk_warning(budget: Budget) -> list[Text]:
    cut = [area for area in budget.areas if area.less_vector_control]
    if not cut:
        return []
    opening = ngettext(
        "The plan takes some vector control from {count} area.",
        "The plan takes some vector control from {count} areas.",
        len(cut),
    ).format(count=len(cut))
    worst = max(cut, key=lambda area: area.above_one[1] - area.above_one[0])
    before, after = worst.above_one
    if after - before < 0.01:
        return [Text(" ".join((opening, _("Nowhere does the chance that Rc is above 1 rise by a point or more."))))]
    risk = _("The chance that Rc is above 1 rises most in {area}: from {before} to {after}.")
    risk = risk.format(area=worst.area, before=percent(before), after=percent(after))
    return [Text(" ".join((opening, risk)), "warning" if after - before >= NOTABLE_RISE else "plain")]


def urgent_warnings(budget: Budget) -> list[Text]:
    """What must be seen with the key figures."""
    texts = unknown_spraying_text(sum(not member.today.knows_spraying for member in budget.options.group.members))
    if budget.settings.aim == "free" and budget.outcome.cases > 1.05 * budget.today.cases:
        text = _(
            "This aim takes money from the areas that are far from zero, so local cases rise by {share}. "
            "Set floors for those areas, or aim for the fewest cases."
        )
        texts.append(text.format(share=percent(budget.outcome.cases / budget.today.cases - 1)))
    return [Text(text, "warning") for text in texts]


def other_warnings(budget: Budget) -> list[Text]:
    options, texts = budget.options, []
    if options.kept:
        text = _("These areas cannot be fitted. They keep today's programme, which is paid for: {areas}.")
        texts.append(text.format(areas=some_names(kept.area.name for kept in options.kept)))
    if unpeopled := [
        kept.area.name for kept in options.kept if not kept.area.population and None in kept.costs.values()
    ]:
        text = _("The population is not known for {areas}, so what is paid for each person is missing from the cost.")
        texts.append(text.format(areas=some_names(unpeopled)))
    if unpriced := dict.fromkeys(n for area in budget.areas for n, cost in area.costs.items() if cost is None):
        text = _("These are in use but cannot be priced, so they stay as today and are not in the cost: {names}.")
        texts.append(text.format(names=listed(interventions(budget)[name].label for name in unpriced)))
    texts += out_of_step_text(options.areas)
    if options.unmatched_abroad:
        text = _("The last years' imports do not come from {sources}, so the work there was not weighed.")
        texts.append(text.format(sources=some_names(options.unmatched_abroad)))
    return [Text(text, "warning") for text in texts]


def sureness_text(budget: Budget) -> Text:
    sentences, choices = [], [area for area in budget.areas if area.holds is not None]
    if budget.gain and any(area.changes for area in budget.areas):
        text = _("The plan has fewer cases than today's programme in {chance} of the simulations.")
        sentences.append(text.format(chance=percent(budget.gain.chance)))
    if choices:
        firm = [area for area in choices if (area.holds or 0) >= FIRM]
        text = ngettext(
            "The choice holds across the uncertain effects in {firm} of {count} area, with {share} of the money.",
            "The choice holds across the uncertain effects in {firm} of {count} areas, with {share} of the money.",
            len(choices),
        )
        share = sum(area.cost for area in firm) / (sum(area.cost for area in choices) or 1.0)
        sentences.append(text.format(firm=len(firm), count=len(choices), share=percent(share)))
    return Text(" ".join(sentences) or _("Every choice is fixed."), "finding")


def method_notes(budget: Budget) -> list[Text]:
    group = budget.options.group
    if not group.problem.linked:
        solved = _("No other mix of the packages that were weighed does better with this amount.")
    elif budget.outcome.free is None:
        solved = _("The areas are linked, so the plan was found step by step. The best one is at most {gap} better.")
        solved = solved.format(gap=percent(math.ceil(100 * budget.gap / max(budget.outcome.cases, 1e-9)) / 100))
    else:
        solved = _("The areas are linked, so the plan was found step by step. The best one frees at most {gap} more.")
        solved = solved.format(gap=decimal(budget.gap, 2))
    texts = [
        _(
            "Expected cases are the mean of all simulations, outbreaks included, so they lie above the most likely "
            "count. With today's programme that count is about {likely} a year, and recent years had {recent}. "
            "Nobody is assumed to respond to a rise that the plan causes."
        ).format(
            likely=cases(group.today.likely_cases / budget.settings.years),
            recent=cases(budget.options.areas.recent_caught.sum()),
        ),
        *links_text(budget.options.areas),
        "" if budget.shortfall else solved,
    ]
    follow_up = [each.name for each in FOLLOW_UP if each.name in interventions(budget)]
    if any(_has(area.today, follow_up) and not _has(area, follow_up) for area in budget.areas):
        texts.append(
            _(
                "The plan stops following up cases in some areas. Follow-up also tells you where cases were caught, "
                "and the budget gives that no value. Set a floor to keep it."
            )
        )
    if any(not member.today.vector for member in group.members):
        texts.append(_("Where the main vector is not given, spraying and nets act as on An. arabiensis in Africa."))
    return [Text(text, "note") for text in texts if text]


def _has(area: AreaChoice, names: list[str]) -> bool:
    return any(area.package[name] for name in names)
