"""Axes whose ticks read as people write numbers."""

from collections.abc import Sequence
from typing import Literal

import numpy as np
from matplotlib import ticker
from matplotlib.axes import Axes
from matplotlib.axis import Axis as PlotAxis

from malaria_planner.base import numbers
from malaria_planner.base.language import pgettext
from malaria_planner.base.region import regional
from malaria_planner.io.document import Axis

_LETTERS_A_TICK = 9


class _Ticks(ticker.Formatter):
    """As few digits as tell the ticks apart."""

    def __init__(self, kind: str, in_millions: bool) -> None:
        self._kind, self._in_millions = kind, in_millions

    def __call__(self, x: float, pos: int | None = None) -> str:
        return self.format_ticks([x])[0]

    def format_ticks(self, values: Sequence[float]) -> list[str]:
        if self._kind == "years":
            return [str(round(value)) for value in values]
        factor, unit = (100, regional("%")) if self._kind == "percent" else (1, "")
        noise = 0 if self._kind == "log" else 1e-9 * max(map(abs, values), default=0)
        shown = [value * factor if abs(value) > noise else 0 for value in values]
        if self._in_millions and max(shown, default=0) >= 1e6 and all(round(value) % 1e4 == 0 for value in shown):
            text = pgettext("millions, on a chart's axis", "{count}m")
            return [text.format(count=numbers.significant(value / 1e6, 10)) if value else "0" for value in shown]
        return [numbers.significant(value, 10).replace("-", "−") + unit for value in shown]


def set_ticks(plot_axis: PlotAxis, axis: Axis, most: int, in_millions: bool = False) -> None:
    """Call once the limits are set."""
    low, high = sorted(plot_axis.get_view_interval())
    if axis.names:
        ticks = axis.named_ticks(most * _LETTERS_A_TICK)
        plot_axis.set_ticks(list(ticks), [axis.name_at(tick) for tick in ticks])
        return
    if axis.kind == "log":
        between = (1.0,) if high / low > 200 else (1.0, 2.0, 5.0)
        plot_axis.set_major_locator(ticker.LogLocator(subs=between, numticks=most + 2))
        plot_axis.set_minor_locator(ticker.NullLocator())
    elif axis.kind == "years":
        plot_axis.set_major_locator(ticker.MaxNLocator(most, steps=[1, 2, 5, 10], integer=True, min_n_ticks=1))
    else:
        plot_axis.set_major_locator(ticker.MaxNLocator(most, steps=[1, 2, 2.5, 5, 10], integer=axis.whole))
    plot_axis.set_major_formatter(_Ticks(axis.kind, in_millions))


def set_range(axes: Axes, which: Literal["x", "y"], axis: Axis, values: Sequence[float], pad: float) -> None:
    """`pad` is the share of the range left free at each end."""
    known = np.asarray(values, dtype=float)
    known = known[np.isfinite(known)]
    if axis.top is not None:
        known = np.minimum(known, axis.top)
    set_limits = axes.set_xlim if which == "x" else axes.set_ylim
    if axis.kind == "log":
        known = known[known > 0]
        low, high = (float(known.min()), float(known.max())) if known.size else (1.0, 10.0)
        room = max((high / low) ** pad, 2 if high < 2 * low else 1)
        set_limits(low / room, high * room)
        (axes.set_xscale if which == "x" else axes.set_yscale)("log")
        return
    low, high = (float(known.min()), float(known.max())) if known.size else (0.0, 0.0)
    if axis.from_zero:
        low, high = min(low, 0), max(high, 0)
    room = (high - low) * pad
    if axis.kind == "years" and high - low < 1:
        room = 1
    elif high - low <= 1e-6 * abs(high):
        # A flat line is shown flat, not as magnified rounding error.
        room = abs(high) * 0.01 or 1
    rests_on_zero = low >= 0 and low - room < 0 and axis.kind != "years"
    set_limits(0 if rests_on_zero else low - room, high + room)
