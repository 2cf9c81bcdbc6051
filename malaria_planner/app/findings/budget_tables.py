"""A budget's tables: each area's package, what to buy, the other ways to share the money, the risks and close calls."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from malaria_planner.app.findings.budget_terms import (
    BY_CASES,
    BY_POPULATION,
    THIS_PLAN,
    TODAY,
    cases_heading,
    cost_heading,
    currency,
    in_money,
    in_use,
    interventions,
    package_words,
)
from malaria_planner.app.tasks.budget import AreaPlan, Budget
from malaria_planner.base.language import _, ngettext, pgettext
from malaria_planner.base.numbers import percent, whole
from malaria_planner.io.document import Cell, Column, Format, Table
from malaria_planner.models.budget.sureness import FIRM
from malaria_planner.models.interventions.costs import published_prices
from malaria_planner.models.interventions.feeding_cycle import NET_YEARS
from malaria_planner.models.interventions.intervention import PriceUnit
from malaria_planner.models.interventions.standard import NETS, PEOPLE_A_NET, SPRAYING

_MOST_COLUMNS = 3
_NEVER_NONE = 0.001  # no number of simulations shows that a chance is 0 or 1
_AREA = Column(_("Area"))
_UNITS: dict[PriceUnit, str] = {
    "person": _("people covered"),
    "case": _("cases"),
    "traveller": _("travellers"),
    "percent": _("% of imports"),
}
_SURENESS = {None: pgettext("a choice", "Fixed"), True: pgettext("a choice", "Holds"), False: _("Close call")}


def _by_cost(budget: Budget) -> list[AreaPlan]:
    return sorted(budget.areas, key=lambda area: -area.cost)


def _coverage_today(budget: Budget, area: str, today: Mapping[str, float]) -> dict[str, float | None]:
    """None for what is only a guess."""
    return {**today, SPRAYING.name: None} if area in budget.options.spraying_unknown else dict(today)


def _change(before: float | None, after: float) -> str:
    if before == after:
        return percent(after)
    return _("{before} → {after}").format(before="?" if before is None else percent(before), after=percent(after))


def _how_sure(area: AreaPlan) -> str:
    return _SURENESS[None if area.holds is None else area.holds >= FIRM]


def areas_table(budget: Budget) -> Table:
    """A few interventions get a column each. More would not fit, so they are written out."""
    names, free = in_use(budget), budget.outcome.free is not None
    apart = len(names) <= _MOST_COLUMNS

    def package(today: Mapping[str, float | None], planned: Mapping[str, float]) -> list[str]:
        changes = {name: _change(today[name], planned[name]) for name in names}
        used = (name for name in names if today[name] != 0 or planned[name])
        words = (_("{intervention} {share}").format(intervention=label[name], share=changes[name]) for name in used)
        return list(changes.values()) if apart else [", ".join(words) or package_words(budget, planned)]

    label = {name: interventions(budget)[name].label for name in names}
    columns = (
        _AREA,
        *map(Column, label.values() if apart else [_("Package")]),
        Column(cost_heading(budget), Format.COUNT),
        Column(_("Cost today"), Format.COUNT),
        Column(_("Chance of being free"), Format.PERCENT) if free else Column(cases_heading(budget), Format.CASES),
        Column(_("With today's programme"), Format.PERCENT if free else Format.CASES),
        Column(_("Choice")),
    )
    rows: list[tuple[Cell, ...]] = [
        (
            area.area,
            *package(_coverage_today(budget, area.area, area.today.package), area.package),
            round(area.cost),
            round(area.today.cost),
            *(
                np.clip(area.free[::-1], _NEVER_NONE, 1 - _NEVER_NONE).tolist()
                if area.free
                else (area.cases, area.today.cases)
            ),
            _how_sure(area),
        )
        for area in _by_cost(budget)
    ]
    for kept in budget.options.kept:
        costs = round(kept.cost), round(kept.cost_today)
        today = _coverage_today(budget, kept.area.name, kept.today)
        rows.append((kept.area.name, *package(today, kept.coverage), *costs, None, None, _("Not fitted")))
    note = _("An arrow leads from today's coverage to the planned one. A case counts in the area where it is caught.")
    return Table(_("Packages by area"), columns, tuple(rows), note)


class _Purchase(NamedTuple):
    area: str
    name: str
    today: float | None
    planned: float | None
    quantity: float | None
    cost: float | None


def _purchases(budget: Budget) -> Iterator[_Purchase]:
    """All that is bought under the plan, or that stops."""

    def of_area(
        area: str,
        today: Mapping[str, float | None],
        planned: Mapping[str, float],
        quantities: Mapping[str, float | None],
        costs: Mapping[str, float | None],
    ) -> Iterator[_Purchase]:
        for name, cost in costs.items():
            if name not in planned or today[name] != 0 or planned[name]:
                yield _Purchase(area, name, today.get(name), planned.get(name), quantities[name], cost)

    for area in _by_cost(budget):
        today = _coverage_today(budget, area.area, area.today.package)
        yield from of_area(area.area, today, area.package, area.quantities, area.costs)
    for kept in budget.options.kept:
        today = _coverage_today(budget, kept.area.name, kept.today)
        yield from of_area(kept.area.name, today, kept.coverage, kept.quantities, kept.costs)


def _item(budget: Budget, name: str) -> tuple[str, str, float | None]:
    """Its label, its unit and its price."""
    price, known = published_prices(budget.options.model)[name], interventions(budget)
    label = known[name].label if name in known else _("Diagnosis and treatment")
    return label, _UNITS[price.per], budget.options.group.prices.of(name, price)


def _rounded(amount: float | None) -> float | None:
    return None if amount is None else round(amount)


def _buying_columns(budget: Budget) -> tuple[Column, ...]:
    return (
        Column(_("Quantity a year"), Format.COUNT),
        Column(_("Unit")),
        Column(_("Price ({currency})").format(currency=currency(budget)), Format.DECIMAL),
        Column(cost_heading(budget), Format.COUNT),
    )


def _abroad(budget: Budget) -> list[tuple[str, float, float]]:
    return [
        (name, budget.settings.abroad[name].prevented, budget.settings.abroad[name].cost)
        for name in budget.funded_abroad
    ]


def work_plan_table(budget: Budget) -> Table:
    rows: list[tuple[Cell, ...]] = []
    for each in _purchases(budget):
        label, unit, price = _item(budget, each.name)
        rows.append(
            (each.area, label, each.today, each.planned, _rounded(each.quantity), unit, price, _rounded(each.cost))
        )
    rows += [(name, _("Work abroad"), 0.0, share, None, "", None, round(cost)) for name, share, cost in _abroad(budget)]
    coverage = (Column(_("Coverage today"), Format.PERCENT), Column(_("Coverage planned"), Format.PERCENT))
    note = _("Follow-up and treatment are for the cases expected in an average year of the plan.")
    return Table(_("Work plan"), (_AREA, Column(_("Item")), *coverage, *_buying_columns(budget)), tuple(rows), note)


def totals_table(budget: Budget) -> Table:
    bought: defaultdict[str, list[_Purchase]] = defaultdict(list)
    for each in _purchases(budget):
        bought[each.name].append(each)
    rows: list[tuple[Cell, ...]] = []
    for name in (name for name in published_prices(budget.options.model) if name in bought):
        (label, unit, price), own = _item(budget, name), bought[name]
        quantity, cost = (
            round(sum(known)) if (known := [amount for amount in amounts if amount is not None]) else None
            for amounts in ([each.quantity for each in own], [each.cost for each in own])
        )
        rows.append((label, sum(each.planned != 0 for each in own), quantity, unit, price, cost))
    for name, _share, paid in _abroad(budget):
        rows.append((_("Work in {source}").format(source=name), "", "", "", "", round(paid)))
    rows.append((_("Total"), "", "", "", "", round(budget.outcome.cost)))
    columns = (Column(_("Item")), Column(_("Areas"), Format.COUNT), *_buying_columns(budget))
    return Table(_("What to buy"), columns, tuple(rows), _nets_note(budget, bought.get(NETS.name, [])))


def _nets_note(budget: Budget, bought: list[_Purchase]) -> str:
    """A yearly price hides that a campaign is paid for at once."""
    nets = math.ceil(sum(each.quantity or 0.0 for each in bought) / PEOPLE_A_NET)
    text = ngettext(
        "Nets last three years, so the table has a third of their cost. A whole campaign is {count} net, for {cost}.",
        "Nets last three years, so the table has a third of their cost. A whole campaign is {count} nets, for {cost}.",
        nets,
    )
    cost = NET_YEARS * sum(each.cost or 0.0 for each in bought)
    return text.format(count=whole(nets), cost=in_money(budget, cost)) if nets else ""


def rules_table(budget: Budget) -> Table:
    ways = [(THIS_PLAN, budget.outcome), (TODAY, budget.today)]
    if len(budget.areas) > 1:
        ways += [(BY_POPULATION, budget.by_population), (BY_CASES, budget.by_cases)]
    free = [Column(_("Free areas"), Format.DECIMAL)] if budget.outcome.free is not None else []
    return Table(
        _("Other ways to share the money"),
        (
            Column(_("How it is shared")),
            Column(cost_heading(budget), Format.CASES),
            Column(cases_heading(budget), Format.CASES),
            *free,
        ),
        tuple((name, way.cost, way.cases, *([way.free] if free else [])) for name, way in ways),
        _("With a share by population or by cases, each area buys the best package that its share pays for.")
        if len(ways) > 2
        else "",
    )


def risk_table(budget: Budget) -> list[Table]:
    cut = [area for area in budget.areas if area.less_vector_control]
    cut.sort(key=lambda area: area.above_one[0] - area.above_one[1])
    columns = (
        _AREA,
        Column(_("Package")),
        Column(_("Chance that Rc is above 1"), Format.PERCENT),
        Column(_("Chance today"), Format.PERCENT),
        Column(cases_heading(budget), Format.CASES),
        Column(_("With today's programme"), Format.CASES),
    )
    rows = tuple(
        (area.area, package_words(budget, area.package), *area.above_one[::-1], area.cases, area.today.cases)
        for area in cut
    )
    note = _("Where Rc is above 1, malaria grows by itself. The largest rise in that chance comes first.")
    return [Table(_("Where vector control is cut"), columns, rows, note)] if rows else []


def close_calls_table(budget: Budget) -> list[Table]:
    rows = tuple(
        (
            area.area,
            package_words(budget, area.package),
            max(area.holds, _NEVER_NONE),
            package_words(budget, area.runner_up),
        )
        for area in _by_cost(budget)
        if area.holds is not None and area.holds < FIRM
    )
    columns = (_AREA, Column(_("Package")), Column(_("Chance that it holds"), Format.PERCENT), Column(_("Next best")))
    note = _("A package holds if it is about as good as any other. Let local knowledge settle these choices.")
    return [Table(_("Close calls"), columns, rows, note)] if rows else []


def unfitted_table(budget: Budget) -> list[Table]:
    rows = tuple((kept.area.name, round(kept.cost), kept.area.reason) for kept in budget.options.kept)
    columns = (_AREA, Column(cost_heading(budget), Format.COUNT), Column(_("Reason")))
    return [Table(_("Areas that cannot be fitted"), columns, rows)] if rows else []


def options_table(budget: Budget) -> Table:
    rows = tuple(
        (each.area, package_words(budget, each.package), each.cases, round(each.cost))
        for at in range(len(budget.areas))
        for each in sorted(budget.weighed(at), key=lambda each: each.cost)
    )
    figures = (Column(cases_heading(budget), Format.CASES), Column(cost_heading(budget), Format.COUNT))
    return Table(
        _("Every package compared"), (_AREA, Column(_("Package")), *figures), rows, _("These are quick estimates.")
    )
