"""A budget's key figures and sentences."""

from malaria_planner.app.findings.budget_terms import cost_heading, in_full, in_money, package_words, period
from malaria_planner.app.findings.maps import some_names
from malaria_planner.app.findings.province_outcomes import change_range, change_words
from malaria_planner.app.tasks.budget import Budget
from malaria_planner.app.tasks.budget_curve import CHANGE, Outcome
from malaria_planner.base.language import _, listed, ngettext
from malaria_planner.base.numbers import Band, cases, decimal, percent, significant, whole
from malaria_planner.io.document import KeyFigure, KeyFigures, Text
from malaria_planner.models.budget.sureness import FIRM

_MOST_OF_THE_MONEY = 0.6
_HARDLY_ANY = 0.01  # of the cases
_WORTH_SAYING = 0.05  # of the amount, left over


def key_figures(budget: Budget) -> KeyFigures:
    plan, today = budget.outcome, budget.today
    expected = KeyFigure(
        cases(plan.cases),
        _("Local cases, {years}").format(years=period(budget)),
        _("{cases} with today's programme").format(cases=cases(today.cases)),
    )
    a_year = KeyFigure(
        cases(plan.cases / budget.settings.years),
        _("Local cases a year"),
        _("{cases} in recent years").format(cases=cases(budget.options.areas.recent_caught.sum())),
    )
    now = _("{cost} today, at a guess") if budget.options.spraying_unknown else _("{cost} today")
    cost = KeyFigure(
        significant(round(plan.cost)), cost_heading(budget), now.format(cost=significant(round(today.cost)))
    )
    if plan.free is None or today.free is None:
        return KeyFigures((_gain_figure(budget), expected, a_year, cost))
    free = KeyFigure(
        _("{free} of {count}").format(free=decimal(plan.free, 1), count=len(budget.areas)),
        _("Areas expected to be free"),
        _("{free} with today's programme").format(free=decimal(today.free, 1)),
    )
    return KeyFigures((free, expected, a_year, cost))


def _gain_figure(budget: Budget) -> KeyFigure:
    change = budget.outcome.cases / budget.today.cases - 1 if budget.today.cases else 0.0
    if budget.gain:
        share = budget.gain.share
        detail = change_range(Band(-share.median, -share.high, -share.low)) if share.low != share.high else ""
    else:
        detail = _("a quick estimate, being checked")
    return KeyFigure(change_words(change), _("Against today's programme"), detail)


def headline(budget: Budget) -> Text:
    if budget.shortfall:
        return Text(shortfall_text(budget), "warning")
    if not any(area.changes for area in budget.areas) and not budget.funded_abroad:
        return Text(_("No allowed change does better than today's programme with this amount."), "finding")
    if len(budget.areas) > 1:
        sentences = _where_the_money_goes(budget)
    else:
        package = package_words(budget, budget.areas[0].package)
        sentences = [_("The best package for this amount is: {package}.").format(package=package)]
    if budget.funded_abroad:
        sentences.append(_("Pay for the work in {sources}.").format(sources=some_names(budget.funded_abroad)))
    if (left := budget.amount - budget.outcome.cost) > _WORTH_SAYING * budget.amount:
        text = _("{amount} is left over, as it pays for no further step.")
        sentences.append(text.format(amount=in_money(budget, left)))
    return Text(" ".join(sentences), "finding")


def _where_the_money_goes(budget: Budget) -> list[str]:
    spent, main, share = budget.outcome.cost or 1.0, [], 0.0
    # A large, quiet area can cost much just by going on as today. To name it would make it look like a priority.
    few = _HARDLY_ANY * budget.today.cases
    worth_naming = [
        area for area in budget.areas if area.today.cases >= few or (area.changes and area.cost > area.today.cost)
    ]
    for area in sorted(worth_naming or budget.areas, key=lambda area: -area.cost)[: min(3, len(budget.areas) - 1)]:
        if share < _MOST_OF_THE_MONEY:
            main.append(area)
            share += area.cost / spent
    text = _("Spend {share} of the money in {areas}, where {burden} of the cases would otherwise be.").format(
        share=percent(share),
        areas=listed(area.area for area in main),
        burden=percent(sum(area.today.cases for area in main) / (budget.today.cases or 1.0)),
    )
    rises = [area.cost > area.today.cost for area in budget.areas if area.changes]
    more, less = rises.count(True), rises.count(False)
    gain = ngettext("{count} area gets more money than today.", "{count} areas get more money than today.", more)
    lose = ngettext("{count} area gets less money.", "{count} areas get less money.", less)
    return [text, *(each.format(count=count) for each, count in ((gain, more), (lose, less)) if count)]


