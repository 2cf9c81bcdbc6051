"""Imports between the areas of a group.

Let s[i, j] be the share of area j's imports that were caught in place i. Under a plan, j's imports are those of
today's programme times

    m[j] = 1 + Σ_i s[i, j] (g[i] - 1)

where g[i] is i's local cases against those of today's programme, in the same year and simulation. For a place outside
the group, g is what work there leaves of its exports. Cases that move within the group are local to the group.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np

from malaria_planner.base.numbers import Array
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.models.ensemble import Ensemble
from malaria_planner.models.levers import SOURCE_REDUCTION

# Given an area's number and its m, gives its local cases. Both are (years, draws).
LocalCases: TypeAlias = Callable[[int, Array], Array]

_CUSHION = 0.05  # cases a year: a place with next to none has nothing to cut, and its exports stay as they are
_SETTLED = 0.005  # the mean change in m that is not worth another run
_MOST_ROUNDS = 20


def against_today(local: Array, today: Array) -> Array:
    """g"""
    return (local + _CUSHION) / (today + _CUSHION)


def import_factors(shares: Array, relative: Array) -> Array:
    """m for each area, from g for each place. Further axes of g carry over."""
    return np.asarray(np.maximum(1 + np.tensordot(shares, relative - 1, axes=(0, 0)), 0.0))


def with_import_factor(ensemble: Ensemble, factor: Array) -> Ensemble:
    """`factor` is m, as (years, draws). The ensemble then serves for those years only."""
    names = [name for lever in ensemble.model.levers if lever.key == SOURCE_REDUCTION for name in lever.moves]
    paths = {name: ensemble.drift[name][: len(factor)] * factor if name in ensemble.drift else factor for name in names}
    return replace(ensemble, drift={**ensemble.drift, **paths})


@dataclass(frozen=True)
class LinkedRun:
    """Each is (areas, years, draws)."""

    local: Array
    relative: Array  # g
    import_factor: Array  # m


def run_linked(
    local_cases: LocalCases,
    today: Array,
    shares: Array,
    outside: Array | None = None,
    guess: Array | None = None,
    progress: Progress = SILENT,
) -> LinkedRun:
    """Runs the areas in turn, the main exporters first, and again while their imports still change.

    `today` is (areas, years, draws) of local cases and `shares` is (areas, areas). `outside` is the change in each m
    that comes from places outside the group. A good `guess` of g saves runs.
    """
    count = len(today)
    local, used = today.copy(), np.full_like(today, np.inf)
    relative = np.ones_like(today) if guess is None else np.broadcast_to(guess, today.shape).copy()
    beyond = np.zeros(count) if outside is None else outside
    order: Sequence[int] = np.argsort(-shares.sum(axis=1), kind="stable").tolist()
    for done in range(_MOST_ROUNDS):
        settled = True
        for position, area in enumerate(order):
            progress.report(1 - 0.4**done * (1 - 0.6 * position / count))
            sources = np.flatnonzero(shares[:, area])
            factor = np.maximum(import_factors(shares[sources, area], relative[sources]) + beyond[area], 0.0)
            if np.mean(np.abs(factor - used[area]) / np.maximum(factor, 1.0)) > _SETTLED:
                settled, used[area] = False, factor
                local[area] = local_cases(area, factor)
                relative[area] = against_today(local[area], today[area])
        if settled:
            break
    return LinkedRun(local, relative, used)


def exports(shares: Array, imported: Array) -> Array:
    """The cases that each place sends to the areas under today's programme, from (areas, ...) of their imports."""
    return np.asarray(np.tensordot(shares, imported, axes=(1, 0)))


def group_counts(local: float, imported: float, moved: float) -> tuple[float, float]:
    """A group's local and imported cases, from the sums over its areas and the cases that moved between them."""
    return local + moved, imported - moved
