"""The JSON of `plan`."""

from typing import Any

from malaria_planner.app.tasks.comparison import Chances, Compared, Comparison
from malaria_planner.app.tasks.plan_costs import Costing, typed_cost_per_case
from malaria_planner.app.tasks.stopping import Course, Stopping
from malaria_planner.app.tasks.targets import Answer, Search
from malaria_planner.base.numbers import Band
from malaria_planner.models.interventions.standard import SPRAYING
from malaria_planner.models.planning.actions import caveats

# Scripts know these interventions by the key and first setting of the levers that they stand in for.
_AS_LEVERS = {
    "source": ("source", "cut"),
    "screening": ("screening", "reached"),
    "nets": ("nets", "protected"),
    "larviciding": ("larvae", "treated"),
    "reactive-testing": ("treatment", "found"),
}


def scenario_data(comparison: Comparison, row: Compared, chances: Chances, costing: Costing) -> dict[str, Any]:
    run, people = row.outlook, comparison.counts_people
    keys = {"local": "local", "imported": "imported", "deaths": "deaths", "indigenous": "indigenous", "Rc": "rc"}
    keys |= {"per_1000": "per_1000"} if people else {}
    years = [
        {"year": year}
        | {key: run.bands[measure][index] if measure in run.bands else None for key, measure in keys.items()}
        | {"p_no_local": chances.no_local[index], "p_no_indigenous_3y": chances.no_indigenous[index]}
        for index, year in enumerate(comparison.years)
    ]

    def averted(*tallies: str, years: int | None = None) -> Band | None:
        is_counted = people and set(tallies) <= run.bands.keys()
        return Band.of(comparison.averted(row, *tallies, years=years)) if is_counted else None

    return {
        "id": row.scenario.id,
        "name": row.scenario.name,
        "years": years,
        "transmission_ratio": Band.of(run.transmission_ratio),
        "papers_constants": bool(caveats(comparison.start.model, (applied.lever for applied in run.levers))),
        "local_ratio": comparison.local_ratio(row),
        "local_cases_averted": averted("local", years=comparison.near_years),
        "costs": _first_year_costs(comparison, row, costing),
        "extra_cost": costing.extra,
        "cost_per_local_case_averted": costing.per_local_case,
        "cases_averted": averted("local", "imported"),
        "deaths_averted": averted("deaths"),
        "cost_per_case_averted": typed_cost_per_case(comparison, row) if people else None,
    }


def _first_year_costs(comparison: Comparison, row: Compared, costing: Costing) -> dict[str, float | None]:
    """Spraying that is not given, and stays as it is, has no known cost."""
    situation, costs = comparison.start.situation, dict(costing.first_year)
    is_known = situation.today.knows_spraying or SPRAYING.name in situation.package(row.outlook.levers, 0.5)
    return costs if is_known or SPRAYING.name not in costs else costs | {SPRAYING.name: None}


def stopping_data(found: Stopping) -> dict[str, Any]:
    def course(own: Course) -> dict[str, Any]:
        return {"Rc": own.rc, "p_rc_above_1": own.chance_above_one, "local": own.local, "deaths": own.deaths}

    return {"stopped": [each.name for each in found.stopped], **course(found.without), "kept": course(found.kept)}


def target_data(search: Search) -> dict[str, Any]:
    def outcome(answer: Answer) -> dict[str, Any]:
        return {"met": answer.reading.met, "value": answer.reading.value, "extra_cost": answer.cost}

    def single(answer: Answer) -> dict[str, Any]:
        applied, name = answer.applied, answer.applied.lever.intervention
        key, setting = _AS_LEVERS.get(name, (name or applied.lever.key, applied.lever.main.name))
        settings = {**applied.settings, setting: applied.main_setting}
        return {"lever": key, "intervention": name or None, "settings": settings, **outcome(answer)}

    together = search.combined and {
        "package": {applied.lever.intervention: applied.main_setting for applied in search.combined.levers},
        "cheapest": search.is_cheapest,
        **outcome(search.combined),
    }
    as_it_is, levers = search.as_it_is, list(map(single, search.answers))
    return {"met": as_it_is.met, "value": as_it_is.value, "levers": levers, "combination": together}
