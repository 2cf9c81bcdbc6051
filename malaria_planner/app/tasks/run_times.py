"""Converts between the time of a run and years."""

from malaria_planner.base.language import _
from malaria_planner.models.declaration import Model
from malaria_planner.models.units import Display


def per_year(model: Model, total: float, until: float) -> float:
    """The average for a year, or for one unit where time is scaled."""
    return total / until * (model.time.a_year or 1.0)


def time_display(model: Model, until: float) -> Display:
    year = model.time.a_year
    return Display(_("years"), 1 / year) if year and until >= 2 * year else Display(model.time.name)
