"""Imported malaria: Witbooi, Abiodun and Nsuami 2021; for KwaZulu-Natal, Witbooi, Abiodun and Maharaj 2024."""

from typing import Any

from malaria_planner.base.language import _
from malaria_planner.models.balance import Balance
from malaria_planner.models.declaration import (
    TIME_INFECTIOUS,
    Assumption,
    Compartment,
    Derived,
    Dial,
    Equilibrium,
    Fitting,
    Flow,
    Model,
    Observed,
    Parameter,
    Preset,
    Rule,
    Tracker,
)
from malaria_planner.models.levers import Lever, Ready, Setting
from malaria_planner.models.library import _levers
from malaria_planner.models.library._common import (
    DISEASE_FREE,
    ENDEMIC,
    MALARIA,
    MOSQUITOES,
    MOSQUITOES_ASSUMED,
    NO_RELAPSES,
    NO_SEASONS,
    PEOPLE,
    SLOWEST,
)
from malaria_planner.models.units import A_DAY, DAILY_AS_DAYS, DAILY_AS_YEARLY, DAILY_AS_YEARS, DAYS, PERCENT

WITBOOI_2021 = "Witbooi et al. 2021 (doi 10.3934/mbe.2021361)"
WITBOOI_2024 = "Witbooi et al. 2024 (doi 10.11604/pamj.2024.47.80.35882)"
NOMINAL = Assumption(_("A nominal guess by Witbooi and others (2021, 2024), not a measurement"))
TWENTY_EACH = Assumption(
    _("A nominal number: the papers' own in a preset, and 20 mosquitoes a person in a calibration")
)

# fmt: off
PARAMETERS = (
    Parameter("K1", "K₁", _("Imported cases, not yet infectious"), 460 / 365, DAILY_AS_YEARLY, WITBOOI_2024,
              slider=(0, 100)),
    Parameter("K2", "K₂", _("Imported cases, already infectious"), 0.0, DAILY_AS_YEARLY, WITBOOI_2024),
    Parameter("sigma", "σ", _("Time a person stays infectious"), 1 / 180, DAILY_AS_DAYS, WITBOOI_2021,
              low=SLOWEST, high=10, slider=(10, 360)),
    Parameter("a", "a", _("Chance that one mosquito bites one person"), 1.0011e-8, A_DAY, WITBOOI_2024,
              high=1, slider=(0, 1e-12)),
    Parameter("L", "L", _("Mosquitoes emerging"), 2_496_000, A_DAY, TWENTY_EACH, slider=(0, 1)),
    Parameter("delta", "δ", _("Malaria death rate while infectious"), 6.72e-5, A_DAY, WITBOOI_2024, high=1000),
    Parameter("gamma0", "γ₀", _("Spraying deaths of uninfected mosquitoes"), 0.0, A_DAY, NOMINAL, high=10),
    Parameter("gamma1", "γ₁", _("Spraying deaths of latent mosquitoes"), 0.004, A_DAY, NOMINAL, high=10),
    Parameter("gamma2", "γ₂", _("Spraying deaths of infectious mosquitoes"), 0.004, A_DAY, NOMINAL, high=10),
    Parameter("theta", "θ", _("Mosquito life without spraying"), 0.04, DAILY_AS_DAYS, WITBOOI_2021,
              low=1e-3, high=10),
    Parameter("b", "b", _("Infectious bites that infect a person"), 0.075, PERCENT, WITBOOI_2021, high=1),
    Parameter("c", "c", _("Bites on a case that infect the mosquito"), 0.0375, PERCENT, WITBOOI_2021, high=1),
    Parameter("rho_h", "ρh", _("Latent time in a person"), 1 / 12, DAILY_AS_DAYS, WITBOOI_2021, low=SLOWEST, high=10),
    Parameter("rho_v", "ρv", _("Latent time in a mosquito"), 1 / 8, DAILY_AS_DAYS, WITBOOI_2021, low=SLOWEST, high=10),
    Parameter("zeta", "ζ", _("Time that immunity lasts"), 1 / 730, DAILY_AS_DAYS, WITBOOI_2021, low=SLOWEST, high=10),
    Parameter("K0", "K₀", _("Births"), 122.498, DAILY_AS_YEARLY, WITBOOI_2024),
    Parameter("mu", "μ", _("Human life expectancy"), 0.017 / 365, DAILY_AS_YEARS, WITBOOI_2021,
              low=1 / 365_000, high=1 / 365),
)
# fmt: on

