"""Relapsing malaria: Champagne and others 2022, as in their package VivaxModelR, but in people and not in shares.

People have a blood infection (I) or not (S), with dormant liver stages (L) or without (0). One thing is added: only a
share `stay` of the imported cases remain in the area. At its default of 1 the equations are the paper's.
"""

from typing import Any

import numpy as np

from malaria_planner.base.language import _, pgettext
from malaria_planner.models.declaration import (
    TIME_INFECTIOUS,
    Assumption,
    Compartment,
    Derived,
    Disease,
    Equilibrium,
    Fitting,
    Flow,
    Model,
    Observed,
    Parameter,
    Preset,
    Tracker,
)
from malaria_planner.models.interventions.intervention import Intervention, Price
from malaria_planner.models.library import _levers
from malaria_planner.models.library._common import DISEASE_FREE, ENDEMIC, ILLUSTRATIVE, NO_SEASONS, PEOPLE, SLOWEST
from malaria_planner.models.roots import root_between
from malaria_planner.models.units import A_DAY, DAILY_AS_DAYS, DAILY_AS_YEARLY, DAYS, PERCENT, PLAIN

CHAMPAGNE = "Champagne et al. 2022 (doi 10.1016/j.mbs.2021.108750)"
TROPICAL = _("{source}, for tropical strains").format(source=CHAMPAGNE)
TREATMENT = Assumption(_("Our assumption. Replace it with the programme's own figure"))
ALL_STAY = Assumption(_("All stay, as in the paper. A fit lowers it only where their relapses would be too many"))

# fmt: off
PARAMETERS = (
    Parameter("K", "K", _("Imported infections"), 120 / 365, DAILY_AS_YEARLY, ILLUSTRATIVE, slider=(0, 100)),
    Parameter("lam", "λ", _("Transmission rate"), 0.0126, A_DAY, ILLUSTRATIVE, high=100, slider=(0, 0.03)),
    Parameter("alpha", "α", _("Cases cured before they infect a mosquito"), 0.4, PERCENT, TREATMENT,
              high=1, slider=(0, 100)),
    Parameter("beta", "β", _("Of those, cleared of liver stages too"), 0.7, PERCENT, TREATMENT,
              high=1, slider=(0, 100)),
    Parameter("f", "f", _("Time until a relapse"), 1 / 72, DAILY_AS_DAYS, TROPICAL,
              low=SLOWEST, high=1, slider=(20, 360)),
    Parameter("gamma", "γ", _("Time that liver stages last"), 1 / 223, DAILY_AS_DAYS, TROPICAL, low=SLOWEST, high=1),
    Parameter("r", "r", _("Time infectious without treatment"), 1 / 60, DAILY_AS_DAYS, CHAMPAGNE, low=SLOWEST, high=1),
    Parameter("stay", "s", _("Imported cases who stay, and may relapse here"), 1.0, PERCENT, ALL_STAY, high=1),
    Parameter("N", "N", _("Population at risk"), 100_000, PLAIN, ILLUSTRATIVE, low=1),
)
# fmt: on

_FORCE = "(lam * (IL + I0) + stay * K) / N"  # of infection, on one person
_BITTEN, _RELAPSES = "lam * (IL + I0) * (S0 + SL) / N", "f * SL"
_INTRODUCED, _IMPORTED_RELAPSES = "lam * (ILm + I0m) * (S0 + SL) / N", "f * SLm"
_RELAPSE_CHANCE = "((1 - alpha) * r / (r + gamma) + alpha * (1 - beta)) * f / (f + gamma)"

# A case that is cured at once and keeps its liver stages is counted, but leaves SL as it was.
FLOWS = (
    Flow(_("infection"), "S0", "IL", f"(1 - alpha) * {_FORCE} * S0", new_infection=True),
    Flow(
        _("infection, cured in the blood only"), "S0", "SL", f"alpha * (1 - beta) * {_FORCE} * S0", new_infection=True
    ),
    Flow(_("new infection"), "SL", "IL", f"(1 - alpha) * {_FORCE} * SL", new_infection=True),
    Flow(_("new infection, with radical cure"), "SL", "S0", f"alpha * beta * {_FORCE} * SL", new_infection=True),
    Flow(_("new infection"), "I0", "IL", f"{_FORCE} * I0", new_infection=True),
    Flow(_("relapse"), "SL", "IL", "(1 - alpha) * f * SL", relapse=True),
    Flow(_("relapse, with radical cure"), "SL", "S0", "alpha * beta * f * SL", relapse=True),
    Flow(_("recovery"), "IL", "SL", "r * IL"),
    Flow(_("recovery"), "I0", "S0", "r * I0"),
    Flow(_("liver stages die"), "IL", "I0", "gamma * IL"),
    Flow(_("liver stages die"), "SL", "S0", "gamma * SL"),
    # These cancel unless N is changed, which the classes then follow within months.
    Flow(_("change of population"), None, "S0", "max(N - SL - IL - I0, 0) / 30"),
    Flow(_("change of population"), "S0", None, "S0 / 30"),
)

