"""Malaria with temperature, rainfall, aquatic mosquitoes and infected immigrants."""

from typing import Any

from malaria_planner.base.language import _, pgettext
from malaria_planner.models.balance import Balance
from malaria_planner.models.declaration import (
    TIME_INFECTIOUS,
    Assumption,
    Compartment,
    Derived,
    Equilibrium,
    EquilibriumKind,
    Fitting,
    Flow,
    Model,
    Parameter,
    Preset,
    Rule,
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
    PEOPLE,
    SLOWEST,
)
from malaria_planner.models.units import (
    A_DAY,
    DAILY_AS_DAYS,
    DAILY_AS_YEARLY,
    DAILY_AS_YEARS,
    DAYS,
    PERCENT,
    PLAIN,
    Display,
)

PAPER = _("A paper on malaria, temperature, rainfall and infected immigrants (title and authors unknown)")
ASSUMED = Assumption(_("An assumed value: the paper's own could not be read"))
NO_MOSQUITOES = EquilibriumKind(
    "without-mosquitoes", "without mosquitoes", pgettext("equilibrium", "Without mosquitoes")
)

# fmt: off
PARAMETERS = (
    Parameter("temperature", "T", _("Temperature"), 25.0, Display("°C"), PAPER, low=-10, high=50, slider=(10, 40)),
    Parameter("rainfall", "W", _("Rainfall"), 30.0, Display(_("mm a day")), PAPER, high=1000, slider=(0, 55)),
    Parameter("A_H", "AH", _("Immigrants"), 0.001, DAILY_AS_YEARLY, PAPER, slider=(0, 100)),
    Parameter("nu", "ν", _("Time a person stays infectious"), 1 / 30, DAILY_AS_DAYS, PAPER,
              low=SLOWEST, high=10, slider=(5, 180)),
    Parameter("p", "p", _("Immigrants who are latent"), 0.2, PERCENT, PAPER, high=1),
    Parameter("q", "q", _("Immigrants who are infectious"), 0.2, PERCENT, PAPER, high=1),
    Parameter("beta_H", "βH", _("Transmission from mosquito to person"), 0.00021, A_DAY, PAPER, high=1),
    Parameter("beta_V", "βV", _("Transmission from person to mosquito"), 0.00021, A_DAY, PAPER, high=1),
    Parameter("delta", "δ", _("Malaria death rate while infectious"), 0.001, A_DAY, PAPER, high=1000),
    Parameter("rho", "ρ", _("Latent time in a person"), 1 / 20, DAILY_AS_DAYS, PAPER, low=SLOWEST, high=10),
    Parameter("sigma", "σ", _("Time that immunity lasts"), 1 / 7300, DAILY_AS_YEARS, PAPER, low=SLOWEST, high=10),
    Parameter("K", "K", _("Aquatic mosquitoes that the area can hold"), 1e6, PLAIN, PAPER, low=1),
    Parameter("egg_survival", "sE", _("Best survival of eggs"), 0.93, PERCENT, ASSUMED, high=1),
    Parameter("larva_survival", "sL", _("Best survival of larvae"), 0.25, PERCENT, ASSUMED, high=1),
    Parameter("pupa_survival", "sP", _("Best survival of pupae"), 0.75, PERCENT, ASSUMED, high=1),
    Parameter("Lambda_H", "ΛH", _("Births"), 0.03, DAILY_AS_YEARLY, PAPER),
    Parameter("mu_H", "μH", _("Human life expectancy"), 1 / 21_900, DAILY_AS_YEARS, PAPER,
              low=1 / 365_000, high=1 / 365),
)
# fmt: on