FLOWS = (
    Flow(_("births"), None, "S", "K0"),
    Flow(_("latent arrivals"), None, "Eh", "K1"),
    Flow(_("infectious arrivals"), None, "Ih", "K2"),
    Flow(_("local infection"), "S", "Eh", "a * b * Iv * S", new_infection=True),
    Flow(_("end of latency"), "Eh", "Ih", "rho_h * Eh"),
    Flow(_("recovery"), "Ih", "R", "sigma * Ih"),
    Flow(_("loss of immunity"), "R", "S", "zeta * R"),
    *(Flow(_("other deaths"), name, None, f"mu * {name}") for name in ("S", "Eh", "Ih", "R")),
    Flow(_("malaria deaths"), "Ih", None, "delta * Ih"),
    Flow(_("recovered migrants leave"), "R", None, "sigma * Im", published_rate="K3"),
    Flow(_("emergence"), None, "V", "L"),
    Flow(_("infection of mosquitoes"), "V", "Ev", "a * c * V * Ih", new_infection=True),
    Flow(_("end of latency"), "Ev", "Iv", "rho_v * Ev"),
    Flow(_("mosquito deaths"), "V", None, "(theta + gamma0) * V"),
    Flow(_("mosquito deaths"), "Ev", None, "(theta + gamma1) * Ev"),
    Flow(_("mosquito deaths"), "Iv", None, "(theta + gamma2) * Iv"),
)

# The migrants' own infections, and the mosquitoes that they infect, which cause the introduced cases.
TRACKERS = (
    Tracker("Em", "K1 - (rho_h + mu) * Em"),
    Tracker("Im", "K2 + rho_h * Em - (mu + delta + sigma) * Im"),
    Tracker("Evm", "a * c * V * Im - (theta + rho_v + gamma1) * Evm"),
    Tracker("Ivm", "rho_v * Evm - (theta + gamma2) * Ivm"),
)

SPRAYING = ("gamma0", "gamma1", "gamma2")
LEVERS = (
    *_levers.imports("K1", "K2"),
    _levers.extra_imports("K1", DAYS),
    Lever(
        "spraying",
        _("Spray more or less"),
        (Setting("coverage", _("Spraying coverage against today's"), 1.5, high=5, step=0.05),),
        _levers.scaled(SPRAYING, "coverage"),
        _(
            "Mosquito deaths from spraying are in proportion to coverage; 100% is today's. "
            "More than it takes to spray every home stands for a stronger insecticide."
        ),
        doing=_("spraying at {value} of today's coverage"),
        neutral="1",
        nominal=True,
        ready=(Ready("stronger-spraying", _("Stronger spraying"), 2.0),),
    ),
    Lever(
        "resistance",
        _("Insecticide resistance"),
        (Setting("lost", _("Effect of spraying that is lost"), 0.5),),
        _levers.scaled(SPRAYING, "1 - lost"),
        _("Spraying goes on, but kills fewer mosquitoes. The effect of nets is unchanged."),
        control=False,
        nominal=True,
    ),
    Lever(
        "stop-spraying",
        _("Stop spraying"),
        (Setting("stopped", _("Sprayed homes no longer sprayed"), 1.0),),
        _levers.scaled(SPRAYING, "1 - stopped"),
        _("The effect ends with the spraying. Phase it in to let the insecticide wear off."),
        control=False,
        nominal=True,
        ready=(Ready("spraying-stopped", _("Spraying stopped"), 1.0),),
    ),
    _levers.sooner_treatment("sigma", DAYS, days=14),
    _levers.nets("a"),
    _levers.larval_control("L"),
)


def balance(p: Any) -> Balance:
    turnover = (p.mu + p.sigma + p.delta) * (p.mu + p.rho_h) / p.rho_h
    mosquitoes = p.L / (p.theta + p.gamma0)
    days_infectious = p.rho_v / ((p.theta + p.rho_v + p.gamma1) * (p.theta + p.gamma2))
    return Balance(
        floor=p.B2,
        susceptible=p.K0 / p.mu,
        depletion=(turnover - p.zeta * p.sigma / (p.mu + p.zeta)) / p.mu,
        turnover=turnover,
        contact=p.a**2 * p.b * p.c * mosquitoes * days_infectious,
        saturation=p.a * p.c / (p.theta + p.gamma0),
    )


