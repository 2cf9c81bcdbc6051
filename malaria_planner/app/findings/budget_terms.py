"""Words that all of a budget's findings share."""

import math
from collections.abc import Mapping

from malaria_planner.app.findings.interventions import money
from malaria_planner.app.tasks.budget import Budget
from malaria_planner.base.language import _, ngettext
from malaria_planner.base.numbers import percent, whole
from malaria_planner.models.budget.packages import Aim
from malaria_planner.models.interventions.intervention import Intervention

AIM_NAMES: dict[Aim, str] = {"cases": _("Fewest local cases"), "free": _("Most areas free of indigenous cases")}
TODAY, THIS_PLAN = _("Today's programme"), _("This plan")
BY_POPULATION, BY_CASES = _("Shared by population"), _("Shared by cases")


def interventions(budget: Budget) -> Mapping[str, Intervention]:
    return budget.options.group.draws.interventions


def currency(budget: Budget) -> str:
    return budget.options.group.prices.currency


def in_money(budget: Budget, amount: float) -> str:
    return money(round(amount), budget.options.group.prices)


def in_full(budget: Budget, amount: float) -> str:
    return _("{currency} {amount}").format(currency=currency(budget), amount=whole(math.ceil(amount)))


def cost_heading(budget: Budget) -> str:
    return _("Cost a year ({currency})").format(currency=currency(budget))


def cases_heading(budget: Budget) -> str:
    years = budget.settings.years
    return ngettext("Local cases in {count} year", "Local cases in {count} years", years).format(count=years)


def period(budget: Budget) -> str:
    first = budget.options.areas.first_year
    last = first + budget.settings.years - 1
    return str(first) if last == first else _("{first} to {last}").format(first=first, last=last)


def package_words(budget: Budget, package: Mapping[str, float]) -> str:
    parts = [
        _("{intervention} {share}").format(intervention=interventions(budget)[name].label, share=percent(share))
        for name, share in package.items()
        if share
    ]
    return ", ".join(parts) or _("Treatment only")


def in_use(budget: Budget) -> list[str]:
    """The interventions that some area has, today or under the plan."""
    used = {name for area in budget.areas for each in (area, area.today) for name, s in each.package.items() if s}
    return [name for name in interventions(budget) if name in used]
