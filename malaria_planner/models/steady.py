"""The papers' calibration: the steady state that gives an average year's cases and deaths exactly."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any

import numpy as np

from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.numbers import Array, significant, whole
from malaria_planner.models import checks
from malaria_planner.models.declaration import Fitting, Model, Observed, Values
from malaria_planner.models.formulas import evaluate
from malaria_planner.models.solver import Setup, at_equilibrium


@dataclass(frozen=True)
class SteadyFit:
    observed: Observed
    setup: Setup  # starts at the fitted equilibrium
    fitted: tuple[str, ...]
    from_data: tuple[str, ...]
    warnings: tuple[str, ...]


def fill_population(known: Mapping[int, float], years: Sequence[int]) -> Array:
    """Geometric between known years, and flat beyond them."""
    usable = {year: size for year, size in sorted(known.items()) if size > 0}
    if not usable:
        raise PlannerError(
            _(
                "The population at risk is not known. Add a population column or file, type it on the Data page, "
                "or give --population."
            )
        )
    between = np.exp(np.interp(years, list(usable), np.log(list(usable.values()))))
    return np.array([usable.get(year, size) for year, size in zip(years, between, strict=True)], dtype=float)


def average_year(local: Array, imported: Array, deaths: Array, population: Array) -> Observed:
    """Each year is scaled to the last year's population. NaN in `deaths` is unknown."""
    scale = population[-1] / population
    counted = ~np.isnan(deaths)
    return Observed(
        population=float(population[-1]),
        local=float(np.mean(local * scale)),
        imported=float(np.mean(imported * scale)),
        deaths=float(np.mean((deaths * scale)[counted])) if counted.any() else None,
    )


def fit_steady(
    model: Model, observed: Observed, assumed: Values | None = None, infectious_share: float = 0.0
) -> SteadyFit:
    """`assumed` replaces defaults before the fit; `infectious_share` of the imports arrive already infectious."""
    fitting, assumed = fitting_of(model), assumed or {}
    _check_question(model, observed, assumed)
    with np.errstate(all="ignore"):  # impossible data are named just below
        values = steady_parameters(model, observed, assumed, infectious_share)
    parameters = {name: float(value) for name, value in values.items()}
    _check_answer(model, observed, parameters)
    fitted = fitting.transmission + ((fitting.staying,) if parameters.get(fitting.staying, 1) < 1 else ())
    if fitting.death_rate and observed.deaths is not None:
        fitted += (fitting.death_rate,)
    from_data = tuple(name for name in fitting.from_data if name not in assumed)
    notes = _warnings(model, observed, assumed, parameters)
    return SteadyFit(observed, at_equilibrium(model, parameters), fitted, from_data, notes)


def steady_parameters(model: Model, observed: Observed, assumed: Values, infectious_share: float) -> dict[str, Any]:
    """The fit itself, unchecked. The counts may be arrays of draws; a draw with no answer gives NaN."""
    fitting, year = fitting_of(model), model.time.a_year or 1.0
    local = np.asarray(observed.local, dtype=float) / year
    imported = observed.imported / year
    data = {"population": observed.population, "local": local, "imported": imported}
    data["infectious_share"] = infectious_share
    values: dict[str, Any] = model.defaults | dict(assumed)
    for name, formula in fitting.from_data.items():
        if name not in assumed:
            values[name] = evaluate(formula, values | data)
    if fitting.solve:
        return values | fitting.solve(SimpleNamespace(**values, **data))

    assert model.balance
    arriving, leaving = evaluate(fitting.arrivals_infectious, values | data), evaluate(fitting.leaving, values)
    if observed.deaths is None:
        infectious = arriving / (leaving + values[fitting.death_rate])
    else:
        # A model without imports can answer only for the local cases' share of the deaths.
        deaths = observed.deaths / year * (1.0 if model.arrivals else local / (local + imported))
        infectious = np.where(arriving > deaths, arriving - deaths, np.nan) / leaving
        values[fitting.death_rate] = deaths / infectious

    # Scaling transmission by s turns local = contact I S / (1 + saturation I) into a quadratic in s where both
    # bites scale, and into a linear equation otherwise.
    balance = model.balance(model.namespace(values))
    susceptible = balance.susceptible_at(local / balance.turnover)
    force = balance.contact * infectious * np.where(susceptible > 0, susceptible, np.nan)
    crowding = local * balance.saturation * infectious
    if model.by_mosquito:
        scale = (crowding + np.sqrt(crowding**2 + 4 * force * local)) / (2 * force)
    else:
        scale = (local + crowding) / force
    return values | {name: values[name] * np.where(local > 0, scale, 0.0) for name in fitting.transmission}


