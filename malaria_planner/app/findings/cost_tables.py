"""Writes what scenarios cost, and the prices behind that."""

from collections.abc import Sequence

from malaria_planner.app.findings.interventions import money, price_source
from malaria_planner.app.findings.plan_terms import near_years_name, row_name, with_caveats
from malaria_planner.app.tasks.comparison import Compared, Comparison
from malaria_planner.app.tasks.plan_costs import OTHER, Costing
from malaria_planner.base.language import _, quoted
from malaria_planner.io.document import Cell, Column, Format, KeyFigure, KeyFigures, Table, Text
from malaria_planner.models.declaration import Model
from malaria_planner.models.interventions.costs import Prices, published_prices
from malaria_planner.models.interventions.standard import SPRAYING, TREATMENT, interventions_of

_NOT_PRICED = _("no price")


def cost_names(model: Model) -> dict[str, str]:
    names = {name: each.label for name, each in interventions_of(model).items()}
    return names | {TREATMENT: _("Diagnosis and treatment"), OTHER: _("Other costs")}


def extra_cost_figure(costing: Costing, prices: Prices) -> tuple[KeyFigure, ...]:
    if costing.extra is None or "extra" in costing.guessed:
        return ()
    label = _("more a year") if costing.extra.median >= 0 else _("less a year")
    each = costing.per_local_case
    detail = _("{amount} a local case averted").format(amount=money(each.median, prices)) if each else ""
    return (KeyFigure(money(abs(costing.extra.median), prices), label, detail if each and each.median > 0 else ""),)


def cost_figures(costing: Costing, usual: Costing, prices: Prices) -> tuple[KeyFigures, ...]:
    """No figure in large type rests on a guess at today's spraying."""

    def whole(own: Costing, label: str) -> tuple[KeyFigure, ...]:
        return () if own.extra is None or "whole" in own.guessed else (KeyFigure(money(own.whole, prices), label),)

    figures = whole(usual, _("a year, for today's programme"))
    if costing is not usual:
        figures += whole(costing, _("a year, for this scenario")) + extra_cost_figure(costing, prices)
    return (KeyFigures(figures),) if figures else ()


def cost_sentence(comparison: Comparison, row: Compared, costing: Costing, prices: Prices) -> str:
    values = {"name": quoted(row_name(comparison, row)), "years": near_years_name(comparison)}
    if row is comparison.rows[0]:
        if costing.guessed:
            return _("The cost of today's programme depends on how many people it sprays.")
        text = _("Today's programme and the care of its cases cost about {amount} a year.")
        return text.format(amount=money(costing.whole, prices))
    if costing.extra is None:
        return _("{name} changes something that has no price. Give a price, or the scenario's own cost.").format(
            **values
        )
    if "extra" in costing.guessed:
        low, high = (money(end, prices) for end in sorted(map(abs, (costing.extra.low, costing.extra.high))))
        if costing.extra.high <= 0:
            text = _("{name} would cost {low} to {high} a year less, depending on today's spraying.")
        elif costing.extra.low >= 0:
            text = _("{name} would cost {low} to {high} a year more, depending on today's spraying.")
        else:
            text = _("{name} could cost more or less than now, depending on today's spraying.")
        return text.format(low=low, high=high, **values)
    values["amount"] = money(abs(costing.extra.median), prices)
    if (each := costing.per_local_case) and each.median > 0:
        text = _("{name} would cost about {amount} a year more, or {each} for each local case averted in {years}.")
        return text.format(each=money(each.median, prices), **values)
    if costing.extra.median >= 0:
        return _("{name} would cost about {amount} a year more, and averts no local case.").format(**values)
    if each:
        return _("{name} would cost about {amount} a year less, and avert local cases too.").format(**values)
    return _("{name} would cost about {amount} a year less. Weigh that against the extra cases.").format(**values)


