"""SEIR with migrants, vaccination and saturating incidence: Witbooi 2021, applied there to measles."""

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
    Tracker,
)
from malaria_planner.models.library import _levers, _vaccination
from malaria_planner.models.library._common import (
    ANY_DISEASE,
    DISEASE_FREE,
    ENDEMIC,
    NO_AGES,
    NO_SEASONS,
    PEOPLE,
    SLOWEST,
)
from malaria_planner.models.library._vaccination import INFECTION, SOURCE
from malaria_planner.models.units import WEEKLY_AS_DAYS, WEEKLY_AS_YEARLY, WEEKS

# fmt: off
PARAMETERS = (
    Parameter("K1", "K₁", _("Imported cases, not yet infectious"), 0.0, WEEKLY_AS_YEARLY, SOURCE, slider=(0, 50)),
    Parameter("K2", "K₂", _("Imported cases, already infectious"), 0.0, WEEKLY_AS_YEARLY, SOURCE),
    Parameter("alpha2", "α₂", _("Time a person stays infectious"), 0.049, WEEKLY_AS_DAYS, SOURCE,
              low=SLOWEST, high=70, slider=(5, 200)),
    Parameter("alpha1", "α₁", _("Latent time"), 1.05, WEEKLY_AS_DAYS, SOURCE, low=SLOWEST, high=70),
    *_vaccination.PARAMETERS,
)
# fmt: on


def balance(p: Any) -> Balance:
    turnover = (p.alpha2 + p.delta + p.mu) * (p.alpha1 + p.mu) / p.alpha1
    return Balance(p.B2, p.K0 / p.mu, turnover / p.mu, turnover, contact=p.beta, saturation=p.b)


def steady_states(p: Any) -> list[Equilibrium]:
    found = [] if p.B2 else [Equilibrium(DISEASE_FREE, {"S": p.K0 / p.mu, "R": p.K3 / p.mu})]
    hosts = balance(p)
    if (local := hosts.locally_infected()) is not None:
        state = {
            "S": max(hosts.susceptible_at(local), 0.0),
            "E": p.B1 + hosts.turnover * local / (p.alpha1 + p.mu),
            "I": p.B2 + local,
            "R": (p.K3 + p.alpha2 * local) / p.mu,
            "Em": p.B1,
            "Im": p.B2,
        }
        found.append(Equilibrium(ENDEMIC, state))
    return found


def measles(name: str, label: str, coverage: float) -> Preset:
    start = _vaccination.uninfected_start(coverage) | {"E": 0.5146, "I": 0.3229}
    description = _("The published values for measles in South Africa, with no migrants at the start.")
    return Preset(name, label, description, until=52, values={"v": coverage}, start=start)


MODEL = Model(
    name="seir",
    title=_("SEIR with migrants and vaccination"),
    purpose=_("For a disease such as measles that passes between people after a latent time, and has a vaccine."),
    needs=_("Needs local and imported cases, the population and the vaccination coverage."),
    source=SOURCE,
    disease=ANY_DISEASE,
    leaves_out=(NO_SEASONS, NO_AGES),
    position=3,
    time=WEEKS,
    parameters=PARAMETERS,
    derived=(
        _vaccination.UNVACCINATED_BIRTHS,
        _vaccination.vaccinated_births("K3"),
        Derived("B1", _("Floor that imports put under the latent people"), "K1 / (alpha1 + mu)"),
        Derived(
            "B2", _("Floor that imports put under the infectious people"), "(K2 + alpha1 * B1) / (alpha2 + mu + delta)"
        ),
        Derived("K4", _("Recovered migrants leaving, at the steady state"), "alpha2 * B2"),
    ),
    compartments=(
        Compartment("S", _("Susceptible people"), PEOPLE),
        Compartment("E", _("Latent people"), PEOPLE, infected=True, migrants="Em", floor="B1"),
        Compartment("I", _("People infectious now"), PEOPLE, infected=True, migrants="Im", floor="B2"),
        Compartment("R", _("Immune people"), PEOPLE),
    ),
    flows=(
        Flow(_("unvaccinated births"), None, "S", "K0"),
        Flow(_("vaccinated births"), None, "R", "K3"),
        Flow(_("latent arrivals"), None, "E", "K1"),
        Flow(_("infectious arrivals"), None, "I", "K2"),
        Flow(_("local infection"), "S", "E", INFECTION, new_infection=True),
        Flow(_("end of latency"), "E", "I", "alpha1 * E"),
        Flow(_("recovery"), "I", "R", "alpha2 * I"),
        *(Flow(_("other deaths"), name, None, f"mu * {name}") for name in "SEIR"),
        Flow(_("disease deaths"), "I", None, "delta * I"),
        Flow(_("recovered migrants leave"), "R", None, "alpha2 * Im", published_rate="K4"),
    ),
    trackers=(Tracker("Em", "K1 - (alpha1 + mu) * Em"), Tracker("Im", "K2 + alpha1 * Em - (alpha2 + delta + mu) * Im")),
    infectious="I",
    tallies={"local": INFECTION, "imported": "K1 + K2", "deaths": "delta * I"},
    hidden_tallies={TIME_INFECTIOUS: "I"},
    reproduction="alpha1 * beta * K0 / (mu * (alpha2 + delta + mu) * (mu + alpha1))",
    by_mosquito=False,
    balance=balance,
    steady_states=steady_states,
    fitting=Fitting(
        transmission=("beta",),
        death_rate="delta",
        from_data={"P0": "population", "K2": "imported * infectious_share", "K1": "imported - K2"},
        arrivals_infectious="K2 + alpha1 * (K1 + local) / (mu + alpha1)",
        leaving="mu + alpha2",
    ),
    arrivals="K1",
    levers=(
        *_levers.imports("K1", "K2"),
        _levers.extra_imports("K1", WEEKS),
        _vaccination.LEVER,
        _levers.sooner_treatment("alpha2", WEEKS, days=7),
    ),
    presets=(
        measles("measles", _("Measles, 75% vaccinated"), 0.75),
        measles("measles-95", _("Measles, 95% vaccinated"), 0.95),
    ),
)
