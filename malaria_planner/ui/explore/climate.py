"""Choosing the climate: constant, twelve monthly normals, or an imported series."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from PySide6.QtWidgets import QGridLayout, QWidget

from malaria_planner.app.project.climate_edits import with_climate_series
from malaria_planner.app.project.climate_settings import MONTH_DAYS, ClimateSettings, Month
from malaria_planner.base.dates import month_name
from malaria_planner.base.language import _
from malaria_planner.ui.climate_reading import read_climate_file
from malaria_planner.ui.context import Context
from malaria_planner.ui.widgets.basics import Label, button, column, holding, row
from malaria_planner.ui.widgets.inputs import Choice, NumberField

if TYPE_CHECKING:
    from malaria_planner.io.climate import ClimateSeries


class ClimatePanel(QWidget):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context = context
        self._shown: ClimateSettings | None = None
        self._read: tuple[ClimateSeries, ...] = ()
        uses = {"constant": _("Constant"), "normals": _("Monthly normals"), "series": _("Imported series")}
        self.use = Choice(_("Climate"), uses)
        self.use.chosen.connect(lambda use: self._edit(use=use))
        self.temperatures: list[NumberField] = []
        self.rainfalls: list[NumberField] = []
        self._normals = holding(self._normals_grid())
        self.area = Choice(_("Area of the climate file"))
        self.area.chosen.connect(lambda index: self._take(self._read[index]))
        self._about = Label(role="note")
        choose = button(_("Import a monthly series…"), self._choose_file)
        self._series = holding(column(choose, self.area, self._about, spacing=5))
        self.area.hide()
        self._means = Label(_("The sliders give the yearly means, and move every month with them."), "note")
        use = row((Label(_("Climate")), 1), (self.use, 2))
        self.setLayout(column(use, self._normals, self._series, self._means, spacing=6))

    def show_settings(self, climate: ClimateSettings) -> None:
        if climate is self._shown:
            return
        self._shown = climate
        self.use.show_key(climate.use)
        self._normals.setVisible(climate.use == "normals")
        self._series.setVisible(climate.use == "series")
        self._means.setVisible(climate.use != "constant")
        for index, month in enumerate(_twelve(climate)):
            self.temperatures[index].show_value(month.temperature)
            self.rainfalls[index].show_value(None if month.rainfall is None else month.rainfall * MONTH_DAYS[index])
        self._about.setText(_describe(climate))

    def import_series(self, path: Path) -> None:
        read_climate_file(self._context, self, path, self._arrived)

    def _normals_grid(self) -> QGridLayout:
        grid = QGridLayout()
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(2)
        grid.setColumnStretch(0, 1)
        for place, heading in enumerate((_("Mean °C"), _("Rain, mm in the month")), 1):
            grid.addWidget(Label(heading, "note"), 0, place)
        for index, days in enumerate(MONTH_DAYS):
            name = month_name(index + 1)
            warmth = NumberField(_("Temperature in {month}").format(month=name), -10, 50, optional=True)
            rain = NumberField(_("Rainfall in {month}").format(month=name), 0, 10_000, optional=True)
            warmth.entered.connect(partial(self._type_normal, index, "temperature", 1))
            rain.entered.connect(partial(self._type_normal, index, "rainfall", days))
            for place, widget in enumerate((Label(name), warmth, rain)):
                grid.addWidget(widget, index + 1, place)
            self.temperatures.append(warmth)
            self.rainfalls.append(rain)
        grid.addWidget(Label(_("A blank month takes the yearly mean."), "note"), 13, 0, 1, 3)
        return grid

    def _type_normal(self, index: int, quantity: str, days: int, value: float | None) -> None:
        months = _twelve(self._context.project.climate)
        typed: dict[str, Any] = {quantity: None if value is None else value / days}
        months[index] = replace(months[index], **typed)
        self._edit(normals=tuple(months))

    def _choose_file(self) -> None:
        if path := self._context.ask_open_path(_("Import a monthly climate series"), _("All files (*)")):
            self.import_series(path)

    def _arrived(self, found: tuple[ClimateSeries, ...]) -> None:
        self._read, areas = found, [series.area.casefold() for series in found]
        own = self._context.project.area.casefold()
        index = areas.index(own) if own in areas else 0
        self.area.set_options({number: series.area for number, series in enumerate(found)})
        self.area.show_key(index)
        self.area.setVisible(len(found) > 1)
        self._take(found[index])

    def _take(self, series: ClimateSeries) -> None:
        self._context.edit(with_climate_series(self._context.project, series), _("import of the climate"))
        self._context.notify(" ".join([_("The climate is that of {area}.").format(area=series.area), *series.notes]))

    def _edit(self, **changes: Any) -> None:
        project = self._context.project
        self._context.edit(replace(project, climate=replace(project.climate, **changes)), _("change of climate"))


def _twelve(climate: ClimateSettings) -> list[Month]:
    typed = {month.month: month for month in climate.normals}
    return [typed.get(number, Month(number)) for number in range(1, 13)]


def _describe(climate: ClimateSettings) -> str:
    if not climate.series:
        return _("A file with a row for each month, and temperature, rainfall or both. Until then it is constant.")
    text = _("{name}, {first} to {last}. Beyond the series, each month takes its average.")
    return text.format(name=climate.series_name, first=climate.series[0].year, last=climate.series[-1].year)
