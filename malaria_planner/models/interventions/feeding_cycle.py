"""What spraying and nets do to transmission, through the mosquito's feeding cycle.

The model is that of Le Menach and others 2007 and Griffin and others 2010. Its values are those of the package
malariasimulation (mrc-ide, commit 5f63ccd), after Sherrard-Smith and others 2018 and 2022.

A mosquito takes a share Q of its meals on people, φ of those indoors and φb in bed. A sprayed wall repels it with
chance rs and lets it survive a meal with chance ss. A net repels it with chance rn and lets it feed with chance sn.
For one person, the chances that an attempt ends in a bite, in a bite that the mosquito survives, and in a retreat are

    y = 1 - φ + inside      w = 1 - φ + inside ss      z = φ rs + φb (1 - rs) rn
    inside = (1 - rs)(φb sn + φ - φb)

These are averaged over people, who get spraying and nets independently. With μ the mosquito's natural death rate,

    W = 1 - Q + Q w      Z = Q z      f = 1 / (search / (1 - Z) + rest)      p = exp(-search μ)
    death = -f ln[p W / (1 - Z p) exp(-rest μ)]      bites = f (1 - (1 - Q) / W)
    capacity = bites² (y / w) exp(-incubation death) / death²

Rc is in proportion to the capacity, averaged over three years: homes are sprayed every year, and nets given once.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from malaria_planner.base.numbers import Array


@dataclass(frozen=True)
class Vector:
    label: str
    on_people: float  # Q
    indoors: float  # φ, before years of spraying lower it
    in_bed: float  # φb
    death_rate: float  # μ, a day


VECTORS = {
    "arabiensis": Vector("An. arabiensis", 0.71, 0.86, 0.80, 0.132),
    "funestus": Vector("An. funestus", 0.94, 0.87, 0.78, 0.112),
    "gambiae": Vector("An. gambiae", 0.92, 0.90, 0.85, 0.132),
}
USUAL_VECTOR = "arabiensis"
NET_YEARS = 3

_SEARCH, _REST, _INCUBATION = 0.69, 2.31, 10  # days
_FEEDS_UNSPRAYED = 0.699
_NET_LIFE = 2.226 * 365  # days, of its insecticide

# Gauss-Legendre points stand for the 365 days of each year, to a few parts in a million.
_POINTS, _POINT_WEIGHTS = np.polynomial.legendre.leggauss(6)
_DAYS_SINCE_SPRAYING = np.tile(182 + 182.5 * _POINTS, NET_YEARS)
_NET_AGE = _DAYS_SINCE_SPRAYING + 365 * np.repeat(np.arange(NET_YEARS), len(_POINTS))
_WEIGHTS = np.tile(_POINT_WEIGHTS, NET_YEARS) / (2 * NET_YEARS)


def _logistic(x: Array) -> Array:
    return np.asarray(1 / (1 + np.exp(-x)))


def _sprayed_wall(days: Array) -> tuple[Array, Array]:
    """rs and ss, for one long-lasting insecticide."""
    dies = _logistic(2.025 - 0.009 * days)
    feeds = _FEEDS_UNSPRAYED * _logistic(-2.222 + 0.008 * days)
    enters = 1 - _logistic(-1.232 - 0.009 * days)
    killed, left = dies * enters, 1 - (dies + feeds) * enters
    survives = feeds * enters / _FEEDS_UNSPRAYED
    return (1 - survives) * left / (killed + left), survives


def _pyrethroid_net(days: Array) -> tuple[Array, Array]:
    """rn and sn."""
    insecticide = np.exp(-days / _NET_LIFE)
    repelled = 0.24 + (0.568 - 0.24) * insecticide
    return repelled, 1 - repelled - 0.352 * insecticide


_WALL_REPELS, _WALL_SPARES = _sprayed_wall(_DAYS_SINCE_SPRAYING)
_NET_REPELS, _NET_LETS_FEED = _pyrethroid_net(_NET_AGE)


def capacity(vector: Vector, indoors: ArrayLike, sprayed: ArrayLike, netted: ArrayLike) -> Array:
    """Vectorial capacity, up to a constant. The three shares may be arrays that broadcast together."""
    indoors, sprayed, netted = (np.asarray(share, dtype=float)[..., None] for share in (indoors, sprayed, netted))
    under_net = netted * (indoors * vector.in_bed / vector.indoors)
    past_net = indoors - under_net * (1 - _NET_LETS_FEED)
    past_wall = 1 - sprayed * _WALL_REPELS
    bitten = 1 - indoors + past_net * past_wall
    survived = 1 - indoors + past_net * (1 - sprayed + sprayed * (1 - _WALL_REPELS) * _WALL_SPARES)
    retreats = vector.on_people * (indoors * sprayed * _WALL_REPELS + under_net * past_wall * _NET_REPELS)
    fed = 1 - vector.on_people + vector.on_people * survived
    meals = 1 / (_SEARCH / (1 - retreats) + _REST)
    lives_searching = np.exp(-_SEARCH * vector.death_rate)
    death = meals * (_REST * vector.death_rate - np.log(lives_searching * fed / (1 - retreats * lives_searching)))
    bites = meals * (1 - (1 - vector.on_people) / fed)
    return np.asarray(
        (np.square(bites / death) * (bitten / survived) * np.exp(-_INCUBATION * death) * _WEIGHTS).sum(-1)
    )