# The floors at zero are ours: the printed curves go negative outside their range.
DERIVED = (
    Derived("eggs", _("Eggs laid a day"), "max(-0.153 * temperature**2 + 8.61 * temperature - 97.7, 0)"),
    Derived("mu_A", _("Death rate in the water"), "1.0257 - 0.094 * temperature + 0.0025 * temperature**2"),
    Derived("mu_V", _("Death rate of adults"), "-ln(0.522 + 0.0367 * temperature - 0.000828 * temperature**2)"),
    Derived("wet", _("Suitability of the rainfall"), "max(4 * rainfall * (50 - rainfall) / 2500, 0)"),
    Derived("growth", _("Growth rate of larvae"), "max(-0.00094 * temperature**2 + 0.049 * temperature - 0.552, 0)"),
    Derived(
        "maturation",
        _("Rate of becoming adult"),
        "eggs / mu_V * egg_survival * larva_survival * pupa_survival * wet**3"
        " * exp(0.06737 - 0.00554 * temperature) * growth",
    ),
    Derived(
        "NV",
        _("Adult mosquitoes at the steady state"),
        "K * max(maturation / mu_V - (maturation + mu_A) / max(eggs, 1e-12), 0)",
    ),
    Derived("B1", _("Floor that imports put under the latent people"), "p * A_H / (rho + mu_H)"),
    Derived(
        "B2", _("Floor that imports put under the infectious people"), "(q * A_H + rho * B1) / (mu_H + nu + delta)"
    ),
)

LEVERS = (
    *_levers.imports("p", "q", surging=("A_H",)),
    _levers.sooner_treatment("nu", DAYS, days=7),
    _levers.nets("beta_H", "beta_V"),
    _levers.larval_control("K"),
    Lever(
        "warming",
        _("Warmer or cooler climate"),
        (Setting("warmer", _("Change in temperature"), 2.0, Display("°C"), low=-5, high=5, step=0.1),),
        {"temperature": "temperature + warmer"},
        _("Every month changes alike. Temperature acts on the number and life of mosquitoes, not on the parasite."),
        control=False,
        ready=(Ready("warmer", _("2 °C warmer"), 2.0),),
    ),
    Lever(
        "rain",
        _("Wetter or drier climate"),
        (Setting("level", _("Rainfall against today's"), 1.2, high=3),),
        _levers.scaled(("rainfall",), "level"),
        _("Every month changes in proportion. Mosquitoes do best at 25 mm a day; more washes them out."),
        neutral="1",
        control=False,
    ),
)


def balance(p: Any, mosquitoes: Any = None) -> Balance:
    turnover = (p.mu_H + p.nu + p.delta) * (p.rho + p.mu_H) / p.rho
    returning = p.sigma * p.nu / (p.sigma + p.mu_H)
    return Balance(
        floor=p.B2,
        susceptible=(p.Lambda_H + (1 - p.p - p.q) * p.A_H + returning * p.B2) / p.mu_H,
        depletion=(turnover - returning) / p.mu_H,
        turnover=turnover,
        contact=p.beta_H * p.beta_V * (p.NV if mosquitoes is None else mosquitoes) / p.mu_V,
        saturation=p.beta_V / p.mu_V,
    )


def steady_states(p: Any) -> list[Equilibrium]:
    def state(mosquitoes: float, local: float) -> dict[str, float]:
        hosts, infectious = balance(p, mosquitoes), p.B2 + local
        uninfected = mosquitoes / (1 + hosts.saturation * infectious)
        return {
            "SH": max(hosts.susceptible_at(local), 0.0),
            "EH": p.B1 + hosts.turnover * local / (p.rho + p.mu_H),
            "IH": infectious,
            "RH": p.nu * infectious / (p.sigma + p.mu_H),
            "MA": mosquitoes * p.mu_V / p.maturation if mosquitoes else 0.0,
            "SV": uninfected,
            "IV": hosts.saturation * infectious * uninfected,
        }

    found = [Equilibrium(NO_MOSQUITOES, state(0.0, 0.0))]
    if p.NV > 0:
        if not p.B2:
            found.append(Equilibrium(DISEASE_FREE, state(p.NV, 0.0)))
        if (local := balance(p).locally_infected()) is not None:
            found.append(Equilibrium(ENDEMIC, state(p.NV, local)))
    return found


