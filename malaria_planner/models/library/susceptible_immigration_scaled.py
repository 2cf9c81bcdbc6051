"""The scaled form of malaria with immigration of susceptible people. Time is in units of 1 / birth rate."""

from typing import Any

from malaria_planner.base.language import _
from malaria_planner.models.balance import Balance
from malaria_planner.models.declaration import Compartment, Equilibrium, Flow, Model, Parameter, Preset
from malaria_planner.models.levers import Lever, Ready, Setting
from malaria_planner.models.library import _levers
from malaria_planner.models.library._common import (
    DISEASE_FREE,
    ENDEMIC,
    IMMIGRATION_PAPER,
    MALARIA,
    MOSQUITOES,
    NO_IMPORTS,
    NO_RELAPSES,
    NO_SEASONS,
    PEOPLE,
)
from malaria_planner.models.units import PLAIN, SCALED_TIME

READING = _("Our reading of the paper's Table 2, whose headings are lost")

# fmt: off
PARAMETERS = (
    Parameter("xi", "ξ", _("Immigrants for each birth"), 0.0, source=READING, high=1e6, slider=(0, 1)),
    Parameter("B", "B", _("Transmission to people"), 1.0, source=READING, high=1e9, slider=(0, 5)),
    Parameter("theta", "θ", _("Transmission to mosquitoes"), 0.3, source=READING, high=1e9, slider=(0, 10)),
    Parameter("gamma", "γ", _("Recovery and malaria deaths"), 0.6, source=READING, high=1e9, slider=(0, 3)),
    Parameter("alpha", "α", _("Other deaths of people"), 1.0, source=READING, low=1e-6, high=1e6),
    Parameter("delta", "δ", _("Deaths of mosquitoes"), 1.0, source=READING, low=1e-15, high=1e6),
    Parameter("epsilon", "ε", _("Time scale of the mosquitoes"), 0.1, source=READING, low=1e-15, high=1e6),
)
# fmt: on


def balance(p: Any) -> Balance:
    turnover, saturation = p.alpha + p.gamma, p.theta / p.delta
    return Balance(0.0, (1 + p.xi) / p.alpha, turnover / p.alpha, turnover, p.B * saturation, saturation)


def steady_states(p: Any) -> list[Equilibrium]:
    hosts = balance(p)
    found = [Equilibrium(DISEASE_FREE, {"sh": hosts.susceptible})]
    if (infectious := hosts.locally_infected()) is not None:
        biting = p.theta * infectious / (p.delta + p.theta * infectious)
        susceptible = max(hosts.susceptible_at(infectious), 0.0)
        found.append(Equilibrium(ENDEMIC, {"sh": susceptible, "ih": infectious, "iv": biting}))
    return found


MODEL = Model(
    name="susceptible-immigration-scaled",
    title=_("Malaria with susceptible immigrants, scaled"),
    purpose=_("For checking the paper's simulations. It works in shares of the population and in scaled time."),
    needs=_("Takes no data."),
    source=IMMIGRATION_PAPER,
    disease=MALARIA,
    leaves_out=(NO_IMPORTS, NO_SEASONS, NO_RELAPSES),
    position=6,
    time=SCALED_TIME,
    parameters=PARAMETERS,
    compartments=(
        Compartment("sh", _("Susceptible share of people"), PEOPLE),
        Compartment("ih", _("Infectious share of people"), PEOPLE, infected=True),
        Compartment("iv", _("Infectious share of mosquitoes"), MOSQUITOES, infected=True),
    ),
    flows=(
        Flow(_("births and immigrants"), None, "sh", "1 + xi"),
        Flow(_("local infection"), "sh", "ih", "B * sh * iv", new_infection=True),
        *(Flow(_("other deaths"), name, None, f"alpha * {name}") for name in ("sh", "ih")),
        Flow(_("recovery and malaria deaths"), "ih", None, "gamma * ih"),
        Flow(_("infection of mosquitoes"), None, "iv", "theta / epsilon * (1 - iv) * ih", new_infection=True),
        Flow(_("mosquito deaths"), "iv", None, "delta / epsilon * iv"),
    ),
    infectious="ih",
    tallies={"local": "B * sh * iv", "imported": "0.0"},
    reproduction="B * theta * (1 + xi) / ((alpha + gamma) * delta * alpha)",
    by_mosquito=True,
    low_transmission_only=True,
    balance=balance,
    steady_states=steady_states,
    stiff=True,
    levers=(
        Lever(
            "immigration",
            _("Immigration"),
            (Setting("newcomers", _("Immigrants for each birth"), 0.5, PLAIN, high=5),),
            {"xi": "newcomers"},
            _levers.NEWCOMERS,
            neutral="xi",
            control=False,
            ready=(Ready("more-immigration", _("One immigrant for two births"), 0.5),),
        ),
        _levers.nets("B", "theta"),
    ),
    presets=(
        Preset(
            "susceptible-immigration-scaled",
            _("First row of the paper's Table 2"),
            _("The table's headings are lost. This reading, with B = α, gives all five printed values of R0."),
            until=10,
            start={"sh": 0.5, "ih": 0.5, "iv": 0.1},
        ),
    ),
)
