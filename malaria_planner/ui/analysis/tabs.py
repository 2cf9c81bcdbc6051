"""The tabs that sit beside the live plots. The gallery comes last."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QWidget

from malaria_planner.app.reports.exploring import (
    climate_topic,
    explore_inputs,
    long_run_topic,
    sensitivity_topic,
    structure_topic,
)
from malaria_planner.base.language import _
from malaria_planner.models.declaration import Model
from malaria_planner.ui.analysis.questions import ArrivalsTab, SweepTab
from malaria_planner.ui.context import Context
from malaria_planner.ui.widgets.results import LiveBlocks

_ARRIVALS = _("Arrivals")
_CLIMATE = _("Climate map")


def analysis_tabs(context: Context) -> dict[str, Callable[[], QWidget]]:
    """By title."""
    return {
        _("Analysis"): partial(LiveBlocks, context, "long run", long_run_topic, explore_inputs),
        _ARRIVALS: partial(ArrivalsTab, context),
        _("Sensitivity"): partial(LiveBlocks, context, "sensitivity", sensitivity_topic, explore_inputs),
        _("Sweep"): partial(SweepTab, context),
        _CLIMATE: partial(LiveBlocks, context, "climate map", climate_topic, explore_inputs),
        _("Equations"): partial(LiveBlocks, context, "equations", structure_topic, explore_inputs),
        _("Published"): partial(_gallery, context),
    }


def tab_applies(title: str, model: Model) -> bool:
    return {_ARRIVALS: bool(model.arrivals), _CLIMATE: bool(model.monthly)}.get(title, True)


def _gallery(context: Context) -> QWidget:
    # Loading the papers fits their presets, which the page need not wait for.
    from malaria_planner.ui.analysis.gallery import GalleryTab

    return GalleryTab(context)
