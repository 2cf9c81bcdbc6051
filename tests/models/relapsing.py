"""A small model with relapses, after Champagne and others 2022 but in whole people, and its direct simulation.

People have a blood infection (I) or not (S), with dormant liver stages (L) or without (0). A share alpha of cases is
cured at once, and a share beta of those is cleared of liver stages too.
"""

from dataclasses import replace

import numpy as np

from malaria_planner.models.catalogue import main_model
from malaria_planner.models.declaration import Compartment, Flow, Parameter, Tracker

VALUES = {"lam": 0.009, "K": 0.6 / 365, "f": 1 / 72, "gamma": 1 / 223, "r": 1 / 60, "alpha": 0.4, "beta": 0.7, "N": 1e5}
FORCE = "(lam * (IL + I0) + K) / N"

MODEL = replace(
    main_model(),
    name="relapsing",
    parameters=tuple(Parameter(name, name, name, value) for name, value in VALUES.items()),
    derived=(),
    compartments=(
        Compartment("S0", "uninfected", "people"),
        *(Compartment(name, name, "people", infected=True, migrants=f"{name}m") for name in ("IL", "I0", "SL")),
    ),
    flows=(
        Flow("infection", "S0", "IL", f"(1 - alpha) * {FORCE} * S0", new_infection=True),
        Flow("treated infection", "S0", "SL", f"alpha * (1 - beta) * {FORCE} * S0", new_infection=True),
        Flow("new bite", "SL", "IL", f"(1 - alpha) * {FORCE} * SL", new_infection=True),
        Flow("cured new bite", "SL", "S0", f"alpha * beta * {FORCE} * SL", new_infection=True),
        Flow("new bite", "I0", "IL", f"{FORCE} * I0", new_infection=True),
        Flow("relapse", "SL", "IL", "(1 - alpha) * f * SL", relapse=True),
        Flow("cured relapse", "SL", "S0", "alpha * beta * f * SL", relapse=True),
        Flow("recovery", "IL", "SL", "r * IL"),
        Flow("recovery", "I0", "S0", "r * I0"),
        Flow("loss of liver stages", "IL", "I0", "gamma * IL"),
        Flow("loss of liver stages", "SL", "S0", "gamma * SL"),
    ),
    trackers=(
        Tracker("ILm", "(1 - alpha) * (K + f * SLm) - (gamma + r) * ILm"),
        Tracker("I0m", "gamma * ILm - r * I0m"),
        Tracker("SLm", "alpha * (1 - beta) * K + r * ILm - ((1 - alpha * (1 - beta)) * f + gamma) * SLm"),
    ),
    infectious="IL",
    tallies={"local": "lam * (IL + I0) / N * (S0 + SL) + f * SL", "imported": "K * (S0 + SL) / N"},
    hidden_tallies={},
    reproduction="lam * (1 - alpha) * (gamma + r) * (gamma + f)"
    " / (r * (alpha * beta * f * r + gamma * f * (1 - alpha * (1 - beta)) + gamma * (gamma + r)))",
    by_mosquito=False,
)


def simulate_people(values, start, years, runs):
    """Gillespie's exact method, written from the paper and not from the flows above, in a vast population.

    Gives the local and the indigenous cases of each year and run. Only migrants' own relapses, and the infections that
    they cause, are not indigenous.
    """
    rng, (lam, arrivals, f, gamma, r, alpha, beta, _people) = np.random.default_rng(2), values.values()
    x = {f"{name}m": rng.poisson(start.get(f"{name}m", 0), runs) for name in ("IL", "I0", "SL")}
    x |= {name: rng.poisson(start.get(name, 0) - start.get(f"{name}m", 0), runs) for name in ("IL", "I0", "SL")}
    outcomes = ((1 - alpha, "IL"), (alpha * (1 - beta), "SL"), (alpha * beta, None))
    # Each event: its rate, for each of which class, who leaves, who comes, and what kind of case it is.
    events = [(arrivals * share, None, None, to and f"{to}m", "") for share, to in outcomes]
    for mark, kind in (("", "indigenous"), ("m", "local")):
        il, i0, sl = f"IL{mark}", f"I0{mark}", f"SL{mark}"
        events += [(r, il, il, sl, ""), (r, i0, i0, None, ""), (gamma, il, il, i0, ""), (gamma, sl, sl, None, "")]
        for share, to in outcomes:
            events += [(lam * share, by, None, to, kind) for by in (il, i0)]
            events.append((f * share, sl, sl, to and to + mark, kind))
    local, indigenous = np.zeros((2, years, runs))
    for year in range(years):
        time, going = np.zeros(runs), np.arange(runs)
        while going.size:
            rates = np.cumsum([rate * (x[by][going] if by else np.ones(going.size)) for rate, by, *_ in events], axis=0)
            time[going] += rng.exponential(size=going.size) / np.maximum(rates[-1], 1e-9)
            chosen = (rates < rng.random(going.size) * rates[-1]).sum(axis=0)
            going, chosen = going[time[going] < 365], chosen[time[going] < 365]
            for index in np.unique(chosen):
                (*_, source, target, kind), hit = events[index], going[chosen == index]
                if source:
                    x[source][hit] -= 1
                if target:
                    x[target][hit] += 1
                local[year, hit] += bool(kind)
                indigenous[year, hit] += kind == "indigenous"
    return local, indigenous
