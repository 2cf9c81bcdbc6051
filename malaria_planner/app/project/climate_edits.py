"""Taking an imported monthly series into the project."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from malaria_planner.app.project.climate_settings import Month
from malaria_planner.app.project.project import Project

if TYPE_CHECKING:
    from malaria_planner.io.climate import ClimateSeries


def with_climate_series(project: Project, series: ClimateSeries) -> Project:
    months = tuple(Month(month.month, month.temperature, month.rainfall, month.year) for month in series.months)
    name = f"{series.area} ({series.file})"
    return replace(project, climate=replace(project.climate, use="series", series=months, series_name=name))
