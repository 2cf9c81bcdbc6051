"""The count expected from an area's season and trend, and its upper limit, after Farrington and others (1996).

The five years before a period are fitted as negative binomial counts. With t in years, and t = 0 at that period,

    ln μ(t) = level + trend·t + Σ_h (a_h cos 2πht + b_h sin 2πht) + Σ_k c_k cos(πkt/5)/k
    variance = μ + αμ²

The last sum lets the level wander from a straight line. Each group of terms has a normal prior whose width is learnt
from the same counts (MacKay's update). So terms that the area does not need cost little, and a short history or a run
of zeros still has an answer. The last two months are held back, so that an outbreak does not raise its own limit.
Earlier outbreaks are found by a two-state hidden Markov chain, and are weighted down.

The limit is the count that a quiet period exceeds about once in 25, allowing for the error of the fit.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from malaria_planner.base.numbers import Array
from malaria_planner.base.progress import SILENT, Progress

YEARS_NEEDED = 1
FALSE_ALERTS = 0.038  # the chance that a quiet period is above the limit, where the model holds

_YEARS_FITTED = 5
_YEARS_HELD_BACK = 2 / 12
_YEARS_KNOWN = 0.65  # the least that the fitted returns may add up to
_YEARLY_DISCOUNT = 0.85
_STARTING_ROUNDS, _ROUNDS = 4, 6
_SHUNNED_SDS, _LONGEST_STEP = 1.5, 8.0
_VALUES_AT_ONCE = 60_000

_HARMONICS, _WANDERS = 4, 5
_LEVEL_SD = 4.0
# For each group: its terms, the prior's width at the start, the width that it leans to, and how firmly.
_GROUPS = (
    (slice(1, 2), 0.3, 0.3, 1.0),  # trend
    (slice(2, 4), 0.7, 0.3, 0.5),  # the yearly wave
    (slice(4, 2 + 2 * _HARMONICS), 0.25, 0.1, 1.0),  # shorter waves
    (slice(2 + 2 * _HARMONICS, None), 0.4, 0.08, 0.5),  # wander
)

_USUAL_DISPERSION, _DISPERSION_RANGE = 0.1, (0.002, 3.0)
_DISPERSION_POWER = 0.25  # α is a little smaller where the count is larger

_OUTBREAKS_A_YEAR, _OUTBREAK_YEARS, _OUTBREAK_SDS = 0.12, 0.25, 3.5
_USUAL_SHARE = (0.5, 0.8)  # as this share of periods is raised, the rise stops being an outbreak
_LARGEST_MOVE = 0.2  # of ln μ, from the last year's level
_FITTED_PERIODS = 0.3  # the weight of the fit in that level, which decides where the last year is unknown
_TIE_SHARE = 0.6  # of the chance of the limit itself, so that small counts are not watched less closely


def expected_limits(
    counts: Array, a_year: float, left_out: NDArray[np.bool_], periods: Sequence[int], progress: Progress = SILENT
) -> tuple[Array, Array]:
    """The expected count and its limit, each (areas, periods) and from earlier periods only. NaN with under a year."""
    length = round(_YEARS_FITTED * a_year)
    beyond = max(max(periods, default=0) - counts.shape[1], 0)
    padded = np.pad(np.where(left_out, np.nan, counts), ((0, 0), (length, beyond)), constant_values=np.nan)
    windows = sliding_window_view(padded, length, axis=1)
    areas, columns = np.indices((len(counts), len(periods))).reshape(2, -1)
    expected, limit = np.full((2, len(counts), len(periods)), np.nan)
    step = _VALUES_AT_ONCE // length
    for done in range(0, len(areas), step):
        progress.report(done / len(areas))
        rows, at = areas[done : done + step], columns[done : done + step]
        history = windows[rows, np.asarray(periods)[at], : length - round(_YEARS_HELD_BACK * a_year)]
        known = ~np.isnan(history)
        is_long = known[:, : length - round(YEARS_NEEDED * a_year) + 1].any(axis=1)
        enough = is_long & (known.sum(axis=1) >= _YEARS_KNOWN * a_year)
        empty = enough & (np.nansum(history, axis=1) == 0)
        expected[rows[empty], at[empty]] = limit[rows[empty], at[empty]] = 0.0
        if (fitted := enough & ~empty).any():
            mean, dispersion = _predict(history[fitted], a_year)
            expected[rows[fitted], at[fitted]], limit[rows[fitted], at[fitted]] = mean, _upper_limit(mean, dispersion)
    return expected, limit


@cache
def _terms(a_year: float) -> tuple[Array, Array]:
    """The time of each period in years, and its terms. The last row is the period to predict."""
    years = -np.arange(round(_YEARS_FITTED * a_year), -1, -1) / a_year
    terms = [np.ones_like(years), years + 2]  # the trend turns about the weighted middle
    for h in range(1, _HARMONICS + 1):
        terms += [wave(2 * np.pi * h * years) * min(2 / h, 1) ** 1.5 for wave in (np.cos, np.sin)]
    terms += [np.cos(np.pi * k * years / _YEARS_FITTED) / k for k in range(1, _WANDERS + 1)]
    return years, np.transpose(terms)


def _predict(history: Array, a_year: float) -> tuple[Array, Array]:
    """The mean and α of the count to come, for each row, by penalised iteratively reweighted least squares."""
    years, all_terms = _terms(a_year)
    terms, now, size = all_terms[: history.shape[1]], all_terms[-1], all_terms.shape[1]
    products = (terms[:, :, None] * terms[:, None]).reshape(len(terms), -1)
    known, y = ~np.isnan(history), np.nan_to_num(history)
    weights = known * _YEARLY_DISCOUNT ** -years[: len(terms)]
    centre, width = np.zeros((len(y), size)), np.full((len(y), size), _LEVEL_SD)
    centre[:, :1] = np.log(_mean(y, weights))
    for group, first_width, _usual, _firmness in _GROUPS:
        width[:, group] = first_width

    def solve(precision: Array, working: Array) -> tuple[Array, Array]:
        covariance = np.linalg.inv((precision @ products).reshape(-1, size, size) + np.eye(size) / width[:, None] ** 2)
        return np.einsum("nij,nj->ni", covariance, (precision * working) @ terms + centre / width**2), covariance

    # The start is a fit to the logarithms that shuns high counts, or outbreaks would pass for a season.
    ceiling = np.log1p(y.max(axis=1, keepdims=True)) + 1
    logs, shunning = np.log(y + 0.5), np.ones_like(y)
    log_variance = 1 / (y + 1) + _USUAL_DISPERSION
    for _round in range(_STARTING_ROUNDS):
        fit, _covariance = solve(weights * shunning / (log_variance + _USUAL_DISPERSION), logs)
        log_mean = np.clip(fit @ terms.T, -12, ceiling)
        log_variance = 1 / (np.exp(log_mean) + 0.5) + _USUAL_DISPERSION
        excess = (np.maximum(logs - log_mean, 0) ** 2 / log_variance / _SHUNNED_SDS**2) ** 2
        shunning = 1 - _unless_usual(known * excess / (1 + excess), known, a_year)
    mean, alpha, shape = np.exp(log_mean), np.full((len(y), 1), _USUAL_DISPERSION), np.ones_like(y)
    kept = weights * (1 - _outbreak_chance(y, known, mean, alpha * shape, a_year))
    for _round in range(_ROUNDS):
        precision = kept * mean / (1 + alpha * shape * mean)
        # A full step towards a count far above its mean would overshoot.
        fit, covariance = solve(precision, log_mean + np.minimum(y / mean - 1, _LONGEST_STEP / np.minimum(mean, 1)))
        log_mean = np.clip(fit @ terms.T, -12, ceiling)
        mean = np.exp(log_mean)
        width = _prior_widths(fit, covariance, width)
        typical = _mean(mean, weights)
        shape = ((typical + 1) / (mean + 1)) ** _DISPERSION_POWER
        kept = weights * (1 - _outbreak_chance(y, known, mean, alpha * shape, a_year))
        leverage = np.clip(precision * (covariance.reshape(len(y), -1) @ products.T), 0, 0.9)
        alpha = _dispersion((y - mean) ** 2 / (1 - leverage), mean, kept, alpha, shape)
    season = slice(2, 2 + 2 * _HARMONICS)
    seasonal = np.exp(fit[:, season] @ (terms - now)[:, season].T)
    coming = _near_last_year(np.exp(np.minimum(fit @ now, ceiling[:, 0])), y, seasonal, kept, round(a_year))
    error = np.minimum(covariance @ now @ now, 1.0)
    own = alpha[:, 0] * ((typical[:, 0] + 1) / (coming + 1)) ** _DISPERSION_POWER
    return coming, (1 + own) * (1 + error) - 1


def _near_last_year(fitted: Array, y: Array, seasonal: Array, weights: Array, a_year: int) -> Array:
    """A rise or fall may have ended, so the trend is followed only a little beyond the level of the last year."""
    cases, exposure = ((weights * values)[:, -a_year:].sum(axis=1) for values in (y, seasonal))
    level = (cases + _FITTED_PERIODS * fitted) / (exposure + _FITTED_PERIODS)
    return np.asarray(np.clip(fitted, level * np.exp(-_LARGEST_MOVE), level * np.exp(_LARGEST_MOVE)))


def _mean(values: Array, weights: Array) -> Array:
    return np.asarray((values * weights).sum(axis=1, keepdims=True) / weights.sum(axis=1, keepdims=True))


def _prior_widths(fit: Array, covariance: Array, width: Array) -> Array:
    """width² = Σ coefficient² / Σ γ within a group, where γ is the share of a coefficient that the data settle."""
    settled, learnt = 1 - np.einsum("nii->ni", covariance) / width**2, width.copy()
    for group, _first, usual, firmness in _GROUPS:
        squares = (fit[:, group] ** 2).sum(axis=1, keepdims=True) + firmness * usual**2
        learnt[:, group] = np.sqrt(squares / (settled[:, group].sum(axis=1, keepdims=True) + firmness))
    return learnt


def _dispersion(squared_errors: Array, mean: Array, weights: Array, alpha: Array, shape: Array) -> Array:
    """α by weighted moments, with the usual α counted as one more period."""
    information, prior = weights * (mean * shape / (1 + alpha * shape * mean)) ** 2, 1 / (alpha + 0.05) ** 2
    total = (information * (squared_errors - mean) / (mean**2 * shape)).sum(axis=1, keepdims=True)
    estimate = (total + prior * _USUAL_DISPERSION) / (information.sum(axis=1, keepdims=True) + prior)
    return np.asarray(np.clip(estimate, *_DISPERSION_RANGE))


def _outbreak_chance(y: Array, known: NDArray[np.bool_], mean: Array, alpha: Array, a_year: float) -> Array:
    """The chance that each period lay in an outbreak, by the forward-backward algorithm on likelihood ratios."""
    raised = mean + _OUTBREAK_SDS * np.sqrt(mean * (1 + alpha * mean)) + 1
    log_ratio = y * np.log(raised / mean) + (y + 1 / alpha) * np.log((1 + alpha * mean) / (1 + alpha * raised))
    ratios = np.exp(np.clip(known * log_ratio, -30, 30)).T.copy()
    begins, ends = _OUTBREAKS_A_YEAR / a_year, 1 / (_OUTBREAK_YEARS * a_year)
    odds, so_far, later = np.empty_like(ratios), np.full(len(y), begins / ends), np.ones(len(y))
    for period, ratio in enumerate(ratios):
        odds[period] = so_far = ratio * ((1 - ends) * so_far + begins) / (ends * so_far + 1 - begins)
    for period in reversed(range(len(ratios))):
        odds[period] *= later
        later *= ratios[period]
        later = ((1 - ends) * later + ends) / (begins * later + 1 - begins)
    return _unless_usual((odds / (1 + odds)).T, known, a_year)


def _unless_usual(raised: Array, known: NDArray[np.bool_], a_year: float) -> Array:
    """A rise that comes in most years is the season. One that has lasted for most of a year is the new level."""
    place = np.arange(raised.shape[1])
    same_time = (np.abs((place[:, None] - place + a_year / 2) % a_year - a_year / 2) <= a_year / 24).astype(float)
    share_of_years = (raised * known) @ same_time / np.maximum(known @ same_time, 1)
    share_since = (np.cumsum(raised[:, ::-1], axis=1) / (place + 1))[:, ::-1]
    share_since = share_since[:, np.minimum(place, len(place) - round(a_year))]
    return np.asarray(raised * np.interp(np.maximum(share_of_years, share_since), _USUAL_SHARE, (1.0, 0.0)))


def _upper_limit(mean: Array, alpha: Array) -> Array:
    """The least k with P(Y > k + 1) + tie·P(Y = k + 1) under the chance of a false alert, by bisection."""
    from scipy.special import betainc  # only now, as the window loads this module at its start

    def above(k: Array) -> Array:
        return np.asarray(betainc(k + 1, 1 / alpha, alpha * mean / (1 + alpha * mean)))

    low, high = np.zeros_like(mean), np.ceil(mean + 6 * np.sqrt(mean * (1 + alpha * mean)))
    while (low < high).any():
        middle = np.floor((low + high) / 2)
        is_rare = _TIE_SHARE * above(middle) + (1 - _TIE_SHARE) * above(middle + 1) < FALSE_ALERTS
        low, high = np.where(is_rare, low, np.minimum(middle + 1, high)), np.where(is_rare, middle, high)
    return np.asarray(high)
