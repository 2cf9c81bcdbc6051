"""The options that describe today's programme, its prices and its effects."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, cast

from malaria_planner.app.api.arguments import checked_choice, checked_number, checked_share
from malaria_planner.app.api.sources import AnySource, OpenedSource, SourceOptions, open_source, split_source
from malaria_planner.app.project import Project
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.models.declaration import Model
from malaria_planner.models.interventions.costs import DOLLARS, Prices, published_prices
from malaria_planner.models.interventions.effects import with_own_range
from malaria_planner.models.interventions.feeding_cycle import VECTORS
from malaria_planner.models.interventions.programme import Programme
from malaria_planner.models.interventions.standard import interventions_of


class ProgrammeOptions(SourceOptions, total=False):
    today: Mapping[str, float] | None
    vector: str | None
    indoor_biting: float | None
    few_breeding_sites: bool | None
    travellers: float | None
    price: Mapping[str, float] | None
    currency: str | None
    per_dollar: float | None
    effect: Mapping[str, float | tuple[float, float]] | None


_OWN = ProgrammeOptions.__annotations__.keys() - SourceOptions.__annotations__.keys()


def open_with_programme(source: AnySource, options: ProgrammeOptions, one_area: bool = True) -> OpenedSource:
    """As `open_source`. What the options give holds for every area, in place of the project's own values."""
    others = cast(SourceOptions, {name: value for name, value in options.items() if name not in _OWN})
    project, notes = open_source(source, others, one_area=one_area)
    if (refused := project.programme.refused) and not split_source(source)[1]:
        raise PlannerError(refused[0])
    notes += (*refused, *project.programme.doubts)
    given = [name for name, value in options.items() if name in _OWN and value not in (None, {})]
    if given and not interventions_of(project.model):
        message = _("{model} has no malaria interventions. Leave out --{option}.")
        raise PlannerError(message.format(model=project.model.title, option=given[0].replace("_", "-")))
    return OpenedSource(_with_options(project, options) if given else project, notes)


def checked_coverage(option: str, given: Mapping[str, float] | None, model: Model) -> dict[str, float]:
    known = interventions_of(model)
    if given and not known:
        message = _("{model} has no malaria interventions. Leave out {option}.")
        raise PlannerError(message.format(model=model.title, option=option))
    return {
        checked_choice(option, name, known): checked_share(f"{option} {name}", share)
        for name, share in (given or {}).items()
    }


def _with_options(project: Project, options: ProgrammeOptions) -> Project:
    settings, given = project.programme, _programme(options, project.model)
    changed = replace(
        settings,
        general=given.over(settings.general),
        areas={area: given.over(own) for area, own in settings.areas.items()},
        prices=_prices(settings.prices, options, project.model),
        effects=settings.effects | _effects(options.get("effect") or {}, project.model),
    )
    return replace(project, programme=changed)


def _programme(options: ProgrammeOptions, model: Model) -> Programme:
    vector, indoors, travellers = options.get("vector"), options.get("indoor_biting"), options.get("travellers")
    programme = Programme(
        checked_coverage("--today", options.get("today"), model),
        "" if vector is None else checked_choice("--vector", vector, VECTORS),
        None if indoors is None else checked_share("--indoor-biting", indoors),
        options.get("few_breeding_sites"),
        None if travellers is None else checked_number("--travellers", travellers, 0),
    )
    programme.check()
    for each in model.interventions:
        if each.in_model and each.name in programme.coverage:
            message = _("Today's coverage of {name} is the parameter {parameter}. Give it with --set, not --today.")
            raise PlannerError(message.format(name=each.name, parameter=each.in_model))
    return programme


def _prices(saved: Prices, options: ProgrammeOptions, model: Model) -> Prices:
    own = {
        checked_choice("--price", name, published_prices(model)): checked_number(f"--price {name}", amount, 0)
        for name, amount in (options.get("price") or {}).items()
    }
    currency, rate = options.get("currency") or saved.currency, options.get("per_dollar")
    if rate is None and currency not in (saved.currency, DOLLARS, "USD"):
        message = _("The published prices are in US dollars. Give --per-dollar: how many {currency} one dollar buys.")
        raise PlannerError(message.format(currency=currency))
    if rate is not None and currency == DOLLARS and rate != 1:
        raise PlannerError(_("--per-dollar converts the prices to another currency. Name it with --currency."))
    prices = Prices(
        currency, saved.per_dollar if rate is None else checked_number("--per-dollar", rate), saved.own | own
    )
    prices.check()
    return prices


def _effects(given: Mapping[str, Any], model: Model) -> dict[str, tuple[float, float]]:
    known = {effect.name: effect for each in interventions_of(model).values() for effect in each.effects}
    ranges = {}
    for name, value in given.items():
        ends = value if isinstance(value, tuple | list) and len(value) == 2 else (value, value)
        low, high = (checked_number(f"--effect {name}", end) for end in ends)
        ranges[checked_choice("--effect", name, known)] = (low, high)
        with_own_range(known[name], ranges)
    return ranges
