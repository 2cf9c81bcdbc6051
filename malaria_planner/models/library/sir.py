"""SIR with migrants, vaccination and saturating incidence: Witbooi 2021, section 3."""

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
    ILLUSTRATIVE,
    NO_AGES,
    NO_SEASONS,
    PEOPLE,
    SLOWEST,
)
from malaria_planner.models.library._vaccination import INFECTION, SOURCE
from malaria_planner.models.units import WEEKLY_AS_DAYS, WEEKLY_AS_YEARLY, WEEKS

# fmt: off
PARAMETERS = (
    Parameter("K1", "K₁", _("Imported cases"), 5 / 52, WEEKLY_AS_YEARLY, ILLUSTRATIVE, slider=(0, 50)),
    Parameter("alpha", "α", _("Time a person stays infectious"), 0.49, WEEKLY_AS_DAYS, ILLUSTRATIVE,
              low=SLOWEST, high=70, slider=(2, 40)),
    *_vaccination.PARAMETERS,
)
# fmt: on


def balance(p: Any) -> Balance:
    turnover = p.alpha + p.mu + p.delta
    return Balance(p.B, p.K0 / p.mu, turnover / p.mu, turnover, contact=p.beta, saturation=p.b)


def steady_states(p: Any) -> list[Equilibrium]:
    found = [] if p.B else [Equilibrium(DISEASE_FREE, {"S": p.K0 / p.mu, "R": p.K2 / p.mu})]
    hosts = balance(p)
    if (local := hosts.locally_infected()) is not None:
        susceptible, immune = max(hosts.susceptible_at(local), 0.0), (p.K2 + p.alpha * local) / p.mu
        found.append(Equilibrium(ENDEMIC, {"S": susceptible, "I": p.B + local, "R": immune, "Im": p.B}))
    return found


MODEL = Model(
    name="sir",
    title=_("SIR with migrants and vaccination"),
    purpose=_("For a disease that passes between people at once, with no latent time, and has a vaccine."),
    needs=_("Needs local and imported cases, the population and the vaccination coverage."),
    source=SOURCE,
    disease=ANY_DISEASE,
    leaves_out=(NO_SEASONS, NO_AGES),
    position=4,
    time=WEEKS,
    parameters=PARAMETERS,
    derived=(
        _vaccination.UNVACCINATED_BIRTHS,
        _vaccination.vaccinated_births("K2"),
        Derived("B", _("Floor that imports put under the infectious people"), "K1 / (alpha + mu + delta)"),
        Derived("K3", _("Recovered migrants leaving, at the steady state"), "alpha * B"),
    ),
    compartments=(
        Compartment("S", _("Susceptible people"), PEOPLE),
        Compartment("I", _("People infectious now"), PEOPLE, infected=True, migrants="Im", floor="B"),
        Compartment("R", _("Immune people"), PEOPLE),
    ),
    flows=(
        Flow(_("unvaccinated births"), None, "S", "K0"),
        Flow(_("vaccinated births"), None, "R", "K2"),
        Flow(_("infectious arrivals"), None, "I", "K1"),
        Flow(_("local infection"), "S", "I", INFECTION, new_infection=True),
        Flow(_("recovery"), "I", "R", "alpha * I"),
        *(Flow(_("other deaths"), name, None, f"mu * {name}") for name in "SIR"),
        Flow(_("disease deaths"), "I", None, "delta * I"),
        Flow(_("recovered migrants leave"), "R", None, "alpha * Im", published_rate="K3"),
    ),
    trackers=(Tracker("Im", "K1 - (alpha + mu + delta) * Im"),),
    infectious="I",
    tallies={"local": INFECTION, "imported": "K1", "deaths": "delta * I"},
    hidden_tallies={TIME_INFECTIOUS: "I"},
    reproduction="beta * K0 / (mu * (alpha + delta + mu))",
    by_mosquito=False,
    balance=balance,
    steady_states=steady_states,
    fitting=Fitting(
        transmission=("beta",),
        death_rate="delta",
        from_data={"P0": "population", "K1": "imported"},
        arrivals_infectious="K1 + local",
        leaving="mu + alpha",
    ),
    arrivals="K1",
    levers=(
        *_levers.imports("K1"),
        _levers.extra_imports("K1", WEEKS),
        _vaccination.LEVER,
        _levers.sooner_treatment("alpha", WEEKS, days=7),
    ),
    presets=(
        Preset(
            "sir",
            _("Illustrative values"),
            _("The paper gives no numbers for this model. These follow its measles example, with faster recovery."),
            until=52,
            start=_vaccination.uninfected_start(0.75) | {"I": 1.0},
        ),
    ),
)