# Those whose infection was imported. A constant rate of leaving stands as its own term: it is solved faster.
TRACKERS = (
    Tracker("ILm", "stay * K / N * ((1 - alpha) * (S0 + SL) + I0) + (1 - alpha) * f * SLm - (gamma + r) * ILm"),
    Tracker("I0m", f"gamma * ILm - {_FORCE} * I0m - r * I0m"),
    Tracker(
        "SLm",
        f"r * ILm + alpha * (1 - beta) * stay * K / N * S0 - (1 - alpha * (1 - beta)) * {_FORCE} * SLm"
        " - ((1 - alpha * (1 - beta)) * f + gamma) * SLm",
    ),
)

PROMPT_TREATMENT = Intervention(
    "prompt-treatment",
    _("Prompt treatment"),
    _("Cases cured before they infect a mosquito"),
    _("prompt treatment from {before} to {after} of cases"),
    _("prompt treatment for {after} of cases"),
    _("More cases are cured before they infect a mosquito. They still count as cases. The effect is the model's own."),
    "assumed",
    CHAMPAGNE,
    Price(None, "case", _("a case treated promptly, beyond ordinary care")),
    moves={"alpha": "coverage"},
    in_model="alpha",
    suggested=0.6,
    most=0.8,
)
RADICAL_CURE = Intervention(
    "radical-cure",
    _("Radical cure"),
    _("Promptly treated cases cleared of liver stages"),
    _("radical cure from {before} to {after} of promptly treated cases"),
    _("radical cure for {after} of promptly treated cases"),
    _(
        "Primaquine or tafenoquine clears the liver, so the case does not relapse. Count only those who can take "
        "the drug, finish it and are cured. The effect is the model's own."
    ),
    "assumed",
    CHAMPAGNE,
    Price(None, "case", _("a case given radical cure, with its G6PD test")),
    moves={"beta": "coverage"},
    in_model="beta",
    among=PROMPT_TREATMENT.name,
    most=0.9,
)

_HALVINGS = 60  # of the interval that holds the root: to the last digit
_MOST_INFECTIOUS = 0.99  # of the people


def _dormant(p: Any, force: Any, infectious: Any) -> Any:
    """The steady share of people in SL, given the force of infection and the share infectious."""
    with_liver_stages = infectious * (force + p.r) / (force + p.r + p.gamma)
    uncured = p.alpha * (1 - p.beta)
    return (p.r * with_liver_stages + uncured * force * (1 - infectious)) / (force + (1 - uncured) * p.f + p.gamma)


def _state_at(p: Any, infectious: float) -> dict[str, float]:
    imports = p.stay * p.K / p.N
    force, uncured = p.lam * infectious + imports, p.alpha * (1 - p.beta)
    dormant, blood_only = _dormant(p, force, infectious), infectious * p.gamma / (force + p.r + p.gamma)
    clear = max(1 - infectious - dormant, 0.0)
    # The trackers' equations are linear: what enters ILm and SLm from outside, and the rate of leaving SLm.
    into_blood, into_liver = imports * ((1 - p.alpha) * (1 - infectious) + blood_only), imports * uncured * clear
    leaving, relapsing = (1 - uncured) * (force + p.f) + p.gamma, (1 - p.alpha) * p.f
    own = (into_blood * leaving + relapsing * into_liver) / (p.gamma * leaving + p.r * (leaving - relapsing))
    shares = {"S0": clear, "IL": infectious - blood_only, "I0": blood_only, "SL": dormant}
    shares |= {"ILm": own, "I0m": p.gamma * own / (force + p.r), "SLm": (p.r * own + into_liver) / leaving}
    return {name: share * p.N for name, share in shares.items()}


def steady_states(p: Any) -> list[Equilibrium]:
    imports = p.stay * p.K / p.N

    def growth(infectious: float) -> float:
        """Of the share infectious, for each of them, with the other classes steady."""
        force = p.lam * infectious + imports
        episodes = force * (1 - infectious) + p.f * _dormant(p, force, infectious)
        return float((1 - p.alpha) * episodes / infectious - p.r)

    found = [] if imports else [Equilibrium(DISEASE_FREE, {"S0": p.N})]
    least = 1e-100
    if growth(least) > 0:
        log_share = root_between(lambda log: growth(np.exp(log)), np.log(least), 0.0, 1e-15)
        found.append(Equilibrium(ENDEMIC, _state_at(p, float(np.exp(log_share)))))
    elif imports:
        found.append(Equilibrium(ENDEMIC, _state_at(p, 0.0)))
    return found


