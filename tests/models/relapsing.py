"""A direct simulation of relapsing malaria, one person at a time."""

import numpy as np

from malaria_planner.models.catalogue import find_model

MODEL = find_model("vivax")
VALUES = MODEL.defaults | {"lam": 0.009, "K": 0.6 / 365}


def simulate_people(values, start, years, runs):
    """Gillespie's exact method, written from the paper and not from the flows above, in a vast population.

    Gives the local and the indigenous cases of each year and run. Only migrants' own relapses, and the infections that
    they cause, are not indigenous.
    """
    rng = np.random.default_rng(2)
    lam, arrivals, f, gamma, r, alpha, beta = (
        values[name] for name in ("lam", "K", "f", "gamma", "r", "alpha", "beta")
    )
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