def fitting_of(model: Model) -> Fitting:
    if model.fitting is None:
        message = _("{model} works in shares, not people, so it cannot be fitted to cases. Choose another model.")
        raise PlannerError(message.format(model=model.title))
    return model.fitting


def _check_question(model: Model, observed: Observed, assumed: Values) -> None:
    checks.check_values(model, assumed)
    fitting = fitting_of(model)
    if found := [name for name in (*fitting.transmission, fitting.staying, model.arrivals) if name in assumed]:
        message = _("{name} cannot be set before a calibration, which finds it from the data. Leave it out.")
        raise PlannerError(message.format(name=found[0]))
    if not observed.population > 0:
        raise PlannerError(_("The population at risk must be more than zero. Correct it in the data."))
    counts = (observed.local, observed.imported, observed.deaths or 0.0)
    if not all(0 <= count < np.inf for count in counts):
        raise PlannerError(_("Cases and deaths cannot be negative. Correct them in the data."))
    if observed.local + observed.imported == 0:
        raise PlannerError(
            _("There are no cases at all in these years. A fit needs a year with a local or an imported case.")
        )
    if observed.local == 0 and not model.arrivals:
        message = _("{model} has no imported cases, and the data have no local ones. Choose a model with imports.")
        raise PlannerError(message.format(model=model.title))


def _check_answer(model: Model, observed: Observed, parameters: Values) -> None:
    fitting = fitting_of(model)
    if fitting.death_rate and np.isnan(parameters[fitting.death_rate]):
        message = _(
            "Deaths ({deaths} a year) reach the number of cases ({cases} a year), so no fit exists. "
            "Check that the deaths are malaria deaths in the same area, and that no column is swapped."
        )
        raise PlannerError(
            message.format(deaths=whole(observed.deaths or 0), cases=whole(observed.local + observed.imported))
        )
    for name in fitting.from_data:
        if parameters[name] < 0:
            message = _(
                "No fit exists: these data would make {label} ({name}) negative. "
                "Check the population and the imports, and any values that you set."
            )
            raise PlannerError(message.format(label=checks.settable(model)[name].label, name=name))
    usual = {**parameters, **_default_transmission(model)}
    if not model.balance and model.rc(usual) == 0 and any(parameters[name] for name in fitting.transmission):
        raise PlannerError(
            _(
                "No fit exists: with the values assumed no case infects anyone, yet there are local cases. "
                "Lower the share of cases that are cured at once."
            )
        )
    if model.balance and model.balance(model.namespace(usual)).contact == 0 < observed.local:
        raise PlannerError(
            _(
                "No fit exists: with the values assumed nobody can be infected locally, yet there are local cases. "
                "Check the mosquitoes, the climate and the chances of infection."
            )
        )
    if not all(parameters[name] <= model.parameter[name].high for name in fitting.transmission):
        message = _(
            "No fit exists: {local} local cases a year among {population} people would leave nobody to infect in "
            "this model. Check that the population is not in thousands. The model does not suit intense transmission."
        )
        raise PlannerError(message.format(local=whole(observed.local), population=whole(observed.population)))


def _default_transmission(model: Model) -> dict[str, float]:
    return {name: model.parameter[name].default for name in fitting_of(model).transmission}


def _warnings(model: Model, observed: Observed, assumed: Values, parameters: Values) -> tuple[str, ...]:
    death_rate, notes = fitting_of(model).death_rate, []
    symbol = model.parameter[death_rate].symbol if death_rate else ""
    if death_rate and observed.deaths is None:
        message = _("The data give no deaths, so the death rate ({name}) is not fitted and stays at {value}.")
        notes.append(message.format(name=symbol, value=significant(parameters[death_rate])))
    elif death_rate in assumed:
        message = _("The data give deaths, so the death rate ({name}) is fitted and the value set is not used.")
        notes.append(message.format(name=symbol))
    if observed.imported > 0 and not model.arrivals:
        notes.append(
            _(
                "This model has no imported cases. It is fitted to the local cases and their share of the deaths, "
                "so it takes all local cases to sustain themselves, and overstates transmission."
            )
        )
    return (*notes, *checks.cautions(model, parameters))
