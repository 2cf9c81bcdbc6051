"""Made-up records from known parameters, by equations written out here and not by the product's solver."""

from dataclasses import replace

import numpy as np
from scipy.integrate import odeint

from malaria_planner.models.catalogue import main_model
from malaria_planner.models.declaration import Flow
from malaria_planner.models.yearly.backtest import simulate_year
from malaria_planner.models.yearly.counts import count_band
from malaria_planner.models.yearly.record import Record, Year

MU, THETA, B, C, RHO_H, RHO_V, SIGMA, ZETA, GAMMA = (
    0.017 / 365,
    0.04,
    0.075,
    0.0375,
    1 / 12,
    1 / 8,
    1 / 180,
    1 / 730,
    0.004,
)
DELTA, POPULATION = 6e-5, 2e6
EMERGING = 20 * POPULATION * THETA


def biting_rate(rc):
    gains = B * C * RHO_H * RHO_V * POPULATION * EMERGING
    losses = THETA * (MU + RHO_H) * (MU + SIGMA + DELTA) * (THETA + RHO_V + GAMMA) * (THETA + GAMMA)
    return np.sqrt(rc * losses / gains)


def _rates(state, _time, a, arriving):
    s, eh, ih, r, v, ev, iv, _local, _deaths = state
    infected, bitten = a * B * iv * s, a * C * ih * v
    return (
        MU * (POPULATION - s) + ZETA * r - infected,
        arriving + infected - (MU + RHO_H) * eh,
        RHO_H * eh - (MU + DELTA + SIGMA) * ih,
        SIGMA * ih - (MU + ZETA) * r - arriving * SIGMA / (MU + DELTA + SIGMA),
        EMERGING - bitten - THETA * v,
        bitten - (THETA + RHO_V + GAMMA) * ev,
        RHO_V * ev - (THETA + GAMMA) * iv,
        infected,
        DELTA * ih,
    )


def simulate(rc, imported, scatter, rng):
    """One year for each Rc, after thirty years like the first."""
    state = [POPULATION, 0, 0, 0, EMERGING / THETA, 0, 0, 0, 0]
    state = odeint(_rates, state, [0, 30 * 365], (biting_rate(rc[0]), np.mean(imported) / 365), mxstep=5000)[-1]
    years = []
    for year, (own_rc, arrivals) in enumerate(zip(rc, imported, strict=True), 2010):
        state = odeint(_rates, [*state[:7], 0, 0], [0, 365], (biting_rate(own_rc), arrivals / 365))[-1]
        local = rng.poisson(state[7] * rng.gamma(scatter**-2, scatter**2))
        years.append(Year(year, float(local), float(arrivals), POPULATION, float(rng.poisson(state[8]))))
    return Record(main_model(), tuple(years))


def random_area(rng, years, wander, scatter):
    """Rc starts between 0.1 and 0.8 and its log takes normal steps of `wander`; imports are 20 to 1,000 a year."""
    rc = np.minimum(rng.uniform(0.1, 0.8) * np.exp(np.cumsum([0, *rng.normal(0, wander, years - 1)])), 1.3)
    imported = rng.poisson(10 ** rng.uniform(1.3, 3) * rng.lognormal(0, 0.3, years))
    return rc, simulate(rc, imported, scatter, rng)


def typed(local, imported, population=1e6, deaths=None, years=None, **others):
    """A record from lists of counts."""
    columns = zip(years or range(2010, 2010 + len(local)), local, imported, deaths or [None] * len(local), strict=True)
    return Record(main_model(), tuple(Year(y, a, b, population, d) for y, a, b, d in columns), **others)


def holds(band, value):
    return band.low <= value <= band.high


def forecast(record, ensemble, year, imported):
    return count_band(simulate_year(record, ensemble, year, imported))


def relapsing_model():
    """The main model, where some infections come back and count as local cases."""
    model, rate = main_model(), "0.1 * sigma * Ih"
    flows = (*model.flows, Flow("relapse", "R", "Eh", rate))
    return replace(model, flows=flows, tallies={**model.tallies, "local": f"{model.tallies['local']} + {rate}"})