def shortfall_text(budget: Budget) -> str:
    return _(
        "The amount is {shortfall} short. The cheapest plan that treats all cases and keeps your fixed choices costs "
        "{least} a year. Raise the amount, remove a fixed choice or floor, or allow more interventions to change."
    ).format(shortfall=in_full(budget, budget.shortfall), least=in_full(budget, budget.outcome.cost))


def other_amounts(budget: Budget) -> list[str]:
    """What a cut would cost, and what more would buy."""
    if budget.shortfall:
        return []
    sentences = [_with_less(budget.with_less, budget.outcome)]
    if budget.with_more:
        sentences.append(_with_more(budget.with_more, budget.outcome))
    return sentences


def _with_less(less: Outcome | None, plan: Outcome) -> str:
    if less is None:
        return _("A cut of {change} would not pay for treatment and the fixed choices.").format(change=percent(CHANGE))
    if less.free is not None:
        text = _("A cut of {change} would bring the number of free areas to {free}.")
        return text.format(change=percent(CHANGE), free=decimal(less.free, 1))
    if not (count := _apart(less, plan)):
        return _("A cut of {change} would add hardly any cases.").format(change=percent(CHANGE))
    text = ngettext("A cut of {change} would add {count} case.", "A cut of {change} would add {count} cases.", count)
    return text.format(change=percent(CHANGE), count=whole(count))


def _with_more(more: Outcome, plan: Outcome) -> str:
    if more.free is not None:
        text = _("A rise of {change} would bring the number of free areas to {free}.")
        return text.format(change=percent(CHANGE), free=decimal(more.free, 1))
    if not (count := _apart(plan, more)):
        return _("A rise of {change} would prevent hardly any cases.").format(change=percent(CHANGE))
    text = ngettext(
        "A rise of {change} would prevent {count} case.", "A rise of {change} would prevent {count} cases.", count
    )
    return text.format(change=percent(CHANGE), count=whole(count))


def _apart(worse: Outcome, better: Outcome) -> int:
    return round(float(f"{max(worse.cases - better.cases, 0):.2g}"))


def target_text(budget: Budget) -> str:
    answer, years = budget.target, budget.settings.years
    target = significant(answer.target, 6)
    if answer.amount is not None:
        if answer.outcome.free is None:
            text = _("Bringing local cases to {target} a year takes at least {amount} a year.")
        else:
            text = _("Bringing the number of free areas to {target} takes at least {amount} a year.")
        return text.format(target=target, amount=in_money(budget, answer.amount))
    if answer.outcome.free is None:
        text = _("No amount brings local cases to {target} a year. The allowed interventions can reach {best}.")
        return text.format(target=target, best=cases(answer.outcome.cases / years))
    text = _("No amount brings the number of free areas to {target}. The allowed interventions can reach {best}.")
    return text.format(target=target, best=decimal(answer.outcome.free, 1))


def sureness_text(budget: Budget) -> Text:
    sentences, choices = [], [area for area in budget.areas if area.holds is not None]
    if budget.gain and any(area.changes for area in budget.areas):
        text = _("The plan has fewer cases than today's programme in {chance} of the simulations.")
        sentences.append(text.format(chance=percent(budget.gain.chance)))
    if close := [area for area in choices if (area.holds or 0) < FIRM]:
        text = ngettext(
            "The choice is a close call in {count} area, which gets {share} of the money.",
            "The choice is a close call in {count} areas, which get {share} of the money.",
            len(close),
        )
        share = sum(area.cost for area in close) / (budget.outcome.cost or 1.0)
        sentences.append(text.format(count=len(close), share=percent(share)))
    elif choices:
        sentences.append(_("Every choice holds across the range of the uncertain effects."))
    return Text(" ".join(sentences) or _("Every choice is fixed."), "finding")
