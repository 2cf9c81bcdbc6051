"""Finds where a function is zero. SciPy's optimisers take a quarter of a second to load, so they wait until now."""

from collections.abc import Callable


def root_between(
    function: Callable[[float], float], low: float, high: float, within: float, share: float = 1e-15
) -> float:
    """The function's signs at the two ends must differ. The error is under `within`, plus this share of the root."""
    from scipy.optimize import brentq

    return float(brentq(function, low, high, xtol=within, rtol=share, maxiter=500))
