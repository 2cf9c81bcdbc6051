"""Malaria with immigration of susceptible people. The symbols are not the paper's own."""

from typing import Any

from malaria_planner.base.language import _
from malaria_planner.models.balance import Balance
from malaria_planner.models.declaration import (
    TIME_INFECTIOUS,
    Compartment,
    Derived,
    Equilibrium,
    Fitting,
    Flow,
    Model,
    Parameter,
    Preset,
)
from malaria_planner.models.library import _levers
from malaria_planner.models.library._common import (
    DISEASE_FREE,
    ENDEMIC,
    ILLUSTRATIVE,
    IMMIGRATION_PAPER,
    MALARIA,
    MOSQUITOES,
    MOSQUITOES_ASSUMED,
    NO_IMPORTS,
    NO_RELAPSES,
    NO_SEASONS,
    PEOPLE,
    SLOWEST,
)
from malaria_planner.models.units import A_DAY, DAILY_AS_DAYS, DAILY_AS_YEARS, DAYS, PLAIN, Display

YEARLY_PERCENT = Display(_("% a year"), 36_500)

# fmt: off
PARAMETERS = (
    Parameter("m", "m", _("Susceptible immigrants"), 0.005 / 365, YEARLY_PERCENT, ILLUSTRATIVE, high=1, slider=(0, 5)),
    Parameter("gamma", "γ", _("Time a person stays infectious"), 1 / 60, DAILY_AS_DAYS, ILLUSTRATIVE,
              low=SLOWEST, high=10, slider=(5, 180)),
    Parameter("beta_h", "βh", _("Transmission from mosquito to person"), 1e-7, A_DAY, ILLUSTRATIVE,
              high=1, slider=(0, 1e-12)),
    Parameter("beta_v", "βv", _("Transmission from person to mosquito"), 1e-7, A_DAY, ILLUSTRATIVE, high=1),
    Parameter("mu_v", "μv", _("Mosquito life"), 1 / 14, DAILY_AS_DAYS, ILLUSTRATIVE, low=1e-3, high=10, slider=(3, 30)),
    Parameter("birth_v", "λv", _("Birth rate of mosquitoes"), 1 / 14, A_DAY, ILLUSTRATIVE, high=100),
    Parameter("delta", "δ", _("Malaria death rate while infectious"), 6.72e-5, A_DAY, ILLUSTRATIVE, high=1000),
    Parameter("birth_h", "λh", _("Birth rate of people"), 1 / 21_900, YEARLY_PERCENT, ILLUSTRATIVE,
              low=SLOWEST, high=1),
    Parameter("mu_h", "μh", _("Human life expectancy"), 1 / 21_900, DAILY_AS_YEARS, ILLUSTRATIVE,
              low=1 / 365_000, high=1 / 365),
    Parameter("Nh", "Nh", _("Population on which births and immigration are based"), 100_000, PLAIN, ILLUSTRATIVE),
    Parameter("Nv", "Nv", _("Mosquitoes on which emergence is based"), 2_000_000, PLAIN, ILLUSTRATIVE),
)
# fmt: on


def balance(p: Any) -> Balance:
    turnover = p.delta + p.gamma + p.mu_h
    contact = p.beta_h * p.beta_v * p.Sv0 / p.mu_v
    return Balance(0.0, p.Sh0, turnover / p.mu_h, turnover, contact, saturation=p.beta_v / p.mu_v)


def steady_states(p: Any) -> list[Equilibrium]:
    found = [Equilibrium(DISEASE_FREE, {"Sh": p.Sh0, "Sv": p.Sv0})]
    hosts = balance(p)
    if (infectious := hosts.locally_infected()) is not None:
        uninfected = p.Sv0 / (1 + hosts.saturation * infectious)
        state = {
            "Sh": max(hosts.susceptible_at(infectious), 0.0),
            "Ih": infectious,
            "Rh": p.gamma * infectious / p.mu_h,
            "Sv": uninfected,
            "Iv": hosts.saturation * infectious * uninfected,
        }
        found.append(Equilibrium(ENDEMIC, state))
    return found


MODEL = Model(
    name="susceptible-immigration",
    title=_("Malaria with susceptible immigrants"),
    purpose=_("For an area where uninfected newcomers keep malaria going. It has no imported cases."),
    needs=_("Needs local cases and the population."),
    source=IMMIGRATION_PAPER,
    disease=MALARIA,
    leaves_out=(NO_IMPORTS, NO_SEASONS, NO_RELAPSES),
    position=5,
    time=DAYS,
    parameters=PARAMETERS,
    derived=(
        Derived("Sh0", _("People when there is no malaria"), "(birth_h + m) * Nh / mu_h"),
        Derived("Sv0", _("Mosquitoes when there is no malaria"), "birth_v * Nv / mu_v"),
    ),
    compartments=(
        Compartment("Sh", _("Susceptible people"), PEOPLE),
        Compartment("Ih", _("People infectious now"), PEOPLE, infected=True),
        Compartment("Rh", _("Recovered people"), PEOPLE),
        Compartment("Sv", _("Uninfected mosquitoes"), MOSQUITOES),
        Compartment("Iv", _("Infectious mosquitoes"), MOSQUITOES, infected=True),
    ),
    flows=(
        Flow(_("births and immigrants"), None, "Sh", "(birth_h + m) * Nh"),
        Flow(_("local infection"), "Sh", "Ih", "beta_h * Sh * Iv", new_infection=True),
        Flow(_("recovery"), "Ih", "Rh", "gamma * Ih"),
        *(Flow(_("other deaths"), name, None, f"mu_h * {name}") for name in ("Sh", "Ih", "Rh")),
        Flow(_("malaria deaths"), "Ih", None, "delta * Ih"),
        Flow(_("emergence"), None, "Sv", "birth_v * Nv"),
        Flow(_("infection of mosquitoes"), "Sv", "Iv", "beta_v * Sv * Ih", new_infection=True),
        *(Flow(_("mosquito deaths"), name, None, f"mu_v * {name}") for name in ("Sv", "Iv")),
    ),
    infectious="Ih",
    tallies={"local": "beta_h * Sh * Iv", "imported": "0.0", "deaths": "delta * Ih"},
    hidden_tallies={TIME_INFECTIOUS: "Ih"},
    reproduction="beta_h * beta_v * Sh0 * Sv0 / ((delta + gamma + mu_h) * mu_v)",
    by_mosquito=True,
    low_transmission_only=True,
    balance=balance,
    steady_states=steady_states,
    fitting=Fitting(
        transmission=("beta_h", "beta_v"),
        death_rate="delta",
        from_data={"Nh": "population * mu_h / (birth_h + m)", "Nv": "20 * population"},
        arrivals_infectious="local",
        leaving="mu_h + gamma",
        guessed=("Nv",),
        caveats=(MOSQUITOES_ASSUMED,),
    ),
    levers=(
        _levers.immigration("m"),
        _levers.sooner_treatment("gamma", DAYS, days=14),
        _levers.nets("beta_h", "beta_v"),
        _levers.larval_control("birth_v"),
    ),
    presets=(
        Preset(
            "susceptible-immigration",
            _("Illustrative values"),
            _("The paper gives no values for this form. These describe a made-up district of 130,000 people."),
            until=3650,
        ),
    ),
)
