"""R0 over temperature and rainfall, for a model that takes a climate."""

import numpy as np

from malaria_planner.app.findings.quantities import amount, floats, threshold_number, warning_blocks, with_unit
from malaria_planner.app.tasks.climate_grid import ClimateGrid
from malaria_planner.base.language import _
from malaria_planner.base.numbers import Array, percent
from malaria_planner.io import palette
from malaria_planner.io.document import Axis, Block, HeatMap, Series, Text
from malaria_planner.models import checks
from malaria_planner.models.declaration import Parameter, Values


def climate_map_blocks(grid: ClimateGrid) -> tuple[Block, ...]:
    setup, model, climates = grid.setup, grid.setup.model, grid.climates
    across, xs, up, ys, r0 = grid.across, grid.xs, grid.up, grid.ys, grid.r0
    marked = dict.fromkeys((_shown(across, climate), _shown(up, climate)) for climate in climates)
    name = _("The months of this run") if setup.schedule else _("This climate")
    chart = HeatMap(
        _("R0 over temperature and rainfall"),
        Axis(with_unit(across.label, across.shown_as.unit)),
        Axis(with_unit(up.label, up.shown_as.unit)),
        Axis(_("R0")),
        floats(map(across.shown_as.shown, xs)),
        floats(map(up.shown_as.shown, ys)),
        tuple(floats(row) for row in r0),
        contour=1.0 if r0.min() < 1 < r0.max() else None,
        contour_label=_("R0 = 1"),
        points=Series(name, floats(x for x, _y in marked), floats(y for _x, y in marked), palette.OBSERVED, "points"),
        note=_("Each R0 is for that climate lasting all year, with the other parameters as they are."),
    )
    cautions = [message for climate in climates for message in checks.cautions(model, climate)]
    here = [model.r0(climate) for climate in climates]
    return (
        Text(_this_climate(here), "finding"),
        Text(_best_climate(across, xs, up, ys, r0)),
        *warning_blocks(cautions),
        chart,
    )


def _shown(parameter: Parameter, values: Values) -> float:
    return parameter.shown_as.shown(values[parameter.name])


def _this_climate(r0: list[float]) -> str:
    if len(set(r0)) == 1:
        return _("In this climate R0 is {r0}.").format(r0=threshold_number(r0[0]))
    sentence = _("From month to month R0 runs from {low} to {high}. It is above 1 in {share} of the months.")
    low, high = threshold_number(min(r0)), threshold_number(max(r0))
    return sentence.format(low=low, high=high, share=percent(sum(value > 1 for value in r0) / len(r0)))


def _best_climate(across: Parameter, xs: Array, up: Parameter, ys: Array, r0: Array) -> str:
    if not r0.any():
        return _("With these parameters R0 is zero in every climate.")
    row, column = np.unravel_index(r0.argmax(), r0.shape)
    best = _("R0 is highest, at {r0}, near {temperature} and {rainfall}.").format(
        r0=threshold_number(float(r0.max())),
        temperature=amount(across, round(xs[column])),
        rainfall=amount(up, round(ys[row])),
    )
    return best if r0.max() > 1 else best + " " + _("In no climate would the disease persist without imports.")