MODEL = Model(
    name="climate",
    title=_("Malaria with temperature and rainfall"),
    purpose=_("For seeing how climate and the seasons drive mosquitoes, and through them malaria."),
    needs=_("Needs temperature and rainfall, constant or by month; to calibrate, also cases and the population."),
    source=PAPER,
    disease=MALARIA,
    leaves_out=(NO_RELAPSES,),
    position=7,
    time=DAYS,
    parameters=PARAMETERS,
    derived=DERIVED,
    compartments=(
        Compartment("SH", _("Susceptible people"), PEOPLE),
        Compartment("EH", _("Latent people"), PEOPLE, infected=True, floor="B1"),
        Compartment("IH", _("People infectious now"), PEOPLE, infected=True, floor="B2"),
        Compartment("RH", _("Recovered people"), PEOPLE),
        Compartment("MA", _("Aquatic mosquitoes"), MOSQUITOES),
        Compartment("SV", _("Uninfected mosquitoes"), MOSQUITOES),
        Compartment("IV", _("Infectious mosquitoes"), MOSQUITOES, infected=True),
    ),
    flows=(
        Flow(_("births and susceptible immigrants"), None, "SH", "Lambda_H + (1 - p - q) * A_H"),
        Flow(_("latent arrivals"), None, "EH", "p * A_H"),
        Flow(_("infectious arrivals"), None, "IH", "q * A_H"),
        Flow(_("local infection"), "SH", "EH", "beta_H * SH * IV", new_infection=True),
        Flow(_("end of latency"), "EH", "IH", "rho * EH"),
        Flow(_("recovery"), "IH", "RH", "nu * IH"),
        Flow(_("loss of immunity"), "RH", "SH", "sigma * RH"),
        *(Flow(_("other deaths"), name, None, f"mu_H * {name}") for name in ("SH", "EH", "IH", "RH")),
        Flow(_("malaria deaths"), "IH", None, "delta * IH"),
        Flow(_("eggs laid"), None, "MA", "eggs * (1 - MA / K) * (SV + IV)"),
        Flow(_("emergence"), "MA", "SV", "maturation * MA"),
        Flow(_("deaths in the water"), "MA", None, "mu_A * MA"),
        Flow(_("infection of mosquitoes"), "SV", "IV", "beta_V * SV * IH", new_infection=True),
        *(Flow(_("mosquito deaths"), name, None, f"mu_V * {name}") for name in ("SV", "IV")),
    ),
    infectious="IH",
    tallies={"local": "beta_H * SH * IV", "imported": "(p + q) * A_H", "deaths": "delta * IH"},
    hidden_tallies={TIME_INFECTIOUS: "IH"},
    reproduction="beta_H * beta_V * (Lambda_H + A_H) * NV * rho / (mu_H * (rho + mu_H) * (mu_H + nu + delta) * mu_V)",
    by_mosquito=True,
    low_transmission_only=True,
    balance=balance,
    steady_states=steady_states,
    limits=(
        Rule(
            "p + q <= 1 + 1e-12",
            _("The latent (p) and infectious (q) shares of immigrants add up to more than 100%. Lower one of them."),
        ),
    ),
    cautions=(
        Rule(
            "growth > 0 and eggs > 0",
            _("A temperature is outside the curves' range, about 16.5 to 35.6 °C. There, no mosquito matures."),
        ),
        Rule(
            "rainfall < 50",
            _(
                "A rainfall is outside the curves' range, under 50 mm a day. There, no mosquito matures. "
                "Check that it is not a monthly total."
            ),
        ),
    ),
    fitting=Fitting(
        transmission=("beta_H", "beta_V"),
        death_rate="delta",
        from_data={"A_H": "imported / max(p + q, 1e-12)", "Lambda_H": "population * mu_H - A_H"},
        arrivals_infectious="q * A_H + rho * (p * A_H + local) / (rho + mu_H)",
        leaving="mu_H + nu",
        caveats=(MOSQUITOES_ASSUMED,),
    ),
    arrivals="A_H",
    levers=LEVERS,
    monthly=("temperature", "rainfall"),
    stiff=True,
    presets=(
        Preset(
            "climate",
            _("The paper's values"),
            _("With one immigrant in 1,000 days and 7,000 mosquitoes a person, this describes no real district."),
            until=500,
            start={"SH": 5000, "EH": 200, "IH": 500, "RH": 0, "MA": 2000, "SV": 3000, "IV": 100},
        ),
    ),
)
