"""The map of a budget's packages, and the curve of cases against the amount."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from malaria_planner.app.findings.budget_terms import (
    BY_CASES,
    BY_POPULATION,
    THIS_PLAN,
    TODAY,
    cases_heading,
    cost_heading,
    in_money,
    package_words,
)
from malaria_planner.app.findings.maps import MapValue, map_or_bars
from malaria_planner.app.tasks.atlas import Atlas
from malaria_planner.app.tasks.budget import Budget
from malaria_planner.app.tasks.budget_curve import AreaChoice, CurveStep, Outcome
from malaria_planner.base.language import _
from malaria_planner.base.numbers import cases, decimal
from malaria_planner.io import palette
from malaria_planner.io.document import Axis, Chart, MapClass, Picture, Series
from malaria_planner.models.interventions.standard import NETS, SPRAYING

# By nets (1), spraying (2) and anything else (4). A kind of package keeps its colour at every amount.
_SHADES = (palette.NONE_SHADE, palette.category(0), palette.category(1), palette.Shade("#4a9bd0"))
_KINDS = (
    *map(MapClass, (_("Treatment only"), _("Nets"), _("Spraying"), _("Spraying and nets")), _SHADES),
    *map(
        MapClass,
        (_("Other measures"), _("Nets + other"), _("Spraying + other"), _("Spraying, nets + other")),
        (replace(shade, hatch=".") for shade in _SHADES),
    ),
)


def _kind(package: Mapping[str, float]) -> int:
    used = {name for name, share in package.items() if share}
    return (NETS.name in used) + 2 * (SPRAYING.name in used) + 4 * bool(used - {NETS.name, SPRAYING.name})


def package_map(budget: Budget, atlas: Atlas, step: CurveStep | None = None) -> Picture:
    """Of the plan, or of another amount's."""
    areas: Sequence[AreaChoice] = step.areas if step else budget.areas
    kept = [(each.area.name, each.coverage, each.cost) for each in budget.options.kept]
    shown = [*((area.area, area.package, area.cost) for area in areas), *kept]
    kinds = sorted({_kind(package) for _name, package, _cost in shown})
    hover = _("{package}\n{cost} a year")
    readings = [
        MapValue(
            name,
            kinds.index(_kind(package)),
            round(cost),
            hover.format(package=package_words(budget, package), cost=in_money(budget, cost)),
        )
        for name, package, cost in shown
    ]
    classes = tuple(_KINDS[kind] for kind in kinds)
    return map_or_bars(atlas, _("The package for each area"), classes, readings, axis=Axis(cost_heading(budget)))


def budget_curve(budget: Budget, step: CurveStep | None = None) -> Chart:
    """With `step`, the plan's point stands at that amount."""

    def height(outcome: Outcome) -> float:
        return outcome.cases if outcome.free is None else outcome.free

    def point(name: str, outcome: Outcome, style: palette.Style) -> Series:
        return Series(name, (outcome.cost,), (height(outcome),), style, "points")

    amounts, heights = zip(*((each.amount, height(each.outcome)) for each in budget.steps), strict=True)
    rules = ((BY_POPULATION, budget.by_population), (BY_CASES, budget.by_cases))
    by_free = budget.outcome.free is not None
    # With almost no money cases run so high that all other amounts would look alike.
    room = 1.5 * max(height(each) for each in (budget.outcome, budget.today, budget.by_population, budget.by_cases))
    top = room if not by_free and 0 < room < max(heights) else None
    return Chart(
        _("What each amount can buy"),
        Axis(cost_heading(budget)),
        Axis(_("Areas expected to be free") if by_free else cases_heading(budget), from_zero=not by_free, top=top),
        (
            Series("", amounts, heights),
            point(TODAY, budget.today, palette.BASELINE),
            *(
                point(name, rule, palette.alternative(at + 1))
                for at, (name, rule) in enumerate(rules)
                if len(budget.areas) > 1
            ),
            point(THIS_PLAN, step.outcome if step else budget.outcome, palette.MODEL),
        ),
    )


def step_text(budget: Budget, step: CurveStep) -> str:
    amount, free = in_money(budget, step.amount), step.outcome.free
    if free is None:
        text = _("With {amount} a year, the number of local cases is about {cases}.")
        return text.format(amount=amount, cases=cases(step.outcome.cases))
    return _("With {amount} a year, the number of free areas is about {free}.").format(
        amount=amount, free=decimal(free, 1)
    )
