"""One area's year, drawn over the channel of its earlier years."""

import math

import numpy as np

from malaria_planner.app.findings.period_names import cases_axis, cases_label, period_axis
from malaria_planner.app.findings.quantities import floats
from malaria_planner.app.tasks.area_alerts import Channel
from malaria_planner.base.language import _
from malaria_planner.io import palette
from malaria_planner.io.document import Chart, Series

_TALLEST_CHANNEL = 3  # times this year's highest value; after a long decline it would flatten this year


def channel_chart(channel: Channel) -> Chart:
    counts, area = channel.counts, channel.latest.area
    x, past = floats(range(len(channel.periods))), floats(range(len(channel.found)))
    cases = floats(one.cases for one in channel.found)
    label = cases_label(area not in counts.as_total)
    series, notes = [], []
    low, median, high = channel.quartiles
    if not np.isnan(median).all():
        name = _("Earlier years")
        series.append(Series(name, x, floats(median), palette.BASELINE, low=floats(low), high=floats(high)))
        notes.append(_("The grey channel is the middle half of up to five earlier years."))
    if not np.isnan(channel.thresholds).all():
        series.append(Series(_("Threshold"), x, floats(channel.thresholds), palette.MODEL))
    series.append(Series(label, past, cases, palette.OBSERVED, "line and points"))
    if any(one.alert for one in channel.found):
        raised = floats(one.cases if one.alert else math.nan for one in channel.found)
        series.append(Series(_("Alert"), past, raised, palette.LOCAL, "points"))
    if any(map(math.isnan, cases)):
        notes.append(_("A gap is a missing return."))
    if counts.still_coming:
        notes.append(_("The last point is still coming in."))
    top = _TALLEST_CHANNEL * float(np.nanmax([*cases, *channel.thresholds, 3.0]))
    y = cases_axis(area not in counts.as_total, top if np.nanmax([*high, 0.0]) > top else None)
    title = _("This year in {area}").format(area=area)
    return Chart(title, period_axis(counts.grid, channel.periods), y, tuple(series), note=" ".join(notes))