def steady_fit(p: Any) -> dict[str, Any]:
    """Finds the new infections, imported or from bites, that with their relapses give the cases.

    If they are fewer than the imports, there is no room for transmission, and only that many imported cases stay.
    """
    local, imported = p.local / p.N, p.imported / p.N

    def infectious_with(new: Any) -> Any:
        return np.minimum((1 - p.alpha) * (local + np.minimum(new, imported)) / p.r, _MOST_INFECTIOUS)

    new, step = 0.0 * (local + imported), local + imported
    for _halving in range(_HALVINGS):
        step = step / 2
        tried, infectious = new + step, infectious_with(new + step)
        relapses = p.f * _dormant(p, tried / (1 - infectious), infectious)
        new = np.where(np.maximum(tried - imported, 0) + relapses <= local, tried, new)
    infectious = infectious_with(new)
    lam = np.where(new > imported, (new - imported) / (infectious * (1 - infectious)), 0.0)
    return {
        "lam": np.where(infectious < _MOST_INFECTIOUS, lam, np.nan),
        "stay": np.where(new < imported, new / imported, 1.0),
        "K": p.imported / (1 - infectious),
    }


MODEL = Model(
    name="vivax",
    title=_("Relapsing (vivax) malaria"),
    purpose=_("For an area where most malaria is vivax: how many cases are relapses, and what would stop them."),
    needs=_("Needs local and imported cases for at least one year, and the population at risk."),
    source=CHAMPAGNE,
    disease=Disease(
        pgettext("subject of a sentence, with its article", "vivax malaria"), is_malaria=True, species="vivax"
    ),
    leaves_out=(
        NO_SEASONS,
        _("It has no deaths and no immunity."),
        _("It takes relapses to come as in the tropics. Temperate strains can lie dormant for most of a year."),
    ),
    position=2,
    time=DAYS,
    parameters=PARAMETERS,
    derived=(Derived("P", _("Chance that a case relapses"), _RELAPSE_CHANCE),),
    compartments=(
        Compartment("S0", _("Uninfected people"), PEOPLE),
        Compartment("IL", _("Infectious, with liver stages"), PEOPLE, infected=True, migrants="ILm"),
        Compartment("SL", _("Dormant liver stages only"), PEOPLE, infected=True, migrants="SLm"),
        Compartment("I0", _("Infectious, no liver stages"), PEOPLE, infected=True, migrants="I0m"),
    ),
    flows=FLOWS,
    trackers=TRACKERS,
    infectious="IL",
    also_infectious=("I0",),
    tallies={
        "local": f"{_BITTEN} + {_RELAPSES}",
        "imported": "K * (1 - (IL + I0) / N)",
        "relapses": _RELAPSES,
        "imported_relapses": _IMPORTED_RELAPSES,
        "introduced": _INTRODUCED,
        "indigenous": f"{_BITTEN} - {_INTRODUCED} + {_RELAPSES} - {_IMPORTED_RELAPSES}",
    },
    hidden_tallies={TIME_INFECTIOUS: "IL + I0"},
    reproduction="lam * (1 - alpha) * (gamma + r) * (gamma + f)"
    " / (r * (alpha * beta * f * r + gamma * f * (1 - alpha * (1 - beta)) + gamma * (gamma + r)))",
    by_mosquito=False,
    low_transmission_only=True,
    steady_states=steady_states,
    levers=(*_levers.imports("K"), _levers.extra_imports("K", DAYS)),
    interventions=(PROMPT_TREATMENT, RADICAL_CURE),
    fitting=Fitting(
        transmission=("lam",),
        from_data={
            "N": "population",
            "K": f"imported / max(1 - (1 - alpha) * (local + imported) / (r * N), 1 - {_MOST_INFECTIOUS})",
        },
        solve=steady_fit,
        relapse_chance="P",
        staying="stay",
        caveats=(
            _("Relapses count as local cases, also those of people who were infected elsewhere."),
            _("Rc counts the people whom one case infects through mosquitoes, over all its relapses."),
        ),
    ),
    arrivals="K",
    presets=(
        Preset(
            "vivax",
            _("A made-up vivax district"),
            _("A made-up district of 100,000 people, with 1,080 local and 120 imported cases a year."),
            until=3650,
            fitted_to=Observed(population=100_000, local=1080, imported=120),
        ),
    ),
)