def best_buy_sentence(comparison: Comparison, costings: Sequence[Costing], prices: Prices) -> str:
    """Empty where there are not two to choose between, or the choice rests on a guess."""
    each = {
        row_name(comparison, row): costing.per_local_case.median
        for row, costing in zip(comparison.rows, costings, strict=True)
        if costing.per_local_case
    }
    if len(each) < 2 or min(each.values()) <= 0 or any("extra" in costing.guessed for costing in costings):
        return ""
    name = min(each, key=each.__getitem__)
    text = _("Of the scenarios with a price, {name} costs least for each local case averted: about {amount}.")
    return text.format(name=quoted(name), amount=money(each[name], prices))


def cost_tables(comparison: Comparison, costings: Sequence[Costing], prices: Prices) -> tuple[Table, ...]:
    """Against today, then by intervention. None where nothing has a cost."""
    rows = [(row, costing) for row, costing in zip(comparison.rows, costings, strict=True) if costing.items]
    if not rows:
        return ()
    by_item = (_by_item(comparison, rows, prices),) if comparison.is_priced else ()
    return _against_today(comparison, rows, prices), *by_item


def _against_today(comparison: Comparison, rows: Sequence[tuple[Compared, Costing]], prices: Prices) -> Table:
    def cells(row: Compared, costing: Costing) -> tuple[Cell, ...]:
        name, each = row_name(comparison, row), costing.per_local_case
        whole = None if "whole" in costing.guessed else costing.whole
        if row is comparison.rows[0]:
            return name, whole, None, None
        if costing.extra is None:
            return name, None, _NOT_PRICED, None
        return (
            name,
            whole,
            costing.extra,
            (each if each.median > 0 else _("saves money")) if each else _("averts none"),
        )

    headings = _("Cost a year"), _("Difference from today"), _("For each local case averted")
    title = _("Yearly cost in {currency}, {years}").format(currency=prices.currency, years=near_years_name(comparison))
    note = _("Follow-up and treatment costs move with the cases. Figures are medians, so they may not add up exactly.")
    if rows[0][1].guessed:
        note += " " + _("The whole cost is not known until today's spraying is given.")
    return Table(
        title,
        (Column(_("Scenario")), *(Column(heading, Format.CASES) for heading in headings)),
        tuple(cells(*pair) for pair in rows),
        with_caveats(note, comparison.baseline, (applied for row, _costing in rows for applied in row.outlook.levers)),
    )


def _by_item(comparison: Comparison, rows: Sequence[tuple[Compared, Costing]], prices: Prices) -> Table:
    names = cost_names(comparison.start.model)
    used = [name for name in names if any(costing.items.get(name) for _row, costing in rows)]

    def cell(costing: Costing, name: str) -> Cell:
        if name == SPRAYING.name and "whole" in costing.guessed:
            return _("not given")
        return _NOT_PRICED if (cost := costing.items.get(name, 0.0)) is None else cost

    return Table(
        _("Yearly cost by intervention, in {currency}").format(currency=prices.currency),
        (Column(_("Scenario")), *(Column(names[name], Format.CASES) for name in used)),
        tuple((row_name(comparison, row), *(cell(costing, name) for name in used)) for row, costing in rows),
        with_caveats("", comparison.baseline, comparison.levers),
    )


def prices_table(model: Model, prices: Prices, used: Sequence[str]) -> Table:
    names = cost_names(model)
    return Table(
        _("Prices, in {currency}").format(currency=prices.currency),
        (Column(_("Item")), Column(_("Price"), Format.NUMBER), Column(_("For")), Column(_("Source"))),
        tuple(
            (names[name], prices.of(name, price), price.label, price_source(name, price, prices))
            for name, price in published_prices(model).items()
            if name in used
        ),
        prices_note().text,
    )


def prices_note() -> Text:
    text = _("Published prices are US dollars of various years and places. Replace them with your own where you can.")
    return Text(text, "note")
