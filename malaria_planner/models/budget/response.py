"""An area's outcomes at any ratio on transmission and on imports, from a few full runs.

Each simulation's outcome X is run at a handful of ratios r on Rc, and ln X is a cubic spline in ln r. Infections
from imports add to the others, so with imports times m

    X(r, m) = X(r, 1) [1 - q(r) (1 - m)]

where q, the share of X that comes from imports, is measured by halving them. At r = m = 1 this is the full run itself.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

import numpy as np

from malaria_planner.base.numbers import Array

# Given pairs of ratios, on transmission and on imports, gives (pairs, outcomes, draws), none of them negative.
Runs: TypeAlias = Callable[[Sequence[tuple[float, float]]], Array]

HALVED = 0.5
_RATIOS = np.array([0.002, 0.02, 0.1, 0.3, 0.6, 1.0, 1.6, 2.6, 4.5, 9.0, 25.0, 100.0])
_RARE = 0.002  # the share of the asked ratios that may lie beyond the runs at either end
_LOOKED_AT = 100  # draws, to find that range
_TINY = 1e-12


@dataclass(frozen=True)
class Response:
    nodes: Array  # ln r, rising
    outcomes: Array  # (nodes, outcomes, draws)
    from_imports: Array  # the same shape: q

    def at(self, ratios: Array) -> tuple[Array, Array]:
        """X(r, 1) and its slope in m, each (outcomes, packages, draws), for ratios of (packages, draws)."""
        logs = np.log(np.maximum(ratios, _TINY))
        inside = np.clip(logs, self.nodes[0], self.nodes[-1])
        piece = np.clip(np.searchsorted(self.nodes, inside, side="right") - 1, 0, len(self.nodes) - 2)
        along = inside - self.nodes[piece]
        draws = self.outcomes.shape[2]
        cell = piece * draws + np.arange(ratios.shape[1]) % draws
        values, slopes = [], []
        for cubic, shares in zip(self._cubics, self.from_imports.swapaxes(0, 1), strict=True):
            a, b, c, d = (np.take(power, cell) for power in cubic)
            # Beyond the runs, the curve goes straight on.
            bent = ((a * along + b) * along + c) * along + d
            value = np.exp(bent + np.clip((3 * a * along + 2 * b) * along + c, 0, 3) * (logs - inside))
            rise = np.diff(shares, axis=0) / np.diff(self.nodes)[:, None]
            values.append(value)
            slopes.append(value * (np.take(shares, cell) + np.take(rise, cell) * along))
        return np.array(values), np.array(slopes)

    @cached_property
    def _cubics(self) -> Array:
        """(outcomes, powers, pieces, draws)"""
        from scipy.interpolate import CubicSpline

        spline = CubicSpline(self.nodes, np.log(np.maximum(self.outcomes, _TINY)))
        return np.ascontiguousarray(np.moveaxis(spline.c, 2, 0))

    def pooled(self, mean: Callable[[Array], Array]) -> Response:
        """One draw that stands for all, made by `mean` from (nodes, outcomes, draws)."""
        whole, halved = mean(self.outcomes), mean(self.outcomes * (1 - self.from_imports * (1 - HALVED)))
        return Response(self.nodes, whole, _share_from_imports(whole, halved))


def ratios_to_run(asked: Array) -> tuple[float, ...]:
    """The usual ratios that span those asked for. They include 1, and at least one more."""
    low, high = np.quantile(asked[:, :_LOOKED_AT], [_RARE, 1 - _RARE])
    today = int(np.searchsorted(_RATIOS, 1.0))
    first = min(max(int(np.searchsorted(_RATIOS, low, side="right")) - 1, 0), today - 1)
    last = max(int(np.searchsorted(_RATIOS, high)), today)
    return tuple(_RATIOS[first : last + 1].tolist())


def measure_response(runs: Runs, ratios: tuple[float, ...], imports_vary: bool = True) -> Response:
    """q changes slowly with r, so it is measured only at today's ratio and at the ends."""
    from scipy.interpolate import PchipInterpolator

    nodes = np.log(ratios)
    some = sorted({0, ratios.index(1.0), len(ratios) - 1}) if imports_vary else []
    found = runs([*((ratio, 1.0) for ratio in ratios), *((ratios[node], HALVED) for node in some)])
    outcomes, halved = found[: len(ratios)], found[len(ratios) :]
    if not imports_vary:
        return Response(nodes, outcomes, np.zeros_like(outcomes))
    shares = _share_from_imports(outcomes[some], halved)
    return Response(nodes, outcomes, PchipInterpolator(nodes[some], shares)(nodes))


def _share_from_imports(whole: Array, halved: Array) -> Array:
    return np.asarray(np.clip((whole - halved) / np.maximum(whole, _TINY) / (1 - HALVED), 0, 1))
