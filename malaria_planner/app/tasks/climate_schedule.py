"""A monthly climate, as values that change at the start of each month."""

from collections.abc import Sequence
from dataclasses import replace

from malaria_planner.app.project.climate_settings import MONTH_DAYS, Month, climate_means, normals_of
from malaria_planner.models.declaration import Model, Values
from malaria_planner.models.solver import Change, Setup


def monthly_schedule(months: Sequence[Month], model: Model, first_year: int, first_month: int) -> tuple[Change, ...]:
    """A month that the series lacks, or that lies beyond it, takes that calendar month's average."""
    if not months:
        return ()
    normals = normals_of(months, model)
    dated = {(month.year, month.month): climate_means([month], model) for month in months if month.year is not None}
    changes, time, count = [], 0.0, first_year * 12 + first_month - 1
    while time < model.time.longest_run:
        year, index = divmod(count, 12)
        changes.append(Change(time, normals[index] | dated.get((year, index + 1), {})))
        time, count = time + MONTH_DAYS[index], count + 1
    return tuple(changes)


def usual_year(months: Sequence[Month], model: Model, first_month: int) -> tuple[Change, ...]:
    """The monthly averages, over and over."""
    return monthly_schedule([replace(month, year=None) for month in months], model, 0, first_month)


def changed_with_climate(setup: Setup, values: Values, until: float) -> Setup:
    """`Setup.changed`, where moving a yearly mean moves every month: rainfall in proportion, temperature by degrees."""
    moved = setup.changed(values)
    before, after = setup.parameters, moved.parameters
    if not setup.schedule or all(before[name] == after[name] for name in setup.model.monthly):
        return moved

    def follow(name: str, value: float) -> float:
        if name == "rainfall" and before[name] > 0:
            return value * after[name] / before[name]
        return value + after[name] - before[name]

    months = (
        Change(change.time, {name: follow(name, value) for name, value in change.values.items()})
        for change in setup.schedule
        if change.time < until
    )
    return replace(moved, schedule=tuple(months))
