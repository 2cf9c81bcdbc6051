"""The least range of a value axis, which is the same in the window and in every report."""

from malaria_planner.io.document import Axis

_LEAST_SPAN = 0.02  # of the values shown


def unmagnified(low: float, high: float, axis: Axis) -> tuple[float, float]:
    """Widens a very narrow range, in which a trivial change would look like a surge."""
    lacking = _LEAST_SPAN * max(abs(low), abs(high)) - (high - low)
    if lacking <= 0 or axis.kind in ("years", "log"):
        return low, high
    above = min(lacking / 2, 1 - high) if axis.kind == "percent" and high <= 1 else lacking / 2
    return low - (lacking - above), high + above