def steady_states(p: Any) -> list[Equilibrium]:
    found = [] if p.B2 else [Equilibrium(DISEASE_FREE, {"S": p.K0 / p.mu, "V": p.L / (p.theta + p.gamma0)})]
    hosts = balance(p)
    if (local := hosts.locally_infected()) is not None:
        infectious = p.B2 + local
        uninfected = p.L / (p.theta + p.gamma0 + p.a * p.c * infectious)
        latent_a_case = p.a * p.c * uninfected / (p.theta + p.rho_v + p.gamma1)
        biting_a_case = latent_a_case * p.rho_v / (p.theta + p.gamma2)
        state = {
            "S": max(hosts.susceptible_at(local), 0.0),
            "Eh": p.B1 + hosts.turnover * local / (p.mu + p.rho_h),
            "Ih": infectious,
            "R": p.sigma * local / (p.mu + p.zeta),
            "V": uninfected,
            "Ev": latent_a_case * infectious,
            "Iv": biting_a_case * infectious,
            "Em": p.B1,
            "Im": p.B2,
            "Evm": latent_a_case * p.B2,
            "Ivm": biting_a_case * p.B2,
        }
        found.append(Equilibrium(ENDEMIC, state))
    return found


MODEL = Model(
    name="imported-malaria",
    title=_("Imported malaria"),
    purpose=_("For an area near elimination: how much malaria comes from imports, and what would stop it."),
    needs=_("Needs local and imported cases for at least one year, and the population at risk."),
    source=f"{WITBOOI_2021}; {WITBOOI_2024}",
    disease=MALARIA,
    leaves_out=(NO_SEASONS, NO_RELAPSES),
    position=1,
    time=DAYS,
    parameters=PARAMETERS,
    derived=(
        Derived("B1", _("Floor that imports put under the latent people"), "K1 / (rho_h + mu)"),
        Derived(
            "B2", _("Floor that imports put under the infectious people"), "(K2 + rho_h * B1) / (sigma + mu + delta)"
        ),
        Derived("K3", _("Recovered migrants leaving, at the steady state"), "sigma * B2"),
    ),
    compartments=(
        Compartment("S", _("Susceptible people"), PEOPLE),
        Compartment("Eh", _("Latent people"), PEOPLE, infected=True, migrants="Em", floor="B1"),
        Compartment("Ih", _("People infectious now"), PEOPLE, infected=True, migrants="Im", floor="B2"),
        Compartment("R", _("Recovered people"), PEOPLE),
        Compartment("V", _("Uninfected mosquitoes"), MOSQUITOES),
        Compartment("Ev", _("Latent mosquitoes"), MOSQUITOES, infected=True, from_migrants="Evm"),
        Compartment("Iv", _("Infectious mosquitoes"), MOSQUITOES, infected=True, from_migrants="Ivm"),
    ),
    flows=FLOWS,
    trackers=TRACKERS,
    infectious="Ih",
    tallies={
        "local": "a * b * Iv * S",
        "imported": "K1 + K2",
        "deaths": "delta * Ih",
        "introduced": "a * b * Ivm * S",
        "indigenous": "a * b * Iv * S - a * b * Ivm * S",
    },
    hidden_tallies={TIME_INFECTIOUS: "Ih"},
    reproduction="a**2 * b * c * rho_h * rho_v * K0 * L / (mu * (theta + gamma0) * (mu + rho_h)"
    " * (mu + sigma + delta) * (theta + rho_v + gamma1) * (theta + gamma2))",
    by_mosquito=True,
    low_transmission_only=True,
    balance=balance,
    steady_states=steady_states,
    dials=(
        Dial(
            _("Spraying effect"),
            SPRAYING,
            most=5,
            note=_(
                "Here spraying acts through the papers' own constants. They are nominal guesses, and make its effect "
                "far weaker than has been measured."
            ),
        ),
    ),
    levers=LEVERS,
    cautions=(
        Rule(
            "gamma0 <= min(gamma1, gamma2)",
            _("The papers assume that spraying kills uninfected mosquitoes (γ₀) no faster than infected ones."),
        ),
    ),
    fitting=Fitting(
        transmission=("a",),
        death_rate="delta",
        from_data={
            "K0": "population * mu",
            "L": "20 * population * theta",
            "K2": "imported * infectious_share",
            "K1": "imported - K2",
        },
        arrivals_infectious="K2 + rho_h * (K1 + local) / (mu + rho_h)",
        leaving="mu + sigma",
        guessed=("L",),
        caveats=(MOSQUITOES_ASSUMED,),
    ),
    arrivals="K1",
    presets=(
        Preset(
            "kzn",
            _("KwaZulu-Natal, as published"),
            _("The published values for the ten seasons from 2008 to 2018, with 460 imported cases a year."),
            until=3650,
        ),
        Preset(
            "south-africa",
            _("South Africa, as published"),
            _("The country's malaria region before 1996, fitted to 5,773 cases and 49.65 deaths a year."),
            until=2190,
            values={"L": 2_400_000, "gamma1": 0.01, "gamma2": 0.01},
            fitted_to=Observed(population=3_994_200, local=5773, imported=0, deaths=49.65),
        ),
    ),
)
